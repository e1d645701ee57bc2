"""Read a table that has a header row, and a record in each row below it."""

from collections.abc import Iterator
from statistics import median_low
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.tables.columns import unit_of
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.records.header import named_columns, refuse_misspelt
from hullcollapse.files.tables.records.record import ONLY_TEXT, ReadLog, TableRecord
from hullcollapse.files.tables.records.totals import label_of
from hullcollapse.files.tables.records.unit_columns import UnitColumns
from hullcollapse.files.tables.records.values import (
    check_unit,
    combined_unit,
    is_degrees,
    is_unit_heading,
    title_problems,
)
from hullcollapse.files.tables.sheets.cells import (
    InputSheet,
    Row,
    SheetCells,
    cell_at,
    is_filled,
    letter,
)
from hullcollapse.files.tables.units import is_blank, is_column_unit, is_unit
from hullcollapse.findings.finding import NOTE, WARNING, FindingType

_ABOVE_HEADER = FindingType(
    "row-above-header",
    WARNING,
    "a row of numbers above the header was not read",
    "{place}: this row is above the header, so it was not read.",
)
_SEPARATORS = FindingType(
    "extra-separators",
    WARNING,
    "a row has more cells than the other rows",
    "{place}: has more separators than the header.",
    "If a number in that row has a decimal comma, it was misread. Put the number in quotes.",
)
_COLUMNS = FindingType(
    "columns-not-read",
    WARNING,
    "`count` columns were not recognised",
    "{place}: these columns were not read: {headings:12}.{hint}",
)
_NOT_NEEDED = FindingType(
    "columns-not-needed",
    NOTE,
    "`count` columns of a loading computer's output or a surveyor's table are not needed",
    "{place}: these columns are not needed, and were not read: {headings:12}.",
)
_UNIT_ASSUMED = FindingType(
    "load-unit-assumed",
    WARNING,
    "a column of the load `name` states no unit",
    "{place}: no unit is given, so the values were read as {unit}.",
    "If they are in tonnes, the loads are ten times too low. Write the unit in the heading, as in "
    "[{unit}].",
)
_MERGED = FindingType(
    "merged-across",
    WARNING,
    "`count` cells are merged across columns",
    "{place}: {cells} are merged across columns, and apply to their first column only.",
    "If the other columns need the value too, unmerge the cells and fill in each.",
)


class HeadedTable:
    """The columns, units and rows of a table. `start` is the header's index in `cells.rows`."""

    def __init__(
        self, sheet: InputSheet, cells: SheetCells, start: int, layout: TableLayout, log: ReadLog
    ) -> None:
        self.sheet, self.cells, self.layout, self.log = sheet, cells, layout, log
        self.above, (self.top, self.header) = cells.rows[:start], cells.rows[start]
        self.body, self.place = cells.rows[start + 1 :], f"{sheet.place}, row {self.top}"
        self.columns = named_columns(self.place, self.header, layout, log)
        self.places = {
            name: f"column {letter(index)} ({self.header[index]})"
            for index, (name, _) in self.columns.items()
        }
        # The cells in a row of units that belong to user-defined columns.
        self.asides = list[Row]()
        self._read_units()
        self.unit_columns = UnitColumns(self.header, self.body, self.columns, layout)
        self._report_unread()

    def _read_units(self) -> None:
        """Read each column's unit from its heading, and from a row of units below or above it."""
        rows = []
        if self.body and (under := self._units_in(self.body[0], minimum=1)):
            rows, self.body = [under], self.body[1:]
        # "Units: m" in two cells is a title, which names no column.
        if self.above and (over := self._units_in(self.above[-1], minimum=2)):
            rows, self.above = [*rows, over], self.above[:-1]
        for index, (name, unit) in self.columns.items():
            try:
                for units in rows:
                    unit = combined_unit(unit, self.layout.plain_unit(units.get(index, ""), name))
                if (meant := self.layout.column_in(name, unit)) not in self.places:
                    name, self.places[meant] = meant, self.places.pop(name)
                check_unit(name, unit)
                self.columns[index] = name, unit
            except InputError as error:
                self.log.problems.append(f"{self.place}, {self.places[name]}: {error}")

    def _units_in(self, numbered: Row, minimum: int) -> dict[int, str]:
        """Return the units by column index if this is a row of units, and otherwise nothing."""
        number, row = numbered
        filled = {
            index: cell
            for index, cell in enumerate(row)
            if cell is not None and cell != cell_at(self.header, index)
        }
        texts = {index: cell for index, cell in filled.items() if isinstance(cell, str)}
        wanted = {unit_of(name) for name, _ in self.columns.values()}
        names = [name for name, _ in self.columns.values()]
        units = {
            index: text
            for index, text in texts.items()
            if is_unit(self.layout.plain_unit(text), *wanted)
            or is_degrees(text)
            or is_column_unit(text, names)
        }
        others = {index: cell for index, cell in filled.items() if index not in units}
        if len(units.keys() & self.columns.keys()) >= 2:
            # A user-defined column may have anything in this row.
            asides = [others.pop(index) for index in list(others) if index not in self.columns]
            self.asides.append((number, asides))
        label = len(others) == 1 and is_unit_heading(*others.values()) and len(units) >= minimum
        if others and not label:
            return {}
        for merge in self.cells.merges.get(number, ()):
            if merge.columns[0] in units:
                units |= dict.fromkeys(merge.columns, units[merge.columns[0]])
        return units

    def _report_unread(self) -> None:
        """Report the titles, rows and columns that are not read."""
        self._check_title(self.sheet.place, [self.sheet.title])
        for number, row in self.asides:
            self._check_title(f"{self.sheet.place}, row {number}", row)
        for number, row in self.above:
            self._check_title(place := f"{self.sheet.place}, row {number}", row)
            if sum(str(cell)[-1].isdigit() for cell in row) >= 2:
                self.log.notes.append(_ABOVE_HEADER(place=place))
        read = {*self.columns, *self.unit_columns.targets}
        others = {
            index: str(cell)
            for index, cell in enumerate(self.header)
            if index not in read and cell is not None and cell not in self.layout.results
        }
        if spare := [others.pop(i) for i in list(others) if self.layout.is_spare(others[i])]:
            self.log.notes.append(_NOT_NEEDED(count=len(spare), place=self.place, headings=spare))
        refuse_misspelt(self.place, others, self.columns, self.layout, self.log)
        widest = max((len(row) for _, row in self.body), default=0)
        for index in range(widest):
            unheaded = cell_at(self.header, index) is None and index not in read
            if unheaded and is_filled(self.body, index):
                others[index] = f"{letter(index)} (no heading)"
        if others:
            headings = list(others.values())
            hint = self.layout.format_hint(headings)
            self.log.notes.append(
                _COLUMNS(count=len(others), place=self.place, headings=headings, hint=hint)
            )

    def _check_title(self, place: str, row: list[Any]) -> None:
        self.log.problems += title_problems(place, row, self.columns.values())

    def records(self) -> Iterator[TableRecord]:
        """Yield a record for each data row. Its cells are in `given`, not yet converted."""
        widths, merged = self.cells.widths, dict[str, None]()
        without_unit = dict[str, None]()
        usual_width = max(widths.get(self.top, 0), median_low([0, *widths.values()]))
        for number, row in self.body:
            if row == self.header:
                continue
            record = TableRecord(f"{self.sheet.place}, row {number}", self.places, number=number)
            record.given = {
                name: (row[index], unit)
                for index, (name, unit) in self.columns.items()
                if index < len(row) and row[index] is not None
            }
            record.label = label_of(row, self.columns)
            if not record.given or self._is_comment(number, row):
                self._check_title(record.place, row)
                self.log.notes.append(ONLY_TEXT(place=record.place))
                continue
            if len(row) > len(self.header) and self.sheet.delimiter:
                record.problems.append(
                    f"{record.place}: has more cells than the header; is a comma in a number or "
                    "name being read as a separator? Put that cell in quotes, or name the column"
                )
                record.given = {}
            elif (width := widths.get(number, 0)) > usual_width:
                self.log.notes.append(
                    _SEPARATORS(value=width, limit=usual_width, place=record.place)
                )
            self.unit_columns.apply(row, record)
            merged |= dict.fromkeys(self._merges(number, record))
            without_unit |= dict.fromkeys(self._without_unit(record))
            yield record
        for name in without_unit:
            place = f"{self.place}, {self.places[name]}"
            self.log.notes.append(_UNIT_ASSUMED(name=name, place=place, unit=unit_of(name)))
        if merged:
            self.log.notes.append(
                _MERGED(count=len(merged), place=self.sheet.place, cells=list(merged))
            )

    def _without_unit(self, record: TableRecord) -> Iterator[str]:
        """Yield the columns that should state a unit, but have a bare number other than zero."""
        for name in self.layout.expects_unit:
            cell, unit = record.given.get(name, (0.0, ""))
            is_bare = isinstance(cell, str) and cell[-1].isdigit() and cell.strip("0.,-")
            if is_blank(unit) and (is_bare or (isinstance(cell, float) and cell)):
                yield name

    def _is_comment(self, number: int, row: list[Any]) -> bool:
        """Whether a row is a # comment, or a subheading that is merged across the table."""
        if len(row) == 1 and str(row[0]).startswith("#"):
            return True
        alone = number in self.cells.merges and len(row) - row.count(None) == 1
        return alone and isinstance(row[-1], str)

    def _merges(self, number: int, record: TableRecord) -> Iterator[str]:
        """Yield the merged ranges that cover a known column, and refuse covered required cells."""
        for merge in self.cells.merges.get(number, ()):
            covered = [self.columns[i][0] for i in merge.columns[1:] if i in self.columns]
            if covered:
                yield merge.name
            record.problems += [
                f"{record.at(name)}: empty, since the cells {merge.name} are merged; unmerge them"
                for name in covered
                if name in self.layout.required and name not in record.given
            ]
