"""A strength criterion: its loading condition, its partial safety factors, and its total load."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from hullcollapse.elements.division import Division
from hullcollapse.loads.load_cases import SEA, SHEAR, SIGNS, DesignCase, damage_load_case
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import ULTIMATE, CalculationStep, format_product

# This is not a safety factor: it reduces the wave loads at sea to those in harbour or when flooded.
WAVE_SHARE = "fw"
ULTIMATE_MOMENT = "ultimate moment"


@dataclass(frozen=True)
class PrescribedDamage:
    """A damage that a rule prescribes, such as a collision. It is checked at its worst position."""

    # Its transverse and vertical extents, in m, or why the rule gives none for this ship.
    extents: Callable[[Particulars], tuple[CalculationStep, CalculationStep] | str]
    # The positions to try in an intact section, given those extents in mm.
    positions: Callable[[Division, Particulars, float, float], Iterable[Damage]]


class TotalLoad(NamedTuple):
    """A still-water load and a wave load in one direction, each with its factors by symbol."""

    direction: str
    still_water: float
    wave: float
    on_still_water: dict[str, float]
    on_wave: dict[str, float]

    @property
    def _terms(self) -> tuple[tuple[dict[str, float], float], ...]:
        # A factor above 1 must not increase a still-water load that relieves the wave load.
        relieves = self.still_water < 0 and math.prod(self.on_still_water.values()) > 1
        return ({} if relieves else self.on_still_water, self.still_water), (
            self.on_wave,
            self.wave,
        )

    @property
    def total(self) -> float:
        """The factored sum. It is negative if the hull never bends or shears in this direction."""
        return sum(math.prod(factors.values()) * load for factors, load in self._terms)

    @property
    def signed(self) -> float:
        """The load on the hull, with hogging positive. It keeps its sign even if it is nil."""
        return SIGNS[self.direction] * max(self.total, 1e-12)

    @property
    def unfactored(self) -> float:
        return max(self.still_water + self.on_wave.get(WAVE_SHARE, 1.0) * self.wave, 0.0)

    def step(self, clause: str, symbol: str, unconfirmed: bool) -> CalculationStep:
        """The sum as a step of the calculation."""
        symbols, unit = (
            (("Fsw", "Fwv"), "kN") if self.direction in SHEAR else (("Msw", "Mwv"), "kNm")
        )
        equation = " + ".join(
            " ".join([*factors, name])
            for (factors, _), name in zip(self._terms, symbols, strict=True)
        )
        numbers = " + ".join(
            format_product(*factors.values(), load) for factors, load in self._terms
        )
        if self.total < 0:
            equation, numbers = f"max(0, {equation})", f"max(0, {numbers})"
        value = max(self.total, 0.0)
        return CalculationStep(clause, symbol, equation, numbers, value, unit, unconfirmed)


@dataclass(frozen=True)
class Criterion:
    """One condition and direction in which a ship is checked, with its partial safety factors.

    The factors are given by their symbols. An ultimate moment is divided by those in `on_capacity`.
    """

    condition: str
    # The direction of bending, or None if only shear is checked.
    direction: str | None
    clause: str
    on_still_water: dict[str, float]
    on_wave: dict[str, float]
    on_capacity: dict[str, float]
    # The condition of the load cases that it checks, and then any condition that stands in for it.
    load_conditions: tuple[str, ...] = (SEA,)
    # The symbols of the factors whose values are unconfirmed.
    unconfirmed: tuple[str, ...] = ()
    # Either a damage that the rule prescribes, or a user-defined damage case with its moments.
    prescribed_damage: PrescribedDamage | None = None
    damage_case: Damage | None = None
    kind: str = ULTIMATE
    # What it checks, such as "plate buckling". It is empty for the ultimate moment.
    subject: str = ""
    # The directions of the shear force that act with the moment. The worse of them is taken.
    shear_directions: tuple[str, ...] = ()
    why_not_required: str | None = None
    # Whether it limits the permissible loads even where it is not required. That is so near the
    # ends of the ship, where a class society requires a check, but chooses the criterion.
    always_limits: bool = False

    def name(self, case_name: str = "") -> str:
        """The name of its check, for a named load case or else for its condition."""
        is_damaged = self.prescribed_damage or self.damage_case
        condition = self.condition if is_damaged or not case_name else ""
        # Without a load case, a check of the ultimate moment keeps its released name.
        subject = self.subject or (ULTIMATE_MOMENT if case_name else "")
        return ", ".join(filter(None, [condition, case_name, self.direction, subject]))

    def total_load(
        self, case: DesignCase, direction: str, ship_waves: dict[str, float]
    ) -> TotalLoad | None:
        """The load of a case in one direction, or None if it has no wave load.

        A still-water load that the case lacks counts as zero, so the caller must report that.
        """
        on_wave = self.on_wave
        if direction in case.waves:
            # The case's wave load is already that of its condition.
            on_wave = {symbol: value for symbol, value in on_wave.items() if symbol != WAVE_SHARE}
        of_damage = damage_load_case(self.damage_case).waves if self.damage_case else {}
        wave = (ship_waves | case.waves | of_damage).get(direction)
        if wave is None and on_wave.get(WAVE_SHARE) != 0:
            return None
        still_water = case.still_water.get(direction, 0.0)
        return TotalLoad(direction, still_water, wave or 0.0, self.on_still_water, on_wave)
