"""Measure what sampling gains from a second core, and the memory that it then takes."""

import multiprocessing
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.sections import chosen_section
from benchmarks.timing import Row, fastest, print_table, seconds

_SHORT, _LONG = 10_000, 200_000


def speed_up(what: str, slow: float, fast: float) -> Row:
    """The row for some work that takes these seconds on one core and on two."""
    times = f"{fast:.1f} s against {slow:.1f} s"
    return f"speed-up on two cores, {what}", f"{slow / fast:.2f} × ({times})"


def sampling_rows(path: Path, section: hc.Section) -> Iterator[Row]:
    """Measure a short run and a long one. Two separate processes show the best possible."""
    short = [partial(hc.sample, section, samples=_SHORT, jobs=jobs) for jobs in (1, 2)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        half = partial(hc.sample, samples=_SHORT // 2, jobs=1)
        works: list[Callable[[], object]] = [*short, partial(pool.map, half, [section] * 2, 1)]
        serial, threads, processes = fastest(*(partial(seconds, work) for work in works))
    yield speed_up(f"{_SHORT:,} samples", serial, threads)
    yield speed_up(f"{_SHORT:,} samples in two separate processes", serial, processes)
    long = (partial(hc.sample, section, samples=_LONG, jobs=jobs) for jobs in (1, 2))
    yield speed_up(f"{_LONG:,} samples", *map(seconds, long))
    command = partial(run_command, "sample", path, "--samples", _LONG, "--jobs")
    (slow, one_core), (fast, two_cores) = command(1), command(2)
    yield speed_up(f"the command `sample --samples {_LONG}`", slow, fast)
    memory = f"{one_core:.0f} MB and {two_cores:.0f} MB"
    yield f"the memory of `sample --samples {_LONG}` on one core and on two", memory


if __name__ == "__main__":
    print_table(sampling_rows(*chosen_section(__doc__)))
