"""Timing of function calls, and the table in which the results are printed."""

import time
from collections.abc import Callable, Iterable

# What is measured, and the result.
Row = tuple[str, str]
ROUNDS = 7


def seconds(work: Callable[[], object]) -> float:
    """Return the time that one call of `work` takes, in seconds."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def fastest(*timers: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """Return the best time of each timer. They run in turn, so that a busy spell affects all."""
    # The first round only warms up.
    times = [[timer() for timer in timers] for _ in range(rounds + 1)][1:]
    return [min(of_timer) for of_timer in zip(*times, strict=True)]


def print_table(rows: Iterable[Row]) -> None:
    """Print a Markdown table, showing each row as soon as it is measured."""
    print("| Measurement | Result |\n| --- | --- |")
    for measurement, result in rows:
        print(f"| {measurement} | {result} |", flush=True)
    print()
