"""Refit the `calibrated` curves, and write their coefficients into the package."""

import json
import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click
import numpy as np

from hullcollapse.lsc.calibration import fitted
from hullcollapse.report.terminal import console
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats, Mask
from validation.calibration import hull_fit, panel_fit, plating_fit
from validation.calibration.design import design
from validation.calibration.fitting import Fit
from validation.calibration.hulls import HULLS, write_hulls
from validation.calibration.record import RECORD, record_table
from validation.calibration.table import write_table

_HEAD = '''"""Written by `python -m validation.calibration`, which fits them; do not edit."""\n\n'''


def _ranges(values: dict[str, Floats]) -> dict[str, tuple[float, float]]:
    """Return each fitted range. It starts at 0, because stockier members only approach yield."""
    return {name: (0.0, math.ceil(20 * column.max()) / 20) for name, column in values.items()}


def _source(name: str, values: Mapping[str, Any]) -> str:
    lines = (
        f'    "{key}": {np.round(value, 3).tolist() if isinstance(value, float) else value!r},\n'
        for key, value in values.items()
    )
    return f"{name} = {{\n{''.join(lines)}}}\n"


def _held_out(
    fit: Fit, ratios: Callable[[dict[str, float]], Floats], groups: dict[str, Mask]
) -> dict[str, Any]:
    held = fit.held_out(ratios)
    return {name: _summary(held[chosen]) for name, chosen in groups.items()}


def _summary(ratios: Floats) -> list[float]:
    values = (ratios.mean(), ratios.std(ddof=1) / ratios.mean(), ratios.min(), ratios.max())
    return [len(ratios), *(round(float(value), 3) for value in values)]


def refit() -> None:
    """Fit the panels, the plating and then the hulls. Store the coefficients and their accuracy."""
    (panels, short), plating = panel_fit.split(), plating_fit.PlatingRuns()
    peaks, plating_result = panels.fit_peaks(), plating.fit()
    of_panels = peaks.coefficients | panels.fit_shapes(peaks.coefficients).coefficients
    hulls = hull_fit.HullRuns(of_panels, plating_result.coefficients)
    hulls_fit = hulls.fit()
    from_hulls = [
        {name: hulls_fit.coefficients[name] for name in terms}
        for terms in (hull_fit.OF_PANELS, hull_fit.OF_PLATING)
    ]
    parts: dict[str, Mapping[str, Any]] = {
        "PANELS": of_panels | from_hulls[0],
        "PANEL_RANGES": _ranges(panels.panels.slenderness(panels.lam)),
        "PLATING": plating_result.coefficients | from_hulls[1],
        "PLATING_RANGES": _ranges({"beta": plating.flats.beta[plating.flats.free == 0]}),
    }
    Path(fitted.__file__).write_text(
        _HEAD + "".join(_source(*part) for part in parts.items()), "utf-8"
    )

    profiles, kinds = panels.runs.text("profile"), plating.runs.text("kind")
    of_hulls = np.array([hull.kind for hull in HULLS.values()])
    record = _held_out(
        peaks, panels.ratios, {f"Panels: {n}": profiles == n for n in sorted(set(profiles))}
    )
    record["All those panels, taken as the product takes them"] = _summary(
        peaks.held_out(panels.square().ratios)
    )
    record["Panels under 1.73 spacings long; not fitted"] = _summary(
        short.square().ratios(peaks.coefficients)
    )
    record |= _held_out(
        plating_result, plating.ratios, {f"Plating: {n}": kinds == n for n in plating_fit.KINDS}
    )
    record["Folds under 12°, if they counted as supports; not fitted"] = _summary(
        plating.shallow_folds(plating_result.coefficients)
    )
    record |= _held_out(
        hulls_fit, hulls.ratios, {f"Hulls: {n}": of_hulls == n for n in dict.fromkeys(of_hulls)}
    )
    RECORD.write_text(
        json.dumps(record, ensure_ascii=False).replace("], ", "],\n ") + "\n", "utf-8"
    )


@click.command()
@click.option("--run", is_flag=True, help="Rerun the shell models first. This takes hours.")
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
