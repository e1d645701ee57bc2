"""What a sweep can vary, and how each value changes a section or its method."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hullcollapse.errors import InputError, unknown
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.method import CurveOptions, Method
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners

OF_PANELS = {
    "thickness": "of every strake, mm; a gauged one keeps its loss",
    "span": "between web frames, mm; a group's own changes in proportion",
    "yield": "of plating and stiffeners, MPa",
    "pressure": "lateral pressure, MPa",
    "efficiency": "of plating and stiffeners, 0 to 1; a corrugated panel has none",
    "years": "the ship's age",
    "corrosion_rate": "thickness lost by plating and stiffeners, mm a year",
    "coating_life": "years before corrosion starts; else 0",
}
OF_METHOD = [name for name in Method.model_fields if name not in ("chart", "panels")]


@dataclass(frozen=True)
class Quantity:
    """`thickness`, or for one panel `thickness@deck`."""

    name: str
    panel: str | None

    @classmethod
    def parse(cls, text: str, section: Section) -> "Quantity":
        name, at, panel = (part.strip() for part in text.partition("@"))
        name = name.lower().replace("-", "_")
        if name not in (*OF_PANELS, *OF_METHOD):
            raise InputError(unknown("quantity", name, (*OF_PANELS, *OF_METHOD)))
        if at and name not in (*OF_PANELS, *CurveOptions.model_fields):
            raise InputError(f"{name} holds for the whole section; leave out @{panel}")
        if at and panel.casefold() not in map(str.casefold, section.panel_names):
            raise InputError(unknown("panel", panel, section.panel_names))
        if name in OF_PANELS and section.elements:
            raise InputError(f"{name} can be varied in a section of panels, not an element table")
        chosen = [p for p in section.panels if not at or p.name.casefold() == panel.casefold()]
        if name == "efficiency" and all(one.corrugated for one in chosen):
            raise InputError(f"{text}: a corrugated panel carries no force, so has no efficiency")
        return cls(name, panel if at else None)


Case = Mapping[Quantity, Any]


def varied_method(method: Method, case: Case) -> Method:
    options: dict[str, Any] = {}
    for quantity, value in case.items():
        if quantity.name in OF_METHOD and quantity.panel:
            options.setdefault("panels", {}).setdefault(quantity.panel, {})[quantity.name] = value
        elif quantity.name in OF_METHOD:
            options[quantity.name] = value
        elif quantity.name == "years":
            # The loss takes the place of the corrosion additions.
            options["scantlings"] = "net"
    return method.overridden(options)


def varied_section(section: Section, case: Case) -> Section:
    if not any(quantity.name in OF_PANELS for quantity in case):
        return section
    materials, panels = dict(section.materials), []
    for panel in section.panels:
        # A panel's own value comes last, and so wins.
        own = {
            quantity.name: value
            for quantity, value in sorted(case.items(), key=lambda item: bool(item[0].panel))
            if quantity.name in OF_PANELS
            and (quantity.panel or panel.name).casefold() == panel.name.casefold()
        }
        if any(quantity.name == "years" for quantity in case):
            exposed = max(own.get("years", 0) - own.get("coating_life", 0), 0)
            own["corrosion"] = exposed * own.get("corrosion_rate", 0)
        panels.append(_varied_panel(panel, own, section, materials))
    return section.changed(panels=panels, materials=materials)


def _varied_panel(
    panel: Panel, own: dict[str, Any], section: Section, materials: dict[str, Material]
) -> Panel:
    def member(part: Any, *names: str, under: Any = None, **changes: Any) -> Any:
        changes |= {name: own[name] for name in names if name in own}
        steel = part.material or under or panel.material or section.material
        if "yield" in own and steel:
            # Young's modulus stays the material's own.
            modulus = find_material(steel, section.materials).modulus
            changes["material"] = name = f"{own['yield']} MPa, E {modulus}"
            materials[name] = Material(yield_stress=own["yield"], modulus=modulus)
        return part.changed(**changes) if changes else part

    def strake(one: Strake) -> Any:
        changes = {"doubler": member(one.doubler, under=one.material)} if one.doubler else {}
        if one.gauged and one.gauged.thickness and "thickness" in own:
            changes["gauged"] = one.gauged.thickness - one.thickness + own["thickness"]
        return member(one, "thickness", *every, **changes)

    def group(one: Stiffeners) -> Any:
        span = panel.span or section.span or one.span
        scaled = {"span": one.span * own["span"] / span} if one.span and "span" in own else {}
        return member(one, *(every if one.continuous else ("corrosion",)), **scaled)

    if not own:
        return panel
    every = ("corrosion", *(() if panel.corrugated else ("efficiency",)))
    whole = ("span", "pressure", *every, *(() if panel.strakes else ("thickness",)))
    parts = {"strakes": map(strake, panel.strakes), "stiffeners": map(group, panel.stiffeners)}
    changed: Panel = member(panel, *whole, **{name: list(own) for name, own in parts.items()})
    return changed
