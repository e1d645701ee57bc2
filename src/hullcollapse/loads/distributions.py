"""How the wave loads of UR S11.2.2 vary along the ship. The CSR has the same distributions."""

import numpy as np

# Values of x/L, and then the share of the midship wave moment at each.
WAVE_MOMENT = (0, 0.4, 0.65, 1), (0, 1, 1, 0)
# The values of x/L between which the wave shear force is linear.
SHEAR_POSITIONS = (0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1)
# The rules' formulas take a finer hull as having this block coefficient.
MINIMUM_BLOCK = 0.6


def moment_factor(position: float) -> float:
    """The wave moment at this x/L, divided by that amidships."""
    return float(np.interp(position, *WAVE_MOMENT))


def shear_factor(position: float, aft: float, midship: float, forward: float) -> float:
    """The factor on the wave shear force at this x/L, from its values in the three regions."""
    factors = 0, aft, aft, midship, midship, forward, forward, 0
    return float(np.interp(position, SHEAR_POSITIONS, factors))


def hogging_to_sagging(block: float) -> float:
    """The hogging wave moment of UR S11 divided by its sagging wave moment."""
    block = max(block, MINIMUM_BLOCK)
    return 190 * block / (110 * (block + 0.7))


def s11_shear_factors(position: float, block: float) -> tuple[float, float]:
    """The factors F1 and F2 of UR S11, on the positive and the negative wave shear force."""
    ratio = hogging_to_sagging(block)
    return shear_factor(position, 0.92 * ratio, 0.7, 1), shear_factor(position, 0.92, 0.7, ratio)


def shear_per_moment(position: float, length_m: float, block: float) -> float:
    """UR S11's greater wave shear force at this x/L ÷ its midship hogging moment, in 1/m."""
    block = max(block, MINIMUM_BLOCK)
    return 0.3 * max(s11_shear_factors(position, block)) * (block + 0.7) / (0.19 * length_m * block)
