"""The details that members have, in words: for the drawing, and as a table."""

from collections.abc import Iterator
from typing import Any

from hullcollapse.model.gauging import Gauged
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.report.results.table import Table

Member = Panel | Strake | Stiffeners


def described(member: Member) -> Iterator[str]:
    """Its own details, not those that it inherits."""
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
    elif own := member.doubler:
        steel = f" {own.material:g} MPa" if isinstance(own.material, float) else f" {own.material}"
        yield (
            "composite " * own.composite + f"doubler {own.thickness:g}" + steel * bool(own.material)
        )
    if member.voluntary_addition:
        yield f"voluntary addition {member.voluntary_addition:g}"
    if isinstance(member, Stiffeners) and member.voluntary_flange_addition is not None:
        yield f"voluntary flange addition {member.voluntary_flange_addition:g}"
    if member.gauged:
        yield _gauging(member.gauged)


def _of_group(group: Stiffeners) -> Iterator[str]:
    if group.span:
        yield f"span {group.span:g}"
    if group.angle:
        yield group.angle if isinstance(group.angle, str) else f"leaning {abs(group.angle):g}°"
    if group.flange:
        yield f"flange {group.flange}"


def _gauging(own: Gauged) -> str:
    if own.thickness:
        flange = f"/{own.flange_thickness:g}" if own.flange_thickness else ""
        return f"gauged {own.thickness:g}{flange}"
    return f"lost {own.loss}" if isinstance(own.loss, str) else f"lost {own.loss:g}"


def detail_facts(section: Section) -> list[dict[str, Any]]:
    """Members of one panel that say the same, as the rows of a table do, are listed once."""
    found = dict[tuple[Any, ...], None]()
    for panel in section.panels:
        members: list[tuple[str, Member]] = [("panel", panel)]
        members += [(f"strake {strake.thickness:g}", strake) for strake in panel.strakes]
        members += [(group.profile, group) for group in panel.stiffeners]
        for what, member in members:
            details, note = tuple(described(member)), getattr(member, "note", None)
            if details or note:
                found[panel.name, what, details, note or None] = None
    return [dict(zip(("panel", "member", "details", "note"), one, strict=True)) for one in found]


def detail_tables(section: Section) -> list[Table]:
    """None if no member has a detail or a note."""
    facts = detail_facts(section)
    rows = [[f["panel"], f["member"], ", ".join(f["details"]), f["note"] or ""] for f in facts]
    table = Table("Details", ["Panel", "Member", "Details", "Note"], rows)
    if not any(one["note"] for one in facts):
        table = table.only(*table.headings[:-1])
    return [table] * bool(rows)
