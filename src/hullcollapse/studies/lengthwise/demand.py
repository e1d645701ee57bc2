"""User-defined loads along the ship, interpolated from a table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import LOAD_KEYS
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import as_number
from hullcollapse.rules.assessment import NoDemand
from hullcollapse.utilities.arrays import Floats

MOMENTS = LOAD_KEYS
# The keys that can give a row's place along the ship: x/L, or x in m.
PLACES = ("position", "x_m")
_PLACES_LISTED = 6

_EMPTY_CELLS = FindingType(
    "demand-cells-empty",
    WARNING,
    "`count` rows of the demand table have no value for the load `name`",
    "The demand table has no {name} at {coordinate} = {places}. This load was interpolated between "
    "the rows that have a value.",
    "If the true load is greater there, the check is unconservative. Fill in every row, and write "
    "0 where the load is zero.",
    caveat="The demand table has empty cells, so the demand may be too low.",
)
_EMPTY_COLUMN = FindingType(
    "demand-column-empty",
    WARNING,
    "the demand table's column for the load `name` is empty",
    "The column {name} of the demand table is empty. The value from each station's [ship] was "
    "used, or else the rule's value.",
    "Fill in the column, or delete it.",
    caveat="The demand table has an empty column, so the demand may be too low.",
)


class Demand:
    """A table of loads along the ship, which are interpolated linearly between its rows.

    Each row has a `position` or an `x_m`, and any of the loads of [ship] under their keys.

    Attributes
    ----------
    coordinate : str
        The key that gives each row's place: "position" or "x_m".
    places : list[float]
        The distinct values of that coordinate, from aft to fore.
    gaps : list[Finding]
        A warning for each load that is None or absent in some rows.
    """

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        rows = list(rows)
        if len(rows) < 2:
            raise InputError("a demand table needs at least two rows")
        self.coordinate = next((key for key in PLACES if rows[0].get(key) is not None), PLACES[0])
        self.places: list[float] = []
        self._curves: dict[str, list[tuple[float, float]]] = {}
        for number, row in enumerate(rows):
            try:
                self._add(row)
            except InputError as error:
                raise InputError(
                    *(Problem(problem.cause, (number, *problem.path)) for problem in error.problems)
                ) from None
        if not self._curves:
            raise InputError(f"a demand table needs at least one load, such as {LOAD_KEYS[0]}")
        for key, curve in self._curves.items():
            curve.sort()
            if repeated := [aft for (aft, _), (fore, _) in pairwise(curve) if aft == fore]:
                raise InputError(
                    f"{key} is given twice at {self.coordinate} = {repeated[0]:g}; keep one value"
                )
        self.places = sorted(set(self.places))
        self.gaps = list(self._gaps([key for key in LOAD_KEYS if any(key in row for row in rows)]))

    def _add(self, row: Mapping[str, Any]) -> None:
        if unknown_keys := [key for key in row if key not in (*LOAD_KEYS, *PLACES)]:
            raise InputError(unknown("key", str(unknown_keys[0]), (*PLACES, *LOAD_KEYS)))
        place = as_number(row.get(self.coordinate))
        minimum, maximum = (0, 1) if self.coordinate == "position" else (-1e4, 1e4)
        if place is None or not minimum <= place <= maximum:
            cause = f"should be a number from {minimum:g} to {maximum:g}, in every row"
            raise InputError(Problem(cause, (self.coordinate,)))
        self.places.append(place)
        # `Ship` validates the loads, so a row accepts exactly what [ship] accepts.
        ship = Ship(**{key: row[key] for key in LOAD_KEYS if key in row})
        for key, load in ship.given().items():
            if load is not None:
                self._curves.setdefault(key, []).append((place, load))

    def _gaps(self, columns: Iterable[str]) -> Iterator[Finding]:
        for key in columns:
            if key not in self._curves:
                yield _EMPTY_COLUMN(name=key)
            elif empty := sorted(set(self.places) - {place for place, _ in self._curves[key]}):
                places = ", ".join(f"{place:g}" for place in empty[:_PLACES_LISTED])
                if len(empty) > _PLACES_LISTED:
                    places += " and more"
                yield _EMPTY_CELLS(
                    name=key, count=len(empty), coordinate=self.coordinate, places=places
                )

    @property
    def keys(self) -> list[str]:
        """The keys of the loads that have a value in at least one row."""
        return list(self._curves)

    def total(self, keys: Iterable[str], places: Sequence[float]) -> Floats:
        """Return the sum of these loads at each place. The loads must have the same unit."""
        return np.asarray(sum(np.interp(places, *np.transpose(self._curves[key])) for key in keys))

    def place_of(self, position: float | None, x_m: float | None) -> float:
        """Return a station's place in the coordinate that the table uses."""
        place = position if self.coordinate == "position" else x_m
        if place is None:
            raise NoDemand(
                f"the demand table is given by {self.coordinate}, so it needs length_m in [ship]"
            )
        return place

    def at(self, place: float) -> dict[str, float]:
        """Return every load at a place, by its key. Raise `NoDemand` rather than extrapolate."""
        for key, curve in self._curves.items():
            if not (first := curve[0][0]) <= place <= (last := curve[-1][0]):
                raise NoDemand(
                    f"the demand table has {key} only at {self.coordinate} = {first:g} to {last:g}"
                )
        return {key: float(self.total([key], [place])[0]) for key in self._curves}
