"""The peak stress of stiffened elements, by the method's formula and capped if very slender."""

import numpy as np

from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.panel_strength import strength_or_fallback
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.recipes import rule_curves
from hullcollapse.lsc.recipes.recipe import Batch
from hullcollapse.utilities.arrays import Floats

MOST_BETA = 3.5
# hw/tw at 235 MPa, in the order of the shapes: flat bar, tee, angle, bulb.
_MOST_WEB = np.array([22.0, 75.0, 75.0, 45.0])
# The cap comes in from this share of a limit.
_NEARLY = 0.95

_WELDED_TWICE = FindingType(
    "residual-stress-twice",
    BY_SHARE,
    "the formula `name` holds residual stress already",
    "{name} was fitted to tests of welded panels, so residual stress is counted twice in "
    "{elements}.",
    "The result is likely too low: use kim-2017, or leave out the residual stress.",
)
_SLENDER = FindingType(
    "peak-capped-by-rule",
    NOTE,
    "a very slender panel's peak is at most the rule's",
    "The plating, web or flange of {elements} is more slender than the formulas were fitted to, "
    "so the peak is at most that of the CSR's curve.",
)
# The options that `formula_peaks` takes.
PEAK_OPTIONS = ("formula", "fallback", "peak_stress")


def formula_peaks(batch: Batch) -> Floats:
    """NaN where the user gives the peak stress."""
    choice, panels, row_findings = batch.choice, batch.panels, batch.row_findings
    fallback = None if choice.method.strict else choice.fallback
    wanted = np.isnan(batch.settings.peak_stress)
    peak, fallen = strength_or_fallback(choice.formula, fallback, panels, row_findings, wanted)
    batch.formula[:] = np.array([choice.formula.name, choice.fallback.name], object)[1 * fallen]
    batch.in_range[:] = ~fallen
    for formula, used in ((choice.formula, ~fallen), (choice.fallback, fallen)):
        if formula.fitted_to_tests:
            row_findings.add(
                _WELDED_TWICE(name=formula.name), wanted & used & batch.settings.welded
            )
    share = _beyond_fits(choice.formula, panels)
    if fallen.any():
        share = np.where(fallen, _beyond_fits(choice.fallback, panels), share)
    share[np.isnan(peak)] = 0
    row_findings.add(_SLENDER(), share > 0)
    return _capped(peak, panels, share) if share.any() else peak


def with_given_peaks(batch: Batch, peak: Floats) -> Floats:
    given = ~np.isnan(batch.settings.peak_stress)
    batch.formula[given], batch.in_range[given] = "given peak stress", True
    return np.where(given, batch.settings.peak_stress, peak)


def _beyond_fits(formula: Formula, panels: PanelQuantities) -> Floats:
    """From 0 for a panel like those fitted to 1 for one beyond them.

    A formula keeps its own range of β, if it has one; and of the bar, if it reads the bar's sizes.
    """
    e, asked = panels.elements, formula.parameters
    web = e.web_height / e.web_thickness / (_MOST_WEB[e.shape] * rule_curves.stockiness(e))
    bar = np.maximum(web, rule_curves.flange_slenderness(e)) * ("web_thickness" not in asked)
    plating = panels.beta / MOST_BETA * (not formula.needs and "beta" not in formula.ranges)
    return np.asarray(np.interp(np.maximum(bar, plating), (_NEARLY, 1), (0, 1)))


def _capped(peak: Floats, panels: PanelQuantities, share: Floats) -> Floats:
    """At most the peak of the rule's curve, which knows web buckling and tripping."""
    rows = share > 0
    rule = rule_curves.stiffened_curves(panels.elements[rows], rule_curves.STRAINS, "csr")[0].max(
        axis=1
    )
    lower = peak.copy()
    lower[rows] -= share[rows] * np.maximum(peak[rows] - rule, 0)
    return lower
