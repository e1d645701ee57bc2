"""Warn if a hull passes on its ultimate moment, but yields or buckles under its service loads."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.result import DIRECTIONS, Result, failing_by_yield
from hullcollapse.rules.checks import Check
from hullcollapse.utilities.units import KILONEWTON_METRE

_ADVICE = (
    "The hull does not collapse at this load, but may be permanently deformed. Check its bending "
    "stress and buckling strength."
)
_YIELDS = FindingType(
    "load-above-first-yield",
    WARNING,
    "the unfactored moment of the check `name`, in kNm, exceeds the first-yield moment",
    "In the check {name!r}, the unfactored moment of {value:kNm} exceeds the first-yield moment "
    "of {limit:kNm}.",
    _ADVICE,
    caveat="The hull yields under the unfactored load of {name!r}.",
)
_BUCKLES = FindingType(
    "load-above-first-buckling",
    WARNING,
    "the unfactored moment of the check `name`, in kNm, exceeds the moment at first buckling",
    "In the check {name!r}, the unfactored moment of {value:kNm} buckles {panels}. Buckling starts "
    "at {limit:kNm}.",
    _ADVICE,
    caveat="Part of the hull buckles under the unfactored load of {name!r}.",
)
_BUCKLES_OVERALL = FindingType(
    "load-above-overall-buckling",
    WARNING,
    "the unfactored moment of the check `name`, in kNm, exceeds the moment at which a grillage "
    "buckles elastically",
    "In the check {name!r}, the unfactored moment of {value:kNm} buckles {panels} together with "
    "the frames. That starts at {limit:kNm}.",
    "The hull does not collapse at this load, but that plating deflects far. Stiffen or support "
    "its frames.",
    caveat="Under the unfactored load of {name!r}, {panels} buckles together with its frames.",
)


def beyond_elastic_limit(checks: Sequence[Check], result: Result) -> Iterator[Finding]:
    """Compare each direction's greatest passing load, unfactored, with yield and buckling."""
    elements, parts = result.solution.elements, result.solution.parts
    # Smith's method gives a partly effective element the full strain at its height, which
    # overstates its stress.
    partly_effective = np.isin(
        np.arange(len(elements)), parts.element[parts.carries & (parts.efficiency < 1)]
    )
    for direction in DIRECTIONS:
        passing = [check for check in checks if check.direction == direction and check.passed]
        if not passing:
            continue
        check = max(passing, key=lambda check: check.unfactored_kNm or 0.0)
        load, bending = check.unfactored_kNm or 0.0, result.bendings[direction]
        step, yields = bending.failure_step, failing_by_yield(bending)
        fails_at = np.where(
            (step >= 0) & (step <= bending.peak_step), bending.moment_kNm[step], np.inf
        )
        # The section's first-yield moment assumes a horizontal neutral axis. If the axis rotates,
        # an element may yield earlier.
        first_yield = fails_at[yields & ~partly_effective].min(
            initial=result.section.first_yield_moment_kNm
        )
        if load > first_yield:
            yield _YIELDS(name=check.name, direction=direction, value=load, limit=first_yield)
        if (buckled := ~yields & (fails_at < load)).any():
            first = fails_at[buckled].min()
            yield _BUCKLES(
                **elements.counted(buckled),
                name=check.name,
                direction=direction,
                value=load,
                limit=first,
            )
        moment, panels = min(_overall_buckling_moments(result, direction), default=(np.inf, ()))
        if load > moment:
            yield _BUCKLES_OVERALL(
                panels=panels, name=check.name, direction=direction, value=load, limit=moment
            )


def _overall_buckling_moments(result: Result, direction: str) -> Iterator[tuple[float, list[str]]]:
    """The moment in kNm at which each weak grillage buckles elastically, and its panels.

    Its curves peak much later, and the checks of buckling take its frames as rigid.
    """
    overall = result.solution.division.overall_buckling
    if not (overall and (stability := overall.stability)):
        return
    path, segments = result.solution.paths[direction], stability.ring.segments
    for number in stability.loaded:
        part = segments[segments.grillage == number]
        centre = np.average((part.start + part.end) / 2, weights=part.length)
        # The strain is that of the first step, which is elastic.
        strain = path.plane[1] @ [1, centre.real, centre.imag]
        if strain > 0 and not stability.is_stiff_enough(number):
            moment = path.moment[1] * stability.buckling[number].strain / strain
            names = [overall.section.panels[index].name for index in np.unique(part.panel)]
            yield float(moment / KILONEWTON_METRE), names
