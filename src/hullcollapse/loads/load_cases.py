"""Still-water load cases, read from the keys of a ship and of its damage cases.

The checks ask for a load case by its condition and direction, and know none of the keys.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hullcollapse.model.damage import Damage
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
_SIGNS = {"hogging": 1, "sagging": -1}


@dataclass(frozen=True)
class LoadCase:
    """The still-water load at the section in one condition. `name` says where it was given."""

    name: str
    condition: str
    # A moment of zero has no sign, but is still given for one direction.
    direction: str
    # Hogging is positive.
    moment_kNm: float


def key_of(condition: str, direction: str) -> str:
    """The key of [ship] that gives the still-water moment for a condition and direction."""
    return f"{_KEY_PREFIXES[condition]}_{direction}_kNm"


def wave_key_of(direction: str) -> str:
    """The key of [ship] that gives the wave moment for a direction."""
    return f"wave_{direction}_kNm"


def still_water_keys(direction: str) -> list[str]:
    """The keys of [ship] that give a still-water moment for a direction, in any condition."""
    keys = (key_of(condition, direction) for condition in _KEY_PREFIXES)
    return [key for key in keys if key in Ship.model_fields]


_MOMENT_KEYS = {
    key for direction in _SIGNS for key in (*still_water_keys(direction), wave_key_of(direction))
}
# Every key of [ship] that gives a load at the section, in the order of the fields of `Ship`.
LOAD_KEYS = tuple(key for key in Ship.model_fields if key in _MOMENT_KEYS)


def ship_load_cases(ship: Ship) -> list[LoadCase]:
    """A load case for each still-water moment that the ship gives."""
    return [
        LoadCase(key_of(condition, direction), condition, direction, sign * moment)
        for condition in _KEY_PREFIXES
        for direction, sign in _SIGNS.items()
        if (moment := getattr(ship, key_of(condition, direction), None)) is not None
    ]


def damage_load_cases(damage: Damage) -> list[LoadCase]:
    """A load case for each still-water moment that a damage case gives."""
    return [
        LoadCase(damage.name, DAMAGED, direction, sign * moment)
        for direction, sign in _SIGNS.items()
        if (moment := getattr(damage, key_of(SEA, direction))) is not None
    ]


def governing_case(
    cases: Sequence[LoadCase], conditions: Iterable[str], direction: str
) -> LoadCase | None:
    """The case with the greatest moment in a direction, in the first condition that has a case."""
    for condition in conditions:
        matching = [
            case for case in cases if (case.condition, case.direction) == (condition, direction)
        ]
        if matching:
            return max(matching, key=lambda case: abs(case.moment_kNm))
    return None
