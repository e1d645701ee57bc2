"""The accuracy of the calibrated curves, and of the other methods, in welded aluminium."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from hullcollapse.model.method import Method
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.specimens.strengths import Strengths
from hullcollapse.utilities.arrays import Floats
from validation.aluminium.craft import BOXES, CRAFT, FRAMED, MIXED, STIFFENED_BOXES
from validation.aluminium.runs import fitted_runs, held_out_runs, panel_runs, plating_runs
from validation.calibration import hull_table
from validation.calibration.hulls import BARE, STIFFENED
from validation.calibration.record import by_kind, record_table
from validation.calibration.ships import SHIP
from validation.calibration.small_hulls import FOLDED

RECORD = Path(__file__).with_name("record.json")
FITTED, _FORMULAS = "fitted", "formulas"
# The error that the calibrated curves are meant to stay within.
TARGET = 0.08
_FOR_STEEL: dict[str, dict[str, Any]] = {
    "Default": {},
    "`--hard-corners buckling`": {"hard_corners": "buckling"},
    "`csr`": {"curve": "csr"},
    "`s11a`": {"curve": "s11a"},
}
_FOR_ALLOYS: dict[str, dict[str, Any]] = {
    "`paik-duran-2004`": {"formula": "paik-duran-2004"},
    "`effective-width` with `eurocode-9`": {
        "curve": "effective-width",
        "plate_formula": "eurocode-9",
    },
}
# The kinds of hull, of either metal, whose methods are compared.
_GROUPS = {
    "Stiffened": {SHIP, STIFFENED, STIFFENED_BOXES, *CRAFT} - {FRAMED, MIXED},
    "Unstiffened sides": {BARE, FOLDED, FRAMED},
}


def held_out_ratios() -> dict[str, Floats]:
    """Return the calibrated curves ÷ the finite strips for the hulls that were not fitted."""
    runs = held_out_runs()
    ratios = np.array([hull_table.ratio(*run, curve="calibrated") for run in runs])
    return by_kind("", np.array([hull.kind for hull, _ in runs]), ratios)


def _formula_ratios() -> dict[str, Floats]:
    """Return each formula ÷ the finite strips, and the outside formulas ÷ the calibrated curves."""
    runs, panels = panel_runs()
    of_panels = Strengths(panels, Method()).of_panels().values | {"strips": runs["peak_stress"]}
    runs, plates = plating_runs()
    of_plates = Strengths(plates, Method()).of_plates().values | {"strips": runs["peak_stress"]}
    kind, long = runs.text("kind"), plates.span >= plates.breadth
    groups = {
        "Panels": (of_panels, slice(None), "kim-2017", "paik-duran-2004"),
        "Long plates": (of_plates, long & (kind == "plate"), "frankland-1940", "eurocode-9"),
        "Outstands": (of_plates, long & (kind == "outstand"), "frankland-1940", "eurocode-9"),
    }
    ratios = {}
    for title, (values, rows, default, outside) in groups.items():
        for name in ("calibrated", default, outside):
            ratios[f"{title}: `{name}` ÷ strips"] = (values[name] / values["strips"])[rows]
        ratios[f"{title}: `{outside}` ÷ `calibrated`"] = (values[outside] / values["calibrated"])[
            rows
        ]
    return ratios


def comparisons() -> dict[str, dict[str, Floats]]:
    """Return the ratios of the formulas, and those of each method on the hulls of each metal."""
    hulls = {"steel": list(hull_table.usable()), "aluminium": fitted_runs() + held_out_runs()}
    record = {_FORMULAS: _formula_ratios()}
    for name, options in (_FOR_STEEL | _FOR_ALLOYS).items():
        record[name] = {
            f"{group}, {metal}": np.array(
                [hull_table.ratio(*run, **options) for run in runs if run[0].kind in kinds]
            )
            for group, kinds in _GROUPS.items()
            for metal, runs in hulls.items()
            if name in _FOR_STEEL or metal == "aluminium"
        }
    return record


def fitted_table() -> Table:
    """List the cross-validated accuracy of the calibrated curves on the fitted runs."""
    return record_table(RECORD, FITTED)


def formula_table() -> Table:
    """List the accuracy of the formulas on the single panels and plates."""
    return record_table(RECORD, _FORMULAS)


def held_out_table() -> Table:
    """List the accuracy of the calibrated curves on the hulls that were not fitted."""
    ratios = held_out_ratios()
    groups = {"All light craft": CRAFT, "All boxes": BOXES}
    ratios |= {
        title: np.concatenate([ratios[kind] for kind in kinds]) for title, kinds in groups.items()
    }
    rows = [
        [
            kind[0].upper() + kind[1:],
            len(of_kind),
            int(np.sum(abs(of_kind - 1) <= TARGET)),
            Fixed(of_kind.mean(), 2),
            f"{of_kind.min():.2f} to {of_kind.max():.2f}",
        ]
        for kind, of_kind in ratios.items()
    ]
    return Table("", ["Hulls", "Runs", f"Within {100 * TARGET:g} %", "Mean", "Range"], rows)


def method_table() -> Table:
    """List the mean and the range of the other methods, in steel and in aluminium."""
    record = json.loads(RECORD.read_text("utf-8"))
    columns = list(record["Default"])
    rows = [
        [name]
        + [
            "{1:.2f} ({3:.2f} to {4:.2f})".format(*record[name][column])
            if column in record[name]
            else ""
            for column in columns
        ]
        for name in _FOR_STEEL | _FOR_ALLOYS
    ]
    return Table("", ["Method", *columns], rows)
