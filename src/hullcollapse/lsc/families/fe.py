"""The `fe` curves: a shell finite element analysis of each distinct element, run in CalculiX."""

import numpy as np

from hullcollapse.elements.elements import STIFFENED
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, NOTE, WARNING, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.plate_strength import curved_strength
from hullcollapse.lsc.points import Table, merged
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.utilities.arrays import Floats, Mask

NAME = "fe"
# A curve that ends above this share of yield cannot rise further, so it needs no peak.
_YIELDED = 0.99

NO_CURVE = FindingType(
    "fe-no-curve",
    WARNING,
    "a finite element analysis failed to converge before the peak load",
    "The finite element analysis of {elements} did not converge before the peak load, so the "
    "calibrated curve was used instead.",
    brief="no convergence before the peak",
)
_CUT_SHORT = FindingType(
    "fe-cut-short",
    NOTE,
    "a finite element analysis stopped converging after the peak load",
    "The finite element analysis of {elements} stopped converging after the peak load, so the "
    "curve ends there.",
)
STILL_RISING = FindingType(
    "fe-no-peak",
    BY_SHARE,
    "a finite element analysis had not passed a peak at its last strain ÷ yield strain, `value`",
    "The finite element analysis of {elements} had not passed a peak by {value:g} times yield "
    "strain, where the curve ends.",
    "The highest stress reached is not an ultimate strength, and may be too low.",
    brief="no peak by {value:g} times yield strain",
)
_CURVED = FindingType(
    "fe-curved-plating",
    BY_SHARE,
    "the finite element model treats curved plating as flat",
    "The plating of {elements} is curved. It was modelled as flat, and then strengthened by the "
    "class rules' formula for curved shells.",
    f"{EITHER_WAY}: check it with `verify`, which models the curvature.",
)


def _curves(batch: Batch) -> Table:
    from hullcollapse.fe.elements import as_ratios, element_model
    from hullcollapse.fe.models.sizes import Sizes
    from hullcollapse.fe.runs import run_models
    from hullcollapse.fe.solvers import choose_solver

    elements, sizes = batch.elements, Sizes(batch.choice.method.initial_deflection)
    models = [element_model(elements, index, sizes) for index in range(len(elements))]
    histories = run_models(
        models, choose_solver(batch.choice.method.solver, batch.runner), batch.runner
    )
    curves = [as_ratios(*pair) for pair in zip(models, histories, strict=True)]
    rows = np.eye(len(elements), dtype=bool)
    tables = [(strain[None], stress[None]) for strain, stress in curves]
    table = merged(len(elements), list(zip(rows, tables, strict=True)))
    # CalculiX expands shells into solid elements. These thicken in compression, which raises the
    # force slightly above yield.
    table = table[0], np.minimum(table[1], 1)
    finished = np.array([history.finished for history in histories])
    passed = np.array([history.peak_passed for history in histories])
    yielded = finished & (table[1][:, -1] > _YIELDED)
    batch.formula[:], batch.last_strain[:] = NAME, np.where(yielded, np.inf, table[0][:, -1])
    batch.row_findings.add(_CUT_SHORT(), passed & ~finished)
    batch.row_findings.add(
        STILL_RISING(value=round(table[0].max(), 2)), finished & ~passed & ~yielded
    )
    if (curved := (elements.shell_radius > 0) & (elements.kind != STIFFENED)).any():
        batch.row_findings.add(_CURVED(), curved)
        table[1][curved] = _with_curvature(batch, curved, table)
    failed = ~finished & ~passed
    if not failed.any():
        return table
    return merged(
        len(failed), [(np.ones_like(failed), table), (failed, _calibrated_curves(batch, failed))]
    )


def _with_curvature(batch: Batch, rows: Mask, table: Table) -> Floats:
    """Return the stresses of these rows, raised to the strength of a curved shell."""
    strain, elastic = table[0][rows], np.clip(table[0][rows], 1e-9, 1)
    return np.asarray(
        curved_strength(batch.elements[rows], table[1][rows] / elastic, strain) * elastic
    )


def _calibrated_curves(batch: Batch, rows: Mask) -> Table:
    """Return calibrated curves for the rows whose analysis failed, unless `strict` refuses them."""
    elements = batch.elements
    if batch.choice.method.strict:
        raise InputError(
            f"the finite element analysis of {elements.describe(int(rows.argmax()))} did not "
            "converge before the peak load; turn off `strict` to use the calibrated curve there"
        )
    batch.row_findings.add(NO_CURVE(), rows)
    batch.formula[rows] = CALIBRATED.name
    batch.in_range[rows] = False
    batch.last_strain[rows] = np.inf
    recipe = CALIBRATED.stiffened if elements.kind[0] == STIFFENED else CALIBRATED.plates
    assert recipe
    return recipe.make(
        Batch(
            elements[rows], batch.settings[rows], batch.choice, batch.row_findings.within(rows), ""
        )
    )


FINITE_ELEMENTS = CurveFamily(
    NAME,
    "CalculiX, run for each distinct element; used only when selected by name",
    Recipe(
        "a shell model from one mid-span to the next",
        _curves,
        ("initial_deflection",),
        flat_topped=True,
    ),
    Recipe(
        "a shell model, simply supported with straight edges",
        _curves,
        ("initial_deflection",),
        flat_topped=True,
    ),
    listing_order=7,
    slow=True,
)
