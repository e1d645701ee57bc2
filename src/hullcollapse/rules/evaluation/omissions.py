"""Name the loads that the criteria leave unchecked, and say why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hullcollapse.errors import listed
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import BENDING, HOGGING, POSITIVE, SEA, SHEAR
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.case_loads import DesignLoads

_NO_SHEAR_FORCE = FindingType(
    "no-shear-force",
    NOTE,
    "no load case gives a still-water shear force, so the checks of shear were not made",
    "No load case gives a still-water shear force, so shear was not checked. To check it, add "
    "[[load_cases]] with shear_kN.",
)
_NO_WAVE_SHEAR = FindingType(
    "no-wave-shear",
    WARNING,
    "`count` load cases give a shear force, but there is no wave shear force to add to it",
    "Shear was not checked in {cases}, because there is {cause}.",
    "Write 0 if there are no waves.",
)


class Omissions(NamedTuple):
    names: list[str]
    findings: list[Finding]


def omissions(criteria: Sequence[Criterion], loads: DesignLoads) -> Omissions:
    """Find what is not checked because a load case lacks a load, or a criterion for its load."""
    named = [case for case in loads.cases if case.is_named]
    no_moment = [case.name for case in named if HOGGING not in case.still_water]
    names = [f"bending in {listed(no_moment)}"] if no_moment else []
    with_shear = [criterion for criterion in criteria if criterion.shear_directions]
    if not with_shear:
        return Omissions(names, [])
    if not any(POSITIVE in case.still_water for case in named):
        subjects = dict.fromkeys(map(_shear_subject, with_shear))
        return Omissions([*names, *subjects], [_NO_SHEAR_FORCE()])

    checked = {criterion.condition: criterion for criterion in with_shear}
    no_wave = [
        case.name
        for case in named
        if POSITIVE in case.still_water
        and case.condition in checked
        and not loads.of(checked[case.condition], case).shear
    ]
    unchecked = no_wave + [
        case.name for case in named if (POSITIVE in case.still_water) != (case.condition in checked)
    ]
    if unchecked:
        names.append(f"shear in {listed(unchecked)}")
    names += _conditions_without_shear(checked, loads)
    cause = loads.missing_wave(POSITIVE) if no_wave else ""
    findings = [_NO_WAVE_SHEAR(count=len(no_wave), cases=no_wave, cause=cause)] if no_wave else []
    return Omissions(names, findings)


def _shear_subject(criterion: Criterion) -> str:
    if not criterion.direction:
        return criterion.subject
    return "buckling" if criterion.why_not_required else "buckling under still-water shear"


def _conditions_without_shear(
    conditions: dict[str, Criterion], loads: DesignLoads
) -> Iterator[str]:
    """Name each condition whose moments come only from keys, which give no shear force."""
    for condition in conditions:
        cases = loads.in_condition(condition, [*BENDING, *SHEAR])
        if cases and not any(case.is_named for case in cases):
            yield "shear at sea" if condition == SEA else f"shear in the {condition} condition"
