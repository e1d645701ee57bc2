"""Bend the shell models of the invented hulls, and keep their ultimate moments in `hulls.csv`."""

import csv
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.history import History
from hullcollapse.fe.hull.section import SectionModel
from hullcollapse.fe.runs import run_models
from hullcollapse.fe.solvers import FINITE_STRIPS
from hullcollapse.result import DIRECTIONS
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.plan import plan
from hullcollapse.utilities.units import KILONEWTON_METRE
from validation.calibration.hulls import HULLS, Hull
from validation.calibration.ships import ships
from validation.calibration.small_hulls import small_hulls
from validation.calibration.table import FAILED, NO_PEAK, PEAKED
from validation.cases import moments

TABLE = Path(__file__).with_name("hulls.csv")
_SHIPS, _SMALL_HULLS = 168, 600
ROTATED = "large rotation"


@cache
def design() -> dict[str, Hull]:
    """Return every hull, by name."""
    return ships(_SHIPS) | HULLS | small_hulls(_SMALL_HULLS)


def model_of(hull: Hull) -> SectionModel:
    """Return the model that `verify` runs."""
    method = hc.Method(solver="finite-strip")
    [model] = plan(Structure(hull.section), method, hull.direction, None, 0, False).models.values()
    return model


def _measured(name: str, halves: int, history: History) -> list[str]:
    """Return the row of one run."""
    outcome = PEAKED if history.peak_passed else NO_PEAK if history.finished else FAILED
    outcome = ROTATED if history.rotation_too_large else outcome
    return [name, outcome, f"{halves * history.load.max() / KILONEWTON_METRE:.5g}"]


def write_hulls(hulls: Mapping[str, Hull], runner: Runner, table: Path = TABLE) -> None:
    """Run the shell model of every hull, and store the results."""
    models = [model_of(hull) for hull in hulls.values()]
    histories = run_models([model.model for model in models], FINITE_STRIPS, runner)
    runs = zip(hulls, (model.halves for model in models), histories, strict=True)
    with table.open("w", encoding="ascii", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [["hull", "outcome", "ultimate_moment_kNm"], *(_measured(*run) for run in runs)]
        )


def _stored(table: Path = TABLE) -> list[dict[str, str]]:
    with table.open(encoding="ascii", newline="") as file:
        return list(csv.DictReader(file))


def usable(
    hulls: Mapping[str, Hull] | None = None, table: Path = TABLE
) -> Iterator[tuple[Hull, float]]:
    """Yield each hull whose run gave a strength, with its ultimate moment in kNm."""
    for row in _stored(table):
        if row["outcome"] in (PEAKED, NO_PEAK):
            yield (hulls or design())[row["hull"]], float(row["ultimate_moment_kNm"])


def ratio(hull: Hull, moment: float, **options: Any) -> float:
    """Return Smith's method ÷ the `moment` of the hull's shell model."""
    return float(moments(hull.section, **options)[DIRECTIONS.index(hull.direction)] / moment)
