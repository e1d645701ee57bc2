"""User-defined loads along the ship, interpolated from a table."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import LOAD_KEYS
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import as_number
from hullcollapse.rules.rule_choice import NoDemand
from hullcollapse.studies.lengthwise.case_curves import (
    CASE_KEYS,
    CASE_LOADS,
    LoadCurve,
    case_curves,
    in_case,
)
from hullcollapse.studies.lengthwise.places import SAME_PLACE
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR, USUAL_SIGNS, Signs

WAVE_SHEAR = "wave_shear_kN"
# The keys of [ship] that a table can give along the ship.
SHIP_LOADS = (*LOAD_KEYS, WAVE_SHEAR)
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
_CASES_EMPTY = FindingType(
    "demand-cases-empty",
    WARNING,
    "`count` load cases of the demand table have empty cells for the load `name`",
    "The demand table has empty cells for {name} in {cases}, first at {coordinate} = {place:g}. "
    "Such a load is interpolated between the rows of its case that have a value, and is left out "
    "elsewhere.",
    "If the true load is greater there, the check is unconservative. Fill in every row, and write "
    "0 where the load is zero.",
    caveat="The demand table has empty cells, so the demand may be too low.",
)
_CASES_WITHOUT_WAVES = FindingType(
    "demand-case-waves",
    NOTE,
    "`count` load cases of the demand table leave the wave load `name` empty in every row",
    "The demand table has no {name} for {cases}. The value from each station's [ship] was used, or "
    "else the rule's value.",
)


def has_cases(columns: Container[str]) -> bool:
    """Whether a table with these columns has load cases, and not the loads of [ship]."""
    of_ship = any(key in columns for key in SHIP_LOADS if key not in CASE_LOADS)
    return (MOMENT in columns or SHEAR in columns) and ("name" in columns or not of_ship)


def _is_nan(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)


class Demand:
    """A table of loads along the ship, which are interpolated linearly between its rows.

    Each row has a `position` or an `x_m`. Its other keys are either loads of [ship], or the keys of
    a `LoadCase`. `signs` are those of the load cases in the table.

    Attributes
    ----------
    coordinate : str
        The key that gives each row's place: "position" or "x_m".
    places : list[float]
        The distinct values of that coordinate, from aft to fore.
    columns : list[str]
        The keys of the loads that the table has, even if they are empty.
    ship_curves : dict[str, LoadCurve]
        The loads of [ship], by their keys. It is empty if the table has load cases.
    cases : list[CaseCurves]
        The load cases.
    gaps : list[Finding]
        A warning for each load that is None or absent in some rows.
    notes : list[Finding]
        The other findings from reading the table.
    """

    def __init__(self, rows: Iterable[Mapping[str, Any]], signs: Signs = USUAL_SIGNS) -> None:
        rows = list(rows)
        if len(rows) < 2:
            raise InputError("a demand table needs at least two rows")
        self.signs = signs
        given = {key for row in rows for key in row}
        of_cases = has_cases(given)
        if of_cases:
            # A data frame has NaN in each empty cell, as below the first row of a case's name.
            rows = [
                {key: None if _is_nan(value) else value for key, value in row.items()}
                for row in rows
            ]
        self.columns = [key for key in (CASE_LOADS if of_cases else SHIP_LOADS) if key in given]
        self.coordinate = next(
            (key for row in rows for key in PLACES if row.get(key) is not None), PLACES[0]
        )
        places, case = list[float | None](), ""
        for number, row in enumerate(rows):
            if of_cases and row.get("name") is not None:
                case = in_case(row["name"])
            places.append(self._place(number, row, of_cases, case))
        self.places = sorted({place for place in places if place is not None})
        self.cases = case_curves(rows, places, self.coordinate, signs) if of_cases else []
        self.ship_curves = {} if of_cases else self._ship_curves(rows)
        findings = list(self._case_gaps() if of_cases else self._ship_gaps())
        self.gaps = [finding for finding in findings if finding.level == WARNING]
        self.notes = [finding for finding in findings if finding.level != WARNING]

    def _place(
        self, number: int, row: Mapping[str, Any], of_cases: bool, case: str
    ) -> float | None:
        """Return a row's place, or None if the row only names a load case. `case` starts errors."""
        known = (*PLACES, *(CASE_KEYS if of_cases else SHIP_LOADS))
        if unknown_keys := [key for key in row if key not in known]:
            cause = unknown("key", str(unknown_keys[0]), known)
            if unknown_keys[0] in (*CASE_KEYS, *SHIP_LOADS):
                cause = (
                    f"{unknown_keys[0]} does not belong here; give either load cases, with name, "
                    f"{MOMENT} and {SHEAR}, or the loads of [ship]"
                )
            raise InputError(Problem(cause, (number,)))
        if of_cases and all(row.get(key) is None for key in (*PLACES, *CASE_LOADS)):
            return None
        place = as_number(row.get(self.coordinate))
        minimum, maximum = (0, 1) if self.coordinate == "position" else (-1e4, 1e4)
        if place is None or not minimum <= place <= maximum:
            cause = f"{case}should be a number from {minimum:g} to {maximum:g}, in every row"
            if self.coordinate == "position":
                cause += "; this is x/L, and a distance in m belongs in a column x_m"
            raise InputError(Problem(cause, (number, self.coordinate)))
        return place

    def _ship_curves(self, rows: Sequence[Mapping[str, Any]]) -> dict[str, LoadCurve]:
        points = defaultdict[str, list[tuple[float, float]]](list)
        for number, row in enumerate(rows):
            try:
                # `Ship` validates the loads, so a row accepts exactly what [ship] accepts.
                ship = Ship(**{key: row[key] for key in SHIP_LOADS if key in row})
            except InputError as error:
                raise InputError(
                    *(Problem(problem.cause, (number, *problem.path)) for problem in error.problems)
                ) from None
            for key, load in ship.given().items():
                if load is not None:
                    points[key].append((float(row[self.coordinate]), load))
        if not points:
            raise InputError(
                f"a demand table needs at least one load, such as {MOMENT} or {SHIP_LOADS[0]}"
            )
        for key, curve in points.items():
            curve.sort()
            if repeated := [aft for (aft, _), (fore, _) in pairwise(curve) if aft == fore]:
                raise InputError(
                    f"{key} is given twice at {self.coordinate} = {repeated[0]:g}; keep one value"
                )
        return {key: LoadCurve(*np.transpose(curve)) for key, curve in points.items()}

    def _ship_gaps(self) -> Iterator[Finding]:
        for key in self.columns:
            if key not in self.ship_curves:
                yield _EMPTY_COLUMN(name=key)
            elif empty := sorted(set(self.places) - set(self.ship_curves[key].places)):
                places = ", ".join(f"{place:g}" for place in empty[:_PLACES_LISTED])
                if len(empty) > _PLACES_LISTED:
                    places += " and more"
                yield _EMPTY_CELLS(
                    name=key, count=len(empty), coordinate=self.coordinate, places=places
                )

    def _case_gaps(self) -> Iterator[Finding]:
        for key in self.columns:
            first_gaps, without_waves = dict[str, float](), list[str]()
            for case in self.cases:
                filled = set(case.curves[key].places) if key in case.curves else set()
                if not filled and key not in (MOMENT, SHEAR):
                    without_waves.append(case.name)
                elif empty := set(case.places) - filled:
                    first_gaps[case.name] = min(empty)
            if len(without_waves) == len(self.cases):
                yield _EMPTY_COLUMN(name=key)
            elif without_waves:
                yield _CASES_WITHOUT_WAVES(name=key, count=len(without_waves), cases=without_waves)
            if first_gaps:
                yield _CASES_EMPTY(
                    name=key,
                    count=len(first_gaps),
                    cases=list(first_gaps),
                    coordinate=self.coordinate,
                    place=next(iter(first_gaps.values())),
                )

    @property
    def keys(self) -> list[str]:
        """The keys of the loads that have a value: in at least one row, or in every load case."""
        if self.cases:
            return [key for key in self.columns if all(key in case.curves for case in self.cases)]
        return list(self.ship_curves)

    def curves_by_load(self) -> dict[str, list[LoadCurve]]:
        """Return the curves of each load, of which there is one for each load case."""
        of_cases = {
            key: [case.curves[key] for case in self.cases if key in case.curves]
            for key in self.columns
        }
        of_ship = {key: [curve] for key, curve in self.ship_curves.items()}
        return of_ship or {key: curves for key, curves in of_cases.items() if curves}

    def only(self, name: str) -> "Demand":
        """Return the table with only this load case. A table of the loads of [ship] is kept."""
        chosen = copy(self)
        chosen.cases = [c for c in self.cases if c.name.casefold() == name.strip().casefold()]
        if self.cases and not chosen.cases:
            raise InputError(unknown("load case", name, (case.name for case in self.cases)))
        return chosen

    def place_of(self, position: float | None, x_m: float | None) -> float:
        """Return a station's place in the coordinate that the table uses."""
        place = position if self.coordinate == "position" else x_m
        if place is None:
            raise NoDemand(
                f"the demand table is given by {self.coordinate}, so it needs length_m in [ship]"
            )
        # Rounding keeps a station on a step, or on the table's first or last row.
        return next((row for row in self.places if abs(row - place) < SAME_PLACE), place)

    def at(self, place: float) -> dict[str, float]:
        """Return every load of [ship] at a place. Raise `NoDemand` rather than extrapolate."""
        for key, curve in self.ship_curves.items():
            if not curve.sides(place):
                first, last = curve.places[[0, -1]]
                raise NoDemand(
                    f"the demand table has {key} only at {self.coordinate} = {first:g} to {last:g}"
                )
        return {key: curve.sides(place)[0] for key, curve in self.ship_curves.items()}

    def cases_at(self, place: float) -> list[LoadCase]:
        """Return the load cases at a place. Raise `NoDemand` if it lies outside all of them."""
        found = [load_case for case in self.cases for load_case in case.at(place)]
        if self.cases and not found:
            raise NoDemand(
                f"no load case of the demand table reaches {self.coordinate} = {place:g}"
            )
        return found
