"""The ultimate strength of a damaged, heeled section in shear, alone and with bending."""

import math
from functools import cached_property

import numpy as np

from hullcollapse.analysis import solve, ultimate_moments
from hullcollapse.errors import InputError
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from hullcollapse.model.damage import Damage
from hullcollapse.result import Result
from hullcollapse.rules.checks import CalculationStep, format_number
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.rules.members.whole_section import NO_LINES
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats

# The shares of the shear capacity at which the ultimate moment is computed. The straight lines
# between them lie inside the true interaction curve.
_SHARES = np.array([0, 0.2, 0.4, 0.6, 0.75, 0.9, 1])
_ROUNDING = 1e-3


class ResidualStrength:
    """A section with a damage and a heel, bent to collapse with its neutral axis free to rotate.

    The method is otherwise that of `intact`. The loads stay vertical as the ship heels, so the heel
    is the angle of the moment. If the section has no shear capacity, `sheared` is the reason.
    """

    def __init__(
        self, intact: Result, damage: Damage | None, heel_deg: float, runner: Runner
    ) -> None:
        method, division = intact.method.changed(fixed_axis=False), intact.solution.division
        division = division.structure.divide(method, damage) if damage else division
        self.result = solve(division, method, heel_deg, None, runner)
        self.sheared: ShearedSection | str
        try:
            self.sheared = ShearedSection(division, method, heel_deg)
        except InputError as error:
            self.sheared = error.problems[0].cause

    @property
    def shear_capacity_kN(self) -> float | None:
        return None if isinstance(self.sheared, str) else self.sheared.capacity_kN

    @cached_property
    def moments_with_shear(self) -> dict[str, Floats]:
        """By direction, the ultimate moment at each of the shares of the shear capacity, in kNm."""
        result, sheared = self.result, self.sheared
        if isinstance(sheared, str):
            return {}
        curves = result.solution.curves
        reduced = (sheared.reduced(curves, force) for force in _SHARES[1:] * sheared.capacity_kN)
        peaks = [
            ultimate_moments(chosen, sheared.method, result.angle_deg)
            for chosen in (curves, *reduced)
        ]
        return {
            direction: bending.ultimate_moment_kNm
            * np.minimum.accumulate([peak[direction] / peaks[0][direction] for peak in peaks])
            for direction, bending in result.bendings.items()
        }

    def exceeds(self, other: "ResidualStrength") -> bool:
        """Whether it is stronger than another in either direction of bending, or in shear."""
        ours, theirs = (
            [
                *(bending.ultimate_moment_kNm for bending in strength.result.bendings.values()),
                strength.shear_capacity_kN or math.nan,
            ]
            for strength in (self, other)
        )
        return bool(np.any(np.divide(ours, theirs) > 1 + _ROUNDING))


def _factored(criterion: Criterion, symbol: str, value: float, unit: str) -> CalculationStep:
    """The step that divides a strength by the criterion's factors."""
    factors = criterion.on_capacity
    product = math.prod(factors.values())
    equation = f"{symbol}/{' '.join(factors) or 1}"
    numbers = f"{format_number(value)}/{format_number(product)}"
    return CalculationStep(criterion.clause, "capacity", equation, numbers, value / product, unit)


def _shear_step(criterion: Criterion, sheared: ShearedSection) -> CalculationStep:
    source = f"the force at which the first plate fails, by {sheared.mode}"
    return CalculationStep(criterion.clause, "FU", source, "", sheared.capacity_kN, "kN")


class UltimateShear:
    """The shear force at which the first plate fails, divided by the criterion's factors."""

    lines = NO_LINES

    def __init__(self, criterion: Criterion, sheared: ShearedSection) -> None:
        self._factors, self._panel = criterion.on_capacity, sheared.panel
        self._capacity = _factored(criterion, "FU", sheared.capacity_kN, "kN")
        self._steps = _shear_step(criterion, sheared), self._capacity

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        return np.array([abs(shear_kN) / self._capacity.value])

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        demand, capacity = abs(shear_kN), self._capacity.value
        return MemberWorking(self._panel, demand, capacity, "kN", self._steps, self._factors)


class MomentWithShear:
    """The interaction curve of moment and shear force, divided by the criterion's factors.

    The utilisation is the factor by which both loads must be divided to lie on the curve.
    """

    lines = NO_LINES

    def __init__(self, criterion: Criterion, sheared: ShearedSection, moments: Floats) -> None:
        self._criterion, self._sheared, self._ultimate = criterion, sheared, float(moments[0])
        # The curve as shares of the two strengths, closed by the limit on the shear force.
        self._points = np.append(moments / moments[0], 0) + 1j * np.append(_SHARES, 1)
        self._angles = np.angle(self._points)

    def _ratio(self, moment_kNm: float, shear_kN: float) -> float:
        """The utilisation without the factors on the capacity."""
        load = complex(abs(moment_kNm) / self._ultimate, abs(shear_kN) / self._sheared.capacity_kN)
        end = max(int(np.searchsorted(self._angles, np.angle(load))), 1)
        start, along = self._points[end - 1], self._points[end] - self._points[end - 1]
        return float((load / along).imag / (start / along).imag)

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        factor = math.prod(self._criterion.on_capacity.values())
        return np.array([factor * self._ratio(moment_kNm, shear_kN)])

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        criterion, ratio = self._criterion, self._ratio(moment_kNm, shear_kN)
        meaning = "the factor by which M and F are divided to lie on the interaction curve"
        capacity = _factored(criterion, "1", 1.0, "")
        steps = (
            CalculationStep(criterion.clause, "MU", "without shear", "", self._ultimate, "kNm"),
            _shear_step(criterion, self._sheared),
            CalculationStep(criterion.clause, "demand", meaning, "", ratio),
            capacity,
        )
        return MemberWorking("", ratio, capacity.value, "", steps, criterion.on_capacity)
