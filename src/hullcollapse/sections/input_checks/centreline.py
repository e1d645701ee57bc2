"""Slips about the centreline: a member that just misses it, and a half taken for the whole."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.errors import listed
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.sections.joining.network import (
    TOUCHING,
    Edge,
    as_lines,
    as_points,
    edges_at_nodes,
    within,
)
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.utilities.units import METRE

ONE_SIDED = FindingType(
    "one-sided",
    WARNING,
    "the section may be half of the hull",
    "The section lies to one side of y = 0 and ends there.",
    "If it is half of the hull, the result is far too low: set symmetric to true. If not, put y "
    "= 0 on its centreline.",
)
_DOUBLED = FindingType(
    "doubled-breadth",
    WARNING,
    "the mirrored breadth, m, is twice the ship's",
    "Mirrored, the section is twice as broad as the ship.",
    "If the whole of it is given, the result is far too high: set symmetric to false.",
)
OFF_CENTRE = FindingType(
    "off-centreline",
    WARNING,
    "a member at this y, mm, may be meant for the centreline",
    "{what} at y = {value:.3g}, just off the centreline, and so is mirrored into two.",
    "If it is one, the result is too high: put it on y = 0.",
)


def half_slips(
    section: Section, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> Iterator[Finding]:
    ys = [point.real for edge in edges for point in (edge.start, edge.end)]
    breadth = max(ys) - min(ys)
    if section.symmetric:
        yield from _off_centre(edges, stiffeners, breadth)
        yield from doubled_breadth(section, breadth)
    elif min(abs(min(ys)), abs(max(ys))) < breadth / 100 and (
        half_breadth(section, breadth) or _ends_at_centreline(edges) or _lopsided(edges, ys)
    ):
        yield ONE_SIDED()


def half_breadth(section: Section, breadth: float) -> bool:
    stated = section.ship and section.ship.breadth_m
    return isinstance(stated, float) and abs(breadth / METRE / stated - 0.5) < 0.1


def doubled_breadth(section: Section, breadth: float) -> Iterator[Finding]:
    stated = section.ship and section.ship.breadth_m
    if isinstance(stated, float) and abs(breadth / METRE / stated - 2) < 0.2:
        yield _DOUBLED(value=breadth / METRE, limit=stated)


def _off_centre(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener], breadth: float
) -> Iterator[Finding]:
    def near(y: float, thickness: float, most: float) -> bool:
        return SAME_POINT * thickness < y < min(most * thickness, breadth / 50)

    upright = [
        (edge.plating.panel.name, y)
        for edge in edges
        if near(y := max(edge.start.real, edge.end.real), edge.plating.gauge, 10)
        and abs((edge.end - edge.start).imag) > 4 * y
    ]
    if upright:
        names = [name for name, _ in upright]
        yield OFF_CENTRE(
            panels=names, value=upright[0][1], what=f"Plating of {listed(names)} stands"
        )
    bars = [
        one
        for one in stiffeners
        if near(one.root.real, one.profile.web_thickness, 0.5 if one.profile.solid else 5)
        and abs(one.normal.imag) > 0.8
    ]
    if bars:
        names = [one.panel.name for one in bars]
        what = f"A stiffener of {listed(names)} stands"
        yield OFF_CENTRE(panels=names, count=len(bars), value=bars[0].root.real, what=what)


def _ends_at_centreline(edges: Sequence[Edge]) -> bool:
    meeting = edges_at_nodes(edges)
    return any(
        abs(point.real) < TOUCHING * edge.plating.gauge and len(meeting[node]) == 1
        for edge in edges
        for point, node in ((edge.start, edge.first), (edge.end, edge.last))
    )


def _lopsided(edges: Sequence[Edge], ys: Sequence[float]) -> bool:
    """A whole hull that is drawn from its side is still its own mirror image."""
    twice_middle = min(ys) + max(ys)
    images = as_points([twice_middle - edge.point(0.5).conjugate() for edge in edges])
    near = within(images, as_lines(edges), [edge.plating.gauge for edge in edges])
    matched = {i for i, j in near if edges[i].plating.thickness == edges[j].plating.thickness}
    lengths = np.array([edge.length for edge in edges])
    return bool(lengths[list(matched)].sum() < 0.97 * lengths.sum())
