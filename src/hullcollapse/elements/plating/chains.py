"""Chains of plating from corner to corner."""

from collections.abc import Sequence
from typing import NamedTuple

from hullcollapse.sections.joining.curvature import KNUCKLE, turn_at
from hullcollapse.sections.joining.network import Edge, edges_at_nodes

# What holds the edge of a field: a corner, nothing, or a stiffener.
CORNER, FREE, STIFFENER = range(3)


class Route(NamedTuple):
    """A chain: edges end to end, with no junction or knuckle between them."""

    # Each edge's number, and the node at which the chain enters it.
    steps: list[tuple[int, int]]
    # A ring has none.
    ends: tuple[int, int] | None
    # The other edges that meet each end.
    beside: list[list[int]]


def find_chains(edges: Sequence[Edge]) -> list[Route]:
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
            node, index, steps = origin, first, []
            while index not in seen:
                seen.add(index)
                steps.append((index, node))
                node = edges[index].first + edges[index].last - node
                if node not in ends:
                    index = sum(meeting[node]) - index
            beside = [
                [other for other in meeting[end] if other != own]
                for end, own in ((origin, first), (node, index))
            ]
            kinds = (ends[origin], ends[node]) if origin in ends else None
            chains.append(Route(steps, kinds, beside))
    return chains
