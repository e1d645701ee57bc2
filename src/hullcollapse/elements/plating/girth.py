"""Measure positions along the chains, and find the plating that lies at or between positions.

`Girth` stores the chains from `chains.py` end to end, as arrays. All later steps describe a place
by a chain's number and a position, which is the distance along that chain in mm. They use `Girth`
to turn many such places into edges and points at once.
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
    Mask,
    Points,
    Rows,
    in_order,
    ranges,
    ratio,
    rolled,
    totals,
)

# A ring is stored this many times in a row, so that a field may pass the point where it closes.
RING_LAPS = 3


@dataclass(frozen=True, eq=False)
class Pieces(Rows):
    """The straight pieces of some intervals of plating: a row for each edge in each interval."""

    # The number of the interval that includes the piece, in rising order.
    interval: Integers
    # The row of `Girth` that the piece lies on.
    edge: Integers
    # The position of the piece's start, in mm.
    position: Floats
    # The piece's end points, y + iz, and its length, in mm.
    start: Points
    end: Points
    length: Floats

    def mean(self, values: Floats, count: int) -> Floats:
        """Average the pieces' values over each of `count` intervals, weighted by length."""
        total = totals(self.interval, values * self.length, count)
        return ratio(total, totals(self.interval, self.length, count))


class Girth:
    """The lines of all chains. Sections that differ only in scantlings can share one `Girth`."""

    # A row for each chain:
    # Its length, in mm. For a ring, this is the length of one lap.
    chain_length: Floats
    is_ring: Mask
    # CORNER or FREE, in two columns for its start and its end. A ring is given CORNER.
    end_kinds: Integers
    # The row of its first edge, in the arrays below.
    first_row: Integers

    # A row for each edge of each chain in turn, with `RING_LAPS` laps of a ring:
    chain: Integers
    # The edge's number in the section.
    number: Integers
    # The edge's start point and the vector from there to its end, y + iz, and its length, in mm.
    start: Points
    vector: Points
    length: Floats
    # The position of the edge's start, in mm.
    position: Floats
    # The change of direction from the previous row's edge, in radians.
    turn: Floats

    # For each edge of the section, by its number, the first row that holds it.
    row_of_edge: Integers
    # Two rows that pair the end of a chain with the number of each other edge that meets it.
    # The start of chain i is end 2i, and its end is 2i + 1.
    adjoining: Integers

    _latest: ClassVar[tuple[list[Any], "Girth"] | None] = None

    @classmethod
    def of(cls, edges: Sequence[Edge]) -> "Girth":
        """Make the girth of these edges, or reuse the last one if its lines were the same."""
        lines = [(edge.start, edge.end, edge.first, edge.last) for edge in edges]
        latest = cls._latest
        if latest is None or latest[0] != lines:
            cls._latest = latest = lines, cls(edges)
        return latest[1]

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.routes = routes = find_chains(edges)
        self.is_ring = np.array([route.ends is None for route in routes])
        self.end_kinds = np.array([route.ends or (CORNER, CORNER) for route in routes])
        chains = [route.steps * (1 if route.ends else RING_LAPS) for route in routes]
        edge_counts = np.array(list(map(len, chains)))
        self.chain = ranges(0, edge_counts)[0]
        self.first_row = edge_counts.cumsum() - edge_counts
        self.number, entry_node = np.array([step for steps in chains for step in steps]).T
        self.row_of_edge = np.unique(self.number, return_index=True)[1]

        # Direct each edge along its chain.
        points = np.array([(edge.start, edge.end) for edge in edges], complex)[self.number]
        backward = np.array([edge.first for edge in edges])[self.number] != entry_node
        self.start, end = np.where(backward[:, None], points[:, ::-1], points).T
        self.vector = end - self.start
        self.length = np.abs(self.vector)
        self.turn = np.abs(np.angle(self.vector / rolled(self.vector, 1)))

        node_positions = [
            list(accumulate((edges[i].length for i, _ in steps), initial=0.0)) for steps in chains
        ]
        self.position = np.array([start for nodes in node_positions for start in nodes[:-1]])
        self.chain_length = np.array(
            [nodes[len(route.steps)] for nodes, route in zip(node_positions, routes, strict=True)]
        )
        self._search_keys = in_order(self.chain, self.position)
        self._has_ring = bool(self.is_ring.any())

        at_ends = enumerate(numbers for route in routes for numbers in route.adjoining)
        pairs = [(chain_end, number) for chain_end, numbers in at_ends for number in numbers]
        self.adjoining = np.array(pairs, int).reshape(-1, 2).T

    @property
    def chain_count(self) -> int:
        return len(self.routes)

    def _row_at(self, chain: Integers, position: Floats) -> Integers:
        after = self._search_keys.searchsorted(in_order(chain, position), "right")
        return np.asarray(np.maximum(after - 1, self.first_row[chain]))

    def _in_first_lap(self, chain: Integers, position: Floats) -> Floats:
        if not self._has_ring:
            return position
        return np.where(self.is_ring[chain], position % self.chain_length[chain], position)

    def edge_at(self, chain: Integers, position: Floats) -> Integers:
        """The row of the edge at each position."""
        return self._row_at(chain, self._in_first_lap(chain, position))

    def point_at(self, chain: Integers, position: Floats) -> Points:
        """The point y + iz at each position, in mm."""
        position = self._in_first_lap(chain, position)
        edge = self._row_at(chain, position)
        share = (position - self.position[edge]) / self.length[edge]
        return np.asarray(self.start[edge] + self.vector[edge] * share)

    def pieces(self, chain: Integers, start: Floats, end: Floats) -> Pieces:
        """Cut each interval, from position `start` to `end`, at the nodes between its edges."""
        first_edge = self._row_at(chain, start)
        past_last_edge = self._search_keys.searchsorted(in_order(chain, end))
        interval, edge = ranges(first_edge, np.maximum(past_last_edge - first_edge, 0))
        edge_position, edge_length = self.position[edge], self.length[edge]
        # The piece's ends, measured from the start of its edge.
        low = np.maximum(start[interval] - edge_position, 0)
        high = np.minimum(end[interval] - edge_position, edge_length)
        origin, direction = self.start[edge], self.vector[edge] / edge_length
        pieces = Pieces(
            interval=interval,
            edge=edge,
            position=edge_position + low,
            start=origin + direction * low,
            end=origin + direction * high,
            length=high - low,
        )
        has_length = pieces.length > 1e-9 * self.chain_length[chain[interval]]
        return pieces if has_length.all() else pieces[has_length]
