"""The casualty of each case of a sweep: its damage, its heel and its sea state."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from hullcollapse.analysis import find_damage
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import Finding
from hullcollapse.model.damage import Damage
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.rules.casualty.cases import CasualtyCase, GivenCasualty
from hullcollapse.studies.sweeps.damage_extent import DamageExtent
from hullcollapse.studies.sweeps.variations import OF_CASUALTY, Case, Quantity

_BREADTH, _HEIGHT, _SCALE = _EXTENTS = ("damage_breadth", "damage_height", "damage_scale")
# The keys of a sea state, by the names of their quantities.
_SEA_KEYS = {"hs": "hs_m", "tz": "tz_s"}


class VariedCasualty:
    """The casualty that the caller gave, with the quantities of it that the sweep varies.

    Every value is checked here, before any case runs. It is false if there is no casualty.
    """

    def __init__(
        self, given: GivenCasualty, section: Section, axes: Mapping[Quantity, list[Any]]
    ) -> None:
        self._given, self._section = given, section
        self._varied = {
            quantity.name: values
            for quantity, values in axes.items()
            if quantity.name in OF_CASUALTY
        }
        for name, value in (("damage", given.damage), ("heel", given.heel_deg)):
            if value is not None and name in self._varied:
                raise InputError(f"{name} is both given and varied; leave one of them out")
        self._fixed = given.of(section) if given else None
        self._extents = dict[Damage, DamageExtent]()
        if self._varied.keys() & _EXTENTS:
            names = self._varied.get("damage") or [self._fixed and self._fixed.damage]
            structure = Structure(section)
            for damage in (find_damage(section, name) for name in names):
                if damage is None:
                    raise InputError("to vary the extent of a damage, also give the damage")
                self._extents[damage] = DamageExtent(damage, structure)
        first = {name: values[0] for name, values in self._varied.items()}
        for name, values in self._varied.items():
            for value in values:
                self._with(first | {name: value})

    def __bool__(self) -> bool:
        return bool(self._given or self._varied)

    @property
    def identity(self) -> Any:
        return vars(self._given)

    @property
    def damage(self) -> str | None:
        """The name of the damage, if every case has the same one."""
        damage = self._fixed and self._fixed.damage
        return damage.name if damage and "damage" not in self._varied else None

    @property
    def heel_deg(self) -> float | None:
        """The heel, if there is a casualty and every case has the same heel."""
        if not self or "heel" in self._varied:
            return None
        return (self._fixed and self._fixed.case.heel_deg) or 0.0

    @property
    def loads(self) -> list[str]:
        """The names of the loads that were given or are varied."""
        given = [key for key, value in vars(self._given).items() if value is not None]
        return [
            *(name for name in self._varied if name in _SEA_KEYS),
            *(key for key in given if key not in ("damage", "heel_deg")),
        ]

    def findings(self) -> Iterator[Finding]:
        """Say from where each extent is measured."""
        varied = (bool(self._varied.keys() & {name, _SCALE}) for name in (_BREADTH, _HEIGHT))
        breadth, height = varied
        for extent in self._extents.values():
            yield from extent.anchors(breadth, height)

    def of(self, case: Case) -> CasualtyCase:
        """The casualty in one case of the sweep."""
        return self._with({quantity.name: value for quantity, value in case.items()})

    def _with(self, values: Mapping[str, Any]) -> CasualtyCase:
        given = replace(
            self._given,
            damage=values.get("damage", self._given.damage),
            heel_deg=values.get("heel", self._given.heel_deg),
        )
        if keys := {key: values[name] for name, key in _SEA_KEYS.items() if name in values}:
            sea = self._fixed and self._fixed.case.sea_state
            if not (sea or "hs" in values):
                raise InputError("to vary tz, also give a sea state with its wave height")
            given = replace(given, sea_state=sea.changed(**keys) if sea else SeaState(**keys))
        casualty = given.of(self._section)
        if not (casualty.damage and self._extents):
            return casualty
        sizes = values.get(_BREADTH), values.get(_HEIGHT), values.get(_SCALE, 1.0)
        if damage := self._extents[casualty.damage].resized(*sizes):
            return casualty._replace(damage=damage)
        return casualty._replace(case=casualty.case.changed(damage=None), damage=None)
