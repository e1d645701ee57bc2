"""The stations of a ship before they are checked, and the two ways to measure along it."""

from collections.abc import Callable
from typing import NamedTuple

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.model.damage import Damage

POSITION, X_M = "position", "x_m"
# Two places along the ship that differ by less than this differ only by rounding.
SAME_PLACE = 1e-9


class Place(NamedTuple):
    """A station that is still to be checked.

    `structure` is called once, and may raise `InputError`. It returns the structure, and the x in m
    at which the section was actually cut, if that is known.
    """

    name: str
    structure: Callable[[], tuple[Structure, float | None]]
    x_m: float | None = None
    position: float | None = None
    # The damage cases of its section.
    damage: tuple[Damage, ...] = ()
    # The station whose section it borrows, if it has none of its own.
    section_of: "Place | None" = None


class Axis(NamedTuple):
    """How x in m relates to x/L. A *place* is a value of `coordinate`, which every station has."""

    coordinate: str
    # The x of the aft end, from which x/L is measured.
    aft_m: float = 0.0
    length_m: float | None = None

    def value(self, place: float, coordinate: str) -> float | None:
        """Return a place in this coordinate, or None if that needs a length that is unknown."""
        return self._converted(place, self.coordinate, coordinate)

    def place(self, value: float, coordinate: str, what: str) -> float:
        """Return the place of a value in this coordinate. An error says that `what` needs it."""
        if (place := self._converted(value, coordinate, self.coordinate)) is None:
            unit = "in m" if coordinate == X_M else "by x/L"
            raise InputError(
                f"{what} is given {unit}, so it needs the ship's length: give one length_m in "
                "[ship] for all stations"
            )
        return place

    def _converted(self, value: float, given: str, wanted: str) -> float | None:
        if given == wanted:
            return value
        if not self.length_m:
            return None
        if wanted == X_M:
            return round(self.aft_m + value * self.length_m, 10)
        return round((value - self.aft_m) / self.length_m, 14)

    def is_on_ship(self, place: float) -> bool:
        position = self.value(place, POSITION)
        return position is None or 0 < position < 1

    def name(self, place: float) -> str:
        """Return the name of a station at a place."""
        x_m = self.value(place, X_M)
        return f"x/L = {place:g}" if x_m is None else f"x = {x_m:g} m"


class Stations(NamedTuple):
    """The stations that the user gave. `at` makes a further one at any place of the `axis`."""

    name: str
    places: list[Place]
    axis: Axis
    at: Callable[[float], Place]
