"""Read tables that are not part of a section: a curve, a design chart, panels or a demand."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.columns import CURVE, DEMAND, PANEL_TABLE, TABLES, TableLayout
from hullcollapse.files.tables.records.header import fits
from hullcollapse.files.tables.records.reader import read_records
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.files.tables.sheets.csv_file import read_csv
from hullcollapse.files.tables.sheets.workbook import ENDINGS, OTHER_ENDINGS, read_workbook
from hullcollapse.model.method import Method, PanelOptions
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.specimens.specimen import PanelSpecimen


def _records(
    path: Path, layout: TableLayout, source: Source
) -> tuple[list[TableRecord], list[str]]:
    """Return the valid rows of the file's table, and the problems in the other rows."""
    sheets: Sequence[InputSheet]
    if path.suffix.lower() in (*ENDINGS, *OTHER_ENDINGS):
        sheets = list(read_workbook(path, source).values())
        if sum(fits(sheet, layout) for sheet in sheets) > 1:
            raise InputError(f"{path}: several sheets contain such a table; keep only one")
    else:
        sheets = read_csv(path, source)
    log = ReadLog(source.notes)
    records = read_records(sheets, layout, log) if sheets else []
    if not records and not log.problems:
        raise InputError(f"{path}: the table has no rows")
    return [record for record in records if record.whole], log.problems


def _points(path: Path, layout: TableLayout, source: Source, check: Callable[[Any], object]) -> Any:
    """Read rows of numbers. A problem that `check` raises is reported with its cell."""
    records, problems = _records(path, layout, source)
    points = [[record.values[name] for name in layout.required] for record in records]
    try:
        if not problems:
            check(points)
    except InputError as error:
        for problem in error.problems:
            cell = [int(index) for index in problem.path[1:]]
            place = records[cell[0]].at(layout.required[cell[-1]]) if cell else path
            problems.append(f"{place}: {problem.cause}")
    if problems:
        raise InputError(*problems)
    return points


def read_curve(path: Path, source: Source) -> Any:
    """Read a load-shortening curve as rows of strain ratio and stress ratio."""
    return _points(path, CURVE, source, lambda points: PanelOptions(curve_table=points))


def read_chart(path: Path, source: Source) -> Any:
    """Read a design chart as rows of beta, lambda and strength ratio."""
    return _points(path, TABLES["chart"], source, lambda points: Method(chart=points))


def read_panels(path: Path, source: Source) -> list[PanelSpecimen]:
    """Read a table with one stiffened panel in each row."""
    (records, problems), panels = _records(path, PANEL_TABLE, source), []
    for record in records:
        try:
            panels.append(PanelSpecimen(**record.values))
        except InputError as error:
            problems += [f"{record.at(p.path and p.path[0])}: {p.cause}" for p in error.problems]
    if problems:
        raise InputError(*problems)
    return panels


def read_demand(path: Path, source: Source) -> Demand:
    """Read a table of bending moments along the ship."""
    records, problems = _records(path, DEMAND, source)
    try:
        if not problems:
            # An empty cell is passed on as None, so that the demand can report it.
            return Demand(dict.fromkeys(record.cells) | record.values for record in records)
    except InputError as error:
        for problem in error.problems:
            row, *column = problem.path or (None,)
            place = records[row].at(column and column[0]) if isinstance(row, int) else path
            problems.append(f"{place}: {problem.cause}")
    raise InputError(*problems)
