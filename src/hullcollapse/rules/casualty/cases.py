"""Which load cases are casualties, and the loads that each of them takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from hullcollapse.analysis import find_damage
from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import (
    BENDING,
    DAMAGED,
    FLOODED,
    SEA,
    SHEAR,
    DesignCase,
    named_load_cases,
    ship_load_cases,
)
from hullcollapse.model.damage import Damage
from hullcollapse.model.load_case import WAVE_LOADS, LoadCase
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.case_loads import DesignLoads

CASUALTY = "casualty"
# The names of a given casualty that has no damage, and of one whose damage has only corners.
INTACT, BY_CORNERS = "intact", "damage"

_INTACT_LOADS = FindingType(
    "casualty-intact-loads",
    WARNING,
    "the casualty `name` has a damage, but takes still-water loads of the intact ship",
    "The casualty {name!r} takes the still-water {load} of the intact ship.",
    "Flooding or grounding can change it greatly. Give {key} from a hydrostatic calculation of the "
    "damaged ship.",
    caveat="The still-water {load} is that of the intact ship, without flooding or grounding.",
)
_DESIGN_LOADS = FindingType(
    "casualty-design-loads",
    WARNING,
    "the casualty `name` gives no still-water load, and takes a design value",
    "The casualty {name!r} gives no {key}, so it takes the design {load} of its damage case or of "
    "the ship.",
    "Give {key} for the actual condition.",
)


class CasualtyCase(NamedTuple):
    """A casualty's load case with its damage, which need not be one of the section's.

    `intact_loads` are the keys of the case whose values are known to be those of the intact ship.
    With `is_beside_damage`, the ship has the damage elsewhere along its length. The section is then
    intact, but takes the loads and the factors of the damaged ship.
    """

    case: LoadCase
    damage: Damage | None
    intact_loads: tuple[str, ...] = ()
    is_beside_damage: bool = False


def heel_text(heel_deg: float) -> str:
    """A heel in words, so that its sign cannot be mistaken."""
    side = "starboard" if heel_deg > 0 else "port"
    return f"heeled {abs(heel_deg):g}° to {side}" if heel_deg else "upright"


def casualties_of(section: Section) -> list[CasualtyCase]:
    """The section's load cases that have a damage or a heel."""
    cases = (case for case in section.load_cases if case.is_casualty)
    return [CasualtyCase(case, find_damage(section, case.damage)) for case in cases]


@dataclass(frozen=True)
class GivenCasualty:
    """A casualty that the caller describes, in place of a load case in the file.

    It starts from the section's `load_case` of that name, if one is given.
    """

    damage: str | Damage | None = None
    heel_deg: float | None = None
    sea_state: SeaState | None = None
    moment_kNm: float | None = None
    shear_kN: float | None = None
    load_case: str | None = None

    def __bool__(self) -> bool:
        return any(value is not None for value in vars(self).values())

    def of(self, section: Section) -> CasualtyCase:
        """The casualty in this section."""
        if self.load_case is None:
            damage = find_damage(section, self.damage)
            name = damage.name if damage else INTACT
            if isinstance(self.damage, str) and damage not in section.damage:
                # Its name is a list of corners, which is too long for the name of every check.
                name = BY_CORNERS
            return self.added_to(section, LoadCase(name=name, heel_deg=0))
        for case in section.load_cases:
            if case.name.casefold() == self.load_case.strip().casefold():
                return self.added_to(section, case)
        raise InputError(
            unknown("load case", self.load_case, (case.name for case in section.load_cases))
        )

    def added_to(self, section: Section, case: LoadCase) -> CasualtyCase:
        """The casualty of a ship that was in this load case."""
        damage = find_damage(section, case.damage if self.damage is None else self.damage)
        given: dict[str, Any] = {
            key: value
            for key in ("heel_deg", "sea_state", "moment_kNm", "shear_kN")
            if (value := getattr(self, key)) is not None
        }
        changes = {"damage": damage and damage.name, "heel_deg": case.heel_deg or 0.0} | given
        if self.sea_state:
            sea = (case.sea_state or self.sea_state).changed(**self.sea_state.given())
            changes |= dict.fromkeys(WAVE_LOADS) | {"sea_state": sea}
        was_intact = case.damage is None and case.condition not in (DAMAGED, FLOODED)
        kept = tuple(key for key in ("moment_kNm", "shear_kN") if was_intact and key not in given)
        return CasualtyCase(case.changed(**changes), damage, kept)


class StillWater(NamedTuple):
    """The still-water loads of a casualty by direction, and the keys of [ship] that gave any."""

    loads: dict[str, float]
    keys: list[str]
    findings: list[Finding]


def still_water_of(casualty: CasualtyCase, section: Section, design: DesignLoads) -> StillWater:
    """The casualty's still-water loads. For one that it lacks, take the worst design load.

    `section` has no casualties, and `design` has its loads at sea, including the rule's minima.
    """
    case, damage = casualty.case, casualty.damage
    of_section = ship_load_cases(section.ship or Ship()) + named_load_cases(section.load_cases)
    others = [other for other in of_section if other.condition == DAMAGED]
    others += [other for other in design.cases if other.condition == SEA]
    # Equal waves in every case make the choice depend on the still-water loads alone.
    candidates = DesignLoads(
        [DesignCase(c.name, c.condition, c.still_water, {}, c.is_named) for c in others],
        (DAMAGED, SEA),
        dict.fromkeys((*BENDING, *SHEAR), 0.0),
    )
    conditions = (DAMAGED, SEA) if damage else (SEA,)
    loads, sources = named_load_cases([case])[0].still_water, dict[str, DesignCase]()
    for direction in (*BENDING, *SHEAR):
        criterion = Criterion("", direction, "", {}, {}, {}, conditions, damage_case=damage)
        if direction not in loads and (found := candidates.cases_of(criterion)):
            sources[direction] = max(found, key=lambda other: other.still_water[direction])
    findings = list(_findings(casualty, sources))
    loads |= {direction: source.still_water[direction] for direction, source in sources.items()}
    return StillWater(loads, [source.name for source in sources.values()], findings)


def _findings(casualty: CasualtyCase, sources: dict[str, DesignCase]) -> Iterator[Finding]:
    case = casualty.case
    for key, load, directions in (
        ("moment_kNm", "moment", BENDING),
        ("shear_kN", "shear force", SHEAR),
    ):
        conditions = {sources[sense].condition for sense in directions if sense in sources}
        is_kept = key in casualty.intact_loads and getattr(case, key) is not None
        if casualty.damage and (SEA in conditions or is_kept):
            yield _INTACT_LOADS(name=case.name, key=key, load=load)
        elif conditions:
            yield _DESIGN_LOADS(name=case.name, key=key, load=load)
