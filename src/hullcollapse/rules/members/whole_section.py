"""The strength of the whole section, as a criterion whose only member is the section itself."""

import math
from dataclasses import dataclass

import numpy as np

from hullcollapse.lsc.registry import find_family
from hullcollapse.result import Result
from hullcollapse.rules.checks import CalculationStep, format_number, format_product
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.members.member_criterion import MemberLines, MemberWorking
from hullcollapse.utilities.arrays import Floats

NO_LINES = MemberLines(*(np.empty(0, kind) for kind in (complex, complex, int, bool, object)))


class UltimateMoment:
    """The ultimate moment of a result, divided by the criterion's factors.

    The `extents` of a prescribed damage become the first steps of the calculation.
    """

    lines = NO_LINES

    def __init__(
        self, criterion: Criterion, result: Result, extents: tuple[CalculationStep, ...] = ()
    ) -> None:
        method, self._factors = result.method, criterion.on_capacity
        source = f"Smith's method, {find_family(method.curve).name} curves, {method.scantlings}"
        if result.damage:
            source += f"; {result.damage}"
        moment = result.bendings[criterion.direction or ""].ultimate_moment_kNm
        symbol, factors = "MUD" if result.damage else "MU", self._factors.values()
        quotient = "{}/({})" if len(factors) > 1 else "{}/{}"
        self._capacity = CalculationStep(
            criterion.clause,
            "capacity",
            quotient.format(symbol, " ".join(self._factors) or 1),
            quotient.format(format_number(moment), format_product(*factors) or 1),
            moment / math.prod(factors),
            "kNm",
            any(symbol in self._factors for symbol in criterion.unconfirmed),
        )
        strength = CalculationStep(criterion.clause, symbol, source, "", moment, "kNm")
        self._steps = (*extents, strength, self._capacity)
        self._unconfirmed = ("extent",) if any(step.unconfirmed for step in extents) else ()

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.array([abs(moment_kNm) / self._capacity.value])

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        demand, capacity = abs(moment_kNm), self._capacity.value
        return MemberWorking(
            "", demand, capacity, "kNm", self._steps, self._factors, self._unconfirmed
        )


@dataclass(frozen=True)
class Stiffness:
    """The inertia that UR S11A requires for a bending moment."""

    length_m: float
    inertia_m4: float
    scantlings: str
    lines = NO_LINES

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.array([1.55e-7 * self.length_m * abs(moment_kNm) / self.inertia_m4])

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        clause, capacity = "UR S11A.3.2", self.inertia_m4
        demand = float(self.utilisations(moment_kNm, shear_kN)[0]) * capacity
        numbers = f"{format_product(1.55, self.length_m, abs(moment_kNm))} × 10⁻⁷"
        inertia = f"the section's inertia, {self.scantlings}"
        steps = (
            CalculationStep(clause, "demand", "1.55 L M 10⁻⁷", numbers, demand, "m⁴"),
            CalculationStep(clause, "capacity", inertia, "", capacity, "m⁴"),
        )
        return MemberWorking("", demand, capacity, "m⁴", steps, {})
