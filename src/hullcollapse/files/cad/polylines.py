"""Geometry of polylines. A point is the complex number y + iz, and a shape is shapely's."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from hullcollapse.sections.joining.network import as_points
from hullcollapse.utilities.arrays import Floats

Points = NDArray[np.complex128]
# Making shapes copies their points several times, so only this many are made at once.
_BATCH = 500


def shape(points: Points) -> Any:
    """Return the polyline as a shapely LineString."""
    return shapely.linestrings(np.stack([points.real, points.imag], axis=-1))


def shapes(lines: Sequence[Points]) -> Any:
    """Return an array with a shapely LineString for each polyline."""
    if not len(lines):
        return np.array([], object)
    if len(lines) > _BATCH:
        starts = range(0, len(lines), _BATCH)
        return np.concatenate([shapes(lines[start : start + _BATCH]) for start in starts])
    all_points = np.concatenate(lines)
    owners = np.repeat(np.arange(len(lines)), [len(points) for points in lines])
    return shapely.linestrings(
        np.stack([all_points.real, all_points.imag], axis=-1), indices=owners
    )


def points_of(line: Any) -> Points:
    """Return the points of a shapely geometry."""
    return np.asarray(shapely.get_coordinates(line) @ np.array([1, 1j]))


def stations(points: Points) -> Floats:
    """Return the distance of each point along the line."""
    along = np.zeros(len(points))
    np.abs(points[1:] - points[:-1]).cumsum(out=along[1:])
    return along


def length(points: Points) -> float:
    """Return the distance along the line from end to end."""
    return float(abs(points[1] - points[0]) if len(points) == 2 else stations(points)[-1])


def at(points: Points, distances: Any) -> Points:
    """Return the points at these distances along the line."""
    return np.asarray(np.interp(distances, stations(points), points))


def between(points: Points, start: float, end: float) -> Points:
    """Return the part of the line between two distances along it."""
    along, margin = stations(points), 1e-9 * (end - start)
    inner = along[(along > start + margin) & (along < end - margin)]
    return at(points, [start, *inner, end])


def either_side(points: Points, min_length: float) -> Iterator[tuple[int, Points]]:
    """Yield the line's pieces to port (1) and to starboard (−1) that exceed `min_length`."""
    y = points.real
    if (side := 1 if y.min() >= 0 else -1 if y.max() < 0 else 0) != 0:
        if length(points) > min_length:
            yield side, points
        return
    along = stations(points)
    over = np.flatnonzero((y[:-1] < 0) != (y[1:] < 0))
    cuts = along[over] + np.diff(along)[over] * y[over] / (y[over] - y[over + 1])
    for start, end in pairwise([0.0, *cuts, along[-1]]):
        if end - start > min_length:
            side = 1 if at(points, (start + end) / 2).real >= 0 else -1
            yield side, between(points, start, end)


def spread(points: Points, count: int) -> Points:
    """Divide the line into `count` equal parts, and return their midpoints."""
    return at(points, (np.arange(count) + 0.5) / count * stations(points)[-1])


def located(points: Points, targets: Any) -> Floats:
    """Return the distance along the line at which it is nearest to each of `targets`."""
    return np.asarray(shapely.line_locate_point(shape(points), as_points(targets)))


def stretch(points: Points, piece: Any) -> tuple[float, float]:
    """Return the distances along the line at which a piece of it starts and ends.

    The piece is located by its midpoint, because its ends are ambiguous on a closed line.
    """
    middle = located(points, spread(points_of(piece), 1))[0]
    return middle - piece.length / 2, middle + piece.length / 2


def distances(targets: Any, to: Any) -> Floats:
    """Return the distance from each point to a shape."""
    return np.asarray(shapely.distance(as_points(targets), to))


def nearest(targets: Any, on: Any) -> Points:
    """Return the point of a shape that is nearest to each of the points."""
    return points_of(shapely.shortest_line(as_points(targets), on))[1::2]


def simplified(points: Points, tolerance: float) -> Points:
    """Remove the points that are not needed within the tolerance. Both ends are always kept."""
    if len(points) > 3 and points[0] == points[-1]:
        far = int(np.abs(points - points[0]).argmax())
        halves = (simplified(half, tolerance) for half in (points[: far + 1], points[far:]))
        return np.concatenate([next(halves)[:-1], next(halves)])
    return points_of(shapely.simplify(shape(points), tolerance, preserve_topology=False))


def cross(first: Any, second: Any) -> Any:
    """Return the cross product of two vectors in the plane."""
    return (np.conj(first) * second).imag


def extent(lines: Sequence[Points]) -> tuple[complex, complex]:
    """Return the lower left and upper right corners of the lines' bounding box."""
    all_points = np.concatenate(lines)
    return complex(all_points.real.min(), all_points.imag.min()), complex(
        all_points.real.max(), all_points.imag.max()
    )


def size(lines: Sequence[Points]) -> float:
    """Return the breadth or the depth of the lines, whichever is greater."""
    low, high = extent(lines)
    return max((high - low).real, (high - low).imag)
