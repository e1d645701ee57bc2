"""The quantities that a sweep can vary, and how their values change a section or its method."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import starmap
from typing import Any

import numpy as np

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.model.damage import Damage
from hullcollapse.model.load_case import checked_heel
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.method import CurveOptions, Method
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.stiffeners import Stiffeners

AGEING_QUANTITIES = {
    "years": "age of the ship, years",
    "corrosion_rate": "loss of thickness of plating and stiffeners, mm per year",
    "coating_life": "years before corrosion starts; 0 by default",
}
OF_PANELS = {
    "thickness": "thickness of every strake, mm; a gauged strake keeps its loss of thickness",
    "profile": "profile of every stiffener group; a gauged group keeps its loss of thickness",
    "span": "span between web frames, mm; a stiffener group's separate span changes in proportion",
    "yield": "yield stress of plating and stiffeners, MPa",
    "pressure": "lateral pressure, MPa",
    "efficiency": "efficiency of plating and stiffeners, 0 to 1; corrugated panels are not changed",
    **AGEING_QUANTITIES,
}
OF_CASUALTY = {
    "damage": "name of a damage case",
    "heel": "angle of heel, degrees; positive with the starboard side down",
    "damage_breadth": "extent of the damage in y, inside the hull, mm",
    "damage_height": "extent of the damage in z, inside the hull, mm",
    "damage_scale": "factor on both extents of the damage",
    "hs": "significant wave height, m; only with the utilisation",
    "tz": "mean zero-crossing period, s; only with the utilisation",
}
# A quantity may also be written as its key in a load case.
_KEYS = {"heel_deg": "heel", "hs_m": "hs", "tz_s": "tz"}
# The quantities that can select one part of a panel, as in `thickness@deck#2`, and the part's name.
PARTS = {"thickness": "strake", "profile": "group"}
METHOD_QUANTITIES = [name for name in Method.model_fields if name not in ("chart", "panels")]


def quantity_name(text: str) -> str:
    """Return the standard spelling of a quantity's name."""
    name = text.lower().replace("-", "_")
    return _KEYS.get(name, name)


@dataclass(frozen=True)
class Quantity:
    """A quantity that is varied.

    `thickness` applies to the whole section, `thickness@deck` to the panels named deck, and
    `thickness@deck#2` to their second strake.
    """

    name: str
    panel: str | None
    # The number of the strake or stiffener group, counted from 1.
    number: int | None = None

    @classmethod
    def parse(cls, text: str, section: Section) -> "Quantity":
        """Read a quantity's name, and check that the section has what it refers to."""
        name, at, panel = (part.strip() for part in text.partition("@"))
        name, names = quantity_name(name), (*OF_PANELS, *METHOD_QUANTITIES, *OF_CASUALTY)
        if name not in names:
            raise InputError(unknown("quantity", name, names))
        if at and name not in (*OF_PANELS, *CurveOptions.model_fields):
            raise InputError(f"{name} applies to the whole section; leave out @{panel}")
        known, number = [panel_name.casefold() for panel_name in section.panel_names], None
        numbered = re.fullmatch(r"(.*?)\s*#\s*(\d{1,9})", panel)
        if numbered and panel.casefold() not in known:
            panel, number = numbered[1], int(numbered[2])
        if at and panel.casefold() not in known:
            raise InputError(unknown("panel", panel, section.panel_names))
        if name in OF_PANELS and section.elements:
            raise InputError(
                f"{name} can be varied only in a section of panels, not in an element table"
            )
        quantity = cls(name, panel if at else None, number)
        panels = list(filter(quantity.applies_to, section.panels))
        if name == "efficiency" and all(panel.corrugated for panel in panels):
            raise InputError(
                f"{text}: a corrugated panel carries no force, so it has no efficiency"
            )
        if number is not None and name not in PARTS:
            raise InputError(
                f"{text}: only {' and '.join(PARTS)} take a number; leave out #{number}"
            )
        if name in PARTS:
            count = max(len(part_sizes(panel, name)) for panel in panels)
            if not 1 <= (1 if number is None else number) <= count:
                owner = repr(panel) if at else "the section"
                parts = counted(count, PARTS[name]) if count else "no stiffeners"
                raise InputError(f"{text}: {owner} has {parts}")
        return quantity

    @property
    def changes_section(self) -> bool:
        """Whether each value needs a new layout. Ageing only reduces the thicknesses."""
        return self.name in OF_PANELS and self.name not in AGEING_QUANTITIES

    def applies_to(self, panel: Panel) -> bool:
        return (self.panel or panel.name).casefold() == panel.name.casefold()

    def checked(self, value: Any) -> Any:
        """Check a value of a quantity of panels or of a casualty, and return its standard form."""
        if self.name == "damage":
            return value if isinstance(value, Damage) else str(value)
        if self.name == "heel":
            return checked_heel(value, "heel")
        if self.name == "profile":
            parse_profile(str(value))
            return " ".join(str(value).split())
        if self.name == "efficiency" and not (isinstance(value, int | float) and 0 <= value <= 1):
            raise InputError(f"efficiency should be from 0 to 1 (found {value!r})")
        positive = self.name in ("thickness", "span", "yield")
        if not isinstance(value, int | float) or not 0 <= value < 1e7 or (positive and not value):
            expected = "a positive number" if positive else "0 or a positive number"
            raise InputError(f"{self.name} should be {expected} (found {value!r})")
        return float(value)


def part_sizes(panel: Panel, name: str) -> list[Any]:
    """Return the thickness of each strake, or the profile of each stiffener group."""
    if name == "profile":
        return [group.profile for group in panel.stiffeners]
    return [strake.thickness for strake in panel.strakes] or [panel.thickness]


def listed_values(vary: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    """Return each quantity's values as a list of Python values. A single value becomes a list."""
    lists = {}
    for text, given in vary.items():
        values = [given] if isinstance(given, str | float | int | Damage) else given
        lists[text] = [value.item() if isinstance(value, np.generic) else value for value in values]
    return lists


def quantities(texts: Collection[str], section: Section) -> list[Quantity]:
    """Parse the names of the varied quantities, and refuse a quantity that is named twice."""
    parsed = [Quantity.parse(text, section) for text in texts]
    distinct = {
        (quantity.name, (quantity.panel or "").casefold(), quantity.number) for quantity in parsed
    }
    if len(distinct) < len(parsed):
        raise InputError("a quantity is varied twice; give all its values in one list")
    return parsed


# One value for each varied quantity.
Case = Mapping[Quantity, Any]


def varied_method(method: Method, case: Case) -> Method:
    """Return the method with the options that this case varies."""
    options: dict[str, Any] = {}
    for quantity, value in case.items():
        if quantity.name in METHOD_QUANTITIES and quantity.panel:
            options.setdefault("panels", {}).setdefault(quantity.panel, {})[quantity.name] = value
        elif quantity.name in METHOD_QUANTITIES:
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
        for quantity, value in sorted(case.items(), key=lambda pair: bool(pair[0].panel))
        if quantity.applies_to(panel)
    }


def varied_section(section: Section, case: Case) -> Section:
    """Return the section with this case's scantlings, spans, materials and pressures."""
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
    panel: Panel, values: dict[Any, Any], section: Section, materials: dict[str, Material]
) -> Panel:
    """Apply the `values` to a panel and its parts. Any new material is added to `materials`."""
    efficiency = () if panel.corrugated else ("efficiency",)

    def new_size(name: str, number: int) -> dict[str, Any]:
        value = values.get((name, number), values.get(name))
        return {} if value is None else {name: value}

    def varied_part(part: Any, *names: str, parent_material: Any = None, **changes: Any) -> Any:
        """Apply the `changes`, the values of the quantities in `names`, and any yield stress."""
        changes |= {name: values[name] for name in names if name in values}
        material = part.material or parent_material or panel.material or section.material
        if "yield" in values and material:
            replaced = find_material(material, section.materials)
            changes["material"] = name = f"{material} at {values['yield']} MPa"
            materials[name] = replaced.with_yield(values["yield"])
        return part.changed(**changes) if changes else part

    def varied_strake(number: int, strake: Strake) -> Any:
        changes = new_size("thickness", number)
        if changes and strake.gauged and strake.gauged.thickness:
            changes["gauged"] = strake.gauged.thickness - strake.thickness + changes["thickness"]
        if strake.doubler:
            changes["doubler"] = varied_part(strake.doubler, parent_material=strake.material)
        return varied_part(strake, *efficiency, **changes)

    def varied_group(number: int, group: Stiffeners) -> Any:
        changes, span = new_size("profile", number), panel.span or section.span or group.span
        if changes and group.flange and not parse_profile(changes["profile"]).one_sided:
            changes["flange"] = None
        if changes and group.gauged and group.gauged.thickness:
            old, new = parse_profile(group.profile), parse_profile(changes["profile"])
            gauged = group.gauged.profile(old)
            web = gauged.web_thickness - old.web_thickness + new.web_thickness
            flange = gauged.flange_thickness - old.flange_thickness + new.flange_thickness
            flanged = old.flange_width and new.flange_width
            changes["gauged"] = {"thickness": web, "flange_thickness": flange if flanged else None}
        if group.span and "span" in values:
            changes["span"] = group.span * values["span"] / span
        return varied_part(group, *(efficiency if group.continuous else ()), **changes)

    if not values:
        return panel
    varied: Panel = varied_part(
        panel,
        *("span", "pressure", *efficiency),
        **({} if panel.strakes else new_size("thickness", 1)),
        strakes=list(starmap(varied_strake, enumerate(panel.strakes, 1))),
        stiffeners=list(starmap(varied_group, enumerate(panel.stiffeners, 1))),
    )
    return varied
