"""Elements from a table in which the user has already divided the section."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.elements import (
    KINDS,
    PLATE_WELD_COLUMNS,
    STIFFENER_WELD_COLUMNS,
    Elements,
    profile_columns,
)
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.element import Element
from hullcollapse.model.material import STEEL, Material, find_material
from hullcollapse.model.profile import BULB
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.welding import Welding, welding_values
from hullcollapse.sections.parts import Part, Parts

_ALLOY_KEYS = ("welded_yield", "exponent")


def table_elements(section: Section) -> tuple[Elements, NDArray[np.object_]]:
    """Make an element of each row, and mirror the rows of a symmetric section.

    Also returns each element's `Welding`, or None. It is that of the member that yields first.
    """
    names = section.panel_names
    numbers = {name.casefold(): number for number, name in enumerate(names)}
    rows, problems = [], []
    for index, element in enumerate(section.elements):
        try:
            row = _row(element, section)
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
    weldings = np.array([row.pop("welding") for row in rows], object)
    return Elements.from_rows(names, rows), weldings


def row_materials(element: Element, section: Section) -> list[tuple[str | float, Material]]:
    """The name and the material of a row's plating, and then of any stiffener."""
    name = element.material or section.material or element.yield_stress or ""
    plating = _with_welded_keys(name, find_material(name, section.materials), element, "")
    if not element.profile:
        return [plating]
    stiffener = plating
    if other := element.stiffener_material:
        stiffener = other, find_material(other, section.materials)
    return [plating, _with_welded_keys(*stiffener, element, "stiffener_")]


def _with_welded_keys(
    name: str | float, material: Material, element: Element, prefix: str
) -> tuple[str | float, Material]:
    """Apply the row's `welded_yield` and `exponent`, or those that have the `prefix`."""
    keys = {key: value for key in _ALLOY_KEYS if (value := getattr(element, prefix + key))}
    if not keys:
        return name, material
    if isinstance(name, str) and material.kind == STEEL:
        cause = f"applies only to aluminium, but the material {name!r} is a steel"
        raise InputError(Problem(cause, (prefix + next(iter(keys)),)))
    try:
        material = material.changed(**keys)
    except InputError as error:
        key = prefix + next(iter(keys))
        raise InputError(*(Problem(problem.cause, (key,)) for problem in error.problems)) from None
    return f"Aluminium {material.yield_stress:.4g}/{material.welded_yield:.4g}", material


def row_weldings(element: Element, section: Section) -> list[tuple[str, Welding | None]]:
    """The material's name and the welds of a row's plating, and then of any stiffener."""
    width = section.haz_width if element.haz_width is None else element.haz_width
    sizes = [(element.thickness or math.inf, width)]
    if element.profile:
        web_width = width if element.web_haz_width is None else element.web_haz_width
        sizes.append((parse_profile(element.profile).web_thickness, web_width))
    butt_weld = section.butt_weld if element.butt_weld is None else element.butt_weld
    return [
        (str(name), Welding.of(material, *size, butt_weld))
        for (name, material), size in zip(row_materials(element, section), sizes, strict=True)
    ]


def _row(element: Element, section: Section) -> dict[str, Any]:
    """The columns of one element, and its "welding"."""
    span = element.span or section.span
    material = element.material or section.material or element.yield_stress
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
        ("stiffener_welded_yield", "profile"),
        ("stiffener_exponent", "profile"),
    ):
        if getattr(element, name) and not getattr(element, prerequisite):
            problems.append(Problem(f"cannot apply without `{prerequisite}`", (name,)))
    if problems or material is None:
        raise InputError(*problems)

    members = row_materials(element, section)
    (_, plate), (_, stiffener) = members[0], members[-1]
    breadth, doubler = element.breadth or 0.0, element.doubler or 0.0
    plate_area, stiffener_area = breadth * ((element.thickness or 0.0) + doubler), 0.0
    row: dict[str, Any] = {"doubler": doubler}
    if element.profile:
        profile = parse_profile(element.profile)
        stiffener_area = profile.area
        row |= profile_columns(profile, stiffener.yield_stress, breadth, doubler)
        row |= {"angle": element.angle or 0.0, "flange_offset": element.flange_offset or 0.0}
        if element.bulb and profile.flange_width:
            row["shape"] = BULB
    share = stiffener_area / (plate_area + stiffener_area) if stiffener_area else 0.0
    default_field_breadth = element.breadth if element.kind == "plate" else None
    row |= {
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
    row |= _weld_columns(element, section, row)
    if slenderness := element.overall_slenderness:
        row["overall_strain"] = row["yield_stress"] / row["modulus"] / slenderness**2
    return row


def _weld_columns(element: Element, section: Section, row: dict[str, Any]) -> dict[str, Any]:
    """The columns that welds change.

    A table does not say where its welds are. So the plating has one at its stiffener, or else one
    at each edge of its field, and an element without a breadth is softened throughout.
    """
    plate, stiffener = [*(welding for _, welding in row_weldings(element, section)), None][:2]
    weldings = [welding for welding in (plate, stiffener) if welding]
    limits = [welding.tension_limit if welding else math.inf for welding in (plate, stiffener)]
    if element.butt_weld_stress and not np.isfinite(limits).any():
        cause = "cannot apply without a butt weld in an alloy that has a welded strength"
        raise InputError(Problem(cause, ("butt_weld_stress",)))
    if not weldings:
        if element.design_stress:
            cause = "cannot apply without an alloy that has a welded strength"
            raise InputError(Problem(cause, ("design_stress",)))
        return {"welding": None}
    columns: dict[str, Any] = dict(zip(PLATE_WELD_COLUMNS, welding_values(plate), strict=True))
    columns |= dict(zip(STIFFENER_WELD_COLUMNS, welding_values(stiffener), strict=True))
    breadth = max(row["breadth"], row["field_breadth"])
    softened = min(2 * columns["plate_haz_width"] / breadth, 1) if breadth else 1.0
    stresses = [row["plate_yield"] * (1 - columns["plate_softening"] * softened), 0.0]
    if element.profile:
        profile = parse_profile(element.profile)
        area = min(columns["stiffener_haz_width"], profile.web_height) * profile.web_thickness
        loss = columns["stiffener_softening"] * area / profile.area
        stresses[1] = row["stiffener_yield"] * (1 - loss)
    shares = np.array([1 - row["stiffener_share"], row["stiffener_share"]])
    yield_stress = element.yield_stress or shares @ stresses
    if np.isfinite(limits).any():
        tension = element.butt_weld_stress or shares @ np.minimum(stresses, limits)
        columns["butt_weld_limit"] = min(tension / yield_stress, 1)
    weakest = min(weldings, key=lambda welding: welding.material.design_stress)
    if stress := element.design_stress:
        if stress > (unwelded := max(welding.material.yield_stress for welding in weldings)):
            cause = f"should not exceed the unwelded proof stress of {unwelded:g} MPa"
            raise InputError(Problem(cause, ("design_stress",)))
        weakest = replace(weakest, material=Material(yield_stress=unwelded, welded_yield=stress))
    return columns | {"yield_stress": yield_stress, "welding": weakest}


def point_parts(elements: Elements, weldings: NDArray[np.object_]) -> Parts:
    """Represent each element as a square of its area, because a table does not give its shape."""
    parts = []
    for i in range(len(elements)):
        side, centre = math.sqrt(elements.area[i]), complex(elements.y[i], elements.z[i])
        material = (elements.yield_stress[i], elements.modulus[i])
        parts.append(
            Part(centre - side / 2, centre + side / 2, side, *material, 1.0, True, weldings[i])
        )
    return Parts.of(parts, range(len(parts)))
