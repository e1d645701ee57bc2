"""Measure the finite element commands, and print their table in docs/speed.md."""

import os
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.timing import Row, fastest, print_table, seconds
from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from validation.references import VLCC

PANEL = ["--span", 3500, "--spacing", 800, "--thickness", 16, "--yield", 315, "--profile"]


def against_default(section: hc.Section) -> str:
    """Compare the time of an analysis with `calibrated` and with `adaptable` curves."""

    def analysed(curve: str) -> None:
        # hc.analyse would add a second analysis for the best estimate.
        analyse(Structure(section), hc.Method(curve=curve))

    runs = (partial(analysed, name) for name in ("calibrated", "adaptable"))
    calibrated, default = fastest(*(partial(seconds, run) for run in runs))
    return f"{calibrated / default:.2f} × the time of an analysis"


def rows() -> Iterator[Row]:
    yield "`calibrated` against `adaptable`", against_default(hc.read(VLCC))
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HULLCOLLAPSE_CACHE"] = scratch
        hc.write(hc.example("box-girder"), box := Path(scratch, "box.toml"))
        hull = ["analyse", VLCC, "--curve", "fe"]
        for what, arguments in (
            ("`panel --fe`, a tee", ["panel", *PANEL, "T 300x11+120x16", "--fe"]),
            ("`verify`, the example `box-girder`", ["verify", box]),
            ("`analyse --curve fe`", hull),
            ("`analyse --curve fe` again, from the cache", hull),
        ):
            taken, size = run_command(*arguments)
            time = f"{taken / 60:.1f} minutes" if taken > 90 else f"{taken:.0f} s"
            yield what, f"{time}, {size:.0f} MB"


def main() -> None:
    if not VLCC.exists():
        raise SystemExit(f"The VLCC's section is not at {VLCC}.")
    print_table(rows())


if __name__ == "__main__":
    main()
