"""Read and write a section in any of its forms: TOML, a workbook, or CSV files."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem, listed
from hullcollapse.files import output
from hullcollapse.files.source import Source, nearest_known
from hullcollapse.files.tables import export
from hullcollapse.files.tables.cells import Sheet, read_csv
from hullcollapse.files.tables.columns import TABLES, squeezed
from hullcollapse.files.tables.curves_and_panels import read_chart, read_curve
from hullcollapse.files.tables.reading import SectionTables
from hullcollapse.files.tables.records import fits
from hullcollapse.files.tables.workbook import read_workbook
from hullcollapse.files.tables.writing import section_tables
from hullcollapse.files.toml.parsing import key_lines, parse_toml
from hullcollapse.model.section import FORMAT, Origin, Section

_CSV, _WORKBOOK = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm")
_FORMS = "a .toml file, an .xlsx workbook, or a folder with plates.csv and stiffeners.csv"
_TABLE_NAMES = {name: name for name in TABLES} | {name.rstrip("s"): name for name in TABLES}
_STRUCTURE = ("plates", "stiffeners", "elements")
Sheets = dict[str, Sequence[Sheet]]


def read(path: str | os.PathLike[str]) -> Section:
    """Read a section from TOML, a workbook, a folder of CSV files, or one element table."""
    section, source = load(Path(path))
    with source.placing():
        Structure(section)
    return section


def load(path: Path) -> tuple[Section, Source]:
    """The section, and its source with which to place the faults that show later."""
    source, problems = Source(path), list[str]()
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if path.is_file() and path.name.lower().endswith((".toml", ".toml.txt")):
        data = _toml(path, source)
    else:
        tables = SectionTables(_sheets(path, source), source)
        data, problems, source.locate = tables.data, tables.reading.problems, tables.locate
        _refuse_later_format(data, path)
    try:
        with source.placing():
            section = Section(**data)
    except InputError as error:
        # With rows missing, faults of the whole are mere consequences.
        own = [p for p in error.problems if not problems or not str(p).startswith(f"{path}: ")]
        raise InputError(*problems, *own) from None
    if problems:
        raise InputError(*problems)
    origin = Origin(path.resolve().name, source.checksum, tuple(source.notes))
    return section.read_from(origin), source


def _refuse_later_format(data: dict[str, Any], path: Path) -> None:
    version = _get(data, "format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"{path}: has format {str(version).removesuffix('.0')[:20]}, but this version reads up "
            f"to format {FORMAT}; upgrade hullcollapse"
        )


def _get(table: Any, key: str) -> Any:
    pairs = table.items() if isinstance(table, dict) else ()
    return next((value for name, value in pairs if name.strip().lower() == key), None)


def _toml(path: Path, source: Source) -> dict[str, Any]:
    text = source.read_text(path)
    data = parse_toml(text, str(path), source.notes)
    _refuse_later_format(data, path)
    lines = cache(lambda: key_lines(text))

    def locate(problem: Problem) -> str:
        line = lines().get(nearest_known(lines(), problem.path))
        return f"{path}{f', {line}' if line else ''}: {problem}"

    source.locate, method = locate, _get(data, "method")
    panels = _get(method, "panels")
    for table in (method, *(panels.values() if isinstance(panels, dict) else ())):
        for key, value in table.items() if isinstance(table, dict) else ():
            reader = {"chart": read_chart, "curve_table": read_curve}.get(key.strip().lower())
            if reader and isinstance(value, str):
                table[key] = reader(path.parent / value, source)
    return data


def _sheets(path: Path, source: Source) -> Sheets:
    found: Sheets = {}
    if path.is_dir():
        others = []
        for file in sorted(file for file in path.iterdir() if file.suffix.lower() in _CSV):
            if squeezed(file.stem) in _TABLE_NAMES and file.name[0] not in ".~":
                _add(found, file.stem, read_csv(file, source))
            elif file.suffix.lower() == ".csv":
                others.append(file.name)
    elif path.suffix.lower() in _WORKBOOK:
        book = read_workbook(path, source)
        for title in [title for title in book if squeezed(title) in _TABLE_NAMES]:
            _add(found, title, [book.pop(title)])
        # A sheet named in another language is still known by its header.
        for name in _STRUCTURE:
            if name not in found and ("plates" if name == "elements" else "elements") not in found:
                for title in [title for title, sheet in book.items() if fits(sheet, TABLES[name])]:
                    _add(found, name, [book.pop(title)])
        others = [title for title, sheet in book.items() if sheet.rows]
    elif path.suffix.lower() in _CSV:
        found, others = {"elements": read_csv(path, source)}, []
        kinds = {name for name in _STRUCTURE for s in found["elements"] if fits(s, TABLES[name])}
        if kinds and "elements" not in kinds:
            raise InputError(f"{path}: give the folder that holds plates.csv and stiffeners.csv")
    else:
        raise InputError(f"{path}: give {_FORMS}")
    if "plates" in found and "elements" in found:
        del found["elements"]
        others.append("elements")
    if others:
        source.notes.append(
            f"These tables of {path.resolve().name} were not read: {listed(others, 12)}."
        )
    if "plates" not in found and ("elements" not in found or "stiffeners" in found):
        raise InputError(
            f"{path}: has no table named plates, nor one named elements; give {_FORMS}"
        )
    if "plates" in found and "stiffeners" not in found:
        raise InputError(
            f"{path}: has no table named stiffeners; if there are none, give only its header"
        )
    return found


def _add(found: Sheets, title: str, sheets: Sequence[Sheet]) -> None:
    name = _TABLE_NAMES[squeezed(title)]
    if name in found:
        raise InputError(f"{found[name][0].place} and {sheets[0].place} both hold {name}; keep one")
    if any(sheet.rows for sheet in sheets) or name in _STRUCTURE:
        found[name] = sheets


def write(section: Section, path: str | os.PathLike[str]) -> None:
    """Write a section as .toml, as .xlsx, or as CSV files in a new or empty folder."""
    path = Path(path)
    Structure(section)
    output.check_outputs([path], [])
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix == ".toml":
        from hullcollapse.files.toml.writing import section_toml

        output.write_text(path, section_toml(section))
    elif suffix == ".xlsx":
        export.write_workbook(path, section_tables(section, with_empty=True))
    elif suffix:
        raise InputError(
            f"{path}: give a name that ends in .toml or .xlsx, or a folder for CSV files"
        )
    elif path.is_file() or (path.is_dir() and any(path.iterdir())):
        raise InputError(f"{path}: is there already; give a new or empty folder")
    else:
        with output.writing(path) as folder:
            folder.mkdir()
            for name, rows in section_tables(section, with_empty=False).items():
                export.write_table(folder / f"{name}.csv", rows, name)
