"""Find the lines in which a plate meets a cut: the part of its surface within its outline."""

import math
from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.geometry.contours import ON_SURFACE, Contour
from hullcollapse.files.ocx.geometry.curves import perpendiculars
from hullcollapse.files.ocx.geometry.surfaces import RevolutionAxis, SurfaceCut
from hullcollapse.utilities.arrays import Floats, Mask

# A plate whose edges are farther than this from a surface, in mm, is not on that surface.
_OFF_SURFACE = 4 * ON_SURFACE
# A surface is sampled on a grid, so it may miss a line that lies on it by this share of its length.
_SAMPLING = 0.005
_SAMPLES = 200
# If the outline divides a sphere into halves to within this share, it does not show which half is
# the plate.
_NEARLY_HALF = 0.05


class Certainty(Enum):
    """How well the shape of a plate's lines is known."""

    KNOWN = "the outline or the surface gives it"
    ESTIMATED = "it is interpolated between the plate's edges"
    UNKNOWN = "the outline and the surface do not show where the steel is"


class Clues(NamedTuple):
    """Points that show on which side of its outline a plate lies on a sphere."""

    on_plate: Floats | None = None
    centre_of_gravity: Floats | None = None


class _Undecided(Exception):
    """Either of two parts of the surface could be the plate."""


def plate_lines(
    contour: Contour, trace: SurfaceCut | None, x: float, clues: Callable[[], Clues]
) -> tuple[list[Points], Certainty]:
    """Return the plate's lines at x, and how well they are known.

    `trace` is where the plate's surfaces meet x, or None if the plate has no usable surface.
    """
    estimates = [] if contour.is_tube_across else contour.cut(x)
    if trace is None:
        return estimates, _certainty_of_outline(contour, estimates)
    if (axis := trace.axis) and axis.distances(
        contour.points
    ).max() > _OFF_SURFACE + _SAMPLING * axis.radius:
        return estimates, Certainty.ESTIMATED if estimates else Certainty.UNKNOWN
    # An outline can be flat, or look the same at every x, though its plate is domed.
    if contour.exact and estimates and all(_lies_on(line, trace) for line in estimates):
        return estimates, Certainty.KNOWN
    methods = [partial(_projected, estimates, trace), partial(_trimmed, contour, trace, x, clues)]
    try:
        # On a cylinder, a cone or a sphere, an estimate could go round the wrong side, so trim
        # first.
        for method in methods[::-1] if axis else methods:
            if (lines := method()) is not None:
                return lines, Certainty.KNOWN
    except _Undecided:
        return [], Certainty.UNKNOWN
    if estimates and (axis or contour.exact):
        return estimates, Certainty.ESTIMATED
    return estimates, _certainty_of_outline(contour, estimates)


def _certainty_of_outline(contour: Contour, lines: Sequence[Points]) -> Certainty:
    if contour.exact:
        return Certainty.KNOWN
    if not lines:
        return Certainty.UNKNOWN
    straight = all(len(polylines.simplified(line, ON_SURFACE)) == 2 for line in lines)
    return Certainty.KNOWN if straight else Certainty.ESTIMATED


def _lies_on(line: Points, trace: SurfaceCut) -> bool:
    apart = polylines.distances(polylines.spread(line, 9), trace.shape).max()
    return bool(apart < _OFF_SURFACE + _SAMPLING * polylines.length(line))


def _projected(estimates: Sequence[Points], trace: SurfaceCut) -> list[Points] | None:
    """Return the estimates projected onto the surfaces, or None if any of them does not fit."""
    lines = []
    for line in estimates:
        length = polylines.length(line)
        even = polylines.at(line, np.linspace(0, length, _SAMPLES))
        moved = polylines.nearest(even, trace.shape)
        shifts, steps = np.abs(moved - even), np.abs(np.diff(moved))
        # The ends of a ring are not edges of the plate, so they are also estimates.
        reach = length / 20 if _is_ring(line) else _OFF_SURFACE
        if shifts[[0, -1]].max() > reach or steps.max() > length / 20:
            return None
        # An estimate that is already on the surface is kept, because its knuckles are sharper.
        lines.append(line if shifts.max() < ON_SURFACE else moved[np.append(True, steps > 0)])
    return lines or None


def _is_ring(line: Points) -> bool:
    return len(line) > 3 and bool(abs(line[0] - line[-1]) < ON_SURFACE)


def _trimmed(
    contour: Contour, trace: SurfaceCut, x: float, clues: Callable[[], Clues]
) -> list[Points] | None:
    """Return the pieces of the trace within the outline, or None if the outline does not fit it."""
    edges = contour.edges_at(x)
    if not len(edges):
        # Only a closed ring can be steel all round, without an edge.
        rings = [line for line in trace.lines if _is_ring(line)]
        if len(rings) != 1:
            return None
        return rings if _inside_test(contour, trace, rings[0], x, clues)(rings[0][1:2])[0] else []
    apart = np.array([polylines.distances(edges, polylines.shape(line)) for line in trace.lines])
    if apart.min(axis=0).max() > _OFF_SURFACE:
        return None
    found, nearest = [], apart.argmin(axis=0)
    for index in np.unique(nearest):
        line = trace.lines[index]
        stations = np.sort(polylines.located(line, edges[nearest == index]))
        if len(stations) % 2:
            return None
        if _is_ring(line):
            pieces = _pieces_of_ring(line, stations)
            middles = np.concatenate([polylines.spread(piece, 1) for piece in pieces])
            inside = _inside_test(contour, trace, line, x, clues)(middles)
            found += [piece for piece, taken in zip(pieces, inside, strict=True) if taken]
        else:
            pairs = stations.reshape(-1, 2)
            found += [polylines.between(line, a, b) for a, b in pairs if b - a > ON_SURFACE]
    return found or None


def _pieces_of_ring(ring: Points, stations: Floats) -> list[Points]:
    twice, girth = np.concatenate([ring[:-1], ring]), polylines.length(ring)
    ends = pairwise([*stations, stations[0] + girth])
    return [polylines.between(twice, a, b) for a, b in ends if b - a > ON_SURFACE] or [ring]


def _inside_test(
    contour: Contour, trace: SurfaceCut, ring: Points, x: float, clues: Callable[[], Clues]
) -> Callable[[Points], Mask]:
    """Return a function that tests whether points of a ring belong to the plate."""
    if trace.axis and trace.axis.of_sphere:
        inside = _on_sphere(contour, trace.axis.origin, clues())
    else:
        inside = partial(_odd_crossings, contour, trace.axis or _axis_through(ring, x))
    return lambda points: inside(np.stack([np.full(len(points), x), points.real, points.imag], 1))


def _axis_through(ring: Points, x: float) -> RevolutionAxis:
    middle = shapely.Polygon(polylines.shape(ring).coords).point_on_surface()
    return RevolutionAxis(np.array([x, middle.x, middle.y]), np.eye(3)[0])


def _odd_crossings(contour: Contour, axis: RevolutionAxis, points: Floats) -> Mask:
    """Return whether each point lies inside the plate.

    A path back from the point along a meridian ends outside the plate. The point is therefore
    inside if that path crosses the outline an odd number of times.
    """
    first, second = perpendiculars(axis.direction)

    def unrolled(these: Floats) -> tuple[Floats, Floats]:
        arms = these - axis.origin
        return np.arctan2(arms @ second, arms @ first), arms @ axis.direction

    (angle, height), odd = unrolled(points), np.zeros(len(points), bool)
    for loop in contour.loops:
        angles, heights = unrolled(loop)
        for i in range(len(points)):
            turn = (angles - angle[i] + math.pi) % math.tau - math.pi
            passes = ((turn[:-1] > 0) != (turn[1:] > 0)) & (np.abs(np.diff(turn)) < math.pi)
            j = np.flatnonzero(passes)
            crossed = heights[j] + (heights[j + 1] - heights[j]) * turn[j] / (turn[j] - turn[j + 1])
            odd[i] ^= bool(np.count_nonzero(crossed < height[i]) % 2)
    return odd


def _on_sphere(contour: Contour, centre: Floats, clues: Clues) -> Callable[[Floats], Mask]:
    """Return a function that tests whether points of a sphere belong to the plate.

    The outline divides the sphere into two parts, and either could be the plate.
    """
    radius = math.dist(contour.points[0], centre)
    heights = (np.arange(_SAMPLES) + 0.5) * 2 / _SAMPLES - 1
    level = np.sqrt(1 - heights**2) * np.exp(1j * math.pi * (3 - 5**0.5) * np.arange(_SAMPLES))
    spread = np.stack([level.real, level.imag, heights], axis=1)
    # The meridians are counted about the axis that stays farthest from the outline.
    pole = spread[np.abs((contour.points - centre) @ spread.T).max(axis=0).argmin()]
    odd = partial(_odd_crossings, contour, RevolutionAxis(centre, pole))

    def side_of(point: Floats) -> bool:
        if (distance := math.dist(point, centre)) < ON_SURFACE:
            raise _Undecided
        return bool(odd(centre + (point - centre)[None] * radius / distance)[0])

    if clues.on_plate is not None:
        side = side_of(clues.on_plate)
    elif len(contour.loops) > 1:
        # A plate is in one piece, so it lies between the nearest two of its loops.
        start, others = contour.loops[0][0], np.concatenate(contour.loops[1:])
        end = others[np.linalg.norm(others - start, axis=1).argmin()]
        start = contour.loops[0][np.linalg.norm(contour.loops[0] - end, axis=1).argmin()]
        side = side_of((start + end) / 2)
    elif abs((share := odd(centre + radius * spread).mean()) - 0.5) > _NEARLY_HALF:
        side = share < 0.5
    elif clues.centre_of_gravity is not None:
        side = side_of(clues.centre_of_gravity)
    else:
        raise _Undecided
    return lambda points: odd(points) == side
