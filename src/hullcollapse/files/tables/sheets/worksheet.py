"""Read the cells of one worksheet, with its merged cells and its hidden rows and columns.

The XML is streamed through expat, so that no tree of a large sheet is built in memory.
`workbook.py` says why no spreadsheet library is used.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from xml.parsers import expat

from hullcollapse.errors import InputError
from hullcollapse.files.tables.sheets.cell_values import TRUE, CellDecoder
from hullcollapse.files.tables.sheets.cells import (
    InputSheet,
    Merge,
    Row,
    SheetCells,
    is_filled,
    letter,
)
from hullcollapse.files.tables.sheets.safe_xml import refuse_doctype
from hullcollapse.findings.finding import WARNING, Finding, FindingType

_BYTES_PER_READ = 2**16
_FILLED = re.compile(rb"[^>]</(?:\w+:)?[vt]>")

_HIDDEN_ROWS = FindingType(
    "hidden-rows",
    WARNING,
    "the hidden rows of the sheet `name` were read",
    "The sheet {name!r} has hidden rows; they are read like the visible rows.",
)
_HIDDEN_COLUMNS = FindingType(
    "hidden-columns",
    WARNING,
    "the sheet `name` has `count` hidden columns, which were read",
    "The sheet {name!r} has hidden columns ({letters}); they are read like the visible columns.",
)
_HIDDEN_SHEET = FindingType(
    "hidden-sheet",
    WARNING,
    "the hidden sheet `name` was read",
    "The sheet {name!r} is hidden, but was read.",
    "If it is out of date, delete or rename it.",
)
_MANUAL = FindingType(
    "manual-calculation",
    WARNING,
    "the formulas of the sheet `name` may have out-of-date results",
    "The workbook is set to manual calculation, so the formulas of the sheet {name!r} may have "
    "out-of-date results.",
    "Set calculation to automatic, and save the workbook.",
)


@contextmanager
def workbook_errors(place: str) -> Iterator[None]:
    """Turn any failure to read a workbook into an `InputError` that names `place`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        # A damaged archive can raise almost anything.
        raise InputError(
            f"{place}: cannot read it as a workbook ({type(error).__name__}: {str(error)[:100]}); "
            "save it from Excel as .xlsx, with no password"
        ) from None


class Worksheet(InputSheet):
    """A sheet of a workbook. `manual` is true if the workbook is set to manual calculation."""

    def __init__(
        self,
        path: Path,
        title: str,
        markup: bytes,
        decoder: CellDecoder,
        hidden: bool,
        manual: bool,
    ) -> None:
        self.place, self.title = f"{path}, sheet {title!r}", title
        self._markup, self._decoder = _without_empty_end(markup), decoder
        self._hidden, self._manual = hidden, manual

    def _rows(self, scan: "_Scan | None" = None) -> Iterator[Row]:
        with workbook_errors(self.place):
            yield from (scan or _Scan(self._decoder)).rows(self._markup)

    def count(self, limit: int) -> int:
        return sum(1 for row in self._markup.split(b"row>") if _FILLED.search(row))

    def cells(self) -> SheetCells:
        scan = _Scan(self._decoder)
        cells = SheetCells(list(self._filled(self._rows(scan))))
        cells.notes += self._findings(scan, cells.rows)
        numbers = [number for number, _ in cells.rows]
        for name, first, last, columns in scan.merges:
            rows = cells.rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
            if not rows or rows[0][0] != first or len(top := rows[0][1]) <= columns[0]:
                continue
            # A cell that is merged over several rows gives its value to each row.
            for number, row in rows if top[columns[0]] is not None else ():
                row += [None] * (columns[0] + 1 - len(row))
                row[columns[0]] = top[columns[0]]
                if len(columns) > 1:
                    cells.merges.setdefault(number, []).append(Merge(name, columns))
        return cells

    def _findings(self, scan: "_Scan", rows: list[Row]) -> Iterator[Finding]:
        if self._hidden:
            yield _HIDDEN_SHEET(name=self.title)
        if any(number in scan.hidden_rows for number, _ in rows):
            yield _HIDDEN_ROWS(name=self.title)
        widest = max((len(row) for _, row in rows), default=0)
        letters = [
            letter(column)
            for column in range(widest)
            if any(column in hidden for hidden in scan.hidden_columns) and is_filled(rows, column)
        ]
        if letters:
            yield _HIDDEN_COLUMNS(name=self.title, count=len(letters), letters=", ".join(letters))
        if self._manual and scan.has_formulas:
            yield _MANUAL(name=self.title)


def _without_empty_end(markup: bytes) -> bytes:
    """Remove the empty rows below a table. Formatting whole columns can leave a million of them."""
    end = markup.rfind(b"</", 0, max(markup.rfind(b"sheetData>"), 0))
    last = max(markup.rfind(tag, 0, max(end, 0)) for tag in (b"v>", b"is>", b"f>", b"<f "))
    cut = markup.find(b"row>", last, end) if last > 0 else -1
    return markup[: cut + 4] + markup[end:] if cut > 0 else markup


class _Scan:
    """One pass through a sheet's XML. Prefixes are ignored, so any namespace is accepted."""

    def __init__(self, decoder: CellDecoder) -> None:
        self.hidden_rows, self.hidden_columns = set[int](), list[range]()
        self.merges, self.has_formulas = list[tuple[str, int, int, range]](), False
        self._decoder, self._finished_rows = decoder, list[Row]()
        self._number, self._column, self._row = 0, -1, list[Any]()
        self._cell, self._stored = dict[str, str](), list[str]()
        self._formula = self._in_value = self._phonetic = False

    def rows(self, markup: bytes) -> Iterator[Row]:
        parser = expat.ParserCreate("utf-8" if markup[:3] == b"\xef\xbb\xbf" else None)
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        for start in range(0, len(markup), _BYTES_PER_READ):
            parser.Parse(
                markup[start : start + _BYTES_PER_READ], start + _BYTES_PER_READ >= len(markup)
            )
            yield from self._finished_rows
            self._finished_rows.clear()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self._cell, self._stored, self._formula = attributes, [], False
                self._column = (
                    _column(attributes["r"].rstrip("0123456789"))
                    if "r" in attributes
                    else self._column + 1
                )
            case "v" | "t":
                self._in_value = not self._phonetic
            case "f":
                self._formula = True
            case "row":
                self._number = int(float(attributes.get("r", self._number + 1)))
                self._column, self._row = -1, []
                if attributes.get("hidden") in TRUE or attributes.get("ht") == "0":
                    self.hidden_rows.add(self._number)
            case "rPh":
                self._phonetic = True
            case "col" if attributes.get("hidden") in TRUE or attributes.get("width") == "0":
                self.hidden_columns.append(
                    range(int(attributes["min"]) - 1, int(attributes["max"]))
                )
            case "mergeCell" if area := re.fullmatch(
                r"([A-Z]+)(\d+):([A-Z]+)(\d+)", attributes["ref"]
            ):
                columns = range(_column(area[1]), _column(area[3]) + 1)
                if columns:
                    self.merges.append((area[0], int(area[2]), int(area[4]), columns))

    def _text(self, text: str) -> None:
        if self._in_value:
            self._stored.append(text)

    def _end(self, name: str) -> None:
        self._in_value, name = False, name.rpartition(":")[2]
        if name == "c" and (self._stored or self._formula):
            self.has_formulas |= self._formula
            self._row += [None] * (self._column + 1 - len(self._row))
            value = self._decoder.value(self._cell, "".join(self._stored), self._formula)
            self._row[self._column] = value
        elif name == "row" and self._row:
            self._finished_rows.append((self._number, self._row))
        elif name == "rPh":
            self._phonetic = False


@cache
def _column(letters: str) -> int:
    """Return the index of a column, where A is 0."""
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(letters)) - 1
