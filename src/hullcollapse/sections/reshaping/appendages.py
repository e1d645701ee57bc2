"""Find the small parts that are attached at one point, such as a coaming, girder or bilge keel.

Such a part moves with its root and keeps its size.
"""

from collections import defaultdict
from collections.abc import Collection

from hullcollapse.sections.reshaping.wireframe import (
    SMOOTH,
    Segment,
    Vertex,
    Wireframe,
    angle_between,
)

# An appendage spans at most these fractions of the section's breadth and of its height.
_MAX_BREADTH, _MAX_HEIGHT = 0.15, 0.25


def _attachments(wireframe: Wireframe) -> dict[Segment, list[tuple[Vertex | None, Segment]]]:
    """For each segment, the segments attached to it, with a vertex at that place if it has one."""
    found = defaultdict[Segment, list[tuple[Vertex | None, Segment]]](list)
    for segment in wireframe.segments:
        for end in segment.ends:
            found[segment] += [
                (end, a.segment) for a in wireframe.arms(end) if a.segment != segment
            ]
    for member, panel, station, crosses in wireframe.contacts:
        host = wireframe.segment_at(panel, station)
        if crosses:
            found[host].append((None, Segment(*member)))
            continue
        for vertex, segment, _ in wireframe.arms_of(Vertex(*member)):
            found[segment].append((vertex, host))
            found[host].append((vertex, segment))
    return found


def appendages(wireframe: Wireframe, hull: Collection[Segment] = ()) -> dict[Segment, Vertex]:
    """The segments of appendages, each with the vertex at its root, from the hull outwards.

    The segments in `hull` are never taken as appendages.
    """
    attached, corners = _attachments(wireframe), wireframe.corners
    roots: dict[Segment, Vertex] = {}
    # The points of each segment, and of the appendages that it carries.
    carried = {segment: [corners[end] for end in segment.ends] for segment in wireframe.segments}
    waiting = list(wireframe.segments)
    while waiting:
        segment = waiting.pop()
        holding = [(at, other) for at, other in attached[segment] if other not in roots]
        places = [at for at, _ in holding if at is not None]
        if segment in roots or segment in hull or not places or len(places) < len(holding):
            continue
        mirrored = [end for end in segment.ends if wireframe.on_centreline(end)]
        places += mirrored if len(mirrored) == 1 else []
        apart = max(abs(corners[at] - corners[places[0]]) for at in places)
        ys, zs = zip(*((point.real, point.imag) for point in carried[segment]), strict=True)
        if (
            apart <= 2 * max(wireframe.reach[at.panel] for at in places)
            and max(ys) - min(ys) <= _MAX_BREADTH * wireframe.extent.real
            and max(zs) - min(zs) <= _MAX_HEIGHT * wireframe.extent.imag
        ):
            # Prefer a vertex of the plating that holds the appendage.
            mates = (v for v in wireframe.joints[places[0]] if v in holding[0][1].ends)
            roots[segment] = next(mates, places[0])
            for _, other in holding:
                carried[other] = carried[other] + carried[segment]
                waiting.append(other)
    outwards = dict(reversed(roots.items()))
    for segment, root in list(outwards.items()):
        # The top of an open hull's side is not an appendage, however it is divided into segments.
        others = [other for at, other in attached[segment] if at in wireframe.joints[root]]
        if len(others) == 1 and others[0] not in outwards and root in others[0].ends:
            turn = angle_between(wireframe.vector(segment), wireframe.vector(others[0]))
            if turn < SMOOTH:
                del outwards[segment]
    return outwards
