"""Refit the `calibrated` curves, and write their coefficients into the package."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click
import numpy as np

from hullcollapse.lsc.calibration import fitted
from hullcollapse.report.terminal import console
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats
from validation.calibration.design import design
from validation.calibration.fitting import Fit
from validation.calibration.hull_table import ratio, usable, write_hulls
from validation.calibration.joint_fit import AllRuns, split
from validation.calibration.record import CALIBRATED, HULL_METHODS, record_table, write_record
from validation.calibration.ships import SHIP
from validation.calibration.table import write_table

_HEAD = '''"""Written by `python -m validation.calibration`, which fits them; do not edit."""\n\n'''
# Beyond this λ the division starts to ignore a stiffener's support of its plating. The curves fit
# such panels, but a hull's moment can be 40 % too low, so the user is warned.
_MAX_LAM = 1.5


def _ranges(values: dict[str, Floats]) -> dict[str, tuple[float, float]]:
    """Return each fitted range. It starts at 0, because stockier members only approach yield."""
    return {name: (0.0, math.ceil(20 * column.max()) / 20) for name, column in values.items()}


def _source(name: str, values: Mapping[str, Any]) -> str:
    lines = (
        f'    "{key}": {np.round(value, 3).tolist() if isinstance(value, float) else value!r},\n'
        for key, value in values.items()
    )
    return f"{name} = {{\n{''.join(lines)}}}\n"


def _by_kind(title: str, kinds: np.ndarray, ratios: Floats) -> dict[str, Floats]:
    return {f"{title}{kind}": ratios[kinds == kind] for kind in dict.fromkeys(kinds)}


def _cross_validated(runs: AllRuns, fit: Fit) -> dict[str, Floats]:
    """Return the ratios of each kind of run, each from a fit that excluded that run."""
    panels, plating, hulls = runs.panels, runs.plating, runs.hulls
    of_panels = runs.held_out(fit, lambda c: panels.ratios(c.panels), 0)
    square = runs.held_out(fit, lambda c: panels.square().ratios(c.panels), 0)
    of_plating = runs.held_out(fit, lambda c: plating.ratios(c.plating), 1)
    as_modelled = runs.held_out(fit, lambda c: hulls.ratios(c, square=False), 2)
    return {
        **_by_kind("Hulls: ", hulls.kinds, runs.held_out(fit, hulls.ratios, 2)),
        "The ships, with the half-waves of their shell models": as_modelled[hulls.kinds == SHIP],
        **_by_kind("Panels: ", panels.runs.text("profile"), of_panels),
        "All these panels, with square half-waves": square,
        **_by_kind("Plating: ", plating.runs.text("kind"), of_plating),
    }


def refit() -> None:
    """Fit the coefficients, and store them with their accuracy."""
    runs = AllRuns()
    fit, panels, flats = runs.fit(), runs.panels, runs.plating.flats
    coefficients = split(fit.coefficients)
    parts: dict[str, Mapping[str, Any]] = {
        "PANELS": coefficients.panels,
        "PANEL_RANGES": _ranges(panels.panels.slenderness(np.minimum(panels.lam, _MAX_LAM))),
        "PLATING": coefficients.plating,
        "PLATING_RANGES": _ranges({"beta": flats.beta[flats.free == 0]}),
    }
    Path(fitted.__file__).write_text(
        _HEAD + "".join(_source(*part) for part in parts.items()), "utf-8"
    )
    record = {CALIBRATED: _cross_validated(runs, fit)}
    for name in [name for name in HULL_METHODS if name != CALIBRATED]:
        ratios = np.array([ratio(*run, **HULL_METHODS[name]) for run in usable()])
        record[name] = _by_kind("", runs.hulls.kinds, ratios)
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
            write_hulls(runner)
    refit()
    console.show(record_table())


if __name__ == "__main__":
    main(prog_name="python -m validation.calibration")
