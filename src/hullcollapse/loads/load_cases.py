"""The load cases of a section in one form: the user's named cases, and those from single keys.

The checks ask for a load by its condition and direction, and know none of the keys.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hullcollapse.model.damage import Damage
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.ship import Ship

SEA, HARBOUR, FLOODED, FULL_LOAD, DAMAGED = "sea", "harbour", "flooded", "full load", "damaged"
# The start of the keys of [ship] that give each condition.
_KEY_PREFIXES = {
    SEA: "still_water",
    HARBOUR: "harbour",
    FLOODED: "flooded",
    FULL_LOAD: "full_load",
    DAMAGED: "damaged",
}
CONDITIONS = tuple(_KEY_PREFIXES)
# The four directions in which a load can act.
HOGGING, SAGGING, POSITIVE, NEGATIVE = "hogging", "sagging", "positive_shear", "negative_shear"
BENDING, SHEAR = (HOGGING, SAGGING), (POSITIVE, NEGATIVE)
SIGNS = {HOGGING: 1, SAGGING: -1, POSITIVE: 1, NEGATIVE: -1}


@dataclass(frozen=True, eq=False)
class DesignCase:
    """The loads at the section in one condition, in kNm and kN, by the direction in which they act.

    A still-water load is negative if it acts against the direction. So a hogging moment of 5 kNm is
    also a sagging moment of −5 kNm.
    """

    # The name that the user gave it, or else the key that gave its moment.
    name: str
    condition: str
    still_water: dict[str, float]
    # The wave loads that replace those of the ship.
    waves: dict[str, float] = field(default_factory=dict)
    is_named: bool = False


def key_of(condition: str, direction: str) -> str:
    """The key of [ship] that gives the still-water moment for a condition and direction."""
    return f"{_KEY_PREFIXES[condition]}_{direction}_kNm"


def wave_key_of(direction: str) -> str:
    """The key of [ship], or of a load case, that gives the wave load for a direction."""
    return "wave_shear_kN" if direction in SHEAR else f"wave_{direction}_kNm"


def still_water_keys(direction: str) -> list[str]:
    """The keys of [ship] that give a still-water moment for a direction, in any condition."""
    keys = (key_of(condition, direction) for condition in CONDITIONS)
    return [key for key in keys if key in Ship.model_fields]


_MOMENT_KEYS = {
    key for direction in BENDING for key in (*still_water_keys(direction), wave_key_of(direction))
}
# Every key of [ship] that gives a load at the section, in the order of the fields of `Ship`.
LOAD_KEYS = tuple(key for key in Ship.model_fields if key in _MOMENT_KEYS)


def given_waves(source: Ship | LoadCase | Damage) -> dict[str, float]:
    """The wave loads that a ship, a load case or a damage case gives, by direction."""
    loads = {direction: getattr(source, wave_key_of(direction), None) for direction in SIGNS}
    return {direction: load for direction, load in loads.items() if load is not None}


def ship_load_cases(ship: Ship) -> list[DesignCase]:
    """A load case for each still-water moment that the ship gives. It acts in one direction."""
    return [
        DesignCase(key_of(condition, direction), condition, {direction: moment})
        for condition in CONDITIONS
        for direction in BENDING
        if (moment := getattr(ship, key_of(condition, direction), None)) is not None
    ]


def damage_load_case(damage: Damage) -> DesignCase:
    """The loads that a damage case gives."""
    moments = {direction: getattr(damage, key_of(SEA, direction)) for direction in BENDING}
    given = {direction: moment for direction, moment in moments.items() if moment is not None}
    return DesignCase(damage.name, DAMAGED, given, given_waves(damage))


def named_load_cases(cases: Iterable[LoadCase]) -> list[DesignCase]:
    """The user's load cases. Their loads are signed, so each acts in both directions."""

    def still_water(case: LoadCase) -> dict[str, float]:
        return {
            direction: SIGNS[direction] * load + 0.0
            for directions, load in ((BENDING, case.moment_kNm), (SHEAR, case.shear_kN))
            if load is not None
            for direction in directions
        }

    return [
        DesignCase(case.name, case.condition, still_water(case), given_waves(case), is_named=True)
        for case in cases
    ]
