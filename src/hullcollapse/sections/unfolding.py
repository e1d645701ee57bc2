"""Write out both sides of a symmetric section, so that they can be given different scantlings."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.layout.lines import Leg, Line
from hullcollapse.sections.layout.panels import PanelLayout, overall_size
from hullcollapse.sections.layout.stiffener_positions import distances, placed_at, subgroup

_OPPOSITE = {"left": "right", "right": "left", "port": "starboard", "starboard": "port"}


def unfolded(section: Section) -> Section:
    """Return the same structure without `symmetric`. The section must be valid, and of panels.

    The given panels keep their places, and their mirror images follow. An image has the name of its
    panel, so the options and random variables of a panel still apply to both sides.
    """
    if not section.symmetric:
        return section
    size = overall_size(section)
    images = [
        _mirror_image(part)
        for index in range(len(section.panels))
        for part in _off_centre_parts(PanelLayout(section, index, size))
    ]
    changes: dict[str, Any] = {"symmetric": False, "panels": [*section.panels, *images]}
    if off_centre := [space for space in section.compartments if space.at[0]]:
        mirrored = [space.changed(at=(-space.at[0], space.at[1])) for space in off_centre]
        changes["compartments"] = [*section.compartments, *mirrored]
    return section.changed(**changes)


def _off_centre_parts(layout: PanelLayout) -> Iterator[Panel]:
    """Yield what is mirrored of a panel: all but its plating and stiffeners on the centreline."""
    line = Line(layout.panel.points)

    def is_off_centre(index: int) -> bool:
        return max(line.legs[index].point(share).real for share in (0, 0.5, 1)) > layout.tolerance

    for off_centre, run in groupby(range(len(line.legs)), is_off_centre):
        if off_centre:
            indices = list(run)
            yield _part(layout, line, line.stations[indices[0]], line.stations[indices[-1] + 1])


def _part(layout: PanelLayout, line: Line, start: float, end: float) -> Panel:
    """Return the panel between two distances along its line, without centreline stiffeners."""
    panel, tolerance, is_whole = layout.panel, layout.tolerance, (start, end) == (0, line.length)
    groups = []
    for group in panel.stiffeners:
        along = distances(group, line, tolerance)
        places = [
            place
            for place, distance in enumerate(along)
            if start - tolerance <= distance <= end + tolerance
            and line.place(distance)[0].real > tolerance
        ]
        if places and is_whole:
            groups.append(subgroup(group, places, along))
        elif places:
            groups.append(placed_at(group, [along[place] - start for place in places]))
    if is_whole:
        return panel.changed(stiffeners=groups) if panel.stiffeners else panel

    def overlap(first: float, last: float) -> tuple[float, float]:
        return max(first, start) - start, min(last, end) - start

    extents = [overlap(*seams) for seams in pairwise([*layout.seams, line.length])]
    strakes = [
        strake.changed(width=last - first)
        for strake, (first, last) in zip(panel.strakes, extents, strict=False)
        if last - first > 1e-3 * tolerance
    ]
    openings = [overlap(*opening) for opening in panel.openings]
    points = list(_points(line.between(start, end)))
    if panel.pillars:
        ys = [y for y, *_ in points]
        panel = panel.changed(pillars=[y for y in panel.pillars if min(ys) <= y <= max(ys)])
    return panel.changed(
        points=points,
        strakes=strakes,
        stiffeners=groups,
        openings=[(first, last) for first, last in openings if first < last],
    )


def _points(legs: Sequence[Leg]) -> Iterator[tuple[float, ...]]:
    """Yield the `points` of a panel that has these legs."""
    yield legs[0].start.real, legs[0].start.imag
    for leg in legs:
        if leg.turn:
            corner = leg.start + leg.tangent(0) * leg.radius * math.tan(leg.turn / 2)
            yield corner.real, corner.imag, abs(leg.radius)
        yield leg.end.real, leg.end.imag


def _mirror_image(panel: Panel) -> Panel:
    # The points keep their order, so every distance along the line stays as it is.
    changes: dict[str, Any] = {"points": [(0.0 - y, *rest) for y, *rest in panel.points]}
    if panel.pillars:
        changes["pillars"] = [0.0 - y for y in panel.pillars]
    if panel.stiffeners:
        changes["stiffeners"] = [_mirrored_group(group) for group in panel.stiffeners]
    return panel.changed(**changes)


def _mirrored_group(group: Stiffeners) -> Stiffeners:
    changes: dict[str, Any] = {
        key: _OPPOSITE[side]
        for key, side in (("side", group.side), ("flange", group.flange))
        if side in _OPPOSITE
    }
    if group.at_y:
        changes["at_y"] = [-y for y in group.at_y]
    if isinstance(group.angle, float):
        changes["angle"] = 0.0 - group.angle
    return group.changed(**changes)
