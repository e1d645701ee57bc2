"""The best estimate: the ultimate moments with the calibrated curves, where those are validated."""

from collections.abc import Iterator
from dataclasses import replace

from hullcollapse.analysis import solve
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.registry import FORMULA_KINDS
from hullcollapse.lsc.settings import Settings
from hullcollapse.lsc.shear.sheared_section import BeyondShearCapacity
from hullcollapse.model.method import FEATURES, SHELL_OPTIONS, WELD_OPTIONS
from hullcollapse.result import BestEstimate, Result, shear_force

# The options that shape only the other families' curves.
_OF_OTHER_CURVES = ("chart", *FORMULA_KINDS, *FEATURES)
# With any of these set, the user has chosen a method.
_CHOICES = {"curve", "formula", "plate_formula", "chart", "hard_corners", *FEATURES}
# With these warnings, the section or its loads are outside the validation of those curves.
_NOT_VALIDATED = (
    "calibration-extrapolated", "corners-stay-hard", "deep-stiffener", "slender-lip",
    "stiffener-at-free-edge", "spacing-over-span", "no-effect", "pressure-ignored",
    "weld-softening-not-modelled", "overall-buckling-extrapolated",
)  # fmt: skip
_MAXIMUM_EXCESS = 0.05

NO_BEST = FindingType(
    "no-best-estimate",
    NOTE,
    "the calibrated curves are not validated for this section",
    "There is no best estimate, because the calibrated curves are not validated for this case. "
    "{cause}",
)
_ABOVE_BEST = FindingType(
    "above-best-estimate",
    WARNING,
    "the moment exceeds the best estimate by this share; a note if you chose the method",
    "In {direction}, {method} gives {value:%} more than the best estimate, which is {best:kNm}.",
    "The result is probably too high: use the calibrated curves.",
)

_FAILS_IN_SHEAR = FindingType(
    "shear-buckling-ignored",
    WARNING,
    "the chosen curves do not buckle, but the plating would buckle under this shear force",
    "The chosen curves leave out buckling. With buckling, {cause}.",
    "The result is too high, and there is no best estimate: use curves that buckle.",
)


def with_calibrated_curves(result: Result) -> Result:
    """The same elements, scantlings, damage, angle and shear force, with the calibrated curves."""
    curves = result.solution.curves
    method = result.method.without("strict", *_OF_OTHER_CURVES)
    if not Settings.of(curves.elements, method).welded.any():
        method = method.without(*WELD_OPTIONS)
    if curves.table.family is not CALIBRATED:
        # The family itself, since a plug-in may have taken its name.
        method = method.changed(curve=CALIBRATED)
    elif method == result.method:
        return result
    return solve(result.solution.division, method, result.angle_deg, shear_kN=shear_force(result))


def why_not_best(calibrated: Result) -> Finding | None:
    """The note that says why a result of the calibrated curves is not a best estimate, or None."""
    for finding in calibrated.findings:
        # An option of the shell models says nothing about the section or its loads.
        of_case = finding.name not in SHELL_OPTIONS
        if of_case and finding.level == WARNING and finding.code in _NOT_VALIDATED:
            return NO_BEST(cause=finding.as_note().text)
    return None


def with_best_estimate(result: Result) -> Result:
    """Add the best estimate. It takes a second analysis, so call it only for a result that is
    shown.
    """
    try:
        calibrated = with_calibrated_curves(result)
    except BeyondShearCapacity as error:
        # Curves that do not buckle have a higher shear capacity than the calibrated curves.
        failure = _FAILS_IN_SHEAR(cause=error.problems[0].cause)
        return replace(result, findings=(*result.findings, failure))
    if reason := why_not_best(calibrated):
        return replace(result, findings=(*result.findings, reason))
    moments = (bending.ultimate_moment_kNm for bending in calibrated.bendings.values())
    findings = (*result.findings, *_excesses(result, calibrated))
    return replace(result, best_estimate=BestEstimate(CALIBRATED.name, *moments), findings=findings)


def _excesses(result: Result, calibrated: Result) -> Iterator[Finding]:
    chosen = any(result.method.given().get(option) is not None for option in _CHOICES)
    for direction, bending in result.bendings.items():
        best = calibrated.bendings[direction].ultimate_moment_kNm
        if (excess := bending.ultimate_moment_kNm / best - 1) > _MAXIMUM_EXCESS:
            method = "the chosen method" if chosen else "the default method"
            finding = _ABOVE_BEST(
                value=excess, limit=_MAXIMUM_EXCESS, direction=direction, method=method, best=best
            )
            yield finding.as_note() if chosen else finding
