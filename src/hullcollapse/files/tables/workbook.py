"""Read the worksheets of an .xlsx file."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hullcollapse import limits
from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.cells import Sheet, Unreadable, filled_rows
from hullcollapse.remarks.remark import WARNING, Topic

_MOST_CELLS = 25 * limits.TABLE_ROWS
_UNCACHED = Unreadable("a formula with no stored result; open the workbook in Excel and save it")
_DATE = Unreadable("a date or time, perhaps made so by Excel; format it as a number and retype it")

_HIDDEN = Topic(
    "hidden-rows",
    WARNING,
    "the hidden rows of the sheet `name` were read",
    "The sheet {name!r} has hidden rows; they count too.",
)


def read_workbook(path: Path, source: Source) -> dict[str, Sheet]:
    import openpyxl

    content = source.read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns of styles and the like, which are of no concern here.
            warnings.simplefilter("ignore")
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                most = limits.UNPACKED_WORKBOOK_BYTES // 10**6
                raise InputError(f"{path}: unpacks to more than the limit of {most} MB")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
                for cached in (True, False)
            )
            # Libraries that cannot calculate store 0 as each result, and ask for this.
            settings = b"".join(
                archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml")
            )
            stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
            sheets = {}
            for sheet in values.worksheets:
                place, markup = (
                    f"{path}, sheet {sheet.title!r}",
                    archive.read(sheet._worksheet_path),
                )
                written = formulas[sheet.title] if re.search(rb"<(\w+:)?f[ >/]", markup) else None
                rows = filled_rows(_cells(sheet, written, stale, place), place)
                _fill_merged(rows, markup)
                if re.search(rb'<(\w+:)?row [^>]*hidden="(1|true)"', markup):
                    source.notes.append(_HIDDEN(name=sheet.title))
                sheets[sheet.title] = Sheet(place, rows)
            return sheets
    except InputError:
        raise
    except Exception as error:
        # A damaged archive can make openpyxl raise almost anything.
        raise InputError(
            f"{path}: cannot read it as a workbook ({type(error).__name__}: {str(error)[:100]}); "
            "save it from Excel as .xlsx, with no password"
        ) from None


def _cells(sheet: Any, written: Any, stale: bool, place: str) -> Iterator[tuple[int, list[Any]]]:
    # The size that a sheet declares may be wrong.
    sheet.reset_dimensions()
    (written or sheet).reset_dimensions()
    formulas, count = written.iter_rows() if written else None, 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row) + 1
        if count > _MOST_CELLS:
            raise InputError(f"{place}: over the limit of {_MOST_CELLS:,} cells")
        twins = next(formulas) if formulas else row
        yield (
            number,
            [_value(c, t.data_type == "f", stale) for c, t in zip(row, twins, strict=True)],
        )


def _value(cell: Any, formula: bool, stale: bool) -> Any:
    value = cell.value
    if formula and (
        (value is None and cell.data_type not in ("s", "str")) or (stale and not value)
    ):
        return _UNCACHED
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {value}; mend its formula")
    return _DATE if isinstance(value, datetime.date | datetime.time | datetime.timedelta) else value


def _fill_merged(rows: list[tuple[int, list[Any]]], markup: bytes) -> None:
    """A cell merged over several rows holds for each of them."""
    from openpyxl.utils import range_boundaries

    place = {number: index for index, (number, _) in enumerate(rows)}
    for area in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', markup):
        column, first, _, last = range_boundaries(area.decode())
        if first not in place or len(top := rows[place[first]][1]) < column:
            continue
        for number, cells in rows[place[first] + 1 : place[first] + 1 + last - first]:
            if number <= last:
                cells += [None] * (column - len(cells))
                cells[column - 1] = top[column - 1]
