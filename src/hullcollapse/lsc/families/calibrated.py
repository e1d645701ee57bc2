"""The adaptable curve, with its four features fitted to our own finite elements."""

import numpy as np

from hullcollapse.elements.row_findings import Measure
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.calibration import fitted, panels, plating
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import OutOfRange
from hullcollapse.lsc.formulas.plate_strength import curved_strength
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.utilities.arrays import Floats

NAME = "calibrated"
_STRAINS = np.concatenate([[0, 1e-3], np.linspace(0.04, 1.6, 40), np.geomspace(1.6, 12, 19)[1:]])

EXTRAPOLATED = FindingType(
    "calibration-extrapolated",
    BY_SHARE,
    "an element is more slender than those that the calibrated curves were fitted to",
    "The calibrated curves were fitted for {range}; they were continued beyond that for "
    "{elements}.",
    f"{EITHER_WAY}: check it with --curve fe.",
    brief="fitted for {range}",
)


def _in_range(batch: Batch, recipe: Recipe, values: dict[str, Floats]) -> None:
    batch.formula[:] = NAME
    for name, (low, high) in recipe.ranges.items():
        outside, limit = (values[name] < low) | (values[name] > high), recipe.limit(name)
        if not outside.any():
            continue
        if batch.choice.method.strict:
            i = int(outside.argmax())
            raise OutOfRange(
                f"{NAME} needs {limit}, which rules out {batch.elements.describe(i)} "
                f"({values[name][i]:.3g}); choose other curves, or drop --strict"
            )
        batch.in_range &= ~outside
        batch.row_findings.add(
            EXTRAPOLATED(range=limit), outside, Measure(name, values[name], low, high)
        )


def _panels(batch: Batch) -> Table:
    own = panels.Panels(batch.elements)
    _in_range(batch, _PANELS, own.slenderness(batch.panels.lam))
    return panels.features(fitted.PANELS, *panels.strength(fitted.PANELS, own)).table()


def _plates(batch: Batch) -> Table:
    e, flats = batch.elements, plating.Flats.of(batch.elements)
    _in_range(batch, _PLATES, {"beta": flats.beta})
    stress = plating.strip_stress(fitted.PLATING, flats, e.inset_near, e.inset_far, _STRAINS)
    if (curved := e.shell_radius > 0).any():
        strain, flat = _STRAINS[1:], stress[curved, 1:]
        elastic = np.minimum(strain, 1)
        stress[curved, 1:] = elastic * curved_strength(e[curved], flat / elastic, strain)
    # Not a rounding error beside it.
    stress[:, 0] = 0
    return _STRAINS[None], stress


_PANELS = Recipe(
    "the adaptable curve, with all four features fitted",
    _panels,
    flat_topped=True,
    ranges=fitted.PANEL_RANGES,
)
_PLATES = Recipe(
    "fitted likewise, and strongest beside their edges; corners buckle with them",
    _plates,
    flat_topped=True,
    ranges=fitted.PLATING_RANGES,
)
CALIBRATED = Family(
    NAME,
    "Li et al. 2021a's curve, fitted to our finite elements",
    _PANELS,
    _PLATES,
    2,
    shares_flats=True,
)
