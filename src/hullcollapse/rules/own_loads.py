"""Check any vessel against user-defined loads (the rule "own").

The ultimate moment must satisfy γS Msw + γW Mw ≤ MU/γR. Stress and buckling are checked on request.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from hullcollapse.analysis import solve
from hullcollapse.elements.division import Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import DAMAGED, SEA, SHEAR, given_waves
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import OWN, OWN_FACTORS, Ship
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.buckling.s11a import s11a_buckling
from hullcollapse.rules.checks import CalculationStep, worst_checks
from hullcollapse.rules.class_rules.s11a import capacity_scantlings
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.design_loads import PreparedLoads, prepared_loads
from hullcollapse.rules.elastic_criteria import ElasticCriteria, at_sea
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.evaluation.case_loads import DesignLoads
from hullcollapse.rules.members.whole_section import UltimateMoment
from hullcollapse.rules.verdicts.aluminium import steel_buckling_findings
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.rules.verdicts.overestimate import marginal_passes
from hullcollapse.rules.verdicts.plausibility import LOW_FACTOR
from hullcollapse.rules.verdicts.unused_keys import unused_keys
from hullcollapse.running.runner import Runner

CLAUSE, TITLE = "own loads", "User-defined loads"
DEFAULTS = {"γS": 1.0, "γW": 1.2, "γR": 1.1}

DEFAULT_FACTORS = FindingType(
    "default-factors",
    NOTE,
    "`count` partial safety factors for user-defined loads or a casualty have their default values",
    "By default, {factors}. To use other values, set {keys} in [ship].",
)
_GROSS = FindingType(
    "additions-not-taken-off",
    WARNING,
    "user-defined loads were checked with gross scantlings, although corrosion additions are given",
    'The method has scantlings = "gross", so the corrosion additions were not deducted.',
    "The verdict applies only to the ship as built.",
    caveat="The corrosion additions were not deducted.",
)


def has_moments(section: Section) -> bool:
    """Whether the user gives both moments for at least one check, intact or damaged."""
    loads, factors = _loads(section, []).design, PartialFactors(Ship())
    criteria = [
        criterion for case in (None, *section.damage) for criterion in _criteria(case, factors)
    ]
    named = (case for case in loads.cases if case.is_named and case.condition != DAMAGED)
    return any(_can_be_made(criterion, loads) for criterion in criteria) or any(
        loads.of(criterion, case).moment for case in named for criterion in criteria[:2]
    )


class PartialFactors:
    """The partial safety factors that [ship] gives, or their defaults, by their symbols."""

    keys = tuple(OWN_FACTORS.values())

    def __init__(self, ship: Ship) -> None:
        self._given = {symbol: getattr(ship, key) for symbol, key in OWN_FACTORS.items()}
        self.values = {symbol: self._given[symbol] or usual for symbol, usual in DEFAULTS.items()}

    @property
    def steps(self) -> list[CalculationStep]:
        return [
            CalculationStep("[ship]", symbol, "given", "", value)
            if self._given[symbol]
            else CalculationStep(CLAUSE, symbol, "by default", "", value)
            for symbol, value in self.values.items()
        ]

    def criterion(self, condition: str, direction: str | None, clause: str = CLAUSE) -> Criterion:
        """The criterion γS Msw + γW Mw ≤ MU/γR."""
        on_still_water, on_wave, on_capacity = (dict([pair]) for pair in self.values.items())
        return Criterion(condition, direction, clause, on_still_water, on_wave, on_capacity)

    def findings(self) -> Iterator[Finding]:
        """Say which factors have their defaults, and warn of any below 1."""
        if usual := [symbol for symbol, value in self._given.items() if value is None]:
            factors = ", ".join(f"{symbol} = {DEFAULTS[symbol]}" for symbol in usual)
            keys = ", ".join(OWN_FACTORS[symbol] for symbol in usual)
            yield DEFAULT_FACTORS(count=len(usual), factors=factors, keys=keys)
        for symbol, value in self.values.items():
            if value < 1:
                effect = "raises the capacity" if symbol == "γR" else "lowers the demand"
                yield LOW_FACTOR(name=OWN_FACTORS[symbol], value=value, limit=1, effect=effect)


def own_basis(
    structure: Structure, overrides: Method, ship: Ship, runner: Runner
) -> CollectedChecks:
    """Analyse the intact section and prepare the user's loads, but make no check yet."""
    section = structure.section
    method, corrodes = section.method.overridden(overrides), structure.geometry.corrodes
    if corrodes and "scantlings" not in method.model_fields_set:
        method = method.changed(scantlings="net50")
    intact = solve(structure.divide(method), method, runner=runner)
    findings = Findings([_GROSS()] if corrodes and method.scantlings == "gross" else [])
    return CollectedChecks(_loads(section, PartialFactors(ship).steps), intact, TITLE, findings, [])


def own_checks(
    structure: Structure, overrides: Method, ship: Ship, runner: Runner
) -> CollectedChecks:
    """Check the intact section and each damage case against the loads that the user gave."""
    section, factors = structure.section, PartialFactors(ship)
    checked = own_basis(structure, overrides, ship, runner)
    intact, loads, method = checked.intact, checked.loads, checked.intact.method
    findings = Findings([*factors.findings(), *loads.findings, *unused_keys(ship, OWN)])
    checked.findings, checked.omitted = findings + checked.findings, list(loads.omitted)

    for case in (None, *section.damage):
        criteria, result = _criteria(case, factors), intact
        is_made = not case or any(_can_be_made(criterion, loads.design) for criterion in criteria)
        if case and is_made:
            result = solve(structure.divide(method, case), method, intact=intact, runner=runner)
            checked.damaged.append(result)
        checks = checked.apply(
            AppliedCriterion(
                criterion, UltimateMoment(criterion, result) if is_made else "no loads"
            )
            for criterion in criteria
        )
        worst = worst_checks(checks, lambda check: check.direction)
        checked.findings += Findings(marginal_passes(worst, result))
        checked.findings += Findings(beyond_elastic_limit(checks, result))
    checked.apply_elastic(_elastic_criteria(ship, intact))
    if ship.check_buckling:
        checked.findings += Findings(steel_buckling_findings(intact.solution.division))
    return checked


def _loads(section: Section, steps: list[CalculationStep]) -> PreparedLoads:
    conditions = [SEA, DAMAGED] if section.damage else [SEA]
    ship = section.ship or Ship()
    return prepared_loads(
        ship, section.load_cases, conditions, {}, steps, waves_apply_anywhere=True
    )


def _criteria(case: Damage | None, factors: PartialFactors) -> list[Criterion]:
    """The criteria for the ultimate moments of the intact ship, or of a damage case.

    A damage case that gives only one of the two moments takes the other from the ship.
    """
    intact = [factors.criterion(SEA, direction) for direction in DIRECTIONS]
    if not case:
        return intact
    return [
        replace(
            criterion,
            condition=f"damage: {case.name}",
            load_conditions=(DAMAGED, SEA)
            if criterion.direction in given_waves(case)
            else (DAMAGED,),
            damage_case=case,
        )
        for criterion in intact
    ]


def _can_be_made(criterion: Criterion, loads: DesignLoads) -> bool:
    return any(loads.of(criterion, case).moment for case in loads.cases_of(criterion))


def _elastic_criteria(ship: Ship, intact: Result) -> ElasticCriteria:
    """The criteria for stress and buckling that the user asks for, with unfactored loads."""
    scantlings = intact.method.scantlings
    criteria = ElasticCriteria(intact.solution.division, intact.method, given_factors=None)
    limits = (
        ("bending stress", ship.permissible_bending_stress_MPa, criteria.add_bending_stress),
        ("shear stress", ship.permissible_shear_stress_MPa, criteria.add_shear_stress),
    )
    for subject, stress, add in limits:
        if stress:
            add(at_sea(CLAUSE), CalculationStep("[ship]", "", "given", "", stress, "MPa"))
        else:
            criteria.omitted.append(subject)
    if ship.check_buckling:
        # Nothing says which shear force goes with which moment, so the worse one is taken.
        method = partial(s11a_buckling, capacity_scantlings=capacity_scantlings(scantlings))
        criteria.add_buckling(at_sea("UR S11A.4"), method, dict.fromkeys(DIRECTIONS, SHEAR))
    else:
        criteria.omitted.append("buckling")
    return criteria
