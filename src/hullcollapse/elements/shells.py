"""The strength of curved plating in axial compression: CSR Pt 1 Ch 8 Sec 5, Table 4, and UR S35."""

from typing import Any

import numpy as np

from hullcollapse.elements.blending import ramp

# The formulas apply up to the second R/t. From the first R/t, their gain over flat plating fades.
_FULLY_CURVED, MAX_RADIUS_TO_THICKNESS = 2000.0, 2500.0
# An arc of up to the first angle, in degrees, is a bilge between flat panels. An arc of at least
# the second angle is a tube.
BILGE_SWEEP, TUBE_SWEEP = 135.0, 180.0


def curved_share(radius: Any, thickness: Any) -> Any:
    """How far plating counts as a curved shell, from 0 (flat) to 1."""
    return ramp(radius / thickness, MAX_RADIUS_TO_THICKNESS, _FULLY_CURVED)


def shell_slenderness(radius: Any, thickness: Any, length: Any, yield_strain: Any) -> Any:
    """The slenderness λ = √(σY/(K σE)) of a shell with this length between frames."""
    euler_strain = np.pi**2 / (12 * (1 - 0.3**2)) * (thickness / length) ** 2
    curvature_parameter = length**2 / (radius * thickness)
    length_parameter = length / radius * np.sqrt(thickness / radius)
    buckling_factor = np.where(
        length_parameter <= 0.5,
        1 + 2 * curvature_parameter / 3,
        np.maximum(0.267 * (3 - length_parameter), 0.4) * curvature_parameter,
    )
    return np.sqrt(yield_strain / (buckling_factor * euler_strain))


def shell_strength(lam: Any, tube_share: Any) -> Any:
    """Ultimate stress ÷ yield stress, between a bilge (`tube_share` 0) and a tube (1)."""
    bilge = np.minimum(0.65 / lam**2, 1)
    slender_tube = np.where(lam <= 1.5, 0.3 / lam**3, 0.2 / lam**2)
    tube = np.where(lam <= 1, np.minimum(1.233 - 0.933 * lam, 1), slender_tube)
    return bilge + (tube - bilge) * tube_share
