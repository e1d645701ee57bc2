"""Refit the `calibrated` curves for alloys, and write their coefficients into the package."""

import runpy
from typing import Any

import click
import numpy as np

from hullcollapse.lsc.calibration import fitted_alloys
from hullcollapse.lsc.calibration.panels import Panels
from hullcollapse.lsc.calibration.plating import PlateFields
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.model.method import Method
from hullcollapse.report.terminal import console
from hullcollapse.running.runner import Runner
from validation.aluminium import record
from validation.aluminium.fit import AlloyRuns
from validation.aluminium.metals import RANGES
from validation.aluminium.runs import rerun
from validation.calibration.joint_fit import split
from validation.calibration.record import by_kind, write_record
from validation.calibration.writing import MAX_LAM, ranges_of, write_module


def refit() -> None:
    """Fit the coefficients, and store them with the accuracy of every method."""
    runs = AlloyRuns()
    fit, fields = runs.fit(), PlateFields.of(runs.plates)
    lam, coefficients = PanelQuantities(runs.panels, Method()).lam, split(fit.coefficients)
    tables: dict[str, dict[str, Any]] = {
        "PANELS": coefficients.panels,
        "PANEL_RANGES": ranges_of(Panels(runs.panels).slenderness(np.minimum(lam, MAX_LAM))),
        "PLATING": coefficients.plating,
        "PLATING_RANGES": ranges_of({"beta": fields.beta[fields.free == 0]}),
        "ALLOY_RANGES": RANGES,
    }
    write_module(fitted_alloys, "validation.aluminium", tables)
    # The comparisons must use the new coefficients, as they are stored.
    stored = runpy.run_path(fitted_alloys.__file__)
    for name in ("PANELS", "PLATING"):
        getattr(fitted_alloys, name).update(stored[name])
    cross_validated = by_kind("", runs.kinds, fit.held_out(runs.ratios))
    write_record({record.FITTED: cross_validated} | record.comparisons(), record.RECORD)


@click.command()
@click.option(
    "--run", is_flag=True, help="Rerun the shell models first, for about a quarter of an hour."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run the models on this Dask cluster.")
def main(run: bool, scheduler: str | None) -> None:
    """Fit the calibrated curves of welded aluminium to the stored finite element runs."""
    if run:
        with console.progress("Finite elements") as bar:
            rerun(Runner(None, scheduler, None, bar))
    refit()
    for table in (
        record.fitted_table,
        record.held_out_table,
        record.method_table,
        record.formula_table,
    ):
        console.show(table())


if __name__ == "__main__":
    main(prog_name="python -m validation.aluminium")
