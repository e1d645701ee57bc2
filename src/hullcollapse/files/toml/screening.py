"""Refuse a large file that is clearly not a section, without parsing all of it."""

import re
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError, Problem
from hullcollapse.files.format import find_key, refuse_later_format
from hullcollapse.files.toml.parsing import TOKEN, locator, parse_toml
from hullcollapse.files.toml.size_limits import refuse_past_limits
from hullcollapse.model.section import Section

# The length of text that is checked first. Its problems can be listed within a second.
HEAD_CHARACTERS = 100_000
_UNFINISHED = "…"
_SINGLE_VALUES = (
    "format", "name", "symmetric", "span", "material", "bulkhead_spacing", "haz_width", "butt_weld",
)  # fmt: skip


def screen(text: str, path: Path) -> None:
    """Refuse the text if its start has a definite problem, or if it exceeds a size limit."""
    head = _head(text)
    data = parse_toml(head, str(path), [])
    refuse_later_format(data, path)
    try:
        # The unknown key stops the checks of the whole section, which would fail on a material or
        # panel that is defined later in the file.
        Section(**dict[str, Any](data, **{_UNFINISHED: None}))
    except InputError as error:
        if definite := [problem for problem in error.problems if _is_definite(problem, data)]:
            locate = locator(head, path)
            stopped = f"{path}: only its first {HEAD_CHARACTERS:,} characters were checked"
            raise InputError(stopped, *map(locate, definite)) from None
    if not re.search(r"panels|elements|\\u00", text.lower()):
        raise InputError(f"{path}: is not a section: it has neither [[panels]] nor [[elements]]")
    refuse_past_limits(text, str(path))


def _head(text: str) -> str:
    """Return the start of the text as TOML: cut after a line or item, with its lists closed."""
    end, closers, at_end = 0, "", ""
    for token in TOKEN.finditer(text, 0, HEAD_CHARACTERS):
        if token[0] in "[{":
            closers = {"[": "]", "{": "}"}[token[0]] + closers[:100]
        elif token[0] in "]}":
            closers = closers[1:]
        elif token[0] == ("," if closers else "\n"):
            end, at_end = token.start(), closers
    return text[:end] + at_end


def _is_definite(problem: Problem, data: dict[str, Any]) -> bool:
    """Whether nothing later in the file could correct the problem."""
    if problem.cause.startswith("unknown key"):
        return problem.path != (_UNFINISHED,)
    key, index, *_ = (*problem.path, None, None)
    value = find_key(data, str(key))
    if isinstance(index, int):
        return isinstance(value, list) and index < len(value) - 1
    return key in _SINGLE_VALUES
