"""Measure the finite element commands, and print their table in docs/speed.md."""

import os
import tempfile
import tracemalloc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.sections import stiffened_box
from benchmarks.timing import Row, fastest, print_table, seconds
from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from hullcollapse.fe.strips import cholesky
from hullcollapse.fe.strips.structure import StripStructure
from hullcollapse.studies.verification.plan import plan
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.compiling import call
from validation.cases import ships
from validation.references import VLCC

STRIPS: Any = "finite-strip"


@contextmanager
def empty_cache() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, HULLCOLLAPSE_CACHE=folder):
        yield


def against_default(section: hc.Section) -> str:
    """Compare the time of an analysis with `calibrated` and with `adaptable` curves."""

    def analysed(curve: str) -> None:
        # hc.analyse would add a second analysis for the best estimate.
        analyse(Structure(section), hc.Method(curve=curve))

    runs = (partial(analysed, name) for name in ("calibrated", "adaptable"))
    calibrated, default = fastest(*(partial(seconds, run) for run in runs))
    return f"{calibrated / default:.2f} × the time of an analysis"


def _time_and_memory(taken: float, size: float) -> str:
    return f"{taken:.0f} s, {size:,.0f} MB"


def box_girder(path: Path) -> Iterator[Row]:
    """Compare the two solvers, each with an empty cache and with the program already compiled."""
    hc.write(box := hc.example("box-girder"), path)

    def from_python(solver: Any) -> float:
        with empty_cache():
            return seconds(lambda: hc.verify(box, solver=solver))

    def as_command(solver: str) -> float:
        with empty_cache():
            return run_command("verify", path, "--solver", solver)[0]

    for what, timer in (("from Python", from_python), ("as a command", as_command)):
        [strips], calculix = fastest(partial(timer, STRIPS), rounds=3), timer("calculix")
        yield (
            f"`verify` of the example `box-girder` {what}, against CalculiX",
            f"{calculix / strips:.0f} × as fast ({strips:.2f} s against {calculix:.0f} s)",
        )


def tenfold() -> Row:
    """Compare one iteration, with a new tangent, on two stiffened boxes of different breadths."""

    def iteration(structure: StripStructure, factor: Floats) -> None:
        whole, pattern = np.zeros(6, np.int32), structure.pattern
        gradient = structure.energy(np.zeros(structure.size), factor)[1]
        factor[pattern.diagonal()] += structure.damping()
        if call(cholesky.factorise, pattern, factor, whole) >= 0:
            raise RuntimeError("the tangent of an unloaded model is not positive definite")
        call(cholesky.substitute, pattern, factor, gradient, whole)

    runs, counts, peaks = [], [], []
    for fields in (21, 237):
        box = Structure(stiffened_box(fields))
        [model] = plan(box, hc.Method(solver=STRIPS), "sagging", None, 0, False).shell_models
        tracemalloc.start()
        structure = StripStructure(model)
        runs.append(partial(iteration, structure, np.empty(structure.pattern.length)))
        runs[-1]()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        counts.append(len(structure.mesh.strips))
    with threadpool_limits(1):
        small, large = fastest(*(partial(seconds, run) for run in runs))
    return (
        f"{counts[1]:,} strips against {counts[0]:,}, one iteration",
        f"{large / small:.1f} × the time, {peaks[1] / peaks[0]:.1f} × the memory",
    )


def rows(folder: Path) -> Iterator[Row]:
    yield "`calibrated` against `adaptable`", against_default(hc.read(VLCC))
    yield from box_girder(folder / "box.toml")
    yield tenfold()
    strips, path = ["--solver", STRIPS], folder / "ship.toml"
    with empty_cache():
        for name, section in ships().items():
            hc.write(section, path)
            yield f"`verify`, {name}", _time_and_memory(*run_command("verify", path, *strips))
        for what in ("`analyse --curve fe`", "the same again, from the cache"):
            yield what, _time_and_memory(*run_command("analyse", VLCC, "--curve", "fe", *strips))


def main() -> None:
    if not VLCC.exists():
        raise SystemExit(f"The VLCC's section is not at {VLCC}.")
    with tempfile.TemporaryDirectory() as folder:
        print_table(rows(Path(folder)))


if __name__ == "__main__":
    main()
