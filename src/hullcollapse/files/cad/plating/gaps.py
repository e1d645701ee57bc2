"""Close small gaps, by moving an end of plating onto the plating that it nearly meets."""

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

# The cosine of the maximum angle between plates that are butted. A larger angle is a corner.
_BUTT = 0.95
# No plate grows by more than this share of its breadth.
_MAX_GROWTH = 0.2
# Each move is a panel, which of its ends (0 or −1), and the new position of that end.
Moves = list[tuple[Outline, int, complex]]

_CLOSED = FindingType(
    "assumed-joined",
    NOTE,
    "`count` ends of plating were moved to close gaps; the value is the largest gap, mm",
    "Gaps of up to {value:.3g} mm were closed at {count:end} of plating: {places}.",
)
_FREE = FindingType(
    "taken-free-edges",
    NOTE,
    "`count` edges of plating are free",
    "These edges meet no other plating, and are treated as free edges (face plates are not "
    "listed): {places}.",
)


def close_gaps(outlines: Sequence[Outline], half: bool) -> list[Finding]:
    """Move the ends, and report the gaps and the free edges.

    In a half section, the centreline counts as plating.
    """
    moved = [
        (gap, named_at(panel.name, after.points[0]))
        for panel in outlines
        for before, after in pairwise(panel.run)
        if (gap := abs(after.points[0] - before.points[-1])) > SAME_POINT * panel.length_scale
    ]
    for panel, which, others in _ends(outlines):
        for outline, end, to in _meeting(panel, which, others, half) or ():
            gap = abs(to - outline.end(end)[0])
            if outline.move(end, to) and gap > SAME_POINT * outline.length_scale:
                moved.append((gap, named_at(outline.name, to)))
    free = [
        named_at(panel.name, panel.end(which)[0])
        for panel, which, others in _ends(outlines)
        if panel.line.length > FACE_PLATE * panel.length_scale
        and _meeting(panel, which, others, half) is None
    ]
    findings = [_FREE(count=len(free), places=several(free, 12))] if free else []
    if moved:
        places = several(words for _, words in sorted(moved, reverse=True))
        findings.append(_CLOSED(count=len(moved), value=max(moved)[0], places=places))
    return findings


def _ends(outlines: Sequence[Outline]) -> Iterator[tuple[Outline, int, list[Outline]]]:
    """Yield each end that may be moved (0 or −1), with the other panels near it."""
    ends = [(outline, which, list[Outline]()) for outline in outlines for which in (0, -1)]
    points = as_points([outline.end(which)[0] for outline, which, _ in ends])
    lines = np.array([outline.shape for outline in outlines], object)
    gauges = np.array([outline.length_scale for outline in outlines])
    line, end = crowding.pairs(lines, points, NEAR * gauges.max()).T
    reach = NEAR * np.maximum(gauges[line], gauges[end // 2])
    near = (line != end // 2) & (shapely.distance(points[end], lines[line]) <= reach)
    for j, i in zip(line[near].tolist(), end[near].tolist(), strict=True):
        ends[i][2].append(outlines[j])
    for panel, which, others in ends:
        ring = abs(panel.end(0)[0] - panel.end(-1)[0]) < TOUCHING * panel.length_scale
        if not (ring or panel.run[which].exact):
            yield panel, which, others


def _meeting(panel: Outline, which: int, others: Sequence[Outline], half: bool) -> Moves | None:
    """Return the moves that join an end to other plating, or None if the end is a free edge.

    No end moves sideways by more than a thickness, because that would rotate its plate.
    """
    point, out = panel.end(which)
    length_scale = max(other.length_scale for other in (panel, *others))
    apart = polylines.distances([point], [other.shape for other in others]).tolist()
    gap = min([*apart, abs(point.real) if half else np.inf])
    joined = gap < SAME_POINT * panel.length_scale
    reach = (
        panel.length_scale / 2
        if joined
        else min(NEAR * length_scale, _MAX_GROWTH * panel.line.length)
    )
    ends = [
        (other, k) for other in others for k in (0, -1) if abs(other.end(k)[0] - point) <= reach
    ]
    ends.sort(key=lambda end: abs(end[0].end(end[1])[0] - point))
    ahead = [
        other.end(k) for other, k in ends if abs(cross(out, other.end(k)[0] - point)) < length_scale
    ]
    if butts := [target for target, onward in ahead if dot(onward, out) < -_BUTT]:
        return [(panel, which, butts[0])]
    if joined:
        return []
    ray = polylines.shape(point + out * reach * np.array([-1, 1]))
    hits = [
        p for other in others for p in polylines.points_of(shapely.intersection(ray, other.shape))
    ]
    if half and abs(point.real) < reach * abs(out.real):
        hits.append(point - out * point.real / out.real)
    if hits:
        hit = complex(min(hits, key=lambda p: abs(p - point)))
        # An end may project beyond the plating that it crosses, as a sheer strake does.
        return [(panel, which, hit)] if dot(hit - point, out) > -panel.length_scale else []
    for other, end in ends:
        target, onward = other.end(end)
        if abs(dot(out, onward)) < _BUTT and not other.run[end].exact:
            corner = point + out * cross(target - point, onward) / cross(out, onward)
            short = 0 < dot(corner - target, onward) < min(reach, _MAX_GROWTH * other.line.length)
            if short and dot(corner - point, out) > -length_scale:
                return [(panel, which, corner), (other, end, corner)]
    return [] if gap <= TOUCHING * length_scale else None
