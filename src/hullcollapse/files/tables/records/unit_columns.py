"""Columns that hold the unit of a value in the same row."""

import re
from collections.abc import Sequence
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.tables.columns import NAMES_OR_NUMBERS, Layout
from hullcollapse.files.tables.records.header import Columns
from hullcollapse.files.tables.records.record import Record
from hullcollapse.files.tables.records.values import (
    has_size,
    is_unit_heading,
    one_unit,
    wanted_unit,
)
from hullcollapse.files.tables.sheets.cells import Row, letter
from hullcollapse.files.tables.units import is_blank, is_unit, same_kind, same_unit


class UnitColumns:
    """`targets` gives, by the index of each, the column that it is for, if the header shows it."""

    def __init__(
        self, header: Sequence[Any], body: Sequence[Row], columns: Columns, layout: Layout
    ) -> None:
        self.columns, self.targets = columns, dict[int, str | None]()
        widest = max((len(row) for _, row in body), default=0)
        headings = [*header, *[None] * widest]
        for index in (index for index in range(widest) if index not in columns):
            named = _named(headings[index], layout)
            cells = {row[index] for _, row in body if len(row) > index} - {None, headings[index]}
            units = [isinstance(c, str) and is_unit(c) for c in cells if not is_blank(str(c))]
            # A yard's "unit" may also be a block of the hull.
            headed = is_unit_heading(headings[index]) and (
                any(units) or not any(re.search(r"^\d|\d\d|[ -]\d", str(c)) for c in cells)
            )
            if units and (named or headed or all(units)):
                self.targets[index] = named
        for index, named in self.targets.items():
            beside = len(self.targets) > 1 or headings[index] is None
            if not named and beside and index - 1 in columns and has_size(columns[index - 1][0]):
                self.targets[index] = columns[index - 1][0]

    def apply(self, row: Sequence[Any], record: Record) -> None:
        for index, target in self.targets.items():
            if index >= len(row) or row[index] is None or is_blank(unit := str(row[index])):
                continue
            try:
                for column in [target] if target else self._fitting(unit, record):
                    if column in record.given:
                        cell, own = record.given[column]
                        record.given[column] = cell, one_unit(own, unit)
            except InputError as error:
                record.problems.append(f"{record.place}, column {letter(index)}: {error}")

    def _fitting(self, unit: str, record: Record) -> list[str]:
        """The one value of the row that can be in this unit."""
        wanted = {name: wanted_unit(name, record.given) for name, _ in self.columns.values()}
        alike = [name for name in wanted if has_size(name) and same_kind(unit, wanted[name])]
        if not alike:
            raise InputError(f"no value of this row can be converted from {unit[:60]!r}")
        alike = [name for name in alike if name in record.given and _is_number(name, record)]
        alike = [name for name in alike if not record.given[name][1]] or alike
        if len(alike) > 1 and not all(
            same_unit(unit, record.given[name][1] or wanted[name]) for name in alike
        ):
            raise InputError(
                f"the unit {unit!r} may be that of {', '.join(alike)}; write it in the headings "
                f"instead, as in {alike[0]} [{unit}]"
            )
        return alike


def _is_number(column: str, record: Record) -> bool:
    return column not in NAMES_OR_NUMBERS or str(record.given[column][0])[0].isdigit()


def _named(heading: Any, layout: Layout) -> str | None:
    """The column in a heading such as "yield unit" or "unit of span"."""
    words = re.fullmatch(r"(?i)units?[ _(]+(?:of )?(.+?)\)?|(.+?)[ _]units?", str(heading))
    match = words and layout.recognise(words[1] or words[2])
    return match[0] if match else None
