"""One station along the ship: its check, or why it has none."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hullcollapse.analysis import DIRECTIONS, Result, analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.rules.assessment import Assessment, NoDemand, check
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.studies.lengthwise.demand import Demand

_UNCHECKED = FindingType(
    "station-not-checked",
    WARNING,
    "a station has ultimate moments, but no demand, or its check was refused",
    "{what}, so only the ultimate moments are given: {cause}.",
)


class Place(NamedTuple):
    """`structure` is called once, and may refuse. It gives the x at which the section lies, too."""

    name: str
    structure: Callable[[], tuple[Structure, float | None]]
    x_m: float | None = None
    position: float | None = None


@dataclass(frozen=True, eq=False)
class Station(HasFindings):
    """`check` is the one that governs here, with its `utilisation`, and its `demand` and `capacity`
    in `unit`. Those that are named by direction are the intact ship's at sea. All include their
    partial factors. `reason` says why figures are missing, or why there is no verdict."""

    name: str
    x_m: float | None
    position: float | None
    hogging_kNm: float | None = None
    sagging_kNm: float | None = None
    hogging_capacity_kNm: float | None = None
    sagging_capacity_kNm: float | None = None
    hogging_demand_kNm: float | None = None
    sagging_demand_kNm: float | None = None
    rule: str | None = None
    check: str | None = None
    utilisation: float | None = None
    passed: bool | None = None
    checks_not_made: tuple[str, ...] = ()
    reason: str | None = None
    result: Result | None = field(default=None, repr=False)
    demand: float | None = None
    capacity: float | None = None
    unit: str | None = None
    not_checked: tuple[str, ...] = ()
    verdict: Verdict | None = field(default=None, repr=False)


def station_at(place: Place, asked: Method, rule: str | None, demand: Demand | None) -> Station:
    station = Station(place.name, place.x_m, place.position, findings=())
    try:
        structure, x_m = place.structure()
        ship = structure.section.ship
        if x_m is None and demand and demand.by == "x_m" and ship and ship.length_m:
            # Rounded, so that a station on the table's first or last row is not beyond it.
            x_m = round(ship.position * ship.length_m, 9)
        station = replace(station, x_m=x_m)
        refuse_slow(structure.section.method.overridden(asked), "several stations")
        try:
            return _checked(station, _assessed(structure, station, asked, rule, demand))
        except InputError as error:
            result, cause = analyse(structure, asked), _cause(error)
            what = "There is no demand" if isinstance(error, NoDemand) else "The check was refused"
            findings = (_UNCHECKED(what=what, cause=cause), *result.findings)
            return replace(station, **_moments(result), reason=cause, findings=findings)
    except InputError as error:
        return replace(station, reason=_cause(error))


def _cause(error: InputError) -> str:
    return "; ".join(map(str, error.problems[:5])) + "; and more" * (len(error.problems) > 5)


def _assessed(
    structure: Structure, station: Station, asked: Method, rule: str | None, demand: Demand | None
) -> Assessment:
    ship = structure.section.ship
    if ship and ship.length_m and not 0 < (station.position or 0) < 1:
        raise InputError("it lies outside the ship's length")
    if demand:
        structure = with_ship_keys(
            structure, demand.at(demand.place_of(station.position, station.x_m))
        )
    return check(structure, asked, rule)


def with_ship_keys(structure: Structure, keys: Mapping[str, Any]) -> Structure:
    """It is laid out anew, since the corrosion additions depend on the ship."""
    section = structure.section
    ship = (section.ship or Ship()).changed(**keys)
    return Structure(section.changed(ship=ship).read_from(section.origin))


def _moments(result: Result) -> dict[str, Any]:
    own = {f"{way}_kNm": result.bendings[way].ultimate_moment_kNm for way in DIRECTIONS}
    return own | {"result": result}


def _checked(station: Station, assessment: Assessment) -> Station:
    verdict, keys = assessment.verdict, _moments(assessment.intact)
    keys.update(rule=assessment.rule, passed=verdict.passed, not_checked=verdict.not_checked)
    keys["checks_not_made"] = tuple(one.name for one in verdict.checks if one.passed is None)
    for one in (one for one in verdict.checks if one.condition == "sea"):
        keys[f"{one.direction}_capacity_kNm"] = one.capacity_kNm
        keys[f"{one.direction}_demand_kNm"] = one.demand_kNm
        keys["reason"] = keys.get("reason") or one.reason or one.why_not_required
    # Where no check is required, the highest utilisation is still shown.
    shown = verdict.governing or max(verdict.checks, key=lambda one: one.utilisation or 0.0)
    if shown.passed is not None:
        keys.update(check=shown.name, utilisation=shown.utilisation)
        keys.update(demand=shown.demand, capacity=shown.capacity, unit=shown.unit)
    return replace(station, **keys, verdict=verdict, findings=assessment.findings)
