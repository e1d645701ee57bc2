"""Warn of a check whose margin is smaller than the method's known overestimate of the moment."""

from collections.abc import Iterator, Sequence

from hullcollapse.analysis import solve
from hullcollapse.best_estimate import why_not_best, with_calibrated_curves
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.result import Result
from hullcollapse.rules.checks import Check

_SHIPS, _STIFFENED, _CORNERS, _COAMING = (
    "whole ships",
    "small stiffened hulls",
    "hulls whose hard corners carry much of the moment",
    "open hulls with a deep coaming",
)
# For each kind of hull on the manual's validation page, the maximum ratio of the ultimate moment to
# that from finite elements. The three columns are:
# 0. the default curves and formulas, with hard corners;
# 1. the same, with corners that buckle;
# 2. the calibrated curves, cross-validated so that each hull was left out of its fit.
_RATIOS = {
    _SHIPS: (1.18, 1.14, 1.08),
    _STIFFENED: (1.36, 1.28, 1.30),
    _CORNERS: (2.36, 2.03, 1.30),
    _COAMING: (1.50, 1.35, 1.20),
}
# The same for welded aluminium, where its hulls exceed those of steel. One hull with two peaks is
# left out, because its shell model stops at the first.
_RATIOS_OF_ALUMINIUM = _RATIOS | {_CORNERS: (2.36, 2.25, 1.30), _COAMING: (1.82, 1.51, 1.20)}
# None of the small steel hulls on that page has this many stiffeners.
_STIFFENERS_OF_A_SHIP = 80
# The options that choose the load-shortening curves, as opposed to those that describe the hull.
_CURVE_OPTIONS = (
    "curve", "formula", "plate_formula", "fallback", "strict", "chart", "stiffness",
    "peak_stress", "peak_strain", "decay", "curve_table",
)  # fmt: skip

FAILS_CALIBRATED = FindingType(
    "fails-with-calibrated",
    WARNING,
    "the check `name` passes, but has this utilisation with the calibrated curves",
    "The check {name!r} passes with this method, but fails at a utilisation of {value:.3f} with "
    "the calibrated curves, which agree best with finite element results.{scope}",
    "Do not rely on the pass: add steel, or confirm the ultimate moment with `verify`.",
    caveat="With calibrated curves, {name!r} fails at a utilisation of {value:.3f}.{scope}",
)
_SMALL_MARGIN = FindingType(
    "margin-within-overestimate",
    WARNING,
    "the check `name` passes with this margin, which is smaller than the method's known "
    "overestimate (the limit)",
    "The check {name!r} passes with a margin of {value:%}, but this method gives moments up to "
    "{limit:%} above finite element results for {kind}.",
    "The hull may not be strong enough: {remedy}.",
    caveat="The margin of {name!r} is smaller than this method's known error.",
)


def overestimates(result: Result) -> dict[str, tuple[float, str]]:
    """For each direction, the ratio by which the moment may be too high, and the kind of hull."""
    method, ratios = result.method, {}
    default_method, column = method.without(*_CURVE_OPTIONS), int(method.hard_corners == "buckling")
    if _is_calibrated(result):
        default_method, column = default_method.changed(curve=CALIBRATED.name), 2
    default = result
    by_kind = _RATIOS_OF_ALUMINIUM if result.solution.elements.exponent.any() else _RATIOS
    if default_method != method:
        default = solve(result.solution.division, default_method, result.angle_deg)
    for direction, bending in result.bendings.items():
        # A moment below the default method's does not reduce the ratio, since it may come from an
        # effect that the default ignores, such as pressure.
        gain = max(
            bending.ultimate_moment_kNm / default.bendings[direction].ultimate_moment_kNm, 1.0
        )
        # Classify both results: stronger curves beside the hard corners may hide that those corners
        # carry much of the moment with the default method.
        kinds = _hull_kind(result, direction), _hull_kind(default, direction)
        ratio, kind = max((by_kind[kind][column], kind) for kind in kinds)
        ratios[direction] = ratio * gain, kind
    return ratios


def _is_calibrated(result: Result) -> bool:
    """Whether the calibrated curves were used in full. An element table keeps hard corners."""
    curves = result.solution.curves
    return curves.table.family is CALIBRATED and bool(curves.elements.flat_breadth.any())


def _hull_kind(result: Result, direction: str) -> str:
    """The key of `_RATIOS` for the kind of hull that this result resembles."""
    warned = {
        finding.code
        for finding in result.findings
        if finding.level == WARNING and direction in (finding.direction or "")
    }
    if warned & {"deep-stiffener", "stiffener-at-free-edge", "slender-lip"}:
        return _COAMING
    shares, kinds = result.solution.shares[direction], result.solution.elements.kind
    mostly_unstiffened = shares[kinds == STIFFENED].sum() < shares.sum() / 2
    if mostly_unstiffened or "hard-corners-carry-much" in warned:
        return _CORNERS
    structure = result.solution.structure
    # An element table has a stiffened element for each stiffener.
    stiffeners = len(structure.stiffeners) or int((kinds == STIFFENED).sum())
    return _SHIPS if stiffeners >= _STIFFENERS_OF_A_SHIP else _STIFFENED


def marginal_passes(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    """Warn of each check of this result's ultimate moments whose pass may be unconservative."""
    if any(check.passed for check in checks):
        yield from _failures_with_calibrated_curves(checks, result)
        yield from _small_margins(checks, result)


def _failures_with_calibrated_curves(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    calibrated = with_calibrated_curves(result)
    scope = " Those curves are not validated for this case." if why_not_best(calibrated) else ""
    for check in checks:
        if not (check.passed and check.utilisation and (direction := check.direction)):
            continue
        used = result.bendings[direction].ultimate_moment_kNm
        best = calibrated.bendings[direction].ultimate_moment_kNm
        if (utilisation := check.utilisation * used / best) > 1:
            yield FAILS_CALIBRATED(
                name=check.name, direction=direction, value=utilisation, limit=1, scope=scope
            )


def _small_margins(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    ratios = overestimates(result)
    if _is_calibrated(result):
        remedy = "add steel, or confirm the ultimate moment with `verify`"
    else:
        remedy = 'add steel, or repeat the check with curve = "calibrated"'
    for check in checks:
        if not (check.passed and check.utilisation and check.direction):
            continue
        ratio, kind = ratios[check.direction]
        if check.utilisation * ratio > 1:
            yield _SMALL_MARGIN(
                name=check.name,
                direction=check.direction,
                value=1 / check.utilisation - 1,
                limit=ratio - 1,
                kind=kind,
                remedy=remedy,
            )
