"""Find the table in a sheet that is laid out like the report forms TM2 and TM3 of IACS UR Z10.

Such a sheet has a header of several rows, which is repeated on each page. Its titles name the
frames, and the transverse sections may stand side by side or one below the other.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.gaugings.headings import (
    AS_BUILT,
    MEAN,
    NAMING_COLUMNS,
    READING,
    READINGS,
    UNSTATED,
    ReadingsLayout,
    Thicknesses,
    thicknesses_in,
)
from hullcollapse.files.tables.records.header import header_row
from hullcollapse.files.tables.sheets.cells import InputSheet, Row, SheetCells, cell_at, letter
from hullcollapse.files.tables.units import is_blank, is_unit

_FRAME_WORD = r"\b(?:frames?|fr)(?![a-z])[\s._]*(?:(?:number|no|nr)\b)?[\s.:#=]*"
_FRAME = re.compile(_FRAME_WORD + r"(-?\d[\w.,+/½-]*)", re.IGNORECASE)
_SECTION = re.compile(r"(?:first|second|third) transverse section", re.IGNORECASE)


@dataclass(frozen=True)
class Form:
    """A table with a header of one row, which is at the index `start` of `cells.rows`."""

    cells: SheetCells
    start: int
    layout: ReadingsLayout
    # By row number: the frame that a title gives the row, and the number of its header's row.
    frames: dict[int, str]
    headers: dict[int, int]
    # Whether other transverse sections stand beside this one.
    shares_rows: bool


def frame_named(text: str) -> str:
    """Return the frame without the word before it, so that "Fr. 60" and "60" are the same."""
    return re.sub(rf"(?i)^{_FRAME_WORD}|^# ?|[.,]0*$", "", text.strip()).casefold()


def has_readings(sheet: InputSheet) -> bool:
    """Whether the sheet has a header that names members, and a column of readings."""
    if not sheet.head:
        return False
    header = _Header(sheet.head, header_row(sheet, READINGS)[1])
    return bool(header.naming) and _any_readings(header.headings)


def forms_in(sheet: InputSheet) -> Iterator[Form]:
    """Yield the table of a sheet; or, of transverse sections side by side, a table for each."""
    cells = sheet.cells()
    header = _Header(cells.rows, header_row(sheet, READINGS)[1])
    titles, frame, blocks = cells.rows[: header.first], _frames_in([sheet.title]).get(0, ""), {}
    for _, row in titles:
        named = _frames_in(row)
        extents = list(map(range, named, [*list(named)[1:], len(header.headings)]))
        if len(named) > 1 and all(
            _any_readings(header.headings[e.start : e.stop]) for e in extents
        ):
            blocks = dict(zip(extents, named.values(), strict=True))
        else:
            frame = next(iter(named.values()), frame)
    for columns, frame_of_block in (blocks or {range(0): frame}).items():
        hidden = {index for other in blocks if other != columns for index in other}
        headings = _without(header.headings, hidden)
        layout = _layout(f"{sheet.place}, row {header.number}", headings)
        head = replace(cells, rows=[*titles, (header.number, headings)])
        form = Form(head, len(titles), layout, {}, {}, shares_rows=bool(blocks))
        _add_body(form, cells.rows, header, hidden, frame_of_block)
        yield form


def _add_body(form: Form, rows: list[Row], header: "_Header", hidden: set[int], frame: str) -> None:
    repeated = [row for _, row in rows[header.first : header.end]]
    header_number = header.number
    for number, row in rows[header.end :]:
        if row in repeated:
            header_number = number
        elif (named := _frames_in(_without(row, hidden))) and _is_title(_without(row, hidden)):
            frame = next(iter(named.values()))
        elif kept := _without(row, hidden):
            form.cells.rows.append((number, kept))
            form.frames[number], form.headers[number] = frame, header_number


def _without(row: Sequence[Any], hidden: set[int]) -> list[Any]:
    kept = [None if index in hidden else cell for index, cell in enumerate(row)]
    while kept and kept[-1] is None:
        kept.pop()
    return kept


def _is_title(row: Sequence[Any]) -> bool:
    """Whether a row has only one text, which may end in a frame's number in the next cell."""
    first, *others = (cell for cell in row if cell is not None)
    return not others or (len(others) == 1 and _ends_in_frame_word(first))


def _ends_in_frame_word(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.search(rf"(?i){_FRAME_WORD}$", cell[:300]))


def _frames_in(row: Sequence[Any]) -> dict[int, str]:
    """Return the frame that each cell of a title names, by column."""
    filled = [(index, cell) for index, cell in enumerate(row) if cell is not None]
    frames = {}
    for (index, cell), (_, following) in pairwise([*filled, (0, "")]):
        text = f"{cell} {following}" if _ends_in_frame_word(cell) else str(cell)
        if found := _FRAME.search(text[:300]):
            frames[index] = frame_named(found[1])
        elif found := _SECTION.search(text):
            frames[index] = found[0].casefold()
    return frames


def _any_readings(headings: Sequence[Any]) -> bool:
    return any((found := thicknesses_in(cell)) and found.content != AS_BUILT for cell in headings)


def _layout(place: str, headings: list[Any]) -> ReadingsLayout:
    """Decide what each column of thicknesses contains. Equal `headings` are numbered in place."""
    found = {index: kind for index, cell in enumerate(headings) if (kind := thicknesses_in(cell))}
    contents = {kind.content for kind in found.values()}
    unstated = AS_BUILT if contents & {READING, MEAN} else READING
    given, thicknesses = list(headings), dict[str, Thicknesses]()
    for index, kind in found.items():
        first = given.index(given[index])
        if first < index and given[index - 1] != given[index]:
            raise InputError(
                f"{place}: columns {letter(first)} and {letter(index)} are both headed "
                f"{given[index]!r}. If they are of different frames, name each frame in a title "
                "above its columns. If they are further readings, number them"
            )
        if first < index:
            headings[index] = f"{given[index]}, no. {index - first + 1}"
        # The mean of the other columns is not a further reading.
        if kind.content != MEAN or READING not in contents:
            content = {UNSTATED: unstated, MEAN: READING}.get(kind.content, kind.content)
            thicknesses[headings[index]] = kind._replace(content=content)
    spellings = dict(READINGS.more_spellings)
    if any(str(cell).casefold().startswith("panel") for cell in headings):
        # Alone, this heading means the panel.
        spellings["number"] += ", member"
    return replace(READINGS, thicknesses=thicknesses, more_spellings=spellings)


class _Header:
    """The header around the row at the index `main`. It has the rows from `first` up to `end`."""

    def __init__(self, rows: Sequence[Row], main: int) -> None:
        self.number, self._main = rows[main]
        self.naming = [
            index
            for index, cell in enumerate(self._main)
            if (READINGS.recognise(cell) or ("",))[0] in NAMING_COLUMNS
        ]
        self.first, self.end = main, main + 1
        if main and self._groups_columns(rows[main - 1][1]):
            self.first -= 1
        while self.end < len(rows) and self._divides_columns(rows[self.end][1]):
            self.end += 1
        self.headings = self._joined([row for _, row in rows[self.first : self.end]])

    def _new_cells(self, row: Sequence[Any]) -> dict[int, Any]:
        """Return the cells of a row, except those that are merged with the main row."""
        return {
            index: cell
            for index, cell in enumerate(row)
            if cell is not None and cell != cell_at(self._main, index)
        }

    def _groups_columns(self, row: Sequence[Any]) -> bool:
        """Whether the row above has headings such as "Gauged" over the columns P and S."""
        cells = self._new_cells(row)
        over_thicknesses = any(_is_subheading(cell_at(self._main, index)) for index in cells)
        return over_thicknesses and not cells.keys() & self.naming and not _frames_in(row)

    def _divides_columns(self, row: Sequence[Any]) -> bool:
        """Whether a row below has headings such as P and S, or 1, 2 and 3, under "Gauged"."""
        cells = self._new_cells(row)
        if not cells or any(not _is_unit(cells[index]) for index in cells.keys() & self.naming):
            return False
        numbers = [_text(cell) for cell in cells.values() if _text(cell).isdigit()]
        return numbers[:1] in ([], ["1"]) and all(map(_is_subheading, cells.values()))

    def _joined(self, rows: Sequence[Sequence[Any]]) -> list[Any]:
        """Return one heading for each column. A heading extends over the subheadings below it."""
        headings, previous = [], list[Any]()
        for index in range(max(map(len, rows))):
            column = [cell_at(row, index) for row in rows]
            filled = [level for level, cell in enumerate(column) if cell is not None]
            if filled and previous and all(_is_subheading(column[level]) for level in filled):
                column[: filled[0]] = previous[: filled[0]]
            previous = column
            headings.append(_heading(column))
        return headings


def _heading(cells: Sequence[Any]) -> str | None:
    """Join the cells above one column. A unit is put in brackets, unless it is there already."""
    heading = ""
    for text in (_text(cell) for cell in dict.fromkeys(cells) if cell is not None):
        unit = text.strip("[]()")
        if not (heading and _is_unit(text)):
            heading += f" {text}"
        elif not is_blank(unit) and not heading.rstrip("])").endswith((f"[{unit}", f"({unit}")):
            heading += f" [{unit}]"
    return heading.strip() or None


def _text(cell: Any) -> str:
    return f"{cell:g}" if isinstance(cell, float) else str(cell)


def _is_unit(cell: Any) -> bool:
    return isinstance(cell, str) and is_unit(cell)


def _is_subheading(cell: Any) -> bool:
    if cell is None:
        return False
    text = _text(cell)
    is_count = bool(re.fullmatch(r"[1-9]\d?", text))
    return (
        is_count
        or _is_unit(cell)
        or bool(thicknesses_in(text))
        or text.casefold() in ("min", "max")
    )
