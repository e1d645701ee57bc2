"""The column, torsional and web buckling of longitudinals, by UR S11.5.2.2.

The rule's formulas mix m, cm and mm. Here all sizes are in mm, so its powers of ten drop out.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hullcollapse.model.profile import ANGLE, FLAT_BAR, TEE
from hullcollapse.rules.buckling.criteria import (
    COMPRESSION_SIGNS,
    Calculation,
    direction,
    failed_proportion,
)
from hullcollapse.rules.buckling.longitudinals import LongitudinalMembers, Longitudinals
from hullcollapse.rules.buckling.plate_factors import CurvedStrength
from hullcollapse.rules.buckling.plates import Plates
from hullcollapse.rules.buckling.s11_plates import (
    ElasticBuckling,
    WorkingStress,
    add_critical_stress,
    critical_stress,
)
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.utilities.arrays import Floats, ratio

COLUMN, TORSION, WEB, FLANGE = range(4)
_MODES = ("column buckling", "torsional buckling", "web buckling")
_BETA = (1.1, 1.1, 1.0)
_MAX_FLANGE_RATIO = 15.0
_CLAUSE = "S11.5.2.2"


class _Torsion(NamedTuple):
    """The terms of the torsional mode. They depend on the load, which softens the plating."""

    kp: Floats
    spring: Floats
    K: Floats
    half_waves: Floats
    elastic_stress: Floats


class StiffenerCompression(LongitudinalMembers):
    """β σa ≤ σc in each mode, for each longitudinal."""

    def __init__(
        self,
        table: Longitudinals,
        stiffeners: Sequence[Stiffener],
        plates: Plates,
        material_factor: Callable[[Floats], Floats],
    ) -> None:
        super().__init__(table, stiffeners)
        self._stress = WorkingStress(table.stress, material_factor(table.yield_stress))
        hw, tw, bf, tf, tp, s, span = table.sizes.values()
        E, shape = table.modulus, table.shape

        self._inertia, self._area = table.with_plating(s)[1], table.area + s * tp
        self._column_stress = 10 * E * self._inertia / (self._area * span**2)
        self._column_yield = np.minimum(table.yield_stress, table.plate_yield_stress)
        self._column_capacity = critical_stress(self._column_stress, self._column_yield)
        self._web_stress = 3.8 * E * (tw / hw) ** 2
        self._web_capacity = critical_stress(self._web_stress, table.yield_stress)

        self._st_venant = (hw * tw**3 + bf * tf**3 * (1 - 0.63 * ratio(tf, bf))) / 3
        self._polar = hw**3 * tw / 3 + hw**2 * bf * tf
        one_sided = tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw
        self._sectorial = np.select(
            [shape == FLAT_BAR, shape == TEE],
            [hw**3 * tw**3 / 36, tf * bf**3 * hw**2 / 12],
            bf**3 * hw**2 / (12 * (bf + hw) ** 2) * one_sided,
        )
        self._least_kp = np.where(shape == FLAT_BAR, 0.0, 0.1)
        curved = CurvedStrength(plates).elastic_stress
        self._plate_stress = [
            np.maximum(ElasticBuckling(plates, sign).stress, curved)[table.plate].min(axis=1)
            for sign in COMPRESSION_SIGNS
        ]

        # The web and face plate of a drawn girder are checked as plates.
        self._outstand = np.select([shape == ANGLE, shape == TEE], [bf, bf / 2]) * ~table.is_drawn
        self._built_flange = np.array([s.profile.flange_thickness for s in self.stiffeners])
        self._flange_ratio = ratio(self._outstand, self._built_flange)
        self._flange_utilisation = failed_proportion(self._flange_ratio / _MAX_FLANGE_RATIO)

    def _torsion(self, stress: Floats, side: int) -> _Torsion:
        table = self.table
        E, s, tp, span = table.modulus, table.restraint_spacing, table.plate_thickness, table.span
        kp = np.maximum(1 - stress / self._plate_stress[side], self._least_kp)
        web_flexibility = 1.33 * kp * table.web_height * tp**3 / (s * table.web_thickness**3)
        spring = kp * E * tp**3 / (3 * s * (1 + web_flexibility))
        K = spring * span**4 / (np.pi**4 * E * self._sectorial)
        # The least m for which K ≤ m² (m + 1)².
        m = np.maximum(np.ceil(np.sqrt(0.25 + np.sqrt(K)) - 0.5), 1)
        warping = np.pi**2 * self._sectorial / span**2 * (m**2 + K / m**2)
        return _Torsion(kp, spring, K, m, E * (warping + 0.385 * self._st_venant) / self._polar)

    def _modes(self, moment_kNm: float) -> tuple[Floats, _Torsion]:
        """The utilisations, with a row for each mode."""
        table, stress = self.table, self._stress.at(moment_kNm)
        torsion = self._torsion(stress, direction(moment_kNm))
        modes = [
            _BETA[COLUMN] * stress / self._column_capacity * ~table.is_held,
            _BETA[TORSION] * stress / critical_stress(torsion.elastic_stress, table.yield_stress),
            _BETA[WEB] * stress / self._web_capacity * ~table.is_drawn,
            self._flange_utilisation * (stress > 0),
        ]
        return np.array(modes), torsion

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.asarray(self._modes(moment_kNm)[0].max(axis=0))

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        modes, torsion = self._modes(moment_kNm)
        table, steps, mode = self.table, Calculation(member), int(modes[:, member].argmax())
        if mode == FLANGE:
            steps.add(_CLAUSE, "bf", "flange width, halved for a tee", self._outstand, "mm")
            steps.add(_CLAUSE, "tf", "flange thickness as built", self._built_flange, "mm")
            steps.add(_CLAUSE, "demand", "{bf}/{tf}", self._flange_ratio)
            steps.add(_CLAUSE, "capacity", "limit against flange buckling", _MAX_FLANGE_RATIO)
            values = steps.values["demand"], _MAX_FLANGE_RATIO
            return MemberWorking(self.name(member), *values, "", (*steps.steps,), {})

        steps.given(table.sizes | {"E": table.modulus, "β": _BETA[mode]})
        steps.given({"σF": self._column_yield if mode == COLUMN else table.yield_stress})
        for symbol, part in (("tw", "web"), ("tf", "flange"), ("tp", "plate")):
            if thickness := steps.values[symbol]:
                source = f"{part} thickness less the standard deduction"
                steps.add("S11.5.2.1", symbol, source, thickness, "mm")
        self._stress.add(steps, member, moment_kNm)
        if mode == COLUMN:
            steps.add(_CLAUSE, "s", "width of the plate flange", table.spacing, "mm")
            steps.add(_CLAUSE, "A", "{hw} × {tw} + {bf} × {tf} + {s} × {tp}", self._area, "mm²")
            steps.add(_CLAUSE, "Ia", "inertia with the plate flange", self._inertia, "mm⁴")
            steps.add(_CLAUSE, "σE", "10 × {E} × {Ia}/({A} × {l}²)", self._column_stress, "MPa")
        elif mode == TORSION:
            self._add_torsion(steps, member, torsion, direction(moment_kNm))
        else:
            steps.add(_CLAUSE, "σE", "3.8 × {E} × ({tw}/{hw})²", self._web_stress, "MPa")
        capacity = float(critical_stress(np.array(steps.values["σE"]), steps.values["σF"]))
        add_critical_stress(steps, "σ", capacity)
        demand = _BETA[mode] * steps.values["σa"]
        steps.add("S11.5.5.1", "demand", "{β} × {σa}", demand, "MPa")
        steps.add("S11.5.5.1", "capacity", f"σc, for {_MODES[mode]}", capacity, "MPa")
        factors = {"k": float(self._stress.k[member]), "β": _BETA[mode]}
        return MemberWorking(self.name(member), demand, capacity, "MPa", (*steps.steps,), factors)

    def _add_torsion(self, steps: Calculation, member: int, torsion: _Torsion, side: int) -> None:
        shape = self.table.shape[member]
        if shape == FLAT_BAR:
            st_venant, polar = "{hw} × {tw}³/3", "{hw}³ × {tw}/3"
            sectorial, kp = "{hw}³ × {tw}³/36", "max(1 − {σa}/{σEp}, 0)"
        else:
            st_venant = "({hw} × {tw}³ + {bf} × {tf}³ × (1 − 0.63 × {tf}/{bf}))/3"
            polar, kp = "{hw}³ × {tw}/3 + {hw}² × {bf} × {tf}", "max(1 − {σa}/{σEp}, 0.1)"
            sectorial = (
                "{tf} × {bf}³ × {hw}²/12"
                if shape == TEE
                else "{bf}³ × {hw}²/(12 × ({bf} + {hw})²) × "
                "({tf} × ({bf}² + 2 × {bf} × {hw} + 4 × {hw}²) + 3 × {tw} × {bf} × {hw})"
            )
        steps.add(_CLAUSE, "It", st_venant, self._st_venant, "mm⁴")
        steps.add(_CLAUSE, "Ip", polar, self._polar, "mm⁴")
        steps.add(_CLAUSE, "Iw", sectorial, self._sectorial, "mm⁶")
        steps.add(
            _CLAUSE, "σEp", "σE of the weaker adjoining plate", self._plate_stress[side], "MPa"
        )
        steps.add(_CLAUSE, "kp", kp, torsion.kp)
        spacing = "spacing, doubled if the plating is supported on one side only"
        steps.add(_CLAUSE, "s", spacing, self.table.restraint_spacing, "mm")
        spring = "{kp} × {E} × {tp}³/(3 × {s} × (1 + 1.33 × {kp} × {hw} × {tp}³/({s} × {tw}³)))"
        steps.add(_CLAUSE, "C", spring, torsion.spring, "N")
        steps.add(_CLAUSE, "K", "{C} × {l}⁴/(π⁴ × {E} × {Iw})", torsion.K)
        steps.add(_CLAUSE, "m", "number of half waves, from K", torsion.half_waves)
        stress = "π² × {E} × {Iw}/({Ip} × {l}²) × ({m}² + {K}/{m}²) + 0.385 × {E} × {It}/{Ip}"
        steps.add(_CLAUSE, "σE", stress, torsion.elastic_stress, "MPa")
