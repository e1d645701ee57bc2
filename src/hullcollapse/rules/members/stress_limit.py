"""The criterion that no member's stress exceeds a permissible value."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullcollapse.rules.checks import CalculationStep, format_number
from hullcollapse.rules.members.material_factor import material_factor, material_factor_step
from hullcollapse.rules.members.member_criterion import MemberWorking
from hullcollapse.rules.members.member_stresses import MemberStresses
from hullcollapse.utilities.arrays import Floats


class GivenFactor(NamedTuple):
    """A user-defined material factor k, for one steel between two heights in mm."""

    value: float
    yield_stress: float
    lowest: float
    highest: float


class StressLimit:
    """A permissible bending stress or shear stress, applied to every member.

    `permissible` gives the stress in MPa. Unless `given_factors` is None, it is that for mild
    steel, and each member's is divided by its material factor k.
    """

    def __init__(
        self,
        stresses: MemberStresses,
        clause: str,
        permissible: CalculationStep,
        given_factors: Sequence[GivenFactor] | None,
    ) -> None:
        self._stresses, self._clause, self._permissible = stresses, clause, permissible
        self.lines, self._uses_k = stresses.lines, given_factors is not None
        self._is_given = np.zeros(len(stresses.point), bool)
        self._k = np.where(self._uses_k, material_factor(stresses.yield_stress), 1.0)
        for given in given_factors or ():
            within = (given.lowest <= stresses.point.imag) & (stresses.point.imag <= given.highest)
            applies = within & (stresses.yield_stress == given.yield_stress)
            self._k, self._is_given = (
                np.where(applies, given.value, self._k),
                self._is_given | applies,
            )
        self.permissible_MPa = permissible.value / self._k
        self._per_unit_load = stresses.per_unit_load * self._k / permissible.value

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        # A criterion for stress is given only the load that causes that stress.
        return self._per_unit_load * abs(moment_kNm + shear_kN)

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        steps = self._stresses.steps(self._clause, member, abs(moment_kNm + shear_kN))
        demand, permissible, factors = steps[-1].value, self._permissible, {}
        if not self._uses_k:
            steps += (replace(permissible, symbol="capacity"),)
        else:
            k = material_factor_step("UR S4", float(self._stresses.yield_stress[member]))
            if self._is_given[member]:
                k = CalculationStep("[ship.overrides]", "k", "given", "", float(self._k[member]))
            numbers = f"{format_number(permissible.value)}/{k.value:g}"
            equation, value = f"{permissible.symbol}/k", permissible.value / k.value
            capacity = CalculationStep(self._clause, "capacity", equation, numbers, value, "MPa")
            steps, factors = (*steps, permissible, k, capacity), {"k": k.value}
        unconfirmed = tuple(step.symbol for step in steps if step.unconfirmed)
        name = self._stresses.name(member)
        return MemberWorking(name, demand, steps[-1].value, "MPa", steps, factors, unconfirmed)
