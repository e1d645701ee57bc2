"""A casualty along the ship: where its damage lies, and which stations must be checked for it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.distributions import SHEAR_POSITIONS, WAVE_MOMENT
from hullcollapse.model.damage import Damage, damage_from_corners, named_damage
from hullcollapse.model.load_case import checked_heel
from hullcollapse.model.values import as_number
from hullcollapse.rules.casualty.cases import GivenCasualty
from hullcollapse.rules.registry import RULES
from hullcollapse.studies.lengthwise.coverage import peak_places
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.places import POSITION, SAME_PLACE, X_M, Place, Stations
from hullcollapse.studies.lengthwise.station import CasualtyAt
from hullcollapse.utilities import limits

# The aft and the forward end of a damage, each as x in m or as a text such as "0.4L".
Extent = Sequence[float | str]

# Between two stations, no load departs from a straight line by more than this share of its greatest
# value, in the damage and outside it. Along a straight line, the utilisation is highest at an end.
_STRAIGHT_IN_DAMAGE, _STRAIGHT_OUTSIDE = 0.01, 0.05
# In m, or else in x/L. The intact section is checked this far outside each end of the damage.
_BESIDE_M, _BESIDE = 0.01, 1e-4
# In x/L. A station that is as near as this to a knuckle of the wave loads stands for it.
_NEAR_KNUCKLE = 0.002
# In a hull longer than this, an extent between x = 0 and 1 m was surely meant as x/L.
_SHIP_M = 10

_EVERYWHERE = FindingType(
    "damage-at-every-station",
    NOTE,
    "the damage `name` has no extent along the ship, so every station has it",
    "The damage {name!r} has no extent along the ship, so it was applied at every station.",
)
_CUT = FindingType(
    "stations-added",
    NOTE,
    "`count` cuts through a model were added for a casualty",
    "For the ends of any damage and the peaks of the loads, {count:station} had to be added.",
)
_BORROWED = FindingType(
    "stations-borrow-sections",
    WARNING,
    "`count` stations that were added for a casualty use the nearest section, which is up to this "
    "share of the length away",
    "For the ends of any damage and the peaks of the loads, {count:station} had to be added. Each "
    "uses the nearest section that was given{loads}, which is up to {value:.2f} L away.",
    "If the hull is weaker there, the check is unconservative. Give a section for that place.",
    caveat="The added stations use the nearest section, from up to {value:.2f} L away.",
)


@dataclass(frozen=True)
class GivenAlong:
    """A casualty as the caller gives it for the whole ship.

    `damage_cases` are those of a file that applies to all stations.
    """

    casualty: GivenCasualty
    extent: Extent | None = None
    damage_cases: Sequence[Damage] = ()


class ShipCasualty:
    """A casualty on a ship. `places` are the user's stations and those that the casualty adds.

    `ends` are the places of the ends of the damage, or None if it has no extent.
    """

    def __init__(self, given: GivenAlong, stations: Stations, demand: Demand | None) -> None:
        self._given, self._stations, self._axis = given, stations, stations.axis
        self.casualty = casualty = given.casualty
        checked_heel(casualty.heel_deg or 0)
        for station in stations.places:
            if station.x_m is None and station.position is None:
                # This raises the error of a file that cannot be read. It may lie in the damage.
                station.structure()
        self.ends = None if given.extent is None else self._ends(given.extent)
        self.demand = demand.only(casualty.load_case) if demand and casualty.load_case else demand
        damage = self._damage_at(stations.places[0])
        self.damage = damage_from_corners(damage) if isinstance(damage, str) else damage
        known = list(map(self._place, stations.places))
        self._added = list(map(stations.at, self._further_places(known)))
        if len(self._added) > limits.STATIONS:
            raise InputError(
                f"the loads have so many peaks that more than {limits.STATIONS} stations are "
                "needed; give a smoother demand table"
            )
        self.places = list(map(self._with_both_coordinates, [*stations.places, *self._added]))

    def _ends(self, extent: Extent) -> tuple[float, float]:
        if self.casualty.damage is None:
            raise InputError("`extent` is that of a damage along the ship; also give the damage")
        ends = []
        for end in extent if isinstance(extent, Iterable) and not isinstance(extent, str) else ():
            is_share = isinstance(end, str) and end.strip().upper().endswith("L")
            value = as_number(str(end).strip()[:-1] if is_share else end)
            if value is None or not abs(value) < 1e6:
                raise InputError(
                    "an end of `extent` should be x in m, or a share of the length such as 0.4L "
                    f"(found {end!r})"
                )
            ends.append(self._axis.place(value, POSITION if is_share else X_M, "`extent`"))
        if len(ends) != 2:
            raise InputError("`extent` should be the aft and the forward end of the damage")
        aft, fore = sorted(ends)
        first, last = (self._axis.value(end, POSITION) for end in (aft, fore))
        if first is not None and last is not None and (last <= 0 or first >= 1):
            raise InputError(
                f"`extent` runs from x/L = {first:.3g} to {last:.3g}, which is outside the ship"
            )
        in_metres = [as_number(end) for end in extent]
        if (self._axis.length_m or 0) > _SHIP_M and all(
            x is not None and 0 <= x <= 1 for x in in_metres
        ):
            raise InputError("`extent` is in m; write a share of the length as 0.4L")
        return aft, fore

    def _place(self, station: Place) -> float:
        return (station.x_m if self._axis.coordinate == X_M else station.position) or 0.0

    def _with_both_coordinates(self, station: Place) -> Place:
        place = self._place(station)
        return station._replace(
            x_m=self._axis.value(place, X_M), position=self._axis.value(place, POSITION)
        )

    def _is_in_damage(self, place: float) -> bool:
        if self.ends is None:
            return True
        return self.ends[0] - SAME_PLACE <= place <= self.ends[1] + SAME_PLACE

    def extent(self, coordinate: str) -> tuple[float, float] | None:
        """The ends of the damage in this coordinate, if they are known."""
        if self.ends is None:
            return None
        aft, fore = (self._axis.value(end, coordinate) for end in self.ends)
        return None if aft is None or fore is None else (aft, fore)

    def at(self, station: Place) -> CasualtyAt:
        """The casualty at one station."""
        casualty = replace(self.casualty, damage=self._damage_at(station))
        is_damaged = self.damage and self._is_in_damage(self._place(station))
        return CasualtyAt(casualty, self.damage.name if self.damage and is_damaged else None)

    def _damage_at(self, station: Place) -> str | Damage | None:
        """Find a named damage in the station, then in the ship's file, then in the nearest station.

        A damage that is given by its corners stays a text.
        """
        name = self.casualty.damage
        if not isinstance(name, str):
            return name
        here = self._place(station)
        nearest = sorted(self._stations.places, key=lambda other: abs(self._place(other) - here))
        cases = [*station.damage, *self._given.damage_cases]
        cases += [case for other in nearest for case in other.damage]
        return found if (found := named_damage(cases, name)) in cases else name

    def _further_places(self, known: Sequence[float]) -> list[float]:
        """The ends of the damage, and the places at which the loads may be most severe."""
        axis, places = self._axis, list(known)

        def add(candidates: Iterable[float], apart: float = SAME_PLACE) -> None:
            for place in filter(axis.is_on_ship, candidates):
                alike = (p for p in places if self._is_in_damage(p) == self._is_in_damage(place))
                if all(abs(place - other) > apart for other in alike):
                    places.append(place)

        # The length of the ship, as a difference between places.
        length = axis.length_m if axis.coordinate == X_M else 1.0
        if self.ends:
            # A damage that cuts a weak plate can raise the shear capacity, so both sides count.
            step = _BESIDE_M
            if axis.coordinate == POSITION:
                step = _BESIDE_M / axis.length_m if axis.length_m else _BESIDE
            add([*self.ends, self.ends[0] - step, self.ends[1] + step])
        if demand := self.demand:
            # This refuses a table whose places cannot be compared with those of the stations.
            axis.place(0.0, demand.coordinate, "the demand table")
            add(self._peaks(demand, places))
        if length:
            add(self._knuckles(), _NEAR_KNUCKLE * length)
        count = 0
        while demand and count < len(places) <= len(known) + limits.STATIONS:
            count = len(places)
            add(self._peaks(demand, places))
            add(self._bends(demand, places))
        return sorted(places[len(known) :])

    def _in_table(self, demand: Demand, place: float) -> float:
        axis = self._axis
        return demand.place_of(axis.value(place, POSITION), axis.value(place, X_M))

    def _peaks(self, demand: Demand, places: Sequence[float]) -> list[float]:
        rows = peak_places(demand, [self._in_table(demand, place) for place in places])
        return [self._axis.place(row, demand.coordinate, "the demand table") for row in rows]

    def _knuckles(self) -> Iterator[float]:
        """The places at which the wave loads change their slope.

        Outside the extent of a damage, they count only where a table gives the still-water loads.
        """
        positions = {*WAVE_MOMENT[0], *SHEAR_POSITIONS}
        if not self.casualty.sea_state:
            positions |= {end for rule in RULES.values() for end in rule.greatest_waves}
        for position in sorted(positions):
            place = self._axis.place(position, POSITION, "a wave load")
            rows = self.demand.places if self.demand else []
            is_known = self.demand and rows[0] <= self._in_table(self.demand, place) <= rows[-1]
            if is_known or (self.ends and self._is_in_damage(place)):
                yield place

    def _bends(self, demand: Demand, places: Sequence[float]) -> Iterator[float]:
        """Between each two stations, the row at which a load is furthest from a straight line."""
        for aft, fore in pairwise(sorted(places)):
            departures = _departures(
                demand, self._in_table(demand, aft), self._in_table(demand, fore)
            )
            departure, row = max(departures, default=(0.0, 0.0))
            is_damaged = self.damage and self._is_in_damage((aft + fore) / 2)
            if departure > (_STRAIGHT_IN_DAMAGE if is_damaged else _STRAIGHT_OUTSIDE):
                yield self._axis.place(row, demand.coordinate, "the demand table")

    def findings(self) -> Iterator[Finding]:
        """Say what was assumed of the damage, and which stations were added."""
        if self.damage and self.ends is None:
            yield _EVERYWHERE(name=self.damage.name)
        distances = [
            abs((station.position or 0.0) - (station.section_of.position or 0.0))
            for station in self._added
            if station.section_of
        ]
        if distances:
            loads = "" if self.demand else ", with its still-water loads"
            yield _BORROWED(count=len(distances), value=max(distances), loads=loads)
        elif self._added:
            yield _CUT(count=len(self._added))


def _departures(demand: Demand, first: float, last: float) -> Iterator[tuple[float, float]]:
    """Yield how far each load departs from a straight line between two places, and where."""
    for curves in demand.curves_by_load().values():
        greatest = max(abs(curve.values).max() for curve in curves)
        for curve in curves:
            between = (first < curve.places) & (curve.places < last)
            if not (greatest and between.any()):
                continue
            # Where the table ends before a station, the load is taken as zero there.
            start, end = ((curve.sides(place) or (0.0, 0.0)) for place in (first, last))
            line = np.interp(curve.places[between], (first, last), (start[1], end[0]))
            departures = abs(curve.values[between] - line) / greatest
            yield float(departures.max()), float(curve.places[between][departures.argmax()])
