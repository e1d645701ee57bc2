"""Curves from a run of finite elements for each distinct element."""

import numpy as np

from hullcollapse.elements.elements import STIFFENED
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, NOTE, WARNING, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.plate_strength import curved_strength
from hullcollapse.lsc.points import Table, merged
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.utilities.arrays import Floats, Mask

NAME = "fe"
# A curve that is this near to yield at its end has nowhere further to rise.
_YIELDED = 0.99

NO_CURVE = FindingType(
    "fe-no-curve",
    WARNING,
    "the finite elements did not converge before their peak",
    "The finite elements of {elements} did not converge before their peak, so the calibrated "
    "curve was used in their place.",
    brief="no convergence before the peak",
)
_CUT_SHORT = FindingType(
    "fe-cut-short",
    NOTE,
    "the finite elements stopped converging past their peak",
    "The finite elements of {elements} stopped converging past their peak, so the curve ends "
    "there.",
)
STILL_RISING = FindingType(
    "fe-no-peak",
    BY_SHARE,
    "the finite elements had not passed a peak by this strain ÷ yield strain",
    "The finite elements of {elements} had not passed a peak by {value:g} times yield strain, "
    "where the curve ends.",
    "The highest stress so far is no ultimate strength, and may be too low.",
    brief="no peak by {value:g} times yield strain",
)
_CURVED = FindingType(
    "fe-curved-plating",
    BY_SHARE,
    "curved plating is run as if flat",
    "The plating of {elements} is curved: it was run as if flat, and the rules' formula for "
    "shells was added.",
    f"{EITHER_WAY}: `verify` models it as it is.",
)


def _curves(batch: Batch) -> Table:
    from hullcollapse.fe.elements import as_ratios, element_model
    from hullcollapse.fe.models.sizes import Sizes
    from hullcollapse.fe.runs import run_models

    e, sizes = batch.elements, Sizes(batch.choice.method.initial_deflection)
    models = [element_model(e, index, sizes) for index in range(len(e))]
    histories = run_models(models, batch.runner)
    curves = [as_ratios(*pair) for pair in zip(models, histories, strict=True)]
    rows = np.eye(len(e), dtype=bool)
    table = merged(
        len(e), [(row, (a[None], b[None])) for row, (a, b) in zip(rows, curves, strict=True)]
    )
    # A brick's thickness grows as it is squashed, which lifts its force a hair above yield.
    table = table[0], np.minimum(table[1], 1)
    finished, passed = (
        np.array([getattr(h, n) for h in histories]) for n in ("finished", "peak_passed")
    )
    yielded = finished & (table[1][:, -1] > _YIELDED)
    batch.formula[:], batch.last_strain[:] = NAME, np.where(yielded, np.inf, table[0][:, -1])
    batch.row_findings.add(_CUT_SHORT(), passed & ~finished)
    batch.row_findings.add(
        STILL_RISING(value=round(table[0].max(), 2)), finished & ~passed & ~yielded
    )
    if (curved := (e.shell_radius > 0) & (e.kind != STIFFENED)).any():
        batch.row_findings.add(_CURVED(), curved)
        table[1][curved] = _with_curvature(batch, curved, table)
    failed = ~finished & ~passed
    if not failed.any():
        return table
    return merged(len(failed), [(np.ones_like(failed), table), (failed, _stand_ins(batch, failed))])


def _with_curvature(batch: Batch, rows: Mask, table: Table) -> Floats:
    strain, elastic = table[0][rows], np.clip(table[0][rows], 1e-9, 1)
    return np.asarray(
        curved_strength(batch.elements[rows], table[1][rows] / elastic, strain) * elastic
    )


def _stand_ins(batch: Batch, rows: Mask) -> Table:
    e = batch.elements
    if batch.choice.method.strict:
        raise InputError(
            f"the finite elements of {e.describe(int(rows.argmax()))} did not converge before "
            "their peak; drop --strict to use the calibrated curve there"
        )
    batch.row_findings.add(NO_CURVE(), rows)
    batch.formula[rows], batch.in_range[rows], batch.last_strain[rows] = (
        CALIBRATED.name,
        False,
        np.inf,
    )
    recipe = CALIBRATED.stiffened if e.kind[0] == STIFFENED else CALIBRATED.plates
    assert recipe
    return recipe.make(
        Batch(e[rows], batch.settings[rows], batch.choice, batch.row_findings.within(rows), "")
    )


FINITE_ELEMENTS = Family(
    NAME,
    "CalculiX, run for each distinct element; only when asked for by name",
    Recipe("shells, from one mid-span to the next", _curves, ("initial_deflection",), True),
    Recipe("shells, simply supported with straight edges", _curves, ("initial_deflection",), True),
    place=7,
    slow=True,
)
