"""Make a section of a tracing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from typing import Any, cast

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.cad import rows
from hullcollapse.files.cad.marks import marks
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.plating.fitting import tidy
from hullcollapse.files.cad.plating.gaps import close_gaps
from hullcollapse.files.cad.plating.names import name_all
from hullcollapse.files.cad.plating.outline import Outline
from hullcollapse.files.cad.plating.overlaps import taken_once
from hullcollapse.files.cad.spans import fill_spans
from hullcollapse.files.cad.supplied import Supplied
from hullcollapse.files.cad.symmetry import halved
from hullcollapse.files.cad.tracing import Keys, Strip, Tracing
from hullcollapse.files.cad.wording import named_at, several
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.sections.layout.lines import dot

# In thicknesses. Narrower plating is a sliver, or the end of a plate that is drawn in outline.
_NARROWEST = 1.05

_SLIVERS = FindingType(
    "left-out-slivers",
    NOTE,
    "`count` pieces of plating are no wider than they are thick",
    "{count:piece} of plating, no wider than thick: {places}.",
)


def assemble(tracing: Tracing, supplied: Supplied) -> tuple[Section, list[Finding]]:
    """The section, and the account of all that was done on the way to it."""
    panels, half, told = panels_of(tracing, supplied)
    keys = _inherit(panels, tracing.of_section)
    keys.update(symmetric=half, panels=panels)
    section = Section(**keys)
    if tracing.spaces:
        found, doubts = marks(tracing.spaces, Structure(section).geometry.edges, half)
        section, told = section.changed(compartments=found), told + doubts
    return section, told


def panels_of(tracing: Tracing, supplied: Supplied) -> tuple[list[Keys], bool, list[Finding]]:
    """Return each panel's keys, whether they are a half, and the account so far.

    This needs no valid materials, so it can show what else a file without them lacks.
    """
    once, doubled = taken_once(tracing.strips)
    tracing = halved(replace(tracing, strips=once))
    half, told = bool(tracing.half), [*tracing.findings, *doubled]
    outlines = _outlines(tracing.strips, told)
    name_all(outlines, half)
    told += close_gaps(outlines, half)
    stood, unplaced = rows.stand(tracing.bars, outlines)
    panels = [_panel(one, stood[one], half) for one in outlines]
    told += unplaced + fill_spans(panels, supplied, tracing.of_section.get("span"))
    return panels, half, told


def _outlines(pieces: Sequence[Strip], told: list[Finding]) -> list[Outline]:
    kept, slivers = [], []
    for run in strips.runs(pieces):
        first, last = run[0].points[0], run[-1].points[-1]
        if not run[0].exact and sum(one.length for one in run) < _NARROWEST * run[0].thickness:
            slivers.append(named_at(run[0].name, first))
            continue
        # From the centreline out, or from the bottom up.
        upright = abs((last - first).imag) > abs((last - first).real)
        way = 1j if upright else -1 if max(first.real, last.real) < 1 else 1
        backward = dot(last - first, way) < 0
        turned = backward and not run[0].exact
        kept.append(Outline([one.reversed() for one in run[::-1]] if turned else run, run[0].name))
    if not kept:
        raise InputError("no plating is wider than it is thick; are the units right?")
    told += [_SLIVERS(count=len(slivers), places=several(slivers))] * bool(slivers)
    return _in_order(kept)


def _in_order(outlines: Sequence[Outline]) -> list[Outline]:
    """From the keel up, with the parts of one member together. Our own drawing keeps its order."""
    if any(one.run[0].exact for one in outlines):
        return sorted(outlines, key=lambda one: cast(int, one.run[0].owner or 0))

    def place(one: Outline) -> tuple[float, float, float]:
        start, out = one.end(0)
        return round(start.imag / 100), round(abs(start.real)), abs(out.imag)

    members = defaultdict(list)
    for one in sorted(outlines, key=place):
        members[one.run[0].owner or one.name or one].append(one)
    return [one for own in members.values() for one in own]


def _panel(outline: Outline, stood: Sequence[rows.Stood], half: bool) -> Keys:
    run, length = outline.run, outline.line.length
    seams = [tidy(outline.along(one.points[0]), outline.rounding) for one in run[1:]]
    stretches = zip(run, pairwise(accumulate([0.0, *seams, length], max)), strict=True)
    pieces = [(one, start, min(end, length)) for one, (start, end) in stretches if end > start]
    strakes = [
        {"width": round(end - start, 6)} | keys for keys, start, end in _merged(pieces, _strake)
    ]
    del strakes[-1]["width"]
    openings = _merged(pieces, lambda one: one.opening)
    return {
        "name": outline.name,
        "points": outline.points,
        "strakes": strakes,
        **run[0].of_panel,
        "openings": [
            (start, tidy(end, outline.rounding)) for is_open, start, end in openings if is_open
        ],
        "stiffeners": list(rows.groups(outline, stood, half)),
    }


def _strake(one: Strip) -> Keys:
    return {"thickness": one.thickness, "material": one.material} | one.of_strake


def _merged(
    pieces: Sequence[tuple[Strip, float, float]], key: Any
) -> Iterator[tuple[Any, float, float]]:
    for value, same in groupby(pieces, lambda piece: key(piece[0])):
        own = list(same)
        yield value, own[0][1], own[-1][2]


def _inherit(panels: Sequence[Keys], of_section: Keys) -> Keys:
    """State the commonest material and span once, and only the others where they apply."""
    parts = [[*panel["strakes"], *panel["stiffeners"]] for panel in panels]
    spans = [panel["span"] for panel in panels if panel.get("span")]
    usual = {"material": _commonest([part["material"] for own in parts for part in own])}
    if spans and all(panel.get("span") for panel in panels):
        usual["span"] = _commonest(spans)
    usual |= of_section
    for panel, own in zip(panels, parts, strict=True):
        panel["material"] = _commonest([part["material"] for part in own])
        for part in own:
            if part["material"] == panel["material"]:
                del part["material"]
        for name in ("material", "span"):
            if panel.get(name) == usual.get(name):
                panel.pop(name, None)
        if [*panel["strakes"][0]] == ["thickness"]:
            panel |= panel.pop("strakes")[0]
    return usual


def _commonest(values: Sequence[Any]) -> Any:
    return Counter(values).most_common(1)[0][0]
