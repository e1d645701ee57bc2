"""The `calibrated` curves: the adaptable curve, fitted to our shell finite element models."""

import numpy as np

from hullcollapse.elements.blending import interpolate
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import Measure
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.calibration import fitted, panels, plating
from hullcollapse.lsc.calibration.forms import Coefficients
from hullcollapse.lsc.family import CurveFamily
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
    "The calibrated curves were fitted for {range}; they were extrapolated for {elements}.",
    f'{EITHER_WAY}: check it with `curve = "fe"`.',
    brief="fitted for {range}",
)


def _check_range(batch: Batch, recipe: Recipe, values: dict[str, Floats]) -> None:
    """Report the elements outside the fitted range, or refuse them if the method is `strict`."""
    batch.formula[:] = NAME
    for name, (low, high) in recipe.ranges.items():
        outside, limit = (values[name] < low) | (values[name] > high), recipe.limit(name)
        if not outside.any():
            continue
        if batch.choice.method.strict:
            i = int(outside.argmax())
            raise OutOfRange(
                f"{NAME} needs {limit}, which rules out {batch.elements.describe(i)} "
                f"({values[name][i]:.3g}); choose another curve family, or turn off `strict`"
            )
        batch.in_range &= ~outside
        batch.row_findings.add(
            EXTRAPOLATED(range=limit), outside, Measure(name, values[name], low, high)
        )


def _panels(batch: Batch) -> Table:
    properties = panels.Panels(batch.elements)
    _check_range(batch, _PANELS, properties.slenderness(batch.panels.lam))
    return panels.curves(fitted.PANELS, properties)


def _plates(batch: Batch) -> Table:
    fields = plating.PlateFields.of(batch.elements)
    _check_range(batch, _PLATES, {"beta": fields.beta})
    return plate_curves(fitted.PLATING, batch.elements, fields)


def plate_curves(c: Coefficients, elements: Elements, fields: plating.PlateFields) -> Table:
    """Return the curves of plate elements and corners that lie in these plate fields."""
    stress = plating.strip_stress(c, fields, elements.inset_near, elements.inset_far, _STRAINS)
    if (curved := elements.shell_radius > 0).any():
        strain, flat = _STRAINS[1:], stress[curved, 1:]
        elastic = np.minimum(strain, 1)
        shells = elements[curved]
        by_rule = elastic * curved_strength(shells, flat / elastic, strain)
        # The fitted curve is that of a bend between flat plates. A tube keeps the rule's strength.
        fitted_bend = np.clip(plating.bend_stress(c, shells, strain), flat, by_rule)
        stress[curved, 1:] = interpolate(fitted_bend, by_rule, shells.tube_share[:, None])
    # Each curve must start exactly at the origin, without rounding error.
    stress[:, 0] = 0
    return _STRAINS[None], stress


_PANELS = Recipe(
    "the adaptable curve, with all four features fitted",
    _panels,
    flat_topped=True,
    ranges=fitted.PANEL_RANGES,
)
_PLATES = Recipe(
    "also fitted, and strongest beside a supported edge; corners buckle with the plating",
    _plates,
    flat_topped=True,
    ranges=fitted.PLATING_RANGES,
)
CALIBRATED = CurveFamily(
    NAME,
    "the curve of Li et al. 2021a, fitted to our finite element models",
    _PANELS,
    _PLATES,
    listing_order=2,
    corners_buckle=True,
)
