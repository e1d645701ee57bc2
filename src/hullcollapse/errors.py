"""The one exception that invalid input raises, and helpers for wording it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]
_SHOWN_PROBLEMS = 100


@dataclass(frozen=True)
class Problem:
    """One error in the input. `path` leads to its key, so that its line or cell can be found."""

    cause: str
    path: KeyPath = ()
    panel: str = ""

    def __str__(self) -> str:
        path, words = self.path, []
        if self.panel:
            words.append(f"panel {self.panel!r}")
            path = path[2:] if path[:1] == ("panels",) else path
        for key in path:
            if isinstance(key, int) and words:
                words[-1] += f" no. {key + 1}"
            else:
                words.append(str(key) if str(key).isprintable() else repr(key))
        return f"{', '.join(words)}: {self.cause}" if words else self.cause


class InputError(ValueError):
    """The input cannot be used. The message lists each problem with its place and its cause.

    Parameters
    ----------
    *problems
        The problems, usually as text.

    Attributes
    ----------
    problems : tuple
        The distinct problems. `str(problem)` gives the line of the message for each.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> try:
    ...     hc.Strake(thickness=12, materail="AH36")
    ... except hc.InputError as error:
    ...     print(error)
    materail: unknown key 'materail'; did you mean 'material'?
    """

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        found = (p if isinstance(p, Problem) else Problem(p) for p in problems)
        self.problems = tuple(dict.fromkeys(found))

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_SHOWN_PROBLEMS]]
        if len(self.problems) > _SHOWN_PROBLEMS:
            lines.append(f"and {len(self.problems) - _SHOWN_PROBLEMS} more problems")
        return "\n".join(lines)


class OutputError(InputError):
    """An output cannot be written. The message names it, and no input file is at fault."""


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that a name is not known, and offer the nearest one."""
    choices = {choice.casefold(): choice for choice in known}
    near = get_close_matches(name.casefold()[:100], choices, n=1)
    if near:
        return f"unknown {what} {name!r}; did you mean {choices[near[0]]!r}?"
    advice = f"choose from {listed(choices.values(), 30)}" if choices else "there are none"
    return f"unknown {what} {name!r}; {advice}"


def listed(names: Iterable[str], limit: int = 4) -> str:
    """Quote the first few distinct names."""
    distinct = list(dict.fromkeys(names))
    rest = f" and {len(distinct) - limit} more" if len(distinct) > limit else ""
    return ", ".join(map(repr, distinct[:limit])) + rest


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as "1 element" or "1,200 elements"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
