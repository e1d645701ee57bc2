"""The material factor k, by which a rule allows more stress in a stronger steel."""

from typing import Any

import numpy as np

from hullcollapse.rules.checks import CalculationStep
from hullcollapse.utilities.arrays import Floats

# k by yield stress in MPa, from UR S4 and CSR-BC.
_GRADES, _FACTORS = (235.0, 315.0, 355.0, 390.0), (1.0, 0.78, 0.72, 0.68)


def has_material_factor(yield_stress: float) -> bool:
    """Whether the rules give k for this yield stress in MPa. They know no steel below 235 MPa."""
    return yield_stress >= _GRADES[0] - 1e-6


def material_factor(yield_stress: Any) -> Floats:
    """k for each yield stress in MPa. Below 235 MPa it keeps the same margin against yield."""
    tabulated = np.interp(yield_stress, _GRADES, _FACTORS).round(6)
    below = np.less(yield_stress, _GRADES[0])
    return np.asarray(np.where(below, _GRADES[0] / yield_stress, tabulated))


def material_factor_step(clause: str, yield_stress: float, owner: str = "") -> CalculationStep:
    """k as a step of the calculation. `owner` says whose steel it is, as in "the deck's "."""
    description = f"material factor of {owner}{yield_stress:g} MPa steel"
    if not has_material_factor(yield_stress):
        description = f"235 ÷ the yield stress of {yield_stress:g} MPa, for which the rule has no k"
    elif yield_stress > _GRADES[-1] + 1e-6:
        description += f", as for {_GRADES[-1]:g} MPa"
    elif round(yield_stress, 6) not in _GRADES:
        description += ", interpolated"
    value = float(material_factor(yield_stress))
    unconfirmed = not has_material_factor(yield_stress)
    return CalculationStep(clause, "k", description, "", value, unconfirmed=unconfirmed)
