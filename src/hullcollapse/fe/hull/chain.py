"""Positions along a chain of plating.

A chain is a run of connected plating between two junctions or free edges, or a closed ring. A
station is a distance along the chain, in mm. The mesher uses stations to find the position, normal
and scantlings of the plating.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from hullcollapse.elements.plating.chains import ChainRoute
from hullcollapse.sections.joining.network import Edge


class Chain:
    """The `edges` of a chain in order, and the `stations` of their ends."""

    def __init__(self, route: ChainRoute, edges: Sequence[Edge]) -> None:
        ordered = [edges[index].leaving(node) for index, node in route.steps]
        # A ring is listed three times, so that a plate field can run past its starting point.
        self.ring = route.ends is None
        self.edges = ordered * 3 if self.ring else ordered
        self.stations = [0.0, *accumulate(edge.length for edge in self.edges)]
        self.length = self.stations[len(ordered)]

    def _index(self, station: float) -> int:
        return min(max(bisect_right(self.stations, station) - 1, 0), len(self.edges) - 1)

    def edge_at(self, station: float) -> Edge:
        return self.edges[self._index(station % self.length if self.ring else station)]

    def point_at(self, station: float) -> complex:
        station = station % self.length if self.ring else station
        edge = self.edges[index := self._index(station)]
        return edge.point((station - self.stations[index]) / edge.length)

    def pieces(self, start: float, end: float) -> list[Edge]:
        """The edges between two stations, trimmed to them."""
        found = []
        first = max(bisect_right(self.stations, start) - 1, 0)
        for index in range(first, min(bisect_left(self.stations, end), len(self.edges))):
            edge, offset = self.edges[index], self.stations[index]
            low, high = max((start - offset) / edge.length, 0), min((end - offset) / edge.length, 1)
            if (high - low) * edge.length > 1e-9 * self.length:
                found.append(edge.moved(edge.point(low), edge.point(high)))
        return found
