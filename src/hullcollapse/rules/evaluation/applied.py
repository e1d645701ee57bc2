"""Turn a criterion into checks: one for each of its load cases."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hullcollapse.loads.load_cases import DesignCase
from hullcollapse.rules.checks import ULTIMATE, Check
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.case_loads import CaseLoad, DesignLoads
from hullcollapse.rules.members.member_criterion import MemberCriterion
from hullcollapse.rules.members.stress_limit import StressLimit
from hullcollapse.rules.members.utilisations import MemberUtilisations
from hullcollapse.utilities.arrays import first_greatest


class AppliedCriterion(NamedTuple):
    """A criterion, with the strength of the section for it, or the reason why there is none."""

    criterion: Criterion
    strength: MemberCriterion | str


class Evaluated(NamedTuple):
    """The checks of one criterion, and the utilisations in each that was made on single members."""

    checks: list[Check]
    members: list[MemberUtilisations]


def evaluate(applied: AppliedCriterion, loads: DesignLoads) -> Evaluated:
    """Check each load case of a criterion.

    A missing moment gives a check that is not made. A missing shear force gives no check, and
    `omissions.py` reports it.
    """
    criterion, strength = applied
    checks, members = list[Check](), list[MemberUtilisations]()
    permissible = strength.permissible_MPa if isinstance(strength, StressLimit) else None
    for heading, load in _loads_to_check(applied, loads):
        if heading.reason or isinstance(strength, str):
            checks.append(replace(heading, reason=heading.reason or str(strength)))
            continue
        utilisations = strength.utilisations(*load.signed)
        member = first_greatest(utilisations)
        checks.append(_check(heading, criterion, strength, member, load, loads))
        if len(strength.lines):
            members.append(
                MemberUtilisations(
                    checks[-1], criterion.subject, strength.lines, utilisations, permissible
                )
            )
    return Evaluated(checks, members)


def heading_of(criterion: Criterion, case_name: str = "", load_case: str | None = None) -> Check:
    """A check of this criterion that has no numbers yet."""
    return Check(
        criterion.name(case_name),
        criterion.condition,
        criterion.direction,
        criterion.clause,
        "kNm" if criterion.kind == ULTIMATE else "",
        factors=criterion.on_still_water | criterion.on_wave | criterion.on_capacity,
        why_not_required=criterion.why_not_required,
        kind=criterion.kind,
        load_case=load_case,
    )


def _case_name(case: DesignCase, criterion: Criterion, loads: DesignLoads) -> str:
    if not case.is_named or case.condition != criterion.load_conditions[0]:
        return ""
    # Otherwise the checks of a case named "Full load" could be taken for those of that condition.
    return f"{case.name} (load case)" if case.name.casefold() in loads.conditions else case.name


def _loads_to_check(
    applied: AppliedCriterion, loads: DesignLoads
) -> Iterator[tuple[Check, CaseLoad]]:
    """Yield the heading and the loads of each check. The heading has a reason if a load lacks."""
    criterion, strength = applied
    cases, direction = loads.cases_of(criterion), criterion.direction
    if direction and not cases:
        reason = loads.missing_still_water(criterion)
        yield replace(heading_of(criterion), reason=reason), CaseLoad(None, None)
    checked = []
    for case in cases:
        name = case.name if case.is_named else None
        heading = heading_of(criterion, _case_name(case, criterion, loads), name)
        checked.append(load := loads.of(criterion, case))
        if direction and not load.moment:
            yield replace(heading, reason=loads.missing_wave(direction)), load
        elif load.moment or load.shear or isinstance(strength, str):
            yield heading, load
    if direction and criterion.shear_directions:
        # UR S11A combines the greatest moment with the greatest shear force of any load case.
        envelope = loads.envelope(criterion, criterion.condition)
        if cases and envelope.moment and envelope.signed not in [load.signed for load in checked]:
            yield heading_of(criterion, f"{criterion.condition} envelope"), envelope


def _check(
    heading: Check,
    criterion: Criterion,
    strength: MemberCriterion,
    member: int,
    load: CaseLoad,
    loads: DesignLoads,
) -> Check:
    working, clause = strength.working(member, *load.signed), criterion.clause
    acting = [total for total in load if total]
    unconfirmed = criterion.unconfirmed + working.unconfirmed
    if any(
        total.direction in loads.unconfirmed_waves
        and total.wave == loads.waves[total.direction]
        and all(total.on_wave.values())
        for total in acting
    ):
        unconfirmed += ("Fwv",)
    has_unconfirmed_factors = bool(criterion.unconfirmed)
    if criterion.kind == ULTIMATE:
        *before, capacity = working.steps
        demand = acting[0].step(clause, "demand", has_unconfirmed_factors)
        steps, unfactored = (*before, demand, capacity), acting[0].unfactored
    else:
        symbols = ["M"] if load.moment else []
        symbols += [f"F ({load.shear.direction.removesuffix('_shear')})"] if load.shear else []
        totals = zip(acting, symbols, strict=True)
        sums = [total.step(clause, symbol, has_unconfirmed_factors) for total, symbol in totals]
        steps, unfactored = (*sums, *working.steps), None
    return replace(
        heading,
        unit=working.unit,
        demand=round(working.demand, 9) if working.demand < 1e-9 else working.demand,
        capacity=working.capacity,
        factors=criterion.on_still_water | acting[0].on_wave | working.factors,
        unconfirmed=unconfirmed,
        working=steps,
        unfactored_kNm=unfactored,
        member=working.member or None,
    )
