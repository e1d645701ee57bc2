"""How far a method is known to read above finite elements, set against a check's margin."""

from collections.abc import Iterator, Sequence

from hullcollapse.analysis import Result, solve
from hullcollapse.best_estimate import why_not_best, with_calibrated_curves
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.rules.checks import Check

_STIFFENED, _CORNERS, _COAMING = (
    "stiffened hulls",
    "hulls that lean on their corners",
    "an open hull with a deep coaming",
)
# The greatest ratio to finite elements among the hulls of each kind on the manual's validation
# page. With the default curves and formulas: with hard corners, and with corners that buckle. Then
# with the calibrated curves, each hull by a fit that did not see it. The 1.09 is 0.01 above the
# page's, so that it also covers the rule curves with corners that buckle.
_RATIOS = {
    _STIFFENED: (1.31, 1.09, 1.11),
    _CORNERS: (1.51, 1.07, 1.12),
    _COAMING: (1.38, 1.21, 1.07),
}
# The options that choose how strong an element is, rather than say what the hull is like.
_CURVES = (
    "curve", "formula", "plate_formula", "fallback", "strict", "chart", "stiffness",
    "peak_stress", "peak_strain", "decay", "curve_table",
)  # fmt: skip

FAILS_CALIBRATED = FindingType(
    "fails-with-calibrated",
    WARNING,
    "the check `name` passes, but has this utilisation with the calibrated curves",
    "The check {name!r} passes with this method, but fails at {value:.3f} with the calibrated "
    "curves, which agree best with finite elements.{scope}",
    "Do not rely on the pass: add steel, or confirm it with `verify`.",
    caveat="With calibrated curves, {name!r} fails at {value:.3f}.{scope}",
)
_THIN = FindingType(
    "margin-within-overestimate",
    WARNING,
    "the check `name` passes by this share, and the method may read high by the limit",
    "The check {name!r} passes by {value:%}, but this method reads up to {limit:%} above finite "
    "elements on {kind}.",
    "The hull may not be strong enough: {remedy}.",
    caveat="The margin of {name!r} is smaller than this method's known error.",
)


def overestimates(result: Result) -> dict[str, tuple[float, str]]:
    """By direction, the ratio by which the moment may be too high, and the kind of hull."""
    method, found = result.method, {}
    usual, column = method.without(*_CURVES), int(method.hard_corners == "buckling")
    if _calibrated(result):
        usual, column = usual.changed(curve=CALIBRATED.name), 2
    default = result if usual == method else solve(result.solution.division, usual)
    for way, bending in result.bendings.items():
        # A lower moment may come from what the default ignores, such as pressure.
        gain = max(bending.ultimate_moment_kNm / default.bendings[way].ultimate_moment_kNm, 1.0)
        # Stronger curves beside the corners may hide that the default leans on them.
        ratio, kind = max(
            (_RATIOS[k][column], k) for k in (_kind(result, way), _kind(default, way))
        )
        found[way] = ratio * gain, kind
    return found


def _calibrated(result: Result) -> bool:
    """Not on an element table, whose corners stay hard."""
    curves = result.solution.curves
    return curves.table.family is CALIBRATED and bool(curves.elements.flat_breadth.any())


def _kind(result: Result, way: str) -> str:
    warned = {f.code for f in result.findings if f.level == WARNING and way in (f.direction or "")}
    if warned & {"deep-stiffener", "stiffener-at-free-edge", "slender-lip"}:
        return _COAMING
    shares, kinds = result.solution.shares[way], result.solution.division.elements.kind
    bare = shares[kinds == STIFFENED].sum() < shares.sum() / 2
    return _CORNERS if bare or "hard-corners-carry-much" in warned else _STIFFENED


def marginal_passes(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    """The checks of this result's ultimate moments that pass, but may do so wrongly."""
    if any(check.passed for check in checks):
        yield from _reversals(checks, result)
        yield from _thin_margins(checks, result)


def _reversals(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    calibrated = with_calibrated_curves(result)
    scope = " They are not validated for this case." if why_not_best(calibrated) else ""
    for check in checks:
        if not (check.passed and check.utilisation and (way := check.direction)):
            continue
        used, best = (one.bendings[way].ultimate_moment_kNm for one in (result, calibrated))
        if (utilisation := check.utilisation * used / best) > 1:
            yield FAILS_CALIBRATED(
                name=check.name, direction=way, value=utilisation, limit=1, scope=scope
            )


def _thin_margins(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    ratios = overestimates(result)
    again = "by `verify`" if _calibrated(result) else "with --curve calibrated"
    remedy = f"add steel, or check it again {again}"
    for check in checks:
        if not (check.passed and check.utilisation and check.direction):
            continue
        ratio, kind = ratios[check.direction]
        if check.utilisation * ratio > 1:
            yield _THIN(
                name=check.name,
                direction=check.direction,
                value=1 / check.utilisation - 1,
                limit=ratio - 1,
                kind=kind,
                remedy=remedy,
            )
