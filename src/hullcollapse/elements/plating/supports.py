"""Place the stiffeners on the chains, and list the supports along each chain.

The input is the chains in `Girth` and the stiffeners' roots. A support is a corner, a free edge or
a stiffener. Supports that nearly coincide are merged, so several stiffeners may share one support.
`fields.py` then makes a field between each two adjacent supports.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hullcollapse.elements.plating.chains import CORNER, STIFFENER
from hullcollapse.elements.plating.girth import Girth
from hullcollapse.sections.joining.near import maybe_near
from hullcollapse.sections.joining.network import TOUCHING, Edge, as_lines, as_points
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.utilities.arrays import Floats, Integers, Points, Rows, firsts, in_order, rolled


@dataclass(frozen=True, eq=False)
class Supports(Rows):
    """A row for each support, sorted by chain and then by position."""

    # The number of the support's chain.
    chain: Integers
    # Its position along that chain, in mm.
    position: Floats
    # CORNER, FREE or STIFFENER.
    kind: Integers


@dataclass(frozen=True, eq=False)
class PlacedStiffeners:
    """All supports, and the stiffeners in the order of their supports."""

    supports: Supports
    stiffeners: list[Stiffener]
    # For each stiffener, its row in `supports`.
    support: Integers
    # For each stiffener, the unit normal y + iz of the plating, on the stiffener's side. At a seam
    # it is the mean of both panels, so the result does not depend on which panel has the stiffener.
    normal: Points


def place_stiffeners(
    girth: Girth, length_scale: Floats, stiffeners: Sequence[Stiffener], root_edge: Integers
) -> PlacedStiffeners:
    """Place each stiffener on the chain of the edge under it, whose number is `root_edge`.

    `length_scale` is the thickness on which tolerances are based, in mm, for each row of the girth.
    """
    root = np.array([stiffener.root for stiffener in stiffeners], complex)
    given_normal = np.array([stiffener.normal for stiffener in stiffeners], complex)
    row = girth.row_of_edge[root_edge]
    along_edge = _nearest_share(root, girth.start[row], girth.vector[row]) * girth.length[row]
    chain, position = girth.chain[row], girth.position[row] + along_edge
    order = np.lexsort((position, chain))
    chain, position = chain[order], position[order]
    tolerance = TOUCHING * length_scale[girth.edge_at(chain, position)]
    supports, support = _merged_supports(girth, chain, position, tolerance)
    # Sort again, because the last stiffener on a ring may have joined the first support.
    order, support = order[support.argsort(kind="stable")], np.sort(support)

    # Take the normal from the mean direction of the plating just before and after the support.
    at_root, given_normal = supports[support], given_normal[order]
    nudge = SAME_POINT * length_scale[girth.edge_at(at_root.chain, at_root.position)]
    both_sides = (girth.edge_at(at_root.chain, at_root.position + step) for step in (-nudge, nudge))
    normal = 1j * np.add(*(girth.vector[edge] / girth.length[edge] for edge in both_sides))
    normal *= np.where((normal * given_normal.conjugate()).real > 0, 1, -1) / np.abs(normal)
    normal = np.where(at_root.kind == CORNER, given_normal, normal)
    return PlacedStiffeners(supports, [stiffeners[i] for i in order.tolist()], support, normal)


def _merged_supports(
    girth: Girth, chain: Integers, position: Floats, tolerance: Floats
) -> tuple[Supports, Integers]:
    """Make the supports from the sorted positions of the stiffeners and the ends of the chains.

    A stiffener within `tolerance` mm of a chain's end, or of the previous support, joins that
    support. Also returns the row of each stiffener's support.
    """
    length, on_ring, is_first = girth.chain_length[chain], girth.is_ring[chain], firsts(chain)
    joins_end = ~on_ring & (length - position < np.minimum(tolerance, position))
    position = np.where(joins_end, length, position)
    first = chain.searchsorted(chain)
    closes_ring = on_ring & ~is_first & (length - position < tolerance - position[first])

    # Few stiffeners are close to the previous stiffener or the chain's start, so a loop is quick.
    limit, merged = np.minimum(tolerance, length / 2), position.copy()
    close_to_start = ~on_ring & (position <= limit)
    close = np.where(is_first, close_to_start, position - rolled(position, 1) <= limit)
    for i in np.flatnonzero(close).tolist():
        previous = 0.0 if is_first[i] else merged[i - 1]
        merged[i] = previous if position[i] - previous <= limit[i] else position[i]
    merged = np.where(closes_ring, position[first], merged)

    # Each distinct place, of a stiffener or of the end of a chain, is one support.
    open_chain = np.flatnonzero(~girth.is_ring)
    places = [
        in_order(chain, merged),
        in_order(open_chain, np.zeros(len(open_chain))),
        in_order(open_chain, girth.chain_length[open_chain]),
    ]
    keys, row = np.unique(np.concatenate(places), return_inverse=True)
    of_stiffeners, of_ends = row[: len(chain)], row[len(chain) :]
    kind = np.full(len(keys), STIFFENER)
    kind[of_ends] = girth.end_kinds[open_chain].T.ravel()
    # A stiffener supports a free edge, but a corner with a stiffener on it remains a corner.
    kind[of_stiffeners[kind[of_stiffeners] != CORNER]] = STIFFENER
    return Supports(keys.real.astype(int), keys.imag, kind), of_stiffeners


def edges_under(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Integers:
    """The number of the edge under each stiffener's root, in the same panel if possible."""
    root_edge = np.full(len(stiffeners), -1)
    if not stiffeners:
        return root_edge
    root = np.array([stiffener.root for stiffener in stiffeners], complex)
    points = np.array([(edge.start, edge.end) for edge in edges], complex)
    tolerance = np.array([edge.plating.length_scale for edge in edges])
    edge_panel = np.array([edge.plating.panel_index for edge in edges])
    stiffener_panel = np.array([stiffener.path[1] for stiffener in stiffeners])

    # A row for each pair of an edge and a stiffener that may touch.
    edge, stiffener = maybe_near(points, root[:, None], tolerance)
    start, vector = points[edge, 0], points[edge, 1] - points[edge, 0]
    gap = np.abs(start + vector * _nearest_share(root[stiffener], start, vector) - root[stiffener])
    other_panel = edge_panel[edge] != stiffener_panel[stiffener]
    order = np.lexsort((gap, other_panel, stiffener))
    order = order[(gap <= tolerance[edge])[order]]
    best = order[firsts(stiffener[order])]
    root_edge[stiffener[best]] = edge[best]

    # A stiffener that touches no edge goes to the nearest edge.
    if len(apart := np.flatnonzero(root_edge < 0)):
        tree = shapely.STRtree(as_lines(edges))
        root_edge[apart] = tree.query_nearest(as_points(root[apart].tolist()), all_matches=False)[1]
    return root_edge


def _nearest_share(point: Points, start: Points, vector: Points) -> Floats:
    """Where each line comes nearest to its point, from 0 at the line's start to 1 at its end."""
    return np.minimum(np.maximum(((point - start) / vector).real, 0), 1)
