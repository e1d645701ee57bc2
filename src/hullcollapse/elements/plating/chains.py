"""Chains of plating from corner to corner."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from hullcollapse.sections.curvature import KNUCKLE, turn_at
from hullcollapse.sections.network import Edge, edges_at_nodes
from hullcollapse.sections.placed import Plating

# What holds the edge of a field: a corner, nothing, or a stiffener.
CORNER, FREE, STIFFENER = range(3)


class Chain:
    """Edges end to end, with no junction or knuckle between them. A ring has no ends at all.

    `numbers` are the edges' in the section, and `beside` the other plating that meets each end.
    """

    def __init__(
        self,
        numbers: list[int],
        edges: list[Edge],
        ends: tuple[int, int] | None,
        beside: list[list[Plating]],
    ) -> None:
        self.ring, self.numbers, self.ends, self.beside = ends is None, numbers, ends, beside
        # A ring goes round three times, so that a field may pass its seam.
        self.edges = edges * 3 if self.ring else edges
        self.stations = [0.0, *accumulate([edge.length for edge in self.edges])]
        self.length = self.stations[len(edges)]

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


def find_chains(edges: Sequence[Edge]) -> list[Chain]:
    meeting = edges_at_nodes(edges)
    ends = {}
    for node, indices in meeting.items():
        if len(indices) == 1:
            ends[node] = FREE
        elif len(indices) > 2 or turn_at(node, edges[indices[0]], edges[indices[1]]) > KNUCKLE:
            ends[node] = CORNER

    chains, seen = [], set()
    for origin in [*ends, *meeting]:
        for first in meeting[origin]:
            if first in seen:
                continue
            node, index, numbers, run = origin, first, [], []
            while index not in seen:
                seen.add(index)
                numbers.append(index)
                run.append(edges[index].leaving(node))
                node = run[-1].last
                if node not in ends:
                    index = sum(meeting[node]) - index
            beside = [
                [edges[other].plating for other in meeting[end] if other != own]
                for end, own in ((origin, first), (node, index))
            ]
            kinds = (ends[origin], ends[node]) if origin in ends else None
            chains.append(Chain(numbers, run, kinds, beside))
    return chains
