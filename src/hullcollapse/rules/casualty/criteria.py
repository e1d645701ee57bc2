"""The criteria of a casualty: in bending, in shear, and in both together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullcollapse.loads.load_cases import (
    DAMAGED,
    POSITIVE,
    SHEAR,
    wave_key_of,
)
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.casualty.strength import (
    MomentWithShear,
    ResidualStrength,
    UltimateShear,
)
from hullcollapse.rules.checks import MOMENT_WITH_SHEAR, ULTIMATE_SHEAR
from hullcollapse.rules.criteria import ULTIMATE_MOMENT, Criterion
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.members.whole_section import UltimateMoment


def casualty_criteria(
    basis: Criterion,
    strengths: Sequence[ResidualStrength],
    still_water: dict[str, float],
    waves: dict[str, float],
) -> Iterator[AppliedCriterion]:
    """The criteria of the first section, and then of any intact section beside its damage."""
    yield from _section_criteria(basis, strengths[0], still_water, waves)
    for beside in strengths[1:]:
        for criterion, strength in _section_criteria(basis, beside, still_water, waves):
            subject = f"{criterion.subject or ULTIMATE_MOMENT} beside the damage"
            yield AppliedCriterion(replace(criterion, subject=subject), strength)


def _section_criteria(
    basis: Criterion,
    strength: ResidualStrength,
    still_water: dict[str, float],
    waves: dict[str, float],
) -> Iterator[AppliedCriterion]:
    """The criteria in bending, in shear and in both, with the factors of `basis`."""
    basis = replace(basis, load_conditions=(DAMAGED,), direction=None)
    result, sheared = strength.result, strength.sheared
    division = result.solution.division

    def lacking(direction: str) -> str:
        """Why the load in a direction cannot be checked, or an empty string."""
        if division.damage and not len(division.lost):
            return "the damage misses the section"
        # The wave shear force alone must not give a verdict.
        if direction not in still_water and not (direction in SHEAR and still_water):
            return "no still-water moment: give moment_kNm in the load case"
        if direction not in waves:
            return f"no wave load: give a sea state, or {wave_key_of(direction)}"
        return ""

    for direction in DIRECTIONS:
        criterion = replace(basis, direction=direction)
        yield AppliedCriterion(criterion, lacking(direction) or UltimateMoment(criterion, result))
    in_shear = replace(basis, shear_directions=SHEAR)
    criterion = replace(in_shear, kind=ULTIMATE_SHEAR, subject="ultimate shear")
    if isinstance(sheared, str) or lacking(POSITIVE):
        yield AppliedCriterion(criterion, lacking(POSITIVE) or str(sheared))
        return
    yield AppliedCriterion(criterion, UltimateShear(criterion, sheared))
    for direction, moments in strength.moments_with_shear.items():
        if not lacking(direction):
            criterion = replace(
                in_shear, direction=direction, kind=MOMENT_WITH_SHEAR, subject="moment with shear"
            )
            yield AppliedCriterion(criterion, MomentWithShear(criterion, sheared, moments))
