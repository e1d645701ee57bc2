"""Warn if the stations miss the peak of the demand, or if the demand table lacks a column."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, permutations, product

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA, key_of, still_water_keys, wave_key_of
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.registry import RULES
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.station import Station

# Between two closely spaced stations, a smooth demand rises by up to about this fraction.
_PEAK_TOLERANCE = 0.02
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
    columns = {*demand.keys, *(gap.name for gap in demand.gaps)}
    key_functions: list[Callable[[str], str]] = [partial(key_of, SEA), wave_key_of]
    for key_in, (direction, opposite) in product(key_functions, permutations(DIRECTIONS)):
        key = key_in(direction)
        # If no other source gives the moment, the check is already reported as not made.
        has_substitute = any(
            getattr(station, f"{direction}_demand_kNm") is not None for station in checked
        )
        if key_in(opposite) in demand.keys and key not in columns and has_substitute:
            yield _MISSING_COLUMN(name=key, direction=direction, opposite=opposite)


def missed_peaks(checked: Sequence[Station], demand: Demand | None) -> Iterator[Finding]:
    """Warn if the demand peaks away from the `checked` stations, which have a verdict."""
    if not checked:
        return
    keys = demand.keys if demand else []
    if demand:
        for direction in DIRECTIONS:
            # Only the highest peak in each direction is reported.
            peaks = _peaks(checked, demand, direction)
            yield from sorted(peaks, key=lambda peak: peak.value or 0.0)[-1:]
    if not any(wave_key_of(direction) in keys for direction in DIRECTIONS):
        rule = RULES.get(checked[0].rule or "")
        first, last = rule.greatest_waves if rule else _AMIDSHIPS
        positions = [station.position for station in checked if station.position is not None]
        if positions and not any(first <= position <= last for position in positions):
            yield _NONE_AMIDSHIPS(first=first, last=last)


def _peaks(checked: Sequence[Station], demand: Demand, direction: str) -> Iterator[Finding]:
    """Find the peaks of each still-water moment plus the wave moment.

    The search covers the intervals between adjacent stations and beyond the outermost stations.
    The demand is linear between the rows of its table, so it can peak only at a row.
    """
    wave = [key for key in demand.keys if key == wave_key_of(direction)]
    still_water = [key for key in demand.keys if key in still_water_keys(direction)]
    stations = {demand.place_of(station.position, station.x_m): station for station in checked}
    for keys in filter(None, [[key, *wave] for key in still_water] or [wave]):
        for ends in pairwise([-np.inf, *sorted(stations), np.inf]):
            between = [place for place in demand.places if ends[0] < place < ends[1]]
            if not between:
                continue
            adjacent = [place for place in ends if place in stations]
            moments, at_stations = demand.total(keys, between), demand.total(keys, adjacent).max()
            utilisation = max(stations[place].utilisation or 0.0 for place in adjacent)
            allowed_ratio = 1 + _PEAK_TOLERANCE
            if 0 < utilisation <= 1:
                # Even a slight peak matters if it would use up the adjacent stations' margin.
                allowed_ratio = min(allowed_ratio, 1 / utilisation)
            if moments.max() > allowed_ratio * at_stations:
                yield _PEAK_MISSED(
                    direction=direction,
                    value=moments.max(),
                    limit=at_stations,
                    coordinate=demand.coordinate,
                    place=between[int(moments.argmax())],
                )
