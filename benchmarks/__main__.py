"""Measure speed and memory, and print the table of docs/speed.md."""

import argparse
import multiprocessing
import os
import platform
import random
import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import hullcollapse as hc
from benchmarks.processes import run_command
from hullcollapse.analysis import DIRECTIONS, shortened_side
from hullcollapse.solver.smith import bend
from tools.browser import opened_report
from validation.opensees_model import PeerModel
from validation.references import VLCC

Row = tuple[str, str, str]
# What is timed, its target, and what gives its seconds.
Timed = list[tuple[str, str, Callable[[], float]]]
ROUNDS, CASES = 7, 128
TANKER = Path(__file__).parents[1] / "examples" / "double-hull-tanker.toml"
SIZED = (
    "thickness@deck=14:26:0.5",
    "thickness@bottom=13:22:0.5",
    "thickness@inner bottom=12:20:0.5",
    "thickness@side=12:20:0.5",
    "thickness@inner side=11:18:0.5",
    "profile@deck=HP 280x12,HP 320x13,T 300x11+120x16,T 340x13+130x18,T 400x13+150x20",
)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def fastest(*timers: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """The best time of each. They take turns, so that a busy spell falls on all of them."""
    times = [[timer() for timer in timers] for _ in range(rounds + 1)][1:]
    return [min(own) for own in zip(*times, strict=True)]


def each_its_own(section: hc.Section) -> hc.Section:
    variables = [hc.Variable(quantity=name, per="element") for name in ("yield", "thickness")]
    return section.changed(sampling=variables)


def one_sample(section: hc.Section, curve: str) -> float:
    return seconds(partial(hc.sample, section, samples=1000, jobs=1, curve=curve)) / 1000


def one_case(section: hc.Section, quantity: str) -> float:
    """Of a sweep from 0.6 to 1 times the first strake's thickness, and never the same twice."""
    first = section.panels[0]
    thickness = first.thickness or first.strakes[0].thickness
    values = thickness * (np.linspace(0.6, 1, CASES) + random.uniform(0, 0.001))
    return seconds(partial(hc.sweep, section, {quantity: values}, jobs=1)) / CASES


def against_peer(section: hc.Section, curve: str, more: Timed) -> Iterator[Row]:
    result = hc.analyse(section, curve=curve, fixed_axis=True)
    gap = max(
        abs(PeerModel(result, way).bend().max() / bending.ultimate_moment_kNm - 1)
        for way, bending in result.bendings.items()
    )
    if gap > 0.005:
        raise SystemExit(f"The solvers differ by {gap:.2%}, so their times cannot be compared.")

    def peer() -> float:
        return sum(seconds(PeerModel(result, way).bend) for way in DIRECTIONS)

    def solver() -> float:
        return sum(
            seconds(partial(bend, result.solution.fibres, shortened_side(way), 100, False))
            for way in DIRECTIONS
        )

    work = [(f"`{curve}`: solver alone", "30 ×", solver), *more]
    theirs, *ours = fastest(peer, *(timer for *_, timer in work))
    yield f"`{curve}`: ultimate moments against OpenSees", "within 0.5 %", f"{100 * gap:.4f} %"
    for (what, target, _), own in zip(work, ours, strict=True):
        times = f"{1e3 * own:.2f} ms against {1e3 * theirs:.0f} ms"
        yield what, target, f"{theirs / own:.1f} × ({times})"


def samples(section: hc.Section, curve: str, usual: str, by_element: str = "none") -> Timed:
    own = "each element its own yield and thickness"
    return [
        (f"`{curve}`: one sample, the usual variables", usual, partial(one_sample, section, curve)),
        (
            f"`{curve}`: one sample, {own}",
            by_element,
            partial(one_sample, each_its_own(section), curve),
        ),
    ]


def changes(section: hc.Section) -> Timed:
    name = section.panels[0].name
    return [
        (
            f"one case of a sweep of `thickness@{name}`",
            "4 ×",
            partial(one_case, section, f"thickness@{name}"),
        ),
        (
            "one case of a sweep of every `thickness`",
            "4 ×",
            partial(one_case, section, "thickness"),
        ),
        (
            "`analyse` from Python, laid out anew",
            "none",
            partial(seconds, partial(hc.analyse, section)),
        ),
    ]


def _sampled(section: hc.Section, count: int) -> None:
    hc.sample(section, samples=count, jobs=1)


def two_cores(section: hc.Section) -> Iterator[Row]:
    """Two processes that share nothing show what the machine can give."""
    sampling = partial(hc.sample, section, samples=10_000)
    sweeping = partial(hc.sweep, section, {"span": range(4000, 6000, 5)})
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        apart = partial(pool.starmap, _sampled, [(section, 5000)] * 2, 1)
        works = [*(partial(work, jobs=n) for work in (sampling, sweeping) for n in (1, 2)), apart]
        one, threads, alone, shared, processes = fastest(*(partial(seconds, own) for own in works))
    for what, target, slow, quick in (
        ("10,000 samples", "1.7 ×", one, threads),
        ("the same in two separate processes", "none", one, processes),
        ("a sweep of 400 cases", "none", alone, shared),
    ):
        times = f"{quick:.1f} s against {slow:.1f} s"
        yield f"two cores against one, {what}", target, f"{slow / quick:.2f} × ({times})"


def _shifted(panel: hc.Panel, by: float) -> hc.Panel:
    groups = [g.changed(at_y=[y + by for y in g.at_y]) if g.at_y else g for g in panel.stiffeners]
    return panel.changed(points=[(y + by, *rest) for y, *rest in panel.points], stiffeners=groups)


def tenfold(section: hc.Section, folder: Path) -> Iterator[Row]:
    """Ten copies of the section, side by side."""
    panels = [_shifted(panel, 1e5 * copy) for copy in range(10) for panel in section.panels]
    for form, suffix in (("TOML", ".toml"), ("CSV", "")):
        paths = [folder / f"{name}{suffix}" for name in ("one", "ten")]
        for path, own in zip(paths, (section, section.changed(panels=panels)), strict=True):
            hc.write(own, path)
        runs = [partial(lambda path: hc.analyse(hc.read(path)), path) for path in paths]
        small, large = fastest(*(partial(seconds, run) for run in runs))
        peaks, counts = [], []
        for run in runs:
            tracemalloc.start()
            counts.append(sum(run().section.elements.values()))
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        yield (
            f"{counts[1]:,} elements against {counts[0]:,}, from {form} to result",
            "11 × at most",
            f"{large / small:.1f} × the time, {peaks[1] / peaks[0]:.1f} × the memory",
        )


def slider(section: hc.Section, folder: Path) -> Iterator[Row]:
    """The time from one picture to the next while the report's slider moves at each."""
    drag = """async () => {
      const [slider, start] = [document.getElementById("slider"), performance.now()];
      for (let step = 0; step < 300; step++) {
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
      }
      return (performance.now() - start) / 300;
    }"""
    with opened_report(section, folder / "report.html") as page:
        size, frame = (folder / "report.html").stat().st_size / 1e6, page.evaluate(drag)
    yield (
        "the report, and its slider",
        "3 MB, no lag",
        f"{size:.2f} MB, {1e3 / frame:.0f} frames a second",
    )


def commands(path: Path, folder: Path) -> Iterator[Row]:
    for what, target, arguments in (
        ("`--help`", "0.2 s", ["--help"]),
        ("`analyse`", "2 s, 300 MB", ["analyse", path]),
        ("`analyse --plot`", "2 s, 300 MB", ["analyse", path, "--plot", folder / "curves.png"]),
    ):
        times, sizes = zip(*(run_command(*arguments) for _ in range(ROUNDS)), strict=True)
        yield what, target, f"{statistics.median(times):.2f} s, {statistics.median(sizes):.0f} MB"
    time_taken, size = run_command(
        "sample", path, "--samples", 100_000, "--csv", folder / "all.csv"
    )
    yield "`sample --samples 100000 --csv`", "500 MB", f"{size:.0f} MB, {time_taken:.0f} s"


def tanker() -> Iterator[Row]:
    times = [[run_command(name, TANKER)[0] for name in ("analyse", "check")] for _ in range(ROUNDS)]
    analysing, checking = map(statistics.median, zip(*times, strict=True))
    yield (
        "`check` against `analyse`, the double-hull tanker",
        "1.3 × at most",
        f"{checking / analysing:.2f} × the time ({checking:.2f} s against {analysing:.2f} s)",
    )
    time_taken, _ = run_command("size", TANKER, *(f"--vary={one}" for one in SIZED))
    yield "`size`, six variables of that tanker", "about 60 s", f"{time_taken:.0f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("section", nargs="?", type=Path, default=VLCC, help="else the VLCC")
    path = parser.parse_args().section
    if not path.exists():
        parser.error(f"{path} is not there; name a section, such as examples/bulk-carrier.toml")
    section = hc.read(path)
    print(
        f"{section.name}; {os.cpu_count()} cores, "
        f"{platform.machine()}, Python {platform.python_version()}\n"
    )
    print("| Measurement | Target | Measured |\n| --- | --- | --- |")
    adaptable, calibrated = (
        samples(section, curve, "100 ×") for curve in ("adaptable", "calibrated")
    )
    with tempfile.TemporaryDirectory() as scratch:
        for rows in (
            against_peer(section, "adaptable", [*adaptable, *calibrated, *changes(section)]),
            against_peer(section, "csr", samples(section, "csr", "60 ×", "25 ×")),
            two_cores(section),
            tenfold(section, Path(scratch)),
            slider(section, Path(scratch)),
            commands(path, Path(scratch)),
            tanker(),
        ):
            for row in rows:
                print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main()
