"""Time alternatives against each other."""

import time
from collections.abc import Callable

# What is measured, its target, and the figure.
Row = tuple[str, str, str]
ROUNDS = 7


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def fastest(*timers: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """The best time of each. They take turns, so that a busy spell falls on all of them."""
    times = [[timer() for timer in timers] for _ in range(rounds + 1)][1:]
    return [min(own) for own in zip(*times, strict=True)]
