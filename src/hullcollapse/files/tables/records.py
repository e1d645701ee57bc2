"""Give a sheet's cells their meaning: find the header, convert each value, and keep its place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from statistics import median_low
from typing import Any

from hullcollapse import limits
from hullcollapse.errors import InputError, unknown
from hullcollapse.files.tables.columns import (
    FLAGS,
    NAMES_OR_NUMBERS,
    TEXTS,
    Layout,
    squeezed,
    unit_of,
)
from hullcollapse.files.tables.numbers import decimal_mark, parse_number
from hullcollapse.files.tables.sheets.cells import Cells, Formatted, Sheet, Unreadable, letter
from hullcollapse.files.tables.units import is_unit, unit_factor
from hullcollapse.remarks.remark import WARNING, Remark, Topic

# Titles, units and remarks take rows too.
_SPARE_ROWS = 1000
_YES = ("true", "yes", "y", "x", "1", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero", "да")
_NO = ("false", "no", "n", "0", "nein", "nee", "nei", "falsch", "non", "faux", "falso", "нет")

_ABOVE_HEADER = Topic(
    "row-above-header",
    WARNING,
    "a row of numbers above the header was not read",
    "{place}: above the header, so not read.",
)
_ONLY_TEXT = Topic(
    "row-not-read",
    WARNING,
    "a row holds no values",
    "{place}: holds only a remark, so it was not read.",
)
_SEPARATORS = Topic(
    "extra-separators",
    WARNING,
    "a row has more cells than the others",
    "{place}: has more separators than the header.",
    "If a number there has a decimal comma, it was misread: put it in quotes.",
)
_COLUMNS = Topic(
    "columns-not-read",
    WARNING,
    "`count` columns are not known",
    "{place}: these columns were not read: {headings:12}.",
)


@dataclass
class Record:
    """One row's values by column, in our units. Empty cells are left out."""

    place: str
    values: dict[str, Any] = field(default_factory=dict)
    # Where the heading or key of each column stands, in words.
    cells: dict[str, str] = field(default_factory=dict)
    whole: bool = True

    def at(self, column: object) -> str:
        return self.place + (f", {self.cells[str(column)]}" if column in self.cells else "")


@dataclass
class Reading:
    """Collects the problems of all tables, so that the user sees them at once."""

    notes: list[Remark]
    problems: list[str] = field(default_factory=list)

    def records(self, sheets: Sequence[Sheet], layout: Layout) -> list[Record]:
        """`sheets` are the ways in which one file may be cut into cells."""
        sheet, start = max(
            ((s, header_row(s, layout)) for s in sheets), key=lambda pair: pair[1][0]
        )
        if not layout.listing and start[0] < min(2, len(layout.required)):
            self.problems.append(
                f"{sheet.place}: found no header row with {', '.join(layout.required)}"
            )
            return []
        most = min(layout.most_rows + _SPARE_ROWS, limits.TABLE_ROWS)
        if sheet.count(most) > most:
            raise InputError(f"{sheet.place}: over the limit of {layout.most_rows:,} rows")
        whole = sheet.cells()
        self.notes += whole.notes
        raw = (
            self._listing(sheet, whole, layout)
            if layout.listing
            else self._rows(sheet, whole, start[1], layout)
        )
        texts = [
            cell
            for _, cells in raw
            for column, (cell, _) in cells.items()
            if isinstance(cell, str) and column not in TEXTS
        ]
        # Where commas only ever part the cells, a point is the decimal mark.
        plain = sheet.delimiter == "," and not any("," in text for text in texts)
        mark = decimal_mark(texts, "." if plain else None)
        for record, cells in raw:
            for column in (*cells, *(name for name in layout.required if name not in cells)):
                try:
                    if column not in cells:
                        raise InputError("empty; give a value")
                    cell, unit = cells[column]
                    record.values[column] = _value(column, cell, unit, mark)
                except InputError as error:
                    self.problems.append(f"{record.at(column)}: {error}")
                    record.whole = False
        return [record for record, _ in raw]

    def _rows(
        self, sheet: Sheet, whole: Cells, start: int, layout: Layout
    ) -> list[tuple[Record, dict[str, Any]]]:
        (top, header), body = whole.rows[start], whole.rows[start + 1 :]
        before = len(self.problems)
        columns = self._columns(f"{sheet.place}, row {top}", header, layout)
        own_units = body[0][1] if body else []
        cells = [(c, h) for c, h in zip(own_units, header, strict=False) if c not in (None, h)]
        if cells and all(isinstance(cell, str) and is_unit(cell) for cell, _ in cells):
            body = body[1:]
            for index, unit in enumerate(own_units):
                if index in columns and unit not in (None, header[index]) and not columns[index][1]:
                    columns[index] = (columns[index][0], unit)
        places = {name: f"column {letter(i)} ({header[i]})" for i, (name, _) in columns.items()}
        for column, unit in columns.values():
            try:
                _factor(column, unit)
            except InputError as error:
                self.problems.append(f"{sheet.place}, row {top}, {places[column]}: {error}")
        if len(self.problems) > before:
            return []
        for number, row in whole.rows[:start]:
            numbers = sum(str(cell)[-1].isdigit() for cell in row)
            if numbers >= 2:
                self.notes.append(_ABOVE_HEADER(place=f"{sheet.place}, row {number}"))
        raw, usual_width = (
            [],
            max(whole.widths.get(top, 0), median_low([0, *whole.widths.values()])),
        )
        for number, row in body:
            record = Record(f"{sheet.place}, row {number}", cells=places)
            own = {
                c: (row[i], u)
                for i, (c, u) in columns.items()
                if i < len(row) and row[i] is not None
            }
            if row == header:
                continue
            if len(row) > len(header) and sheet.delimiter:
                self.problems.append(
                    f"{record.place}: has more cells than the header; is a comma in a number or "
                    "name taken for a separator? Put that cell in quotes, or name the column"
                )
            elif not own or (len(row) == 1 and str(row[0]).startswith("#")):
                self.notes.append(_ONLY_TEXT(place=record.place))
            else:
                raw.append((record, own))
                if (width := whole.widths.get(number, 0)) > usual_width:
                    self.notes.append(
                        _SEPARATORS(value=width, limit=usual_width, place=record.place)
                    )
        return raw

    def _columns(self, place: str, header: list[Any], layout: Layout) -> dict[int, tuple[str, str]]:
        found = {i: match for i, cell in enumerate(header) if (match := layout.recognise(cell))}
        for column in layout.columns:
            twins = [i for i, (name, _) in found.items() if name == column]
            proper = [i for i in twins if squeezed(header[i]).startswith(squeezed(column))]
            if len(twins) > 1 and len(proper) != 1:
                headings = " and ".join(f"{letter(i)} ({header[i]})" for i in twins)
                self.problems.append(f"{place}: columns {headings} both give {column}; keep one")
            elif len(twins) > 1:
                found = {i: match for i, match in found.items() if i not in twins or i in proper}
        absent = [column for column in layout.columns if column not in dict(found.values())]
        self.problems += [
            f"{place}: no column {c!r}; add it" for c in absent if c in layout.required
        ]
        extra = {
            i: str(cell) for i, cell in enumerate(header) if i not in found and cell is not None
        }
        extra = {i: cell for i, cell in extra.items() if cell not in layout.results}
        for index, cell in extra.items():
            name = squeezed(cell.partition("[")[0].partition("(")[0])[:100]
            if near := get_close_matches(name, absent, 1, 0.85):
                self.problems.append(
                    f"{place}, column {letter(index)} ({cell}): is it {near[0]!r}? Spell it so, "
                    "or rename it to have it left out"
                )
        if extra:
            self.notes.append(
                _COLUMNS(count=len(extra), place=place, headings=list(extra.values()))
            )
        return found

    def _listing(
        self, sheet: Sheet, whole: Cells, layout: Layout
    ) -> list[tuple[Record, dict[str, Any]]]:
        """A table of keys and values is one record. It may have a header, and a column of units."""
        record, own, rows = Record(sheet.place), dict[str, Any](), whole.rows
        filled = [[i for i, cell in enumerate(row) if cell is not None] for _, row in rows]
        left, width = min((columns[0] for columns in filled if len(columns) > 1), default=0), None
        for index, (_, row) in enumerate(rows):
            if [squeezed(str(cell)) for cell in row[left + 1 : left + 2]] == ["value"]:
                rows, width = rows[index + 1 :], len(row)
                break
        for number, row in rows:
            key, value, more = [*row[left:], None, None, None][:3]
            match, place = layout.recognise(key), f"{sheet.place}, row {number}"
            cut = len(row) > width if width else str(more).isdigit()
            if not match and value is None:
                self.notes.append(_ONLY_TEXT(place=place))
            elif not match:
                self.problems.append(f"{place}: {unknown('key', str(key), layout.columns)}")
            elif match[0] in own:
                self.problems.append(f"{place}: {match[0]} is given twice; keep one")
            elif sheet.delimiter and cut:
                self.problems.append(
                    f"{place}: has a third cell; put a value with a comma in quotes"
                )
            else:
                record.cells[match[0]] = f"row {number} ({key})"
                unit = more if isinstance(more, str) and is_unit(more) else ""
                if value is not None:
                    own[match[0]] = (value, match[1] or unit)
        return [(record, own)]


def header_row(sheet: Sheet, layout: Layout) -> tuple[float, int]:
    """How many known headings the likeliest row has, and its index. A title may stand above it."""
    scores = [
        len({match[0] for cell in row if (match := layout.recognise(cell))})
        for _, row in sheet.head
    ]
    if layout.listing:
        return sum(map(bool, scores)), 0
    return max(scores, default=0), scores.index(max(scores)) if scores else 0


def fits(sheet: Sheet, layout: Layout) -> bool:
    header = sheet.head[header_row(sheet, layout)[1]][1] if sheet.head else []
    return set(layout.required) <= {
        match[0] for cell in header if (match := layout.recognise(cell))
    }


def _factor(column: str, unit: str) -> float:
    wordy = column in (*TEXTS, *FLAGS, *NAMES_OR_NUMBERS)
    if unit in ("", "-", "[-]") or (wordy and not (unit_of(column) and is_unit(unit))):
        return 1.0 if unit != "%" else 0.01
    factor = unit_factor(unit, unit_of(column))
    if column == "profile" and factor != 1:
        raise InputError("give profiles in mm")
    return factor


def _value(column: str, cell: Any, unit: str, mark: str | None) -> Any:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if column in TEXTS:
        return text
    if column in FLAGS:
        if text.casefold() not in (*_YES, *_NO):
            raise InputError(f"{text[:60]!r} is neither yes nor no")
        return text.casefold() in _YES
    number: tuple[float, str] | None
    if isinstance(cell, Formatted):
        # A length that is shown in per cent was formatted so by accident.
        shown = cell.unit != "%" or not unit_of(column)
        number = (cell.value * cell.scale, cell.unit) if shown else (cell.value, "")
    else:
        number = (float(cell), "") if isinstance(cell, float) else parse_number(text, mark)
    if number is None and column in NAMES_OR_NUMBERS:
        return text
    if number is None or not math.isfinite(number[0]):
        raise InputError(f"{text[:60]!r} is not a number")
    factor = unit_factor(number[1], unit_of(column)) if number[1] else _factor(column, unit)
    # Fifteen digits, so that 0.0125 m is exactly 12.5 mm.
    return number[0] if factor == 1 else float(f"{number[0] * factor:.15g}")
