"""Move comments from one key or row of a TOML document to another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import tomlrt


@dataclass(frozen=True)
class Comments:
    """The comments above an entry, with None for a blank line, and the comment beside it."""

    above: tuple[str | None, ...] = ()
    beside: str | None = None

    def __add__(self, other: "Comments") -> "Comments":
        """Combine comments. A line has room for one comment, so a second goes above it."""
        if self.beside is None or other.beside is None:
            return Comments(self.above + other.above, self.beside or other.beside)
        return Comments((*self.above, *other.above, self.beside), other.beside)


def _has_header(value: Any) -> bool:
    return isinstance(value, tomlrt.Table) and not value.is_inline


def of_entry(parent: Any, key: str | int) -> Comments:
    """Return an entry's comments, without those of the rows or keys inside it."""
    if isinstance(value := parent[key], tomlrt.AoT):
        return Comments()
    if _has_header(value):
        return Comments(value.header_leading_block, value.header_comment)
    return Comments(parent.leading_block.get(key, ()), parent.comments.get(key))


def of_whole(parent: Any, key: str | int) -> Comments:
    """Return an entry's comments, including those of the rows and keys inside it."""
    inner = tuple(line for line in _inside(parent[key]) if line is not None)
    return of_entry(parent, key) + Comments(inner)


def _inside(value: Any) -> Iterator[str | None]:
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        comments = of_whole(value, key)
        yield from (*comments.above, comments.beside)


def put(parent: Any, key: str | int, comments: Comments) -> None:
    """Attach comments to an entry."""
    if isinstance(parent[key], tomlrt.AoT):
        parent, key = parent[key], 0
    above = comments.above if any(line is not None for line in comments.above) else ()
    if _has_header(value := parent[key]):
        if not value.has_header:
            # A table of dotted keys has no header line.
            return put(value, next(iter(value)), comments) if value else None
        value.header_leading_block = above or value.header_leading_block
        value.header_comment = comments.beside
        return None
    if above:
        parent.leading_block[key] = above
    if comments.beside is not None:
        parent.comments[key] = comments.beside
    return None
