"""Read tables that are not part of a section: curves, charts, panels and loads."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.catalogue import CASE_DEMAND, CURVE, DEMAND, PANEL_TABLE, TABLES
from hullcollapse.files.tables.columns import CASE_CONDITIONS
from hullcollapse.files.tables.format import TABLES_NOT_READ
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.records.header import columns_in, fits
from hullcollapse.files.tables.records.reader import read_records
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.files.tables.sheets.csv_file import read_csv
from hullcollapse.files.tables.sheets.workbook import ENDINGS, OTHER_ENDINGS, read_workbook
from hullcollapse.model.method import Method, PanelOptions
from hullcollapse.model.sea_state import TransferFunctionPoint, transfer_function_problems
from hullcollapse.model.values import InputModel
from hullcollapse.studies.lengthwise.demand import PLACES, Demand, has_cases
from hullcollapse.studies.lengthwise.signs import Signs
from hullcollapse.studies.specimens.specimen import PanelSpecimen

Row = TypeVar("Row", bound=InputModel)


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (*ENDINGS, *OTHER_ENDINGS)


def sheets_in(path: Path, source: Source) -> list[InputSheet]:
    """Return the sheets of a workbook, or a CSV file as split at each possible delimiter."""
    if is_workbook(path):
        return list(read_workbook(path, source).values())
    return read_csv(path, source)


def _records(
    path: Path, layout: TableLayout, source: Source, sheets: Sequence[InputSheet] | None = None
) -> tuple[list[TableRecord], list[str]]:
    """Return the valid rows of the file's table, and the problems in the other rows.

    `sheets` are given if the file has already been read.
    """
    sheets = sheets_in(path, source) if sheets is None else sheets
    if is_workbook(path) and sum(fits(sheet, layout) for sheet in sheets) > 1:
        raise InputError(f"{path}: several sheets contain such a table; keep only one")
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


def _models(
    path: Path, layout: TableLayout, source: Source, model: type[Row]
) -> tuple[list[Row], list[TableRecord]]:
    """Read a table with one model in each row, and return the models with their rows."""
    (records, problems), models = _records(path, layout, source), []
    for record in records:
        try:
            models.append(model(**record.values))
        except InputError as error:
            problems += [f"{record.at(p.path and p.path[0])}: {p.cause}" for p in error.problems]
    if problems:
        raise InputError(*problems)
    return models, records


def read_panels(path: Path, source: Source) -> list[PanelSpecimen]:
    """Read a table with one stiffened panel in each row."""
    return _models(path, PANEL_TABLE, source, PanelSpecimen)[0]


def read_transfer_functions(path: Path, source: Source) -> list[TransferFunctionPoint]:
    """Read the wave loads in regular waves, with one frequency and heading in each row."""
    points, records = _models(path, TABLES["transfer_functions"], source, TransferFunctionPoint)
    if problems := list(transfer_function_problems(points)):
        raise InputError(
            *(f"{records[int(p.path[1])].at(p.path[-1])}: {p.cause}" for p in problems)
        )
    return points


def read_demand(path: Path, source: Source, signs: Signs) -> Demand:
    """Read the loads along the ship: those of [ship], or load cases that have these `signs`."""
    sheets = sheets_in(path, source)
    either = replace(CASE_DEMAND, optional=(*CASE_DEMAND.optional, *DEMAND.optional))
    of_cases = any(has_cases(columns_in(sheet, either)) for sheet in sheets)
    layout = CASE_DEMAND if of_cases else DEMAND
    if is_workbook(path):
        # A loading computer's workbook may have other sheets, such as a list of the tanks.
        with_loads = [sheet for sheet in sheets if _has_loads(columns_in(sheet, either))]
        others = [sheet.title for sheet in sheets if sheet.head and sheet not in with_loads]
        if with_loads and others:
            source.notes.append(
                TABLES_NOT_READ(name=path.name, count=len(others), tables=others, hint="")
            )
        sheets = with_loads or sheets
    records, problems = _records(path, layout, source, sheets)
    if records and not records[0].cells.keys() & set(PLACES):
        problems.append(f"{path}: no column gives the place; add position (x/L), or x_m")
    try:
        if not problems:
            return Demand(map(_demand_row, records), signs)
    except InputError as error:
        for problem in error.problems:
            row, column, *_ = (*problem.path, None, None)
            place = records[row].at(column) if isinstance(row, int) else path
            problems.append(f"{place}: {problem.cause}")
    raise InputError(*problems)


def _has_loads(columns: set[str]) -> bool:
    return bool(columns & set(PLACES) and columns - {*PLACES, "name", "condition"})


def _demand_row(record: TableRecord) -> dict[str, Any]:
    # An empty cell is passed on as None, so that the demand can report it.
    row = dict.fromkeys(record.cells) | record.values
    if "name" not in row and (condition := row.get("condition")):
        # If no other column names the cases, "Condition" means the loading condition.
        row["name"] = condition
        if condition not in CASE_CONDITIONS:
            del row["condition"]
    return row
