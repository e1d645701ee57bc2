"""Measure what the finite elements take, and print their table of docs/speed.md."""

import os
import tempfile
from functools import partial
from pathlib import Path

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.timing import fastest, seconds
from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from validation.references import VLCC

PANEL = ["--span", 3500, "--spacing", 800, "--thickness", 16, "--yield", 315, "--profile"]


def against_default(section: hc.Section) -> str:
    def analysed(curve: str) -> None:
        # Not hc.analyse, which adds a calibrated run to any other.
        analyse(Structure(section), hc.Method(curve=curve))

    runs = (partial(analysed, name) for name in ("calibrated", "adaptable"))
    own, default = fastest(*(partial(seconds, run) for run in runs))
    return f"{own / default:.2f} × the time of an analysis"


def main() -> None:
    if not VLCC.exists():
        raise SystemExit(f"The VLCC's section is not at {VLCC}.")
    print("| Measurement | Target | Measured |\n| --- | --- | --- |")
    print(f"| `calibrated` against `adaptable` | 1 × | {against_default(hc.read(VLCC))} |")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HULLCOLLAPSE_CACHE"] = scratch
        hc.write(hc.example("box-girder"), box := Path(scratch, "box.toml"))
        hull = ["analyse", VLCC, "--curve", "fe"]
        for what, target, arguments in (
            ("`panel --fe`, a tee", "none", ["panel", *PANEL, "T 300x11+120x16", "--fe"]),
            ("`verify`, the example `box-girder`", "none", ["verify", box]),
            ("`analyse --curve fe`", "30 minutes", hull),
            ("the same again", "none", hull),
        ):
            taken, size = run_command(*arguments)
            time = f"{taken / 60:.1f} minutes" if taken > 90 else f"{taken:.0f} s"
            print(f"| {what} | {target} | {time}, {size:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
