"""Tables of the compartments, and of each member's corrosion addition with its calculation."""

from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.sections.corrosion.spaces import inside
from hullcollapse.sections.layout.members import Plating
from hullcollapse.utilities.units import METRE


def space_facts(structure: Structure) -> list[dict[str, Any]]:
    """Return a record for each enclosed space. A symmetric section omits those to starboard."""
    corrosion, facts = structure.corrosion, []
    for space in corrosion.spaces if corrosion else ():
        point = inside(space.shape)
        if not structure.section.symmetric or space.shape.bounds[2] > 1:
            facts.append(
                {"kind": space.kind, "name": space.name, "marked": space.marked}
                | {"y": round(point.real, 1) + 0.0, "z": round(point.imag, 1), "top": space.top}
                | {"area_m2": space.shape.area / METRE**2}
            )
    return sorted(facts, key=lambda row: (row["kind"], -row["top"], row["z"], row["y"]))


def addition_facts(structure: Structure) -> list[dict[str, Any]]:
    """Return a record for each set of a panel's members with equal size and calculation."""
    corrosion, found = structure.corrosion, dict[Any, dict[str, Any]]()
    for member, low, high, addition in corrosion.members if corrosion else ():
        size = f"plating {member.thickness:g}" if isinstance(member, Plating) else member.spelling
        facts = {"panel": member.panel.name, "member": size, "z_from": low, "z_to": high}
        facts |= {"faces": [face.about for face in addition.faces], "working": addition.working}
        facts |= {"corrosion": addition.tc, "unconfirmed": addition.unconfirmed}
        merged = found.setdefault((member.panel.name, size, addition), facts)
        merged |= {"z_from": min(merged["z_from"], low), "z_to": max(merged["z_to"], high)}
    order = {name.casefold(): number for number, name in enumerate(structure.section.panel_names)}
    return sorted(found.values(), key=lambda row: order[row["panel"].casefold()])


def corrosion_tables(structure: Structure) -> list[Table]:
    """Return the two tables, or an empty list if the section has no compartments."""
    if not (corrosion := structure.corrosion):
        return []
    spaces = [
        [
            row["kind"] if row["marked"] else f"{row['kind']}, not marked",
            row["name"] or "",
            *(Fixed(row[key], 0) for key in ("y", "z", "top")),
            Fixed(row["area_m2"], 2),
        ]
        for row in space_facts(structure)
    ]
    additions = [
        [
            row["panel"],
            row["member"],
            Fixed(row["z_from"], 0),
            Fixed(row["z_to"], 0),
            "; ".join(dict.fromkeys(row["faces"])),
            f"{row['working']} †" if row["unconfirmed"] else row["working"],
            Fixed(row["corrosion"], 2),
        ]
        for row in addition_facts(structure)
    ]
    note = f"By {corrosion.table.title}: {corrosion.table.formula}. All values are in mm."
    if corrosion.unconfirmed:
        note += " †: based on unconfirmed values."
    headings = ["Panel", "Member", "From z", "To z", "Exposed to", "Calculation", "tc, mm"]
    return [
        Table(
            "Compartments",
            ["Kind", "Name", "y, mm", "z, mm", "Top of tank, mm", "Area, m²"],
            spaces,
        ),
        Table("Corrosion additions", headings, additions, note),
    ]
