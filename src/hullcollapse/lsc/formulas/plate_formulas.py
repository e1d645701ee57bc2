"""Published formulas for a long plate's ultimate stress ÷ yield, or effective width ÷ breadth.

`PlateStrength` caps each formula at 1. Each docstring is copied whole into a cell of the manual's
table, so keep it to one line and put other details in comments.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hullcollapse.lsc.formulas.formula import PLATE, built_in
from hullcollapse.model.material import POISSON
from hullcollapse.utilities.arrays import Floats

# The elastic buckling stress ÷ yield is k × BUCKLING/β², for a buckling coefficient k.
BUCKLING = np.pi**2 / (12 * (1 - POISSON**2))
# The factor on β for an outstand. Its buckling coefficient is 0.425, against 4 for a plate with
# both long edges supported.
OUTSTAND = np.sqrt(4 / 0.425)
# Both of Kim's formulas have a column of coefficients for each of these initial deflections c.
_DEFLECTIONS = (0.025, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30)
# Kim et al. 2018: c1 to c4.
_KIM_2018 = (
    (-10.749, -2.948, -0.029, 0.735, 1.064, 1.241, 1.349),
    (31.246, 8.138, 0.322, -1.554, -2.321, -2.719, -2.956),
    (-37.009, -13.839, -4.680, -2.172, -1.060, -0.448, -0.068),
    (0.480, -0.368, -0.745, -0.859, -0.912, -0.943, -0.963),
)
# Kim, Yang, Li and Kim 2025, J. Mar. Sci. Eng. 13:113, Table 2: f1 to f5, then g1 to g3.
_KIM_2025 = (
    (-0.212, 0.057, 0.204, 0.185, 0.131, 0.085, 0.049),
    (0.804, -0.518, -1.149, -0.967, -0.647, -0.385, -0.188),
    (-0.846, 1.447, 2.341, 1.844, 1.165, 0.637, 0.252),
    (0.684, -1.003, -1.515, -1.025, -0.452, -0.028, 0.266),
    (-0.154, 0.293, 0.394, 0.236, 0.070, -0.047, -0.124),
    (0.125, 0.127, 0.118, 0.117, 0.118, 0.123, 0.124),
    (2.042, 2.036, 2.095, 2.112, 2.119, 2.099, 2.100),
    (0.389, 0.342, 0.303, 0.261, 0.229, 0.191, 0.170),
)


def _half_waves(aspect: Floats) -> Floats:
    """Return the number of buckling half-waves: the smallest m with a/b ≤ √(m (m + 1))."""
    return np.asarray(np.maximum(np.ceil(np.sqrt(0.25 + aspect**2) - 0.5 - 1e-12), 1))


def _at_deflection(
    strength: Callable[..., Floats], table: tuple[tuple[float, ...], ...], deflection: float
) -> Floats:
    """Return the strength at an initial deflection between the tabulated values.

    The strength is interpolated, and not the coefficients, because they do not vary smoothly.
    """
    weights = [np.interp(deflection, _DEFLECTIONS, unit) for unit in np.eye(len(_DEFLECTIONS))]
    columns = zip(weights, zip(*table, strict=True), strict=True)
    return np.asarray(sum(w * np.minimum(strength(*c), 1) for w, c in columns if w > 0))


@built_in(
    PLATE,
    "elastic",
    "Bryan's elastic buckling stress",
    note="no strength past buckling",
    only_for_comparison=True,
)
def elastic(beta: Floats, aspect: Floats) -> Floats:
    """σE = k π²/(12 (1 − ν²) β²), k = (m b/a + a/(m b))²"""
    waves = _half_waves(aspect) / aspect
    return np.asarray((waves + 1 / waves) ** 2 * BUCKLING / beta**2)


@built_in(
    PLATE,
    "johnson-ostenfeld",
    "Johnson and Ostenfeld",
    note="no strength past buckling",
    only_for_comparison=True,
)
def johnson_ostenfeld(beta: Floats, aspect: Floats) -> Floats:
    """σE up to 0.5, else 1 − 1/(4 σE)"""
    stress = elastic(beta, aspect)
    return np.asarray(np.where(stress <= 0.5, stress, 1 - 1 / (4 * stress)))


@built_in(PLATE, "frankland-1940", "Frankland 1940", note="the class rules' effective width")
def frankland_1940(beta: Floats) -> Floats:
    """2.25/β − 1.25/β² for β > 1.25, else 1"""
    return np.asarray(rule_width(beta))


def rule_width(beta: Any) -> Any:
    """Return Frankland's effective width ÷ breadth, in a form that numba can also compile."""
    inverse = 1 / np.maximum(beta, 1.25)
    return inverse * (2.25 - 1.25 * inverse)


@built_in(PLATE, "faulkner-1975", "Faulkner 1975", note="simply supported edges")
def faulkner_1975(beta: Floats) -> Floats:
    """2/β − 1/β² for β > 1, else 1"""
    return np.where(beta > 1, 2 / beta - 1 / beta**2, 1.0)


@built_in(PLATE, "faulkner-1975-clamped", "Faulkner 1975", note="once capped, equal to Frankland's")
def faulkner_1975_clamped(beta: Floats) -> Floats:
    """2.25/β − 1.25/β² for β > 1, else 1"""
    return np.where(beta > 1, 2.25 / beta - 1.25 / beta**2, 1.0)


@built_in(PLATE, "cui-mansour-1998", "Cui and Mansour 1998")
def cui_mansour_1998(beta: Floats) -> Floats:
    """0.08 + 1.09/β + 1.26/β² for β > 1.9, else 1"""
    return np.where(beta > 1.9, 0.08 + 1.09 / beta + 1.26 / beta**2, 1.0)


@built_in(PLATE, "paik-2004", "Paik et al. 2004")
def paik_2004(beta: Floats) -> Floats:
    """1 + 0.002β² − 0.032β⁴ to β = 1.5; 1.274/β to 3; then 0.283 + 1.248/β²"""
    slender = np.where(beta <= 3, 1.274 / beta, 0.283 + 1.248 / beta**2)
    return np.where(beta <= 1.5, 1 + 0.002 * beta**2 - 0.032 * beta**4, slender)


@built_in(
    PLATE,
    "kim-2018",
    "Kim et al. 2018",
    ranges={"beta": (0, 3.5), "initial_deflection": (_DEFLECTIONS[0], _DEFLECTIONS[-1])},
    caution="its coefficients are unconfirmed: they were not checked against the paper",
)
def kim_2018(beta: Floats, initial_deflection: float) -> Floats:
    """1 − exp(c1/β + c2/β² + c3/β³ + c4)"""

    def strength(c1: float, c2: float, c3: float, c4: float) -> Floats:
        return np.asarray(1 - np.exp(c1 / beta + c2 / beta**2 + c3 / beta**3 + c4))

    return _at_deflection(strength, _KIM_2018, initial_deflection)


@built_in(
    PLATE,
    "kim-2025",
    "Kim, Yang, Li and Kim 2025",
    ranges={"beta": (0.67, 4.06), "initial_deflection": (_DEFLECTIONS[0], _DEFLECTIONS[-1])},
    note="the printed lower limit of 0.067 is a misprint",
)
def kim_2025(beta: Floats, initial_deflection: float) -> Floats:
    """Cf σE with k = 4; Cf is a quartic in β below 1.9, and g1 β^g2 + g3 from there"""

    # Eq. 8 of the paper.
    def strength(*c: float) -> Floats:
        factor = np.where(beta < 1.9, np.polyval(c[:5], beta), c[5] * beta ** c[6] + c[7])
        return np.asarray(factor * 4 * BUCKLING / beta**2)

    return _at_deflection(strength, _KIM_2025, initial_deflection)


@built_in(
    PLATE,
    "membrane-stress",
    "Paik's membrane-stress method, as used by Kim et al. 2022",
    note="the only formula that includes lateral pressure",
)
def membrane_stress(
    beta: Floats, aspect: Floats, initial_deflection: float, pressure_ratio: Floats
) -> Floats:
    """The mean stress at which the membrane stresses at the long edge reach yield"""
    # For an initial deflection A0, an added deflection A, m half-waves and pressure p, the mean
    # compressive stress σ and the membrane stresses at the middle of the long edge are
    #   σ = [(π²E/16)(m⁴b/a³ + a/b³) A (A + A0)(A + 2 A0) + (π²D/t)(m²/ab)(mb/a + a/mb)² A
    #        − 16 a b p/(π⁴ t)] / [(m²b/a)(A + A0)]
    #   σx = σ + m² W/a² (compression), σy = W/b² (tension), with W = π² E A (A + 2 A0)/8
    # The plate collapses when σx² + σx σy + σy² = σY². Below, deflections are ratios to the
    # thickness, and stresses are ratios to σY.
    m, initial = _half_waves(aspect), initial_deflection * beta**2
    stretching = np.pi**2 / 16 * (m**4 / aspect**3 + aspect) / beta**2
    bending = BUCKLING * m**2 / aspect * (m / aspect + aspect / m) ** 2 / beta**2
    lateral = 16 * aspect * pressure_ratio * beta**2 / np.pi**4

    def stresses(added: Floats) -> tuple[Floats, Floats]:
        """Return σ at this added deflection, and the σ at which the edge would yield."""
        growth, total = added * (added + 2 * initial), added + initial
        mean = (stretching * growth * total + bending * added - lateral) / (m**2 / aspect * total)
        transverse = np.minimum(np.pi**2 * growth / (8 * beta**2), 1)
        return mean, (np.sqrt(4 - 3 * transverse**2) - transverse) / 2 - (
            m / aspect
        ) ** 2 * transverse

    # Bisect for the added deflection at which the two stresses are equal.
    added, step = np.zeros(np.shape(beta)), np.sqrt(8) * beta / np.pi
    for _ in range(36):
        step = step / 2
        mean, yielding = stresses(added + step)
        added = np.where(mean < yielding, added + step, added)
    return stresses(added)[1]
