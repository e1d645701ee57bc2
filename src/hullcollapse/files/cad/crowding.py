"""Find the shapes that lie near each other, and refuse input in which too many of them do.

Every pair that touches must be compared and joined, which would take minutes for a pile of copies
or for hatching.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.files.cad.wording import named_at
from hullcollapse.sections.joining.network import NEAR, as_points

# The limit on pairs: a fixed number, plus a number for each shape. A plate of a ship has a few
# neighbours, and a curve that is drawn as short chords has some dozens.
_PAIRS, _PAIRS_PER_SHAPE = 100_000, 10
# Bounding boxes overlap more often than their shapes do, and are cheaper to compare.
_BOXES_PER_PAIR = 10
# Comparing this many points of two curves costs as much as comparing two bounding boxes.
_POINTS_PER_BOX = 8
# A batch can add at most this many pairs, which limits the memory that is used.
_BATCH_PAIRS = 1_000_000
_SAMPLE = 31

# The limits for a cut through a model are stricter, because it has no hatching or chords.
# At most this many members may lie within this distance of one point, in mm.
_MAX_IN_ONE_PLACE, _ONE_PLACE = 20, 30.0
# The limit on contacts between plates: a fixed number, plus a number for each plate. A hull has
# two or three contacts for each plate.
_CONTACTS, _CONTACTS_PER_PLATE = 1_000, 6
# Members are searched in batches of this size, so that a pile is found before its pairs are listed.
_BATCH_MEMBERS = 20

Copied = TypeVar("Copied")


def without_copies(
    members: Iterable[Copied], identity: Callable[[Copied], Hashable]
) -> tuple[list[Copied], list[Copied]]:
    """Return the first member with each identity, and the list of all later copies."""
    kept: dict[Hashable, Copied] = {}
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
    max_pairs = _PAIRS + _PAIRS_PER_SHAPE * (len(these) + len(those))
    max_boxes = max_pairs * max(_BOXES_PER_PAIR, 2 * allowance)
    # A small sample finds crowding at once if it is everywhere. The median ignores a single long
    # line that passes all the others.
    sample = np.linspace(0, len(these) - 1, min(len(these), _SAMPLE)).astype(int)
    overlaps = np.bincount(tree.query(boxes[sample])[0], minlength=len(sample))
    if np.median(overlaps) * len(these) > 2 * max_boxes:
        raise _crowded(these[sample[overlaps.argmax()]])
    points_of_these, points_of_those = map(shapely.get_num_coordinates, (these, those))
    step, box_count, pair_count = max(_BATCH_PAIRS // len(those), 1), 0, 0
    # The shapes of a batch are compared only after its bounding boxes have passed the limit check.
    near_batches = _search(tree, these, step, reach)
    for candidates, others in _search(tree, boxes, step):
        points = np.minimum(points_of_these[candidates], points_of_those[others])
        box_count += len(candidates) + int((points // _POINTS_PER_BOX).sum())
        if box_count > max_boxes:
            raise _crowded(these[np.bincount(candidates).argmax()])
        near = next(near_batches)
        pair_count += near.shape[1]
        if pair_count > max_pairs * allowance:
            raise _crowded(these[np.bincount(near[0]).argmax()])
        found.append(near.T)
    return np.concatenate(found)


def _search(
    tree: shapely.STRtree, shapes: Any, batch_size: int, reach: Any = None
) -> Iterator[NDArray[np.intp]]:
    """Yield two rows of indices for each batch: into `shapes`, and into the tree.

    Each column is a pair within `reach`, or, without `reach`, a pair whose bounding boxes overlap.
    """
    for start in range(0, len(shapes), batch_size):
        batch = slice(start, start + batch_size)
        if reach is None:
            found = tree.query(shapes[batch])
        else:
            found = tree.query(shapes[batch], "dwithin", reach[batch])
        yield found + np.array([[start], [0]])


def refuse_crowded_plates(plates: Sequence[Strip]) -> None:
    """Raise InputError if the plates of a cut are piled up, or touch far more than a hull's do."""
    shapes = polylines.shapes([plate.points for plate in plates])
    names = [plate.name for plate in plates]
    tree = shapely.STRtree(shapes)
    middles = shapely.line_interpolate_point(shapes, 0.5, normalized=True)
    # Narrow plates that lie side by side are not a pile.
    reach = np.minimum(_ONE_PLACE, shapely.length(shapes) / 3)
    _refuse_pile("plates", tree, middles, reach, names)
    first, second = _contacts(tree, NEAR * np.array([plate.thickness for plate in plates]))
    meetings = shapely.get_point(shapely.shortest_line(shapes[first], shapes[second]), 0)
    _refuse_pile("plates", tree, meetings, reach[first], [names[index] for index in first])


def refuse_piled_stiffeners(roots: Sequence[complex], names: Sequence[str]) -> None:
    """Raise InputError if too many stiffeners of a cut have their roots in one place."""
    points, reach = as_points(list(roots)), np.full(len(roots), _ONE_PLACE)
    _refuse_pile("stiffeners", shapely.STRtree(points), points, reach, names)


def _contacts(plates: shapely.STRtree, reach: Any) -> Any:
    """Return two rows of indices, with a column for each pair of plates that touch."""
    limit = _CONTACTS + _CONTACTS_PER_PLATE * len(plates)
    found, count = [], 0
    for near in _search(plates, plates.geometries, _BATCH_MEMBERS, reach):
        found.append(near[:, near[0] < near[1]])
        count += found[-1].shape[1]
        if count > limit:
            raise InputError(
                f"the {len(plates):,} plates at the cut touch or cross each other over {limit:,} "
                "times, far more than in a hull; check their thicknesses, and remove any copies"
            )
    return np.concatenate(found, axis=1)


def _refuse_pile(
    kind: str, members: shapely.STRtree, points: Any, reach: Any, names: Sequence[str]
) -> None:
    for near in _search(members, points, _BATCH_MEMBERS, reach):
        counts = np.bincount(near[0], minlength=1)
        if counts.max() > _MAX_IN_ONE_PLACE:
            index = int(counts.argmax())
            where = named_at(names[index], polylines.points_of(points[index])[0])
            raise InputError(
                f"{counts.max():,} {kind} lie on each other, one of them {where}; the limit is "
                f"{_MAX_IN_ONE_PLACE}, so remove the copies and export the model again"
            )


def connected(lines: Any, distance: float) -> NDArray[np.intp]:
    """Return a group number for each line. Lines within the distance are in the same group."""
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
