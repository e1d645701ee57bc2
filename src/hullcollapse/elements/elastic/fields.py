"""Divide the walls of a section into plate fields, each of which runs from support to support.

A support is a junction, a knuckle, a fold, a stiffener, the end of a bend, or the line at which
transverse frames end. A seam is not a support, and neither is a solid bar.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.elements.plating.bends import FULL_FOLD, NEARLY_A_BEND
from hullcollapse.elements.plating.chains import FREE, find_chains
from hullcollapse.elements.shells import MAX_RADIUS_TO_THICKNESS
from hullcollapse.sections.joining.curvature import KNUCKLE, signed_turn
from hullcollapse.sections.joining.network import Arc, Edge
from hullcollapse.sections.layout.lines import dot, unit

# Consecutive walls with their numbers. Each wall points in the direction of the run.
Run = list[tuple[int, Edge]]
# A folded lip supports a plate if it stands out by this share of the plate's width.
_LEAST_LIP = 0.2


class Field(NamedTuple):
    """The plating between two supports."""

    run: Run
    # Whether its start and its end are free edges.
    free: tuple[bool, bool]
    # The greatest radius if all of it is curved, in mm, or else 0.
    radius: float
    # Whether it turns far enough to stand without longitudinals, as a round bilge does.
    is_bend: bool


def wall_edges(elastic: ElasticSection) -> list[Edge]:
    """Each wall as an edge, whose nodes are the joints of the walls."""
    walls = elastic.walls
    columns = (elastic.wall_edge, walls.start, walls.end, walls.first, walls.last)
    return [
        elastic.edges[edge].moved(*ends)
        for edge, *ends in zip(*(column.tolist() for column in columns), strict=True)
    ]


def supported_joints(elastic: ElasticSection) -> set[int]:
    """The joints at which a stiffener supports the plating."""
    joints = zip(elastic.stiffener_joint.tolist(), elastic.stiffeners, strict=True)
    return {joint for joint, stiffener in joints if not stiffener.profile.solid}


def find_fields(walls: Sequence[Edge], stiffened_joints: set[int]) -> list[Field]:
    """Put every wall into exactly one field."""
    fields = []
    for route in find_chains(walls):
        chain = [(number, walls[number].leaving(joint)) for number, joint in route.steps]
        if route.ends is None:
            chain = _opened_ring(chain, stiffened_joints)
        end_joints = chain[0][1].first, chain[-1][1].last
        free_joints = {
            joint for joint, kind in zip(end_joints, route.ends or (), strict=False) if kind == FREE
        } - stiffened_joints
        for run in _runs(chain, stiffened_joints, free_joints):
            free = run[0][1].first in free_joints, run[-1][1].last in free_joints
            # The formulas for curved plating assume that all edges are supported.
            curved = not any(free) and all(_arc(wall) for _, wall in run)
            radius = 1 / min(wall.curvature for _, wall in run) if curved else 0.0
            fields.append(Field(run, free, radius, curved and _turn(run) >= NEARLY_A_BEND))
    return fields


def _arc(wall: Edge) -> Arc | None:
    """The wall's arc, unless it is so flat that the rule treats it as plane."""
    tight = wall.curvature * wall.plating.thickness * MAX_RADIUS_TO_THICKNESS >= 1
    return wall.arc if tight else None


def _turn(run: Run) -> float:
    return sum(wall.curvature * wall.length for _, wall in run)


def _runs(chain: Run, stiffened_joints: set[int], free_joints: set[int]) -> Iterator[Run]:
    for between in _split(chain, lambda before, after: _is_held(before, after, stiffened_joints)):
        runs = [run for piece in _split(between, _is_fold) for run in _split_at_bends(piece)]
        if between[0][1].first in free_joints:
            runs = _without_slight_lip(runs)
        if between[-1][1].last in free_joints:
            runs = _without_slight_lip(_reversed(runs))
        yield from runs


def _split(run: Run, splits: Callable[[Edge, Edge], bool]) -> list[Run]:
    places = [i for i in range(1, len(run)) if splits(run[i - 1][1], run[i][1])]
    return [run[start:end] for start, end in pairwise([0, *places, len(run)])]


def _reversed(runs: list[Run]) -> list[Run]:
    return [[(number, wall.reversed()) for number, wall in run[::-1]] for run in runs[::-1]]


def _is_held(before: Edge, after: Edge, stiffened_joints: set[int]) -> bool:
    """Whether a stiffener, or the end of frames or corrugations, lies between two walls."""
    first, second = before.plating.panel, after.plating.panel
    return (
        after.first in stiffened_joints
        or (first.frame_spacing is None) != (second.frame_spacing is None)
        or first.corrugated != second.corrugated
    )


def _is_fold(before: Edge, after: Edge) -> bool:
    return not (before.arc and after.arc) and abs(signed_turn(before, after)) >= FULL_FOLD


def _without_slight_lip(runs: list[Run]) -> list[Run]:
    """Join a lip to the plate that it is too low to support. The runs start at a free edge.

    A lip beyond a knuckle is left as it is, because it is checked as a longitudinal.
    """
    tip, joined = runs[0][0][1], 1
    for place, run in enumerate(runs[1:], 1):
        wall = run[0][1]
        if _arc(wall):
            continue
        height = abs(dot(tip.start - wall.start, 1j * unit(wall.end - wall.start)))
        width = min(sum(piece.length for _, piece in run), wall.plating.length)
        if height >= _LEAST_LIP * width or abs(signed_turn(tip, wall)) > KNUCKLE:
            break
        joined = place + 1
    return [[step for run in runs[:joined] for step in run], *runs[joined:]]


def _opened_ring(ring: Run, stiffened_joints: set[int]) -> Run:
    """Start a closed ring at a support or, if it has none, at the end of a bend."""
    pairs = [(before, after) for (_, before), (_, after) in pairwise([ring[-1], *ring])]
    starts = [
        place
        for place, pair in enumerate(pairs)
        if _is_held(*pair, stiffened_joints) or _is_fold(*pair)
    ]
    starts += [
        place for place, (before, after) in enumerate(pairs) if _arc(before) is not _arc(after)
    ]
    start = starts[0] if starts else 0
    return ring[start:] + ring[:start]


def _split_at_bends(run: Run) -> Iterator[Run]:
    """Make each bend a field of its own. A slighter curve stays with the plating beside it."""
    if len(run) == 1:
        yield run
        return
    pieces = [(arc, list(piece)) for arc, piece in groupby(run, lambda step: _arc(step[1]))]
    pending: Run = []
    for place, (arc, piece) in enumerate(pieces):
        # Within a field, a rounded fold supports the plating as a sharp fold does.
        least_turn = FULL_FOLD if 0 < place < len(pieces) - 1 else NEARLY_A_BEND
        if arc and _turn(piece) >= least_turn:
            if pending:
                yield pending
            yield piece
            pending = []
        else:
            pending += piece
    if pending:
        yield pending
