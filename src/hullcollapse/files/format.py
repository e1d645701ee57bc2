"""What a file format states. Each folder here declares its own in its `format.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.model.section import FORMAT

FOLDER = "/"
# A section's keys, and the problems that the file itself shows.
Parsed = tuple[dict[str, Any], list[str]]


@dataclass(frozen=True)
class Format:
    """It is read from a name with any of the `endings`, and written to one with the first."""

    about: str
    endings: tuple[str, ...]
    read: Callable[[Path, Source], Parsed]
    write: Callable[[Structure, Path], None] | None = None


def refuse_later_format(data: dict[str, Any], path: Path) -> None:
    version = find_key(data, "format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"{path}: has format {str(version).removesuffix('.0')[:20]}, but this version reads up "
            f"to format {FORMAT}; upgrade hullcollapse"
        )


def find_key(table: Any, key: str) -> Any:
    """Its value, in whatever letter case it is written."""
    pairs = table.items() if isinstance(table, dict) else ()
    return next((value for name, value in pairs if name.strip().lower() == key), None)
