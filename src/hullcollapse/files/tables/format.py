"""Read and write a section as a workbook or as CSV files."""

from collections.abc import Sequence
from pathlib import Path

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.format import FOLDER, Format, Parsed, refuse_later_format
from hullcollapse.files.output import writing_folder
from hullcollapse.files.source import Source
from hullcollapse.files.tables import export
from hullcollapse.files.tables.catalogue import LATER_TABLES, TABLES
from hullcollapse.files.tables.columns import format_advice, normalised_heading
from hullcollapse.files.tables.reading import SectionTables, stated_format
from hullcollapse.files.tables.records.header import fits
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.files.tables.sheets.csv_file import read_csv
from hullcollapse.files.tables.sheets.workbook import ENDINGS, OTHER_ENDINGS, read_workbook
from hullcollapse.files.tables.writing import section_tables
from hullcollapse.findings.finding import WARNING, FindingType

_CSV = (".csv", ".tsv", ".txt")
_TABLE_NAMES = {
    normalised_heading(spelling): name for name in TABLES for spelling in (name, name.rstrip("s"))
} | {"loadingconditions": "load_cases"}
_STRUCTURE = ("plates", "stiffeners", "elements")
Sheets = dict[str, Sequence[InputSheet]]

TABLES_NOT_READ = FindingType(
    "tables-not-read",
    WARNING,
    "`count` sheets or files were not recognised",
    "These tables of {name} were not read: {tables:12}.{hint}",
)


def _read_csv(path: Path, source: Source) -> Parsed:
    if not path.is_dir():
        sheets = read_csv(path, source)
        kinds = {name for name in _STRUCTURE for sheet in sheets if fits(sheet, TABLES[name])}
        if kinds and "elements" not in kinds:
            raise InputError(f"{path}: give the folder that contains plates.csv and stiffeners.csv")
        return _section({"elements": sheets}, [], source)
    files = sorted(file for file in path.iterdir() if file.suffix.lower() in _CSV)
    found, others = Sheets(), []
    for file in sorted(files, key=lambda file: _format_of(file.stem)):
        if _is_read(file.stem, found) and file.name[0] not in ".~":
            _add(found, file.stem, read_csv(file, source))
        elif file.suffix.lower() == ".csv" or _format_of(file.stem) > 1:
            others.append(file.name)
    return _section(found, others, source)


def _format_of(title: str) -> int:
    """Return the first format that reads the table with this title."""
    return LATER_TABLES.get(_TABLE_NAMES.get(normalised_heading(title), ""), 1)


def _is_read(title: str, found: Sheets) -> bool:
    """Whether a table is read. For a table of a later format, `found` must contain the settings."""
    if (version := _format_of(title)) > 1:
        return stated_format(found) >= version
    return normalised_heading(title) in _TABLE_NAMES


def _read_workbook(path: Path, source: Source) -> Parsed:
    found, book = Sheets(), read_workbook(path, source)
    for title in sorted(book, key=_format_of):
        if _is_read(title, found):
            _add(found, title, [book.pop(title)])
    # A sheet named in another language is recognised by its header.
    for name in _STRUCTURE:
        if name not in found and ("plates" if name == "elements" else "elements") not in found:
            for title in [title for title, sheet in book.items() if fits(sheet, TABLES[name])]:
                _add(found, name, [book.pop(title)])
    return _section(found, [title for title, sheet in book.items() if sheet.head], source)


def _section(found: Sheets, others: list[str], source: Source) -> Parsed:
    """Read the section's keys. `others` names the tables that are not part of a section."""
    path = source.path
    if "plates" in found and "elements" in found:
        del found["elements"]
        others.append("elements")
    if others:
        versions = {name: _format_of(Path(name).stem) for name in others}
        later = [name for name in others if versions[name] > 1]
        hint = format_advice(later, max(versions.values()))
        source.notes.append(
            TABLES_NOT_READ(name=path.resolve().name, count=len(others), tables=others, hint=hint)
        )
    if "plates" not in found and ("elements" not in found or "stiffeners" in found):
        raise InputError(
            f"{path}: has no table named plates, nor one named elements; give one of the two"
        )
    if "plates" in found and "stiffeners" not in found:
        raise InputError(
            f"{path}: has no table named stiffeners; "
            "if there are none, give a table with only the header"
        )
    tables = SectionTables(found, source)
    source.locate = tables.locate
    refuse_later_format(tables.data, path)
    return tables.data, tables.log.problems


def _add(found: Sheets, title: str, sheets: Sequence[InputSheet]) -> None:
    name = _TABLE_NAMES[normalised_heading(title)]
    if name in found:
        raise InputError(
            f"{found[name][0].place} and {sheets[0].place} both contain {name}; keep only one"
        )
    if any(sheet.head for sheet in sheets) or name in _STRUCTURE:
        found[name] = sheets


def _write_workbook(structure: Structure, path: Path) -> None:
    export.write_workbook(path, section_tables(structure, with_empty=True))


def _write_csv(structure: Structure, path: Path) -> None:
    # These files are placed last, so that an incomplete folder cannot be read as a section.
    with writing_folder(path, last=("plates.csv", "elements.csv")) as folder:
        for name, rows in section_tables(structure, with_empty=False).items():
            export.write_table(folder / f"{name}.csv", rows, name)


WORKBOOK = Format("an .xlsx workbook", (*ENDINGS, *OTHER_ENDINGS), _read_workbook, _write_workbook)
CSV = Format("a folder with plates.csv and stiffeners.csv", (FOLDER, *_CSV), _read_csv, _write_csv)
