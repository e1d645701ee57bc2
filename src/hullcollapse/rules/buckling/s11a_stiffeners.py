"""The limit states of the overall panel and of its longitudinals, by UR S11A Annex 2, 3 and 4.

All sizes are in mm and the pressure is in MPa, so the rule's powers of ten drop out.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.recipes.rule_curves import torsional_stress
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.rules.buckling.criteria import (
    COMPRESSION_SIGNS,
    Calculation,
    direction,
    failed_proportion,
)
from hullcollapse.rules.buckling.longitudinals import LongitudinalMembers, Longitudinals
from hullcollapse.rules.buckling.plate_factors import ANNEX, CurvedStrength
from hullcollapse.rules.buckling.plates import Plates
from hullcollapse.rules.buckling.s11a_plates import (
    PlaneStrength,
    add_combination,
    combined,
    concluded,
)
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.utilities.arrays import Floats, Mask

STIFFENER_INDUCED, PLATE_INDUCED, OVERALL = range(3)
_MODES = ("stiffener-induced failure", "plate-induced failure", "buckling of the overall panel")
# σw is infinite at σET = 0.4 ReH, and has no meaning below that. It is limited to this × ReH.
_MAX_WARPING = 10.0
# The share of ReH that is left for the hull girder stress if σw and the pressure leave less.
_LEAST_RESERVE = 0.01
# The share of a flat bar's thickness that is kept if 4.3.5 would leave less.
_LEAST_WEB = 0.1
_BENDING, _TORSION = f"{ANNEX}, 4.4.3", f"{ANNEX}, 4.4.4"

_NO_RESERVE = FindingType(
    "buckling-no-reserve",
    WARNING,
    "`count` stiffeners reach S11A's limit state without any hull girder stress",
    "By S11A's formulas, torsional deformation or lateral pressure alone takes {count:stiffener} "
    "of {panels} to the yield stress. Any compression fails them, and their utilisation shows "
    "only that.",
    "Use a stockier profile or a shorter span, or check the pressure.",
)
_DEEP_FLAT_BAR = FindingType(
    "buckling-deep-flat-bar",
    WARNING,
    "S11A's effective web thickness leaves almost nothing of `count` flat bars",
    "S11A's effective web thickness leaves almost nothing of {count:flat bar} on {panels}. They "
    "were checked for buckling with a tenth of their thickness.",
    "The formula is not meant for so deep a flat bar on slender plating: check it another way.",
)


class LateralPressure(NamedTuple):
    # In MPa.
    size: Floats
    # 1 if it acts on the side opposite to the stiffener, −1 on the same side, and 0 if not known.
    side: Floats


class _Failure(NamedTuple):
    """The terms of stiffener-induced or plate-induced failure that do not depend on the load."""

    yield_stress: Floats
    section_modulus: Floats
    pressure_coefficient: Floats
    pressure_moment: Floats
    deflection: Floats
    warping_stress: Floats
    # FE w/Z, and what σw and the pressure leave of ReH.
    bow_stress: Floats
    reserve: Floats
    # The utilisation under any compression if they leave nothing, and otherwise 0.
    unloaded: Floats


class _BeamColumn:
    """The longitudinals with their effective plating, for one direction of moment."""

    def __init__(self, table: Longitudinals, reduction: Floats, sign: float) -> None:
        self.table, (hw, tw, _, _, tp, s, span) = table, table.sizes.values()
        greatest = (sign * table.stress).max(axis=1)
        self.unit_stress, self.is_compressed = np.maximum(greatest, 0), greatest >= 0
        self.first_width = (reduction * table.attached_width).sum(axis=1)
        length = np.where(table.is_continuous, span / np.sqrt(3), span) / s
        self.chi = np.where(
            length >= 1, np.minimum(1.12 / (1 + 1.75 / length**1.6), 1), 0.407 * length
        )
        self.width = np.minimum(self.first_width, self.chi * s)
        web_share = 1 - 2 * np.pi**2 / 3 * (hw / s) ** 2 * (1 - self.first_width / s)
        web_share = np.where(table.shape == FLAT_BAR, web_share, 1.0)
        self.is_too_deep: Mask = web_share < _LEAST_WEB
        self.reduced = table.changed(web_thickness=tw * np.maximum(web_share, _LEAST_WEB))
        area = self.reduced.area
        self.centroid, self.inertia = self.reduced.with_plating(self.width)
        self.axial_factor = (s * tp + area) / (self.first_width * tp + area)

        self.euler_force = (np.pi / span) ** 2 * table.modulus * self.inertia
        self.least_inertia = s * tp**3 / 12
        self.too_flexible = failed_proportion(self.least_inertia / self.inertia) * ~table.is_held
        aspect = span / (2 * s)
        self.cxa = np.where(aspect >= 1, aspect + 1 / aspect, 1 + aspect**2) ** 2
        # Plating that is supported on one side only is not counted as an elastic foundation.
        self.cp = table.is_within_panel / (
            1 + 0.91 / self.cxa * (self.inertia / self.least_inertia - 1)
        )
        self.support = self.euler_force * (np.pi / span) ** 2 * (1 + self.cp)
        spacing = table.restraint_spacing
        m1, m2 = np.where(span >= 2 * spacing, [[1.47], [0.49]], [[1.96], [0.37]])
        strength = table.plate_yield_stress * table.modulus
        self.shear_threshold = tp * np.sqrt(strength * (m1 / span**2 + m2 / spacing**2))
        # Pz/cf for a unit σx, and for a unit τ1.
        self.per_stress = (s * tp + area) * (np.pi / span) ** 2 / self.support * ~table.is_held
        self.per_shear = np.sqrt(2) * tp / s / self.support * ~table.is_held

    def failure(self, mode: int, pressure: LateralPressure, warping_stress: Floats) -> _Failure:
        table, inertia = self.table, self.inertia
        tp, span, continuous = table.plate_thickness, table.span, table.is_continuous
        if mode == PLATE_INDUCED:
            sense, yield_stress, lever = 1, table.plate_yield_stress, self.centroid
            warping_stress = np.zeros(len(table))
        else:
            lean = np.radians(table.lean)
            top = tp + (table.web_height + table.flange_thickness) * np.cos(lean)
            top += table.flange_offset * np.sin(lean) + table.flange_width / 2 * abs(np.sin(lean))
            sense, yield_stress, lever = -1, table.yield_stress, top - self.centroid
        # A pressure whose side is not known acts on the worse side for each mode.
        coefficient = np.where(pressure.side == 0, 1.0, sense * pressure.side)
        line_load = coefficient * pressure.size * table.spacing * ~table.is_held
        moment = line_load * span**2 / np.where(continuous, 24, 8)
        deflection = np.where(continuous, span / 1000, sense * (self.centroid - tp / 2))
        deflection += line_load * span**4 / (384 * table.modulus * inertia) * (5 - 4 * continuous)
        section_modulus = inertia / lever
        used = (warping_stress + moment / section_modulus) / yield_stress
        return _Failure(
            yield_stress,
            section_modulus,
            coefficient,
            moment,
            deflection,
            warping_stress,
            self.euler_force * deflection / section_modulus,
            np.maximum(1 - used, _LEAST_RESERVE) * yield_stress,
            np.where(used > 1 - _LEAST_RESERVE, used / (1 - _LEAST_RESERVE), 0.0),
        )


def _utilisation(axial: Floats, slope: Floats, offset: Floats | float, failure: _Failure) -> Floats:
    """The η = 1/γ at which γ σa + σb + σw first reaches ReH, or 0 if it never does.

    `axial` is σa, and Pz/cf = γ `slope` − `offset`, so the limit state is a quadratic in η.
    """
    bow, reserve = failure.bow_stress, failure.reserve
    a = reserve * (1 + offset) + bow * offset
    b = axial * (1 + offset) + slope * (reserve + bow)
    discriminant = b * b - 4 * a * axial * slope
    root = (b + np.sqrt(np.maximum(discriminant, 0))) / (2 * a)
    return np.where((discriminant >= 0) | (bow >= 0), root, 0.0)


class StiffenerLimitStates(LongitudinalMembers):
    """η ≤ 1 for each longitudinal, in the worst mode and the worse stress combination."""

    def __init__(
        self,
        table: Longitudinals,
        stiffeners: Sequence[Stiffener],
        plates: Plates,
        f_long: Floats,
        pressure: LateralPressure,
    ) -> None:
        super().__init__(table, stiffeners)
        self._pressure = pressure.size
        self._torsional_stress = _torsional_stress(table)
        hw, tw, bf, tf, _, _, span = table.sizes.values()
        self._flange_lever = np.select(
            [table.shape == FLAT_BAR, table.shape == TEE],
            [tw / 2, bf / 2],
            bf - (hw * tw**2 + tf * bf**2) / (2 * table.area),
        )
        twist = table.modulus * self._flange_lever * (tf / 2 + hw) / hw * np.pi**2 / (1000 * span)
        margin = np.maximum(1 - 0.4 * table.yield_stress / self._torsional_stress, 1e-12)
        warping_stress = np.minimum(twist * (1 / margin - 1), _MAX_WARPING * table.yield_stress)
        self._columns = [
            _BeamColumn(table, _plate_reductions(table, plates, f_long, sign), sign)
            for sign in COMPRESSION_SIGNS
        ]
        self._failures = [
            [column.failure(mode, pressure, warping_stress) for mode in range(OVERALL)]
            for column in self._columns
        ]
        # The utilisations that do not depend on the load: of the two failures, and of 4.3.7.
        self._unloaded = [
            np.array([*(failure.unloaded for failure in failures), column.too_flexible])
            * (column.is_compressed & table.is_effective)
            for column, failures in zip(self._columns, self._failures, strict=True)
        ]

    @property
    def findings(self) -> Iterator[Finding]:
        for finding_type, by_direction in (
            (_NO_RESERVE, [unloaded[:OVERALL].any(axis=0) for unloaded in self._unloaded]),
            (_DEEP_FLAT_BAR, [column.is_too_deep for column in self._columns]),
        ):
            if len(members := np.flatnonzero(np.any(by_direction, axis=0))):
                panels = (self.stiffeners[member].panel.name for member in members)
                yield finding_type(panels=panels, count=len(members))

    def _modes(self, moment_kNm: float, shear_kN: float) -> Floats:
        """The utilisations by mode, then by stress combination, and then by member."""
        side = direction(moment_kNm)
        column = self._columns[side]
        stress, shear = combined(
            column.unit_stress * abs(moment_kNm), self.table.shear * abs(shear_kN)
        )
        axial, slope = stress * column.axial_factor, stress * column.per_stress
        # τ1 is 0 up to a threshold, so Pz is the greater of two linear functions of γ.
        slope_in_shear = slope + shear * column.per_shear
        offset = column.shear_threshold * column.per_shear
        modes = []
        for failure in self._failures[side]:
            # Where w is negative, more shear would lower the stress. That relief is not counted.
            adds = failure.bow_stress > 0
            with_shear = _utilisation(axial, slope_in_shear, offset * adds, failure) * adds
            modes.append(np.maximum(_utilisation(axial, slope, 0.0, failure), with_shear))
        return np.array([*modes, np.maximum(slope, slope_in_shear / (1 + offset))])

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        loaded = self._modes(moment_kNm, shear_kN).max(axis=(0, 1))
        return np.asarray(np.maximum(loaded, self._unloaded[direction(moment_kNm)].max(axis=0)))

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        side, steps, name = direction(moment_kNm), Calculation(member), self.name(member)
        column, unloaded = self._columns[side], self._unloaded[side][:, member]
        modes = self._modes(moment_kNm, shear_kN)[:, :, member]
        mode, combination = divmod(int(modes.argmax()), 2)
        utilisation = float(max(modes.max(), unloaded.max()))
        stress = column.unit_stress[member] * abs(moment_kNm)
        add_combination(steps, combination, stress, self.table.shear[member] * abs(shear_kN))
        self._add_section(steps, member, column)
        if unloaded.max() > modes.max():
            mode = int(unloaded.argmax())
            if mode == OVERALL:
                steps.add(f"{ANNEX}, 4.3.7", "η", "{s} × {tp}³/(12 × {I})", utilisation)
                return concluded(name, steps, "the minimum moment of inertia", utilisation)
        if mode != OVERALL:
            failure = self._failures[side][mode]
            self._add_failure(steps, member, mode, failure)
            if failure.unloaded[member]:
                reason = f"{_MODES[mode]}, which σw and M1/Z cause without hull girder stress"
                return concluded(name, steps, reason, utilisation)
        if utilisation:
            self._add_limit_state(steps, member, mode, column, 1 / utilisation)
        return concluded(name, steps, _MODES[mode], utilisation)

    def _add_section(self, steps: Calculation, member: int, column: _BeamColumn) -> None:
        table, clause = self.table, f"{ANNEX}, 4.3"
        steps.given(table.sizes | {"E": table.modulus})
        steps.add(clause, "s", "width of the attached plating", table.spacing, "mm")
        steps.add(clause, "tp", "mean thickness of the two plates", table.plate_thickness, "mm")
        steps.add(clause, "beff1", "(Cx1 b1 + Cx2 b2)/2", column.first_width, "mm")
        steps.add(clause, "χs", "shear lag factor, from the effective length ÷ s", column.chi)
        steps.add(clause, "beff", "min({beff1}, {χs} × {s})", column.width, "mm")
        area = "{hw} × {tw} + {bf} × {tf}"
        if table.shape[member] == FLAT_BAR:
            reduced = "{tw} × max(1 − 2 × π²/3 × ({hw}/{s})² × (1 − {beff1}/{s}), 0.1)"
            steps.add(clause, "tw,red", reduced, column.reduced.web_thickness, "mm")
            area = "{hw} × {tw,red}"
        steps.add(clause, "As", area, column.reduced.area, "mm²")
        steps.add(clause, "I", "inertia with plating of width beff", column.inertia, "mm⁴")

    def _add_failure(self, steps: Calculation, member: int, mode: int, failure: _Failure) -> None:
        is_continuous = self.table.is_continuous[member]
        steps.given({"ReH": failure.yield_stress, "σw": 0.0, "M1": 0.0})
        place = "plating" if mode == PLATE_INDUCED else "top of the stiffener"
        modulus = f"section modulus at the {place}"
        steps.add(f"{ANNEX}, 4.3", "Z", modulus, failure.section_modulus, "mm³")
        deflection = "{l}/1000" if is_continuous else "{w0}"
        if failure.pressure_moment[member]:
            steps.given({"Ci": failure.pressure_coefficient})
            steps.add(_BENDING, "P", "static lateral pressure", self._pressure, "MPa")
            moment = "{Ci} × {P} × {s} × {l}²/" + ("24" if is_continuous else "8")
            steps.add(_BENDING, "M1", moment, failure.pressure_moment, "Nmm")
            deflection += " + {Ci} × {P} × {s} × {l}⁴/(384 × {E} × {I})"
        if not is_continuous:
            deflection = "eccentricity of a sniped stiffener, plus any deflection under P"
        steps.add(_BENDING, "w", deflection, failure.deflection, "mm")
        if mode == STIFFENER_INDUCED:
            source = "torsional buckling stress, from Table 4"
            steps.add(_TORSION, "σET", source, self._torsional_stress, "MPa")
            steps.add(
                _TORSION, "yw", "centroid to the flange's free edge", self._flange_lever, "mm"
            )
            warping = (
                "{E} × {yw} × ({tf}/2 + {hw}) × {l}/(1000 × {hw}) × (π/{l})² × "
                "(1/(1 − 0.4 × {ReH}/{σET}) − 1)"
            )
            if failure.warping_stress[member] >= _MAX_WARPING * failure.yield_stress[member]:
                warping = f"limited to {_MAX_WARPING:g} ReH, because σET is near or below 0.4 ReH"
            steps.add(_TORSION, "σw", warping, failure.warping_stress, "MPa")

    def _add_limit_state(
        self, steps: Calculation, member: int, mode: int, column: _BeamColumn, gamma: float
    ) -> None:
        values, clause = steps.values, f"{ANNEX}, 4.4.1"
        steps.add(clause, "γc", "stress multiplier that meets the limit state below", gamma)
        if self.table.is_held[member]:
            steps.add(_BENDING, "σb", "0 on a corner, junction or bend", 0.0, "MPa")
        else:
            self._add_lateral_load(steps, member, mode, column)
            if mode == OVERALL:
                steps.add(f"{ANNEX}, 3", "limit state", "{Pz}/{cf}", values["Pz"] / values["cf"])
                return
            # This follows from the limit state, and stays exact where Pz is close to cf.
            bending = (
                values["ReH"] - values["σw"] - gamma * values["σ"] * column.axial_factor[member]
            )
            moment = bending * values["Z"] - values["M1"]
            steps.add(_BENDING, "M0", "{FE} × {Pz} × {w}/({cf} − {Pz})", moment, "Nmm")
            steps.add(_BENDING, "σb", "({M0} + {M1})/{Z}", bending, "MPa")
        axial = "{σ} × ({s} × {tp} + {As})/({beff1} × {tp} + {As})"
        steps.add(f"{ANNEX}, 4.4.2", "σa", axial, values["σ"] * column.axial_factor[member], "MPa")
        steps.add(clause, "limit state", "({γc} × {σa} + {σb} + {σw})/{ReH}", 1.0)

    def _add_lateral_load(
        self, steps: Calculation, member: int, mode: int, column: _BeamColumn
    ) -> None:
        values = steps.values
        steps.add(_BENDING, "FE", "(π/{l})² × {E} × {I}", column.euler_force, "N")
        foundation = "0 beside a free edge"
        if self.table.is_within_panel[member]:
            steps.add(_BENDING, "cxa", "from l/(2 s)", column.cxa)
            foundation = "1/(1 + 0.91/{cxa} × (12 × {I}/({s} × {tp}³) − 1))"
        steps.add(_BENDING, "cp", foundation, column.cp)
        steps.add(_BENDING, "cf", "{FE} × (π/{l})² × (1 + {cp})", column.support, "MPa")
        if mode == OVERALL or values["w"] > 0:
            steps.add(_BENDING, "τ0", "tp √(ReH E (m1/a² + m2/s²))", column.shear_threshold, "MPa")
            excess = max(values["γc"] * values["τ"] - values["τ0"], 0.0)
            steps.add(_BENDING, "τ1", "max({γc} × {τ} − {τ0}, 0)", excess, "MPa")
        else:
            steps.add(_BENDING, "τ1", "0, because w is negative", 0.0, "MPa")
        share = values["γc"] * values["σ"] * column.per_stress + values["τ1"] * column.per_shear
        load = "{tp}/{s} × ({γc} × {σ} × (1 + {As}/({s} × {tp})) × (π × {s}/{l})² + √2 × {τ1})"
        steps.add(_BENDING, "Pz", load, share * column.support, "MPa")


def _plate_reductions(table: Longitudinals, plates: Plates, f_long: Floats, sign: float) -> Floats:
    """Cx of the plates on the two sides of each longitudinal, for the widths that are counted."""
    numbers, width = table.plate.ravel(), table.plate_width.ravel()
    beside = plates[numbers]
    counted = beside.changed(
        width=width, equivalent_width=np.minimum(beside.equivalent_width, width)
    )
    plane = PlaneStrength(counted, f_long[numbers], sign).reduction
    curved = CurvedStrength(beside).axial_stress / beside.yield_stress
    return np.asarray(np.maximum(plane, curved).reshape(-1, 2))


def _torsional_stress(table: Longitudinals) -> Floats:
    names = "shape", "span", "modulus", "web_height", "web_thickness"
    columns = {name: getattr(table, name) for name in (*names, "flange_width", "flange_thickness")}
    columns |= {"breadth": table.restraint_spacing, "thickness": table.plate_thickness}
    zeros = np.zeros(len(table), int)
    elements = Elements.from_columns([""], {"kind": zeros, "panel": zeros, **columns})
    return torsional_stress(elements, "s11a")
