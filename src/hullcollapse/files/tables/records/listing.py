"""Read a table with a key and its value in each row. It may have a header, units and comments."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from hullcollapse.errors import InputError, unknown
from hullcollapse.files.tables.columns import normalised_heading, unit_of
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.records.record import ONLY_TEXT, ReadLog, TableRecord
from hullcollapse.files.tables.records.values import (
    PLAIN_WORDS,
    combined_unit,
    has_size,
    is_unit_heading,
    title_problems,
)
from hullcollapse.files.tables.sheets.cells import InputSheet, SheetCells, cell_at, letter
from hullcollapse.files.tables.units import is_blank, is_unit, named_units, same_kind, same_unit
from hullcollapse.findings.finding import WARNING, FindingType

_CELLS = FindingType(
    "cells-not-read",
    WARNING,
    "`count` cells beside keys and values were not read",
    "{place}: these cells were not read: {cells:6}.",
)


class Listing:
    """A table of keys and values. `key_at` and `value_at` are the indices of their columns."""

    def __init__(
        self, sheet: InputSheet, cells: SheetCells, layout: TableLayout, log: ReadLog
    ) -> None:
        self.sheet, self.layout, self.log, self.rows = sheet, layout, log, cells.rows
        filled = ([i for i, cell in enumerate(row) if cell is not None] for _, row in self.rows)
        self.key_at = min((indices[0] for indices in filled if len(indices) > 1), default=0)
        self.header, self.value_at = list[Any](), self.key_at + 1
        self.titles, self.unread = [(sheet.place, sheet.title)], list[str]()
        likely_key_at = self._key_column()
        keys = [layout.recognise(cell_at(row, likely_key_at)) for _, row in self.rows]
        for index, (_, row) in enumerate(self.rows):
            words = [
                "" if i == likely_key_at else normalised_heading(str(cell))
                for i, cell in enumerate(row)
            ]
            # "name, value" is a header too, if the section's name comes later.
            if "value" in words and (not keys[index] or keys[index] in keys[index + 1 :]):
                self.header, self.key_at, self.value_at = row, likely_key_at, words.index("value")
                for number, title in self.rows[:index]:
                    self._title(f"{sheet.place}, row {number}", title)
                self.rows = self.rows[index + 1 :]
                break

    def _key_column(self) -> int:
        """Return the column with the most known keys. Item numbers may come before it."""
        counts = Counter(
            index
            for _, row in self.sheet.head
            for index, cell in enumerate(row)
            if self.layout.recognise(cell)
        )
        return max(sorted(counts), key=counts.__getitem__, default=self.key_at)

    def _title(self, place: str, row: list[Any]) -> None:
        self.titles += [(place, cell) for cell in row if isinstance(cell, str)]
        if len(row) > max(self.key_at, self.value_at) and self.layout.recognise(row[self.key_at]):
            self.unread.append(str(row[self.key_at]))

    def records(self) -> Iterator[TableRecord]:
        """Yield the whole table as one record."""
        record = TableRecord(self.sheet.place)
        for number, row in self.rows:
            try:
                self._add(record, number, row)
            except InputError as error:
                self.log.problems.append(f"{self.sheet.place}, row {number}: {error}")
        units = [(key, unit) for key, (_, unit) in record.given.items() if self._has_size(key)]
        for place, text in self.titles:
            self.log.problems += title_problems(place, [text], units)
        if self.unread:
            self.log.notes.append(
                _CELLS(count=len(self.unread), place=self.sheet.place, cells=self.unread)
            )
        yield record

    def _add(self, record: TableRecord, number: int, row: list[Any]) -> None:
        cells = {index: cell for index, cell in enumerate(row) if cell is not None}
        key, at = cells.pop(self.key_at, None), self.value_at
        match = self.layout.recognise(key)
        if match and self._has_size(match[0]) and not self.header and at + 1 in cells:
            following = cells.get(at)
            if isinstance(following, str) and is_unit(following, unit_of(match[0])):
                # The unit is written between the key and the value.
                at += 1
        value = cells.pop(at, None)
        if not match and value is None:
            self._title(place := f"{self.sheet.place}, row {number}", row)
            self.log.notes.append(ONLY_TEXT(place=place))
            return
        if key is None:
            raise InputError(f"the value has no key; give one in column {letter(self.key_at)}")
        if not match:
            if hint := self.layout.format_hint([key]):
                raise InputError(f"this key belongs to a later format.{hint}")
            raise InputError(unknown("key", str(key), self.layout.columns))
        name, unit = match
        if name in record.given:
            raise InputError(f"{name} is given twice; keep one")
        split_at_comma = (
            len(row) > len(self.header) if self.header else str(cells.get(at + 1)).isdigit()
        )
        if self.sheet.delimiter and split_at_comma:
            raise InputError("has a third cell; put a value with a comma in quotes")
        record.cells[name] = f"row {number} ({key})"
        # Text to the left of a key may be the title of a group of keys.
        self.titles += [
            (f"{self.sheet.place}, row {number}", cell)
            for index, cell in cells.items()
            if index < self.key_at and isinstance(cell, str) and not is_unit(cell, unit_of(name))
        ]
        if value is None:
            return
        for index, cell in cells.items():
            if self._is_unit(name, index, cell):
                unit = combined_unit(unit, str(cell))
            elif not is_blank(str(cell)):
                self.unread.append(f"{letter(index)}{number}: {str(cell)[:40]}")
        record.given[name] = value, "" if self.layout.free_text else unit

    def _has_size(self, key: str) -> bool:
        return has_size(key) and not self.layout.free_text

    def _is_unit(self, key: str, index: int, cell: Any) -> bool:
        """Whether the cell seems to give the value's unit. An unknown unit is refused later."""
        heading, text, wanted = cell_at(self.header, index), str(cell), unit_of(key)
        if is_unit_heading(heading) or (isinstance(cell, str) and is_unit(cell, wanted)):
            return True
        if (
            heading
            or index < self.key_at
            or not (isinstance(cell, str) and self._has_size(key) and wanted)
        ):
            return False
        if " " not in text:
            return bool(PLAIN_WORDS.sub("", text).strip("."))
        named = [unit for unit in named_units(text) if same_kind(unit, wanted) or not is_unit(unit)]
        scaled = re.search(r"10[³⁶^]|1[ ,.]?000|thousand|million", text)
        return any(scaled or not same_unit(unit, wanted) for unit in named)
