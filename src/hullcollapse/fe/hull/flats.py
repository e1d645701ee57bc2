"""The plating between one support, fold or bend and the next: what buckles as one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullcollapse.elements.plating.chains import FREE, STIFFENER
from hullcollapse.elements.plating.girth import Girth
from hullcollapse.elements.plating.supports import footings, stand
from hullcollapse.elements.shells import FLATTEST
from hullcollapse.fe.hull.chain import Chain
from hullcollapse.sections.joining.curvature import FOLD, signed_turn
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Stiffener

HELD, MIRROR = STIFFENER + 1, STIFFENER + 2
# A turn, in radians, that the mesh follows exactly unless it is one of an arc's.
_KINK = 0.01


@dataclass(eq=False)
class End:
    """Where flats meet. `kind` is HELD, STIFFENER, FREE or MIRROR."""

    place: complex
    kind: int
    stiffeners: list[Stiffener]
    # Square to the plating, to the left of its chain.
    normal: complex


@dataclass(frozen=True, eq=False)
class Flat:
    chain: Chain
    start: float
    end: float
    ends: tuple[End, End]

    @cached_property
    def pieces(self) -> list[Edge]:
        return self.chain.pieces(self.start, self.end)

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def breadth(self) -> float:
        """With its mirror image, if it goes on in that."""
        return self.length * (1 + any(end.kind == MIRROR for end in self.ends))

    @cached_property
    def turn(self) -> float:
        return sum(abs(signed_turn(*pair)) for pair in pairwise(self.pieces))

    @property
    def curved(self) -> bool:
        return self.turn * self.breadth / self.length > FOLD

    @property
    def main(self) -> Edge:
        return max(self.pieces, key=lambda piece: piece.length)

    def at(self, share: float) -> tuple[complex, complex]:
        """The point at a share of its length, and the normal there."""
        return place_at(self.chain, self.start + share * self.length)

    def seams(self) -> list[float]:
        """The shares of its length at which the plating changes or kinks, with both ends."""
        stations, station = [self.start], self.start
        for one, other in pairwise(self.pieces):
            station += one.length
            turn = abs(signed_turn(one, other))
            kink = turn > (FOLD if one.arc or other.arc else _KINK)
            # A seam that would leave a sliver moves to the support beside it.
            clear = min(station - stations[-1], self.end - station) > one.plating.gauge / 2
            if clear and (kink or one.plating is not other.plating):
                stations.append(station)
        return [*((one - self.start) / self.length for one in stations), 1.0]


def place_at(chain: Chain, station: float) -> tuple[complex, complex]:
    edge = chain.edge_at(station)
    return chain.point_at(station), 1j * unit(edge.end - edge.start)


def flats_of(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener], nodes: dict[int, End]
) -> list[Flat]:
    """`nodes` has the ends that chains share, and gains those of these edges."""
    girth = Girth(edges)
    chains = [Chain(route, edges) for route in girth.routes]
    gauge = np.array([edge.plating.gauge for edge in edges])[girth.number]
    standing = stand(girth, gauge, stiffeners, footings(edges, stiffeners))
    ends = [dict[float, End]() for _ in chains]
    supports, held = standing.supports, []
    for chain, station, kind in zip(
        supports.chain, supports.station.tolist(), supports.kind.tolist(), strict=True
    ):
        held.append(_end(chains[chain], station, kind))
        ends[chain][station] = held[-1]
    for one, support, normal in zip(
        standing.stiffeners, standing.support, standing.normal.tolist(), strict=True
    ):
        held[support].stiffeners.append(replace(one, normal=normal))
    return [
        flat
        for chain, own in zip(chains, ends, strict=True)
        for flat in _of_chain(chain, own, nodes)
    ]


def _of_chain(chain: Chain, ends: dict[float, End], nodes: dict[int, End]) -> Iterator[Flat]:
    """`ends` are its supports, by their stations."""
    for station in _folds(chain):
        gauge, lap = chain.edge_at(station).plating.gauge, chain.length
        apart = (abs(station - other) for other in ends)
        if all(min(gap, lap - gap if chain.ring else gap) > gauge for gap in apart):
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
        yield Flat(chain, start, end, (ends[start], ends[end]))


def _end(chain: Chain, station: float, kind: int) -> End:
    place, normal = place_at(chain, station)
    kind = kind if kind in (FREE, STIFFENER) else HELD
    return End(place, kind, [], normal)


def _folds(chain: Chain) -> Iterator[float]:
    """The stations of its folds, and of the ends of its bends."""
    count = len(chain.edges) // (3 if chain.ring else 1)
    for index in range(not chain.ring, count):
        one, other = chain.edges[index - 1], chain.edges[index]
        if one.arc and one.arc is other.arc:
            continue
        if abs(signed_turn(one, other)) > FOLD or _bent(one) or _bent(other):
            yield chain.stations[index]


def _bent(edge: Edge) -> bool:
    tight = edge.curvature * edge.plating.thickness * FLATTEST > 1
    return bool(edge.arc and edge.arc.turn > FOLD and tight)
