"""All the chains as columns, so that many places on them are found at once.

A place is a chain's number and a station along it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, ClassVar

import numpy as np

from hullcollapse.elements.plating.chains import CORNER, find_chains
from hullcollapse.sections.joining.network import Edge
from hullcollapse.utilities.arrays import (
    Floats,
    Integers,
    Points,
    Rows,
    in_order,
    ranges,
    ratio,
    rolled,
    totals,
)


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
    """It knows the lines alone, so sections that differ only in scantlings share one.

    `lap`, `ring`, `ends` and `first` go by chain. The other columns go by each chain's edges in
    turn, and a ring goes round three times, so that a field may pass its seam.
    """

    _latest: ClassVar[tuple[list[Any], "Girth"] | None] = None

    @classmethod
    def of(cls, edges: Sequence[Edge]) -> "Girth":
        lines, latest = [(e.start, e.end, e.first, e.last) for e in edges], cls._latest
        if latest is None or latest[0] != lines:
            cls._latest = latest = lines, cls(edges)
        return latest[1]

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.routes = routes = find_chains(edges)
        self.ring = np.array([route.ends is None for route in routes])
        self.ends = np.array([route.ends or (CORNER, CORNER) for route in routes])
        steps = [route.steps * (1 if route.ends else 3) for route in routes]
        counts = np.array(list(map(len, steps)))
        self.chain, self.first = ranges(0, counts)[0], counts.cumsum() - counts
        # Each row's edge in the section, and the first row of each of those.
        self.number, node = np.array([step for own in steps for step in own]).T
        self.row = np.unique(self.number, return_index=True)[1]
        ends = np.array([(edge.start, edge.end) for edge in edges], complex)[self.number]
        backward = np.array([edge.first for edge in edges])[self.number] != node
        self.start, end = np.where(backward[:, None], ends[:, ::-1], ends).T
        self.run = end - self.start
        self.length = np.abs(self.run)
        # From the edge before it.
        self.turn = np.abs(np.angle(self.run / rolled(self.run, 1)))
        stations = [
            list(accumulate((edges[i].length for i, _ in own), initial=0.0)) for own in steps
        ]
        self.station = np.array([station for own in stations for station in own[:-1]])
        self.lap = np.array(
            [own[len(route.steps)] for own, route in zip(stations, routes, strict=True)]
        )
        self._keys, self._any_ring = in_order(self.chain, self.station), bool(self.ring.any())
        # Each end of a chain, numbered two to a chain, with each other edge that meets it.
        sides = enumerate(others for route in routes for others in route.beside)
        self.meeting = (
            np.array([(end, i) for end, others in sides for i in others], int).reshape(-1, 2).T
        )

    def _row_at(self, chain: Integers, station: Floats) -> Integers:
        after = self._keys.searchsorted(in_order(chain, station), "right")
        return np.asarray(np.maximum(after - 1, self.first[chain]))

    def _in_lap(self, chain: Integers, station: Floats) -> Floats:
        if not self._any_ring:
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
