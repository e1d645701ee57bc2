"""Divide the plating of a section into plate fields.

A plate field is the plating that buckles as one unit. It ends at a stiffener, a junction, a
knuckle, the end of a tight bend, a free edge or the plane of symmetry. It may be flat or curved,
and may include several strakes. Adjacent fields share a `FieldEnd`, which becomes one point of the
mesh.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullcollapse.elements.plating.chains import FREE, STIFFENER
from hullcollapse.elements.plating.girth import Girth
from hullcollapse.elements.plating.supports import edges_under, place_stiffeners
from hullcollapse.elements.shells import MAX_RADIUS_TO_THICKNESS
from hullcollapse.fe.hull.chain import Chain
from hullcollapse.sections.joining.curvature import FOLD, signed_turn
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Stiffener

# Two more kinds of end: one that other plating supports, and one on the plane of symmetry.
HELD, MIRROR = STIFFENER + 1, STIFFENER + 2
# The mesh has an element edge at each change of direction above this, in radians, except in arcs.
_KINK = 0.01


@dataclass(eq=False)
class FieldEnd:
    """A line at which plate fields end. `kind` is HELD, STIFFENER, FREE or MIRROR."""

    place: complex
    kind: int
    stiffeners: list[Stiffener]
    # The unit normal of the plating, to the left of the chain's direction.
    normal: complex


@dataclass(frozen=True, eq=False)
class PlateField:
    """The plating of a chain between the stations `start` and `end`."""

    chain: Chain
    start: float
    end: float
    ends: tuple[FieldEnd, FieldEnd]

    @cached_property
    def pieces(self) -> list[Edge]:
        return self.chain.pieces(self.start, self.end)

    @property
    def length(self) -> float:
        """The girth of the modelled plating, in mm. This is not the length along the ship."""
        return self.end - self.start

    @property
    def breadth(self) -> float:
        """The breadth of the field in mm, including any part beyond the plane of symmetry."""
        mirrored = any(end.kind == MIRROR for end in self.ends)
        return 2 * self.length if mirrored else self.length

    @cached_property
    def turn(self) -> float:
        """The total change of direction across the field, in radians."""
        return sum(abs(signed_turn(*pair)) for pair in pairwise(self.pieces))

    @property
    def curved(self) -> bool:
        return self.turn * self.breadth / self.length > FOLD

    @property
    def main(self) -> Edge:
        """The widest piece, whose scantlings represent the field."""
        return max(self.pieces, key=lambda piece: piece.length)

    def at(self, share: float) -> tuple[complex, complex]:
        """The position and unit normal at a fraction of the girth."""
        return place_at(self.chain, self.start + share * self.length)

    def edge_at(self, share: float) -> Edge:
        return self.chain.edge_at(self.start + share * self.length)

    def seams(self) -> list[float]:
        """The fractions of the girth at which the plating changes or kinks, including 0 and 1."""
        stations, station = [self.start], self.start
        for before, after in pairwise(self.pieces):
            station += before.length
            turn = abs(signed_turn(before, after))
            kink = turn > (FOLD if before.arc or after.arc else _KINK)
            # A seam that would leave a sliver of an element is left out.
            clear = (
                min(station - stations[-1], self.end - station) > before.plating.length_scale / 2
            )
            if clear and (kink or before.plating is not after.plating):
                stations.append(station)
        return [*((seam - self.start) / self.length for seam in stations), 1.0]


def place_at(chain: Chain, station: float) -> tuple[complex, complex]:
    """The position and unit normal of a chain at a station."""
    edge = chain.edge_at(station)
    return chain.point_at(station), 1j * unit(edge.end - edge.start)


def plate_fields(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener], nodes: dict[int, FieldEnd]
) -> list[PlateField]:
    """The plate fields of these edges.

    `nodes` maps a node of the section to the end that chains share there. New ends are added to it.
    """
    girth = Girth(edges)
    chains = [Chain(route, edges) for route in girth.routes]
    length_scale = np.array([edge.plating.length_scale for edge in edges])[girth.number]
    placed = place_stiffeners(girth, length_scale, stiffeners, edges_under(edges, stiffeners))
    ends = [dict[float, FieldEnd]() for _ in chains]
    supports, held = placed.supports, []
    for chain, station, kind in zip(
        supports.chain, supports.position.tolist(), supports.kind.tolist(), strict=True
    ):
        held.append(_end(chains[chain], station, kind))
        ends[chain][station] = held[-1]
    for stiffener, support, normal in zip(
        placed.stiffeners, placed.support, placed.normal.tolist(), strict=True
    ):
        held[support].stiffeners.append(replace(stiffener, normal=normal))
    return [
        field
        for chain, chain_ends in zip(chains, ends, strict=True)
        for field in _of_chain(chain, chain_ends, nodes)
    ]


def _of_chain(
    chain: Chain, ends: dict[float, FieldEnd], nodes: dict[int, FieldEnd]
) -> Iterator[PlateField]:
    """The plate fields of one chain. `ends` are its supports, by station."""
    for station in _knuckles(chain):
        length_scale, lap = chain.edge_at(station).plating.length_scale, chain.length
        apart = (abs(station - other) for other in ends)
        if all(min(gap, lap - gap if chain.ring else gap) > length_scale for gap in apart):
            ends[station] = _end(chain, station, HELD)
    if chain.ring:
        ends = ends or {0.0: _end(chain, 0.0, HELD)}
        ends[min(ends) + chain.length] = ends[min(ends)]
    else:
        for station, node in ((0.0, chain.edges[0].first), (max(ends), chain.edges[-1].last)):
            shared = nodes.setdefault(node, ends[station])
            if shared is not ends[station]:
                shared.stiffeners += ends[station].stiffeners
            ends[station] = shared
    for start, end in pairwise(sorted(ends)):
        yield PlateField(chain, start, end, (ends[start], ends[end]))


def _end(chain: Chain, station: float, kind: int) -> FieldEnd:
    place, normal = place_at(chain, station)
    kind = kind if kind in (FREE, STIFFENER) else HELD
    return FieldEnd(place, kind, [], normal)


def _knuckles(chain: Chain) -> Iterator[float]:
    """The stations of the knuckles of a chain, and of the ends of its tight bends."""
    count = len(chain.edges) // (3 if chain.ring else 1)
    for index in range(0 if chain.ring else 1, count):
        before, after = chain.edges[index - 1], chain.edges[index]
        if before.arc and before.arc is after.arc:
            continue
        if abs(signed_turn(before, after)) > FOLD or _bent(before) or _bent(after):
            yield chain.stations[index]


def _bent(edge: Edge) -> bool:
    tight = edge.curvature * edge.plating.thickness * MAX_RADIUS_TO_THICKNESS > 1
    return bool(edge.arc and edge.arc.turn > FOLD and tight)
