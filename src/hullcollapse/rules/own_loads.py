"""Check any vessel against the user's own moments: γS Msw + γW Mw ≤ MU/γR."""

from collections.abc import Iterator, Sequence

from hullcollapse.analysis import DIRECTIONS, Result, solve
from hullcollapse.elements.division import Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OWN_FACTORS, Ship
from hullcollapse.rules.checks import Check, Step
from hullcollapse.rules.conditions import Checked, Criterion
from hullcollapse.rules.loads import with_given
from hullcollapse.rules.overestimate import marginal_passes
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.rules.verdicts.plausibility import LOW_FACTOR
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING
from hullcollapse.running.runner import Runner

CLAUSE, TITLE = "own loads", "Your own loads"
DEFAULTS = {"γS": 1.0, "γW": 1.2, "γR": 1.1}
_CLASS_CONDITIONS = ("harbour", "flooded", "full_load")

DEFAULT_FACTORS = FindingType(
    "default-factors",
    NOTE,
    "`count` partial factors of the check against your own loads are the defaults",
    "By default, {factors}. Set your own in [ship], as {keys}.",
)
_GROSS = FindingType(
    "additions-not-taken-off",
    WARNING,
    "your own loads were checked with gross scantlings, though corrosion additions are given",
    "The method asks for gross scantlings, so the corrosion additions were not taken off.",
    "The verdict holds for the new ship only.",
    caveat="The corrosion additions were not taken off.",
)


def has_moments(ship: Ship, cases: Sequence[Damage]) -> bool:
    """Whether at least one check can be made."""
    return any(
        None not in _moments(ship, case, way) for case in (None, *cases) for way in DIRECTIONS
    )


def own_checks(structure: Structure, asked: Method, ship: Ship, runner: Runner) -> Checked:
    section, given = structure.section, {s: getattr(ship, key) for s, key in OWN_FACTORS.items()}
    factors = {symbol: given[symbol] or usual for symbol, usual in DEFAULTS.items()}
    steps = [
        Step("[ship]" if given[s] else CLAUSE, s, "given" if given[s] else "by default", "", value)
        for s, value in factors.items()
    ]
    method, corrodes = section.method.overridden(asked), structure.geometry.corrodes
    if corrodes and "scantlings" not in method.model_fields_set:
        method = method.changed(scantlings="net50")
    intact = solve(structure.divide(method), method, runner=runner)
    told = [*_defaults(given), *_unused(ship, section.damage)]
    told += [_GROSS()] * (corrodes and method.scantlings == "gross")
    told += _low_factors(factors)

    checks, damaged = list[Check](), list[Result]()
    for case in (None, *section.damage):
        result = intact
        if case and any(None not in _moments(ship, case, way) for way in DIRECTIONS):
            damaged.append(
                result := solve(
                    structure.divide(method, case), method, intact=intact, runner=runner
                )
            )
        own = [_check(ship, case, way, factors, result) for way in DIRECTIONS]
        told += [*marginal_passes(own, result), *beyond_elastic_limit(own, result)]
        checks += own
    loads, omitted = with_given(ship, {}, steps), list(STRESS_AND_BUCKLING)
    return Checked(loads, checks, intact, damaged, Findings(told), TITLE, omitted)


def _moments(ship: Ship, case: Damage | None, way: str) -> tuple[float | None, float | None]:
    """In still water and in waves. A case that has one of its own takes the other from the ship."""
    keys = f"still_water_{way}_kNm", f"wave_{way}_kNm"
    still_water, wave = (getattr(ship, key) for key in keys)
    if case is None:
        return still_water, wave
    damaged, own = getattr(ship, f"damaged_{way}_kNm"), case.moments
    if damaged is None and not own.keys() & keys:
        return None, wave
    return own.get(keys[0], still_water if damaged is None else damaged), own.get(keys[1], wave)


def _check(
    ship: Ship, case: Damage | None, way: str, factors: dict[str, float], result: Result
) -> Check:
    on_still_water, on_wave, on_capacity = ({symbol: value} for symbol, value in factors.items())
    key, condition = f"still_water_{way}_kNm", f"damage: {case.name}" if case else "sea"
    criterion = Criterion(condition, way, CLAUSE, key, on_still_water, on_wave, on_capacity)
    moments = _moments(ship, case, way)
    if moments[0] is None:
        where = f" in the case, or damaged_{way}_kNm in [ship]" if case else ""
        return criterion.not_made(f"no still-water moment: give {key}{where}")
    if moments[1] is None:
        return criterion.not_made(f"no wave moment: give wave_{way}_kNm")
    return criterion.made(moments, result)


def _defaults(given: dict[str, float | None]) -> Iterator[Finding]:
    if usual := [symbol for symbol, value in given.items() if value is None]:
        factors = ", ".join(f"{symbol} = {DEFAULTS[symbol]}" for symbol in usual)
        keys = ", ".join(OWN_FACTORS[symbol] for symbol in usual)
        yield DEFAULT_FACTORS(count=len(usual), factors=factors, keys=keys)


def _low_factors(factors: dict[str, float]) -> Iterator[Finding]:
    for symbol, value in factors.items():
        if value < 1:
            effect = "raises the capacity" if symbol == "γR" else "lowers the demand"
            yield LOW_FACTOR(name=OWN_FACTORS[symbol], value=value, limit=1, effect=effect)


def _unused(ship: Ship, cases: Sequence[Damage]) -> Iterator[Finding]:
    for key, value in ship.given().items():
        if value is not None and key.startswith(_CLASS_CONDITIONS):
            yield no_effect(key, "only a class rule has that condition, so it was not checked")
        elif value is not None and key.startswith("damaged") and not cases:
            yield no_effect(key, "the section has no [[damage]] case")
