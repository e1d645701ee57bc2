"""Find the ends of panels that stop short of other plating, so that the drawing can mark them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.sections.joining.near import maybe_near
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.reshaping.wireframe import Wireframe

# A gap is marked up to these shares of the section's size and of the panel's length.
_OF_SECTION, _OF_PANEL = 0.08, 0.5
# The plating must lie ahead of the edge, within the angle that has this cosine. Otherwise each edge
# of a girder's flange would be marked for the deck above it.
_AHEAD = 0.3


class Gap(NamedTuple):
    """The end of a panel, and the nearest point of other plating. Panels are given by number."""

    panel: int
    end: complex
    other: int
    foot: complex
    # Whether the panel would reach the other panel if it were longer.
    ahead: bool

    @property
    def width(self) -> float:
        return abs(self.foot - self.end)


def gaps(wireframe: Wireframe) -> Iterator[list[Gap]]:
    """For each end of a panel, the gaps to the plating near it, from the narrowest."""
    lines = wireframe.lines
    outlines = {number: line.polyline(wireframe.reach[number]) for number, line in lines.items()}
    drawn = [(number, ends) for number, points in outlines.items() for ends in pairwise(points)]
    if not drawn:
        return
    segments, owners = np.array([ends for _, ends in drawn]), [number for number, _ in drawn]
    if wireframe.half:
        segments, owners = np.concatenate([segments, -segments.conj()]), owners * 2
    size = max(np.ptp(segments.real), np.ptp(segments.imag))
    ends, last = [], 0
    for number, points in outlines.items():
        first, last = last, last + len(points) - 1
        reach = min(_OF_SECTION * size, _OF_PANEL * lines[number].length)
        ends += [(number, first, *points[:2], reach), (number, last - 1, *points[:-3:-1], reach)]
    places = np.array([end for _, _, end, _, _ in ends])
    rows, near = maybe_near(places[:, None], segments, np.array([end[-1] for end in ends]))
    starts, runs = segments[near, 0], segments[near, 1] - segments[near, 0]
    feet = starts + runs * np.clip(((places[rows] - starts) / runs).real, 0, 1)
    found: list[list[Gap]] = [[] for _ in ends]
    for row, segment, foot in zip(rows.tolist(), near.tolist(), feet.tolist(), strict=True):
        number, last_segment, end, before, reach = ends[row]
        width, outward = abs(foot - end), (end - before) / abs(end - before)
        ahead = dot(foot - end, outward) > _AHEAD * width
        # An end touches its own panel, and a panel on the centreline is its own mirror image.
        is_itself = segment == last_segment or (
            segment == last_segment + len(drawn) and not (end.real or before.real)
        )
        if width <= reach and not is_itself:
            found[row].append(Gap(number, end, owners[segment], foot, ahead))
    yield from (sorted(near_end, key=lambda gap: gap.width) for near_end in found if near_end)


def free_edges(wireframe: Wireframe, ends: Sequence[list[Gap]]) -> Iterator[Gap]:
    """The narrowest gap ahead of each end that touches no plating."""
    reach = wireframe.reach
    for near_end in ends:
        if all(gap.width > max(reach[gap.panel], reach[gap.other]) for gap in near_end):
            yield from [gap for gap in near_end if gap.ahead][:1]
