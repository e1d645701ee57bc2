"""A stiffener with its plating, as a column."""

import math
from typing import Any, TypeVar

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.model.material import Material
from hullcollapse.model.profile import Profile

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
    lean: Any = np.radians(angle)
    cos, sin = np.cos(lean), np.sin(lean)
    web, flange = web_height * web_thickness, flange_width * flange_thickness
    web_arm = thickness + cos * web_height / 2
    flange_arm = thickness + cos * (web_height + flange_thickness / 2) + sin * flange_offset
    first = web * web_arm + flange * flange_arm
    second = web * (web_arm**2 + ((cos * web_height) ** 2 + (sin * web_thickness) ** 2) / 12)
    second += flange * (
        flange_arm**2 + ((cos * flange_thickness) ** 2 + (sin * flange_width) ** 2) / 12
    )
    area = breadth * thickness + (web + flange)
    centroid = (breadth * (thickness**2 / 2) + first) / area
    return centroid, breadth * (thickness**3 / 3) + second - area * centroid**2


def column_slenderness(
    size: Profile, breadth: float, thickness: float, span: float, material: Material, angle: float
) -> float:
    bar = (size.web_height, size.web_thickness, size.flange_width, size.flange_thickness)
    area = breadth * thickness + bar[0] * bar[1] + bar[2] * bar[3]
    return _slenderness(span, column_section(breadth, thickness, *bar, angle)[1] / area, material)


def outline_slenderness(
    size: Profile, thickness: float, span: float, material: Material, angle: float
) -> float:
    """λ from a bar's depth and width alone, so that no thicker web, flange or plate can raise it.

    The bar is thin-walled, of one thickness, and stands on ten times its area of plating.
    """
    depth, width = (thickness + size.flange_thickness) / 2 + size.web_height, size.flange_width
    area = 11 * (depth + width)
    first, second = depth * (depth / 2 + width), depth**2 * (depth / 3 + width)
    upright = _slenderness(span, second / area - (first / area) ** 2, material)
    return upright / math.cos(math.radians(angle))


def _slenderness(span: float, radius_squared: float, material: Material) -> float:
    return span / math.pi * math.sqrt(material.yield_stress / material.modulus / radius_squared)
