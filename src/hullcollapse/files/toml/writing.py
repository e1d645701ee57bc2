"""A section as TOML text."""

import textwrap
from collections.abc import Iterator
from typing import Any

import tomlkit

from hullcollapse.files.plain import format_needed, plain
from hullcollapse.files.toml.joined_panels import tidied
from hullcollapse.model.section import Origin, Section
from hullcollapse.remarks.wording import printable

_LONGEST_LINE = 90


def section_toml(section: Section) -> str:
    version = {"format": format_needed(section)}
    data = version | plain(tidied(section)) | version
    document = tomlkit.document()
    for line in _account(section.origin):
        document.add(tomlkit.comment(line))
    document.add(
        tomlkit.comment("Lengths are in mm and stresses in MPa, unless a key names a unit.")
    )
    for key, value in data.items():
        is_tables = isinstance(value, list) and value and isinstance(value[0], dict)
        document[key] = _tables(value) if is_tables else value
    return tomlkit.dumps(document)


def _account(origin: Origin) -> Iterator[str]:
    """What an import left out or assumed stays with the file."""
    texts = [f"Imported from {origin.name!r}.", *(one.text for one in origin.notes)]
    for text in texts if origin.imported else ():
        yield from textwrap.wrap(printable(text), _LONGEST_LINE, subsequent_indent="  ")


def _tables(rows: list[dict[str, Any]]) -> Any:
    tables = tomlkit.aot()
    for row in rows:
        table = tomlkit.table()
        for key, value in row.items():
            table[key] = _inline(value)
            if isinstance(value, list) and len(table[key].as_string()) > _LONGEST_LINE:
                table[key].multiline(True)
        tables.append(table)
    return tables


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list) and value and isinstance(value[0], dict):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return value
