"""Check the sections at several stations, and find the one that governs."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hullcollapse.analysis import DIRECTIONS, Result, analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.remarks.gathering import Remarked, Remarks
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.rules.assessment import TITLES, Assessment, check
from hullcollapse.running.runner import Progress
from hullcollapse.studies.lengthwise.demand import MOMENTS, Demand

_LOST = Topic(
    "station-not-analysed",
    WARNING,
    "the station `name` has no result",
    "The station {name} has no result: {cause}.",
    "The governing station may be this one.",
)
_UNCHECKED = Topic(
    "station-not-checked",
    WARNING,
    "a station has ultimate moments, but no demand",
    "There is no demand, so only the ultimate moments are given: {cause}.",
)
_MIXED = Topic(
    "stations-differ",
    WARNING,
    "the stations were analysed by `count` methods",
    "The stations were analysed by {count} different methods, so their moments do not compare.",
)
_TWICE = Topic(
    "stations-coincide",
    WARNING,
    "several stations lie at this position",
    "{names} all lie at x/L = {value:g}.",
    "Give each its `position` in [ship].",
)
_CONSTANT = Topic(
    "moments-constant",
    WARNING,
    "`count` moments of one section were used at every station",
    "The given {keys} hold at every station alike.",
    "Where the loads fall off, the demand is too high: give them over the length, with --demand.",
)


class Place(NamedTuple):
    """`structure` is called once, and may refuse. It gives the x at which the section lies, too."""

    name: str
    structure: Callable[[], tuple[Structure, float | None]]
    x_m: float | None = None
    position: float | None = None


@dataclass(frozen=True, eq=False)
class Station(Remarked):
    """Capacity and demand are those at sea, with their partial factors. `check` is the one with
    the highest `utilisation`, of all. `reason` says why figures are missing."""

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


@dataclass(frozen=True, eq=False)
class Along(Remarked):
    """`governing` names the station with the highest utilisation, and `weakest` that with the
    least ultimate moment. `passed` is of the stations that were checked."""

    name: str
    stations: tuple[Station, ...]
    governing: str | None
    weakest: str
    passed: bool | None


def along(
    name: str,
    places: Sequence[Place],
    asked: Method,
    rule: str | None = None,
    demand: Demand | None = None,
    ship: Ship | None = None,
    progress: Progress | None = None,
) -> Along:
    """`ship` is that which was given for all stations."""
    if rule is not None and rule.lower() not in TITLES:
        raise InputError(unknown("rule", rule, TITLES))
    refuse_slow(asked, "several stations")
    stations = []
    for done, place in enumerate(places, 1):
        stations.append(_station(place, asked, rule, demand))
        if progress:
            progress(done, len(places))
    by = "x_m" if all(one.x_m is not None for one in stations) else "position"
    stations.sort(key=lambda one: (getattr(one, by) is None, getattr(one, by) or 0.0))
    made = [one for one in stations if one.result]
    if not made:
        raise InputError(*(f"{one.name}: {one.reason}" for one in stations))
    checked = [one for one in made if one.passed is not None]
    governing = max(checked, key=lambda one: one.utilisation or 0.0, default=None)
    weakest = min(made, key=lambda one: min(one.hogging_kNm or 0.0, one.sagging_kNm or 0.0))
    varying = demand.keys if demand else []
    constant = [
        key for key in MOMENTS if getattr(ship, key, None) is not None and key not in varying
    ]
    told = [_CONSTANT(count=len(constant), keys=", ".join(constant))] * bool(constant)
    return Along(
        name,
        tuple(stations),
        governing.name if governing else None,
        weakest.name,
        all(one.passed for one in checked) if checked else None,
        findings=Remarks([*told, *_of_all(stations), *_gathered(made, governing or weakest)]).told,
    )


def _station(place: Place, asked: Method, rule: str | None, demand: Demand | None) -> Station:
    station = Station(place.name, place.x_m, place.position, findings=())
    try:
        structure, x_m = place.structure()
        station = replace(station, x_m=x_m)
        refuse_slow(structure.section.method.overridden(asked), "several stations")
        try:
            return _checked(station, _assessed(structure, station, asked, rule, demand))
        except InputError as error:
            result, cause = analyse(structure, asked), _cause(error)
            findings = (_UNCHECKED(cause=cause), *result.findings)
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
        structure = with_ship_keys(structure, demand.at(station.position, station.x_m))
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
    own = _moments(assessment.intact)
    own.update(rule=assessment.rule, passed=assessment.passed)
    own["checks_not_made"] = tuple(one.name for one in assessment.checks if one.passed is None)
    for one in (one for one in assessment.checks if one.condition == "sea"):
        own[f"{one.direction}_capacity_kNm"] = one.capacity_kNm
        own[f"{one.direction}_demand_kNm"] = one.demand_kNm
        own["reason"] = own.get("reason") or one.reason
    if governing := assessment.governing:
        own |= {"check": governing.name, "utilisation": governing.utilisation}
    return replace(station, **own, findings=assessment.findings)


def _of_all(stations: Sequence[Station]) -> Iterator[Remark]:
    yield from (_LOST(name=one.name, cause=one.reason) for one in stations if not one.result)
    methods = {one.result.method.model_dump_json(fallback=repr) for one in stations if one.result}
    if len(methods) > 1:
        yield _MIXED(count=len(methods))
    names = defaultdict(list)
    for one in (one for one in stations if one.result and one.x_m is None):
        names[one.position].append(one.name)
    yield from (_TWICE(names=own, value=at) for at, own in names.items() if len(own) > 1)


def _gathered(stations: Sequence[Station], foremost: Station) -> Iterator[Remark]:
    """Each kind of remark once, as the governing station has it, or else the first that does."""
    kinds = defaultdict[tuple[str, str, str | None], dict[Station, list[Remark]]](dict)
    for station in sorted(stations, key=lambda one: one is not foremost):
        for one in station.findings:
            kinds[one.level, one.code, one.name].setdefault(station, []).append(one)
    for found in kinds.values():
        station, own = next(iter(found.items()))
        others = f", and likewise at {counted(len(found) - 1, 'other station')}" * (len(found) > 1)
        names = [one.name for one in stations if one in found]
        yield from (one.within(f"At {station.name}{others}: ", stations=names) for one in own)
