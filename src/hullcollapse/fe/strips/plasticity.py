"""The von Mises plasticity of a point in plane stress, for steel and for a welded alloy.

Steel is perfectly plastic. An alloy hardens isotropically along its Ramberg-Osgood curve up to its
proof stress, and is then perfectly plastic too. All stresses and energies are ÷ Young's modulus.
"""

import numpy as np

from hullcollapse.model.material import POISSON, PROOF_STRAIN
from hullcollapse.utilities.compiling import borrowed

# The moduli ÷ E for the stresses (σx + σs)/√2, (σs − σx)/√2 and τ, which are uncoupled.
_MEAN, _DIFFERENCE, SHEAR = 1 / (1 - POISSON), 1 / (1 + POISSON), 0.5 / (1 + POISSON)
_ROOT_HALF = 0.5**0.5
# The Ramberg-Osgood curve has no elastic range. Starting at this plastic strain gives it one.
FIRST_PLASTIC_STRAIN = 1e-4 * PROOF_STRAIN


@borrowed
def _return_to_yield(mean: float, deviatoric: float) -> float:
    """Return a trial stress to the closest point of von Mises' ellipse in plane stress.

    The arguments are the two parts of (equivalent stress ÷ yield stress)². The result is the flow:
    the step's equivalent plastic strain ÷ the equivalent stress.
    """
    flow, of_mean, of_rest = 0.0, 1.0, 1.0
    for _ in range(30):
        first, second = mean * of_mean**2, deviatoric * of_rest**2
        excess = np.sqrt(first + second) - 1
        if excess < 1e-10:
            break
        # Newton's method on yield ÷ equivalent stress, which is nearly linear in the plastic flow.
        rate = first * of_mean * _MEAN / 2 + second * of_rest * 3 * SHEAR
        flow += excess * (first + second) / rate
        of_mean, of_rest = 1 / (1 + flow * _MEAN / 2), 1 / (1 + flow * 3 * SHEAR)
    return flow


@borrowed
def _return_to_knee(
    mean: float, deviatoric: float, proof: float, exponent: float, before: float
) -> float:
    """The flow of an alloy that stays below its `proof` stress, from plastic strain `before`."""
    flow = 0.0
    for _ in range(50):
        of_mean, of_rest = 1 / (1 + flow * _MEAN / 2), 1 / (1 + flow * 3 * SHEAR)
        first, second = mean * of_mean**2, deviatoric * of_rest**2
        stress = proof * np.sqrt(first + second)
        plastic = before + flow * stress
        # This function of the flow is convex, so Newton's method rises steadily to its root.
        excess = np.log(first + second) / 2 - np.log(plastic / PROOF_STRAIN) / exponent
        if excess < 1e-11:
            break
        fall = (first * of_mean * _MEAN / 2 + second * of_rest * 3 * SHEAR) / (first + second)
        flow += excess / (fall + stress * (1 - flow * fall) / plastic / exponent)
    return flow


@borrowed
def _plastic_work(plastic: float, proof: float, exponent: float) -> float:
    """The work that brings an alloy to an equivalent plastic strain."""
    in_knee = min(plastic, PROOF_STRAIN)
    mean_stress = (in_knee / PROOF_STRAIN) ** (1 / exponent) * exponent / (exponent + 1)
    return float(proof * (mean_stress * in_knee + plastic - in_knee))


@borrowed
def metal(
    along: float, across: float, shear: float, yield_strain: float, exponent: float, before: float
) -> tuple[float, tuple[float, float, float], tuple[float, ...], float]:
    """The response to a trial elastic strain. `exponent` is 0 for steel.

    `before` is an alloy's equivalent plastic strain after the last load step. Returns the elastic
    energy plus the dissipation of this step, the three stresses, the upper triangle of the
    consistent tangent by rows, and the new equivalent plastic strain.
    """
    a = _MEAN * _ROOT_HALF * (along + across)
    b, tau = _DIFFERENCE * _ROOT_HALF * (across - along), SHEAR * shear
    mean, deviatoric = a * a / 2, 1.5 * b * b + 3 * tau * tau
    of_yield, flow = (mean / yield_strain**2, deviatoric / yield_strain**2), 0.0
    if mean + deviatoric > yield_strain**2:
        flow = _return_to_yield(of_yield[0], of_yield[1])
    in_knee = exponent > 0 and before + flow * yield_strain < PROOF_STRAIN and mean + deviatoric > 0
    if in_knee:
        flow = _return_to_knee(of_yield[0], of_yield[1], yield_strain, exponent, before)
    of_mean, of_rest, softening, energy, after = 1.0, 1.0, 0.0, 0.0, before
    if flow > 0:
        of_mean, of_rest = 1 / (1 + flow * _MEAN / 2), 1 / (1 + flow * 3 * SHEAR)
        resistance = mean * of_mean**3 * _MEAN / 2 + deviatoric * of_rest**3 * 3 * SHEAR
        if exponent > 0:
            equivalent = np.sqrt(mean * of_mean**2 + deviatoric * of_rest**2)
            after = before + flow * equivalent
            # The terms below take the whole step's dissipation at its last stress.
            energy = _plastic_work(after, yield_strain, exponent) - flow * equivalent**2
            energy -= _plastic_work(before, yield_strain, exponent)
            if in_knee:
                slope = equivalent / (exponent * after)
                resistance += equivalent**2 * slope / (1 - slope * flow)
        softening = 1 / resistance
    energy += a * a * of_mean * (1 - of_mean / 2) * (1 / _MEAN)
    energy += deviatoric * of_rest * (1 - of_rest / 2) * (1 / (3 * SHEAR))
    a, b, tau = a * of_mean, b * of_rest, tau * of_rest
    ka, kb, kt = _MEAN * of_mean, _DIFFERENCE * of_rest, SHEAR * of_rest
    # The direction in which the metal loses its stiffness.
    nx, ns = _ROOT_HALF * (ka * a - 3 * kb * b) / 2, _ROOT_HALF * (ka * a + 3 * kb * b) / 2
    nt = 3 * kt * tau
    tangent = (
        (ka + kb) / 2 - softening * nx * nx,
        (ka - kb) / 2 - softening * nx * ns,
        -softening * nx * nt,
        (ka + kb) / 2 - softening * ns * ns,
        -softening * ns * nt,
        kt - softening * nt * nt,
    )
    return energy, (_ROOT_HALF * (a - b), _ROOT_HALF * (a + b), tau), tangent, after
