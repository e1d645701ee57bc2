"""The buckling of plates in compression and in shear, by UR S11.5."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hullcollapse.lsc.formulas.panel_formulas import johnson_ostenfeld
from hullcollapse.rules.buckling.criteria import COMPRESSION_SIGNS, Calculation, direction
from hullcollapse.rules.buckling.plate_factors import (
    ANNEX,
    CurvedStrength,
    free_edge_factor,
    longitudinal_factor,
    shear_factor,
)
from hullcollapse.rules.buckling.plates import PlateLayout, PlateMembers, Plates, compression
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.utilities.arrays import Floats, Mask

# The factor c of transversely stiffened plating, between flat bars and between floors.
FLAT_BAR_FRAMES, WEB_FRAMES = 1.05, 1.3
# The least working stress × k, in MPa.
_LEAST_STRESS = 30.0
# A stress for 1 kNm, in MPa, that is only rounding: the member is on the neutral axis.
_ON_AXIS = 1e-15
_ELASTIC = "S11.5.2.1"


def critical_stress(elastic_stress: Floats, yield_stress: Any) -> Floats:
    """The elastic buckling stress with Johnson and Ostenfeld's correction: S11.5.3."""
    return np.asarray(yield_stress * johnson_ostenfeld(np.sqrt(yield_stress / elastic_stress)))


def add_critical_stress(steps: Calculation, letter: str, value: Any) -> None:
    """Add the step from σE and σF to σc, or the same for τ."""
    elastic, plastic = f"{{{letter}E}}", f"{{{letter}F}}"
    is_elastic = steps.values[f"{letter}E"] <= steps.values[f"{letter}F"] / 2
    equation = elastic if is_elastic else f"{plastic} × (1 − {plastic}/(4 × {elastic}))"
    steps.add("S11.5.3", f"{letter}c", equation, value, "MPa")


class WorkingStress:
    """The compressive stress σa of S11.5.4.1, from two columns of stresses for 1 kNm of hogging."""

    def __init__(self, stress: Floats, k: Floats) -> None:
        self.k = k
        greatest = [(sign * stress).max(axis=1) for sign in COMPRESSION_SIGNS]
        self._unit_stress = [np.maximum(unit_stress, 0.0) for unit_stress in greatest]
        self._least = [(unit_stress > -_ON_AXIS) * _LEAST_STRESS / k for unit_stress in greatest]

    def at(self, moment_kNm: float) -> Floats:
        side = direction(moment_kNm)
        return np.asarray(np.maximum(self._unit_stress[side] * abs(moment_kNm), self._least[side]))

    def add(self, steps: Calculation, member: int, moment_kNm: float) -> None:
        side, clause = direction(moment_kNm), "S11.5.4.1"
        if not self._least[side][member]:
            steps.add(clause, "σa", "no compression: the member is in tension", 0.0, "MPa")
            return
        steps.given({"k": self.k})
        stress = self._unit_stress[side][member] * abs(moment_kNm)
        steps.add(clause, "σ", "compressive hull girder stress, M y/I", stress, "MPa")
        steps.add(clause, "σa", "max({σ}, 30/{k})", self.at(moment_kNm), "MPa")


class ElasticBuckling:
    """The elastic buckling stress σE of plates, for the direction of moment of this sign."""

    def __init__(self, plates: Plates, sign: float) -> None:
        # S11 covers ψ from 0 to 1. A plate that is partly in tension is stronger than at ψ = 0.
        self.psi = psi = np.maximum(compression(plates.plate_stress, sign)[1], 0.0)
        self.c = np.where(plates.has_frames, FLAT_BAR_FRAMES, WEB_FRAMES)
        transverse = self.c * (1 + (plates.length / plates.width) ** 2) ** 2 * 2.1 / (psi + 1.1)
        self.m = np.select(
            [plates.free_edges > 0, plates.is_transverse],
            [free_edge_factor(plates, psi, sign), transverse],
            longitudinal_factor(psi),
        )
        self.stress: Floats = self.m * _reference_stress(plates)


def _reference_stress(plates: Plates) -> Floats:
    shorter_side = np.minimum(plates.width, plates.length)
    return np.asarray(0.9 * plates.modulus * (plates.thickness / shorter_side) ** 2)


class _S11Plates(PlateMembers):
    def __init__(self, layout: PlateLayout, chosen: Mask) -> None:
        super().__init__(layout, chosen)
        self._curved = CurvedStrength(self.plates)
        self._full_thickness = layout.elastic.thickness[self.plates.wall]

    def _sizes(self, member: int, curved: bool) -> Calculation:
        plates, steps = self.plates, Calculation(member)
        deduction = self._full_thickness[member] - plates.thickness[member]
        steps.given({"t": self._full_thickness, "deduction": deduction})
        steps.given({"E": plates.modulus, "σF": plates.yield_stress})
        steps.add(_ELASTIC, "tb", "{t} − {deduction}", plates.thickness, "mm")
        if curved:
            self._curved.add_reference(steps)
        else:
            shorter, longer = sorted([plates.width[member], plates.length[member]])
            steps.add(_ELASTIC, "s", "shorter side of the field", shorter, "mm")
            steps.add(_ELASTIC, "l", "longer side of the field", longer, "mm")
        return steps


class PlateCompression(_S11Plates):
    """σa ≤ σc, for each plate."""

    def __init__(
        self, layout: PlateLayout, chosen: Mask, material_factor: Callable[[Floats], Floats]
    ) -> None:
        super().__init__(layout, chosen)
        plates = self.plates
        self._stress = WorkingStress(plates.plate_stress, material_factor(plates.yield_stress))
        self._elastic = [ElasticBuckling(plates, sign) for sign in COMPRESSION_SIGNS]
        self._plane = [critical_stress(e.stress, plates.yield_stress) for e in self._elastic]
        self._capacity = [np.maximum(plane, self._curved.axial_stress) for plane in self._plane]

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.asarray(self._stress.at(moment_kNm) / self._capacity[direction(moment_kNm)])

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        side = direction(moment_kNm)
        curved = self._capacity[side][member] > self._plane[side][member]
        steps = self._sizes(member, curved)
        if curved:
            self._curved.add_axial(steps, member, "σc")
        else:
            self._add_elastic_stress(steps, member, self._elastic[side])
            add_critical_stress(steps, "σ", self._plane[side])
        self._stress.add(steps, member, moment_kNm)
        demand, capacity = steps.values["σa"], steps.values["σc"]
        steps.add("S11.5.5.1", "demand", "β σa, with β = 1 for plating", demand, "MPa")
        mode = "a curved plate" if curved else "the plate"
        steps.add("S11.5.5.1", "capacity", f"σc, for buckling of {mode}", capacity, "MPa")
        factors = {"k": float(self._stress.k[member]), "β": 1.0}
        return MemberWorking(self.name(member), demand, capacity, "MPa", (*steps.steps,), factors)

    def _add_elastic_stress(self, steps: Calculation, member: int, e: ElasticBuckling) -> None:
        plates = self.plates
        steps.add(_ELASTIC, "ψ", "least ÷ greatest compressive stress, at least 0", e.psi)
        if plates.free_edges[member]:
            steps.add(f"{ANNEX}, Table 2", "m", "K of a plate with a free edge", e.m)
        elif plates.is_transverse[member]:
            frames = "frames, taken as flat bars" if plates.has_frames[member] else "web frames"
            steps.add(_ELASTIC, "c", f"transversely stiffened by {frames}", e.c)
            steps.add(_ELASTIC, "m", "{c} × (1 + ({s}/{l})²)² × 2.1/({ψ} + 1.1)", e.m)
        else:
            steps.add(_ELASTIC, "m", "8.4/({ψ} + 1.1)", e.m)
        steps.add(_ELASTIC, "σE", "0.9 × {m} × {E} × ({tb}/{s})²", e.stress, "MPa")


class PlateShear(_S11Plates):
    """τa ≤ τc, for each plate."""

    def __init__(self, layout: PlateLayout, chosen: Mask) -> None:
        super().__init__(layout, chosen)
        plates = self.plates
        alpha = np.maximum(plates.width / plates.length, plates.length / plates.width)
        self._factor = shear_factor(plates, alpha) / np.sqrt(3)
        self._elastic = self._factor * _reference_stress(plates)
        self._plane = critical_stress(self._elastic, plates.yield_stress / np.sqrt(3))
        self._capacity = np.maximum(self._plane, self._curved.shear_stress)

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.asarray(self.plates.peak_shear * abs(shear_kN) / self._capacity)

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        plates, curved = self.plates, self._capacity[member] > self._plane[member]
        steps = self._sizes(member, curved)
        if curved:
            self._curved.add_shear(steps, member)
        else:
            if plates.free_edges[member]:
                source = "Kτ/√3 of a plate with a free edge"
                steps.add(f"{ANNEX}, Table 2", "kt", source, self._factor)
            else:
                steps.add(_ELASTIC, "kt", "5.34 + 4 × ({s}/{l})²", self._factor)
            steps.add(_ELASTIC, "τE", "0.9 × {kt} × {E} × ({tb}/{s})²", self._elastic, "MPa")
            steps.add("S11.5.3", "τF", "{σF}/√3", steps.values["σF"] / np.sqrt(3), "MPa")
            add_critical_stress(steps, "τ", self._plane)
        demand, capacity = float(plates.peak_shear[member] * abs(shear_kN)), steps.values["τc"]
        steps.add("S11.5.4.2", "demand", "τa, the plate's greatest shear stress", demand, "MPa")
        mode = "a curved plate" if curved else "the plate"
        steps.add("S11.5.5.1", "capacity", f"τc, for shear buckling of {mode}", capacity, "MPa")
        return MemberWorking(self.name(member), demand, capacity, "MPa", (*steps.steps,), {})
