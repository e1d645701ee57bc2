"""Convert a section to TOML text."""

import textwrap
from collections.abc import Iterator
from typing import Any

import tomlrt

from hullcollapse.files.plain import format_needed, plain
from hullcollapse.files.toml.joined_panels import with_joined_panels
from hullcollapse.findings.wording import printable
from hullcollapse.model.section import Origin, Section

_UNITS = "Lengths are in mm and stresses in MPa, unless a key names a unit."
_MAX_LINE_LENGTH = 90


def section_toml(section: Section) -> str:
    """Return the text of a section's file, in the earliest format that can store the section."""
    version = {"format": format_needed(section)}
    return heading(section.origin) + keys_toml(
        version | plain(with_joined_panels(section)) | version
    )


def heading(origin: Origin) -> str:
    """Return the comment at the top of a file: the import log, if any, and the units."""
    return "".join(f"# {line}\n" for line in (*_import_log(origin), _UNITS))


def keys_toml(keys: dict[str, Any]) -> str:
    """Return plain keys as TOML text, without checking them."""
    document = tomlrt.Document()
    for key, value in keys.items():
        document[key] = at_top(value)
    return tomlrt.dumps(document)


def _import_log(origin: Origin) -> Iterator[str]:
    """Yield the lines of the import log, so that the file records what was left out or assumed."""
    texts = [f"Imported from {origin.name!r}.", *(finding.text for finding in origin.notes)]
    for text in texts if origin.imported else ():
        yield from textwrap.wrap(printable(text), _MAX_LINE_LENGTH, subsequent_indent="  ")


def at_top(value: Any) -> Any:
    """Lay out a value that is outside any row, where each table gets a header."""
    if isinstance(value, dict):
        return tomlrt.Table.section({key: at_top(child) for key, child in value.items()})
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return tomlrt.AoT(map(row, value))
    return in_row(value)


def row(keys: dict[str, Any]) -> dict[str, Any]:
    """Lay out one row of a list of tables, such as a panel."""
    return {key: in_row(value) for key, value in keys.items()}


def in_row(value: Any) -> Any:
    """Lay out a value inside a row. A long list gets one item on each line."""
    if isinstance(value, list) and len(repr(value)) > _MAX_LINE_LENGTH:
        return tomlrt.Array(value, multiline=True)
    return value
