"""Recognise the drawn webs that may be stiffeners, and judge how far each of them is a stiffener.

The search starts at each free edge and follows the plating inwards. A web that ends in a free edge
or a face plate is a possible girder. Its proportions then give a share from 0 (plating) to 1 (a
stiffener), by the ranges under "Thresholds" in docs/theory.md. `conversion.py` converts them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median
from typing import Any

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.bends import NEARLY_A_BEND
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.curvature import KNUCKLE, signed_turn
from hullcollapse.sections.joining.network import TOUCHING, Edge, edges_at_nodes
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Stiffener

# In each pair, a web is plating at the first value and fully a stiffener at the second.
_DEPTH_TO_SPAN, _DEPTH_TO_HULL, _FACE_TO_DEPTH = (0.75, 0.5), (0.6, 0.4), (1.5, 1.0)
# A bend must be short to count as a corner, and must not fold the plating back on itself (degrees).
_BEND_LENGTH_TO_THICKNESS, _TURN_ANGLE = (60, 40), (160, 140)
# A web with no flange is plating if it is both slender and small compared with the hull. The class
# rules treat such a stringer as plating too.
_DEPTH_TO_THICKNESS, _STRINGER_TO_HULL = (150, 120), (0.05, 0.1)
# On the edge of plating, a flanged web is a stiffener if it is upright, like a coaming, or shallow,
# like a gunwale bar.
_SINE_OF_SLOPE, _EDGE_DEPTH_TO_SPAN = (0.5, 0.7), (0.15, 0.1)
# Edges with their numbers, in order, each directed away from the free edge.
EdgeRun = list[tuple[int, Edge]]


@dataclass(frozen=True)
class GirderPlate:
    """A web or half of a face plate: plating up to a turn or a junction."""

    straight: EdgeRun
    # The bend at the end of the straight part, if there is one.
    bend: EdgeRun
    # How far the turn or junction at its end counts as a corner, from 0 to 1.
    corner_share: float

    @property
    def run(self) -> EdgeRun:
        return self.straight + self.bend

    @property
    def length(self) -> float:
        return sum(edge.length for _, edge in self.run)

    @property
    def last_edge(self) -> Edge:
        return self.run[-1][1]

    @property
    def last_edge_number(self) -> int:
        return self.run[-1][0]

    @property
    def end_node(self) -> int:
        return self.last_edge.last

    @property
    def direction(self) -> complex:
        """The unit vector y + iz along the plate, away from the free edge."""
        run = self.straight or self.bend
        return unit(run[-1][1].end - run[0][1].start)


@dataclass(frozen=True, eq=False)
class DrawnGirder:
    """A web with no face plate, or with a face plate on one side or on both sides."""

    web: GirderPlate
    faces: tuple[GirderPlate, ...]
    # How far it counts as a stiffener, from 0 to 1.
    stiffener_share: float

    @property
    def root_node(self) -> int:
        return self.web.end_node

    @property
    def run(self) -> EdgeRun:
        return [pair for plate in (self.web, *self.faces) for pair in plate.run]

    @property
    def edge_numbers(self) -> set[int]:
        return {number for number, _ in self.run}


class GirderSearch:
    """The possible girders of a section.

    `options` has a list for each free edge. The list has the girder whose face plate ends at that
    edge, if there is such a girder, and then the girder whose web ends there.
    """

    def __init__(
        self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener], scantlings: Scantlings
    ) -> None:
        self.edges, self.edges_at = edges, edges_at_nodes(edges)
        self._stiffeners, self._scantlings = stiffeners, scantlings
        from_free_edges = [
            plates
            for node, numbers in self.edges_at.items()
            if len(numbers) == 1 and (plates := list(self._plates_from(node, numbers[0])))
        ]
        # A plate from a free edge to a junction of three edges may be half of a tee's face plate.
        halves_at: dict[int, list[GirderPlate]] = {}
        for outer, *inner in from_free_edges:
            if not inner and len(self.edges_at[outer.end_node]) == 3:
                halves_at.setdefault(outer.end_node, []).append(outer)
        tees = {node: self._tee(node, halves) for node, halves in halves_at.items()}
        self.options: list[list[DrawnGirder]] = []
        for outer, *inner in from_free_edges:
            flanged = self._girder(inner[0], (outer,)) if inner else tees.get(outer.end_node)
            flat_bar = self._girder(outer, ())
            self.options.append([girder for girder in (flanged, flat_bar) if girder])

    def _plates_from(self, node: int, number: int) -> Iterator[GirderPlate]:
        """Follow edge `number` from this node to a junction or free edge, split at each turn."""
        run = [(number, self.edges[number].leaving(node))]
        while len(meeting := self.edges_at[run[-1][1].last]) == 2 and run[-1][1].last != node:
            # Go on to the other of the two edges.
            number = sum(meeting) - run[-1][0]
            run.append((number, self.edges[number].leaving(run[-1][1].last)))
        straight, start = EdgeRun(), 0
        for piece, curved in _edges_and_bends(run):
            # Include the turn into this piece and, for a bend, the turn out of it.
            stop = start + len(piece) + (1 if curved else 0)
            edges = [edge for _, edge in run[max(start - 1, 0) : stop]]
            start += len(piece)
            turns = [signed_turn(*pair) for pair in pairwise(edges)]
            # A knuckle beside a bend is a separate corner.
            if straight and abs(turns[0]) > (KNUCKLE if curved else NEARLY_A_BEND):
                yield GirderPlate(straight, [], _corner_share(turns.pop(0)))
                straight = []
            turn = sum(turn for turn in turns if abs(turn) <= KNUCKLE)
            if curved and abs(turn) > NEARLY_A_BEND:
                shortness = ramp(_length_to_thickness(piece), *_BEND_LENGTH_TO_THICKNESS)
                yield GirderPlate(straight, piece, shortness * _corner_share(turn))
                straight = []
            else:
                straight = straight + piece
        if straight:
            yield GirderPlate(straight, [], 1.0)

    def _tee(self, node: int, halves: Sequence[GirderPlate]) -> DrawnGirder | None:
        """The girder whose face plate consists of these halves, which meet at the node."""
        if len(halves) != 2 or not in_line(halves[0].last_edge, halves[1].last_edge):
            return None
        (web_edge,) = set(self.edges_at[node]) - {half.last_edge_number for half in halves}
        return self._girder(next(self._plates_from(node, web_edge)), tuple(halves))

    def _girder(self, web: GirderPlate, faces: tuple[GirderPlate, ...]) -> DrawnGirder | None:
        """The girder of these plates, or None if they must remain plating."""
        girder = DrawnGirder(web, faces, 0.0)
        if not web.straight or len(self.edges_at[girder.root_node]) == 1:
            return None
        panels = (edge.plating.panel for _, edge in girder.run)
        if any(panel.corrugated or panel.element for panel in panels):
            return None
        share = self._stiffener_share(girder)
        if not share or self._is_stiffened(girder):
            return None
        return DrawnGirder(web, faces, share)

    def _stiffener_share(self, girder: DrawnGirder) -> float:
        """The lowest share that any of the girder's proportions gives."""
        web, faces = girder.web, girder.faces
        span = min(edge.plating.length for _, edge in girder.run)
        points = [point for _, edge in girder.run for point in (edge.start, edge.end)]
        y, z = [point.real for point in points], [point.imag for point in points]
        share_of_hull = float(self._scantlings.share_of_hull(max(y) - min(y), max(z) - min(z)))
        face_width = max((face.length for face in faces), default=0.0)
        shares = [
            *(plate.corner_share for plate in (web, *faces)),
            ramp(max(web.length, face_width) / span, *_DEPTH_TO_SPAN),
            ramp(share_of_hull, *_DEPTH_TO_HULL),
            ramp(face_width / web.length, *_FACE_TO_DEPTH),
        ]
        if not faces:
            stocky = ramp(_length_to_thickness(web.run), *_DEPTH_TO_THICKNESS)
            shares.append(max(stocky, ramp(share_of_hull, *_STRINGER_TO_HULL)))
        elif len(self.edges_at[girder.root_node]) == 2:
            upright = ramp(abs(web.direction.imag), *_SINE_OF_SLOPE)
            shares.append(max(upright, ramp(web.length / span, *_EDGE_DEPTH_TO_SPAN)))
        return min(shares)

    def _is_stiffened(self, girder: DrawnGirder) -> bool:
        """Whether the girder carries any stiffener, other than a stiffener at its root."""
        panels = {edge.plating.panel_index for _, edge in girder.run}
        root_edge = girder.web.last_edge
        tolerance = TOUCHING * root_edge.plating.length_scale
        stiffeners = [
            stiffener
            for panel in panels
            for stiffener in self._stiffeners_by_panel[panel]
            if abs(stiffener.root - root_edge.end) > tolerance
        ]
        if not stiffeners:
            return False
        numbers = [i for i, edge in enumerate(self.edges) if edge.plating.panel_index in panels]
        stiffened_edges = edges_under([self.edges[i] for i in numbers], stiffeners)
        return not girder.edge_numbers.isdisjoint(numbers[i] for i in stiffened_edges.tolist())

    @cached_property
    def _stiffeners_by_panel(self) -> dict[Any, list[Stiffener]]:
        by_panel = defaultdict(list)
        for stiffener in self._stiffeners:
            by_panel[stiffener.path[1]].append(stiffener)
        return by_panel


def _edges_and_bends(run: EdgeRun) -> Iterator[tuple[EdgeRun, bool]]:
    """Yield each straight edge with False, and the chords of each bend with True.

    A short web between two bends may have been included in their arc. It is recognised as
    straight because it is much longer than the chords.
    """
    for arc, group in groupby(run, lambda pair: pair[1].arc):
        pairs = list(group)
        chord_limit = 3 * median(edge.length for _, edge in pairs) if arc else 0
        chords: EdgeRun = []
        for number, edge in pairs:
            if edge.length < chord_limit:
                chords.append((number, edge))
                continue
            if chords:
                yield chords, True
                chords = []
            yield [(number, edge)], False
        if chords:
            yield chords, True


def _length_to_thickness(run: EdgeRun) -> float:
    return sum(edge.length / edge.plating.thickness for _, edge in run)


def _corner_share(turn: float) -> float:
    """How far a turn of this angle, in radians, counts as a corner."""
    return min(ramp(abs(turn), NEARLY_A_BEND, KNUCKLE), ramp(math.degrees(abs(turn)), *_TURN_ANGLE))


def in_line(first: Edge, second: Edge) -> bool:
    """Whether two edges that both end at the same node continue each other without a knuckle."""
    return abs(signed_turn(first, second)) >= math.pi - KNUCKLE
