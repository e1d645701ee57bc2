"""A strength criterion: factored still-water load + factored wave load ≤ factored strength."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from hullcollapse.elements.division import Division
from hullcollapse.loads.load_cases import (
    DAMAGED,
    SEA,
    LoadCase,
    damage_load_cases,
    governing_case,
    key_of,
    ship_load_cases,
)
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.result import Result
from hullcollapse.rules.checks import CalculationStep, Check, Loads, format_number, format_product


class LoadEffect(NamedTuple):
    """What a criterion compares: the symbols of its loads, and how to find the strength."""

    still_water_symbol: str
    wave_symbol: str
    # The strength of an analysed section for a criterion. Its unit is that of the whole check.
    strength: Callable[[Result, "Criterion"], CalculationStep]


def _ultimate_moment(result: Result, criterion: "Criterion") -> CalculationStep:
    method = result.method
    source = f"Smith's method, {find_family(method.curve).name} curves, {method.scantlings}"
    if result.damage:
        source += f"; {result.damage}"
    moment = result.bendings[criterion.direction].ultimate_moment_kNm
    return CalculationStep(
        criterion.clause, "MUD" if result.damage else "MU", source, "", moment, "kNm"
    )


ULTIMATE_BENDING = LoadEffect("Msw", "Mwv", _ultimate_moment)


@dataclass(frozen=True)
class PrescribedDamage:
    """A damage that a rule prescribes, such as a collision. It is checked at its worst position."""

    # Its transverse and vertical extents, in m, or why the rule gives none for this ship.
    extents: Callable[[Particulars], tuple[CalculationStep, CalculationStep] | str]
    # The positions to try in an intact section, given those extents in mm.
    positions: Callable[[Division, Particulars, float, float], Iterable[Damage]]


@dataclass(frozen=True)
class Criterion:
    """One condition and direction in which a ship is checked, with its partial safety factors.

    The factors are given by their symbols. The strength is divided by those in `on_capacity`.
    """

    condition: str
    direction: str
    clause: str
    on_still_water: dict[str, float]
    on_wave: dict[str, float]
    on_capacity: dict[str, float]
    # The conditions of the load cases that give the still-water load, in order of preference.
    load_conditions: tuple[str, ...] = (SEA,)
    # The symbols of the factors whose values are unconfirmed.
    unconfirmed: tuple[str, ...] = ()
    # Either a damage that the rule prescribes, or a user-defined damage case with its moments.
    prescribed_damage: PrescribedDamage | None = None
    damage_case: Damage | None = None
    effect: LoadEffect = ULTIMATE_BENDING

    def load_case(self, ship: Ship) -> LoadCase | None:
        """The user's load case for this criterion: that of the damage case, or else the ship's."""
        of_damage = damage_load_cases(self.damage_case) if self.damage_case else []
        return governing_case(of_damage, [DAMAGED], self.direction) or governing_case(
            ship_load_cases(ship), self.load_conditions, self.direction
        )

    def moments(self, ship: Ship, loads: Loads) -> tuple[float | None, float | None]:
        """The still-water and wave moments, as magnitudes in kNm. None where there is none."""
        still_water = None
        if load_case := self.load_case(ship):
            still_water = abs(load_case.moment_kNm)
        elif SEA in self.load_conditions:
            still_water = getattr(loads, f"still_water_{self.direction}_kNm")
        wave_key = f"wave_{self.direction}_kNm"
        of_damage = self.damage_case.moments if self.damage_case else {}
        return still_water, of_damage.get(wave_key, getattr(loads, wave_key))

    def missing_load(
        self, ship: Ship, loads: Loads, outside_range: str | None, wave_input: str
    ) -> str | None:
        """Say which moment is missing, if any.

        `outside_range` is the reason why the rule gives no loads. `wave_input` is the key of [ship]
        that the rule lacks to compute a wave moment, if there is one.
        """
        still_water, wave = self.moments(ship, loads)
        if wave is None and outside_range:
            return (
                f"{outside_range}, so the rule gives no wave moment: give wave_{self.direction}_kNm"
            )
        if still_water is None:
            return f"no still-water moment: give {key_of(self.load_conditions[-1], self.direction)}"
        if wave is None:
            keys = filter(None, [wave_input, f"wave_{self.direction}_kNm"])
            return f"no wave moment: give {' or '.join(keys)}"
        return None

    def not_made(self, reason: str) -> Check:
        """The check that this criterion gives when it cannot be evaluated."""
        factors = self.on_still_water | self.on_wave | self.on_capacity
        name = f"{self.condition}, {self.direction}"
        return Check(
            name, self.condition, self.direction, self.clause, factors=factors, reason=reason
        )

    def evaluate(
        self,
        loads: Sequence[float | None],
        result: Result,
        extents: tuple[CalculationStep, ...] = (),
    ) -> Check:
        """Check a result against the still-water and wave `loads`.

        The `extents` of a prescribed damage become the first steps of the calculation.
        """
        still_water, wave = (load or 0.0 for load in loads)
        strength = self.effect.strength(result, self)
        terms = (
            (self.on_still_water, self.effect.still_water_symbol, still_water),
            (self.on_wave, self.effect.wave_symbol, wave),
        )
        demand = CalculationStep(
            self.clause,
            "demand",
            " + ".join(" ".join([*factors, symbol]) for factors, symbol, _ in terms),
            " + ".join(format_product(*factors.values(), value) for factors, _, value in terms),
            sum(math.prod(factors.values()) * value for factors, _, value in terms),
            strength.unit,
            bool(self.unconfirmed),
        )
        quotient = "{}/({})" if len(self.on_capacity) > 1 else "{}/{}"
        capacity = CalculationStep(
            self.clause,
            "capacity",
            quotient.format(strength.symbol, " ".join(self.on_capacity) or 1),
            quotient.format(
                format_number(strength.value), format_product(*self.on_capacity.values()) or 1
            ),
            strength.value / math.prod(self.on_capacity.values()),
            strength.unit,
        )
        unconfirmed = self.unconfirmed
        if any(extent.unconfirmed for extent in extents):
            unconfirmed += ("extent",)
        # fw is not a safety factor: it reduces the wave moment in harbour or when flooded.
        unfactored = still_water + self.on_wave.get("fw", 1.0) * wave
        return replace(
            self.not_made(""),
            reason=None,
            unit=strength.unit,
            demand=demand.value,
            capacity=capacity.value,
            unconfirmed=unconfirmed,
            working=(*extents, strength, demand, capacity),
            unfactored_kNm=unfactored if strength.unit == "kNm" else None,
        )
