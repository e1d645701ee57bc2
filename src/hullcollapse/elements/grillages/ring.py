"""Lay out the transverse frames of a section as a plane framework, and divide it into grillages.

The framework is called the *ring*. It follows the plating, in short straight segments. A grillage
runs from one junction, knuckle, bilge, row of pillars or free edge to the next. These lines only
say which plating is checked together: `stability.py` finds how well each of them holds the frames.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count, groupby, pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.girders.conversion import GirderConversion
from hullcollapse.elements.grillages.frames import (
    OF_SECTION,
    DoubleSkins,
    frame_inertia,
    frame_source,
    remaining_share,
)
from hullcollapse.elements.grillages.pillars import pillar_heads
from hullcollapse.elements.plating.chains import ChainRoute, find_chains
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.damage import Damage
from hullcollapse.model.section import Section
from hullcollapse.sections.joining.curvature import signed_turn
from hullcollapse.sections.joining.network import Edge, Groups
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows

# The turns, in radians, over which a knuckle and a bend come to divide a grillage.
_KNUCKLE, _BEND = (math.radians(15), math.radians(25)), (math.radians(35), math.radians(45))
# The width of an opening ÷ the frame spacing, from a manhole between two frames to a hatch.
_OPENING = (0.8, 1.0)
# The number of segments across a grillage, and across plating whose frames are rigid.
_SEGMENTS, _RIGID_SEGMENTS = 12, 1
# A segment below this share of the hull's size would make the stiffness matrix ill-conditioned.
_SHORTEST = 1e-3
NO_GRILLAGE = -1


@dataclass(frozen=True, eq=False)
class Segments(Rows):
    """Straight pieces of plating with their frames, in mm and MPa."""

    start: Points
    end: Points
    first: Integers
    last: Integers
    # The index of the panel in the section, and `frame_source`.
    panel: Integers
    source: Integers
    thickness: Floats
    modulus: Floats
    spacing: Floats
    # The inertia of a frame as built, which is infinite if it is rigid, and `remaining_share`.
    inertia: Floats
    remaining: Floats
    in_double_skin: Mask
    in_opening: Mask
    grillage: Integers

    @property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)

    @property
    def tangent(self) -> Points:
        return np.asarray((self.end - self.start) / self.length)

    def nearest(self, points: Points) -> tuple[Integers, Floats, Floats]:
        """For each point: the nearest segment, the share of its length, and the distance."""
        run = self.end - self.start
        along = (points[:, None] - self.start) / run
        share = along.real.clip(0, 1)
        distance = np.abs((along - share) * run)
        segment, row = distance.argmin(axis=1), np.arange(len(points))
        return segment, share[row, segment], distance[row, segment]


class Prop(NamedTuple):
    """A row of pillars, or a corrugated bulkhead, which holds a node in one direction."""

    node: int
    place: complex
    direction: complex


@dataclass(frozen=True, eq=False)
class Ring:
    """The frames of a section. `size` is the hull's breadth or depth, whichever is greater."""

    segments: Segments
    props: Sequence[Prop]
    size: float

    @property
    def grillage_count(self) -> int:
        return int(self.segments.grillage.max(initial=NO_GRILLAGE)) + 1

    def ends(self, grillage: int) -> dict[int, complex]:
        """The two nodes at which a grillage ends, with their places."""
        part = self.segments[self.segments.grillage == grillage]
        nodes = [*part.first.tolist(), *part.last.tolist()]
        places, uses = dict(zip(nodes, [*part.start, *part.end], strict=True)), Counter(nodes)
        return {node: complex(places[node]) for node in uses if uses[node] == 1}

    def is_free(self, node: int) -> bool:
        """Whether the frames end at this node, with nothing to support them."""
        meeting = np.sum(self.segments.first == node) + np.sum(self.segments.last == node)
        return bool(meeting == 1) and all(prop.node != node for prop in self.props)


class RingLayout:
    """Makes the ring of the plating that a damage leaves. `intact` are the edges without it.

    A line may count only partly as the edge of a grillage. `at` decides for one threshold, and
    `shares` are the values with which it compares that threshold.
    """

    def __init__(
        self,
        section: Section,
        intact: Sequence[Edge],
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
        scantlings: Scantlings,
        damage: Damage | None,
    ) -> None:
        self._section, self._scantlings = section, scantlings
        self._size = max(scantlings.size.real, scantlings.size.imag)
        profiles = [stiffener for stiffener in stiffeners if not stiffener.profile.solid]
        self._girders = GirderConversion(edges, profiles, scantlings)
        self.pillars, self.lost_pillars = pillar_heads(section, intact, damage)
        skins = DoubleSkins(intact).shares(edges)
        self._skin_share = {
            id(edge): float(share) * (frame_source(edge.plating, section) == OF_SECTION)
            for edge, share in zip(edges, skins, strict=True)
        }
        self._hatch_share = _hatch_shares(edges)
        self.shares = [
            *self._girders.shares,
            *self._skin_share.values(),
            *self._hatch_share.values(),
            *(share for route in find_chains(edges) for _, share in _turns(_along(route, edges))),
        ]

    def at(self, threshold: float) -> Ring:
        """The ring in which every decision with a share above the threshold is "yes"."""
        plating = [
            edge
            for edge in self._girders.at(threshold)[0]
            if self._hatch_share.get(id(edge), 0) <= threshold
        ]
        edges = [edge for edge in plating if not edge.plating.panel.corrugated]
        bulkheads = [edge for edge in plating if edge.plating.panel.corrugated]

        def properties(edge: Edge) -> tuple[float, ...]:
            sheet, section = edge.plating, self._section
            inertia = frame_inertia(sheet, section)
            has_floors = self._skin_share[id(edge)] > threshold and math.isfinite(inertia)
            return (
                sheet.panel_index,
                frame_source(sheet, section),
                self._scantlings.thickness(sheet),
                sheet.material.modulus,
                sheet.length,
                math.inf if has_floors else inertia,
                remaining_share(sheet, self._scantlings),
                has_floors,
                sheet.opening,
            )

        of_edges = np.array(list(map(properties, edges))).reshape(-1, 9)
        mesh = _Mesh(edges, of_edges, self._size)
        for route in find_chains(edges):
            mesh.add(route, threshold, self.pillars, bulkheads)
        return mesh.ring()


def _along(route: ChainRoute, edges: Sequence[Edge]) -> list[Edge]:
    return [edges[index].leaving(node) for index, node in route.steps]


def _turns(chain: Sequence[Edge]) -> Iterator[tuple[float, float]]:
    """The girth to each knuckle and to the middle of each bend, and how far it divides a chain."""
    stations = [0.0, *accumulate(edge.length for edge in chain)]
    for station, (before, after) in zip(stations[1:], pairwise(chain), strict=False):
        if not (before.arc and after.arc):
            yield station, ramp(abs(signed_turn(before, after)), *_KNUCKLE)
    for curved, group in groupby(range(len(chain)), lambda index: bool(chain[index].arc)):
        if curved:
            indices = list(group)
            turned = np.cumsum([0, *(chain[i].length * abs(chain[i].curvature) for i in indices)])
            middle = np.interp(turned[-1] / 2, turned, stations[indices[0] : indices[-1] + 2])
            yield float(middle), ramp(float(turned[-1]), *_BEND)


def _hatch_shares(edges: Sequence[Edge]) -> dict[int, float]:
    """How far the frames are cut at each edge that lies in an opening, by the edge's `id`."""
    openings, joined = [edge for edge in edges if edge.plating.opening], Groups()
    for edge in openings:
        joined.join(edge.first, edge.last)
    widths = Counter[int]()
    for edge in openings:
        widths[joined.find(edge.first)] += edge.length  # type: ignore[assignment]
    return {
        id(edge): ramp(widths[joined.find(edge.first)] / edge.plating.length, *_OPENING)
        for edge in openings
    }


class _Mesh:
    """Collects the segments of a ring, one chain of plating at a time.

    `of_edges` has the columns of `Segments` from `panel` to `in_opening`, for each edge.
    """

    def __init__(self, edges: Sequence[Edge], of_edges: Floats, size: float) -> None:
        self._edges, self._of_edges, self._size = edges, of_edges, size
        self._shortest, self._bends = _SHORTEST * size, np.isfinite(of_edges[:, 5])
        used = (node for edge in edges for node in (edge.first, edge.last))
        self._new_nodes, self._same_nodes = count(max(used, default=0) + 1), Groups()
        # For each segment: its two ends, and its two nodes and the index of its edge.
        self._ends, self._numbers = list[tuple[complex, complex]](), list[tuple[int, int, int]]()
        self._borders, self._props = set[int](), list[Prop]()

    def add(
        self,
        route: ChainRoute,
        threshold: float,
        pillars: Sequence[complex],
        bulkheads: Sequence[Edge],
    ) -> None:
        """Mesh a chain. `bulkheads` are the corrugated edges, which are not part of the ring."""
        chain = _along(route, self._edges)
        stations = np.cumsum([0, *(edge.length for edge in chain)])
        if stations[-1] < self._shortest:
            self._same_nodes.join(chain[0].first, chain[-1].last)
            return
        props = list(self._props_on(chain, stations, pillars, bulkheads))
        borders = [station for station, share in _turns(chain) if share > threshold]
        borders += [station for station, _ in props]
        bends = any(self._bends[index] for index, _ in route.steps)
        stops = self._stops(stations, borders, _SEGMENTS if bends else _RIGID_SEGMENTS)
        corners = [*(edge.start for edge in chain), chain[-1].end]
        places = np.interp(stops, stations, corners).tolist()
        nodes = [chain[0].first, *(next(self._new_nodes) for _ in stops[2:]), chain[-1].last]
        under = stations.searchsorted((stops[:-1] + stops[1:]) / 2) - 1
        self._ends += pairwise(places)
        self._numbers += [
            (*pair, route.steps[step][0]) for pair, step in zip(pairwise(nodes), under, strict=True)
        ]
        self._borders.update(nodes[abs(stops - station).argmin()] for station in borders)
        if route.ends:
            self._borders.update((nodes[0], nodes[-1]))
        for station, direction in props:
            stop = abs(stops - station).argmin()
            self._props.append(Prop(nodes[stop], places[stop], direction))

    def _props_on(
        self,
        chain: Sequence[Edge],
        stations: Floats,
        pillars: Sequence[complex],
        bulkheads: Sequence[Edge],
    ) -> Iterator[tuple[float, complex]]:
        """The girth to each prop of a chain, and the direction in which it holds the frames."""
        for edge, station in zip(chain, stations.tolist(), strict=False):
            for head in pillars:
                if abs(edge.point(share := edge.nearest(head)) - head) < edge.plating.length_scale:
                    yield station + share * edge.length, 1j
            for bulkhead in bulkheads:
                for node, girth in ((edge.first, station), (edge.last, station + edge.length)):
                    if node in (bulkhead.first, bulkhead.last):
                        yield girth, unit(bulkhead.end - bulkhead.start)

    def _stops(self, stations: Floats, borders: Sequence[float], across: int) -> Floats:
        """The girth to each node of a chain, whose edges end at `stations`."""
        kept = [0.0, float(stations[-1])]

        def keep(candidates: Sequence[float]) -> list[float]:
            for station in candidates:
                if min(abs(station - other) for other in kept) >= self._shortest:
                    kept.append(station)
            return sorted(kept)

        limits = np.array(keep(borders))
        stops = [0.0]
        for start, end in pairwise(keep(stations.tolist())):
            breadth = np.diff(limits)[limits.searchsorted((start + end) / 2) - 1]
            longest = max(breadth / across, 2 * self._shortest)
            stops += list(
                np.linspace(start, end, math.ceil((end - start) / longest - 1e-6) + 1)[1:]
            )
        return np.array(stops)

    def ring(self) -> Ring:
        """The ring of all the chains that were added, with its grillages numbered."""
        same = self._same_nodes.find
        borders = set(map(same, self._borders))
        start, end = np.array(self._ends, complex).reshape(-1, 2).T
        numbers = [(same(first), same(last), edge) for first, last, edge in self._numbers]
        first, last, edge = np.array(numbers, int).reshape(-1, 3).T
        panel, source, thickness, modulus, spacing, inertia, *rest = self._of_edges[edge].T
        remaining, in_double_skin, in_opening = rest

        flexible, joined = np.flatnonzero(np.isfinite(inertia)).tolist(), Groups()
        first_at = dict[int, int]()
        for segment in flexible:
            for node in set(numbers[segment][:2]) - borders:
                joined.join(segment, first_at.setdefault(node, segment))
        grillage, labels = np.full(len(edge), NO_GRILLAGE), dict[int, int]()
        for segment in flexible:
            grillage[segment] = labels.setdefault(joined.find(segment), len(labels))
        segments = Segments(
            start, end, first, last, panel.astype(int), source.astype(int), thickness, modulus,
            spacing, inertia, remaining, in_double_skin > 0, in_opening > 0, grillage,
        )  # fmt: skip
        props = dict.fromkeys(prop._replace(node=same(prop.node)) for prop in self._props)
        return Ring(segments, list(props), self._size)
