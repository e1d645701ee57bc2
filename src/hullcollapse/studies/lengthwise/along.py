"""Check the sections at several stations, and find the one that governs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hullcollapse.errors import InputError, counted
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.rules.assessment import refuse_unknown_rule
from hullcollapse.rules.checks import Check
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import Progress
from hullcollapse.studies.lengthwise.coverage import missed_peaks, missing_columns
from hullcollapse.studies.lengthwise.demand import MOMENTS, Demand
from hullcollapse.studies.lengthwise.station import Place, Station, station_at

_LOST = FindingType(
    "station-not-analysed",
    WARNING,
    "the station `name` has no result",
    "The station {name} has no result: {cause}.",
    "The governing station may be this one.",
)
_MIXED = FindingType(
    "stations-differ",
    WARNING,
    "the stations were analysed by `count` methods",
    "The stations were analysed by {count} different methods, so their moments do not compare.",
)
_TWICE = FindingType(
    "stations-coincide",
    WARNING,
    "several stations lie at this position",
    "{names} all lie at x/L = {value:g}.",
    "Give each its `position` in [ship].",
)
_CONSTANT = FindingType(
    "moments-constant",
    WARNING,
    "`count` moments of one section were used at every station",
    "The given {keys} hold at every station alike.",
    "Where the loads fall off, the demand is too high: give them over the length, with --demand.",
)


@dataclass(frozen=True, eq=False)
class Along(HasFindings):
    """`governing` names the station with the highest utilisation, and `weakest` that with the
    least ultimate moment. `passed` is of the stations that were checked, and `not_checked` names
    the criteria, conditions and stations that it leaves out."""

    name: str
    stations: tuple[Station, ...]
    governing: str | None
    weakest: str
    passed: bool | None
    not_checked: tuple[str, ...]
    verdict: Verdict = field(repr=False)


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
    refuse_unknown_rule(rule)
    refuse_slow(asked, "several stations")
    stations = []
    for done, place in enumerate(places, 1):
        stations.append(station_at(place, asked, rule, demand))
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
    if demand:
        told += [*demand.gaps, *missing_columns(checked, demand)]
    told += missed_peaks(checked, demand)
    findings = Findings([*told, *_of_all(stations), *_gathered(made, governing or weakest)]).items
    title = governing.verdict.title if governing and governing.verdict else ""
    omitted = (name for one in stations if one.verdict for name in one.verdict.omitted)
    verdict = Verdict(title, tuple(_checks(stations, demand)), tuple(omitted), findings)
    return Along(
        name,
        tuple(stations),
        governing.name if governing else None,
        weakest.name,
        verdict.passed,
        verdict.not_checked,
        verdict,
        findings=findings,
    )


def _checks(stations: Sequence[Station], demand: Demand | None) -> Iterator[Check]:
    """Those of all the stations. A station with none, and a gap in the demand, are each a check
    that was not made."""

    def not_made(name: str, reason: str | None) -> Check:
        return Check(name, "sea", None, "", reason=reason)

    verdicts = [one.verdict for one in stations if one.verdict]
    lacking = Counter(check.name for verdict in verdicts for check in verdict.not_made)
    for station in stations:
        if not station.verdict:
            yield not_made(f"the station {station.name}", station.reason)
            continue
        # A check that other stations did make is named with the station that lacks it.
        named = {one.name for one in station.verdict.not_made if lacking[one.name] < len(verdicts)}
        for check in station.verdict.checks:
            at_station = f"{check.name} at {station.name}"
            yield replace(check, name=at_station) if check.name in named else check
    for gap in demand.gaps if demand else ():
        yield not_made(f"{gap.name} where the demand table is empty", gap.text)


def _of_all(stations: Sequence[Station]) -> Iterator[Finding]:
    yield from (_LOST(name=one.name, cause=one.reason) for one in stations if not one.result)
    methods = {one.result.method.model_dump_json(fallback=repr) for one in stations if one.result}
    if len(methods) > 1:
        yield _MIXED(count=len(methods))
    names = defaultdict(list)
    for one in (one for one in stations if one.result and one.position is not None):
        names[one.position, one.x_m].append(one.name)
    yield from (_TWICE(names=own, value=at) for (at, _), own in names.items() if len(own) > 1)


def _gathered(stations: Sequence[Station], foremost: Station) -> Iterator[Finding]:
    """Each kind of remark once, as the governing station has it, or else the first that does."""
    kinds = defaultdict[tuple[str, str, str | None], dict[Station, list[Finding]]](dict)
    for station in sorted(stations, key=lambda one: one is not foremost):
        for one in station.findings:
            kinds[one.level, one.code, one.name].setdefault(station, []).append(one)
    for found in kinds.values():
        station, own = next(iter(found.items()))
        others = f", and likewise at {counted(len(found) - 1, 'other station')}" * (len(found) > 1)
        names = [one.name for one in stations if one in found]
        yield from (one.within(f"At {station.name}{others}: ", stations=names) for one in own)
