"""Where finite elements run. A family of curves is asked from deep within an analysis, which
knows nothing of cores."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from hullcollapse.running.runner import Runner

_runner = ContextVar("runner", default=Runner())  # noqa: B039 (it is frozen)


@contextmanager
def running_on(runner: Runner) -> Iterator[None]:
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


def current_runner() -> Runner:
    return _runner.get()


def cores() -> int:
    from joblib import cpu_count

    return int(_runner.get().jobs or cpu_count())
