"""Check the sections at several stations, and find the governing station."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hullcollapse.errors import InputError, counted
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.rules.checks import Check
from hullcollapse.rules.rule_choice import refuse_unknown_rule
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import Progress
from hullcollapse.studies.lengthwise.casualty import GivenAlong, ShipCasualty
from hullcollapse.studies.lengthwise.coverage import missed_peaks, missing_columns
from hullcollapse.studies.lengthwise.demand import SHIP_LOADS, Demand
from hullcollapse.studies.lengthwise.places import POSITION, X_M, Stations
from hullcollapse.studies.lengthwise.plausibility import doubtful_cases
from hullcollapse.studies.lengthwise.signs import USUAL_SIGNS, Signs
from hullcollapse.studies.lengthwise.station import Station, station_at

_NOT_ANALYSED = FindingType(
    "station-not-analysed",
    WARNING,
    "the station `name` has no result",
    "The station {name} has no result: {cause}.",
    "It may be the governing station.",
)
_DIFFERENT_METHODS = FindingType(
    "stations-differ",
    WARNING,
    "the stations were analysed by `count` different methods",
    "The stations were analysed by {count} different methods, so their moments are not comparable.",
)
_SAME_POSITION = FindingType(
    "stations-coincide",
    WARNING,
    "several stations lie at the same position (`value`, x/L)",
    "{names} all lie at x/L = {value:g}.",
    "Give each station its `position` in [ship].",
)
_CONSTANT_LOADS = FindingType(
    "moments-constant",
    WARNING,
    "`count` loads that were given for one section were used at every station",
    "The same values of {keys} were used at every station.",
    "The demand is too high where the true loads are lower. Give the loads along the ship in a "
    "`demand` table.",
)
_DAMAGE_NOT_CHECKED = FindingType(
    "damaged-station-not-checked",
    WARNING,
    "`count` stations in the damage have no verdict, so the ship cannot pass",
    "The damage could not be checked at {stations}. At the first of these, {cause}.",
    "The ship may be weakest there. Correct the damage, its extent or the loads.",
    caveat="The ship cannot pass, because the damage could not be checked at {stations}.",
)


class _PartialVerdict(Verdict):
    """The verdict on a ship whose damage was not checked everywhere. It can fail, but not pass."""

    @property
    def passed(self) -> bool | None:
        return False if super().passed is False else None


@dataclass(frozen=True, eq=False)
class Along(HasFindings):
    """The checks at several stations along the ship, as returned by `along`.

    Attributes
    ----------
    name : str
        The name of the model, or a general title if the stations are separate sections.
    stations : tuple[Station, ...]
        Every station from aft to fore, including those that could not be checked.
    governing : str | None
        The name of the station with the highest utilisation. None if no station has a verdict.
    weakest : str
        The name of the station with the lowest ultimate moment in either direction. If a casualty
        was given, this is the moment with its damage and heel.
    passed : bool | None
        Whether every required check that was made has passed. None if there is no such check, or
        if none fails but a station in the damage has no verdict.
    not_checked : tuple[str, ...]
        The criteria, loading conditions and stations that `passed` leaves out.
    sign_convention : dict[str, str]
        The signs of the still-water loads, in words. "tables" is the convention of the demand
        table and of the tables and plots of permissible loads, which can be reversed. "stations"
        is that of each station's `load_cases` and `permissible`, which is always the same.
    damage : str | None
        The name of the damage that was given, if any.
    extent_m, extent_position : tuple[float, float] | None
        The ends of that damage, as x in m and as x/L. None if it has no extent, or if the length
        of the ship is needed but unknown.
    heel_deg : float | None
        The angle of heel that was given, in degrees.
    limiting_wave_height_m : float | None
        The lowest limiting wave height of any station, load case and period, in m. None if no
        station has one, or if a station in the damage has none.
    limiting_station : str | None
        The name of the station that sets that height.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> midship = hc.example("double-hull-tanker").changed(name="midship")
    >>> fore = midship.changed(name="fore", ship=midship.ship.changed(position=0.8))
    >>> result = hc.along([midship, fore])
    >>> result.governing, result.passed
    ('midship', True)
    """

    name: str
    stations: tuple[Station, ...]
    governing: str | None
    weakest: str
    passed: bool | None
    not_checked: tuple[str, ...]
    verdict: Verdict = field(repr=False)
    sign_convention: dict[str, str] = field(repr=False)
    signs: Signs = field(repr=False)
    demand: Demand | None = field(repr=False)
    damage: str | None = None
    extent_m: tuple[float, float] | None = None
    extent_position: tuple[float, float] | None = None
    heel_deg: float | None = None
    limiting_wave_height_m: float | None = None
    limiting_station: str | None = None
    # Whether a casualty was given, and checked in place of everything else.
    is_casualty: bool = field(default=False, repr=False)


def along(
    given: Stations,
    overrides: Method,
    rule: str | None = None,
    demand: Demand | None = None,
    ship: Ship | None = None,
    progress: Progress | None = None,
    signs: Signs = USUAL_SIGNS,
    emergency: GivenAlong | None = None,
) -> Along:
    """Check every station, and combine the checks into one verdict.

    `ship` has the keys that were given for all stations. The stations already include these keys,
    so `ship` is used only to warn of loads that do not vary along the ship. `signs` are those
    in which the loads are shown. An `emergency` is checked in place of everything else.
    """
    refuse_unknown_rule(rule)
    refuse_slow(overrides, "several stations")
    stations, places, casualty = [], given.places, None
    if emergency and (emergency.casualty or emergency.extent is not None):
        casualty = ShipCasualty(emergency, given, demand)
        places, demand = casualty.places, casualty.demand
    for done, place in enumerate(places, 1):
        here = casualty.at(place) if casualty else None
        stations.append(station_at(place, overrides, rule, demand, here))
        if progress:
            progress(done, len(places))
    stations = _aft_to_fore(stations)
    analysed = [station for station in stations if station.result]
    if not analysed:
        raise InputError(*(f"{station.name}: {station.reason}" for station in stations))
    checked = [station for station in analysed if station.passed is not None]
    governing = max(checked, key=lambda station: station.utilisation or 0.0, default=None)
    weakest = min(analysed, key=lambda station: _lowest_moment(station, bool(casualty)))
    gaps = list(_unchecked_damage(stations)) if casualty and casualty.damage else []
    findings = Findings(
        [
            *gaps,
            *(casualty.findings() if casualty else ()),
            *_constant_loads(demand, ship, casualty),
            *_demand_findings(checked, demand),
            *(doubtful_cases(analysed, demand) if demand and demand.cases else ()),
            *_station_findings(stations),
            *_merged_findings(analysed, governing or weakest),
        ]
    ).items
    title = governing.verdict.title if governing and governing.verdict else ""
    omitted = (name for station in stations if station.verdict for name in station.verdict.omitted)
    checks = tuple(_checks(stations, demand))
    verdict = (_PartialVerdict if gaps else Verdict)(title, checks, tuple(omitted), findings)
    return Along(
        given.name,
        tuple(stations),
        governing.name if governing else None,
        weakest.name,
        verdict.passed,
        verdict.not_checked,
        verdict,
        {"tables": signs.text, "stations": USUAL_SIGNS.text},
        signs,
        demand,
        **_casualty_fields(stations, casualty),
        findings=findings,
    )


def _lowest_moment(station: Station, in_casualty: bool) -> float:
    strengths: Sequence[Any] = (in_casualty and station.casualties) or [station]
    return float(min(min(result.hogging_kNm, result.sagging_kNm) for result in strengths))


def _unchecked_damage(stations: Sequence[Station]) -> Iterator[Finding]:
    """Warn if a station in the damage has no verdict. Raise `InputError` if none has one."""
    damaged = [station for station in stations if station.damage]
    lacking = [station for station in damaged if station.passed is None]
    if len(lacking) == len(damaged):
        causes = (f"at {station.name}: {station.reason}" for station in lacking[:1])
        cause = next(causes, "no station lies in its extent")
        raise InputError(f"the damage could not be checked at any station; {cause}")
    if lacking:
        names = [station.name for station in lacking]
        yield _DAMAGE_NOT_CHECKED(count=len(names), stations=names, cause=lacking[0].reason)


def _casualty_fields(stations: Sequence[Station], casualty: ShipCasualty | None) -> dict[str, Any]:
    """Return the fields of an `Along` that describe its casualty and its limiting wave height."""
    fields = dict[str, Any]()
    limited = [station for station in stations if station.wave_limits]
    if limited and all(station.wave_limits for station in stations if station.damage):
        # Of stations that all fail in still water, the most heavily loaded one is named.
        lowest = min(limited, key=lambda s: (s.limiting_wave_height_m, -(s.utilisation or 0.0)))
        fields["limiting_wave_height_m"] = lowest.limiting_wave_height_m
        fields["limiting_station"] = lowest.name
    if casualty:
        fields.update(extent_m=casualty.extent(X_M), extent_position=casualty.extent(POSITION))
        fields.update(damage=casualty.damage and casualty.damage.name, is_casualty=True)
        fields["heel_deg"] = casualty.casualty.heel_deg
    return fields


def _aft_to_fore(stations: Sequence[Station]) -> list[Station]:
    """Sort by x if every station has one, or else by x/L. Stations without x/L come last."""
    if all(station.x_m is not None for station in stations):
        return sorted(stations, key=lambda station: station.x_m or 0.0)
    return sorted(stations, key=lambda station: (station.position is None, station.position or 0.0))


def _checks(stations: Sequence[Station], demand: Demand | None) -> Iterator[Check]:
    """Yield the checks of all stations.

    A station without checks, and a gap in the demand table, each count as a check not made.
    """

    def not_made(name: str, reason: str | None) -> Check:
        return Check(name, SEA, None, "", reason=reason)

    verdicts = [station.verdict for station in stations if station.verdict]
    times_not_made = Counter(check.name for verdict in verdicts for check in verdict.not_made)
    for station in stations:
        if not station.verdict:
            yield not_made(f"the station {station.name}", station.reason)
            continue
        # If a check was made at other stations, its name says at which station it is missing.
        made_elsewhere = {
            check.name
            for check in station.verdict.not_made
            if times_not_made[check.name] < len(verdicts)
        }
        for check in station.verdict.checks:
            at_station = f"{check.name} at {station.name}"
            yield replace(check, name=at_station) if check.name in made_elsewhere else check
    for gap in demand.gaps if demand else ():
        yield not_made(f"{gap.name} where the demand table is empty", gap.text)


def _constant_loads(
    demand: Demand | None, ship: Ship | None, casualty: ShipCasualty | None
) -> Iterator[Finding]:
    """Warn of the loads that were given for one section, but are used at every station."""
    varying = demand.keys if demand else []
    given = [key for key in SHIP_LOADS if getattr(ship, key, None) is not None]
    constant = [key for key in given if key not in varying]
    if casualty:
        if damage := casualty.damage:
            constant += [f"{key} of {damage.name!r}" for key in damage.moments]
        # A sea state replaces the wave loads, and a table's load cases the still-water loads.
        has_sea, has_cases = bool(casualty.casualty.sea_state), bool(demand and demand.cases)
        constant = [
            key for key in constant if not (has_sea if key.startswith("wave") else has_cases)
        ]
    if constant:
        yield _CONSTANT_LOADS(count=len(constant), keys=", ".join(constant))


def _demand_findings(checked: Sequence[Station], demand: Demand | None) -> Iterator[Finding]:
    """Warn of missing loads, and of peaks in the demand that no station covers."""
    if demand:
        yield from (*demand.gaps, *demand.notes)
        yield from missing_columns(checked, demand)
    yield from missed_peaks(checked, demand)


def _station_findings(stations: Sequence[Station]) -> Iterator[Finding]:
    """Warn of stations that have no result, use different methods or share a position."""
    methods, names_by_place = set(), defaultdict(list)
    for station in stations:
        if not station.result:
            yield _NOT_ANALYSED(name=station.name, cause=station.reason)
            continue
        methods.add(station.result.method.model_dump_json(fallback=repr))
        if station.position is not None:
            names_by_place[station.position, station.x_m].append(station.name)
    if len(methods) > 1:
        yield _DIFFERENT_METHODS(count=len(methods))
    for (position, _), names in names_by_place.items():
        if len(names) > 1:
            yield _SAME_POSITION(names=names, value=position)


def _merged_findings(stations: Sequence[Station], preferred: Station) -> Iterator[Finding]:
    """Report each kind of finding once for all stations.

    The values are those of the `preferred` station, or else of the first station with the finding.
    """
    kinds = defaultdict[tuple[str, str, str | None], dict[Station, list[Finding]]](dict)
    for station in sorted(stations, key=lambda station: station is not preferred):
        for finding in station.findings:
            kinds[finding.level, finding.code, finding.name].setdefault(station, []).append(finding)
    for by_station in kinds.values():
        first, findings = next(iter(by_station.items()))
        where = f"At {first.name}"
        if len(by_station) > 1:
            where += f", and likewise at {counted(len(by_station) - 1, 'other station')}"
        names = [station.name for station in stations if station in by_station]
        yield from (finding.within(f"{where}: ", stations=names) for finding in findings)
