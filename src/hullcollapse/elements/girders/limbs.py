"""Find the webs that end in a free edge or a face plate, and how far each is a stiffener."""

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
from hullcollapse.elements.plating.supports import footings
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.curvature import KNUCKLE, signed_turn
from hullcollapse.sections.joining.network import TOUCHING, Edge, edges_at_nodes
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Stiffener

# Each pair runs from where a web is plating to where it is wholly a stiffener.
_DEPTH_TO_SPAN, _DEPTH_TO_HULL, _FACE_TO_DEPTH = (0.75, 0.5), (0.6, 0.4), (1.5, 1.0)
_BEND_TO_THICKNESS, _HEM = (60, 40), (160, 140)
# A slender stringer with no flange, small beside its hull, is plating, as in the class rules.
_DEPTH_TO_THICKNESS, _STRINGER = (150, 120), (0.05, 0.1)
# On an edge, a flanged web is a coaming if it is upright, and a gunwale bar if it is shallow.
_UPRIGHT, _SHALLOW = (0.5, 0.7), (0.15, 0.1)
# Edges with their numbers, directed away from the free edge.
Run = list[tuple[int, Edge]]


@dataclass(frozen=True)
class Flat:
    """Plating up to a turn or a junction, with the bend that ends it, if any."""

    straight: Run
    bend: Run
    # How far what ends it is a corner.
    cornered: float

    @property
    def run(self) -> Run:
        return self.straight + self.bend

    @property
    def length(self) -> float:
        return sum(edge.length for _, edge in self.run)

    @property
    def last(self) -> Edge:
        return self.run[-1][1]

    @property
    def direction(self) -> complex:
        run = self.straight or self.bend
        return unit(run[-1][1].end - run[0][1].start)


@dataclass(frozen=True, eq=False)
class Limb:
    """A web with no face plate, or with one in one or two halves."""

    web: Flat
    faces: tuple[Flat, ...]
    share: float

    @property
    def root(self) -> int:
        return self.web.last.last

    @property
    def run(self) -> Run:
        return [pair for flat in (self.web, *self.faces) for pair in flat.run]

    @property
    def indices(self) -> set[int]:
        return {index for index, _ in self.run}


class Limbs:
    def __init__(
        self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener], steel: Scantlings
    ) -> None:
        self.edges, self.meeting = edges, edges_at_nodes(edges)
        self._stiffeners, self._steel = stiffeners, steel
        tails = [
            flats
            for node, indices in self.meeting.items()
            if len(indices) == 1 and (flats := list(self._flats(node, indices[0])))
        ]
        halves: dict[int, list[Flat]] = {}
        for first, *rest in tails:
            if not rest and len(self.meeting[first.last.last]) == 3:
                halves.setdefault(first.last.last, []).append(first)
        tees = {node: self._tee(node, own) for node, own in halves.items()}
        # For each free edge, what it may be the edge of, the likeliest first.
        self.choices: list[list[Limb]] = []
        for first, *rest in tails:
            flanged = self._limb(rest[0], (first,)) if rest else tees.get(first.last.last)
            both = (flanged, self._limb(first, ()))
            self.choices.append([limb for limb in both if limb])

    def _flats(self, node: int, index: int) -> Iterator[Flat]:
        """From this node to the next junction or free edge."""
        run = [(index, self.edges[index].leaving(node))]
        while len(onward := self.meeting[run[-1][1].last]) == 2 and run[-1][1].last != node:
            index = sum(onward) - run[-1][0]
            run.append((index, self.edges[index].leaving(run[-1][1].last)))
        straight, first = Run(), 0
        for own, curved in _pieces(run):
            edges = [edge for _, edge in run[max(first - 1, 0) : first + len(own) + curved]]
            first += len(own)
            turns = [signed_turn(*pair) for pair in pairwise(edges)]
            # A knuckle beside a bend is a corner of its own.
            if straight and abs(turns[0]) > (KNUCKLE if curved else NEARLY_A_BEND):
                yield Flat(straight, [], _cornered(turns.pop(0)))
                straight = []
            turn = sum(turn for turn in turns if abs(turn) <= KNUCKLE)
            if curved and abs(turn) > NEARLY_A_BEND:
                length = sum(edge.length / edge.plating.thickness for _, edge in own)
                yield Flat(straight, own, ramp(length, *_BEND_TO_THICKNESS) * _cornered(turn))
                straight = []
            else:
                straight = straight + own
        if straight:
            yield Flat(straight, [], 1.0)

    def _tee(self, node: int, halves: Sequence[Flat]) -> Limb | None:
        if len(halves) != 2 or not in_line(halves[0].last, halves[1].last):
            return None
        (index,) = set(self.meeting[node]) - {half.run[-1][0] for half in halves}
        return self._limb(next(self._flats(node, index)), tuple(halves))

    def _limb(self, web: Flat, faces: tuple[Flat, ...]) -> Limb | None:
        limb = Limb(web, faces, 0.0)
        if not web.straight or len(self.meeting[limb.root]) == 1:
            return None
        panels = (edge.plating.panel for _, edge in limb.run)
        if any(panel.corrugated or panel.element for panel in panels):
            return None
        span = min(edge.plating.length for _, edge in limb.run)
        points = [point for _, edge in limb.run for point in (edge.start, edge.end)]
        across, up = [point.real for point in points], [point.imag for point in points]
        extent = float(self._steel.share_of_hull(max(across) - min(across), max(up) - min(up)))
        face = max((flat.length for flat in faces), default=0.0)
        shares = [
            *(flat.cornered for flat in (web, *faces)),
            ramp(max(web.length, face) / span, *_DEPTH_TO_SPAN),
            ramp(extent, *_DEPTH_TO_HULL),
            ramp(face / web.length, *_FACE_TO_DEPTH),
        ]
        if not faces:
            slenderness = sum(edge.length / edge.plating.thickness for _, edge in web.run)
            shares.append(max(ramp(slenderness, *_DEPTH_TO_THICKNESS), ramp(extent, *_STRINGER)))
        elif len(self.meeting[limb.root]) == 2:
            upright = ramp(abs(web.direction.imag), *_UPRIGHT)
            shares.append(max(upright, ramp(web.length / span, *_SHALLOW)))
        return Limb(web, faces, min(shares)) if min(shares) and not self._stiffened(limb) else None

    def _stiffened(self, limb: Limb) -> bool:
        panels, foot = {edge.plating.panel_index for _, edge in limb.run}, limb.web.last
        reach = TOUCHING * foot.plating.gauge
        own = (one for index in panels for one in self._by_panel[index])
        clear = [one for one in own if abs(one.root - foot.end) > reach]
        if not clear:
            return False
        numbers = [i for i, edge in enumerate(self.edges) if edge.plating.panel_index in panels]
        under = footings([self.edges[i] for i in numbers], clear)
        return not limb.indices.isdisjoint(numbers[i] for i in under.tolist())

    @cached_property
    def _by_panel(self) -> dict[Any, list[Stiffener]]:
        found = defaultdict(list)
        for one in self._stiffeners:
            found[one.path[1]].append(one)
        return found


def _pieces(run: Run) -> Iterator[tuple[Run, bool]]:
    """Each straight edge, and each row of chords. A short web between two bends is no chord."""
    for arc, group in groupby(run, lambda pair: pair[1].arc):
        own = list(group)
        longest = 3 * median(edge.length for _, edge in own) if arc else 0
        chords: Run = []
        for pair in own:
            if pair[1].length < longest:
                chords.append(pair)
            else:
                yield from [(chords, True)] * bool(chords) + [([pair], False)]
                chords = []
        yield from [(chords, True)] * bool(chords)


def _cornered(turn: float) -> float:
    return min(ramp(abs(turn), NEARLY_A_BEND, KNUCKLE), ramp(math.degrees(abs(turn)), *_HEM))


def in_line(one: Edge, other: Edge) -> bool:
    """Whether two edges that end at one node go on from each other."""
    return abs(signed_turn(one, other)) >= math.pi - KNUCKLE
