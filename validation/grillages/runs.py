"""Run the hulls by finite strips, and keep their ultimate moments in `runs.csv`."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import click

import hullcollapse as hc
from hullcollapse.fe.runs import run_models
from hullcollapse.fe.solvers import FINITE_STRIPS
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.plan import flexible_frames, model_of
from hullcollapse.utilities.units import KILONEWTON_METRE
from validation.grillages.hulls import HULLS
from validation.stored_runs import rerun

TABLE = Path(__file__).with_name("runs.csv")
RIGID = "rigid"
# The hull that is also run with a bow of two and of three half-waves in its compartment.
REBOWED = "light deck"


class Run(NamedTuple):
    """One row of the table. `frame` is a profile, an inertia in mm⁴ as text, or RIGID."""

    hull: str
    frame: str
    bow_waves: int
    moment_kNm: float
    peak_passed: bool


def label(frame: str | float) -> str:
    return frame if isinstance(frame, str) else f"{frame:.0e}".replace("e+0", "e")


def bend(section: hc.Section, direction: str, bow_waves: int = 1) -> tuple[float, bool]:
    """The highest moment in kNm of the model that `verify` builds, and whether it is a peak."""
    smith = hc.analyse(section)
    frames = next(flexible_frames(smith, direction), None)
    frames = frames._replace(bow_waves=bow_waves) if frames else None
    built = model_of(smith, FINITE_STRIPS, direction, 1.0, frames)
    [history] = run_models([built.model], FINITE_STRIPS, Runner(1))
    return float(history.load.max()) * built.halves / KILONEWTON_METRE, history.peak_passed


def _runs_of(name: str) -> Iterator[Run]:
    hull = HULLS[name]
    yield Run(name, RIGID, 0, *bend(hull.rigid, hull.direction))
    for frame in hull.frames:
        for waves in (1, 2, 3) if name == REBOWED else (1,):
            yield Run(name, label(frame), waves, *bend(hull.framed(frame), hull.direction, waves))


@cache
def stored() -> tuple[Run, ...]:
    """The rows of the table."""
    with TABLE.open(encoding="ascii", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return tuple(Run(row[0], row[1], int(row[2]), float(row[3]), row[4] == "1") for row in rows)


@click.command()
@click.argument("hulls", nargs=-1, type=click.Choice(list(HULLS)))
def main(hulls: tuple[str, ...]) -> None:
    """Rerun these hulls, or all of them, on one core."""
    rerun(TABLE, Run._fields, stored(), list(HULLS), hulls, _runs_of)


if __name__ == "__main__":
    main(prog_name="python -m validation.grillages.runs")
