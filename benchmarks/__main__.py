"""Measure speed and memory, and print the first two tables of docs/speed.md."""

import statistics
import tempfile
import tracemalloc
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import hullcollapse as hc
from benchmarks.against_opensees import opensees_rows
from benchmarks.editing import editor
from benchmarks.processes import run_command
from benchmarks.sampling import sampling_rows, speed_up
from benchmarks.sections import chosen_section, side_by_side
from benchmarks.timing import ROUNDS, Row, fastest, print_table, seconds
from tools.browser import opened_report

TANKER = Path(__file__).parents[1] / "examples" / "double-hull-tanker.toml"
SIZED = (
    "thickness@deck=14:26:0.5",
    "thickness@bottom=13:22:0.5",
    "thickness@inner bottom=12:20:0.5",
    "thickness@side=12:20:0.5",
    "thickness@inner side=11:18:0.5",
    "profile@deck=HP 280x12,HP 320x13,T 300x11+120x16,T 340x13+130x18,T 400x13+150x20",
)


def sweep_on_two_cores(section: hc.Section) -> Iterator[Row]:
    sweeping = partial(hc.sweep, section, {"span": range(4000, 6000, 5)})
    timers = (partial(seconds, partial(sweeping, jobs=jobs)) for jobs in (1, 2))
    yield speed_up("a sweep of 400 cases", *fastest(*timers))


def tenfold(section: hc.Section, folder: Path) -> Iterator[Row]:
    """Measure how time and memory grow for ten copies of the section, side by side."""
    copies = side_by_side(section, 10)
    for form, suffix in (("TOML", ".toml"), ("CSV", "")):
        paths = [folder / f"{name}{suffix}" for name in ("one", "ten")]
        for path, variant in zip(paths, (section, copies), strict=True):
            hc.write(variant, path)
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
            f"{large / small:.1f} × the time, {peaks[1] / peaks[0]:.1f} × the memory",
        )


def slider(section: hc.Section, folder: Path) -> Iterator[Row]:
    """Measure the report's size, and its frame rate while the slider moves at every frame."""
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
        "the report's size, and its slider's frame rate",
        f"{size:.2f} MB, {1e3 / frame:.0f} frames a second",
    )


def commands(path: Path, folder: Path) -> Iterator[Row]:
    """Measure the time and memory of whole commands."""
    for what, arguments in (
        ("`--help`", ["--help"]),
        ("`analyse`", ["analyse", path]),
        ("`analyse --plot`", ["analyse", path, "--plot", folder / "curves.png"]),
    ):
        times, sizes = zip(*(run_command(*arguments) for _ in range(ROUNDS)), strict=True)
        yield what, f"{statistics.median(times):.2f} s, {statistics.median(sizes):.0f} MB"
    time_taken, size = run_command(
        "sample", path, "--samples", 100_000, "--csv", folder / "all.csv"
    )
    yield "`sample --samples 100000 --csv`", f"{size:.0f} MB, {time_taken:.0f} s"


def tanker() -> Iterator[Row]:
    """Measure `check` and `size` on the double-hull tanker."""
    times = [[run_command(name, TANKER)[0] for name in ("analyse", "check")] for _ in range(ROUNDS)]
    analysing, checking = map(statistics.median, zip(*times, strict=True))
    yield (
        "`check` against `analyse`, the double-hull tanker",
        f"{checking / analysing:.2f} × the time ({checking:.2f} s against {analysing:.2f} s)",
    )
    time_taken, _ = run_command("size", TANKER, *(f"--vary={variable}" for variable in SIZED))
    yield "`size`, six variables of the double-hull tanker", f"{time_taken:.0f} s"


def main() -> None:
    path, section = chosen_section(__doc__)
    print_table(opensees_rows(section))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print_table(
            chain(
                sampling_rows(path, section),
                sweep_on_two_cores(section),
                tenfold(section, folder),
                slider(section, folder),
                editor(section, folder),
                commands(path, folder),
                tanker(),
            )
        )


if __name__ == "__main__":
    main()
