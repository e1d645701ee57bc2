"""What a sweep can vary, and how each value changes a section or its method."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import starmap
from typing import Any

import numpy as np

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.method import CurveOptions, Method
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.stiffeners import Stiffeners

OF_AGEING = {
    "years": "the ship's age",
    "corrosion_rate": "thickness lost by plating and stiffeners, mm a year",
    "coating_life": "years before corrosion starts; 0 by default",
}
OF_PANELS = {
    "thickness": "of every strake, mm; a gauged one keeps its loss",
    "profile": "of every group of stiffeners; a gauged one keeps its loss",
    "span": "between web frames, mm; a group's own changes in proportion",
    "yield": "of plating and stiffeners, MPa",
    "pressure": "lateral pressure, MPa",
    "efficiency": "of plating and stiffeners, 0 to 1; a corrugated panel has none",
    **OF_AGEING,
}
# What a number after # counts.
PARTS = {"thickness": "strake", "profile": "group"}
OF_METHOD = [name for name in Method.model_fields if name not in ("chart", "panels")]


@dataclass(frozen=True)
class Quantity:
    """`thickness`; for one panel `thickness@deck`; or for its second strake `thickness@deck#2`."""

    name: str
    panel: str | None
    # Of the strake or the group of stiffeners, from 1.
    number: int | None = None

    @classmethod
    def parse(cls, text: str, section: Section) -> "Quantity":
        name, at, panel = (part.strip() for part in text.partition("@"))
        name = name.lower().replace("-", "_")
        if name not in (*OF_PANELS, *OF_METHOD):
            raise InputError(unknown("quantity", name, (*OF_PANELS, *OF_METHOD)))
        if at and name not in (*OF_PANELS, *CurveOptions.model_fields):
            raise InputError(f"{name} holds for the whole section; leave out @{panel}")
        known, number = [one.casefold() for one in section.panel_names], None
        numbered = re.fullmatch(r"(.*?)\s*#\s*(\d{1,9})", panel)
        if numbered and panel.casefold() not in known:
            panel, number = numbered[1], int(numbered[2])
        if at and panel.casefold() not in known:
            raise InputError(unknown("panel", panel, section.panel_names))
        if name in OF_PANELS and section.elements:
            raise InputError(f"{name} can be varied in a section of panels, not an element table")
        chosen = [p for p in section.panels if not at or p.name.casefold() == panel.casefold()]
        if name == "efficiency" and all(one.corrugated for one in chosen):
            raise InputError(f"{text}: a corrugated panel carries no force, so has no efficiency")
        if number is not None and name not in PARTS:
            raise InputError(f"{text}: only {' and '.join(PARTS)} take a number; leave it out")
        if name in PARTS:
            most = max(len(parts_of(one, name)) for one in chosen)
            if not 1 <= (1 if number is None else number) <= most:
                whose = f"{panel!r} has" if at else "the section has"
                raise InputError(
                    f"{text}: {whose} {counted(most, PARTS[name]) if most else 'no stiffeners'}"
                )
        return cls(name, panel if at else None, number)

    @property
    def changes_section(self) -> bool:
        """Whether the section must be laid out again for each value. Ageing only thins it."""
        return self.name in OF_PANELS and self.name not in OF_AGEING

    def reaches(self, panel: Panel) -> bool:
        return (self.panel or panel.name).casefold() == panel.name.casefold()

    def checked(self, value: Any) -> Any:
        """A value of one that is of the panels."""
        if self.name == "profile":
            parse_profile(str(value))
            return " ".join(str(value).split())
        if self.name == "efficiency" and not (isinstance(value, int | float) and 0 <= value <= 1):
            raise InputError(f"efficiency should be from 0 to 1 (found {value!r})")
        positive = self.name in ("thickness", "span", "yield")
        if not isinstance(value, int | float) or not 0 <= value < 1e7 or (positive and not value):
            raise InputError(f"{self.name} should be a positive number (found {value!r})")
        return float(value)


def parts_of(panel: Panel, name: str) -> list[Any]:
    """The thickness of each strake, or the profile of each group."""
    if name == "profile":
        return [group.profile for group in panel.stiffeners]
    return [strake.thickness for strake in panel.strakes] or [panel.thickness]


def listed_values(vary: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    """A single value is a list of one."""
    lists = {text: [v] if isinstance(v, str | float | int) else v for text, v in vary.items()}
    return {
        text: [v.item() if isinstance(v, np.generic) else v for v in values]
        for text, values in lists.items()
    }


def quantities(texts: Collection[str], section: Section) -> list[Quantity]:
    found = [Quantity.parse(text, section) for text in texts]
    if len({(one.name, (one.panel or "").casefold(), one.number) for one in found}) < len(found):
        raise InputError("a quantity is varied twice; give all its values at once")
    return found


Case = Mapping[Quantity, Any]


def varied_method(method: Method, case: Case) -> Method:
    options: dict[str, Any] = {}
    for quantity, value in case.items():
        if quantity.name in OF_METHOD and quantity.panel:
            options.setdefault("panels", {}).setdefault(quantity.panel, {})[quantity.name] = value
        elif quantity.name in OF_METHOD:
            options[quantity.name] = value
        elif quantity.name == "years":
            # The loss comes off the rules' gross thickness, which excludes a voluntary addition.
            options["scantlings"] = "net"
    return method.overridden(options)


def _values_for(panel: Panel, case: Case) -> dict[Any, Any]:
    """The values that apply to a panel, by the quantity's name, or by its name and number."""
    # A value given for this panel comes last, and so replaces a value given for all panels.
    return {
        (quantity.name, quantity.number) if quantity.number else quantity.name: value
        for quantity, value in sorted(case.items(), key=lambda item: bool(item[0].panel))
        if quantity.reaches(panel)
    }


def varied_section(section: Section, case: Case) -> Section:
    case = {quantity: value for quantity, value in case.items() if quantity.changes_section}
    if not case:
        return section
    materials = dict(section.materials)
    panels = [
        _varied_panel(panel, _values_for(panel, case), section, materials)
        for panel in section.panels
    ]
    return section.changed(panels=panels, materials=materials)


def aged_structure(structure: Structure, case: Case) -> Structure:
    """Apply the loss of rate × (years − coating life), if the case has an age."""
    if not any(quantity.name == "years" for quantity in case):
        return structure
    losses = {}
    for panel in structure.section.panels:
        values = _values_for(panel, case)
        exposure = max(values.get("years", 0) - values.get("coating_life", 0), 0)
        losses[panel.name.casefold()] = exposure * values.get("corrosion_rate", 0)
    return structure.corroded(lambda member: losses[member.panel.name.casefold()])


def _varied_panel(
    panel: Panel, own: dict[Any, Any], section: Section, materials: dict[str, Material]
) -> Panel:
    def sized(name: str, number: int) -> dict[str, Any]:
        value = own.get((name, number), own.get(name))
        return {} if value is None else {name: value}

    def member(part: Any, *names: str, under: Any = None, **changes: Any) -> Any:
        changes |= {name: own[name] for name in names if name in own}
        steel = part.material or under or panel.material or section.material
        if "yield" in own and steel:
            # Young's modulus stays the material's own.
            modulus = find_material(steel, section.materials).modulus
            changes["material"] = name = f"{own['yield']} MPa, E {modulus}"
            materials[name] = Material(yield_stress=own["yield"], modulus=modulus)
        return part.changed(**changes) if changes else part

    def strake(number: int, one: Strake) -> Any:
        changes = sized("thickness", number)
        if changes and one.gauged and one.gauged.thickness:
            changes["gauged"] = one.gauged.thickness - one.thickness + changes["thickness"]
        changes |= {"doubler": member(one.doubler, under=one.material)} if one.doubler else {}
        return member(one, *every, **changes)

    def group(number: int, one: Stiffeners) -> Any:
        changes, span = sized("profile", number), panel.span or section.span or one.span
        if changes and one.flange and not parse_profile(changes["profile"]).one_sided:
            changes["flange"] = None
        if changes and one.gauged and one.gauged.thickness:
            old, new = parse_profile(one.profile), parse_profile(changes["profile"])
            left = one.gauged.profile(old)
            web = left.web_thickness - old.web_thickness + new.web_thickness
            flange = left.flange_thickness - old.flange_thickness + new.flange_thickness
            both = old.flange_width and new.flange_width
            changes["gauged"] = {"thickness": web, "flange_thickness": flange if both else None}
        changes |= {"span": one.span * own["span"] / span} if one.span and "span" in own else {}
        return member(one, *(every if one.continuous else ()), **changes)

    if not own:
        return panel
    every = () if panel.corrugated else ("efficiency",)
    changed: Panel = member(
        panel,
        *("span", "pressure", *every),
        **({} if panel.strakes else sized("thickness", 1)),
        strakes=list(starmap(strake, enumerate(panel.strakes, 1))),
        stiffeners=list(starmap(group, enumerate(panel.stiffeners, 1))),
    )
    return changed
