"""Curves based on the plating's effective width at each strain, as in CSR Pt 1 Ch 5 App 2."""

import numpy as np

from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes import rule_curves
from hullcollapse.lsc.recipes.recipe import Batch
from hullcollapse.utilities.arrays import Floats


def rule_panels(batch: Batch, edition: str = "csr", rule: str = "") -> Table:
    """Return the class rules' curves for stiffened elements.

    `edition`, "csr" or "s11a", selects the torsional buckling stress. If `rule` is given, the
    effective width is Frankland's, and `rule` is recorded as the formula of each curve. Otherwise
    the effective width comes from the method's plate formula.
    """
    if rule:
        batch.formula[:] = rule
    widths = None if rule else _widths(batch, rule)
    stress, mode = rule_curves.stiffened_curves(
        batch.elements, rule_curves.STRAINS, edition, widths
    )
    batch.mode[:] = np.array(rule_curves.MODES, object)[mode]
    return _from_origin(stress)


def rule_plates(batch: Batch, rule: str = "") -> Table:
    """Return the curves min(ε, 1) × bE/b of plate elements. `rule` is as for `rule_panels`."""
    return _from_origin(_widths(batch, rule) * np.minimum(rule_curves.STRAINS, 1))


def _widths(batch: Batch, rule: str) -> Floats:
    """Return the effective width bE/b of each element's plating at `rule_curves.STRAINS`."""
    strength = batch.plate_strength(frankland_1940 if rule else batch.choice.plate_formula)
    if rule:
        batch.formula[:] = rule
    # Some formulas step up between their branches, but the width must not grow with strain.
    return np.minimum.accumulate(strength.at(rule_curves.STRAINS), axis=1)


def _from_origin(stress: Floats) -> Table:
    return np.append(0.0, rule_curves.STRAINS)[None], np.pad(stress, ((0, 0), (1, 0)))
