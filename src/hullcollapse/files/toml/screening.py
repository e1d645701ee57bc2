"""Refuse a large file that is plainly no section, without parsing the whole of it."""

import re
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError, Problem
from hullcollapse.files.format import find_key, refuse_later_format
from hullcollapse.files.toml.parsing import TOKEN, locator, parse_toml
from hullcollapse.files.toml.size_limits import refuse_past_limits
from hullcollapse.model.section import Section

# Characters. So many faults are listed within a second.
HEAD = 100_000
_UNFINISHED = "…"
_SINGLE_VALUES = ("format", "name", "symmetric", "span", "material")


def screen(text: str, path: Path) -> None:
    head = _head(text)
    data = parse_toml(head, str(path), [])
    refuse_later_format(data, path)
    try:
        # With a key that is refused, the checks of the whole are not made. They would miss a
        # material or panel that is defined further down.
        Section(**dict[str, Any](data, **{_UNFINISHED: None}))
    except InputError as error:
        if sure := [problem for problem in error.problems if _holds_for_whole(problem, data)]:
            locate = locator(head, path)
            stopped = f"{path}: only its first {HEAD:,} characters were checked"
            raise InputError(stopped, *map(locate, sure)) from None
    if not re.search(r"panels|elements|\\u00", text.lower()):
        raise InputError(f"{path}: is no section: it has neither [[panels]] nor [[elements]]")
    refuse_past_limits(text, str(path))


def _head(text: str) -> str:
    """The start of the text as a document: cut after a line or an item, with its lists closed."""
    end, closers, at_end = 0, "", ""
    for token in TOKEN.finditer(text, 0, HEAD):
        if token[0] in "[{":
            closers = {"[": "]", "{": "}"}[token[0]] + closers[:100]
        elif token[0] in "]}":
            closers = closers[1:]
        elif token[0] == ("," if closers else "\n"):
            end, at_end = token.start(), closers
    return text[:end] + at_end


def _holds_for_whole(problem: Problem, data: dict[str, Any]) -> bool:
    """Whether nothing later in the file could mend it."""
    if problem.cause.startswith("unknown key"):
        return problem.path != (_UNFINISHED,)
    key, item, *_ = (*problem.path, None, None)
    value = find_key(data, str(key))
    if isinstance(item, int):
        return isinstance(value, list) and item < len(value) - 1
    return key in _SINGLE_VALUES
