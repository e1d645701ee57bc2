"""The user's own moments over the length."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import as_number
from hullcollapse.rules.assessment import NoDemand
from hullcollapse.utilities.arrays import Floats

MOMENTS = tuple(key for key in Ship.model_fields if key.endswith("_kNm"))
PLACES = ("position", "x_m")

_EMPTY_CELLS = FindingType(
    "demand-cells-empty",
    WARNING,
    "the demand lacks the moment `name` in `count` of its rows",
    "The demand has no {name} at {by} = {places}. It was interpolated between the rows that have "
    "one.",
    "If it is greater there, the check is unconservative: fill in every row, with 0 for no moment.",
    caveat="The demand table has empty cells, so the demand may be too low.",
)
_EMPTY_COLUMN = FindingType(
    "demand-column-empty",
    WARNING,
    "the demand has a column for the moment `name`, but no values in it",
    "The demand's column {name} is empty. Each station's own value was used, or else the rule's.",
    "Fill in the column, or delete it.",
    caveat="The demand table has an empty column, so the demand may be too low.",
)


class Demand:
    """Each row has a `position` or an `x_m`, and moments by their keys in [ship]. Between the
    rows, they are interpolated. `gaps` warns of each moment that is None or absent in some row."""

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        rows = list(rows)
        if len(rows) < 2:
            raise InputError("a demand needs two rows or more")
        self.by = next((key for key in PLACES if rows[0].get(key) is not None), PLACES[0])
        self.places: list[float] = []
        self._curves: dict[str, list[tuple[float, float]]] = {}
        for number, row in enumerate(rows):
            try:
                self._add(row)
            except InputError as error:
                raise InputError(
                    *(Problem(p.cause, (number, *p.path)) for p in error.problems)
                ) from None
        if not self._curves:
            raise InputError(f"a demand needs moments, such as {MOMENTS[0]}")
        for key, curve in self._curves.items():
            curve.sort()
            if twice := [a for (a, _), (b, _) in pairwise(curve) if a == b]:
                raise InputError(f"{key} is given twice at {self.by} = {twice[0]:g}; keep one")
        self.places = sorted(set(self.places))
        self.gaps = list(self._gaps([key for key in MOMENTS if any(key in row for row in rows)]))

    def _add(self, row: Mapping[str, Any]) -> None:
        if strange := [key for key in row if key not in (*MOMENTS, *PLACES)]:
            raise InputError(unknown("key", str(strange[0]), (*PLACES, *MOMENTS)))
        place, (least, most) = (
            as_number(row.get(self.by)),
            (0, 1) if self.by == "position" else (-1e4, 1e4),
        )
        if place is None or not least <= place <= most:
            cause = f"should be a number from {least:g} to {most:g}, in every row"
            raise InputError(Problem(cause, (self.by,)))
        self.places.append(place)
        for key, moment in Ship(**{key: row[key] for key in MOMENTS if key in row}).given().items():
            if moment is not None:
                self._curves.setdefault(key, []).append((place, moment))

    def _gaps(self, columns: Iterable[str]) -> Iterator[Finding]:
        for key in columns:
            if key not in self._curves:
                yield _EMPTY_COLUMN(name=key)
            elif empty := sorted(set(self.places) - {place for place, _ in self._curves[key]}):
                places = ", ".join(f"{place:g}" for place in empty[:6]) + " and more" * (
                    len(empty) > 6
                )
                yield _EMPTY_CELLS(name=key, count=len(empty), by=self.by, places=places)

    @property
    def keys(self) -> list[str]:
        return list(self._curves)

    def total(self, keys: Iterable[str], places: Sequence[float]) -> Floats:
        """The sum of these moments at each place."""
        return np.asarray(sum(np.interp(places, *np.transpose(self._curves[key])) for key in keys))

    def place_of(self, position: float | None, x_m: float | None) -> float:
        """A station's place as the rows give theirs."""
        place = position if self.by == "position" else x_m
        if place is None:
            raise NoDemand(f"the demand is given by {self.by}, so it needs length_m in [ship]")
        return place

    def at(self, place: float) -> dict[str, float]:
        for key, curve in self._curves.items():
            if not (first := curve[0][0]) <= place <= (last := curve[-1][0]):
                raise NoDemand(f"the demand has {key} only at {self.by} = {first:g} to {last:g}")
        return {key: float(self.total([key], [place])[0]) for key in self._curves}
