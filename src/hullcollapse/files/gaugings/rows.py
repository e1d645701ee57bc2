"""Read the rows of a surveyor's table: what names each member, and its thicknesses."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from hullcollapse.errors import InputError
from hullcollapse.files.gaugings.forms import Form, forms_in, frame_named, has_readings
from hullcollapse.files.gaugings.headings import (
    AS_BUILT,
    PARTS,
    READINGS,
    Thicknesses,
    column_name,
    side_named,
)
from hullcollapse.files.gaugings.members import CENTRE, LONGITUDINAL, STRAKE
from hullcollapse.files.source import Source
from hullcollapse.files.tables.columns import normalised_heading
from hullcollapse.files.tables.curves_and_panels import is_workbook, sheets_in
from hullcollapse.files.tables.format import TABLES_NOT_READ
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.records.headed import HeadedTable
from hullcollapse.files.tables.records.header import header_row
from hullcollapse.files.tables.records.record import ONLY_TEXT, ReadLog, TableRecord
from hullcollapse.files.tables.records.totals import TOTAL_SKIPPED
from hullcollapse.files.tables.records.values import value
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.utilities import limits

_NO_VALUE = re.compile(r"[-–—]+|n\.?/?a\.?", re.IGNORECASE)
_SEPARATOR = re.compile(r" ?[;|/] ?|, |(?<=[\d.a-z]) (?=\d)")
_INCH_FRACTION = re.compile(r'\d/\d+ ?(?:["″”]|in)')
_NUMBER = re.compile(
    r"(?:(?P<strake>strake|plate)|(?P<longitudinal>l|longl?|longitudinal|stiffener))?[. ]*"
    r"(?:no\.?|#)? ?(?P<number>\d{1,6})(?:[.,]0*|st|nd|rd|th)?",
    re.IGNORECASE,
)
# In mm. No point of a section is farther from the origin.
FARTHEST = 1e7


class ThicknessCell(NamedTuple):
    """The thicknesses in one cell, in mm. `side` and `part` are those of its heading, if any."""

    place: str
    side: str
    part: str
    values: list[float]
    # Two values with a slash between them may also mean web/flange, or port/starboard.
    is_pair: bool


@dataclass
class ReadingRow:
    """One row. The values of `record` name the member: its panel, number, position and so on."""

    record: TableRecord
    frame: str
    # The place of the header under which the row stands.
    header: str
    readings: list[ThicknessCell] = field(default_factory=list)
    as_built: list[ThicknessCell] = field(default_factory=list)


def read_rows(
    path: Path, source: Source, panels: Collection[str], log: ReadLog
) -> list[ReadingRow]:
    """Return the rows of every table of readings in the file. A row keeps its own problems."""
    names = {name.casefold() for name in panels}
    rows: list[ReadingRow] = []
    for sheet in _sheets(path, source):
        if sheet.count(limits.TABLE_ROWS) > limits.TABLE_ROWS:
            raise InputError(f"{sheet.place}: over the limit of {limits.TABLE_ROWS:,} rows")
        for form in forms_in(sheet):
            log.notes += form.cells.notes
            rows += _rows(sheet, form, names, log)
    return rows


def _sheets(path: Path, source: Source) -> list[InputSheet]:
    sheets = sheets_in(path, source)
    if not is_workbook(path):
        # These are the readings of one file with each possible delimiter.
        sheets = [max(sheets, key=lambda sheet: header_row(sheet, READINGS)[0])]
    if not (found := [sheet for sheet in sheets if has_readings(sheet)]):
        raise InputError(
            f"{path}: found no header row that names both the members and their readings; give "
            "the columns panel and strake or longitudinal, or y and z, and the column reading, or "
            "port and starboard"
        )
    if others := [sheet.title for sheet in sheets if sheet.head and sheet not in found]:
        source.notes.append(
            TABLES_NOT_READ(name=path.name, count=len(others), tables=others, hint="")
        )
    return found


def _rows(sheet: InputSheet, form: Form, panels: set[str], log: ReadLog) -> Iterator[ReadingRow]:
    before = len(log.problems)
    table = HeadedTable(sheet, form.cells, form.start, form.layout, log)
    records = list(table.records()) if len(log.problems) == before else []
    columns = {column_name(heading): kind for heading, kind in form.layout.thicknesses.items()}
    numbers = _Numbers(records, columns, sheet.delimiter)
    # By header and title: the last entry of the column `frame`, which holds until the next.
    frames_above = dict[tuple[str, str], str]()
    for record in records:
        label, names_the_row = record.label or ("", False)
        if names_the_row and label.casefold() not in panels:
            log.notes.append(TOTAL_SKIPPED(place=record.place, what=f"the row {label!r}"))
            continue
        first_cell = next((str(cell) for cell, _ in record.given.values()), "")
        is_alone = len(record.given) == 1 and not record.given.keys() & {*columns, "frame"}
        if is_alone and first_cell.casefold() not in panels:
            # A section side by side with this one may have the row's other cells.
            if not form.shares_rows:
                log.notes.append(ONLY_TEXT(place=record.place))
            continue
        header = f"{sheet.place}, row {form.headers[record.number]}"
        row = ReadingRow(record, form.frames[record.number], header)
        for column, (cell, unit) in record.given.items():
            if (
                isinstance(cell, str)
                and _NO_VALUE.fullmatch(cell)
                and cell.casefold() not in panels
            ):
                continue
            try:
                if kind := columns.get(column):
                    cells = row.as_built if kind.content == AS_BUILT else row.readings
                    cells.append(numbers.thicknesses(record.at(column), kind, cell, unit))
                else:
                    meant, named = _naming_value(column, cell, unit, numbers.mark)
                    if record.values.setdefault(meant, named) != named:
                        raise InputError(f"disagrees with the row's other {meant}; keep one")
                    if meant != column:
                        record.cells = record.cells | {meant: record.cells[column]}
            except InputError as error:
                record.problems.append(f"{record.at(column)}: {error}")
        if "frame" in record.values:
            frames_above[header, row.frame] = record.values["frame"]
        row.frame = frames_above.get((header, row.frame), row.frame)
        yield row


def _naming_value(column: str, cell: Any, unit: str, mark: str | None) -> tuple[str, Any]:
    """Return the column that the cell gives, and its value."""
    if column in ("y", "z"):
        if abs(position := value(column, cell, unit, "mm", mark)) > FARTHEST:
            raise InputError(f"{position:g} mm is far outside the section")
        return column, position
    text = value("name", cell, "", "", mark)
    if column == "panel":
        return column, unicodedata.normalize("NFC", text)
    if column == "frame":
        return column, frame_named(text)
    if column == "side":
        if side := side_named(text):
            return column, side
        raise InputError(f"{text[:60]!r} is not a side; write P, S, C or both")
    # A single letter among the numbers may be the name of a strake.
    may_be_part = column == "part" or (column == "number" and len(text) > 1)
    if may_be_part and (part := PARTS.get(normalised_heading(text))):
        return "part", part
    if column == "part":
        raise InputError(f"{text[:60]!r} is not a part; write plating, web or flange")
    return _member_number(column, text)


def _member_number(column: str, text: str) -> tuple[str, int]:
    """Read a number such as 3, 3rd or L3. In the column `number`, a word may give its kind."""
    # The letter C also names a strake of the shell, so it does not mean the centreline here.
    if len(text) > 1 and side_named(text) == CENTRE:
        return column, 0
    if found := _NUMBER.fullmatch(text):
        kind = STRAKE if found["strake"] else LONGITUDINAL if found["longitudinal"] else column
        if column in ("number", kind):
            return kind, int(found["number"])
    raise InputError(f"{text[:60]!r} is not a member's number; count from the panel's first point")


def _pieces(text: str) -> list[str]:
    """Split a cell into its numbers. A comma without a space separates only decimal points."""
    if not text[0].isdigit() or _INCH_FRACTION.search(text):
        return [text]
    pieces = filter(None, _SEPARATOR.split(text))
    return [part for piece in pieces for part in (piece.split(",") if "." in piece else [piece])]


class _Numbers:
    """Reads the thicknesses of one table, whose cells together show its decimal mark."""

    def __init__(
        self, records: Sequence[TableRecord], columns: Collection[str], delimiter: str | None
    ) -> None:
        cells = [
            (column, cell)
            for record in records
            for column, (cell, _) in record.given.items()
            if column in columns or column in ("y", "z")
        ]
        texts = {
            piece
            for column, cell in cells
            if isinstance(cell, str)
            for piece in (_pieces(cell) if column in columns else [cell])
        }
        self.mark = decimal_mark(texts, "." if delimiter == "," else None)
        # A point before three digits may separate thousands.
        self._has_points = any(re.search(r"\.(?!\d{3}\b)\d", text) for text in texts)

    def thicknesses(self, place: str, kind: Thicknesses, cell: Any, unit: str) -> ThicknessCell:
        pieces = (isinstance(cell, str) and _pieces(cell)) or [cell]
        if self._is_ambiguous(str(cell)):
            raise InputError(
                f"{cell!r} may be one reading or two; write a decimal point, or a semicolon "
                "between readings"
            )
        values = [value("gauged", piece, unit, "mm", self.mark) for piece in pieces]
        if min(values) <= 0:
            raise InputError(
                f"{min(values):g} is not a thickness; give the remaining thickness, or leave the "
                "cell empty"
            )
        return ThicknessCell(place, kind.side, kind.part, values, len(values) == 2 and "/" in cell)

    def _is_ambiguous(self, text: str) -> bool:
        if not (found := re.fullmatch(r"(\d{1,3}),( ?)([1-9]\d?)", text)):
            return False
        could_be_two = 0.7 < int(found[3]) / max(int(found[1]), 1) < 1.4
        return bool(found[2]) or (could_be_two and self._has_points)
