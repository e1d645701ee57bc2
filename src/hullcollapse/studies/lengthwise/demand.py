"""The user's own moments over the length."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import as_number

MOMENTS = tuple(key for key in Ship.model_fields if key.endswith("_kNm"))
PLACES = ("position", "x_m")


class Demand:
    """Each row has a `position` or an `x_m`, and moments by their keys in [ship]. Between the
    rows that give a moment, it is interpolated."""

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        rows = list(rows)
        if len(rows) < 2:
            raise InputError("a demand needs two rows or more")
        self.by = next((key for key in PLACES if key in rows[0]), PLACES[0])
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
        for key, moment in Ship(**{key: row[key] for key in MOMENTS if key in row}).given().items():
            if moment is not None:
                self._curves.setdefault(key, []).append((place, moment))

    @property
    def keys(self) -> list[str]:
        return list(self._curves)

    def at(self, position: float | None, x_m: float | None) -> dict[str, float]:
        place = position if self.by == "position" else x_m
        if place is None:
            raise InputError(f"the demand is given by {self.by}, which this station lacks")
        for key, curve in self._curves.items():
            if not (first := curve[0][0]) <= place <= (last := curve[-1][0]):
                raise InputError(f"the demand has {key} only at {self.by} = {first:g} to {last:g}")
        return {
            key: float(np.interp(place, *np.transpose(own))) for key, own in self._curves.items()
        }
