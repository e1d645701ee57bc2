"""Functions that the early layers need from later layers, which they may not import."""

from collections.abc import Callable, Iterable
from typing import Any


class Hooks:
    """The package's `__init__` stands outside the layers, and fills these in."""

    # A section or a result as HTML.
    html: Callable[[object], str]
    # The names that are registered for the key "curve" or "rule".
    names: Callable[[str], Iterable[str]]
    # The table of corrosion additions for a section, under the named rule or the ship's own.
    corrosion_table: Callable[[Any, str | None], Any]
    # A section with another breadth and depth.
    resized: Callable[[Any, float | None, float | None], Any]


class ShownInNotebooks:
    def _repr_html_(self) -> str:
        return Hooks.html(self)
