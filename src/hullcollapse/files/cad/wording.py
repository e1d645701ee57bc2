"""Words that the account of an import shares."""

from collections.abc import Iterable

from hullcollapse.sections.layout.lines import where


def several(items: Iterable[str], most: int = 6) -> str:
    own = list(dict.fromkeys(items))
    return "; ".join(own[:most]) + f"; and {len(own) - most:,} more" * (len(own) > most)


def place(point: complex) -> str:
    return where(complex(round(point.real), round(point.imag)))


def named_at(name: str, point: complex) -> str:
    return f"{name!r} at {place(point)}" if name else place(point)
