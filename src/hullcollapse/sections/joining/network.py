"""Join the plating wherever its lines meet or cross."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, FindingType
from hullcollapse.sections.layout.lines import Leg, unit, where
from hullcollapse.sections.layout.members import Plating
from hullcollapse.sections.layout.panels import SAME_POINT, Layout
from hullcollapse.sections.parts import Part
from hullcollapse.utilities import limits

# In plate thicknesses: an end this near touches the other plate's face, and is joined to it.
TOUCHING = 0.5
# An end this near was probably meant to be joined.
NEAR = 5.0
# Plating is a free edge's own if the way round to it is within so many times that.
_ROUND = 3
_BATCH = 100

_GAP_CLOSED = FindingType(
    "gap-closed",
    NOTE,
    "a gap, mm, is narrow enough to be joined",
    "There is a gap of {value:.2g} mm between {one!r} and {other!r} at {place}; it lies within "
    "the plate's thickness, so they are joined.",
)
_GAP_OPEN = FindingType(
    "gap-open",
    WARNING,
    "a gap, mm, is too wide to be joined",
    "There is a gap of {value:.2g} mm between {one!r} and {other!r} at {place}; they are not "
    "joined, so that edge is free.",
    "If they are welded, the result is too low: draw the lines to meet.",
)


@dataclass(frozen=True, eq=False)
class Arc:
    """Curved plating of about one radius. Angles are in radians.

    `sweep` is its turn together with that of any neighbours as tightly curved, and
    `total_curvature` the sum of its edges' curvature × length.
    """

    turn: float
    sweep: float
    total_curvature: float


@dataclass(slots=True, unsafe_hash=True)
class Edge:
    """Straight plating between two nodes. Edges that share a node number are joined."""

    start: complex
    end: complex
    first: int
    last: int
    plating: Plating
    # The curve that it is a chord of, and 1 ÷ the radius there.
    arc: Arc | None = None
    curvature: float = 0.0

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def point(self, share: float) -> complex:
        return self.start + (self.end - self.start) * share

    def nearest(self, point: complex) -> float:
        return min(max(((point - self.start) / (self.end - self.start)).real, 0.0), 1.0)

    def reversed(self) -> "Edge":
        return self.moved(self.end, self.start, self.last, self.first)

    def leaving(self, node: int) -> "Edge":
        return self if self.first == node else self.reversed()

    def moved(self, start: complex, end: complex, first: int = 0, last: int = 0) -> "Edge":
        """The same plating between other points."""
        return Edge(start, end, first, last, self.plating, self.arc, self.curvature)


def as_points(points: Sequence[complex]) -> Any:
    return shapely.points(np.array(points, complex).view(float).reshape(-1, 2))


def as_lines(edges: Sequence[Edge] | Sequence[Leg] | Sequence[Part]) -> Any:
    ends = np.array([(edge.start, edge.end) for edge in edges], complex)
    return shapely.linestrings(ends.view(float).reshape(-1, 2, 2))


def within(these: Any, those: Any, distance: Any) -> list[list[int]]:
    """Pairs of indices of shapes that lie within the distance of each other."""
    tree, distance = shapely.STRtree(those), np.broadcast_to(distance, len(these))
    batches, count = [np.empty((0, 2), int)], 0
    # In batches, so that a heap of plates is refused before it fills the memory.
    for start in range(0, len(these), _BATCH):
        own = slice(start, start + _BATCH)
        batches.append(tree.query(these[own], "dwithin", distance[own]).T + np.array([start, 0]))
        count += len(batches[-1])
        if count > 20 * limits.PLATE_SEGMENTS:
            raise InputError("the plates overlap or cross too often to be a ship's section")
    found: list[list[int]] = np.concatenate(batches).tolist()
    return found


def edges_at_nodes(edges: Sequence[Edge]) -> dict[int, list[int]]:
    meeting = defaultdict(list)
    for index, edge in enumerate(edges):
        meeting[edge.first].append(index)
        meeting[edge.last].append(index)
    return meeting


class Groups:
    """Union-find."""

    def __init__(self) -> None:
        self.parent: dict[int, int] = {}

    def find(self, item: int) -> int:
        while (parent := self.parent.get(item, item)) != item:
            self.parent[item] = self.parent.get(parent, parent)
            item = self.parent[item]
        return item

    def join(self, one: int, other: int) -> None:
        self.parent[self.find(one)] = self.find(other)


class Joined(NamedTuple):
    """The plating as a network of edges, and remarks on joints that look like slips."""

    edges: list[Edge]
    findings: Findings
    # A free edge turns back toward its own plating. With thinner plates that could be a gap.
    hooked: bool


def join(layout: Layout) -> Joined:
    edges = _share_ends(layout)
    _refuse_overlaps(edges)
    # Ends go to ends first, so that a slightly overlapping butt does not become a junction.
    butts = _close_gaps(edges, ends_only=True)
    tees = _close_gaps(_split(butts.edges, _crossings(butts.edges)), ends_only=False)
    return Joined(tees.edges, butts.findings + tees.findings, butts.hooked or tees.hooked)


def _share_ends(layout: Layout) -> list[Edge]:
    ends: list[complex] = []
    platings: list[Plating] = []
    for leg, plating in layout.plating:
        for chord in pairwise(leg.chords(plating.gauge)):
            ends += chord
            platings.append(plating)
        if len(platings) > limits.PLATE_SEGMENTS:
            raise InputError(f"more than {limits.PLATE_SEGMENTS:,} plate segments, the limit")
    points, nodes = as_points(ends), Groups()
    for one, other in within(
        points, points, np.repeat([SAME_POINT * p.gauge for p in platings], 2)
    ):
        nodes.join(one, other)
    numbers = [nodes.find(index) for index in range(len(ends))]
    members = defaultdict(list)
    for number, end in zip(numbers, ends, strict=True):
        members[number].append(end)
    place = {number: sum(near) / len(near) for number, near in members.items()}
    edges = [
        Edge(place[first], place[last], first, last, plating)
        for first, last, plating in zip(numbers[::2], numbers[1::2], platings, strict=True)
        if place[first] != place[last]
    ]
    if not edges:
        raise InputError("the plating has no length; are its points in mm?")
    return edges


def _refuse_overlaps(edges: Sequence[Edge]) -> None:
    lines, problems = as_lines(edges), {}
    for i, j in within(lines, lines, [edge.plating.gauge for edge in edges]):
        one, other = edges[i], edges[j]
        if i == j:
            continue
        # The other edge, in axes along and across this one.
        start, end = ((p - one.start) / unit(one.end - one.start) for p in (other.start, other.end))
        low, high = max(min(start.real, end.real), 0), min(max(start.real, end.real), one.length)
        gauge = (one.plating.gauge + other.plating.gauge) / 2
        twin = {one.first, one.last} == {other.first, other.last}
        if high - low <= TOUCHING * gauge and not twin:
            continue
        slope = (end.imag - start.imag) / (end.real - start.real)
        apart = max(abs(start.imag + slope * (x - start.real)) for x in (low, high))
        if abs(slope) < 0.02 and apart < 0.9 * gauge:
            earlier, later = sorted((one.plating, other.plating), key=lambda p: p.panel_index)
            problems[earlier.panel_index, later.panel_index] = Problem(
                f"overlaps {earlier.panel.name!r} near {where(one.point(low / one.length))}; "
                "give each plate once",
                ("panels", later.panel_index, "points"),
                later.panel.name,
            )
    if problems:
        raise InputError(*problems.values())


def unused_numbers(edges: Sequence[Edge]) -> Iterator[int]:
    return count(max(max(edge.first, edge.last) for edge in edges) + 1)


def _crossings(edges: Sequence[Edge]) -> list[tuple[int, float, int]]:
    """Each edge, share of it and node number at which another edge meets or crosses it."""
    lines, fresh, cuts = as_lines(edges), unused_numbers(edges), []
    for i, j in within(lines, lines, [SAME_POINT * edge.plating.gauge for edge in edges]):
        one, other = edges[i], edges[j]
        if {one.first, one.last} & {other.first, other.last}:
            continue
        tolerance = SAME_POINT * max(one.plating.gauge, other.plating.gauge)
        touches = [
            (index, share, node)
            for index, target, edge in ((i, one, other), (j, other, one))
            for point, node in ((edge.start, edge.first), (edge.end, edge.last))
            if abs(target.point(share := target.nearest(point)) - point) <= tolerance
        ]
        if not touches:
            crossing = shapely.intersection(lines[i], lines[j])
            if crossing.geom_type == "Point" and not crossing.is_empty:
                point, node = complex(crossing.x, crossing.y), next(fresh)
                touches = [(i, one.nearest(point), node), (j, other.nearest(point), node)]
        cuts += touches
    return cuts


def _split(edges: Sequence[Edge], cuts: Sequence[tuple[int, float, int]]) -> list[Edge]:
    """Put a node into each cut edge. Cuts that all but coincide become one node."""
    if not cuts:
        return list(edges)
    nodes, pieces, by_edge = Groups(), [], defaultdict(list)
    for index, share, node in cuts:
        by_edge[index].append((share, node))
    for index, edge in enumerate(edges):
        tolerance = SAME_POINT * edge.plating.gauge / edge.length
        stops = [(0.0, edge.first)]
        for share, node in sorted(by_edge.get(index, ())):
            if 1 - share <= min(tolerance, 0.5):
                nodes.join(node, edge.last)
            elif share - stops[-1][0] <= tolerance:
                nodes.join(node, stops[-1][1])
            else:
                stops.append((share, node))
        pieces += [
            Edge(edge.point(start), edge.point(end), first, last, edge.plating)
            for (start, first), (end, last) in pairwise([*stops, (1.0, edge.last)])
        ]
    return [e.moved(e.start, e.end, nodes.find(e.first), nodes.find(e.last)) for e in pieces]


def _close_gaps(edges: Sequence[Edge], ends_only: bool) -> Joined:
    meeting = edges_at_nodes(edges)
    free = [
        (index, share, node)
        for index, edge in enumerate(edges)
        for share, node in ((0.0, edge.first), (1.0, edge.last))
        if len(meeting[node]) == 1
    ]
    if not free:
        return Joined(list(edges), Findings(), False)
    points = [edges[index].point(share) for index, share, _ in free]
    reach = NEAR * max(edge.plating.gauge for edge in edges)
    candidates = defaultdict(list)
    for i, j in within(
        as_points(points), as_points(points) if ends_only else as_lines(edges), reach
    ):
        index, share = free[j][:2] if ends_only else (j, edges[j].nearest(points[i]))
        candidates[i].append((abs(edges[index].point(share) - points[i]), index, share))
    cuts, told, hooked = [], [], False
    for i, near in candidates.items():
        own, node = edges[free[i][0]], free[i][2]
        attached = _attached(edges, meeting, node, _ROUND * NEAR * own.plating.gauge)
        hooked |= any(_ROUND * gap < attached.get(index, 0.0) for gap, index, _ in near)
        others = [candidate for candidate in near if candidate[1] not in attached]
        if not others:
            continue
        gap, index, share = min(others)
        other = edges[index].plating
        gauge = max(own.plating.gauge, other.gauge)
        names = own.plating.panel.name, other.panel.name
        slip: dict[str, Any] = {"panels": names, "one": names[0], "other": names[1]}
        slip |= {"value": gap, "limit": TOUCHING * gauge, "place": where(points[i])}
        if gap <= TOUCHING * gauge:
            cuts.append((index, share, node))
            if gap > SAME_POINT * gauge and not (ends_only and index < free[i][0]):
                told.append(_GAP_CLOSED(**slip))
        elif gap <= NEAR * gauge and not ends_only:
            told.append(_GAP_OPEN(**slip))
    return Joined(_split(edges, cuts), Findings(told), hooked)


def _attached(
    edges: Sequence[Edge], meeting: dict[int, list[int]], node: int, reach: float
) -> dict[int, float]:
    """The edges that start within reach of the node, with that distance along the plating."""
    found: dict[int, float] = {}
    queue = [(0.0, node)]
    while queue and queue[0][0] <= reach:
        distance, node = heapq.heappop(queue)
        for index in set(meeting[node]) - found.keys():
            found[index] = distance
            edge = edges[index]
            heapq.heappush(queue, (distance + edge.length, edge.first + edge.last - node))
    return found


def loose_plating(edges: Sequence[Edge]) -> list[str]:
    """The panels of all but the largest piece, if the plating is in several."""
    pieces = Groups()
    for edge in edges:
        pieces.join(edge.first, edge.last)
    areas: Counter[int] = Counter()
    for edge in edges:
        areas[pieces.find(edge.first)] += edge.length * edge.plating.thickness  # type: ignore[assignment]
    main = areas.most_common(1)[0][0]
    return [edge.plating.panel.name for edge in edges if pieces.find(edge.first) != main]
