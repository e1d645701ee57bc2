"""The import log, and the table of imported panels."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from hullcollapse.findings.finding import NOTE, Finding
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.sections.layout.lines import Line

# The heading for each prefix of a finding's code. Other findings describe what was imported.
_HEADINGS = {"left-out": "Left out", "assumed": "Assumed"}


def panels_table(section: Section) -> Table:
    headings = [
        "Panel",
        "Girth",
        "Thickness",
        "Material",
        "Span",
        "Frames",
        "Openings",
        "Longitudinals",
    ]
    kinds = Counter(compartment.kind for compartment in section.compartments)
    notes = ["Lengths are in mm."]
    if section.symmetric:
        notes.append("The section is symmetric, and one half is listed.")
    if kinds:
        notes.append(f"Compartments: {', '.join(f'{n} {kind}' for kind, n in kinds.items())}.")
    if section.ship:
        particulars = (
            f"{key} = {_distinct([value])}"
            for key, value in section.ship.given().items()
            if key != "overrides"
        )
        notes.append(f"Ship: {', '.join(particulars)}.")
    return Table(
        "Taken", headings, [_row(panel, section) for panel in section.panels], " ".join(notes)
    )


def _row(panel: Panel, section: Section) -> list[Any]:
    default, profiles = panel.material or section.material, Counter[str]()
    for group in panel.stiffeners:
        profiles[group.profile] += group.number
    materials = [strake.material or default for strake in panel.strakes] or [default]
    materials += [group.material or default for group in panel.stiffeners]
    return [
        panel.name,
        Fixed(Line(panel.points).length, 0),
        _distinct([strake.thickness for strake in panel.strakes] or [panel.thickness]),
        _distinct(materials),
        Fixed(panel.span or section.span, 0),
        Fixed(panel.frame_spacing, 0),
        len(panel.openings) or None,
        ", ".join(f"{count} × {profile}" for profile, count in profiles.items()),
    ]


def _distinct(values: Sequence[str | float | None]) -> str:
    return ", ".join(
        f"{value:g}" if isinstance(value, float) else str(value) for value in dict.fromkeys(values)
    )


def import_log_lines(log: Sequence[Finding]) -> Iterator[str]:
    """Yield the log's notes as one paragraph for each heading. Warnings are reported separately."""
    notes: dict[str, list[str]] = {prefix: [] for prefix in ("", *_HEADINGS)}
    for finding in log:
        if finding.level == NOTE:
            prefix = next(filter(finding.code.startswith, _HEADINGS), "")
            notes[prefix].append(f"- {finding.text}")
    for prefix, lines in notes.items():
        if lines:
            yield "\n".join([_HEADINGS[prefix], *lines] if prefix else lines)
