"""Read columns that give the unit of a value in the same row."""

import re
from collections.abc import Sequence
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.tables.columns import NAMES_OR_NUMBERS, unit_of
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.records.header import Columns
from hullcollapse.files.tables.records.record import TableRecord
from hullcollapse.files.tables.records.values import (
    combined_unit,
    has_size,
    is_unit_heading,
    wanted_unit,
)
from hullcollapse.files.tables.sheets.cells import Row, cell_at, letter
from hullcollapse.files.tables.units import is_blank, is_unit, same_kind, same_unit


class UnitColumns:
    """The unit columns of a table.

    `targets` maps the index of each unit column to the column that it applies to, or to None if the
    header does not show that.
    """

    def __init__(
        self, header: Sequence[Any], body: Sequence[Row], columns: Columns, layout: TableLayout
    ) -> None:
        self.columns, self.targets = columns, dict[int, str | None]()
        widest = max((len(row) for _, row in body), default=0)
        headings = [cell_at(header, index) for index in range(widest)]
        wanted = {unit_of(name) for name, _ in columns.values()}
        for index in (index for index in range(widest) if index not in columns):
            named = _named(headings[index], layout)
            cells = {row[index] for _, row in body if len(row) > index} - {None, headings[index]}
            units = [
                isinstance(cell, str) and is_unit(cell, *wanted)
                for cell in cells
                if not is_blank(str(cell))
            ]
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

    def apply(self, row: Sequence[Any], record: TableRecord) -> None:
        """Attach the row's units to the cells in `record.given`."""
        for index, target in self.targets.items():
            if index >= len(row) or row[index] is None or is_blank(unit := str(row[index])):
                continue
            try:
                for column in [target] if target else self._fitting(unit, record):
                    if column in record.given:
                        cell, stated = record.given[column]
                        record.given[column] = cell, combined_unit(stated, unit)
            except InputError as error:
                record.problems.append(f"{record.place}, column {letter(index)}: {error}")

    def _fitting(self, unit: str, record: TableRecord) -> list[str]:
        """Return the columns of the row that the unit applies to. An ambiguous unit is refused."""
        wanted = {name: wanted_unit(name, record.given) for name, _ in self.columns.values()}
        matching = [name for name in wanted if has_size(name) and same_kind(unit, wanted[name])]
        if not matching:
            raise InputError(f"no value of this row can be converted from {unit[:60]!r}")
        matching = [name for name in matching if name in record.given and _is_number(name, record)]
        matching = [name for name in matching if not record.given[name][1]] or matching
        if len(matching) > 1 and not all(
            same_unit(unit, record.given[name][1] or wanted[name]) for name in matching
        ):
            raise InputError(
                f"the unit {unit!r} may apply to {', '.join(matching)}; write it in the headings "
                f"instead, as in {matching[0]} [{unit}]"
            )
        return matching


def _is_number(column: str, record: TableRecord) -> bool:
    return column not in NAMES_OR_NUMBERS or str(record.given[column][0])[0].isdigit()


def _named(heading: Any, layout: TableLayout) -> str | None:
    """Return the column named in a heading such as "yield unit" or "unit of span"."""
    words = re.fullmatch(r"(?i)units?[ _(]+(?:of )?(.+?)\)?|(.+?)[ _]units?", str(heading))
    match = words and layout.recognise(words[1] or words[2])
    return match[0] if match else None
