"""Smith's method in plain numpy, with a horizontal axis, as a reference for the kernel."""

import numpy as np

from hullcollapse.solver.smith import Fibres, stress_ratios
from hullcollapse.utilities.arrays import Floats


def moments(fibres: Fibres, curvatures: Floats) -> Floats:
    """The moment at each curvature. Positive curvature compresses the top."""
    axis = float(np.average(fibres.z, weights=fibres.area * fibres.modulus))
    stride = float(np.ptp(fibres.z)) / 500

    def forces(curvature: float, axis: float) -> Floats:
        strain = curvature * (fibres.z - axis) * fibres.modulus / fibres.yield_stress
        return stress_ratios(fibres, strain) * fibres.yield_stress * fibres.area

    result = []
    for curvature in curvatures:
        # Step from the previous axis until the force changes sign, then halve the bracket.
        sign = np.sign(forces(curvature, axis).sum())
        step = stride * sign * np.sign(curvature)
        while sign and forces(curvature, axis + step).sum() * sign > 0:
            axis += step
        for _ in range(30):
            step /= 2
            if forces(curvature, axis + step).sum() * sign > 0:
                axis += step
        result.append(forces(curvature, axis) @ (fibres.z - axis))
    return np.abs(result)
