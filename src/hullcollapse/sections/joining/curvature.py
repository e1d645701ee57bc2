"""Find the curved plating, alike whether it was drawn as arcs or as short straight pieces."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.sections.joining.network import Arc, Edge, edges_at_nodes
from hullcollapse.utilities.arrays import Floats, Mask, rolled

# The margin keeps a turn of exactly so many degrees from depending on rounding.
KNUCKLE, FOLD = math.radians(30) + 1e-6, math.radians(10) - 1e-6
# In plate thicknesses: turns nearer than this belong together.
TOGETHER = 30
# A flat this many times as long as its neighbour is no chord of the same curve.
_LONGEST_CHORD = 2.5
# Where the radius grows this many times, another curve begins.
_OTHER_RADIUS = 4
# Edges in order, each with its number and as it is directed along the way.
Run = list[tuple[int, Edge]]
# A turn, in radians, that is only rounding.
_STRAIGHT = 1e-5


class SmoothRun(NamedTuple):
    # Each edge's number, and the node at which the run enters it.
    steps: list[tuple[int, int]]
    closed: bool


def with_curvature(edges: Sequence[Edge], runs: Iterable[SmoothRun]) -> list[Edge]:
    """The same edges, with `arc` and `curvature` found anew along these runs."""
    found = list(edges)
    for steps, closed in runs:
        facets = _Facets([(index, edges[index].leaving(node)) for index, node in steps], closed)
        curved = {
            index: (arc, own)
            for chosen, arc, curvature in facets.arcs()
            for facet, own in zip(chosen.tolist(), curvature.tolist(), strict=True)
            for index in facets.edges[facet]
        }
        for index, _ in steps:
            e = edges[index]
            found[index] = Edge(e.start, e.end, e.first, e.last, e.plating, *curved.get(index, ()))
    return found


def signed_turn(one: Edge, other: Edge) -> float:
    return cmath.phase((other.end - other.start) / (one.end - one.start))


def turn_at(node: int, one: Edge, other: Edge) -> float:
    """By how much the plating turns from one edge to the other, whichever way they run."""
    turn = abs(signed_turn(one, other))
    return math.pi - turn if (one.first == node) == (other.first == node) else turn


def smooth_runs(edges: Sequence[Edge]) -> Iterator[SmoothRun]:
    """Plating from knuckle to knuckle, through junctions, unless it is straight."""
    onward: dict[tuple[int, int], int] = {}
    for node, indices in edges_at_nodes(edges).items():
        turns = {(i, j): turn_at(node, edges[i], edges[j]) for i, j in combinations(indices, 2)}
        for (i, j), turn in turns.items():
            rivals = (t for pair, t in turns.items() if pair != (i, j) and {i, j} & {*pair})
            if turn <= KNUCKLE and all(turn < other - 1e-6 for other in rivals):
                onward[i, node], onward[j, node] = j, i
    starts = [(i, node) for i, edge in enumerate(edges) for node in (edge.first, edge.last)]
    seen: set[int] = set()
    for start in sorted(starts, key=lambda start: start in onward):
        (index, node), run = start, []
        while index not in seen:
            seen.add(index)
            run.append((index, node))
            node = edges[index].first + edges[index].last - node
            index = onward.get((index, node), index)
        if any(
            turn_at(node, edges[i], edges[j]) > _STRAIGHT for (i, _), (j, node) in pairwise(run)
        ):
            yield SmoothRun(run, start in onward)


class _Facets:
    """The flats between the turns of a run. Flat i lies between turns i and i + 1."""

    def __init__(self, run: Run, closed: bool) -> None:
        self.closed = closed
        turns = np.array([signed_turn(a, b) for (_, a), (_, b) in pairwise([run[-1], *run])])
        turns[0] *= closed
        real = _real_turns(turns)
        if closed:
            first = int(real.argmax())
            run, turns, real = (
                run[first:] + run[:first],
                *(rolled(a, -first) for a in (turns, real)),
            )
        real[0] = True
        starts = np.flatnonzero(real)
        self.edges = [[i for i, _ in run[a:b]] for a, b in pairwise([*starts, len(run)])]
        self.length = np.add.reduceat([edge.length for _, edge in run], starts)
        area = np.add.reduceat([edge.length * edge.plating.thickness for _, edge in run], starts)
        self.thickness = area / self.length
        self.before, self.after = turns[starts], rolled(turns[starts], -1)

    def _chords(self) -> Mask:
        length, before, after = self.length, self.before, self.after
        neighbours = np.stack([rolled(length, 1), rolled(length, -1)])
        gentle = (before * after > 0) & (np.maximum(abs(before), abs(after)) < FOLD)
        chord = (length < TOGETHER * self.thickness) | (
            gentle & (length <= _LONGEST_CHORD * neighbours.min(axis=0))
        )
        if not self.closed:
            # The flat at an end has only one turn, so it is a chord only if it goes on like them.
            chord[[0, -1]] = False
            if len(chord) > 2:
                chord[[0, -1]] = chord[[1, -2]] & (length[[0, -1]] <= 1.2 * length[[1, -2]])
        return np.asarray(chord)

    def arcs(self) -> Iterator[tuple[np.ndarray, Arc, Floats]]:
        """Each arc, with its facets and their curvature."""
        chord = self._chords()
        ring = self.closed and bool(chord.all())
        order = rolled(np.arange(len(chord)), -int(chord.argmin()) * self.closed)
        for own in _stretches(chord[order]):
            facets, curvature = order[own], self._curvature(order[own], ring)
            if ring:
                # Start where it is least curved, so that the seam cuts no tight bend in two.
                first = int(curvature.argmin())
                facets, curvature = rolled(facets, -first), rolled(curvature, -first)
            for like in _of_like_radius(curvature, np.arange(len(facets))):
                near = curvature >= curvature[like].max() / _OTHER_RADIUS
                wider = next(stretch for stretch in _stretches(near) if like[0] in stretch)
                total = float(curvature[like] @ self.length[facets[like]])
                if total > 0:
                    arc = Arc(self._turn(facets[like]), self._turn(facets[wider]), total)
                    yield facets[like], arc, curvature[like]

    def _turn(self, facets: np.ndarray) -> float:
        """The range of headings, so that noise adds nothing and an S does not cancel."""
        return float(np.ptp(np.cumsum([0, self.before[facets[0]], *self.after[facets]])))

    def _curvature(self, facets: np.ndarray, ring: bool) -> Floats:
        """The mean over each facet, but over 30 t at least: points are rounded."""
        if len(facets) == 1:
            return np.asarray(abs(self.before + self.after)[facets] / 2 / self.length[facets])
        laps = np.tile(facets, 3 if ring else 1)
        length = self.length[laps]
        middle, heading = np.cumsum(length) - length / 2, np.cumsum(self.before[laps])
        reach = np.maximum(length, TOGETHER * self.thickness[laps]) / 2
        low, high = (np.clip(middle + k * reach, middle[0], middle[-1]) for k in (-1, 1))
        turned = np.interp(high, middle, heading) - np.interp(low, middle, heading)
        return np.asarray(abs(turned) / (high - low))[len(facets) * ring :][: len(facets)]


def _real_turns(turns: Floats) -> Mask:
    """A seam on a straight line, or on one chord of a curve, turns it only by rounding."""
    size = abs(turns)
    beside = np.maximum(rolled(size, 1), rolled(size, -1))
    return np.asarray(size > np.clip(beside / 20, _STRAIGHT, math.radians(0.2)))


def _stretches(chosen: Mask) -> Iterator[np.ndarray]:
    for wanted, group in groupby(range(len(chosen)), chosen.__getitem__):
        if wanted:
            yield np.array(list(group))


def _of_like_radius(curvature: Floats, facets: np.ndarray) -> Iterator[np.ndarray]:
    """Part a tight gunwale, say, from the camber that it runs into."""
    tight = curvature[facets] >= curvature[facets].max() / _OTHER_RADIUS
    yield from (facets[own] for own in _stretches(tight))
    for own in _stretches(~tight):
        yield from _of_like_radius(curvature, facets[own])
