"""A section as TOML text."""

import textwrap
from collections.abc import Iterator
from typing import Any

import tomlrt

from hullcollapse.files.plain import format_needed, plain
from hullcollapse.files.toml.joined_panels import tidied
from hullcollapse.findings.wording import printable
from hullcollapse.model.section import Origin, Section

_UNITS = "Lengths are in mm and stresses in MPa, unless a key names a unit."
_LONGEST_LINE = 90


def section_toml(section: Section) -> str:
    version = {"format": format_needed(section)}
    return heading(section.origin) + keys_toml(version | plain(tidied(section)) | version)


def heading(origin: Origin) -> str:
    return "".join(f"# {line}\n" for line in (*_account(origin), _UNITS))


def keys_toml(keys: dict[str, Any]) -> str:
    document = tomlrt.Document()
    for key, value in keys.items():
        document[key] = at_top(value)
    return tomlrt.dumps(document)


def _account(origin: Origin) -> Iterator[str]:
    """What an import left out or assumed stays with the file."""
    texts = [f"Imported from {origin.name!r}.", *(one.text for one in origin.notes)]
    for text in texts if origin.imported else ():
        yield from textwrap.wrap(printable(text), _LONGEST_LINE, subsequent_indent="  ")


def at_top(value: Any) -> Any:
    """Outside any row, a table gets a heading."""
    if isinstance(value, dict):
        return tomlrt.Table.section({key: at_top(item) for key, item in value.items()})
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return tomlrt.AoT(map(row, value))
    return in_row(value)


def row(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: in_row(value) for key, value in keys.items()}


def in_row(value: Any) -> Any:
    """A long list has an item to a line."""
    if isinstance(value, list) and len(repr(value)) > _LONGEST_LINE:
        return tomlrt.Array(value, multiline=True)
    return value
