"""The design loads: the rule's, unless the user gives them. They are magnitudes in kNm and kN."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hullcollapse.errors import listed
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import (
    BENDING,
    DAMAGED,
    SEA,
    SHEAR,
    SIGNS,
    DesignCase,
    key_of,
    named_load_cases,
    ship_load_cases,
    wave_key_of,
)
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.rules.checks import CalculationStep, Loads, format_number
from hullcollapse.rules.evaluation.case_loads import DesignLoads
from hullcollapse.rules.rule import Rule

# For each of a rule's loads, by its name: its key in [ship], its symbol and its unit.
_LOADS = {
    **{f"wave_{sense}": (wave_key_of(sense), f"Mwv {sense}", "kNm") for sense in BENDING},
    **{f"still_water_{sense}": (key_of(SEA, sense), f"Msw {sense}", "kNm") for sense in BENDING},
    **{
        f"wave_{sense}": (wave_key_of(sense), f"Fwv {sense.removesuffix('_shear')}", "kN")
        for sense in SHEAR
    },
}

_LOWERED = FindingType(
    "load-below-rule",
    WARNING,
    "the load `name`, in kNm or kN, is below the rule's value; it is a note if the file names a "
    "rule for another type of ship",
    "{name} = {given} was used, although it is below {whose} value of {usual}.",
    caveat="Some of the given loads are below the rule's values.",
)
_NOT_COMPARED = FindingType(
    "rule-loads-out-of-range",
    NOTE,
    "the ship is outside the range of the rule's load formulas, so only the given moments are used",
    "The rule gives no loads for this ship, because {cause}. The rule's criteria were applied to "
    "the moments that you gave.",
)
_CASES_NOT_CHECKED = FindingType(
    "load-cases-not-checked",
    WARNING,
    "`count` load cases are in the condition `name`, for which there is no criterion",
    "These load cases were not checked: {cases:30}. The reason is that {cause}.",
)
_AS_AT_SEA = FindingType(
    "checked-as-at-sea",
    NOTE,
    "`count` load cases in the condition `name` were checked by the criteria at sea",
    "There are no separate criteria for the {name} condition, so those at sea were applied to "
    "{cases}. A wave load that a case does not give is that at sea.",
)


class PreparedLoads(NamedTuple):
    """The loads of a check, in the forms that the result and the criteria need."""

    summary: Loads
    design: DesignLoads
    findings: list[Finding]
    # The load cases that no criterion checks, in words.
    omitted: list[str]
    # The conditions that the criteria lack, but whose cases are checked by the criteria at sea.
    as_at_sea: tuple[str, ...]


def rule_loads(
    ship: Particulars, cases: Sequence[LoadCase], rule: Rule, conditions: Collection[str]
) -> PreparedLoads:
    """The loads under a class rule that has criteria for these `conditions`."""
    cause = rule.outside_range(ship)
    of_rule, steps = ({}, []) if cause else rule.loads(ship)
    findings = list[Finding]()
    if cause and rule.covers(ship) and (ship.wave_hogging_kNm or ship.wave_sagging_kNm):
        findings.append(_NOT_COMPARED(cause=cause))
    for name, step in of_rule.items():
        key = _LOADS[name][0]
        findings += low_load_findings(key, getattr(ship, key), step.value, "the rule's")
        # One warning for the lowest is enough, however many load cases there are.
        at_sea = [case for case in cases if case.condition == SEA]
        if giving := [case for case in at_sea if getattr(case, key, None) is not None]:
            case = min(giving, key=lambda case: getattr(case, key))
            low = low_load_findings(key, getattr(case, key), step.value, "the rule's")
            findings += [found.within(f"In {case.name!r}: ", load_case=case.name) for found in low]
    prepared = prepared_loads(ship, cases, conditions, of_rule, steps, waves_apply_anywhere=False)
    design = replace(prepared.design, outside_range=cause, wave_input=rule.missing_wave_input(ship))
    return prepared._replace(design=design, findings=findings + prepared.findings)


def low_load_findings(key: str, given: float | None, usual: float, whose: str) -> Iterator[Finding]:
    """Warn if a given load is below the one that it replaces, by more than rounding."""
    if given is not None and given < 0.999 * usual:
        yield _LOWERED(
            name=key,
            value=given,
            limit=usual,
            given=format_number(given),
            usual=format_number(usual),
            whose=whose,
        )


def prepared_loads(
    ship: Ship,
    load_cases: Sequence[LoadCase],
    conditions: Collection[str],
    of_rule: dict[str, CalculationStep],
    steps: Sequence[CalculationStep],
    waves_apply_anywhere: bool,
) -> PreparedLoads:
    """Replace the rule's loads with those given in [ship], and add the load cases.

    `steps` start the calculation. A named case in a condition that has no criteria is checked as at
    sea if it gives its wave moments, or if the ship's `waves_apply_anywhere`.
    """
    loads = dict(of_rule)
    for name, (key, symbol, unit) in _LOADS.items():
        if (given := getattr(ship, key)) is not None:
            loads[name] = CalculationStep("[ship]", symbol, "given", "", given, unit)
    # The rule's minimum still-water moments are checked beside the user's load cases.
    minima = {_LOADS[name][0]: loads[name].value for name in loads if name.startswith("still")}
    from_keys = ship_load_cases(ship.changed(**minima))
    cases, findings, omitted, as_at_sea = _with_criteria(
        from_keys + named_load_cases(load_cases), conditions, waves_apply_anywhere
    )
    waves = {sense: loads[f"wave_{sense}"] for sense in SIGNS if f"wave_{sense}" in loads}
    design = DesignLoads(
        cases,
        conditions,
        {sense: step.value for sense, step in waves.items()},
        frozenset(sense for sense, step in waves.items() if step.unconfirmed),
    )
    hogging, sagging = (
        max((case.still_water[sense] for case in design.in_condition(SEA, [sense])), default=None)
        for sense in BENDING
    )
    wave_hogging, wave_sagging, positive, negative = map(design.waves.get, SIGNS)
    working = (*steps, *(loads[name] for name in _LOADS if name in loads))
    summary = Loads(wave_hogging, wave_sagging, hogging, sagging, working, positive, negative)
    return PreparedLoads(summary, design, findings, omitted, as_at_sea)


def _with_criteria(
    cases: Sequence[DesignCase], conditions: Collection[str], waves_apply_anywhere: bool
) -> tuple[list[DesignCase], list[Finding], list[str], tuple[str, ...]]:
    """Keep the cases that can be checked, and report the others."""
    kept = [case for case in cases if case.condition in conditions]
    others = [case for case in cases if case.condition not in conditions]
    findings, omitted, as_at_sea = list[Finding](), list[str](), list[str]()
    for condition in dict.fromkeys(case.condition for case in others):
        cause = f"there is no criterion for the {condition} condition"
        if condition == DAMAGED and waves_apply_anywhere:
            cause = "the section has no [[damage]] case"
        in_condition = [case for case in others if case.condition == condition]
        findings += [
            no_effect(case.name, f"{cause}, so it was not checked")
            for case in in_condition
            if not case.is_named
        ]
        named = [case for case in in_condition if case.is_named]
        usable = [
            case
            for case in named
            if condition != DAMAGED and (waves_apply_anywhere or case.waves.keys() >= {*BENDING})
        ]
        if names := [case.name for case in usable]:
            findings.append(_AS_AT_SEA(name=condition, count=len(names), cases=names))
            kept += usable
            as_at_sea.append(condition)
        if names := [case.name for case in named if case not in usable]:
            if condition != DAMAGED:
                cause += ". To check them as at sea, give each case both of its wave moments"
            findings.append(
                _CASES_NOT_CHECKED(name=condition, count=len(names), cases=names, cause=cause)
            )
            omitted.append(f"the load case{'s' if names[1:] else ''} {listed(names, 8)}")
    return kept, findings, omitted, tuple(as_at_sea)
