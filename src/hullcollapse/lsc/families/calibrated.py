"""The `calibrated` curves: the adaptable curve, fitted to our shell finite element models."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hullcollapse.elements.blending import interpolate
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import Measure
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.calibration import alloys, fitted, fitted_alloys, panels, plating
from hullcollapse.lsc.calibration.forms import Coefficients
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import OutOfRange
from hullcollapse.lsc.formulas.plate_strength import curved_strength
from hullcollapse.lsc.formulas.quantities import worded_limit
from hullcollapse.lsc.points import Table, merged
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.utilities.arrays import Floats

NAME = "calibrated"
_STRAINS = np.concatenate([[0, 1e-3], np.linspace(0.04, 1.6, 40), np.geomspace(1.6, 12, 19)[1:]])

EXTRAPOLATED = FindingType(
    "calibration-extrapolated",
    BY_SHARE,
    "an element is outside the range of slenderness or alloys that the calibrated curves were "
    "fitted to",
    "The calibrated curves were fitted for {range}; they were extrapolated for {elements}.",
    f'{EITHER_WAY}: check it with `curve = "fe"`.',
    brief="fitted for {range}",
)


def _check_range(batch: Batch, recipe: Recipe, values: dict[str, Floats]) -> None:
    """Report the elements outside the fitted range, or refuse them if the method is `strict`."""
    batch.formula[:] = NAME
    alloy = batch.elements.exponent > 0
    limits = [(name, bounds, ~alloy, "") for name, bounds in recipe.ranges.items()]
    if alloy.any():
        for name, members in alloys.properties(batch.elements).items():
            # Of the plating and the stiffener, the one that is outside the range counts.
            lowest, highest = np.nanmin(members, axis=0), np.nanmax(members, axis=0)
            too_low = lowest < recipe.alloy_ranges[name][0]
            values = values | {name: np.where(too_low, lowest, highest)}
        limits += [(*limit, alloy, " in aluminium") for limit in recipe.alloy_ranges.items()]
    for name, (low, high), rows, metal in limits:
        outside = rows & ((values[name] < low) | (values[name] > high))
        limit = worded_limit(name, low, high) + metal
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
    of_alloys = partial(alloys.panel_curves, fitted_alloys.PANELS, fitted.PANELS)
    return with_alloys(batch.elements, panels.curves(fitted.PANELS, properties), of_alloys)


def _plates(batch: Batch) -> Table:
    fields = plating.PlateFields.of(batch.elements)
    _check_range(batch, _PLATES, {"beta": fields.beta})
    table = plate_curves(fitted.PLATING, batch.elements, fields)
    return with_alloys(batch.elements, table, partial(alloy_plate_curves, fitted_alloys.PLATING))


def with_alloys(elements: Elements, table: Table, of_alloys: Callable[[Elements], Table]) -> Table:
    """Replace the curves of the elements that are of a welded alloy."""
    if not (alloy := elements.exponent > 0).any():
        return table
    return merged(len(alloy), [(np.ones_like(alloy), table), (alloy, of_alloys(elements[alloy]))])


def alloy_plate_curves(c: Coefficients, elements: Elements, wave: Floats | float = 0.0) -> Table:
    """Return the curves of plate elements and corners of a welded alloy."""

    def sharp_curves(sharp: Elements) -> Table:
        fields = replace(plating.PlateFields.of(sharp), wave=wave)
        return plate_curves(fitted.PLATING, sharp, fields)

    return alloys.plate_curves(c, elements, sharp_curves)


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
    models_alloys=True,
    ranges=fitted.PANEL_RANGES,
    alloy_ranges=fitted_alloys.PANEL_RANGES | fitted_alloys.ALLOY_RANGES,
)
_PLATES = Recipe(
    "also fitted, and strongest beside a supported edge; corners buckle with the plating",
    _plates,
    flat_topped=True,
    models_alloys=True,
    ranges=fitted.PLATING_RANGES,
    alloy_ranges=fitted_alloys.PLATING_RANGES | fitted_alloys.ALLOY_RANGES,
)
CALIBRATED = CurveFamily(
    NAME,
    "the curve of Li et al. 2021a, fitted to our finite element models",
    _PANELS,
    _PLATES,
    listing_order=2,
    corners_buckle=True,
)
