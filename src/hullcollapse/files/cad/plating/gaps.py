"""Bring an end that all but meets other plating onto it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.plating.outline import FACE_PLATE, Outline
from hullcollapse.files.cad.polylines import cross
from hullcollapse.files.cad.wording import named_at, several
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.sections.joining.network import NEAR, TOUCHING, as_points
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.panels import SAME_POINT

# The cosine of the most by which plating turns at a butt. Any more makes a corner.
_BUTT = 0.95
# No plate grows by more than this share of its breadth.
_MOST = 0.2
# Each is an outline, which of its ends, and where to.
Moves = list[tuple[Outline, int, complex]]

_CLOSED = FindingType(
    "assumed-joined",
    NOTE,
    "`count` ends were moved onto other plating; the value is the farthest, mm",
    "Gaps of at most {value:.3g} mm were closed, at {count:end} of plating: {places}.",
)
_FREE = FindingType(
    "taken-free-edges",
    NOTE,
    "`count` edges of plating meet no other",
    "Besides those of face plates, these edges meet no other plating, and are free: {places}.",
)


def close_gaps(outlines: Sequence[Outline], half: bool) -> list[Finding]:
    """In a `half`, the centreline counts as plating."""
    moved = [
        (gap, named_at(own.name, after.points[0]))
        for own in outlines
        for before, after in pairwise(own.run)
        if (gap := abs(after.points[0] - before.points[-1])) > SAME_POINT * own.gauge
    ]
    for own, which, others in _ends(outlines):
        for outline, end, to in _meeting(own, which, others, half) or ():
            gap = abs(to - outline.end(end)[0])
            if outline.move(end, to) and gap > SAME_POINT * outline.gauge:
                moved.append((gap, named_at(outline.name, to)))
    free = [
        named_at(own.name, own.end(which)[0])
        for own, which, others in _ends(outlines)
        if own.line.length > FACE_PLATE * own.gauge and _meeting(own, which, others, half) is None
    ]
    told = [_FREE(count=len(free), places=several(free, 12))] * bool(free)
    if moved:
        places = several(words for _, words in sorted(moved, reverse=True))
        told.append(_CLOSED(count=len(moved), value=max(moved)[0], places=places))
    return told


def _ends(outlines: Sequence[Outline]) -> Iterator[tuple[Outline, int, list[Outline]]]:
    """Each that may be moved, with the plating near it."""
    ends = [(one, which, list[Outline]()) for one in outlines for which in (0, -1)]
    points = as_points([one.end(which)[0] for one, which, _ in ends])
    lines = np.array([one.shape for one in outlines], object)
    gauges = np.array([outline.gauge for outline in outlines])
    line, end = crowding.pairs(lines, points, NEAR * gauges.max()).T
    reach = NEAR * np.maximum(gauges[line], gauges[end // 2])
    near = (line != end // 2) & (shapely.distance(points[end], lines[line]) <= reach)
    for j, i in zip(line[near].tolist(), end[near].tolist(), strict=True):
        ends[i][2].append(outlines[j])
    for own, which, others in ends:
        ring = abs(own.end(0)[0] - own.end(-1)[0]) < TOUCHING * own.gauge
        if not (ring or own.run[which].exact):
            yield own, which, others


def _meeting(own: Outline, which: int, others: Sequence[Outline], half: bool) -> Moves | None:
    """The moves that join an end; or None, if it is free. No end moves aside by more than a
    thickness, since that would turn its plate."""
    point, out = own.end(which)
    gauge = max(one.gauge for one in (own, *others))
    apart = polylines.distances([point], [other.shape for other in others]).tolist()
    gap = min([*apart, abs(point.real) if half else np.inf])
    joined = gap < SAME_POINT * own.gauge
    reach = own.gauge / 2 if joined else min(NEAR * gauge, _MOST * own.line.length)
    ends = [(one, k) for one in others for k in (0, -1) if abs(one.end(k)[0] - point) <= reach]
    ends.sort(key=lambda end: abs(end[0].end(end[1])[0] - point))
    ahead = [one.end(k) for one, k in ends if abs(cross(out, one.end(k)[0] - point)) < gauge]
    if butts := [target for target, onward in ahead if dot(onward, out) < -_BUTT]:
        return [(own, which, butts[0])]
    if joined:
        return []
    ray = polylines.shape(point + out * reach * np.array([-1, 1]))
    hits = [p for one in others for p in polylines.points_of(shapely.intersection(ray, one.shape))]
    if half and abs(point.real) < reach * abs(out.real):
        hits.append(point - out * point.real / out.real)
    if hits:
        hit = complex(min(hits, key=lambda p: abs(p - point)))
        # It may stand proud of what it crosses, as a sheer strake does.
        return [(own, which, hit)] if dot(hit - point, out) > -own.gauge else []
    for other, end in ends:
        target, onward = other.end(end)
        if abs(dot(out, onward)) < _BUTT and not other.run[end].exact:
            corner = point + out * cross(target - point, onward) / cross(out, onward)
            short = 0 < dot(corner - target, onward) < min(reach, _MOST * other.line.length)
            if short and dot(corner - point, out) > -gauge:
                return [(own, which, corner), (other, end, corner)]
    return [] if gap <= TOUCHING * gauge else None
