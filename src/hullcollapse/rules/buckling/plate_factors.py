"""The buckling factors K and reduction factors C of plates: UR S11A Annex 2, Tables 2 and 3.

The arguments are arrays. α is the longer side ÷ the shorter side, and ψ is the least ÷ the greatest
compressive stress. K multiplies the reference stress σE of the shorter side.
"""

from typing import NamedTuple

import numpy as np

from hullcollapse.elements.elastic.shear_buckling import (
    curved_shear_factor,
    curved_shear_reduction,
    field_shear_factor,
    reference_stress,
)
from hullcollapse.elements.shells import shell_slenderness, shell_strength
from hullcollapse.model.material import POISSON
from hullcollapse.rules.buckling.criteria import Calculation
from hullcollapse.rules.buckling.plates import Plates
from hullcollapse.utilities.arrays import Floats

ANNEX = "S11A Annex 2"


def longitudinal_factor(psi: Floats) -> Floats:
    """Case 1: Kx ÷ Flong, for compression along the longer side."""
    return np.select(
        [psi >= 0, psi > -1],
        [8.4 / (np.maximum(psi, 0) + 1.1), 7.63 - psi * (6.26 - 10 * psi)],
        5.975 * (1 - psi) ** 2,
    )


def transverse_factor(psi: Floats, alpha: Floats) -> Floats:
    """Case 2: Ky, for compression along the shorter side."""
    factor, compressed = np.empty(len(psi)), psi >= 0
    factor[compressed] = _all_in_compression(psi[compressed], alpha[compressed])
    factor[~compressed] = _partly_in_tension(psi[~compressed], alpha[~compressed])
    return factor


def _all_in_compression(psi: Floats, alpha: Floats) -> Floats:
    wide = np.minimum(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2)
    f1 = np.where(alpha <= 6, (1 - psi) * (alpha - 1), wide)
    return 2 * (1 + 1 / alpha**2) ** 2 / (1 + psi + (1 - psi) / 100 * (2.4 / alpha**2 + 6.9 * f1))


def _partly_in_tension(psi: Floats, alpha: Floats) -> Floats:
    # S11A does not define ω. This is the definition in UR S35.
    beta, omega = (1 - psi) / alpha, np.minimum(alpha, 3)
    f4 = (1.5 - np.minimum(alpha, 1.5)) ** 2
    f1 = np.select(
        [beta < 1 / 6, beta <= 1 / 3, beta <= 2 / 3, beta > 1, alpha > 1.5],
        [
            np.minimum(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2),
            1 / beta - 1,
            1 / beta - (2 - omega * beta) ** 4 - 9 * (omega * beta - 1) * (2 / 3 - beta),
            0.0,
            2 * (1 / beta - 16 * (1 - omega / 3) ** 4) * (1 / beta - 1),
        ],
        2 * (1.5 / (1 - psi) - 1) * (1 / beta - 1),
    )
    f2 = np.select(
        [beta <= 2 / 3, beta > 1, alpha > 1.5],
        [0.0, 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f4**2, 3 * beta - 2],
        psi * (1 - 16 * f4**2) / np.minimum(1 - alpha, -1e-12),
    )
    f5 = 9 / 16 * (1 + np.maximum(psi, -1)) ** 2
    f3 = np.select(
        [beta <= 1, beta <= 4 / 3],
        [0.0, 3 * f4 * (beta - 1) * (f4 / 1.81 - (alpha - 1) / 1.31)],
        f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24),
    )
    mostly_compressed = 200 * (1 + beta**2) ** 2 / (100 + 2.4 * beta**2 + 6.9 * f1 + 23 * f2)
    return np.asarray(np.where(beta <= 4 / 3, mostly_compressed, 5.972 * beta**2) / (1 - f3))


def free_edge_factor(plates: Plates, psi: Floats, sign: float) -> Floats:
    """Cases 3, 4, 6 and 7, with one free edge. A strip with two free edges is an Euler column."""
    # Cases 6 and 7 are cases 3 and 4 for a plate that is wider than it is long. All end at ψ = −1.
    psi, shortness = np.maximum(psi, -1), (plates.width / plates.length) ** 2
    uniform = 0.425 + shortness
    on_width = np.select(
        [plates.free_edges == 2, sign * plates.rise_to_free_edge >= 0, psi >= 0],
        [
            (1 - POISSON**2) * shortness,
            uniform * (3 - psi) / 2,
            4 * uniform / (3 * np.maximum(psi, 0) + 1),
        ],
        4 * uniform * (1 + psi) - 5 * psi * (1 - 3.42 * psi),
    )
    return np.asarray(on_width / np.maximum(shortness, 1))


def shear_factor(plates: Plates, alpha: Floats) -> Floats:
    return np.asarray(field_shear_factor(alpha, plates.free_edges > 0, plates.is_transverse))


def reduction_constant(psi: Floats) -> Floats:
    return np.minimum(1.25 - 0.12 * psi, 1.25)


def critical_slenderness(c: Floats) -> Floats:
    return np.asarray(c / 2 * (1 + np.sqrt(1 - 0.88 / c)))


def longitudinal_reduction(lam: Floats, psi: Floats) -> Floats:
    """Cx of case 1."""
    c = reduction_constant(psi)
    return np.where(lam <= critical_slenderness(c), 1.0, c * (1 / lam - 0.22 / lam**2))


class TransverseReduction(NamedTuple):
    """Cy of case 2, with the terms of its formula."""

    R: Floats
    F: Floats
    T: Floats
    H: Floats
    Cy: Floats


def transverse_reduction(lam: Floats, psi: Floats, K: Floats, alpha: Floats) -> TransverseReduction:
    c = reduction_constant(psi)
    R = np.where(lam < critical_slenderness(c), lam * (1 - lam / c), 0.22)
    F = np.maximum((1 - (K / 0.91 - 1) / np.clip(lam**2 - 0.5, 1, 3)) * (1 - 1 / alpha), 0)
    T = lam + 14 / (15 * lam) + 1 / 3
    H = np.maximum(lam - 2 * lam / (c * (T + np.sqrt(T**2 - 4))), R)
    return TransverseReduction(R, F, T, H, c * (1 / lam - (R + F**2 * (H - R)) / lam**2))


def free_edge_reduction(lam: Floats) -> Floats:
    """C of cases 3 to 8."""
    return np.where(lam <= 0.7, 1.0, 1 / (lam**2 + 0.51))


class CurvedStrength:
    """The strength of curved plates by Table 3. Its stresses are 0 for a plane plate."""

    def __init__(self, plates: Plates) -> None:
        self._plates, self.is_curved = plates, plates.radius > 0
        t, d, yield_stress = plates.thickness, plates.length, plates.yield_stress
        R = np.where(self.is_curved, plates.radius, d)
        self._reference = reference_stress(t, d, plates.modulus)
        self._lam = shell_slenderness(R, t, d, yield_stress / plates.modulus)
        self.elastic_stress = self.is_curved * yield_stress / self._lam**2
        self._axial_reduction = shell_strength(self._lam, 1.0 - plates.is_bilge)
        self.axial_stress: Floats = self.is_curved * self._axial_reduction * yield_stress

        self._shear_factor = curved_shear_factor(R, t, d)
        self._shear_lam = lam = np.sqrt(yield_stress / (self._shear_factor * self._reference))
        self._shear_reduction = curved_shear_reduction(lam)
        self.shear_stress: Floats = self.is_curved * self._shear_reduction * yield_stress / 3**0.5

    def add_reference(self, steps: Calculation) -> None:
        plates, clause = self._plates, f"{ANNEX}, 2.2"
        steps.given({"E": plates.modulus, "ReH": plates.yield_stress, "tp": plates.thickness})
        steps.add(clause, "R", "radius of the curved field", plates.radius, "mm")
        steps.add(clause, "d", "length of the field", plates.length, "mm")
        steps.add(clause, "σE", "π² × {E}/10.92 × ({tp}/{d})²", self._reference, "MPa")

    def add_axial(self, steps: Calculation, member: int, symbol: str) -> None:
        clause, lam = f"{ANNEX}, Table 3", self._lam[member]
        factor = self.elastic_stress / self._reference
        steps.add(clause, "K", "case 1, from d, R and the thickness", factor)
        steps.add(clause, "λ", "√({ReH}/({K} × {σE}))", lam)
        if self._plates.is_bilge[member]:
            equation = "min(0.65/{λ}², 1)"
        else:
            equations = "min(1.233 − 0.933 × {λ}, 1)", "0.3/{λ}³", "0.2/{λ}²"
            equation = equations[np.searchsorted([1, 1.5], lam)]
        steps.add(clause, "Cax", equation, self._axial_reduction)
        steps.add(clause, symbol, "{Cax} × {ReH}", self.axial_stress, "MPa")

    def add_shear(self, steps: Calculation, member: int) -> None:
        clause, lam = f"{ANNEX}, Table 3", self._shear_lam[member]
        steps.add(clause, "Kτ", "case 2, from d, R and the thickness", self._shear_factor)
        steps.add(clause, "λτ", "√({ReH}/({Kτ} × {σE}))", lam)
        equations = "1 for λτ ≤ 0.4", "1.274 − 0.686 × {λτ}", "0.65/{λτ}²"
        steps.add(clause, "Cτ", equations[np.searchsorted([0.4, 1.2], lam)], self._shear_reduction)
        steps.add(clause, "τc", "{Cτ} × {ReH}/√3", self.shear_stress, "MPa")
