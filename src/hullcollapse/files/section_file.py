"""Read and write a section. The path's ending selects the file format."""

import os
from collections.abc import Iterable
from pathlib import Path

from hullcollapse import files
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.cad.import_format import ImportFormat
from hullcollapse.files.format import FOLDER, Format
from hullcollapse.files.output import check_folder, check_outputs
from hullcollapse.files.source import Source
from hullcollapse.model.section import Origin, Section
from hullcollapse.utilities.discovery import declared
from hullcollapse.utilities.garbage import seldom_collected

_FORMATS = sorted(declared(files, Format, "format"), key=lambda format: format.endings)
_WRITERS = {format.endings[0]: format.write for format in _FORMATS if format.write}


def read(path: str | os.PathLike[str]) -> Section:
    """Read a section from a file or a folder.

    Parameters
    ----------
    path : str or path-like
        A TOML file, an .xlsx workbook, a folder of CSV files, or one element table as a CSV file.

    Returns
    -------
    Section
        The section, with its geometry checked.

    Raises
    ------
    InputError
        If the file cannot be read or the section is not valid. The message gives the line or cell
        of each problem.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> hc.write(hc.example("box-girder"), "girder.toml")
    >>> section = hc.read("girder.toml")
    >>> section.origin.name
    'girder.toml'
    """
    return read_structure(Path(path)).section


def read_structure(path: Path) -> Structure:
    """Read a section and lay out its geometry. Problems are reported with their line or cell."""
    section, source = load(path)
    with source.locating_problems():
        return Structure(section)


@seldom_collected()
def load(path: Path) -> tuple[Section, Source]:
    """Return the section without laying it out, and its source, which can locate later problems."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    source = Source(path)
    with source.reporting_guessed_encodings():
        section = _section_in(source)
    origin = Origin(path.resolve().name, source.checksum, tuple(source.notes))
    return section.read_from(origin), source


def _section_in(source: Source) -> Section:
    path = source.path
    data, problems = _format_of(path).read(path, source)
    try:
        with source.locating_problems():
            section = Section(**data)
    except InputError as error:
        # If rows could not be read, problems of the whole section are only a consequence of that.
        located = [p for p in error.problems if not problems or not str(p).startswith(f"{path}: ")]
        raise InputError(*problems, *located) from None
    if problems:
        raise InputError(*problems)
    return section


def _format_of(path: Path) -> Format:
    name = FOLDER if path.is_dir() else path.name.lower()
    found = {end: format for format in _FORMATS for end in format.endings if name.endswith(end)}
    importable = declared(files, ImportFormat, "format")  # type: ignore[type-abstract]
    if not found and any(name.endswith(format.endings) for format in importable):
        raise InputError(
            f"{path}: is a CAD file; convert it to a section with `hullcollapse import`"
        )
    if not found:
        *others, last = (format.about for format in _FORMATS)
        raise InputError(f"{path}: give {', '.join(others)}, or {last}")
    # The longest ending wins, so that ship.toml.txt is read as TOML.
    return found[max(found, key=len)]


def write(section: Section, path: str | os.PathLike[str]) -> None:
    """Write a section as a TOML file, a workbook or a folder of CSV files.

    Parameters
    ----------
    section : Section
        The section to write.
    path : str or path-like
        A name that ends in .toml or .xlsx; an existing file is replaced. For CSV files, give an
        empty folder, or a new name without an ending.

    Raises
    ------
    InputError
        If the section is not valid or contains a Python function, or if the path cannot be written.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> section = hc.example("box-girder")
    >>> hc.write(section, "girder.xlsx")
    >>> hc.read("girder.xlsx").name == section.name
    True
    """
    save(Structure(section), Path(path))


def save(structure: Structure, path: Path) -> None:
    """Write a section that is already laid out."""
    check_target(path, [])
    _WRITERS[_ending(path)](structure, path)


def check_target(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a path that a section cannot be written to."""
    if _ending(path) == FOLDER:
        return check_folder(path)
    check_outputs([path], inputs)
    if _ending(path) not in _WRITERS:
        endings = " or ".join(known for known in _WRITERS if known != FOLDER)
        raise InputError(f"{path}: give a name that ends in {endings}, or a folder for CSV files")


def _ending(path: Path) -> str:
    # Path.is_dir would raise for a name that is too long.
    return FOLDER if os.path.isdir(path) else path.suffix.lower() or FOLDER  # noqa: PTH112
