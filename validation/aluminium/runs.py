"""The stored runs of the aluminium panels, plating and hulls."""

from pathlib import Path

import numpy as np

from hullcollapse.elements.elements import PLATE, PLATE_WELD_COLUMNS, Elements
from hullcollapse.lsc.formulas.quantities import with_mean_proof_stresses
from hullcollapse.running.runner import Runner
from validation.aluminium.craft import fitted_hulls, held_out_hulls
from validation.aluminium.design import design
from validation.calibration import hull_table
from validation.calibration.hulls import Hull
from validation.calibration.table import Runs, write_table

_ELEMENTS, _FITTED, _HELD_OUT = (
    Path(__file__).with_name(f"{name}.csv") for name in ("runs", "hulls", "held_out")
)


def rerun(runner: Runner) -> None:
    """Run every shell model, and store the results."""
    write_table(design(), runner, _ELEMENTS)
    hull_table.write_hulls(fitted_hulls(), runner, _FITTED)
    hull_table.write_hulls(held_out_hulls(), runner, _HELD_OUT)


def fitted_runs() -> list[tuple[Hull, float]]:
    """Return the hulls of the fit, with their ultimate moments in kNm."""
    return list(hull_table.usable(fitted_hulls(), _FITTED))


def held_out_runs() -> list[tuple[Hull, float]]:
    """Return the hulls that were not fitted, with their ultimate moments in kNm."""
    return list(hull_table.usable(held_out_hulls(), _HELD_OUT))


def panel_runs() -> tuple[Runs, Elements]:
    """Return the runs of the stiffened panels, and the same panels as elements."""
    runs = Runs("panel", table=_ELEMENTS)
    elements = runs.panels()
    return runs, elements.changed(yield_stress=with_mean_proof_stresses(elements).equivalent_yield)


def plating_runs() -> tuple[Runs, Elements]:
    """Return the runs of the plates, outstands and corners, and each field as one element."""
    runs = Runs("plate", "outstand", "corner", table=_ELEMENTS)
    kind, names = runs.text("kind"), ("span", "breadth", "thickness", "plate_yield", "modulus")
    columns = {name: runs[name] for name in (*names, *PLATE_WELD_COLUMNS)} | {
        "kind": np.full(len(kind), PLATE),
        "field_breadth": runs["breadth"],
        "outstand": kind == "outstand",
        "flat_corners": kind == "corner",
    }
    elements = Elements.from_columns(["plate"], columns)
    return runs, elements.changed(yield_stress=with_mean_proof_stresses(elements).plate_yield)
