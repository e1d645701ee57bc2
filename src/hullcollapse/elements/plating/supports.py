"""Stand the stiffeners on the chains, and so find what holds the edges of the fields."""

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
    """In order along each chain. `kind` is CORNER, FREE or STIFFENER."""

    chain: Integers
    station: Floats
    kind: Integers


@dataclass(frozen=True, eq=False)
class Standing:
    """The stiffeners in the order of their supports, each with its support's number."""

    supports: Supports
    stiffeners: list[Stiffener]
    support: Integers
    # Square to the joined plating, so that a seam between panels changes nothing.
    normal: Points


def stand(
    girth: Girth, gauge: Floats, stiffeners: Sequence[Stiffener], footing: Integers
) -> Standing:
    """`gauge` goes by the girth's rows."""
    root = np.array([one.root for one in stiffeners], complex)
    normal = np.array([one.normal for one in stiffeners], complex)
    row = girth.row[footing]
    along = _nearest(root, girth.start[row], girth.run[row]) * girth.length[row]
    chain, station = girth.chain[row], girth.station[row] + along
    order = np.lexsort((station, chain))
    chain, station = chain[order], station[order]
    reach = TOUCHING * gauge[girth.edge_at(chain, station)]
    supports, support = _supports(girth, chain, station, reach)
    # On a ring, the last may have joined the first.
    order, support = order[support.argsort(kind="stable")], np.sort(support)

    under, normal = supports[support], normal[order]
    nudge = SAME_POINT * gauge[girth.edge_at(under.chain, under.station)]
    beside = (girth.edge_at(under.chain, under.station + offset) for offset in (-nudge, nudge))
    square = 1j * np.add(*(girth.run[edge] / girth.length[edge] for edge in beside))
    square *= np.where((square * normal.conjugate()).real > 0, 1, -1) / np.abs(square)
    normal = np.where(under.kind == CORNER, normal, square)
    return Standing(supports, [stiffeners[i] for i in order.tolist()], support, normal)


def _supports(
    girth: Girth, chain: Integers, station: Floats, reach: Floats
) -> tuple[Supports, Integers]:
    """From the stiffeners' places, in order. With the support that each stands on.

    One that is within its reach of a support shares it.
    """
    lap, ring, opens = girth.lap[chain], girth.ring[chain], firsts(chain)
    station = np.where(~ring & (lap - station < np.minimum(reach, station)), lap, station)
    first = chain.searchsorted(chain)
    round_to_first = ring & ~opens & (lap - station < reach - station[first])
    # The station of each one's support. Few are close to the one before, and may share its.
    near, held = np.minimum(reach, lap / 2), station.copy()
    close = np.where(opens, ~ring & (station <= near), station - rolled(station, 1) <= near)
    for i in np.flatnonzero(close).tolist():
        before = 0.0 if opens[i] else held[i - 1]
        held[i] = before if station[i] - before <= near[i] else station[i]
    held = np.where(round_to_first, station[first], held)

    ended = np.flatnonzero(~girth.ring)
    places = [
        in_order(chain, held),
        in_order(ended, 0 * girth.lap[ended]),
        in_order(ended, girth.lap[ended]),
    ]
    keys, number = np.unique(np.concatenate(places), return_inverse=True)
    support, kind = number[: len(chain)], np.full(len(keys), STIFFENER)
    kind[number[len(chain) :]] = girth.ends[ended].T.ravel()
    kind[support[kind[support] != CORNER]] = STIFFENER
    return Supports(keys.real.astype(int), keys.imag, kind), support


def footings(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Integers:
    """The edge that each stiffener stands on, one of its own panel's if possible."""
    found = np.full(len(stiffeners), -1)
    if not stiffeners:
        return found
    root = np.array([one.root for one in stiffeners], complex)
    ends = np.array([(edge.start, edge.end) for edge in edges], complex)
    reach = np.array([edge.plating.gauge for edge in edges])
    edge, bar = maybe_near(ends, root[:, None], reach)
    start, run = ends[edge, 0], ends[edge, 1] - ends[edge, 0]
    gap = np.abs(start + run * _nearest(root[bar], start, run) - root[bar])
    panels = np.array([one.plating.panel_index for one in edges])
    foreign = panels[edge] != np.array([one.path[1] for one in stiffeners])[bar]
    order = np.lexsort((gap, foreign, bar))
    order = order[(gap <= reach[edge])[order]]
    best = order[firsts(bar[order])]
    found[bar[best]] = edge[best]
    if len(far := np.flatnonzero(found < 0)):
        tree = shapely.STRtree(as_lines(edges))
        found[far] = tree.query_nearest(as_points(root[far].tolist()), all_matches=False)[1]
    return found


def _nearest(point: Points, start: Points, run: Points) -> Floats:
    """The share of each line at which it comes nearest to its point."""
    return np.minimum(np.maximum(((point - start) / run).real, 0), 1)
