"""Stiffened panels more slender than those that the panel formulas were fitted to."""

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.lsc import rule_curves
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.quantities import PanelQuantities

MOST_BETA = 3.5
# hw/tw at 235 MPa, in the order of the shapes: flat bar, tee, angle, bulb.
_MOST_WEB = np.array([22.0, 75.0, 75.0, 45.0])
# The cap comes in from this share of a limit.
_NEARLY = 0.95


def beyond_fits(formula: Formula, panels: PanelQuantities) -> Floats:
    """From 0 for a panel like those fitted to 1 for one beyond them.

    A formula keeps its own range of β, if it has one; and of the bar, if it reads the bar's sizes.
    """
    e, asked = panels.elements, formula.parameters
    web = e.web_height / e.web_thickness / (_MOST_WEB[e.shape] * rule_curves.stockiness(e))
    bar = np.maximum(web, rule_curves.flange_slenderness(e)) * ("web_thickness" not in asked)
    plating = panels.beta / MOST_BETA * (not formula.needs and "beta" not in formula.ranges)
    return np.asarray(np.interp(np.maximum(bar, plating), (_NEARLY, 1), (0, 1)))


def capped(peak: Floats, panels: PanelQuantities, share: Floats) -> Floats:
    """At most the peak of the rule's curve, which knows web buckling and tripping."""
    rows, strain = share > 0, rule_curves.STRAINS
    width = frankland_1940(panels.beta[rows, None] * np.sqrt(strain))
    rule = rule_curves.stiffened_curves(panels.elements[rows], width, strain, "csr")[0].max(axis=1)
    lower = peak.copy()
    lower[rows] -= share[rows] * np.maximum(peak[rows] - rule, 0)
    return lower
