"""Choose the design moments from which the rule's loads are made, and say where each is from."""

from typing import NamedTuple

from hullcollapse.loads.load_cases import (
    DAMAGED,
    HOGGING,
    SEA,
    DesignCase,
    damage_load_case,
    given_waves,
    key_of,
    named_load_cases,
    ship_load_cases,
    wave_key_of,
)
from hullcollapse.model.damage import Damage
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules.assessment import Assessment

AT_SEA, WHEN_DAMAGED, OF_DAMAGE = "at sea", "when damaged", "of the damage case"
OF_RULE, GIVEN = "of the rule", "as given"


class DesignMoment(NamedTuple):
    """A design moment, which is negative if it acts against its direction."""

    kNm: float
    source: str
    whipping_factor: float | None = None

    @property
    def origin(self) -> str:
        whipping = f", with whipping × {self.whipping_factor:g}" if self.whipping_factor else ""
        return f"from {self.kNm:,.0f} kNm {self.source}{whipping}"


def design_still_water(
    assessment: Assessment, section: Section, damage: Damage | None, direction: str
) -> DesignMoment | None:
    """The greatest still-water moment: of the damage case, or else when damaged, or else at sea."""
    at_sea = getattr(assessment.loads, key_of(SEA, direction))
    moments = [] if at_sea is None else [DesignMoment(at_sea, AT_SEA)]
    if damage:
        if (of_damage := damage_load_case(damage).still_water.get(direction)) is not None:
            return DesignMoment(of_damage, OF_DAMAGE)
        # As in a check, only a key of [ship] replaces the moment at sea. Load cases add to it.
        keys = [
            case
            for case in ship_load_cases(section.ship or Ship())
            if case.condition == DAMAGED and direction in case.still_water
        ]
        moments = [] if keys else moments
        moments += [
            DesignMoment(case.still_water[direction], WHEN_DAMAGED)
            for case in keys + _named_cases(section, DAMAGED)
            if direction in case.still_water
        ]
    return max(moments, key=lambda moment: moment.kNm, default=None)


def design_wave(
    assessment: Assessment, section: Section, damage: Damage | None, direction: str
) -> DesignMoment | None:
    """The wave moment of the damage case, or else the greatest of the ship and its load cases."""
    if damage and direction in given_waves(damage):
        return DesignMoment(given_waves(damage)[direction], OF_DAMAGE)
    ship, of_ship = section.ship or Ship(), getattr(assessment.loads, wave_key_of(direction))
    source = GIVEN if direction in given_waves(ship) else OF_RULE
    moments = [] if of_ship is None else [DesignMoment(of_ship, source)]
    cases = _named_cases(section, SEA) + (_named_cases(section, DAMAGED) if damage else [])
    moments += [
        DesignMoment(case.waves[direction], GIVEN) for case in cases if direction in case.waves
    ]
    wave = max(moments, key=lambda moment: moment.kNm, default=None)
    if wave and direction == HOGGING and ship.whipping_factor:
        return DesignMoment(wave.kNm * ship.whipping_factor, wave.source, ship.whipping_factor)
    return wave


def _named_cases(section: Section, condition: str) -> list[DesignCase]:
    """The load cases of a condition. A casualty has a damage or heel of its own, so is left out."""
    cases = named_load_cases(case for case in section.load_cases if not case.is_casualty)
    return [case for case in cases if case.condition == condition]
