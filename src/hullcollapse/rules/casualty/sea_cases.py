"""Give the load cases the wave loads of their sea states."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import Finding
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import wave_key_of
from hullcollapse.loads.seaway import Seaway
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.method import Method
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.rules.checks import Check


def seaway_of(section: Section, case: LoadCase, overrides: Method) -> Seaway:
    """The wave loads of a case. If it has no sea state, they are for the default heading."""
    draught = case.draught_m or section.method.overridden(overrides).draught_m
    try:
        return Seaway(section, case.sea_state or SeaState(hs_m=0), draught)
    except InputError as error:
        where = f"in the load case {case.name!r}: "
        problems = (replace(problem, cause=where + problem.cause) for problem in error.problems)
        raise type(error)(*problems) from None


def for_design_checks(section: Section, seaways: dict[str, Seaway]) -> Section:
    """The section as the checks of the intact ship see it.

    A sea state is replaced by its wave loads. The casualties are left out with their damage cases,
    since they are checked with their own loads.
    """
    if not (seaways or any(case.is_casualty for case in section.load_cases)):
        return section
    cases, damage_names = [], set()
    for case in section.load_cases:
        if case.is_casualty:
            damage_names.add((case.damage or "").casefold())
        elif seaway := seaways.get(case.name):
            waves = {wave_key_of(direction): load for direction, load in seaway.waves.items()}
            cases.append(case.changed(sea_state=None, **waves))
        else:
            cases.append(case)
    damage = [case for case in section.damage if case.name.casefold() not in damage_names]
    return section.changed(load_cases=cases, damage=damage).read_from(section.origin)


def with_estimates_marked(checks: Iterable[Check], seaways: dict[str, Seaway]) -> Iterator[Check]:
    """Mark the wave loads that are estimates as unconfirmed, in each check that uses them."""
    for check in checks:
        if (seaway := seaways.get(check.load_case or "")) and not check.reason:
            has_shear = any(step.symbol.startswith("F (") for step in check.working)
            marks = ["Mwv"] if seaway.is_estimate and check.direction else []
            marks += ["Fwv"] if has_shear and not seaway.has_tabulated_shear else []
            check = replace(check, unconfirmed=tuple(dict.fromkeys([*check.unconfirmed, *marks])))
        yield check


def unused_draughts(section: Section) -> Iterator[Finding]:
    """Note the draughts of load cases that have no use for one."""
    for case in section.load_cases:
        if case.draught_m and not (case.sea_state or case.is_casualty):
            cause = "a load case uses it only to estimate the wave loads in a sea state"
            yield no_effect("draught_m", cause).as_note()
