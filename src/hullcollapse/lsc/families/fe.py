"""The `fe` curves: a shell finite element analysis of each distinct element."""

from typing import TYPE_CHECKING

import numpy as np

from hullcollapse.elements.elements import STIFFENED
from hullcollapse.elements.row_findings import Measure
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, NOTE, WARNING, FindingType
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.plate_strength import curved_strength
from hullcollapse.lsc.knee import material_stress
from hullcollapse.lsc.points import Table, from_origin, merged
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.lsc.residual.corrections import FE_PLATE_AND_WEB
from hullcollapse.model.method import SHELL_OPTIONS, Method
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats, Mask

if TYPE_CHECKING:
    from hullcollapse.fe.history import History

NAME = "fe"
# A curve that ends above this share of yield cannot rise further, so it needs no peak.
_YIELDED = 0.99
# The share of yield below which an element under pressure counts as collapsed. Its curve keeps this
# stress, because later steps divide by the peak.
_NO_STRENGTH = 1e-3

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
LARGE_ROTATION = FindingType(
    "fe-element-rotation",
    BY_SHARE,
    "the finite strip analysis of an element reached a rotation, in radians, beyond its theory",
    "In the finite strip analysis of {elements}, the steel rotated by {value:.2f} rad before the "
    "peak load, but the theory holds only up to {limit:g} rad.",
    f'{EITHER_WAY}: check it with `solver = "calculix"`.',
    brief="rotations too large for the theory",
)
COLLAPSED = FindingType(
    "fe-pressure-collapses",
    WARNING,
    "a finite element analysis found no equilibrium under the lateral pressure alone",
    "The finite element analysis of {elements} found no equilibrium under the pressure alone, so "
    "no strength in compression was counted there.",
    "Strengthen the structure, or check the pressure.",
    brief="collapse under the pressure alone",
)


def _curves(batch: Batch) -> Table:
    from hullcollapse.fe.history import MAX_ROTATION

    elements = batch.elements
    curved = (elements.shell_radius > 0) & (elements.kind != STIFFENED)
    table, histories = _run(batch, curved)
    finished = np.array([history.finished for history in histories])
    passed = np.array([history.peak_passed for history in histories])
    loaded = batch.preloaded & (elements.pressure > 0)
    collapsed = loaded & (table[1].max(axis=1) < _NO_STRENGTH)
    failed = ~finished & ~passed & ~collapsed
    yielded = finished & (table[1][:, -1] > _YIELDED)
    batch.formula[:], batch.last_strain[:] = NAME, np.where(yielded, np.inf, table[0][:, -1])
    ran = ~failed & ~collapsed
    batch.row_findings.add(_CUT_SHORT(), ran & ~finished)
    batch.row_findings.add(STILL_RISING(value=round(table[0].max(), 2)), ran & ~passed & ~yielded)
    rotation = np.array([history.rotation for history in histories])
    batch.row_findings.add(
        LARGE_ROTATION(value=rotation.max(), limit=MAX_ROTATION),
        ran & [history.rotation_too_large for history in histories],
        Measure("rotation", rotation, 0, MAX_ROTATION),
    )
    if curved.any():
        batch.row_findings.add(_CURVED(), curved)
        table[1][curved] = _with_curvature(batch, curved, table)
    pieces = [(np.ones_like(failed), table)]
    if collapsed.any():
        pieces.append((collapsed, _collapsed_curves(batch, collapsed)))
    if failed.any():
        pieces.append((failed, _calibrated_curves(batch, failed)))
    return merged(len(elements), pieces)


def _run(batch: Batch, curved: Mask) -> tuple[Table, list["History"]]:
    """Run the model of each element, and return the curves and the histories."""
    from hullcollapse.fe.elements import ElementPreloads, as_ratios, element_model
    from hullcollapse.fe.models.sizes import Sizes
    from hullcollapse.fe.runs import run_models
    from hullcollapse.fe.solvers import choose_solver

    elements, method = batch.elements, batch.choice.method
    solver = choose_solver(method.solver, batch.runner)
    # Curved plating is raised to a formula's strength afterwards, which would undo the effect of
    # residual stress. Its flat model would also bend under a pressure that it carries as an arch.
    batch.preloaded[:] = ~curved & solver.models_residual_stress_and_pressure
    preloads = ElementPreloads(
        batch.residual_stress * batch.preloaded,
        batch.settings.residual_model == FE_PLATE_AND_WEB,
        elements.pressure * batch.preloaded,
    )
    sizes = Sizes(method.initial_deflection, shape=method.deflection_shape)
    models = [element_model(elements, index, sizes, preloads) for index in range(len(elements))]
    histories = run_models(models, solver, batch.runner)
    curves = [as_ratios(*pair) for pair in zip(models, histories, strict=True)]
    rows = np.eye(len(elements), dtype=bool)
    tables = [(strain[None], stress[None]) for strain, stress in curves]
    strain, stress = merged(len(elements), list(zip(rows, tables, strict=True)))
    # The force can rise slightly above yield: CalculiX's bricks thicken in compression, and the
    # steel of the strips keeps a trace of stiffness.
    return (strain, np.minimum(stress, 1)), histories


def _with_curvature(batch: Batch, rows: Mask, table: Table) -> Floats:
    """Return the stresses of these rows, raised to the strength of a curved shell."""
    shells, strain = batch.elements[rows], np.maximum(table[0][rows], 1e-9)
    flat = table[1][rows] / material_stress(shells, strain)
    return curved_strength(shells, flat, strain) * material_stress(shells, table[0][rows])


def _collapsed_curves(batch: Batch, rows: Mask) -> Table:
    """Return a curve without strength for these rows, unless `strict` refuses them."""
    if batch.choice.method.strict:
        raise InputError(
            f"the pressure alone collapses {batch.elements.describe(int(rows.argmax()))}; "
            "strengthen it or lower the pressure"
        )
    batch.row_findings.add(COLLAPSED(), rows)
    batch.mode[rows], batch.in_range[rows] = "collapse under pressure", False
    batch.last_strain[rows] = np.inf
    return from_origin([(_NO_STRENGTH, _NO_STRENGTH)])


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
    batch.in_range[rows] = batch.preloaded[rows] = False
    batch.last_strain[rows] = np.inf
    recipe = CALIBRATED.stiffened if elements.kind[0] == STIFFENED else CALIBRATED.plates
    assert recipe
    return recipe.make(
        Batch(
            elements[rows], batch.settings[rows], batch.choice, batch.row_findings.within(rows), ""
        )
    )


_OPTIONS = ("initial_deflection", *SHELL_OPTIONS)
FINITE_ELEMENTS = CurveFamily(
    NAME,
    "Finite strips or CalculiX, run for each distinct element; used only when selected by name",
    Recipe(
        "a shell model from one mid-span to the next",
        _curves,
        _OPTIONS,
        flat_topped=True,
        models_alloys=True,
    ),
    Recipe(
        "a shell model, simply supported with straight edges",
        _curves,
        _OPTIONS,
        flat_topped=True,
        models_alloys=True,
    ),
    listing_order=7,
    slow=True,
)


def with_solver(method: Method, runner: Runner) -> Method:
    """Return the method with its `solver` set to the one that runs, so that a result names it."""
    from hullcollapse.fe.solvers import choose_solver

    return method.changed(solver=choose_solver(method.solver, runner).name)
