"""A stiffener with its plating, as a column."""

import math
from typing import TypeVar

from hullcollapse.arrays import Floats
from hullcollapse.sections.profiles import Profile

Sizes = TypeVar("Sizes", float, Floats)


def column_section(
    breadth: Sizes,
    thickness: Sizes,
    web_height: Sizes,
    web_thickness: Sizes,
    flange_width: Sizes,
    flange_thickness: Sizes,
) -> tuple[Sizes, Sizes]:
    """A stiffener with plating: its centroid from the plate's outer face, and its inertia."""
    web, flange = web_height * web_thickness, flange_width * flange_thickness
    web_arm, flange_arm = thickness + web_height / 2, thickness + web_height + flange_thickness / 2
    first = web * web_arm + flange * flange_arm
    second = web * (web_arm**2 + web_height**2 / 12)
    second += flange * (flange_arm**2 + flange_thickness**2 / 12)
    area = breadth * thickness + (web + flange)
    centroid = (breadth * (thickness**2 / 2) + first) / area
    return centroid, breadth * (thickness**3 / 3) + second - area * centroid**2


def column_slenderness(
    plating_to_bar: float, thickness: float, size: Profile, span: float, yield_strain: float
) -> float:
    bar = (size.web_height, size.web_thickness, size.flange_width, size.flange_thickness)
    area = bar[0] * bar[1] + bar[2] * bar[3]
    inertia = column_section(plating_to_bar * area / thickness, thickness, *bar)[1]
    return span / math.pi * math.sqrt(yield_strain * area * (1 + plating_to_bar) / inertia)
