"""Record the calls that a chunk makes to user-defined functions, and replay them.

A stored chunk is still valid if the functions return the same values for the same arguments.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from hullcollapse.running.chunks import Chunk, Work
from hullcollapse.running.inputs import digest

Function = Callable[..., Any]
CALLS = "calls"
# The maximum number of argument values recorded for one chunk, which then occupies about 2 MB.
MAX_VALUES = 100_000


class _Log:
    """A record of calls. Consecutive calls to one function form [function, names, rows]."""

    def __init__(self, functions: Sequence[Function]) -> None:
        self.numbers = {id(function): number for number, function in enumerate(functions)}
        self.series, self.answers, self.size = list[list[Any]](), list[Any](), 0
        self.complete = True

    def add(self, function: Function, values: Mapping[str, Any], answer: Any) -> None:
        self.size += sum(3 * len(v) if isinstance(v, tuple) else 1 for v in values.values())
        self.complete &= id(function) in self.numbers and self.size <= MAX_VALUES
        if not self.complete:
            return
        head = [self.numbers[id(function)], list(values)]
        if not self.series or self.series[-1][:2] != head:
            self.series.append([*head, []])
        self.series[-1][2].append(list(values.values()))
        self.answers.append(_plain(answer))


_log: ContextVar[_Log | None] = ContextVar("user calls", default=None)


def call_user_function(function: Function, values: Mapping[str, Any]) -> Any:
    """Call a user's function. Every such call goes through here."""
    log = _log.get()
    try:
        answer = function(**values)
        # Run a generator here, so that an error within it is recorded as the function's error.
        answer = list(answer) if isinstance(answer, Iterator) else answer
    except (Exception, SystemExit) as error:
        if log:
            log.add(function, values, error)
        raise
    if log:
        log.add(function, values, answer)
    return answer


def _plain(answer: Any) -> Any:
    answer = answer.tolist() if hasattr(answer, "tolist") else answer
    if isinstance(answer, Iterable) and not isinstance(answer, str | Iterator):
        return [_plain(value) for value in answer]
    return answer if isinstance(answer, float) else repr(answer)


@dataclass(frozen=True)
class Logged:
    """Work that adds the record of its calls to each chunk, or None if they were too many."""

    work: Work
    functions: Sequence[Function]

    def __call__(self, number: int) -> Chunk:
        token = _log.set(log := _Log(self.functions))
        try:
            chunk = self.work(number)
        finally:
            _log.reset(token)
        calls = {"series": log.series, "answers": digest(log.answers)}
        return chunk | {CALLS: calls if log.complete else None}


def returns_same_values(calls: Mapping[str, Any], functions: Sequence[Function]) -> bool:
    """Return whether the functions still return the recorded values for the recorded calls."""
    token = _log.set(log := _Log(functions))
    try:
        for number, names, rows in calls["series"]:
            for row in rows:
                try:
                    call_user_function(
                        functions[number], dict(zip(names, map(_frozen, row), strict=True))
                    )
                except (Exception, SystemExit):
                    continue  # The error has been recorded as the result.
    finally:
        _log.reset(token)
    return bool(digest(log.answers) == calls["answers"])


def _frozen(value: Any) -> Any:
    """Restore the tuples of a design chart, which JSON has turned into lists."""
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
