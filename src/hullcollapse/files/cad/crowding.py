"""Find the shapes that lie near each other, and refuse a heap of them before it takes minutes."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hullcollapse.errors import InputError

# The pairs that any input may have, and those that each of its shapes adds. A plate of a ship has
# a few neighbours; a curve that is drawn as short chords has some dozens.
_PAIRS, _PAIRS_PER_SHAPE = 100_000, 10
# Bounding boxes overlap more often than their shapes do, and are cheaper to compare.
_BOXES_PER_PAIR = 10
# Comparing two curves costs as much again for every so many points.
_POINTS_PER_BOX = 8
# Each batch may add so many pairs at worst, which bounds the memory.
_BATCH_PAIRS = 1_000_000
_SAMPLE = 31

Member = TypeVar("Member")


def without_copies(
    members: Iterable[Member], identity: Callable[[Member], Hashable]
) -> tuple[list[Member], list[Member]]:
    """Return the first member of each identity, and the copies, which need not be compared."""
    kept: dict[Hashable, Member] = {}
    copies = []
    for member in members:
        if (key := identity(member)) in kept:
            copies.append(member)
        else:
            kept[key] = member
    return list(kept.values()), copies


def pairs(these: Any, those: Any, distance: Any, allowance: int = 1) -> NDArray[np.intp]:
    """Return a row of two indices for each pair of shapes within the distance of each other.

    `distance` is one number, or one for each of `these`. The number of pairs may grow only in
    proportion to the number of shapes; beyond that, InputError is raised. A caller that does very
    little for each pair gives a larger `allowance`, which multiplies the limit.
    """
    found = [np.empty((0, 2), np.intp)]
    if not (len(these) and len(those)):
        return found[0]
    tree, reach = shapely.STRtree(those), np.broadcast_to(distance, len(these))
    boxes = shapely.box(*(shapely.bounds(these) + np.outer(reach, [-1, -1, 1, 1])).T)
    most = _PAIRS + _PAIRS_PER_SHAPE * (len(these) + len(those))
    most_boxes = most * max(_BOXES_PER_PAIR, 2 * allowance)
    # A few shapes show an even heap at once. The median ignores a long line that passes all others.
    sample = np.linspace(0, len(these) - 1, min(len(these), _SAMPLE)).astype(int)
    overlaps = np.bincount(tree.query(boxes[sample])[0], minlength=len(sample))
    if np.median(overlaps) * len(these) > 2 * most_boxes:
        raise _crowded(these[sample[overlaps.argmax()]])
    points_of_these, points_of_those = map(shapely.get_num_coordinates, (these, those))
    step, box_count, pair_count = max(_BATCH_PAIRS // len(those), 1), 0, 0
    for start in range(0, len(these), step):
        batch = slice(start, start + step)
        candidates, others = tree.query(boxes[batch])
        points = np.minimum(points_of_these[batch][candidates], points_of_those[others])
        box_count += len(candidates) + int((points // _POINTS_PER_BOX).sum())
        if box_count > most_boxes:
            raise _crowded(these[start + np.bincount(candidates).argmax()])
        near = tree.query(these[batch], "dwithin", reach[batch])
        pair_count += near.shape[1]
        if pair_count > most * allowance:
            raise _crowded(these[start + np.bincount(near[0]).argmax()])
        found.append(near.T + np.array([start, 0]))
    return np.concatenate(found)


def connected(lines: Any, distance: float) -> NDArray[np.intp]:
    """Return a number for each line, which it shares with all lines within the distance."""
    # Lines that start in one small square are certainly connected, so they are searched as one.
    # Otherwise a distance that spans many lines would pair each of them with every other.
    starts = shapely.get_coordinates(shapely.get_point(lines, 0))
    squares = np.floor(starts / (distance / math.sqrt(2)))
    group = np.unique(squares, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(group, kind="stable")
    groups = shapely.multilinestrings(lines[order], indices=group[order])
    near = pairs(groups, groups, distance, allowance=3)
    graph = coo_array((np.ones(len(near), bool), tuple(near.T)), shape=(len(groups),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1][group])


def _crowded(shape: Any) -> InputError:
    x, y = shapely.get_coordinates(shape)[0]
    return InputError(
        f"its lines overlap or cross too often to be a ship's section, as at ({x:.6g}, {y:.6g}); "
        "remove copies and hatching, or export the section alone"
    )
