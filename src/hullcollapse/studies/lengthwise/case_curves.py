"""The load cases of a loading computer, each with its moment and shear force along the ship."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.load_case import LOADING_KEYS, LoadCase
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR, Signs
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

CASE_KEYS = LOADING_KEYS
CASE_LOADS = tuple(key for key in CASE_KEYS if key not in ("name", "condition"))
# The name of the only case of a table that names none.
_UNNAMED = "still water"
_SIDES = ("(aft side)", "(fore side)")
# Two rows at a bulkhead may differ in moment by this share of the case's greatest moment.
_MOMENT_STEP = 0.02
# A case becomes two load cases at a station where its shear force steps.
MAX_CASES = limits.LOAD_CASES // 2


@dataclass(frozen=True, eq=False)
class LoadCurve:
    """One load from aft to fore. It is linear between its places, and steps at a repeated place."""

    places: Floats
    values: Floats

    def sides(self, place: float) -> tuple[float, ...]:
        """Return the load just aft and just forward of a place, or nothing outside the curve."""
        if not self.places[0] <= place <= self.places[-1]:
            return ()
        if len(there := self.values[self.places == place]):
            return float(there[0]), float(there[-1])
        return (float(np.interp(place, self.places, self.values)),) * 2

    def highest(self, places: Sequence[float], sign: int = 1) -> Floats:
        """Return `sign` times the load at each place, on the side of a step where that is higher.

        It is minus infinity outside the curve.
        """
        found = np.interp(places, self.places, sign * self.values, -np.inf, -np.inf)
        for row in np.flatnonzero(np.diff(self.places) == 0):
            found[np.equal(places, self.places[row])] = max(sign * self.values[row : row + 2])
        return found


@dataclass(frozen=True, eq=False)
class CaseCurves:
    """One load case along the ship, with the signs of a `LoadCase`.

    `places` are those of all its rows. `curves` has each load that any of the rows gives.
    """

    name: str
    condition: str
    places: tuple[float, ...]
    curves: dict[str, LoadCurve]

    @property
    def names(self) -> set[str]:
        """The names that the case can have at a station."""
        return {self.name, *(f"{self.name} {side}" for side in _SIDES)}

    def covers(self, place: float) -> bool:
        """Whether all of the case's loads are known at a place."""
        return all(curve.sides(place) for curve in self.curves.values())

    def at(self, place: float) -> list[LoadCase]:
        """Return the case at a place, without any load that would have to be extrapolated.

        At a step both sides are returned. Which is worse depends on the wave shear force, which
        need not be the same in both directions.
        """
        loads = {key: sides for key, curve in self.curves.items() if (sides := curve.sides(place))}
        if MOMENT not in loads and SHEAR not in loads:
            return []
        aft, fore = ({key: sides[side] for key, sides in loads.items()} for side in (0, 1))
        by_name = {self.name: aft}
        if aft != fore:
            by_name = {f"{self.name} {_SIDES[0]}": aft, f"{self.name} {_SIDES[1]}": fore}
        return [
            LoadCase.model_validate({"name": name, "condition": self.condition} | side)
            for name, side in by_name.items()
        ]


class _Row(NamedTuple):
    # The row's index in the whole table.
    number: int
    place: float
    # The row's keys, validated. It has a moment of zero if it gives no still-water load.
    case: LoadCase
    loads: dict[str, float]

    def error(self, key: str, cause: str) -> InputError:
        return InputError(Problem(in_case(self.case.name) + cause, (self.number, key)))


def in_case(name: object) -> str:
    """Return the words with which an error names its load case."""
    text = f"{name:.15g}" if isinstance(name, float) else str(name)
    return f"in the load case {text[:100]!r}: "


def case_curves(
    rows: Sequence[Mapping[str, Any]], places: Sequence[float | None], coordinate: str, signs: Signs
) -> list[CaseCurves]:
    """Group a table's rows into cases. The path of a problem starts with the index of its row.

    A row without a name belongs to the case of the row above. A row without a place only gives the
    name and condition of the rows below it.
    """
    names, grouped = [row.get("name") for row in rows], dict[str, list[_Row]]()
    name = None if any(name is not None for name in names) else _UNNAMED
    for number, (keys, place) in enumerate(zip(rows, places, strict=True)):
        if (name := name if names[number] is None else names[number]) is None:
            cause = "missing; name each load case, at least in its first row"
            raise InputError(Problem(cause, (number, "name")))
        row = _row(number, np.nan if place is None else place, name, keys)
        grouped.setdefault(row.case.name.casefold(), []).append(row)
    if len(grouped) > MAX_CASES:
        raise InputError(f"{len(grouped):,} load cases; the limit is {MAX_CASES}")
    return [_case(case_rows, coordinate, signs) for case_rows in grouped.values()]


def _row(number: int, place: float, name: Any, keys: Mapping[str, Any]) -> _Row:
    given = {key: keys[key] for key in CASE_KEYS if keys.get(key) is not None}
    # A loading computer may number its cases.
    given["name"] = f"{name:.15g}" if isinstance(name, Real) else name
    try:
        # `LoadCase` validates the loads, so a row accepts exactly what a section file accepts.
        case = LoadCase(**dict[str, Any]({MOMENT: 0}, **given))
    except InputError as error:
        raise InputError(*(Problem(p.cause, (number, *p.path)) for p in error.problems)) from None
    return _Row(number, place, case, {k: getattr(case, k) for k in CASE_LOADS if k in given})


def _case(rows: Sequence[_Row], coordinate: str, signs: Signs) -> CaseCurves:
    first = rows[0]
    stating = [row for row in rows if "condition" in row.case.model_fields_set]
    condition = (stating or rows)[0].case.condition
    if other := next((row for row in stating if row.case.condition != condition), None):
        cause = f"an earlier row has the condition {condition}; give each case a name of its own"
        raise other.error("condition", cause)
    placed = [row for row in rows if not np.isnan(row.place)]
    if placed and placed[0].place > placed[-1].place:
        # In a table from fore to aft, the first row of a step is its forward side.
        placed.reverse()
    curves = {
        key: LoadCurve(
            np.array([row.place for row in filled]),
            signs.factor(key) * np.array([row.loads[key] for row in filled]) + 0.0,
        )
        for key, filled in _columns(placed, coordinate)
    }
    if MOMENT not in curves and SHEAR not in curves:
        raise first.error(MOMENT, "no row gives a still-water moment or shear force")
    places = sorted({row.place for row in placed})
    if len(places) < 2:
        raise first.error(coordinate, "give rows for at least two places along the ship")
    return CaseCurves(first.case.name, condition, tuple(places), curves)


def _columns(rows: Sequence[_Row], coordinate: str) -> Iterator[tuple[str, list[_Row]]]:
    """Yield each load's rows from aft to fore. Refuse a repeated place that is not a step."""
    ordered = sorted(enumerate(rows), key=lambda pair: pair[1].place)
    greatest = max((abs(row.loads.get(MOMENT, 0.0)) for row in rows), default=0.0)
    step = None
    for (aft_index, aft), (fore_index, fore) in pairwise(ordered):
        if aft.place != fore.place:
            continue
        where, later = f"{coordinate} = {aft.place:g}", max(aft, fore, key=lambda row: row.number)
        advice = "if the rows belong to different cases, give each case a name of its own"
        if fore_index != aft_index + 1 or step == aft.place:
            cause = f"{where} is repeated, but a step has just two rows, one below the other"
            raise later.error(coordinate, f"{cause}; {advice}")
        moments = [row.loads[MOMENT] for row in (aft, fore) if MOMENT in row.loads]
        if moments and max(moments) - min(moments) > _MOMENT_STEP * greatest:
            cause = f"the moment has two values at {where}, but only the shear force can step"
            raise later.error(MOMENT, f"{cause}; {advice}")
        step = aft.place
    for key in CASE_LOADS:
        if filled := [row for _, row in ordered if key in row.loads]:
            yield key, filled
