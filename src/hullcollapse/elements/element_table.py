"""Elements from a table in which the user has already divided the section."""

import math
from collections.abc import Mapping
from typing import Any

from hullcollapse.elements.elements import KINDS, Elements, profile_columns
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.element import Element
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.profile import BULB
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.parts import Part, Parts


def table_elements(section: Section) -> Elements:
    """Make an element of each row, and mirror the rows of a symmetric section."""
    names = section.panel_names
    numbers = {name.casefold(): number for number, name in enumerate(names)}
    rows, problems = [], []
    for index, element in enumerate(section.elements):
        try:
            row = _row(element, section.span, section.material, section.materials)
            if section.symmetric and element.y < 0:
                raise InputError(Problem("is negative, but the section is symmetric", ("y",)))
        except InputError as error:
            problems += [
                Problem(problem.cause, ("elements", index, *problem.path))
                for problem in error.problems
            ]
            continue
        rows.append(row | {"panel": numbers[element.panel.casefold()]})
    if problems:
        raise InputError(*problems)
    if section.symmetric:
        rows += [row | {"y": -row["y"]} for row in rows if row["y"] > 0]
    return Elements.from_rows(names, rows)


def _row(
    element: Element,
    span: float | None,
    material: str | float | None,
    materials: Mapping[str, Material],
) -> dict[str, Any]:
    """The columns of one element. `span` and `material` are the section's defaults."""
    span = element.span or span
    material = element.material or material or element.yield_stress
    buckles = element.kind != "hard_corner" or element.field_breadth is not None
    required: dict[str, Any] = {"material": material}
    if buckles or element.area is None:
        required |= {"breadth": element.breadth, "thickness": element.thickness}
    if buckles:
        required["span"] = span
    if element.kind == "stiffened":
        required["profile"] = element.profile
    if element.bare_plate:
        required["bare_breadth"] = element.bare_breadth
    problems = [
        Problem(f"missing; it is required for a {element.kind} element", (name,))
        for name, value in required.items()
        if value is None
    ]
    if element.kind == "plate" and element.profile:
        cause = "a plate element has no stiffener; remove the profile, or set `kind` to stiffened"
        problems.append(Problem(cause, ("profile",)))
    for name, prerequisite in (
        ("doubler", "thickness"),
        ("angle", "profile"),
        ("flange_offset", "angle"),
    ):
        if getattr(element, name) and not getattr(element, prerequisite):
            problems.append(Problem(f"cannot apply without `{prerequisite}`", (name,)))
    if problems or material is None:
        raise InputError(*problems)

    plate = stiffener = find_material(material, materials)
    breadth, doubler = element.breadth or 0.0, element.doubler or 0.0
    plate_area, stiffener_area = breadth * ((element.thickness or 0.0) + doubler), 0.0
    row: dict[str, Any] = {"doubler": doubler}
    if element.profile:
        profile = parse_profile(element.profile)
        stiffener = find_material(element.stiffener_material or material, materials)
        stiffener_area = profile.area
        row |= profile_columns(profile, stiffener.yield_stress, breadth, doubler)
        row |= {"angle": element.angle or 0.0, "flange_offset": element.flange_offset or 0.0}
        if element.bulb and profile.flange_width:
            row["shape"] = BULB
    share = stiffener_area / (plate_area + stiffener_area) if stiffener_area else 0.0
    default_field_breadth = element.breadth if element.kind == "plate" else None
    return row | {
        "kind": KINDS.index(element.kind),
        "y": element.y,
        "z": element.z,
        "plate_z": element.z,
        "area": element.area or plate_area + stiffener_area,
        "yield_stress": element.yield_stress
        or plate.yield_stress + share * (stiffener.yield_stress - plate.yield_stress),
        "modulus": element.modulus or plate.modulus + share * (stiffener.modulus - plate.modulus),
        "span": span or 0.0,
        "breadth": breadth,
        "thickness": element.thickness or 0.0,
        "plate_yield": plate.yield_stress,
        "field_breadth": element.field_breadth or default_field_breadth or 0.0,
        "outstand": element.outstand,
        "shell_radius": element.shell_radius or 0.0,
        "tube_share": element.tube_share,
        "bare_hard": element.bare_hard,
        "bare_plate": element.bare_plate,
        "bare_breadth": element.bare_breadth or 0.0,
        "bare_length": element.bare_length or span or 0.0,
        "bare_outstand": element.bare_outstand,
        "stiffener_share": share,
        "pressure": element.pressure,
        "level": True,
    }


def point_parts(elements: Elements) -> Parts:
    """Represent each element as a square of its area, because a table does not give its shape."""
    parts = []
    for i in range(len(elements)):
        side, centre = math.sqrt(elements.area[i]), complex(elements.y[i], elements.z[i])
        material = (elements.yield_stress[i], elements.modulus[i])
        parts.append(Part(centre - side / 2, centre + side / 2, side, *material, 1.0, True))
    return Parts.of(parts, range(len(parts)))
