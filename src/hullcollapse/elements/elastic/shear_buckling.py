"""The ultimate shear stress of a plate, and its interaction with compression.

The formulas are those of UR S11A Annex 2. The arguments are numbers or arrays, in mm and MPa.
"""

from typing import Any

import numpy as np

from hullcollapse.model.material import POISSON


def reference_stress(thickness: Any, side: Any, modulus: Any) -> Any:
    """The elastic buckling reference stress σE of a plate, for its shorter side."""
    return np.pi**2 * modulus / (12 * (1 - POISSON**2)) * (thickness / side) ** 2


def shear_buckling_factor(aspect_ratio: Any) -> Any:
    """Kτ of a simply supported plate, whose longer side is `aspect_ratio` × its shorter side."""
    return np.sqrt(3) * (5.34 + 4 / aspect_ratio**2)


def field_shear_factor(aspect_ratio: Any, has_free_edge: Any, is_transverse: Any) -> Any:
    """Kτ: case 15, or case 18 if a longer side is free, or case 19 if a shorter side is free."""
    with_free_edge = np.where(is_transverse, 8.0, np.sqrt(3) * (0.6 + 4 / aspect_ratio**2))
    return np.where(has_free_edge, with_free_edge, shear_buckling_factor(aspect_ratio))


def curved_shear_factor(radius: Any, thickness: Any, length: Any) -> Any:
    """Kτ of a curved plate, for the reference stress σE of its length between frames."""
    return np.sqrt(3) * np.where(
        length / radius <= 8.7 * np.sqrt(radius / thickness),
        np.sqrt(28.3 + 0.67 * length**3 / (radius * thickness) ** 1.5),
        0.28 * length**2 / (radius * np.sqrt(radius * thickness)),
    )


def curved_shear_reduction(lam: Any) -> Any:
    """Cτ of a curved plate with the slenderness λ."""
    return np.select([lam <= 0.4, lam <= 1.2], [1.0, 1.274 - 0.686 * lam], 0.65 / lam**2)


def ultimate_shear_stress(buckling_factor: Any, reference: Any, yield_stress: Any) -> Any:
    """τc = Cτ ReH/√3, from the buckling factor Kτ and the reference stress σE."""
    slenderness = np.sqrt(yield_stress / (buckling_factor * reference))
    return np.minimum(1.0, 0.84 / slenderness) * yield_stress / np.sqrt(3)


def interaction_exponent(thickness: Any, side: Any, yield_stress: Any, modulus: Any) -> Any:
    """The exponent e in (σ/σc)^e + (τ/τc)^e = 1, for the plate's shorter side."""
    return 2 / (side / thickness * np.sqrt(yield_stress / modulus)) ** 0.25
