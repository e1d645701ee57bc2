"""Build a section from the plating, stiffeners and compartments that a reader has traced."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from statistics import mode
from typing import Any, cast

import shapely

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.cad import rows
from hullcollapse.files.cad.cell_contents import mark_compartments
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.plating.fitting import tidy
from hullcollapse.files.cad.plating.gaps import close_gaps
from hullcollapse.files.cad.plating.names import name_all
from hullcollapse.files.cad.plating.outline import Outline
from hullcollapse.files.cad.plating.overlaps import without_overlaps
from hullcollapse.files.cad.spans import fill_spans, fit_compartment
from hullcollapse.files.cad.supplied import Supplied
from hullcollapse.files.cad.symmetry import halved
from hullcollapse.files.cad.tracing import STRAKE_NUMBER, Keys, Strip, Tracing
from hullcollapse.files.cad.wording import named_at, place, several
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.sections.layout.lines import dot

# The minimum width of plating, in thicknesses. A narrower piece is a sliver, or the end of a plate
# that is drawn in outline.
_NARROWEST = 1.05
# A row of pillars within this distance of another's mirror image matches it, in mm.
_SAME_ROW = 100.0

_SLIVERS = FindingType(
    "left-out-slivers",
    NOTE,
    "`count` pieces of plating are no wider than their thickness",
    "Plating that is no wider than its thickness was left out ({count:piece}): {places}.",
)
_ONE_SIDED = FindingType(
    "left-out-pillars-one-sided",
    NOTE,
    "`count` rows of pillars are on only one side of a symmetric section",
    "These rows of pillars were left out after all, because the other side of the symmetric "
    "section has none: {places}. To keep them, import the whole section: see the import setting "
    "`half`.",
)


def assemble(tracing: Tracing, supplied: Supplied) -> tuple[Section, list[Finding]]:
    """Return the section and its import log."""
    panels, half, findings = panels_of(tracing, supplied)
    keys = _inherit(panels, tracing.of_section)
    findings += fit_compartment(panels, keys)
    keys.update(symmetric=half, panels=panels)
    section = Section(**keys)
    if tracing.spaces:
        found, compartment_findings = mark_compartments(
            tracing.spaces, Structure(section).edges, half
        )
        section, findings = section.changed(compartments=found), findings + compartment_findings
    return section, findings


def panels_of(tracing: Tracing, supplied: Supplied) -> tuple[list[Keys], bool, list[Finding]]:
    """Return each panel's keys, whether the panels are a half section, and the import log.

    The materials need not be valid, so other errors can be reported together with a missing
    material.
    """
    distinct, duplicate_findings = without_overlaps(tracing.strips)
    tracing = halved(replace(tracing, strips=distinct))
    half, findings = bool(tracing.half), [*tracing.findings, *duplicate_findings]
    outlines = _outlines(tracing.strips, findings)
    name_all(outlines, half)
    findings += close_gaps(outlines, half)
    placed, stiffener_findings = rows.place_stiffeners(tracing.stiffeners, outlines)
    panels = [_panel(outline, placed[outline], half) for outline in outlines]
    findings += stiffener_findings + fill_spans(panels, supplied, tracing.of_section.get("span"))
    findings += _add_pillars(tracing.pillars, outlines, panels, half)
    return panels, half, findings


def _add_pillars(
    heads: Sequence[complex], outlines: Sequence[Outline], panels: Sequence[Keys], half: bool
) -> list[Finding]:
    """Give each row of pillars to the flattest of the panels at its head."""
    one_sided = []
    for head in sorted(heads, key=lambda head: head.real):
        if half and min(abs(other + head.conjugate()) for other in heads) > _SAME_ROW:
            one_sided.append(place(head))
        elif not half or head.real > -_SAME_ROW / 2:
            y = max(head.real, 0.0) if half else head.real
            point = shapely.Point(y, head.imag)
            gaps = [outline.shape.distance(point) for outline in outlines]
            near = [i for i, gap in enumerate(gaps) if gap < min(gaps) + _SAME_ROW / 2]
            tangents = {i: outlines[i].line.place(outlines[i].along(head))[1] for i in near}
            flattest = min(near, key=lambda i: (round(abs(tangents[i].imag), 1), gaps[i]))
            panels[flattest]["pillars"] = sorted({*panels[flattest].get("pillars", ()), y})
    return [_ONE_SIDED(count=len(one_sided), places=several(one_sided))] if one_sided else []


def _outlines(pieces: Sequence[Strip], findings: list[Finding]) -> list[Outline]:
    """Fit a panel's line to each run of strips. A note on any slivers is added to `findings`."""
    kept, slivers = [], []
    for run in strips.runs(pieces):
        first, last = run[0].points[0], run[-1].points[-1]
        width = sum(strip.length for strip in run)
        if not run[0].exact and width < _NARROWEST * run[0].thickness:
            slivers.append(named_at(run[0].name, first))
            continue
        # A panel runs from the centreline outboard, or from the bottom up.
        upright = abs((last - first).imag) > abs((last - first).real)
        direction = 1j if upright else -1 if max(first.real, last.real) < 1 else 1
        name = run[0].name
        if dot(last - first, direction) < 0 and not run[0].exact:
            run = [strip.reversed() for strip in run[::-1]]
        kept.append(Outline(run, name))
    if not kept:
        raise InputError("no plating is wider than its thickness; check the units")
    if slivers:
        findings.append(_SLIVERS(count=len(slivers), places=several(slivers)))
    return _in_order(kept)


def _in_order(outlines: Sequence[Outline]) -> list[Outline]:
    """Sort from the keel up, keeping the parts of a member together.

    A drawing that hullcollapse wrote keeps its order.
    """
    if any(outline.run[0].exact for outline in outlines):
        return sorted(outlines, key=lambda outline: cast(int, outline.run[0].owner or 0))

    def position(outline: Outline) -> tuple[float, float, float]:
        start, out = outline.end(0)
        return round(start.imag / 100), round(abs(start.real)), abs(out.imag)

    members = defaultdict(list)
    for outline in sorted(outlines, key=position):
        members[outline.run[0].owner or outline.name or outline].append(outline)
    return [outline for parts in members.values() for outline in parts]


def _panel(outline: Outline, placed: Sequence[rows.PlacedStiffener], half: bool) -> Keys:
    """Return the keys of one panel, as in a section file."""
    run, length = outline.run, outline.line.length
    seams = [tidy(outline.along(strip.points[0]), outline.rounding) for strip in run[1:]]
    stretches = zip(run, pairwise(accumulate([0.0, *seams, length], max)), strict=True)
    pieces = [(strip, start, min(end, length)) for strip, (start, end) in stretches if end > start]
    strakes = [
        {"width": round(end - start, 6)} | keys for keys, start, end in _merged(pieces, _strake)
    ]
    del strakes[-1]["width"]
    for strake in strakes:
        strake.pop(STRAKE_NUMBER, None)
    openings = _merged(pieces, lambda strip: strip.opening)
    return {
        "name": outline.name,
        "points": outline.points,
        "strakes": strakes,
        **run[0].of_panel,
        "openings": [
            (start, tidy(end, outline.rounding)) for is_open, start, end in openings if is_open
        ],
        "stiffeners": list(rows.groups(outline, placed, half)),
    }


def _strake(strip: Strip) -> Keys:
    return {"thickness": strip.thickness, "material": strip.material} | strip.of_strake


def _merged(
    pieces: Sequence[tuple[Strip, float, float]], key: Any
) -> Iterator[tuple[Any, float, float]]:
    """Join consecutive pieces that have the same key. Yield that key, the start and the end."""
    for value, same in groupby(pieces, lambda piece: key(piece[0])):
        group = list(same)
        yield value, group[0][1], group[-1][2]


def _inherit(panels: Sequence[Keys], of_section: Keys) -> Keys:
    """Return the section's keys, and remove the materials and spans that panels can inherit.

    The section gets the most common material and span.
    """
    parts = [[*panel["strakes"], *panel["stiffeners"]] for panel in panels]
    spans = [panel["span"] for panel in panels if panel.get("span")]
    usual = {"material": mode([part["material"] for panel_parts in parts for part in panel_parts])}
    if spans and all(panel.get("span") for panel in panels):
        usual["span"] = mode(spans)
    usual |= of_section
    for panel, panel_parts in zip(panels, parts, strict=True):
        panel["material"] = mode([part["material"] for part in panel_parts])
        for part in panel_parts:
            if part["material"] == panel["material"]:
                del part["material"]
        for name in ("material", "span"):
            if panel.get(name) == usual.get(name):
                panel.pop(name, None)
        if [*panel["strakes"][0]] == ["thickness"]:
            panel |= panel.pop("strakes")[0]
    return usual
