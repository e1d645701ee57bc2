"""Find members that are just off the centreline, and a wrong setting of `symmetric`."""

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
    "the section may be only half of the hull",
    "The section lies on one side of y = 0, and ends at y = 0.",
    "If it is half of the hull, the result is far too low: set symmetric to true. Otherwise, put "
    "y = 0 on its centreline.",
)
_DOUBLED_BREADTH = FindingType(
    "doubled-breadth",
    WARNING,
    "the breadth of the mirrored section, m, is twice the ship's breadth",
    "After mirroring, the section is twice as broad as the ship.",
    "If the panels describe the whole section, the result is far too high: set symmetric to false.",
)
OFF_CENTRE = FindingType(
    "off-centreline",
    WARNING,
    "a member at this y, mm, may have been meant to be on the centreline",
    "{what} at y = {value:.3g}, just off the centreline, so mirroring makes two members of it.",
    "If it is a single member, the result is too high: put it on y = 0.",
)


def centreline_findings(
    section: Section, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> Iterator[Finding]:
    ys = [point.real for edge in edges for point in (edge.start, edge.end)]
    breadth = max(ys) - min(ys)
    if section.symmetric:
        yield from _off_centre_findings(edges, stiffeners, breadth)
        yield from doubled_breadth(section, breadth)
    elif min(abs(min(ys)), abs(max(ys))) < breadth / 100 and (
        half_breadth(section, breadth) or _ends_at_centreline(edges) or _is_asymmetric(edges, ys)
    ):
        yield ONE_SIDED()


def half_breadth(section: Section, breadth: float) -> bool:
    """Whether this breadth, in mm, is about half of the ship's stated breadth."""
    stated = section.ship and section.ship.breadth_m
    return isinstance(stated, float) and abs(breadth / METRE / stated - 0.5) < 0.1


def doubled_breadth(section: Section, breadth: float) -> Iterator[Finding]:
    stated = section.ship and section.ship.breadth_m
    if isinstance(stated, float) and abs(breadth / METRE / stated - 2) < 0.2:
        yield _DOUBLED_BREADTH(value=breadth / METRE, limit=stated)


def _off_centre_findings(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener], breadth: float
) -> Iterator[Finding]:
    def is_just_off(y: float, thickness: float, max_thicknesses: float) -> bool:
        return SAME_POINT * thickness < y < min(max_thicknesses * thickness, breadth / 50)

    vertical_plates = [
        (edge.plating.panel.name, y)
        for edge in edges
        if is_just_off(y := max(edge.start.real, edge.end.real), edge.plating.length_scale, 10)
        and abs((edge.end - edge.start).imag) > 4 * y
    ]
    if vertical_plates:
        names = [name for name, _ in vertical_plates]
        yield OFF_CENTRE(
            panels=names, value=vertical_plates[0][1], what=f"Plating of {listed(names)} lies"
        )
    off_centre = [
        stiffener
        for stiffener in stiffeners
        if is_just_off(
            stiffener.root.real,
            stiffener.profile.web_thickness,
            0.5 if stiffener.profile.solid else 5,
        )
        and abs(stiffener.normal.imag) > 0.8
    ]
    if off_centre:
        names = [stiffener.panel.name for stiffener in off_centre]
        what = f"A stiffener of {listed(names)} lies"
        yield OFF_CENTRE(
            panels=names, count=len(off_centre), value=off_centre[0].root.real, what=what
        )


def _ends_at_centreline(edges: Sequence[Edge]) -> bool:
    meeting = edges_at_nodes(edges)
    return any(
        abs(point.real) < TOUCHING * edge.plating.length_scale and len(meeting[node]) == 1
        for edge in edges
        for point, node in ((edge.start, edge.first), (edge.end, edge.last))
    )


def _is_asymmetric(edges: Sequence[Edge], ys: Sequence[float]) -> bool:
    """Distinguish a half from a whole hull with y = 0 at its side, which is still symmetric."""
    twice_middle = min(ys) + max(ys)
    images = as_points([twice_middle - edge.point(0.5).conjugate() for edge in edges])
    near = within(images, as_lines(edges), [edge.plating.length_scale for edge in edges])
    matched = {i for i, j in near if edges[i].plating.thickness == edges[j].plating.thickness}
    lengths = np.array([edge.length for edge in edges])
    return bool(lengths[list(matched)].sum() < 0.97 * lengths.sum())
