"""Warn if the stations miss the peak of the demand, or if the demand table lacks a column."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise, permutations, product
from typing import Any

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA, SIGNS, key_of, still_water_keys, wave_key_of
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.registry import RULES
from hullcollapse.studies.lengthwise.case_curves import LoadCurve
from hullcollapse.studies.lengthwise.demand import WAVE_SHEAR, Demand
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR
from hullcollapse.studies.lengthwise.station import Station
from hullcollapse.utilities.arrays import Floats

# The greatest of several loads, each of which is a sum of curves with their signs.
Envelope = list[list[tuple[LoadCurve, int]]]

# Between two closely spaced stations, a smooth demand rises by up to about this fraction.
_PEAK_TOLERANCE = 0.02
# Near the ends of a ship the loads cross zero. A peak below this share of the greatest is ignored.
_SMALLEST_PEAK = 0.05
# The range of x/L in which the wave moment is assumed to be greatest, if no class rule applies.
_AMIDSHIPS = (0.35, 0.65)

_PEAK_MISSED = FindingType(
    "demand-peak-missed",
    WARNING,
    "the demand has a peak (`value`, kNm) above the demand at the adjacent stations (`limit`)",
    "In {direction}, the demand reaches {value:kNm} at {coordinate} = {place:g}, where no station "
    "was checked. The demand at the adjacent checked stations is at most {limit:kNm}.",
    "The governing section may be at this peak, so add a station there.",
    caveat="The demand peaks where no station was checked.",
)
_SHEAR_PEAK_MISSED = FindingType(
    "shear-peak-missed",
    WARNING,
    "the shear force has a peak (`value`, kN) above that at the adjacent stations (`limit`)",
    "The {sense} shear force reaches {value:,.0f} kN at {coordinate} = {place:g}, where no station "
    "was checked. At the adjacent checked stations it is at most {limit:,.0f} kN.",
    "The governing section may be at this peak, so add a station there.",
    caveat="The shear force peaks where no station was checked.",
)
_MISSING_COLUMN = FindingType(
    "demand-column-missing",
    WARNING,
    "the demand table gives a moment at sea in one direction, but has no column `name` for the "
    "other direction",
    "The demand table has no column {name}, although it gives this moment in {opposite}. The value "
    "from each station's [ship] was used, or else the rule's value.",
    "If you did not intend this, add the column.",
    caveat="The demand table has no {name}, so the demand may be too low.",
)
_NONE_AMIDSHIPS = FindingType(
    "no-station-amidships",
    WARNING,
    "no station was checked where the wave moment is greatest",
    "No station was checked from x/L = {first:g} to {last:g}, where the wave moment is greatest.",
    "The governing section may be in this range, so add a station there.",
    caveat="No station was checked amidships.",
)


def missing_columns(checked: Sequence[Station], demand: Demand) -> Iterator[Finding]:
    """Warn of each moment at sea that the table gives in one direction only.

    The column for the other direction has probably been left out by mistake.
    """
    key_functions: list[Callable[[str], str]] = [partial(key_of, SEA), wave_key_of]
    for key_in, (direction, opposite) in product(key_functions, permutations(DIRECTIONS)):
        key = key_in(direction)
        # If no other source gives the moment, the check is already reported as not made.
        has_substitute = any(
            getattr(station, f"{direction}_demand_kNm") is not None
            or any(direction in casualty.still_water for casualty in station.casualties)
            for station in checked
        )
        if key_in(opposite) in demand.keys and key not in demand.columns and has_substitute:
            yield _MISSING_COLUMN(name=key, direction=direction, opposite=opposite)


def missed_peaks(checked: Sequence[Station], demand: Demand | None) -> Iterator[Finding]:
    """Warn if the demand peaks away from the `checked` stations, which have a verdict."""
    if not checked:
        return
    keys = demand.keys if demand else []
    if demand:
        for direction in DIRECTIONS:
            if peak := _highest_peak(checked, demand, _moments(demand, direction)):
                yield _PEAK_MISSED(direction=direction, **peak)
        for sign in (1, -1):
            if peak := _highest_peak(checked, demand, _shear_forces(demand, sign)):
                sense = "positive" if sign == demand.signs.factor(SHEAR) else "negative"
                yield _SHEAR_PEAK_MISSED(sense=sense, **peak)
    if not any(wave_key_of(direction) in keys for direction in DIRECTIONS):
        rule = RULES.get(checked[0].rule or "")
        first, last = rule.greatest_waves if rule else _AMIDSHIPS
        positions = [station.position for station in checked if station.position is not None]
        if positions and not any(first <= position <= last for position in positions):
            yield _NONE_AMIDSHIPS(first=first, last=last)


def peak_places(demand: Demand, stations: Sequence[float]) -> list[float]:
    """Return the places at which a moment or shear force peaks above the adjacent `stations`."""
    envelopes = [envelope for direction in DIRECTIONS for envelope in _moments(demand, direction)]
    envelopes += [envelope for sign in (1, -1) for envelope in _shear_forces(demand, sign)]
    # A station without a margin covers no peak that is higher than its own load.
    return sorted({place for *_, place in _peaks(dict.fromkeys(stations, 1.0), demand, envelopes)})


def _moments(demand: Demand, direction: str) -> list[Envelope]:
    of_cases = _envelopes(demand, MOMENT, SIGNS[direction], wave_key_of(direction))
    return [*_sums(demand, direction), *of_cases]


def _shear_forces(demand: Demand, sign: int) -> list[Envelope]:
    envelopes = list(_envelopes(demand, SHEAR, sign, WAVE_SHEAR))
    if sign > 0 and WAVE_SHEAR in demand.ship_curves:
        envelopes.append([[(demand.ship_curves[WAVE_SHEAR], 1)]])
    return envelopes


def _sums(demand: Demand, direction: str) -> Iterator[Envelope]:
    """Yield each still-water moment of [ship] plus the wave moment."""
    curves = demand.ship_curves
    wave = [curves[key] for key in curves if key == wave_key_of(direction)]
    still_water = [curves[key] for key in curves if key in still_water_keys(direction)]
    for parts in filter(None, [[curve, *wave] for curve in still_water] or [wave]):
        yield [[(curve, 1) for curve in parts]]


def _envelopes(demand: Demand, key: str, sign: int, wave_key: str) -> Iterator[Envelope]:
    """Yield the load cases of each condition, with any wave load that the table gives them."""
    by_condition = defaultdict[str, Envelope](list)
    for case in (case for case in demand.cases if key in case.curves):
        wave = [(case.curves[wave_key], 1)] if wave_key in case.curves else []
        # Cases with and without a wave load cannot be compared with each other.
        by_condition[f"{case.condition} {len(wave)}"].append([(case.curves[key], sign), *wave])
    yield from by_condition.values()


def _highest(envelope: Envelope, places: Sequence[float]) -> Floats:
    sums = [np.sum([curve.highest(places, sign) for curve, sign in parts], 0) for parts in envelope]
    return np.asarray(np.max(sums, axis=0))


def _highest_peak(
    checked: Sequence[Station], demand: Demand, envelopes: Iterable[Envelope]
) -> dict[str, Any] | None:
    """Return the terms of the warning on the highest peak that no station covers, if any."""
    stations = {
        demand.place_of(station.position, station.x_m): station.utilisation or 0.0
        for station in checked
    }
    if not (peaks := list(_peaks(stations, demand, envelopes))):
        return None
    terms = dict(zip(("value", "limit", "place"), max(peaks), strict=True))
    return {**terms, "coordinate": demand.coordinate}


def _peaks(
    stations: Mapping[float, float], demand: Demand, envelopes: Iterable[Envelope]
) -> Iterator[tuple[float, float, float]]:
    """Yield the load of each peak, that at the adjacent stations, and the place of the peak.

    `stations` has the utilisation of each station by its place.

    The search covers the intervals between adjacent stations and beyond the outermost stations.
    The demand is linear between the rows of its table, so it can peak only at a row.
    """
    places = np.array(demand.places)
    for envelope in envelopes:
        loads = _highest(envelope, demand.places)
        at_stations = dict(zip(stations, _highest(envelope, list(stations)), strict=True))
        greatest = max(abs(curve.values).max() for parts in envelope for curve, _ in parts)
        for ends in pairwise([-np.inf, *sorted(stations), np.inf]):
            between = np.where((ends[0] < places) & (places < ends[1]), loads, -np.inf)
            adjacent = [place for place in ends if place in stations]
            covered = max(0.0, *(at_stations[place] for place in adjacent))
            utilisation = max(stations[place] for place in adjacent)
            allowed_ratio = 1 + _PEAK_TOLERANCE
            if 0 < utilisation <= 1:
                # Even a slight peak matters if it would use up the adjacent stations' margin.
                allowed_ratio = min(allowed_ratio, 1 / utilisation)
            if between.max() > max(allowed_ratio * covered, _SMALLEST_PEAK * greatest):
                yield between.max(), covered, float(places[between.argmax()])
