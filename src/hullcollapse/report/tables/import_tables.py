"""The account of an import."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from hullcollapse.findings.finding import NOTE, Finding
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.sections.layout.lines import Line

# By how a remark's code starts. Any other is of what was taken.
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
    kinds = Counter(one.kind for one in section.compartments)
    notes = ["In mm." + " One half is listed." * section.symmetric]
    if kinds:
        notes.append(f"Spaces: {', '.join(f'{n} {kind}' for kind, n in kinds.items())}.")
    if section.ship:
        own = (
            f"{key} = {_distinct([value])}"
            for key, value in section.ship.given().items()
            if key != "overrides"
        )
        notes.append(f"Ship: {', '.join(own)}.")
    return Table("Taken", headings, [_row(one, section) for one in section.panels], " ".join(notes))


def _row(panel: Panel, section: Section) -> list[Any]:
    usual, bars = panel.material or section.material, Counter[str]()
    for group in panel.stiffeners:
        bars[group.profile] += group.number
    materials = [one.material or usual for one in panel.strakes] or [usual]
    materials += [one.material or usual for one in panel.stiffeners]
    return [
        panel.name,
        Fixed(Line(panel.points).length, 0),
        _distinct([one.thickness for one in panel.strakes] or [panel.thickness]),
        _distinct(materials),
        Fixed(panel.span or section.span, 0),
        Fixed(panel.frame_spacing, 0),
        len(panel.openings) or None,
        ", ".join(f"{count} × {profile}" for profile, count in bars.items()),
    ]


def _distinct(values: Sequence[str | float | None]) -> str:
    return ", ".join(
        f"{one:g}" if isinstance(one, float) else str(one) for one in dict.fromkeys(values)
    )


def import_log_lines(account: Sequence[Finding]) -> Iterator[str]:
    """The notes, a paragraph to each heading. The warnings are told as everywhere."""
    groups: dict[str, list[str]] = {"": [], **{heading: [] for heading in _HEADINGS.values()}}
    for one in (one for one in account if one.level == NOTE):
        heading = next((h for start, h in _HEADINGS.items() if one.code.startswith(start)), "")
        groups[heading].append(f"- {one.text}")
    return ("\n".join([heading] * bool(heading) + own) for heading, own in groups.items() if own)
