"""The cells of one worksheet, and what its layout hides."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from xml.parsers import expat

from hullcollapse.errors import InputError
from hullcollapse.files.tables.sheets.cell_values import TRUE, CellValues
from hullcollapse.files.tables.sheets.cells import Cells, Merge, Row, Sheet, is_filled, letter
from hullcollapse.findings.finding import WARNING, Finding, FindingType

_PIECE = 2**16
_FILLED = re.compile(rb"[^>]</(?:\w+:)?[vt]>")

_HIDDEN_ROWS = FindingType(
    "hidden-rows",
    WARNING,
    "the hidden rows of the sheet `name` were read",
    "The sheet {name!r} has hidden rows; they count too.",
)
_HIDDEN_COLUMNS = FindingType(
    "hidden-columns",
    WARNING,
    "the sheet `name` has `count` hidden columns, which are read like the others",
    "The sheet {name!r} has hidden columns ({letters}); they are read like the others.",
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
    "the formulas of the sheet `name` may have stale results",
    "The workbook is set to manual calculation, so the formulas of the sheet {name!r} may hold "
    "stale results.",
    "Set it to automatic, and save it.",
)


@contextmanager
def as_workbook(place: str) -> Iterator[None]:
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


class Worksheet(Sheet):
    def __init__(
        self, path: Path, title: str, markup: bytes, values: CellValues, hidden: bool, manual: bool
    ) -> None:
        self.place, self.title = f"{path}, sheet {title!r}", title
        self._markup, self._values = _without_empty_end(markup), values
        self._hidden, self._manual = hidden, manual

    def _rows(self, scan: "_Scan | None" = None) -> Iterator[Row]:
        with as_workbook(self.place):
            yield from (scan or _Scan(self._values)).rows(self._markup)

    def count(self, most: int) -> int:
        return sum(1 for row in self._markup.split(b"row>") if _FILLED.search(row))

    def cells(self) -> Cells:
        scan = _Scan(self._values)
        cells = Cells(list(self._filled(self._rows(scan))))
        cells.notes += self._findings(scan, cells.rows)
        numbers = [number for number, _ in cells.rows]
        for name, first, last, columns in scan.merges:
            rows = cells.rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
            if not rows or rows[0][0] != first or len(top := rows[0][1]) <= columns[0]:
                continue
            # A cell merged over several rows holds for each of them.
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
            if any(column in own for own in scan.hidden_columns) and is_filled(rows, column)
        ]
        if letters:
            yield _HIDDEN_COLUMNS(name=self.title, count=len(letters), letters=", ".join(letters))
        if self._manual and scan.has_formulas:
            yield _MANUAL(name=self.title)


def _without_empty_end(markup: bytes) -> bytes:
    """Formatting whole columns can leave a million empty rows under a table."""
    end = markup.rfind(b"</", 0, max(markup.rfind(b"sheetData>"), 0))
    last = max(markup.rfind(tag, 0, max(end, 0)) for tag in (b"v>", b"is>", b"f>", b"<f "))
    cut = markup.find(b"row>", last, end) if last > 0 else -1
    return markup[: cut + 4] + markup[end:] if cut > 0 else markup


class _Scan:
    """One pass through a sheet's XML. Names lose their prefix, so any namespace will do."""

    def __init__(self, values: CellValues) -> None:
        self.hidden_rows, self.hidden_columns = set[int](), list[range]()
        self.merges, self.has_formulas = list[tuple[str, int, int, range]](), False
        self._values, self._done = values, list[Row]()
        self._number, self._column, self._row = 0, -1, list[Any]()
        self._cell, self._stored = dict[str, str](), list[str]()
        self._formula = self._in_value = self._phonetic = False

    def rows(self, markup: bytes) -> Iterator[Row]:
        parser = expat.ParserCreate("utf-8" if markup[:3] == b"\xef\xbb\xbf" else None)
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        for start in range(0, len(markup), _PIECE):
            parser.Parse(markup[start : start + _PIECE], start + _PIECE >= len(markup))
            yield from self._done
            self._done.clear()

    def _start(self, name: str, own: dict[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self._cell, self._stored, self._formula = own, [], False
                self._column = (
                    _column(own["r"].rstrip("0123456789")) if "r" in own else self._column + 1
                )
            case "v" | "t":
                self._in_value = not self._phonetic
            case "f":
                self._formula = True
            case "row":
                self._number = int(float(own.get("r", self._number + 1)))
                self._column, self._row = -1, []
                if own.get("hidden") in TRUE or own.get("ht") == "0":
                    self.hidden_rows.add(self._number)
            case "rPh":
                self._phonetic = True
            case "col" if own.get("hidden") in TRUE or own.get("width") == "0":
                self.hidden_columns.append(range(int(own["min"]) - 1, int(own["max"])))
            case "mergeCell" if area := re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", own["ref"]):
                columns = range(_column(area[1]), _column(area[3]) + 1)
                self.merges += [(area[0], int(area[2]), int(area[4]), columns)] * bool(columns)

    def _text(self, text: str) -> None:
        if self._in_value:
            self._stored.append(text)

    def _end(self, name: str) -> None:
        self._in_value, name = False, name.rpartition(":")[2]
        if name == "c" and (self._stored or self._formula):
            self.has_formulas |= self._formula
            self._row += [None] * (self._column + 1 - len(self._row))
            value = self._values.value(self._cell, "".join(self._stored), self._formula)
            self._row[self._column] = value
        elif name == "row" and self._row:
            self._done.append((self._number, self._row))
        elif name == "rPh":
            self._phonetic = False


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is named {letters!r}")
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(letters.upper()[::-1])) - 1


def _refuse_doctype(*_: Any) -> None:
    raise ValueError("a worksheet has no document type")
