"""Check any vessel against user-defined loads (the rule "own"): γS Msw + γW Mw ≤ MU/γR."""

from collections.abc import Iterator, Sequence

from hullcollapse.analysis import solve
from hullcollapse.elements.division import Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import (
    DAMAGED,
    SEA,
    damage_load_cases,
    governing_case,
    key_of,
    ship_load_cases,
)
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OWN_FACTORS, Ship
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.checks import CalculationStep, Check
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.design_loads import with_given
from hullcollapse.rules.overestimate import marginal_passes
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.rules.verdicts.plausibility import LOW_FACTOR
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING
from hullcollapse.running.runner import Runner

CLAUSE, TITLE = "own loads", "User-defined loads"
DEFAULTS = {"γS": 1.0, "γW": 1.2, "γR": 1.1}

DEFAULT_FACTORS = FindingType(
    "default-factors",
    NOTE,
    "`count` partial safety factors for the user-defined loads have their default values",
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


def has_moments(ship: Ship, cases: Sequence[Damage]) -> bool:
    """Whether both moments are given for at least one check, intact or damaged."""
    return any(
        None not in _moments(ship, case, direction)
        for case in (None, *cases)
        for direction in DIRECTIONS
    )


def own_checks(
    structure: Structure, overrides: Method, ship: Ship, runner: Runner
) -> CollectedChecks:
    """Check the intact section and each damage case against the moments that the user gave."""
    section = structure.section
    given = {symbol: getattr(ship, key) for symbol, key in OWN_FACTORS.items()}
    factors = {symbol: given[symbol] or default for symbol, default in DEFAULTS.items()}
    steps = [
        CalculationStep("[ship]", symbol, "given", "", value)
        if given[symbol]
        else CalculationStep(CLAUSE, symbol, "by default", "", value)
        for symbol, value in factors.items()
    ]
    method, corrodes = section.method.overridden(overrides), structure.geometry.corrodes
    if corrodes and "scantlings" not in method.model_fields_set:
        method = method.changed(scantlings="net50")
    intact = solve(structure.divide(method), method, runner=runner)
    findings = [*_default_factors(given), *_unused_load_cases(ship, section.damage)]
    if corrodes and method.scantlings == "gross":
        findings.append(_GROSS())
    findings += _low_factors(factors)

    checks, damaged = list[Check](), list[Result]()
    for case in (None, *section.damage):
        result = intact
        if case and any(None not in _moments(ship, case, direction) for direction in DIRECTIONS):
            result = solve(structure.divide(method, case), method, intact=intact, runner=runner)
            damaged.append(result)
        case_checks = [_check(ship, case, direction, factors, result) for direction in DIRECTIONS]
        findings += [
            *marginal_passes(case_checks, result),
            *beyond_elastic_limit(case_checks, result),
        ]
        checks += case_checks
    loads, omitted = with_given(ship, {}, steps), list(STRESS_AND_BUCKLING)
    return CollectedChecks(loads, checks, intact, damaged, Findings(findings), TITLE, omitted)


def _moments(ship: Ship, case: Damage | None, direction: str) -> tuple[float | None, float | None]:
    """The still-water and wave moments of the intact ship or of a damage case, in kNm.

    A damage case that gives only one of the two moments takes the other from the ship.
    """
    wave_key, conditions = f"wave_{direction}_kNm", [SEA]
    wave, load_case = getattr(ship, wave_key), None
    if case:
        conditions = [DAMAGED, SEA] if wave_key in case.moments else [DAMAGED]
        wave = case.moments.get(wave_key, wave)
        load_case = governing_case(damage_load_cases(case), [DAMAGED], direction)
    load_case = load_case or governing_case(ship_load_cases(ship), conditions, direction)
    return abs(load_case.moment_kNm) if load_case else None, wave


def _check(
    ship: Ship, case: Damage | None, direction: str, factors: dict[str, float], result: Result
) -> Check:
    on_still_water, on_wave, on_capacity = ({symbol: value} for symbol, value in factors.items())
    condition = f"damage: {case.name}" if case else SEA
    criterion = Criterion(condition, direction, CLAUSE, on_still_water, on_wave, on_capacity)
    moments = _moments(ship, case, direction)
    if moments[0] is None:
        where = f" in the damage case, or {key_of(DAMAGED, direction)} in [ship]" if case else ""
        return criterion.not_made(f"no still-water moment: give {key_of(SEA, direction)}{where}")
    if moments[1] is None:
        return criterion.not_made(f"no wave moment: give wave_{direction}_kNm")
    return criterion.evaluate(moments, result)


def _default_factors(given: dict[str, float | None]) -> Iterator[Finding]:
    if usual := [symbol for symbol, value in given.items() if value is None]:
        factors = ", ".join(f"{symbol} = {DEFAULTS[symbol]}" for symbol in usual)
        keys = ", ".join(OWN_FACTORS[symbol] for symbol in usual)
        yield DEFAULT_FACTORS(count=len(usual), factors=factors, keys=keys)


def _low_factors(factors: dict[str, float]) -> Iterator[Finding]:
    for symbol, value in factors.items():
        if value < 1:
            effect = "raises the capacity" if symbol == "γR" else "lowers the demand"
            yield LOW_FACTOR(name=OWN_FACTORS[symbol], value=value, limit=1, effect=effect)


def _unused_load_cases(ship: Ship, cases: Sequence[Damage]) -> Iterator[Finding]:
    for load_case in ship_load_cases(ship):
        if load_case.condition not in (SEA, DAMAGED):
            why = "only a class rule has this loading condition, so it was not checked"
            yield no_effect(load_case.name, why)
        elif load_case.condition == DAMAGED and not cases:
            yield no_effect(load_case.name, "the section has no [[damage]] case")
