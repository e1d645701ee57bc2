"""Check the sections at several stations, and find the governing station."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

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
from hullcollapse.studies.lengthwise.coverage import missed_peaks, missing_columns
from hullcollapse.studies.lengthwise.demand import SHIP_LOADS, Demand
from hullcollapse.studies.lengthwise.plausibility import doubtful_cases
from hullcollapse.studies.lengthwise.signs import USUAL_SIGNS, Signs
from hullcollapse.studies.lengthwise.station import Place, Station, station_at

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
        The name of the station with the lowest ultimate moment in either direction.
    passed : bool | None
        Whether every required check that was made has passed. None if there is no such check.
    not_checked : tuple[str, ...]
        The criteria, loading conditions and stations that `passed` leaves out.
    sign_convention : dict[str, str]
        The signs of the still-water loads, in words. "tables" is the convention of the demand
        table and of the tables and plots of permissible loads, which can be reversed. "stations"
        is that of each station's `load_cases` and `permissible`, which is always the same.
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


def along(
    name: str,
    places: Sequence[Place],
    overrides: Method,
    rule: str | None = None,
    demand: Demand | None = None,
    ship: Ship | None = None,
    progress: Progress | None = None,
    signs: Signs = USUAL_SIGNS,
) -> Along:
    """Check every station, and combine the checks into one verdict.

    `ship` has the keys that were given for all stations. The `places` already include these keys,
    so `ship` is used only to warn of loads that do not vary along the ship. `signs` are those
    in which the loads are shown.
    """
    refuse_unknown_rule(rule)
    refuse_slow(overrides, "several stations")
    stations = []
    for done, place in enumerate(places, 1):
        stations.append(station_at(place, overrides, rule, demand))
        if progress:
            progress(done, len(places))
    stations = _aft_to_fore(stations)
    analysed = [station for station in stations if station.result]
    if not analysed:
        raise InputError(*(f"{station.name}: {station.reason}" for station in stations))
    checked = [station for station in analysed if station.passed is not None]
    governing = max(checked, key=lambda station: station.utilisation or 0.0, default=None)
    weakest = min(
        analysed, key=lambda station: min(station.hogging_kNm or 0.0, station.sagging_kNm or 0.0)
    )
    findings = Findings(
        [
            *_demand_findings(checked, demand, ship),
            *(doubtful_cases(analysed, demand) if demand and demand.cases else ()),
            *_station_findings(stations),
            *_merged_findings(analysed, governing or weakest),
        ]
    ).items
    title = governing.verdict.title if governing and governing.verdict else ""
    omitted = (name for station in stations if station.verdict for name in station.verdict.omitted)
    verdict = Verdict(title, tuple(_checks(stations, demand)), tuple(omitted), findings)
    return Along(
        name,
        tuple(stations),
        governing.name if governing else None,
        weakest.name,
        verdict.passed,
        verdict.not_checked,
        verdict,
        {"tables": signs.text, "stations": USUAL_SIGNS.text},
        signs,
        demand,
        findings=findings,
    )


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


def _demand_findings(
    checked: Sequence[Station], demand: Demand | None, ship: Ship | None
) -> Iterator[Finding]:
    """Warn of constant or missing loads, and of peaks in the demand that no station covers."""
    varying = demand.keys if demand else []
    given = [key for key in SHIP_LOADS if getattr(ship, key, None) is not None]
    if constant := [key for key in given if key not in varying]:
        yield _CONSTANT_LOADS(count=len(constant), keys=", ".join(constant))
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
