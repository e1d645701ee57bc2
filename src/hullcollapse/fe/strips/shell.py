"""The energy of an elastic-plastic shell across the breadth of one strip, with its derivatives.

The deformation at a station along the strip is given by 16 *measures*, with s across the strip:

    0, 1      u,x at each of the two Gauss points, including the strain of the section
    2, 3      v,s and u,s + v,x, averaged across the strip so that it does not lock
    4 to 9    the curvatures −w,xx, −w,ss and −2 w,xs at each Gauss point
    10 to 15  the slopes v,x, w,x and w,s at each Gauss point

The slopes add their squares and products to the first four, as in Marguerre's theory of shallow
shells. The first ten measures are then the strains. That theory holds for moderate rotations.
"""

import numpy as np

from hullcollapse.fe.strips.plasticity import SHEAR, metal
from hullcollapse.model.material import POISSON
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.compiling import borrowed

MEASURES, STRAINS = 16, 10
# Whether each measure is a sine series along the ship. The others are cosine series.
IS_SINE = np.isin(np.arange(MEASURES), (3, 6, 9, 10, 11, 13, 14)).astype(np.int64)
# This share of the metal stays elastic, so that a fully yielded flange keeps some stiffness.
HARDENING = 3e-4
# The Gauss points through the thickness, from −1 to 1.
LAYERS, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@borrowed
def respond(
    measures: Floats,
    initial: Floats,
    section: Floats,
    plastic: Floats,
    forces: Floats,
    tangents: Floats,
    exact: float,
) -> float:
    """The energy of one strip, summed over its stations, which are the rows of each array.

    `initial` has the six slopes of the imperfection. `section` is the thickness, the yield strain,
    the modulus × the volume at a station, and an alloy's exponent. `plastic[0]` has the three
    plastic strains and their equivalent after the last load step, and `plastic[1]` receives the
    present ones. `forces` receives the derivatives of the energy by the measures, and `tangents`
    its second derivatives, unless it is empty. They include the share `exact` of the stiffness that
    shear and transverse compression remove.
    """
    thickness, yield_strain, stiffness, exponent = section[0], section[1], section[2], section[3]
    total, with_tangent = 0.0, len(tangents) > 0
    # The derivatives of the four membrane strains by the six slopes.
    rates = np.zeros((4, 6))
    for x in range(len(measures)):
        across, shear = measures[x, 2], measures[x, 3]
        for i in range(MEASURES):
            forces[x, i] = 0
        for g in range(2):
            wx, ws = measures[x, 11 + 3 * g], measures[x, 12 + 3 * g]
            wx0, ws0 = initial[x, 1 + 3 * g], initial[x, 2 + 3 * g]
            across += ws * (ws / 2 + ws0) / 2
            shear += (wx * ws + wx * ws0 + wx0 * ws) / 2
            rates[g, 3 * g] = measures[x, 10 + 3 * g] + initial[x, 3 * g]
            rates[g, 1 + 3 * g], rates[3, 2 + 3 * g] = wx + wx0, (wx + wx0) / 2
            rates[2, 2 + 3 * g] = rates[3, 1 + 3 * g] = (ws + ws0) / 2
        if with_tangent:
            tangents[x] = 0
        for g in range(2):
            vx, wx, bent = measures[x, 10 + 3 * g], measures[x, 11 + 3 * g], 4 + 3 * g
            along = measures[x, g] + vx * (vx / 2 + initial[x, 3 * g])
            along += wx * (wx / 2 + initial[x, 1 + 3 * g])
            membrane = (g, 2, 3)
            for layer in range(len(LAYERS)):
                z, weight = LAYERS[layer] * thickness / 2, _WEIGHTS[layer] * stiffness / 4
                ex = along + z * measures[x, bent]
                es, gamma = across + z * measures[x, bent + 1], shear + z * measures[x, bent + 2]
                px, ps, pt = (
                    plastic[0, x, g, layer, 0],
                    plastic[0, x, g, layer, 1],
                    plastic[0, x, g, layer, 2],
                )
                energy, stress, k, equivalent = metal(
                    ex - px, es - ps, gamma - pt, yield_strain, exponent, plastic[0, x, g, layer, 3]
                )
                plastic[1, x, g, layer, 3] = equivalent
                plastic[1, x, g, layer, 0] = ex - (stress[0] - POISSON * stress[1])
                plastic[1, x, g, layer, 1] = es - (stress[1] - POISSON * stress[0])
                plastic[1, x, g, layer, 2] = gamma - stress[2] * (1 / SHEAR)
                stored, elastic, k0, _ = metal(ex, es, gamma, np.inf, 0.0, 0.0)
                hard, soft = weight * HARDENING, weight * (1 - HARDENING)
                total += soft * energy + hard * stored
                for i in range(3):
                    force = soft * stress[i] + hard * elastic[i]
                    forces[x, membrane[i]] += force
                    forces[x, bent + i] += z * force
                if with_tangent:
                    for i in range(3):
                        for j in range(3):
                            entry = i + j + (min(i, j) > 0)
                            rate = soft * k[entry] + hard * k0[entry]
                            tangents[x, membrane[i], membrane[j]] += rate
                            tangents[x, membrane[i], bent + j] += z * rate
                            tangents[x, bent + i, membrane[j]] += z * rate
                            tangents[x, bent + i, bent + j] += z * z * rate
        for j in range(6):
            for i in range(4):
                forces[x, STRAINS + j] += rates[i, j] * forces[x, i]
        if with_tangent:
            _add_slopes(tangents[x], rates, forces[x], exact)
    return total


@borrowed
def _add_slopes(tangent: Floats, rates: Floats, forces: Floats, exact: float) -> None:
    """Extend a tangent from the strains to the slopes, and add the membrane forces' stiffness."""
    for row in range(MEASURES):
        for j in range(6):
            value = 0.0
            for i in range(4):
                value += tangent[row, i] * rates[i, j]
            tangent[row, STRAINS + j] = tangent[STRAINS + j, row] = value
    for g in range(2):
        vx, wx, ws = 10 + 3 * g, 11 + 3 * g, 12 + 3 * g
        tangent[vx, vx] += forces[g]
        tangent[wx, wx] += forces[g]
        tangent[ws, ws] += max(forces[2], exact * forces[2]) / 2
        tangent[wx, ws] += exact * forces[3] / 2
        tangent[ws, wx] += exact * forces[3] / 2
