"""Connect the edges of the plating into chains that run from corner to corner.

This is the first step of the division. A chain ends at a junction, at a knuckle of over 30° or at
a free edge. It continues across seams between panels, so the elements do not depend on how the
user split the plating. `girth.py` then measures positions along the chains.
"""

from collections.abc import Sequence
from typing import NamedTuple

from hullcollapse.sections.joining.curvature import KNUCKLE, turn_at
from hullcollapse.sections.joining.network import Edge, edges_at_nodes

# The kinds of support that bound a field.
CORNER, FREE, STIFFENER = range(3)


class ChainRoute(NamedTuple):
    """The edges of one chain, in order, with no junction or knuckle between them."""

    # Each edge's number, and the node at which the chain enters that edge.
    steps: list[tuple[int, int]]
    # CORNER or FREE, for the start and the end of the chain. None for a ring.
    ends: tuple[int, int] | None
    # The numbers of the other edges that meet the chain at its start, and at its end.
    adjoining: list[list[int]]


def find_chains(edges: Sequence[Edge]) -> list[ChainRoute]:
    """Put every edge into exactly one chain."""
    edges_at = edges_at_nodes(edges)
    end_kinds = {}
    for node, indices in edges_at.items():
        if len(indices) == 1:
            end_kinds[node] = FREE
        elif len(indices) > 2 or turn_at(node, edges[indices[0]], edges[indices[1]]) > KNUCKLE:
            end_kinds[node] = CORNER

    chains, seen = [], set()
    # Start from the corners and free edges. Any edges that remain after that form rings.
    for origin in [*end_kinds, *edges_at]:
        for first in edges_at[origin]:
            if first in seen:
                continue
            node, index, steps = origin, first, []
            while index not in seen:
                seen.add(index)
                steps.append((index, node))
                # Go to the other end of this edge, and on to the other edge that meets it there.
                node = edges[index].first + edges[index].last - node
                if node not in end_kinds:
                    index = sum(edges_at[node]) - index
            adjoining = [
                [other for other in edges_at[end_node] if other != end_edge]
                for end_node, end_edge in ((origin, first), (node, index))
            ]
            ends = (end_kinds[origin], end_kinds[node]) if origin in end_kinds else None
            chains.append(ChainRoute(steps, ends, adjoining))
    return chains
