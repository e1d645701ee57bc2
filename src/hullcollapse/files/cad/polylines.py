"""Lines through points, each the complex number y + iz."""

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
    return shapely.linestrings(np.stack([points.real, points.imag], axis=-1))


def shapes(lines: Sequence[Points]) -> Any:
    if not len(lines):
        return np.array([], object)
    if len(lines) > _BATCH:
        starts = range(0, len(lines), _BATCH)
        return np.concatenate([shapes(lines[start : start + _BATCH]) for start in starts])
    every = np.concatenate(lines)
    owners = np.repeat(np.arange(len(lines)), [len(points) for points in lines])
    return shapely.linestrings(np.stack([every.real, every.imag], axis=-1), indices=owners)


def points_of(line: Any) -> Points:
    return np.asarray(shapely.get_coordinates(line) @ np.array([1, 1j]))


def stations(points: Points) -> Floats:
    """The distance of each point along the line."""
    along = np.zeros(len(points))
    np.abs(points[1:] - points[:-1]).cumsum(out=along[1:])
    return along


def length(points: Points) -> float:
    """The distance along the line from end to end."""
    return float(abs(points[1] - points[0]) if len(points) == 2 else stations(points)[-1])


def at(points: Points, distances: Any) -> Points:
    return np.asarray(np.interp(distances, stations(points), points))


def between(points: Points, start: float, end: float) -> Points:
    along, margin = stations(points), 1e-9 * (end - start)
    inner = along[(along > start + margin) & (along < end - margin)]
    return at(points, [start, *inner, end])


def either_side(points: Points, least: float) -> Iterator[tuple[int, Points]]:
    """Its pieces to port (1) and to starboard (−1), but for those no longer than `least`."""
    y = points.real
    if (side := 1 if y.min() >= 0 else -1 if y.max() < 0 else 0) != 0:
        if length(points) > least:
            yield side, points
        return
    along = stations(points)
    over = np.flatnonzero((y[:-1] < 0) != (y[1:] < 0))
    cuts = along[over] + np.diff(along)[over] * y[over] / (y[over] - y[over + 1])
    for start, end in pairwise([0.0, *cuts, along[-1]]):
        if end - start > least:
            side = 1 if at(points, (start + end) / 2).real >= 0 else -1
            yield side, between(points, start, end)


def spread(points: Points, count: int) -> Points:
    """The middles of so many equal parts."""
    return at(points, (np.arange(count) + 0.5) / count * stations(points)[-1])


def located(points: Points, these: Any) -> Floats:
    """How far along the line it comes nearest to each of these."""
    return np.asarray(shapely.line_locate_point(shape(points), as_points(these)))


def stretch(points: Points, piece: Any) -> tuple[float, float]:
    """From where to where along the line a piece of it lies. Its middle tells, even on a ring."""
    middle = located(points, spread(points_of(piece), 1))[0]
    return middle - piece.length / 2, middle + piece.length / 2


def distances(these: Any, to: Any) -> Floats:
    """From points to a shape."""
    return np.asarray(shapely.distance(as_points(these), to))


def nearest(these: Any, on: Any) -> Points:
    """The nearest point of a shape to each of these."""
    return points_of(shapely.shortest_line(as_points(these), on))[1::2]


def simplified(points: Points, tolerance: float) -> Points:
    """Both ends stay, even of a ring."""
    if len(points) > 3 and points[0] == points[-1]:
        far = int(np.abs(points - points[0]).argmax())
        halves = (simplified(half, tolerance) for half in (points[: far + 1], points[far:]))
        return np.concatenate([next(halves)[:-1], next(halves)])
    return points_of(shapely.simplify(shape(points), tolerance, preserve_topology=False))


def cross(first: Any, second: Any) -> Any:
    return (np.conj(first) * second).imag


def extent(lines: Sequence[Points]) -> tuple[complex, complex]:
    """The lower left and upper right corners."""
    every = np.concatenate(lines)
    return complex(every.real.min(), every.imag.min()), complex(every.real.max(), every.imag.max())


def size(lines: Sequence[Points]) -> float:
    """The breadth or the depth, whichever is greater."""
    low, high = extent(lines)
    return max((high - low).real, (high - low).imag)
