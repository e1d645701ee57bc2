"""The peak stress of stiffened elements, from the method's panel formula.

The formulas were not fitted to very slender panels, so the peak of such a panel is capped at the
peak of the CSR curve. The limits below are this project's: see "Very slender panels" in
`docs/methods.md`.
"""

import numpy as np

from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.panel_strength import strength_or_fallback
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.recipes import rule_curves
from hullcollapse.lsc.recipes.recipe import Batch
from hullcollapse.utilities.arrays import Floats

_MAX_BETA = 3.5
# The maximum hw/tw at 235 MPa, in the order of `SHAPES`: flat bar, tee, angle, bulb.
_MAX_WEB_RATIO = np.array([22.0, 75.0, 75.0, 45.0])
# The cap is phased in between this share of a limit and the limit itself.
_CAP_STARTS = 0.95

_WELDED_TWICE = FindingType(
    "residual-stress-twice",
    BY_SHARE,
    "the formula `name` already includes residual stress",
    "{name} was fitted to tests of welded panels, so residual stress is counted twice in "
    "{elements}.",
    'The result is likely too low: use `formula = "kim-2017"`, or leave out the residual stress.',
)
_SLENDER = FindingType(
    "peak-capped-by-rule",
    NOTE,
    "the peak stress of a very slender panel is capped at that of the CSR curve",
    "The plating, web or flange of {elements} is more slender than the formulas were fitted to, "
    "so the peak stress is capped at that of the CSR curve.",
)
# The options that `formula_peaks` and `with_given_peaks` use.
PEAK_OPTIONS = ("formula", "fallback", "peak_stress")


def formula_peaks(batch: Batch) -> Floats:
    """Return peak stress ÷ yield by the formula or fallback, or NaN where `peak_stress` is set."""
    choice, panels, row_findings = batch.choice, batch.panels, batch.row_findings
    fallback = None if choice.method.strict else choice.fallback
    by_formula = np.isnan(batch.settings.peak_stress)
    peak, fell_back = strength_or_fallback(
        choice.formula, fallback, panels, row_findings, by_formula
    )
    batch.formula[:] = choice.formula.name
    batch.formula[fell_back] = choice.fallback.name
    batch.in_range[:] = ~fell_back
    for formula, used in ((choice.formula, ~fell_back), (choice.fallback, fell_back)):
        if formula.fitted_to_tests:
            row_findings.add(
                _WELDED_TWICE(name=formula.name), by_formula & used & batch.settings.welded
            )
    share = _cap_share(choice.formula, panels)
    if fell_back.any():
        share = np.where(fell_back, _cap_share(choice.fallback, panels), share)
    share[np.isnan(peak)] = 0
    row_findings.add(_SLENDER(), share > 0)
    return _capped(peak, panels, share) if share.any() else peak


def with_given_peaks(batch: Batch, peak: Floats) -> Floats:
    """Return `peak`, replaced by the `peak_stress` option where that is set."""
    given = ~np.isnan(batch.settings.peak_stress)
    batch.formula[given], batch.in_range[given] = "given peak stress", True
    return np.where(given, batch.settings.peak_stress, peak)


def _cap_share(formula: Formula, panels: PanelQuantities) -> Floats:
    """Return the share of the cap that applies: 0 within the limits, and 1 beyond them.

    The limit of β does not apply to a formula that has a range of β or another condition of
    validity. The web and flange limits do not apply to a formula that uses `web_thickness`.
    """
    elements = panels.elements
    # The highest ratio of a slenderness to its limit.
    ratio = np.zeros(len(elements))
    if "web_thickness" not in formula.parameters:
        web_limit = _MAX_WEB_RATIO[elements.shape] * rule_curves.material_scale(elements)
        web = elements.web_height / elements.web_thickness / web_limit
        ratio = np.maximum(web, rule_curves.flange_slenderness(elements))
    if not formula.condition and "beta" not in formula.ranges:
        ratio = np.maximum(ratio, panels.beta / _MAX_BETA)
    return np.asarray(np.interp(ratio, (_CAP_STARTS, 1), (0, 1)))


def _capped(peak: Floats, panels: PanelQuantities, share: Floats) -> Floats:
    """Lower each peak towards that of the CSR curve, which includes web buckling and tripping."""
    rows = share > 0
    stress, _ = rule_curves.stiffened_curves(panels.elements[rows], rule_curves.STRAINS, "csr")
    capped = peak.copy()
    capped[rows] -= share[rows] * np.maximum(peak[rows] - stress.max(axis=1), 0)
    return capped
