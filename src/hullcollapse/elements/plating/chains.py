"""Chains of plating from corner to corner, with the stiffeners that stand on them."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

import shapely

from hullcollapse.sections.curvature import KNUCKLE, signed_turn
from hullcollapse.sections.layout import SAME_POINT
from hullcollapse.sections.lines import dot, unit
from hullcollapse.sections.network import (
    TOUCHING,
    Edge,
    as_lines,
    as_points,
    edges_at_nodes,
    within,
)
from hullcollapse.sections.placed import Plating, Stiffener

CORNER, FREE, STIFFENER = "corner", "free", "stiffener"


@dataclass
class Support:
    """What holds the edge of a field: a corner, a stiffener, or nothing."""

    kind: str
    station: float
    stiffeners: list[Stiffener] = field(default_factory=list)


class Chain:
    """Edges end to end, with no junction or knuckle between them. A ring has no ends at all."""

    def __init__(self, edges: list[Edge], ends: tuple[str, str] | None) -> None:
        self.ring = ends is None
        self.length = sum(edge.length for edge in edges)
        # A ring goes round three times, so that a field may pass its seam.
        self.edges = edges * 3 if self.ring else edges
        self.stations = [0.0, *accumulate(edge.length for edge in self.edges)]
        self.ends = ends
        self.supports: list[Support] = []
        # The other plating that meets each end.
        self.beside: list[list[Plating]] = [[], []]

    def _index(self, station: float) -> int:
        return min(max(bisect_right(self.stations, station) - 1, 0), len(self.edges) - 1)

    def edge_at(self, station: float) -> Edge:
        return self.edges[self._index(station % self.length if self.ring else station)]

    def point_at(self, station: float) -> complex:
        station = station % self.length if self.ring else station
        edge = self.edges[index := self._index(station)]
        return edge.point((station - self.stations[index]) / edge.length)

    def indices(self, start: float, end: float) -> range:
        first = max(bisect_right(self.stations, start) - 1, 0)
        return range(first, min(bisect_left(self.stations, end), len(self.edges)))

    def pieces(self, start: float, end: float) -> list[Edge]:
        found = []
        for index in self.indices(start, end):
            edge, offset = self.edges[index], self.stations[index]
            low, high = max((start - offset) / edge.length, 0), min((end - offset) / edge.length, 1)
            if (high - low) * edge.length > 1e-9 * self.length:
                found.append(edge.moved(edge.point(low), edge.point(high)))
        return found

    def place(self, standing: list[tuple[float, Stiffener]]) -> None:
        """Set the supports, from each stiffener's station."""
        if self.ends:
            self.supports = [Support(self.ends[0], 0.0)]
        for station, stiffener in sorted(standing, key=lambda pair: pair[0]):
            reach = TOUCHING * self.edge_at(station).plating.gauge
            if self.ends and self.length - station < min(reach, station):
                station = self.length
            if (
                self.ring
                and self.supports
                and self.length - station < reach - self.supports[0].station
            ):
                self._stand(self.supports[0], stiffener)
                continue
            if not self.supports or station - self.supports[-1].station > min(
                reach, self.length / 2
            ):
                at_end = self.ends and station == self.length
                self.supports.append(
                    Support(self.ends[1] if at_end and self.ends else FREE, station)
                )
            self._stand(self.supports[-1], stiffener)
        if self.ends and self.supports[-1].station < self.length:
            self.supports.append(Support(self.ends[1], self.length))

    def _stand(self, support: Support, stiffener: Stiffener) -> None:
        if support.kind != CORNER:
            support.kind = STIFFENER
            # Square to the joined plating, so that a seam between panels changes nothing.
            nudge = SAME_POINT * self.edge_at(support.station).plating.gauge
            beside = (self.edge_at(support.station + offset) for offset in (-nudge, nudge))
            normal = 1j * unit(sum(unit(edge.end - edge.start) for edge in beside))
            normal = normal if dot(normal, stiffener.normal) > 0 else -normal
            stiffener = replace(stiffener, normal=normal)
        support.stiffeners.append(stiffener)


def find_chains(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> list[Chain]:
    meeting = edges_at_nodes(edges)
    ends = {}
    for node, indices in meeting.items():
        one, *others = (edges[index].leaving(node) for index in indices)
        if not others:
            ends[node] = FREE
        elif len(others) > 1 or abs(signed_turn(one.reversed(), others[0])) > KNUCKLE:
            ends[node] = CORNER

    chains: list[Chain] = []
    # For each edge: its chain, and the stations of its own start and end.
    homes: dict[int, tuple[int, float, float]] = {}
    for origin in [*ends, *meeting]:
        for index in meeting[origin]:
            node, station, run, first = origin, 0.0, [], index
            while index not in homes:
                edge = edges[index].leaving(node)
                span = (station, station + edge.length)
                homes[index] = (len(chains), *(span if edge is edges[index] else span[::-1]))
                run.append(edge)
                node, station = edge.last, span[1]
                if node not in ends:
                    index = sum(meeting[node]) - index
            if run:
                chains.append(Chain(run, (ends[origin], ends[node]) if origin in ends else None))
                chains[-1].beside = [
                    [edges[other].plating for other in meeting[end] if other != own]
                    for end, own in ((origin, first), (node, index))
                ]

    standing: list[list[tuple[float, Stiffener]]] = [[] for _ in chains]
    for stiffener, index in footings(edges, stiffeners):
        number, start, end = homes[index]
        station = start + (end - start) * edges[index].nearest(stiffener.root)
        standing[number].append((station, stiffener))
    for chain, own in zip(chains, standing, strict=True):
        chain.place(own)
    return chains


def footings(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> list[tuple[Stiffener, int]]:
    """Each stiffener with the edge that it stands on, one of its own panel's if possible."""
    if not stiffeners:
        return []
    roots, lines = as_points([s.root for s in stiffeners]), as_lines(edges)
    footing = dict(shapely.STRtree(lines).query_nearest(roots, all_matches=False).T.tolist())
    gaps: dict[int, float] = {}
    for i, j in within(roots, lines, [edges[footing[i]].plating.gauge for i in range(len(roots))]):
        edge, root = edges[j], stiffeners[i].root
        gap = abs(edge.point(edge.nearest(root)) - root)
        if edge.plating.panel is stiffeners[i].panel and gap < gaps.get(i, math.inf):
            footing[i], gaps[i] = j, gap
    return [(stiffener, footing[i]) for i, stiffener in enumerate(stiffeners)]
