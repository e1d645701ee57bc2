"""Phrases that the messages of the import log share."""

from collections.abc import Iterable

from hullcollapse.sections.layout.lines import where


def several(phrases: Iterable[str], limit: int = 6) -> str:
    """List the first few distinct phrases, and say how many more there are."""
    distinct = list(dict.fromkeys(phrases))
    shown = "; ".join(distinct[:limit])
    return f"{shown}; and {len(distinct) - limit:,} more" if len(distinct) > limit else shown


def place(point: complex) -> str:
    """Return the coordinates of a point, to the nearest mm."""
    return where(complex(round(point.real), round(point.imag)))


def named_at(name: str, point: complex) -> str:
    """Return a member's name, if it has one, and its position."""
    return f"{name!r} at {place(point)}" if name else place(point)
