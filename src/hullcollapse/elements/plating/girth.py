"""All the chains as columns, so that many places on them are found at once.

A place is a chain's number and a station along it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.arrays import Floats, Integers, Points, Rows, in_order, ranges, ratio, totals
from hullcollapse.elements.plating.chains import find_chains
from hullcollapse.sections.network import Edge


@dataclass(frozen=True, eq=False)
class Pieces(Rows):
    """What lies of each edge between pairs of stations. `owner` says which pair."""

    owner: Integers
    edge: Integers
    station: Floats
    start: Points
    end: Points
    length: Floats

    def mean(self, values: Floats, count: int) -> Floats:
        """By length, for each of so many owners."""
        total = totals(self.owner, values * self.length, count)
        return ratio(total, totals(self.owner, self.length, count))


class Girth:
    """`lap` and `ring` are by chain, and the other columns by each chain's edges in turn."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.chains = chains = find_chains(edges)
        self.lap = np.array([chain.length for chain in chains])
        self.ring = np.array([chain.ring for chain in chains])
        self.edges = [edge for chain in chains for edge in chain.edges]
        counts = np.array([len(chain.edges) for chain in chains])
        self.chain, self._first = ranges(0, counts)[0], counts.cumsum() - counts
        self.station = np.array([station for chain in chains for station in chain.stations[:-1]])
        self.start = np.array([edge.start for edge in self.edges], complex)
        self.run = np.array([edge.end for edge in self.edges], complex) - self.start
        self.length = np.abs(self.run)
        self.gauge = np.array([edge.plating.gauge for edge in self.edges])
        self._keys = in_order(self.chain, self.station)
        # The row of each of the section's edges.
        self.row = np.empty(len(edges), int)
        self.row[[number for chain in chains for number in chain.numbers]] = ranges(
            self._first, np.where(self.ring, counts // 3, counts)
        )[1]

    def _row_at(self, chain: Integers, station: Floats) -> Integers:
        after = self._keys.searchsorted(in_order(chain, station), "right")
        return np.asarray(np.maximum(after - 1, self._first[chain]))

    def _in_lap(self, chain: Integers, station: Floats) -> Floats:
        if not self.ring.any():
            return station
        return np.where(self.ring[chain], station % self.lap[chain], station)

    def edge_at(self, chain: Integers, station: Floats) -> Integers:
        return self._row_at(chain, self._in_lap(chain, station))

    def point_at(self, chain: Integers, station: Floats) -> Points:
        station = self._in_lap(chain, station)
        edge = self._row_at(chain, station)
        share = (station - self.station[edge]) / self.length[edge]
        return np.asarray(self.start[edge] + self.run[edge] * share)

    def pieces(self, chain: Integers, start: Floats, end: Floats) -> Pieces:
        first = self._row_at(chain, start)
        beyond = self._keys.searchsorted(in_order(chain, end))
        owner, edge = ranges(first, np.maximum(beyond - first, 0))
        offset, whole = self.station[edge], self.length[edge]
        low, high = np.maximum(start[owner] - offset, 0), np.minimum(end[owner] - offset, whole)
        origin, way = self.start[edge], self.run[edge] / whole
        found = Pieces(
            owner, edge, offset + low, origin + way * low, origin + way * high, high - low
        )
        real = found.length > 1e-9 * self.lap[chain[owner]]
        return found if real.all() else found[real]
