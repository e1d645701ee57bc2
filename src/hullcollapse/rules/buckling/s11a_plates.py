"""The limit state of plane and curved plates, by UR S11A Annex 2, 2."""

import numpy as np

from hullcollapse.elements.elastic.shear_buckling import (
    interaction_exponent,
    reference_stress,
    ultimate_shear_stress,
)
from hullcollapse.rules.buckling import plate_factors as factors
from hullcollapse.rules.buckling.criteria import COMPRESSION_SIGNS, Calculation, direction
from hullcollapse.rules.buckling.plate_factors import ANNEX, CurvedStrength
from hullcollapse.rules.buckling.plates import PlateLayout, PlateMembers, Plates, compression
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.utilities.arrays import Floats, Mask

# The factors on σHG and τHG, with a row for each of the two stress combinations of S11A.4.4.1.
_BENDING_SHARE, _SHEAR_SHARE = np.array([[1.0], [0.7]]), np.array([[0.7], [1.0]])
_TABLE = f"{ANNEX}, Table 2"
# Newton's method reaches the last digit of the curved plate's utilisation in this many steps.
_NEWTON_STEPS = 5


def combined(stress: Floats, shear: Floats) -> tuple[Floats, Floats]:
    """σ and τ, with a row for each stress combination."""
    return _BENDING_SHARE * stress, _SHEAR_SHARE * shear


def add_combination(steps: Calculation, combination: int, stress: float, shear: float) -> None:
    """Add the hull girder stresses, and the σ and τ of the combination that governs."""
    steps.add("S11A.2.5", "σHG", "greatest hull girder compression, or 0 in tension", stress, "MPa")
    steps.add("S11A.2.5", "τHG", "hull girder shear stress", shear, "MPa")
    clause = f"S11A.4.4.1, combination {combination + 1}"
    for symbol, shares, value in (("σ", _BENDING_SHARE, stress), ("τ", _SHEAR_SHARE, shear)):
        share = shares[combination, 0]
        steps.add(clause, symbol, f"{share:g} × {{{symbol}HG}}", share * value, "MPa")


def concluded(name: str, steps: Calculation, mode: str, utilisation: float) -> MemberWorking:
    steps.add("S11A.4.3", "demand", f"η, for {mode}", utilisation)
    steps.add("S11A.4.2", "capacity", "permissible utilisation", 1.0)
    return MemberWorking(name, float(utilisation), 1.0, "", (*steps.steps,), {})


def curved_utilisation(axial: Floats, shear: Floats) -> Floats:
    """The η for which (axial/η)^1.25 + (shear/η)² = 1."""
    scale = np.maximum(axial, shear)
    loaded = scale > 0
    divisor = np.where(loaded, scale, 1.0)
    axial_term, shear_term = np.where(loaded, axial / divisor, 1.0) ** 1.25, (shear / divisor) ** 2
    gamma = np.ones_like(scale)
    for _ in range(_NEWTON_STEPS):
        first, second = axial_term * gamma**1.25, shear_term * gamma**2
        gamma *= 1 - (first + second - 1) / (1.25 * first + 2 * second)
    return scale / gamma


class PlaneStrength:
    """The ultimate stresses of plane plates, for the direction of moment of this sign."""

    def __init__(self, plates: Plates, f_long: Floats, sign: float) -> None:
        t, yield_stress = plates.thickness, plates.yield_stress
        self.unit_stress, self.psi = compression(plates.field_stress, sign)
        self.f_long, psi = f_long, self.psi
        self.b, self.a = np.sort([plates.equivalent_width, plates.length], axis=0)
        self.alpha = alpha = self.a / self.b
        self.reference = reference_stress(t, self.b, plates.modulus)
        cases = [plates.free_edges > 0, plates.is_transverse]
        self.K = K = np.select(
            cases,
            [factors.free_edge_factor(plates, psi, sign), factors.transverse_factor(psi, alpha)],
            f_long * factors.longitudinal_factor(psi),
        )
        self.lam = lam = np.sqrt(yield_stress / (K * self.reference))
        self.transverse = factors.transverse_reduction(lam, psi, K, alpha)
        self.reduction = np.select(
            cases,
            [factors.free_edge_reduction(lam), self.transverse.Cy],
            factors.longitudinal_reduction(lam, psi),
        )
        self.axial_stress = self.reduction * yield_stress
        self.shear_factor = factors.shear_factor(plates, alpha)
        self.shear_stress = ultimate_shear_stress(self.shear_factor, self.reference, yield_stress)
        self.exponent = interaction_exponent(t, self.b, yield_stress, plates.modulus)

    def utilisation(self, stress: Floats, shear: Floats) -> Floats:
        e = self.exponent
        return np.asarray(
            ((stress / self.axial_stress) ** e + (shear / self.shear_stress) ** e) ** (1 / e)
        )


class PlateLimitState(PlateMembers):
    """η ≤ 1 for each plate, in the worse of the two stress combinations."""

    def __init__(self, layout: PlateLayout, chosen: Mask, f_long: Floats) -> None:
        super().__init__(layout, chosen)
        plates = self.plates
        self._plane = [PlaneStrength(plates, f_long[chosen], sign) for sign in COMPRESSION_SIGNS]
        self._curved = CurvedStrength(plates)
        self._curved_rows = np.flatnonzero(self._curved.is_curved)

    def _combinations(self, moment_kNm: float, shear_kN: float) -> tuple[Floats, Floats]:
        """The utilisations as plane plates, and the final ones, with a row for each combination."""
        plane, curved, rows = self._plane[direction(moment_kNm)], self._curved, self._curved_rows
        stress, shear = combined(
            plane.unit_stress * abs(moment_kNm), self.plates.middle_shear * abs(shear_kN)
        )
        as_plane = plane.utilisation(stress, shear)
        if not len(rows):
            return as_plane, as_plane
        as_curved = curved_utilisation(
            stress[:, rows] / curved.axial_stress[rows], shear[:, rows] / curved.shear_stress[rows]
        )
        final = as_plane.copy()
        final[:, rows] = np.minimum(as_plane[:, rows], as_curved)
        return as_plane, final

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.asarray(self._combinations(moment_kNm, shear_kN)[1].max(axis=0))

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        plates, plane, steps = self.plates, self._plane[direction(moment_kNm)], Calculation(member)
        as_plane, final = (rows[:, member] for rows in self._combinations(moment_kNm, shear_kN))
        combination = int(final.argmax())
        utilisation = final[combination]
        stress = plane.unit_stress[member] * abs(moment_kNm)
        add_combination(steps, combination, stress, plates.middle_shear[member] * abs(shear_kN))
        steps.given({"E": plates.modulus, "ReH": plates.yield_stress})
        steps.add("S11A.1.3", "tp", "thickness for the buckling capacity", plates.thickness, "mm")
        if utilisation < as_plane[combination]:
            self._curved.add_reference(steps)
            self._curved.add_axial(steps, member, "σc")
            self._curved.add_shear(steps, member)
            steps.given({"η": utilisation})
            limit_state = "({σ}/({η} × {σc}))^1.25 + ({τ}/({η} × {τc}))²"
            steps.add(f"{ANNEX}, 2.2", "limit state", limit_state, 1.0)
            return concluded(self.name(member), steps, "buckling of a curved plate", utilisation)

        steps.add(ANNEX, "a", "longer side of the field", plane.a, "mm")
        is_reduced = plates.equivalent_width[member] < plates.width[member] * (1 - 1e-9)
        side = "equivalent width of the thicknesses" if is_reduced else "shorter side of the field"
        steps.add(f"{ANNEX}, 1.2.1" if is_reduced else ANNEX, "b", side, plane.b, "mm")
        steps.add(ANNEX, "α", "{a}/{b}", plane.alpha)
        steps.add(ANNEX, "σE", "π² × {E}/10.92 × ({tp}/{b})²", plane.reference, "MPa")
        steps.add(ANNEX, "ψ", "least ÷ greatest compressive stress", plane.psi)
        self._add_compression(steps, member, plane)
        self._add_shear(steps, member, plane)
        clause = f"{ANNEX}, 2.1.1"
        steps.add(clause, "e", "2/({b}/{tp} × √({ReH}/{E}))^0.25", plane.exponent)
        steps.add(clause, "η", "(({σ}/{σc})^{e} + ({τ}/{τc})^{e})^(1/{e})", utilisation)
        return concluded(self.name(member), steps, "buckling of the plate", utilisation)

    def _add_compression(self, steps: Calculation, member: int, plane: PlaneStrength) -> None:
        is_free, is_transverse = self.plates.free_edges[member], self.plates.is_transverse[member]
        psi, lam = plane.psi[member], plane.lam[member]
        if is_free:
            factor = "plate with a free edge, from α and ψ"
        elif is_transverse:
            factor = "case 2, transversely stiffened, from α and ψ"
        else:
            steps.add(f"{ANNEX}, Table 1", "Flong", "mean for the two edges", plane.f_long)
            factor = (
                "{Flong} × 5.975 × (1 − {ψ})²",
                "{Flong} × (7.63 − {ψ} × (6.26 − 10 × {ψ}))",
                "{Flong} × 8.4/({ψ} + 1.1)",
            )[int(psi > -1) + int(psi >= 0)]
        steps.add(_TABLE, "K", factor, plane.K)
        steps.add(f"{ANNEX}, 2.1.2", "λ", "√({ReH}/({K} × {σE}))", lam)
        if is_free:
            reduction = "1/({λ}² + 0.51)" if lam > 0.7 else "1 for λ ≤ 0.7"
        else:
            c = factors.reduction_constant(psi)
            steps.add(_TABLE, "c", "min(1.25 − 0.12 × {ψ}, 1.25)", c)
            critical = factors.critical_slenderness(c)
            steps.add(_TABLE, "λc", "{c}/2 × (1 + √(1 − 0.88/{c}))", critical)
            reduction = "{c} × (1/{λ} − 0.22/{λ}²)" if lam > critical else "1 for λ ≤ λc"
            if is_transverse:
                terms = plane.transverse
                first = "{λ} × (1 − {λ}/{c})" if lam < critical else "0.22 for λ ≥ λc"
                steps.add(_TABLE, "R", first, terms.R)
                second = "max((1 − ({K}/0.91 − 1)/min(max({λ}² − 0.5, 1), 3)) × (1 − 1/{α}), 0)"
                steps.add(_TABLE, "F", second, terms.F)
                steps.add(_TABLE, "T", "{λ} + 14/(15 × {λ}) + 1/3", terms.T)
                third = "max({λ} − 2 × {λ}/({c} × ({T} + √({T}² − 4))), {R})"
                steps.add(_TABLE, "H", third, terms.H)
                reduction = "{c} × (1/{λ} − ({R} + {F}² × ({H} − {R}))/{λ}²)"
        symbol = "Cy" if is_transverse else "Cx"
        steps.add(_TABLE, symbol, reduction, plane.reduction)
        steps.add(f"{ANNEX}, 2.1.3", "σc", f"{{{symbol}}} × {{ReH}}", plane.axial_stress, "MPa")

    def _add_shear(self, steps: Calculation, member: int, plane: PlaneStrength) -> None:
        if not self.plates.free_edges[member]:
            factor = "√3 × (5.34 + 4/{α}²)"
        elif self.plates.is_transverse[member]:
            factor = "case 19, with a shorter side free"
        else:
            factor = "√3 × (0.6 + 4/{α}²)"
        steps.add(_TABLE, "Kτ", factor, plane.shear_factor)
        reduction = plane.shear_stress[member] * np.sqrt(3) / steps.values["ReH"]
        steps.add(_TABLE, "Cτ", "min(0.84/√({ReH}/({Kτ} × {σE})), 1)", reduction)
        steps.add(f"{ANNEX}, 2.1.3", "τc", "{Cτ} × {ReH}/√3", plane.shear_stress, "MPa")
