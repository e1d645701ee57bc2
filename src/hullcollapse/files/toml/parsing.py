"""Read TOML text, and find the line of a key in it."""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.files.source import UnparsableText, nearest_known
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.utilities import limits

# A string or a comment. An unclosed string matches too, so that no text is searched twice.
FREE_TEXT = (
    r'#[^\n]*|"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|\'\'\'.*?(?:\'{3,5}|\Z)'
    r'|"(?:[^"\\\n]++|\\.)*+"?|\'[^\'\n]*+\'?'
)
TOKEN = re.compile(rf"{FREE_TEXT}|[\[\]{{}}=,\n]|[^\s\[\]{{}}=,#\"']+", re.DOTALL)
TOO_DEEP = f"nested deeper than the limit of {limits.NESTING} levels"
_HINTS = (
    (r"[“”‘’„]", 'use straight quotes (")'),
    (r"=\s*-?\d+,\d", "write a decimal point, and no thousands separator"),
    (r"=\s*(True|TRUE|False|FALSE)\b", "write true and false in lower case"),
    (r"=\s*-?[\d.]+ *[A-Za-z]", "give the number alone, in mm or MPa"),
    (r"=\s*[A-Za-z]", "put text in quotes"),
)

_COMMA = FindingType(
    "comma-in-list",
    WARNING,
    "a comma in a TOML list may be a decimal comma",
    "{place}: {digits} was read as two numbers.",
    "If it is one number, write it with a decimal point. If not, put a space after the comma.",
)


def plain_spaces(text: str) -> str:
    """Replace the special spaces from word processors and web pages, which TOML does not allow."""
    return re.sub("[\u200b\ufeff]", "", re.sub("[\xa0\u2000-\u200a\u202f\u3000]", " ", text))


def parse_toml(text: str, name: str, notes: list[Finding]) -> dict[str, Any]:
    """Parse the text. `name` is the file's name for messages, and findings are added to `notes`."""
    text = plain_spaces(text)
    bare = re.sub(FREE_TEXT, _blanked, text, flags=re.DOTALL)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.findall(r"[][{}]", bare))
    dotted = re.search(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.NESTING}}}", bare)
    if dotted or max(depths, default=0) > limits.NESTING:
        raise InputError(f"{name}: {TOO_DEEP}")
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise UnparsableText(_syntax_problem(error, text, name)) from None
    for numbers in re.finditer(r"\[[-\d\s.,]*+\]", bare):
        # In [0, 12,5] a decimal comma would be read as a separator.
        if re.search(r"\d, +[-\d]", numbers[0]) and (
            tight := re.search(r"\d+,\d+", numbers[0][:5000])
        ):
            line = bare.count("\n", 0, numbers.start()) + 1
            notes.append(_COMMA(place=f"{name}, line {line}", digits=tight[0]))
            break
    return data


def _blanked(match: re.Match[str]) -> str:
    return "" if match[0][0] == "#" else "s" + "\n" * match[0].count("\n")


def _syntax_problem(error: Exception, text: str, name: str) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
    cause, number = (found[1], int(found[2])) if found else (str(error), text.count("\n") + 1)
    line = text.split("\n")[number - 1].strip()[:200]
    hint = next((f"; {advice}" for pattern, advice in _HINTS if re.search(pattern, line)), "")
    return f"{name}, line {number}: not valid TOML: {cause[:200]} in {line[:70]!r}{hint}"


def locator(text: str, path: Path) -> Callable[[Problem], str]:
    """Return a function that words a problem with the line of its key."""
    lines = cache(lambda: key_lines(text))

    def locate(problem: Problem) -> str:
        line = lines().get(nearest_known(lines(), problem.path))
        return f"{path}{f', {line}' if line else ''}: {problem}"

    return locate


def key_lines(text: str) -> dict[KeyPath, str]:
    """Return the line of each key and array item of a valid document, by its lower-case path."""
    lines: dict[KeyPath, str] = {}
    counts: dict[KeyPath, int] = {}
    # The open arrays and inline tables: the path, and for an array the number of its next item.
    stack: list[tuple[KeyPath, int | None]] = []
    table: KeyPath = ()
    value: KeyPath | None = None
    keys: list[str] = []
    line, heading = 1, 0

    def mark(path: KeyPath) -> KeyPath:
        for length in range(1, len(path) + 1):
            lines.setdefault(path[:length], f"line {line}")
        return path

    for token in TOKEN.findall(text.replace("\u200b", "").replace("\ufeff", "")):
        in_array = bool(stack) and stack[-1][1] is not None
        if token[0] in "#\n":
            pass
        elif token == "," and stack:
            path, item = stack[-1]
            stack[-1] = (path, None if item is None else item + 1)
        elif token in ("]", "}") and stack:
            stack.pop()
        elif in_array or value is not None:
            path = mark((*stack[-1][0], stack[-1][1] or 0) if in_array else value or ())
            if token in ("[", "{"):
                stack.append((path, 0 if token == "[" else None))
            value = None
        elif token == "[":
            heading += 1
        elif token == "]" and heading:
            table = ()
            for index, key in enumerate(keys, 1):
                table += (key,)
                if heading == 2 and index == len(keys):
                    counts[table] = counts.get(table, -1) + 1
                if table in counts:
                    table += (counts[table],)
            keys, heading = [], 0
            mark(table)
        elif token == "=":
            keys, value = [], mark((*(stack[-1][0] if stack else table), *keys))
        elif token != "]":
            words = [token[1:-1]] if token[0] in "\"'" else token.split(".")
            keys += [word.strip().lower() for word in words if word]
        line += token.count("\n")
    return lines
