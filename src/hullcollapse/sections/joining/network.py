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

# An end within this many plate thicknesses of another plate touches its face, and is joined to it.
TOUCHING = 0.5
# An end within this many plate thicknesses was probably meant to be joined.
NEAR = 5.0
# Plating within this many times NEAR of a free edge, measured along the girth, is already attached
# to that edge. The distance between them is not a gap.
_GIRTH_FACTOR = 3
_BATCH = 100

_GAP_CLOSED = FindingType(
    "gap-closed",
    NOTE,
    "a gap, mm, is narrow enough to be closed",
    "There is a gap of {value:.2g} mm between {one!r} and {other!r} at {place}. The gap is within "
    "the plate's thickness, so the plates were joined.",
)
_GAP_OPEN = FindingType(
    "gap-open",
    WARNING,
    "a gap, mm, is too wide to be closed",
    "There is a gap of {value:.2g} mm between {one!r} and {other!r} at {place}. The plates are "
    "not joined, so that edge is free.",
    "If they are welded together, the result is too low: make their lines meet.",
)


@dataclass(frozen=True, eq=False)
class Arc:
    """Curved plating with a roughly constant radius. Angles are in radians.

    `sweep` is the arc's turn plus that of any adjacent plating that is about as tightly curved.
    `total_curvature` is the sum of curvature × length over the arc's edges.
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
    # The arc of which this edge is a chord, and 1 ÷ the radius there.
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
        """An edge with the same plating between other points."""
        return Edge(start, end, first, last, self.plating, self.arc, self.curvature)


def as_points(points: Sequence[complex]) -> Any:
    return shapely.points(np.array(points, complex).view(float).reshape(-1, 2))


def as_lines(edges: Sequence[Edge] | Sequence[Leg] | Sequence[Part]) -> Any:
    ends = np.array([(edge.start, edge.end) for edge in edges], complex)
    return shapely.linestrings(ends.view(float).reshape(-1, 2, 2))


def within(shapes: Any, other_shapes: Any, distance: Any) -> list[list[int]]:
    """Pairs of indices of shapes that lie within the distance of each other."""
    tree, distance = shapely.STRtree(other_shapes), np.broadcast_to(distance, len(shapes))
    batches, count = [np.empty((0, 2), int)], 0
    # Work in batches, so that too many overlapping plates raise an error before memory runs out.
    for start in range(0, len(shapes), _BATCH):
        batch = slice(start, start + _BATCH)
        batches.append(
            tree.query(shapes[batch], "dwithin", distance[batch]).T + np.array([start, 0])
        )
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
    """Disjoint sets of integers (union-find)."""

    def __init__(self) -> None:
        self.parent: dict[int, int] = {}

    def find(self, item: int) -> int:
        while (parent := self.parent.get(item, item)) != item:
            self.parent[item] = self.parent.get(parent, parent)
            item = self.parent[item]
        return item

    def join(self, first: int, second: int) -> None:
        self.parent[self.find(first)] = self.find(second)


class Joined(NamedTuple):
    """The plating as a network of edges, and the findings about its gaps."""

    edges: list[Edge]
    findings: Findings
    # Whether a free edge turns back towards its own plating. With thinner plates, the distance
    # between them could count as a gap.
    edge_turns_back: bool


def join(layout: Layout) -> Joined:
    edges = _edges_with_shared_nodes(layout)
    _check_no_overlaps(edges)
    # Join ends to ends first, so that a slightly overlapping butt does not become a junction.
    butts = _close_gaps(edges, ends_only=True)
    tees = _close_gaps(_split(butts.edges, _crossings(butts.edges)), ends_only=False)
    return Joined(
        tees.edges, butts.findings + tees.findings, butts.edge_turns_back or tees.edge_turns_back
    )


def _edges_with_shared_nodes(layout: Layout) -> list[Edge]:
    ends: list[complex] = []
    platings: list[Plating] = []
    for leg, plating in layout.plating:
        for chord in pairwise(leg.chords(plating.length_scale)):
            ends += chord
            platings.append(plating)
        if len(platings) > limits.PLATE_SEGMENTS:
            raise InputError(
                f"the section exceeds the limit of {limits.PLATE_SEGMENTS:,} plate segments"
            )
    points, nodes = as_points(ends), Groups()
    for i, j in within(
        points, points, np.repeat([SAME_POINT * p.length_scale for p in platings], 2)
    ):
        nodes.join(i, j)
    numbers = [nodes.find(index) for index in range(len(ends))]
    ends_at_node = defaultdict(list)
    for number, end in zip(numbers, ends, strict=True):
        ends_at_node[number].append(end)
    place = {number: sum(node_ends) / len(node_ends) for number, node_ends in ends_at_node.items()}
    edges = [
        Edge(place[first], place[last], first, last, plating)
        for first, last, plating in zip(numbers[::2], numbers[1::2], platings, strict=True)
        if place[first] != place[last]
    ]
    if not edges:
        raise InputError("the plating has no length; are its points in mm?")
    return edges


def _check_no_overlaps(edges: Sequence[Edge]) -> None:
    lines, problems = as_lines(edges), {}
    for i, j in within(lines, lines, [e.plating.length_scale for e in edges]):
        edge, other = edges[i], edges[j]
        if i == j:
            continue
        # The other edge, in axes along and across this one.
        start, end = (
            (p - edge.start) / unit(edge.end - edge.start) for p in (other.start, other.end)
        )
        low, high = max(min(start.real, end.real), 0), min(max(start.real, end.real), edge.length)
        length_scale = (edge.plating.length_scale + other.plating.length_scale) / 2
        same_nodes = {edge.first, edge.last} == {other.first, other.last}
        if high - low <= TOUCHING * length_scale and not same_nodes:
            continue
        slope = (end.imag - start.imag) / (end.real - start.real)
        separation = max(abs(start.imag + slope * (x - start.real)) for x in (low, high))
        if abs(slope) < 0.02 and separation < 0.9 * length_scale:
            earlier, later = sorted((edge.plating, other.plating), key=lambda p: p.panel_index)
            problems[earlier.panel_index, later.panel_index] = Problem(
                f"overlaps {earlier.panel.name!r} near {where(edge.point(low / edge.length))}; "
                "give each plate once",
                ("panels", later.panel_index, "points"),
                later.panel.name,
            )
    if problems:
        raise InputError(*problems.values())


def unused_numbers(edges: Sequence[Edge]) -> Iterator[int]:
    return count(max(max(edge.first, edge.last) for edge in edges) + 1)


def _crossings(edges: Sequence[Edge]) -> list[tuple[int, float, int]]:
    """Find where an edge meets or crosses another, as (edge index, fraction of length, node)."""
    lines, new_nodes, cuts = as_lines(edges), unused_numbers(edges), []
    for i, j in within(lines, lines, [SAME_POINT * e.plating.length_scale for e in edges]):
        edge, other = edges[i], edges[j]
        if {edge.first, edge.last} & {other.first, other.last}:
            continue
        tolerance = SAME_POINT * max(edge.plating.length_scale, other.plating.length_scale)
        touches = [
            (index, share, node)
            for index, target, touching in ((i, edge, other), (j, other, edge))
            for point, node in ((touching.start, touching.first), (touching.end, touching.last))
            if abs(target.point(share := target.nearest(point)) - point) <= tolerance
        ]
        if not touches:
            crossing = shapely.intersection(lines[i], lines[j])
            if crossing.geom_type == "Point" and not crossing.is_empty:
                point, node = complex(crossing.x, crossing.y), next(new_nodes)
                touches = [(i, edge.nearest(point), node), (j, other.nearest(point), node)]
        cuts += touches
    return cuts


def _split(edges: Sequence[Edge], cuts: Sequence[tuple[int, float, int]]) -> list[Edge]:
    """Insert a node at each cut. Cuts that almost coincide become one node."""
    if not cuts:
        return list(edges)
    nodes, pieces, by_edge = Groups(), [], defaultdict(list)
    for index, share, node in cuts:
        by_edge[index].append((share, node))
    for index, edge in enumerate(edges):
        tolerance = SAME_POINT * edge.plating.length_scale / edge.length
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
    free_ends = [
        (index, share, node)
        for index, edge in enumerate(edges)
        for share, node in ((0.0, edge.first), (1.0, edge.last))
        if len(meeting[node]) == 1
    ]
    if not free_ends:
        return Joined(list(edges), Findings(), False)
    points = [edges[index].point(share) for index, share, _ in free_ends]
    reach = NEAR * max(edge.plating.length_scale for edge in edges)
    candidates = defaultdict(list)
    for i, j in within(
        as_points(points), as_points(points) if ends_only else as_lines(edges), reach
    ):
        index, share = free_ends[j][:2] if ends_only else (j, edges[j].nearest(points[i]))
        candidates[i].append((abs(edges[index].point(share) - points[i]), index, share))
    cuts, findings, edge_turns_back = [], [], False
    for i, near in candidates.items():
        free_edge, node = edges[free_ends[i][0]], free_ends[i][2]
        attached = _attached_edges(
            edges, meeting, node, _GIRTH_FACTOR * NEAR * free_edge.plating.length_scale
        )
        edge_turns_back |= any(
            _GIRTH_FACTOR * gap < attached.get(index, 0.0) for gap, index, _ in near
        )
        unattached = [candidate for candidate in near if candidate[1] not in attached]
        if not unattached:
            continue
        gap, index, share = min(unattached)
        other = edges[index].plating
        length_scale = max(free_edge.plating.length_scale, other.length_scale)
        names = free_edge.plating.panel.name, other.panel.name
        terms: dict[str, Any] = {"panels": names, "one": names[0], "other": names[1]}
        terms |= {"value": gap, "limit": TOUCHING * length_scale, "place": where(points[i])}
        if gap <= TOUCHING * length_scale:
            cuts.append((index, share, node))
            if gap > SAME_POINT * length_scale and not (ends_only and index < free_ends[i][0]):
                findings.append(_GAP_CLOSED(**terms))
        elif gap <= NEAR * length_scale and not ends_only:
            findings.append(_GAP_OPEN(**terms))
    return Joined(_split(edges, cuts), Findings(findings), edge_turns_back)


def _attached_edges(
    edges: Sequence[Edge], meeting: dict[int, list[int]], node: int, reach: float
) -> dict[int, float]:
    """The edges that start within `reach` of a node along the girth, with their distances."""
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
    """The names of the panels whose plating is not connected to the largest piece."""
    pieces = Groups()
    for edge in edges:
        pieces.join(edge.first, edge.last)
    areas: Counter[int] = Counter()
    for edge in edges:
        areas[pieces.find(edge.first)] += edge.length * edge.plating.thickness  # type: ignore[assignment]
    main = areas.most_common(1)[0][0]
    return [edge.plating.panel.name for edge in edges if pieces.find(edge.first) != main]
