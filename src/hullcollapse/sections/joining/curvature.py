"""Find the curved plating, whether it was drawn as arcs or as short straight pieces."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.sections.joining.network import Arc, Edge, edges_at_nodes
from hullcollapse.utilities.arrays import Floats, Mask, rolled

# The small margins stop rounding from deciding how a turn of exactly 30° or 10° is classified.
KNUCKLE, FOLD = math.radians(30) + 1e-6, math.radians(10) - 1e-6
# Turns that are closer together than this many plate thicknesses belong to the same bend.
_BEND_LENGTH = 30
# A facet that is over this many times as long as its neighbour is not a chord of the same curve.
_MAX_CHORD_RATIO = 2.5
# A new arc begins where the radius grows by this factor.
_MAX_RADIUS_RATIO = 4
# Consecutive edges with their indices. Each edge points in the direction of the run.
Run = list[tuple[int, Edge]]
# A turn up to this angle, in radians, is a rounding error.
_STRAIGHT = 1e-5


class SmoothRun(NamedTuple):
    # Each edge's index, and the node at which the run enters it.
    steps: list[tuple[int, int]]
    closed: bool


def with_curvature(edges: Sequence[Edge], runs: Iterable[SmoothRun]) -> list[Edge]:
    """Copy the edges, and compute `arc` and `curvature` again for those in these runs."""
    updated = list(edges)
    for steps, closed in runs:
        facets = _Facets([(index, edges[index].leaving(node)) for index, node in steps], closed)
        curved = {
            index: (arc, facet_curvature)
            for arc_facets, arc, curvature in facets.arcs()
            for facet, facet_curvature in zip(arc_facets.tolist(), curvature.tolist(), strict=True)
            for index in facets.edges[facet]
        }
        for index, _ in steps:
            edge = edges[index]
            updated[index] = Edge(
                edge.start, edge.end, edge.first, edge.last, edge.plating, *curved.get(index, ())
            )
    return updated


def signed_turn(edge: Edge, next_edge: Edge) -> float:
    return cmath.phase((next_edge.end - next_edge.start) / (edge.end - edge.start))


def turn_at(node: int, edge: Edge, next_edge: Edge) -> float:
    """The angle by which the plating turns at a node, whatever the directions of the edges."""
    turn = abs(signed_turn(edge, next_edge))
    return math.pi - turn if (edge.first == node) == (next_edge.first == node) else turn


def smooth_runs(edges: Sequence[Edge]) -> Iterator[SmoothRun]:
    """The runs of plating between knuckles, continued through junctions, that are not straight."""
    next_edge: dict[tuple[int, int], int] = {}
    for node, indices in edges_at_nodes(edges).items():
        turns = {(i, j): turn_at(node, edges[i], edges[j]) for i, j in combinations(indices, 2)}
        for (i, j), turn in turns.items():
            competing_turns = (
                t for pair, t in turns.items() if pair != (i, j) and {i, j} & {*pair}
            )
            if turn <= KNUCKLE and all(turn < competing - 1e-6 for competing in competing_turns):
                next_edge[i, node], next_edge[j, node] = j, i
    starts = [(i, node) for i, edge in enumerate(edges) for node in (edge.first, edge.last)]
    seen: set[int] = set()
    for start in sorted(starts, key=lambda start: start in next_edge):
        (index, node), run = start, []
        while index not in seen:
            seen.add(index)
            run.append((index, node))
            node = edges[index].first + edges[index].last - node
            index = next_edge.get((index, node), index)
        if any(
            turn_at(node, edges[i], edges[j]) > _STRAIGHT for (i, _), (j, node) in pairwise(run)
        ):
            yield SmoothRun(run, start in next_edge)


class _Facets:
    """The straight pieces between the turns of a run. Facet i lies between turns i and i + 1."""

    def __init__(self, run: Run, closed: bool) -> None:
        self.closed = closed
        turns = np.array([signed_turn(a, b) for (_, a), (_, b) in pairwise([run[-1], *run])])
        if not closed:
            turns[0] = 0.0
        significant = _significant_turns(turns)
        if closed:
            first = int(significant.argmax())
            run, turns, significant = (
                run[first:] + run[:first],
                *(rolled(a, -first) for a in (turns, significant)),
            )
        significant[0] = True
        starts = np.flatnonzero(significant)
        self.edges = [[i for i, _ in run[a:b]] for a, b in pairwise([*starts, len(run)])]
        self.length = np.add.reduceat([edge.length for _, edge in run], starts)
        area = np.add.reduceat([edge.length * edge.plating.thickness for _, edge in run], starts)
        self.thickness = area / self.length
        self.before, self.after = turns[starts], rolled(turns[starts], -1)

    def _chords(self) -> Mask:
        length, before, after = self.length, self.before, self.after
        neighbours = np.stack([rolled(length, 1), rolled(length, -1)])
        gentle = (before * after > 0) & (np.maximum(abs(before), abs(after)) < FOLD)
        chord = (length < _BEND_LENGTH * self.thickness) | (
            gentle & (length <= _MAX_CHORD_RATIO * neighbours.min(axis=0))
        )
        if not self.closed:
            # An end facet has only one turn, so it is a chord only if it resembles its neighbour.
            chord[[0, -1]] = False
            if len(chord) > 2:
                chord[[0, -1]] = chord[[1, -2]] & (length[[0, -1]] <= 1.2 * length[[1, -2]])
        return np.asarray(chord)

    def arcs(self) -> Iterator[tuple[np.ndarray, Arc, Floats]]:
        """Each arc, with its facets and their curvature."""
        chord = self._chords()
        ring = self.closed and bool(chord.all())
        order = rolled(np.arange(len(chord)), -int(chord.argmin()) if self.closed else 0)
        for chords in _stretches(chord[order]):
            facets, curvature = order[chords], self._curvature(order[chords], ring)
            if ring:
                # Start a ring at its minimum curvature, so that no tight bend is cut in two.
                first = int(curvature.argmin())
                facets, curvature = rolled(facets, -first), rolled(curvature, -first)
            for similar in _split_by_radius(curvature, np.arange(len(facets))):
                as_tight = curvature >= curvature[similar].max() / _MAX_RADIUS_RATIO
                wider = next(stretch for stretch in _stretches(as_tight) if similar[0] in stretch)
                total = float(curvature[similar] @ self.length[facets[similar]])
                if total > 0:
                    arc = Arc(self._turn(facets[similar]), self._turn(facets[wider]), total)
                    yield facets[similar], arc, curvature[similar]

    def _turn(self, facets: np.ndarray) -> float:
        """The range of the headings. Unlike a sum of turns, it ignores noise and counts S-bends."""
        return float(np.ptp(np.cumsum([0, self.before[facets[0]], *self.after[facets]])))

    def _curvature(self, facets: np.ndarray, ring: bool) -> Floats:
        """The mean curvature of each facet, over at least 30 t because the points are rounded."""
        if len(facets) == 1:
            return np.asarray(abs(self.before + self.after)[facets] / 2 / self.length[facets])
        laps = np.tile(facets, 3 if ring else 1)
        length = self.length[laps]
        middle, heading = np.cumsum(length) - length / 2, np.cumsum(self.before[laps])
        reach = np.maximum(length, _BEND_LENGTH * self.thickness[laps]) / 2
        low, high = (np.clip(middle + k * reach, middle[0], middle[-1]) for k in (-1, 1))
        turned = np.interp(high, middle, heading) - np.interp(low, middle, heading)
        first = len(facets) if ring else 0
        return np.asarray(abs(turned) / (high - low))[first : first + len(facets)]


def _significant_turns(turns: Floats) -> Mask:
    """Exclude the turns at seams on a straight line or a chord, which are rounding errors."""
    size = abs(turns)
    neighbouring = np.maximum(rolled(size, 1), rolled(size, -1))
    return np.asarray(size > np.clip(neighbouring / 20, _STRAIGHT, math.radians(0.2)))


def _stretches(mask: Mask) -> Iterator[np.ndarray]:
    """The indices of each stretch of consecutive true values."""
    for selected, group in groupby(range(len(mask)), mask.__getitem__):
        if selected:
            yield np.array(list(group))


def _split_by_radius(curvature: Floats, facets: np.ndarray) -> Iterator[np.ndarray]:
    """Split facets into groups of similar radius, such as a rounded gunwale and the camber."""
    tight = curvature[facets] >= curvature[facets].max() / _MAX_RADIUS_RATIO
    yield from (facets[stretch] for stretch in _stretches(tight))
    for stretch in _stretches(~tight):
        yield from _split_by_radius(curvature, facets[stretch])
