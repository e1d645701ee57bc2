"""Make a curve family from a user-defined function that returns a stiffened element's curve."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.families import csr
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import (
    Function,
    OutOfRange,
    failure,
    quantity_parameters,
    refuse_bad_names,
)
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES
from hullcollapse.lsc.formulas.user_formula import name_and_source
from hullcollapse.lsc.points import Table, above_elastic_plastic, from_origin, merged
from hullcollapse.lsc.recipes.formula_peaks import PEAK_OPTIONS, formula_peaks, with_given_peaks
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.model.method import PanelOptions
from hullcollapse.running.user_calls import call_user_function
from hullcollapse.utilities.arrays import Mask

_QUANTITIES = {name: about for name, about in PANEL_QUANTITIES.items() if name != "chart"} | {
    "peak_stress": "the strength from the method's formula, or the `peak_stress` option if set"
}

_NO_CURVE = FindingType(
    "family-declined",
    BY_SHARE,
    "the user-defined family `name` gives no curve, so the `csr` curve is used",
    "{name} gives no curve for {elements}, so the CSR curve was used.",
    f'{EITHER_WAY}: extend the family, or compare the result with `curve = "csr"`.',
)
_TOO_HIGH = FindingType(
    "family-too-high",
    BY_SHARE,
    "a curve of the user-defined family `name` rises above the elastic-plastic line",
    "The {name} curve of {elements} rises above the elastic-plastic line; it was used as given.",
    "The result may be too high: check that strain and stress are ratios to yield.",
)


def family_from_function(
    function: Function, name: str | None = None, source: str = "", plates: CurveFamily = csr.CSR
) -> CurveFamily:
    """Return the family for a user-defined function. Plate elements use the family `plates`."""
    name, source = name_and_source(function, name, source)
    parameters = quantity_parameters(function, _QUANTITIES)
    refuse_bad_names("family", name, parameters, _QUANTITIES)
    options: tuple[str, ...] = PEAK_OPTIONS if "peak_stress" in parameters else ()
    if "initial_deflection" in parameters:
        options += ("initial_deflection",)
    about = f"your function of {', '.join(parameters)}" if parameters else "your function"
    recipe = Recipe(about, partial(_curves, name, function, parameters), options, flat_topped=True)
    return CurveFamily(name, source, recipe, plates.plates, function=function)


def _curves(name: str, function: Function, parameters: tuple[str, ...], batch: Batch) -> Table:
    batch.formula[:] = name
    columns = {key: batch.panels[key] for key in parameters if key != "peak_stress"}
    if "peak_stress" in parameters:
        columns["peak_stress"] = with_given_peaks(batch, formula_peaks(batch))
    count, pieces = len(batch.elements), list[tuple[Any, Table]]()
    no_curve, too_high = np.zeros(count, bool), np.zeros(count, bool)
    for row in range(count):
        values = {key: column[row].item() for key, column in columns.items()}
        try:
            points = _checked(call_user_function(function, values))
        except (Exception, SystemExit) as error:
            element = batch.elements.describe(row)
            raise failure(f"family {name!r}", element, values, error) from error
        if points is None:
            no_curve[row] = True
            continue
        pieces.append(([row], table := from_origin(points)))
        batch.last_strain[row], too_high[row] = points[-1][0], above_elastic_plastic(table)
    batch.row_findings.add(_TOO_HIGH(name=name), too_high)
    if no_curve.any():
        pieces.append((no_curve, _csr_curves(name, batch, no_curve)))
    return merged(count, pieces)


def _checked(value: Any) -> tuple[tuple[float, float], ...] | None:
    """Check the returned points by the same rules as a panel's `curve_table`."""
    if value is None:
        return None
    given: Any = (
        list(value) if isinstance(value, Iterable) and not isinstance(value, str) else value
    )
    try:
        return PanelOptions(curve_table=given).curve_table
    except InputError as error:
        problem = error.problems[0]
        place = f"in point no. {int(problem.path[1]) + 1}, " if len(problem.path) > 1 else ""
        raise InputError(
            f"it returned {repr(given)[:60]}: {place}{problem.cause}; return (strain, stress) "
            "pairs as ratios to yield, or None where it does not apply"
        ) from None


def _csr_curves(name: str, batch: Batch, rows: Mask) -> Table:
    """Return CSR curves for the rows that have no curve, unless `strict` refuses them."""
    if batch.choice.method.strict:
        element = batch.elements.describe(int(rows.argmax()))
        raise OutOfRange(
            f"{name} has no curve for {element}; choose another curve family, or turn off `strict`"
        )
    batch.row_findings.add(_NO_CURVE(name=name), rows)
    csr_batch = Batch(
        batch.elements[rows],
        batch.settings[rows],
        batch.choice,
        batch.row_findings.within(rows),
        "",
    )
    table = csr.PANELS.make(csr_batch)
    batch.formula[rows], batch.mode[rows] = csr_batch.formula, csr_batch.mode
    batch.in_range[rows] = False
    batch.flat_topped[rows] = csr.PANELS.flat_topped
    return table
