"""Choose the load cases of a criterion, and add their still-water and wave loads."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from hullcollapse.loads.load_cases import (
    DAMAGED,
    SEA,
    DesignCase,
    damage_load_case,
    key_of,
    wave_key_of,
)
from hullcollapse.rules.criteria import Criterion, TotalLoad


class CaseLoad(NamedTuple):
    """The moment and shear force of one check. A load that does not act in it is None."""

    moment: TotalLoad | None
    shear: TotalLoad | None

    @property
    def signed(self) -> tuple[float, float]:
        """The moment in kNm and the shear force in kN."""
        moment, shear = (load.signed if load else 0.0 for load in self)
        return moment, shear


def greatest(loads: Iterable[TotalLoad | None]) -> TotalLoad | None:
    """The load with the greatest total, among those that are not None."""
    return max(filter(None, loads), key=lambda load: load.total, default=None)


@dataclass(frozen=True)
class DesignLoads:
    """All the loads against which a section is checked."""

    cases: list[DesignCase]
    # The conditions for which there are criteria.
    conditions: Collection[str]
    # The wave loads of the ship or the rule, by direction, as magnitudes in kNm and kN.
    waves: dict[str, float]
    # The directions in which the rule's formula for the wave load is unconfirmed.
    unconfirmed_waves: frozenset[str] = field(default_factory=frozenset)
    # Why the rule gives no wave loads, or else the key of [ship] that it lacks to compute them.
    outside_range: str | None = None
    wave_input: str = ""

    def in_condition(self, condition: str, directions: Iterable[str | None]) -> list[DesignCase]:
        """The cases of a condition that have a still-water load in any of the directions."""
        wanted = set(directions)
        return [
            case
            for case in self.cases
            if case.condition == condition and wanted & {*case.still_water}
        ]

    def conditions_of(self, criterion: Criterion) -> tuple[str, ...]:
        """The conditions from which a criterion takes its still-water loads.

        A condition stands in for another only where no key gives the moment of that other. Named
        cases do not replace it, or one hogging case would remove the check in sagging.
        """
        direction, damage = criterion.direction, criterion.damage_case
        if damage and direction in damage_load_case(damage).still_water:
            return ()
        first = criterion.load_conditions[0]
        has_key = any(not case.is_named for case in self.in_condition(first, [direction]))
        return (first,) if has_key else criterion.load_conditions

    def cases_of(self, criterion: Criterion) -> list[DesignCase]:
        """The cases that each get a check. Of a condition that stands in, only the worst does."""
        if not (conditions := self.conditions_of(criterion)):
            assert criterion.damage_case, "only a damage case has moments without a condition"
            return [damage_load_case(criterion.damage_case)]
        directions = [criterion.direction] if criterion.direction else criterion.shear_directions
        first, *substitutes = (self.in_condition(condition, directions) for condition in conditions)

        def total(case: DesignCase) -> float:
            moment = self.of(criterion, case).moment
            return moment.total if moment else float("inf")

        return [max(cases, key=total) for cases in substitutes if cases] + first

    def of(self, criterion: Criterion, case: DesignCase) -> CaseLoad:
        """The loads of a case. One for which there is no wave load is None."""
        direction = criterion.direction
        shears = (
            criterion.total_load(case, sense, self.waves) for sense in criterion.shear_directions
        )
        moment = criterion.total_load(case, direction, self.waves) if direction else None
        return CaseLoad(moment, greatest(shears))

    def envelope(self, criterion: Criterion, condition: str) -> CaseLoad:
        """The greatest moment and the greatest shear force, each over the cases of a condition."""
        moments, shears = (
            [self.of(criterion, case) for case in self.or_unloaded(condition, directions)]
            for directions in ([criterion.direction], criterion.shear_directions)
        )
        return CaseLoad(
            greatest(load.moment for load in moments), greatest(load.shear for load in shears)
        )

    def or_unloaded(self, condition: str, directions: Iterable[str | None]) -> list[DesignCase]:
        """The cases of a condition, or else one without still-water loads."""
        return self.in_condition(condition, directions) or [DesignCase("", condition, {})]

    def missing_still_water(self, criterion: Criterion) -> str:
        """Say how to give the still-water moment of a criterion that has no case."""
        direction = criterion.direction or ""
        if self.outside_range and direction not in self.waves:
            return self.missing_wave(direction)
        key = key_of(criterion.load_conditions[-1], direction)
        if criterion.damage_case:
            in_ship = key_of(DAMAGED, direction)
            key = f"{key_of(SEA, direction)} in the damage case, or {in_ship} in [ship]"
        return f"no still-water moment: give {key}"

    def missing_wave(self, direction: str) -> str:
        """Say how to give a wave load that is missing."""
        key = wave_key_of(direction)
        load = "wave moment" if key.endswith("_kNm") else "wave shear force"
        if self.outside_range:
            return f"{self.outside_range}, so the rule gives no {load}: give {key}"
        return f"no {load}: give {' or '.join(filter(None, [self.wave_input, key]))}"
