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
        flange = f"/{gauged.flange_thickness:g}" if gauged.flange_thickness else ""
        return f"gauged {gauged.thickness:g}{flange}"
    return f"lost {gauged.loss}" if isinstance(gauged.loss, str) else f"lost {gauged.loss:g}"


def detail_facts(section: Section) -> list[dict[str, Any]]:
    """Return a record for each member that has details or a note.

    Identical members of one panel, such as repeated rows of a spreadsheet, are listed once.
    """
    found = dict[tuple[Any, ...], None]()
    for panel in section.panels:
        members: list[tuple[str, DetailedMember]] = [("panel", panel)]
        members += [(f"strake {strake.thickness:g}", strake) for strake in panel.strakes]
        members += [(group.profile, group) for group in panel.stiffeners]
        for label, member in members:
            details, note = tuple(described(member)), getattr(member, "note", None)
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
