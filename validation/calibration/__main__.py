"""Refit the `calibrated` curves, and write their coefficients into the package."""

from collections.abc import Mapping
from typing import Any

import click
import numpy as np

from hullcollapse.lsc.calibration import fitted
from hullcollapse.report.terminal import console
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats
from validation.calibration import hull_table
from validation.calibration.design import design
from validation.calibration.fitting import Fit
from validation.calibration.hull_table import ratio, usable, write_hulls
from validation.calibration.joint_fit import AllRuns, split
from validation.calibration.record import (
    CALIBRATED,
    HULL_METHODS,
    by_kind,
    record_table,
    write_record,
)
from validation.calibration.ships import SHIP
from validation.calibration.table import write_table
from validation.calibration.writing import MAX_LAM, ranges_of, write_module


def _cross_validated(runs: AllRuns, fit: Fit) -> dict[str, Floats]:
    """Return the ratios of each kind of run, each from a fit that excluded that run."""
    panels, plating, hulls = runs.panels, runs.plating, runs.hulls
    of_panels = runs.held_out(fit, lambda c: panels.ratios(c.panels), 0)
    square = runs.held_out(fit, lambda c: panels.square().ratios(c.panels), 0)
    of_plating = runs.held_out(fit, lambda c: plating.ratios(c.plating), 1)
    as_modelled = runs.held_out(fit, lambda c: hulls.ratios(c, square=False), 2)
    return {
        **by_kind("Hulls: ", hulls.kinds, runs.held_out(fit, hulls.ratios, 2)),
        "The ships, with the half-waves of their shell models": as_modelled[hulls.kinds == SHIP],
        **by_kind("Panels: ", panels.runs.text("profile"), of_panels),
        "All these panels, with square half-waves": square,
        **by_kind("Plating: ", plating.runs.text("kind"), of_plating),
    }


def refit() -> None:
    """Fit the coefficients, and store them with their accuracy."""
    runs = AllRuns()
    fit, panels, flats = runs.fit(), runs.panels, runs.plating.flats
    coefficients = split(fit.coefficients)
    parts: dict[str, Mapping[str, Any]] = {
        "PANELS": coefficients.panels,
        "PANEL_RANGES": ranges_of(panels.panels.slenderness(np.minimum(panels.lam, MAX_LAM))),
        "PLATING": coefficients.plating,
        "PLATING_RANGES": ranges_of({"beta": flats.beta[flats.free == 0]}),
    }
    write_module(fitted, "validation.calibration", parts)
    record = {CALIBRATED: _cross_validated(runs, fit)}
    for name in [name for name in HULL_METHODS if name != CALIBRATED]:
        ratios = np.array([ratio(*run, **HULL_METHODS[name]) for run in usable()])
        record[name] = by_kind("", runs.hulls.kinds, ratios)
    write_record(record)


@click.command()
@click.option("--run", is_flag=True, help="Rerun the shell models first, for about half an hour.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the models on this Dask cluster.")
def main(run: bool, scheduler: str | None) -> None:
    """Fit the calibrated curves to the stored finite element runs."""
    if run:
        with console.progress("Finite elements") as bar:
            runner = Runner(None, scheduler, None, bar)
            write_table(design(), runner)
            write_hulls(hull_table.design(), runner)
    refit()
    console.show(record_table())


if __name__ == "__main__":
    main(prog_name="python -m validation.calibration")
