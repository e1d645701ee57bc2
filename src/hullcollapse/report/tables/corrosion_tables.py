"""The compartments, and each member's corrosion addition with its working."""

from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.sections.corrosion.spaces import inside
from hullcollapse.sections.layout.members import Plating
from hullcollapse.utilities.units import METRE


def space_facts(structure: Structure) -> list[dict[str, Any]]:
    """Each cell; of a symmetric section, those to port."""
    corrosion, facts = structure.geometry.corrosion, []
    for space in corrosion.spaces if corrosion else ():
        point = inside(space.shape)
        if not structure.section.symmetric or space.shape.bounds[2] > 1:
            facts.append(
                {"kind": space.kind, "name": space.name, "marked": space.marked}
                | {"y": round(point.real, 1) + 0.0, "z": round(point.imag, 1), "top": space.top}
                | {"area_m2": space.shape.area / METRE**2}
            )
    return sorted(facts, key=lambda one: (one["kind"], -one["top"], one["z"], one["y"]))


def addition_facts(structure: Structure) -> list[dict[str, Any]]:
    """One for all the members of a panel that have the same size and working."""
    corrosion, found = structure.geometry.corrosion, dict[Any, dict[str, Any]]()
    for member, low, high, addition in corrosion.members if corrosion else ():
        size = f"plating {member.thickness:g}" if isinstance(member, Plating) else member.spelling
        facts = {"panel": member.panel.name, "member": size, "z_from": low, "z_to": high}
        facts |= {"faces": [face.about for face in addition.faces], "working": addition.working}
        facts |= {"corrosion": addition.tc, "unconfirmed": addition.unconfirmed}
        own = found.setdefault((member.panel.name, size, addition), facts)
        own |= {"z_from": min(own["z_from"], low), "z_to": max(own["z_to"], high)}
    order = {name.casefold(): number for number, name in enumerate(structure.section.panel_names)}
    return sorted(found.values(), key=lambda one: order[one["panel"].casefold()])


def corrosion_tables(structure: Structure) -> list[Table]:
    """None without compartments."""
    if not (corrosion := structure.geometry.corrosion):
        return []
    spaces = [
        [one["kind"] + ", not marked" * (not one["marked"]), one["name"] or ""]
        + [Fixed(one[key], 0) for key in ("y", "z", "top")]
        + [Fixed(one["area_m2"], 2)]
        for one in space_facts(structure)
    ]
    additions = [
        [
            one["panel"],
            one["member"],
            Fixed(one["z_from"], 0),
            Fixed(one["z_to"], 0),
            "; ".join(dict.fromkeys(one["faces"])),
            one["working"] + " †" * one["unconfirmed"],
            Fixed(one["corrosion"], 2),
        ]
        for one in addition_facts(structure)
    ]
    note = f"By {corrosion.table.title}: {corrosion.table.formula}."
    note += " †: rests on unconfirmed values." * corrosion.unconfirmed
    headings = ["Panel", "Member", "From z", "To z", "Its faces look into", "Working", "tc, mm"]
    return [
        Table("Compartments", ["Kind", "Name", "y", "z", "Tank's top", "Area, m²"], spaces),
        Table("Corrosion additions", headings, additions, note),
    ]
