"""Read and write a section as a TOML file."""

from pathlib import Path
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.files.format import Format, Parsed, find_key, refuse_later_format
from hullcollapse.files.output import write_text
from hullcollapse.files.source import Source
from hullcollapse.files.tables.curves_and_panels import read_chart, read_curve
from hullcollapse.files.toml.parsing import locator, parse_toml
from hullcollapse.files.toml.screening import HEAD_CHARACTERS, screen

# The keys that may name a file in place of their rows.
TABLE_READERS = {"chart": read_chart, "curve_table": read_curve}


def read_keys(path: Path, source: Source) -> tuple[str, dict[str, Any]]:
    """Return the file's text, and its keys as they are written."""
    text = source.read_text(path)
    if len(text) > 2 * HEAD_CHARACTERS:
        screen(text, path)
    data = parse_toml(text, str(path), source.notes)
    refuse_later_format(data, path)
    source.locate = locator(text, path)
    return text, data


def _read(path: Path, source: Source) -> Parsed:
    _, data = read_keys(path, source)
    method = find_key(data, "method")
    panels = find_key(method, "panels")
    for table in (method, *(panels.values() if isinstance(panels, dict) else ())):
        for key, value in table.items() if isinstance(table, dict) else ():
            reader = TABLE_READERS.get(key.strip().lower())
            if reader and isinstance(value, str):
                table[key] = reader(path.parent / value, source)
    return data, []


def _write(structure: Structure, path: Path) -> None:
    from hullcollapse.files.toml.writing import section_toml

    write_text(path, section_toml(structure.section))


TOML = Format("a .toml file", (".toml", ".toml.txt"), _read, _write)
