"""The ultimate shear stress of a flat plate, and its interaction with compression.

The formulas are those of UR S11A Annex 2. The arguments are numbers or arrays, in mm and MPa.
"""

from typing import Any

import numpy as np

POISSON = 0.3


def reference_stress(thickness: Any, side: Any, modulus: Any) -> Any:
    """The elastic buckling reference stress σE of a plate, for its shorter side."""
    return np.pi**2 * modulus / (12 * (1 - POISSON**2)) * (thickness / side) ** 2


def shear_buckling_factor(aspect_ratio: Any) -> Any:
    """Kτ of a simply supported plate, whose longer side is `aspect_ratio` × its shorter side."""
    return np.sqrt(3) * (5.34 + 4 / aspect_ratio**2)


def ultimate_shear_stress(buckling_factor: Any, reference: Any, yield_stress: Any) -> Any:
    """τc = Cτ ReH/√3, from the buckling factor Kτ and the reference stress σE."""
    slenderness = np.sqrt(yield_stress / (buckling_factor * reference))
    return np.minimum(1.0, 0.84 / slenderness) * yield_stress / np.sqrt(3)


def interaction_exponent(thickness: Any, side: Any, yield_stress: Any, modulus: Any) -> Any:
    """The exponent e in (σ/σc)^e + (τ/τc)^e = 1, for the plate's shorter side."""
    return 2 / (side / thickness * np.sqrt(yield_stress / modulus)) ** 0.25
