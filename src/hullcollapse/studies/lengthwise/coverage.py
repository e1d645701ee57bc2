"""Whether the checked stations lie where the demand is greatest, and the demand is complete."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations, product

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.rules.registry import RULES
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.station import Station

# A smooth curve rises by about this much between two stations that are close enough.
_SLIGHT = 0.02
# In x/L: where the wave moment of a ship under no rule is taken to be greatest.
_AMIDSHIPS = (0.35, 0.65)

_PEAK_MISSED = FindingType(
    "demand-peak-missed",
    WARNING,
    "the demand peaks away from the stations, kNm, above the limit that they have",
    "In {direction}, the demand reaches {value:kNm} at {by} = {place:g}, where no station was "
    "checked. The checked stations next to it have at most {limit:kNm}.",
    "The governing section may be there: add a station.",
    caveat="The demand peaks where no station was checked.",
)
_ONE_DIRECTION = FindingType(
    "demand-column-missing",
    WARNING,
    "the demand has a moment at sea in one direction, but no column `name` for the other",
    "The demand has no column {name}, although it has that moment in {other}. Each station's own "
    "value was used, or else the rule's.",
    "If that is not what you meant, add the column.",
    caveat="The demand table has no {name}, so the demand may be too low.",
)
_NONE_AMIDSHIPS = FindingType(
    "no-station-amidships",
    WARNING,
    "no station was checked where the wave moment is greatest",
    "No station was checked from x/L = {first:g} to {last:g}, where the wave moment is greatest.",
    "The governing section may be there: add a station.",
    caveat="No station was checked amidships.",
)


def missing_columns(checked: Sequence[Station], demand: Demand) -> Iterator[Finding]:
    """A table with a moment in one direction only has probably lost the column for the other."""
    reported = {*demand.keys, *(gap.name for gap in demand.gaps)}
    for kind, (way, other) in product(("still_water", "wave"), permutations(DIRECTIONS)):
        key, twin = f"{kind}_{way}_kNm", f"{kind}_{other}_kNm"
        # Where nothing stands in for it, the check is reported as not made.
        stood_in = any(getattr(one, f"{way}_demand_kNm") is not None for one in checked)
        if twin in demand.keys and key not in reported and stood_in:
            yield _ONE_DIRECTION(name=key, direction=way, other=other)


def missed_peaks(checked: Sequence[Station], demand: Demand | None) -> Iterator[Finding]:
    """`checked` are the stations that have a verdict."""
    if not checked:
        return
    keys = demand.keys if demand else []
    if demand:
        for way in DIRECTIONS:
            peaks = _peaks(checked, demand, way)
            yield from sorted(peaks, key=lambda peak: peak.value or 0.0)[-1:]
    if not any(key.startswith("wave") for key in keys):
        rule = RULES.get(checked[0].rule or "")
        first, last = rule.greatest_waves if rule else _AMIDSHIPS
        positions = [one.position for one in checked if one.position is not None]
        if positions and not any(first <= position <= last for position in positions):
            yield _NONE_AMIDSHIPS(first=first, last=last)


def _peaks(checked: Sequence[Station], demand: Demand, way: str) -> Iterator[Finding]:
    """Of each still-water moment with the wave moment: between neighbouring stations, and beyond
    the outermost ones. The demand is linear between its rows, so it can peak only at one."""
    wave = [key for key in demand.keys if key == f"wave_{way}_kNm"]
    still_water = [key for key in demand.keys if way in key and key not in wave]
    stations = {demand.place_of(one.position, one.x_m): one for one in checked}
    for keys in filter(None, [[key, *wave] for key in still_water] or [wave]):
        for ends in pairwise([-np.inf, *sorted(stations), np.inf]):
            rows = [place for place in demand.places if ends[0] < place < ends[1]]
            if not rows:
                continue
            beside = [place for place in ends if place in stations]
            moments, covered = demand.total(keys, rows), demand.total(keys, beside).max()
            utilisation = max(stations[place].utilisation or 0.0 for place in beside)
            # Even a slight peak matters if it would use up the margin beside it.
            allowed = min(1 + _SLIGHT, 1 / utilisation) if 0 < utilisation <= 1 else 1 + _SLIGHT
            if moments.max() > allowed * covered:
                place = rows[int(moments.argmax())]
                yield _PEAK_MISSED(
                    direction=way, value=moments.max(), limit=covered, by=demand.by, place=place
                )
