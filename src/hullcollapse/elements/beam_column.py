"""A stiffener with its plating, as a column."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from hullcollapse.utilities.arrays import Floats

Sizes = TypeVar("Sizes", float, Floats)


def column_section(
    breadth: Sizes,
    thickness: Sizes,
    web_height: Sizes,
    web_thickness: Sizes,
    flange_width: Sizes,
    flange_thickness: Sizes,
    angle: Sizes | float = 0.0,
    flange_offset: Sizes | float = 0.0,
) -> tuple[Sizes, Sizes]:
    """A stiffener with plating: its centroid from the plate's outer face, and its inertia.

    It bends square to the plate, which holds it sideways, however its web leans.
    """
    bar = web_height, web_thickness, flange_width, flange_thickness
    moments = stiffener_moments(thickness, *bar, angle, flange_offset)
    return with_plating(breadth * thickness, thickness, *moments)


def stiffener_moments(
    thickness: Sizes,
    web_height: Sizes,
    web_thickness: Sizes,
    flange_width: Sizes,
    flange_thickness: Sizes,
    angle: Sizes | float,
    flange_offset: Sizes | float,
) -> tuple[Sizes, Sizes, Sizes]:
    """Its area, and the first and second moments of that about the plate's outer face."""
    lean: Any = np.radians(angle)
    cos, sin = np.cos(lean), np.sin(lean)
    web, flange = web_height * web_thickness, flange_width * flange_thickness
    web_arm = thickness + cos * web_height / 2
    flange_arm = thickness + cos * (web_height + flange_thickness / 2) + sin * flange_offset
    second = web * (web_arm**2 + ((cos * web_height) ** 2 + (sin * web_thickness) ** 2) / 12)
    second += flange * (
        flange_arm**2 + ((cos * flange_thickness) ** 2 + (sin * flange_width) ** 2) / 12
    )
    return web + flange, web * web_arm + flange * flange_arm, second


def with_plating(
    plate: Sizes, thickness: Sizes, bar: Sizes, first: Sizes, second: Sizes
) -> tuple[Sizes, Sizes]:
    """From the two areas and the bar's moments."""
    area = plate + bar
    centroid = (plate * (thickness / 2) + first) / area
    return centroid, plate * (thickness * thickness / 3) + second - area * centroid * centroid


def column_slenderness(
    bar: Sequence[Floats],
    breadth: Floats,
    thickness: Floats,
    span: Floats,
    yield_strain: Floats,
    angle: Floats,
) -> Floats:
    """`bar` is the web's height and thickness, and the flange's width and thickness."""
    hw, tw, bf, tf = bar
    inertia = column_section(breadth, thickness, hw, tw, bf, tf, angle)[1]
    return _slenderness(span, inertia / (breadth * thickness + hw * tw + bf * tf), yield_strain)


def outline_slenderness(
    bar: Sequence[Floats], thickness: Floats, span: Floats, yield_strain: Floats, angle: Floats
) -> Floats:
    """λ from a bar's depth and width alone, so that no thicker web, flange or plate can raise it.

    The bar is thin-walled, of one thickness, and stands on ten times its area of plating.
    """
    height, _, width, flange_thickness = bar
    depth = (thickness + flange_thickness) / 2 + height
    area = 11 * (depth + width)
    first, second = depth * (depth / 2 + width), depth**2 * (depth / 3 + width)
    upright = _slenderness(span, second / area - (first / area) ** 2, yield_strain)
    return np.asarray(upright / np.cos(np.radians(angle)))


def _slenderness(span: Floats, radius_squared: Floats, yield_strain: Floats) -> Floats:
    return np.asarray(span / np.pi * np.sqrt(yield_strain / radius_squared))
