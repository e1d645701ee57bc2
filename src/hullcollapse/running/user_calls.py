"""What a chunk asked of the user's functions. If they answer alike now, it is the same chunk."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from hullcollapse.running.chunks import Chunk, Work
from hullcollapse.running.inputs import digest

Function = Callable[..., Any]
CALLS = "calls"
# Of one chunk, which then takes about 2 MB.
MOST_VALUES = 100_000


class _Log:
    """Calls in a row to one function are kept as one series: [function, names, rows]."""

    def __init__(self, functions: Sequence[Function]) -> None:
        self.numbers = {id(function): number for number, function in enumerate(functions)}
        self.series, self.answers, self.size = list[list[Any]](), list[Any](), 0
        self.whole = True

    def add(self, function: Function, values: Mapping[str, Any], answer: Any) -> None:
        self.size += sum(3 * len(v) if isinstance(v, tuple) else 1 for v in values.values())
        self.whole &= id(function) in self.numbers and self.size <= MOST_VALUES
        if not self.whole:
            return
        head = [self.numbers[id(function)], list(values)]
        if not self.series or self.series[-1][:2] != head:
            self.series.append([*head, []])
        self.series[-1][2].append(list(values.values()))
        self.answers.append(_plain(answer))


_log: ContextVar[_Log | None] = ContextVar("own calls", default=None)


def ask(function: Function, values: Mapping[str, Any]) -> Any:
    """Call a user's function. Every such call goes through here."""
    log = _log.get()
    try:
        answer = function(**values)
        # An error within a generator is the function's own.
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
        return [_plain(item) for item in answer]
    return answer if isinstance(answer, float) else repr(answer)


@dataclass(frozen=True)
class Logged:
    """Work whose chunks carry their calls, or None for them if they were too many to keep."""

    work: Work
    functions: Sequence[Function]

    def __call__(self, number: int) -> Chunk:
        token = _log.set(log := _Log(self.functions))
        try:
            chunk = self.work(number)
        finally:
            _log.reset(token)
        calls = {"series": log.series, "answers": digest(log.answers)}
        return chunk | {CALLS: calls if log.whole else None}


def answered_alike(calls: Mapping[str, Any], functions: Sequence[Function]) -> bool:
    token = _log.set(log := _Log(functions))
    try:
        for number, names, rows in calls["series"]:
            for row in rows:
                try:
                    ask(functions[number], dict(zip(names, map(_frozen, row), strict=True)))
                except (Exception, SystemExit):
                    continue  # The log has it as the answer.
    finally:
        _log.reset(token)
    return bool(digest(log.answers) == calls["answers"])


def _frozen(value: Any) -> Any:
    """JSON has made lists of a chart's tuples."""
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
