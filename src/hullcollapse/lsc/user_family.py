"""A family from a user's function, which gives the points of a stiffened element's curve."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.families import csr
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import (
    Function,
    OutOfRange,
    failure,
    refuse_bad_names,
    wanted_quantities,
)
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES
from hullcollapse.lsc.formulas.user_formula import name_and_source
from hullcollapse.lsc.points import Table, above_elastic_plastic, from_origin, merged
from hullcollapse.lsc.recipes.formula_peaks import PEAK_OPTIONS, formula_peaks, with_given_peaks
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.model.method import PanelOptions
from hullcollapse.running.user_calls import ask
from hullcollapse.utilities.arrays import Mask

_QUANTITIES = {name: about for name, about in PANEL_QUANTITIES.items() if name != "chart"} | {
    "peak_stress": "the method's formula's strength, or the option of that name"
}

_DECLINED = FindingType(
    "family-declined",
    BY_SHARE,
    "your family `name` gives no curve, so `csr` serves",
    "{name} gives no curve for {elements}, so the CSR's was used.",
    f"{EITHER_WAY}: extend the family, or compare it with --curve csr.",
)
_TOO_HIGH = FindingType(
    "family-too-high",
    BY_SHARE,
    "a curve of your family `name` rises above the elastic-plastic line",
    "The {name} curve of {elements} rises above the elastic-plastic line; it was used as given.",
    "The result may be too high: check that strain and stress are ratios to yield.",
)


def own_family(
    function: Function, name: str | None = None, source: str = "", plates: Family = csr.CSR
) -> Family:
    name, source = name_and_source(function, name, source)
    wanted = wanted_quantities(function, _QUANTITIES)
    refuse_bad_names("family", name, wanted, _QUANTITIES)
    options: tuple[str, ...] = PEAK_OPTIONS * ("peak_stress" in wanted)
    options += ("initial_deflection",) * ("initial_deflection" in wanted)
    about = f"your function of {', '.join(wanted)}" if wanted else "your function"
    recipe = Recipe(about, partial(_curves, name, function, wanted), options, flat_topped=True)
    return Family(name, source, recipe, plates.plates, function=function)


def _curves(name: str, function: Function, wanted: tuple[str, ...], batch: Batch) -> Table:
    batch.formula[:] = name
    columns = {key: batch.panels[key] for key in wanted if key != "peak_stress"}
    if "peak_stress" in wanted:
        columns["peak_stress"] = with_given_peaks(batch, formula_peaks(batch))
    count, pieces = len(batch.elements), list[tuple[Any, Table]]()
    declined, high = np.zeros(count, bool), np.zeros(count, bool)
    for row in range(count):
        values = {key: column[row].item() for key, column in columns.items()}
        try:
            points = _checked(ask(function, values))
        except (Exception, SystemExit) as error:
            element = batch.elements.describe(row)
            raise failure(f"family {name!r}", element, values, error) from error
        if points is None:
            declined[row] = True
            continue
        pieces.append(([row], table := from_origin(points)))
        batch.last_strain[row], high[row] = points[-1][0], above_elastic_plastic(table)
    batch.row_findings.add(_TOO_HIGH(name=name), high)
    if declined.any():
        pieces.append((declined, _stand_in(name, batch, declined)))
    return merged(count, pieces)


def _checked(value: Any) -> tuple[tuple[float, float], ...] | None:
    """The points are held to the same rules as those of a panel's curve table."""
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


def _stand_in(name: str, batch: Batch, rows: Mask) -> Table:
    if batch.choice.method.strict:
        element = batch.elements.describe(int(rows.argmax()))
        raise OutOfRange(f"{name} has no curve for {element}; choose another, or drop --strict")
    batch.row_findings.add(_DECLINED(name=name), rows)
    rest = Batch(
        batch.elements[rows],
        batch.settings[rows],
        batch.choice,
        batch.row_findings.within(rows),
        "",
    )
    table = csr.PANELS.make(rest)
    batch.formula[rows], batch.mode[rows], batch.in_range[rows] = rest.formula, rest.mode, False
    batch.flat_topped[rows] = csr.PANELS.flat_topped
    return table
