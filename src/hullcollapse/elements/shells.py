"""Curved plating in compression along its axis: CSR Pt 1 Ch 8 Sec 5, Table 4, and UR S35."""

from typing import Any

import numpy as np

from hullcollapse.elements.blending import ramp

# The formulas end at this R/t. What they add to flat plating fades out on the way there.
FADING, FLATTEST = 2000.0, 2500.0
# A curve that turns this many degrees is a bilge between flat panels; and that many, a tube.
BILGE, TUBE = 135.0, 180.0


def curved_share(radius: Any, thickness: Any) -> Any:
    return ramp(radius / thickness, FLATTEST, FADING)


def shell_slenderness(radius: Any, thickness: Any, length: Any, yield_strain: Any) -> Any:
    """λ = √(σY/(K σE)), for a length between frames."""
    euler = np.pi**2 / (12 * (1 - 0.3**2)) * (thickness / length) ** 2
    shape, long = length**2 / (radius * thickness), length / radius * np.sqrt(thickness / radius)
    factor = np.where(long <= 0.5, 1 + 2 * shape / 3, np.maximum(0.267 * (3 - long), 0.4) * shape)
    return np.sqrt(yield_strain / (factor * euler))


def shell_strength(lam: Any, tube_share: Any) -> Any:
    """Ultimate stress ÷ yield, from that of a bilge (share 0) to that of a tube (1)."""
    bilge = np.minimum(0.65 / lam**2, 1)
    slender = np.where(lam <= 1.5, 0.3 / lam**3, 0.2 / lam**2)
    tube = np.where(lam <= 1, np.minimum(1.233 - 0.933 * lam, 1), slender)
    return bilge + (tube - bilge) * tube_share
