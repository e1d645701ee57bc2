"""Describe the details of members, such as doublers and gaugings, for the drawing and a table."""

from collections.abc import Iterator
from typing import Any

from hullcollapse.model.gauging import Gauged
from hullcollapse.model.panel import Doubler, Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.report.results.table import Table

DetailedMember = Panel | Strake | Stiffeners


def described(member: DetailedMember) -> Iterator[str]:
    """Yield a phrase for each detail set on the member itself, leaving out inherited details."""
    if member.efficiency is not None:
        yield f"efficiency {member.efficiency:g}"
    if isinstance(member, Panel):
        if member.corrugated:
            yield "corrugated"
        if member.element:
            yield f"as {member.element.replace('_', ' ')}"
        return
    if isinstance(member, Stiffeners):
        yield from _of_group(member)
    elif member.doubler:
        yield _of_doubler(member.doubler)
    if member.voluntary_addition:
        yield f"voluntary addition {member.voluntary_addition:g}"
    if isinstance(member, Stiffeners) and member.voluntary_flange_addition is not None:
        yield f"voluntary flange addition {member.voluntary_flange_addition:g}"
    if member.gauged:
        yield _gauging(member.gauged)


def _of_doubler(doubler: Doubler) -> str:
    words = f"{'composite doubler' if doubler.composite else 'doubler'} {doubler.thickness:g}"
    if isinstance(doubler.material, float):
        return f"{words} {doubler.material:g} MPa"
    return f"{words} {doubler.material}" if doubler.material else words


def _of_group(group: Stiffeners) -> Iterator[str]:
    if group.span:
        yield f"span {group.span:g}"
    if group.angle:
        yield group.angle if isinstance(group.angle, str) else f"leaning {abs(group.angle):g}°"
    if group.flange:
        yield f"flange {group.flange}"


def _gauging(gauged: Gauged) -> str:
    if gauged.thickness:
        flange = f"/{gauged.flange_thickness:.4g}" if gauged.flange_thickness else ""
        return f"gauged {gauged.thickness:.4g}{flange}"
    return f"lost {gauged.loss}" if isinstance(gauged.loss, str) else f"lost {gauged.loss:g}"


def _of_frames(panel: Panel, section: Section) -> Iterator[str]:
    """The frames and pillars of a panel. They are not on the drawing, which has no frames."""
    if frame := panel.frame or section.frame:
        yield f"frame {frame}" if isinstance(frame, str) else f"frame {frame.inertia:.3g} mm⁴"
    if panel.pillars:
        yield f"pillars at y = {' and '.join(f'{y:g}' for y in panel.pillars)}"


def _side(panel: Panel) -> str:
    """Return the side of the ship on which the whole panel lies, if there is one."""
    to_port, to_starboard = (any(sign * y > 0 for y, *_ in panel.points) for sign in (1, -1))
    return "" if to_port == to_starboard else "port" if to_port else "starboard"


def _places(group: Stiffeners) -> str:
    """Say where a group is, since the gaugings of a survey may divide a panel into many groups."""
    lists = {"y = ": group.at_y, "z = ": group.at_z, "": group.at or [group.first or 0.0]}
    axis, places = next((axis, places) for axis, places in lists.items() if places)
    others = f" and {group.number - 1} more" if group.number > 1 else ""
    return f" at {axis}{places[0]:.0f}{others}"


def detail_facts(section: Section) -> list[dict[str, Any]]:
    """Return a record for each member that has details or a note.

    Identical members of one panel, such as repeated rows of a spreadsheet, are listed once.
    """
    found = dict[tuple[Any, ...], None]()
    sides = {(panel.name, _side(panel)) for panel in section.panels}
    for panel in section.panels:
        on_both_sides = {(panel.name, "port"), (panel.name, "starboard")} <= sides
        members: list[tuple[str, DetailedMember]] = [("panel", panel)]
        members += [(f"strake {strake.thickness:g}", strake) for strake in panel.strakes]
        members += [(group.profile, group) for group in panel.stiffeners]
        for label, member in members:
            details, note = tuple(described(member)), getattr(member, "note", None)
            if member is panel:
                details += tuple(_of_frames(panel, section))
            if isinstance(member, Stiffeners) and member.gauged and len(panel.stiffeners) > 1:
                label += _places(member)
            if on_both_sides and _side(panel) and getattr(member, "gauged", None):
                label += f", {_side(panel)}"
            if details or note:
                found[panel.name, label, details, note or None] = None
    return [dict(zip(("panel", "member", "details", "note"), row, strict=True)) for row in found]


def detail_tables(section: Section) -> list[Table]:
    """Return the table of details in a list, which is empty if there is no detail or note."""
    facts = detail_facts(section)
    rows = [
        [fact["panel"], fact["member"], ", ".join(fact["details"]), fact["note"] or ""]
        for fact in facts
    ]
    table = Table("Details", ["Panel", "Member", "Details", "Note"], rows)
    if not any(fact["note"] for fact in facts):
        table = table.only(*table.headings[:-1])
    return [table] if rows else []
