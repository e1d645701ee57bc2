"""Stand the stiffeners on the chains, and so find what holds the edges of the fields."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hullcollapse.arrays import Floats, Integers, Points, Rows, firsts
from hullcollapse.elements.plating.chains import CORNER, STIFFENER, Chain
from hullcollapse.elements.plating.girth import Girth
from hullcollapse.sections.layout import SAME_POINT
from hullcollapse.sections.near import maybe_near
from hullcollapse.sections.network import TOUCHING, Edge, as_lines, as_points
from hullcollapse.sections.placed import Stiffener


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


def stand(girth: Girth, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Standing:
    row = girth.row[footings(edges, stiffeners)]
    root, normal = (
        np.array([one.root for one in stiffeners], complex),
        np.array([one.normal for one in stiffeners], complex),
    )
    along = _nearest(root, girth.start[row], girth.run[row]) * girth.length[row]
    chain, station = girth.chain[row], girth.station[row] + along
    order = np.lexsort((station, chain))
    supports, support = _supports(girth, chain[order], station[order])
    # On a ring, the last may have joined the first.
    order, support = order[support.argsort(kind="stable")], np.sort(support)

    under, normal = supports[support], normal[order]
    nudge = SAME_POINT * girth.gauge[girth.edge_at(under.chain, under.station)]
    beside = (girth.edge_at(under.chain, under.station + offset) for offset in (-nudge, nudge))
    square = 1j * np.add(*(girth.run[edge] / girth.length[edge] for edge in beside))
    square *= np.where((square * normal.conjugate()).real > 0, 1, -1) / np.abs(square)
    normal = np.where(under.kind == CORNER, normal, square)
    return Standing(supports, [stiffeners[i] for i in order.tolist()], support, normal)


def _supports(girth: Girth, chain: Integers, station: Floats) -> tuple[Supports, Integers]:
    """From the stiffeners' places, in order. With the support that each stands on."""
    reach = TOUCHING * girth.gauge[girth.edge_at(chain, station)]
    places = list(zip(station.tolist(), reach.tolist(), strict=True))
    bounds = chain.searchsorted(np.arange(len(girth.chains) + 1)).tolist()
    chains, stations, kinds, standing = list[int](), list[float](), list[int](), list[int]()
    for number, one in enumerate(girth.chains):
        own, taken = _on_chain(one, places[bounds[number] : bounds[number + 1]])
        standing += [len(stations) + index for index in taken]
        chains += [number] * len(own)
        stations += own
        inner = [STIFFENER] * (len(own) - 2 * (not one.ring))
        kinds += [one.ends[0], *inner, one.ends[1]] if one.ends else inner
    kind, support = np.array(kinds, int), np.array(standing, int)
    kind[support[kind[support] != CORNER]] = STIFFENER
    return Supports(np.array(chains, int), np.array(stations, float), kind), support


def _on_chain(chain: Chain, places: list[tuple[float, float]]) -> tuple[list[float], list[int]]:
    """The supports' stations, and which each stiffener takes. Within its reach, it shares one."""
    ring, length = chain.ring, chain.length
    stations, taken = [0.0] * (not ring), []
    for station, reach in places:
        if length - station < reach:
            if ring and stations and length - station < reach - stations[0]:
                taken.append(0)
                continue
            if not ring and length - station < station:
                station = length
        if not stations or (gap := station - stations[-1]) > reach or gap > length / 2:
            stations.append(station)
        taken.append(len(stations) - 1)
    if not ring and stations[-1] < length:
        stations.append(length)
    return stations, taken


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
