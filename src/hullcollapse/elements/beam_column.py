"""The section properties and column slenderness of a stiffener with its attached plating.

Sizes are in mm, and the inclination of the web, `angle`, is in degrees.
"""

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
    """Return the centroid's distance from the plate's outer face, in mm, and the inertia, in mm⁴.

    The column bends normal to the plate even if its web is inclined, because the plate restrains it
    sideways.
    """
    sizes = web_height, web_thickness, flange_width, flange_thickness
    moments = stiffener_moments(thickness, *sizes, angle, flange_offset)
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
    """The stiffener's area, and its first and second moments about the plate's outer face."""
    radians: Any = np.radians(angle)
    cos, sin = np.cos(radians), np.sin(radians)
    web, flange = web_height * web_thickness, flange_width * flange_thickness
    web_arm = thickness + cos * web_height / 2
    flange_arm = thickness + cos * (web_height + flange_thickness / 2) + sin * flange_offset
    second = web * (web_arm**2 + ((cos * web_height) ** 2 + (sin * web_thickness) ** 2) / 12)
    second += flange * (
        flange_arm**2 + ((cos * flange_thickness) ** 2 + (sin * flange_width) ** 2) / 12
    )
    return web + flange, web * web_arm + flange * flange_arm, second


def with_plating(
    plate_area: Sizes, thickness: Sizes, stiffener_area: Sizes, first: Sizes, second: Sizes
) -> tuple[Sizes, Sizes]:
    """Add the plating to the result of `stiffener_moments`, and return the centroid and inertia."""
    area = plate_area + stiffener_area
    centroid = (plate_area * (thickness / 2) + first) / area
    return centroid, plate_area * (thickness * thickness / 3) + second - area * centroid * centroid


def column_slenderness(
    sizes: Sequence[Floats],
    breadth: Floats,
    thickness: Floats,
    span: Floats,
    yield_strain: Floats,
    angle: Floats,
) -> Floats:
    """The column slenderness λ of a stiffener with plating of this breadth and thickness.

    `sizes` are the web's height and thickness, and the flange's width and thickness.
    """
    hw, tw, bf, tf = sizes
    inertia = column_section(breadth, thickness, hw, tw, bf, tf, angle)[1]
    return _slenderness(span, inertia / (breadth * thickness + hw * tw + bf * tf), yield_strain)


def outline_slenderness(
    sizes: Sequence[Floats], thickness: Floats, span: Floats, yield_strain: Floats, angle: Floats
) -> Floats:
    """A slenderness λ that depends only on a stiffener's depth and width.

    The stiffener is assumed to be thin-walled, of uniform thickness, and attached to ten times its
    area of plating. A thicker web, flange or plate therefore cannot raise this λ.
    """
    height, _, width, flange_thickness = sizes
    depth = (thickness + flange_thickness) / 2 + height
    # The area and its moments are per mm of wall thickness.
    area = 11 * (depth + width)
    first, second = depth * (depth / 2 + width), depth**2 * (depth / 3 + width)
    upright = _slenderness(span, second / area - (first / area) ** 2, yield_strain)
    return np.asarray(upright / np.cos(np.radians(angle)))


def _slenderness(span: Floats, radius_squared: Floats, yield_strain: Floats) -> Floats:
    return np.asarray(span / np.pi * np.sqrt(yield_strain / radius_squared))
