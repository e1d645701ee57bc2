"""The points of a drawing's lines, in the coordinates of the block that contains them.

Each leg is an array with one row of x, y and z for each point.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.math import Vec3

from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

_LINES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "MLINE")
_STEP = math.radians(0.25)
# The flag of a vertex that only steers a fitted spline, and does not lie on it.
_CONTROL_FRAME = 16


def kind_of(entity: Any) -> str:
    """Return the entity's DXF type. A POLYLINE that is a surface counts as a MESH."""
    kind: str = entity.dxftype()
    if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        return "MESH"
    return kind


def is_line(kind: str) -> bool:
    """Return whether `legs` can read entities of this kind."""
    return kind in _LINES


def as_array(points: Iterable[Any]) -> Floats:
    """Return ezdxf's vectors as rows of x, y and z."""
    return np.array([Vec3(point).xyz for point in points], float).reshape(-1, 3)


def legs(entity: Any) -> Iterator[Floats]:
    """Yield each straight or curved piece of a line."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield as_array([dxf.start, dxf.end])
    elif kind in ("ARC", "CIRCLE"):
        start = dxf.start_angle if kind == "ARC" else 0.0
        sweep = math.radians(((dxf.end_angle - start) % 360 if kind == "ARC" else 0) or 360)
        rim = abs(dxf.radius) * np.exp(1j * (math.radians(start) + sweep * _shares(sweep)))
        yield _from_plane(entity, complex(dxf.center.x, dxf.center.y) + rim, dxf.center.z)
    elif kind in ("ELLIPSE", "SPLINE"):
        # The work of passing a spline through its fit points grows with their square.
        fitted = kind == "SPLINE" and not entity.control_point_count()
        if fitted and entity.fit_point_count() > limits.SPLINE_FIT_POINTS:
            raise ValueError(
                f"it has more than {limits.SPLINE_FIT_POINTS:,} fit points and no control points; "
                "convert it to a polyline"
            )
        if size := float(np.ptp(as_array(entity.flattening(1e30)), axis=0).max()):
            yield as_array(entity.flattening(size * 1e-5))
    elif kind == "MLINE":
        middles = [
            vertex.location + vertex.miter_direction * sum(_outer_offsets(vertex)) / 2
            for vertex in entity.vertices
        ]
        yield from _straight_legs(middles, entity.is_closed)
    elif kind == "LWPOLYLINE":
        yield from _polyline(entity, list(entity.get_points("xyb")), dxf.elevation, entity.closed)
    else:
        shown = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _CONTROL_FRAME]
        if entity.is_2d_polyline:
            points = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in shown]
            yield from _polyline(entity, points, dxf.elevation.z, entity.is_closed)
        else:
            yield from _straight_legs([vertex.location for vertex in shown], entity.is_closed)


def width_of(entity: Any) -> float:
    """Return the greatest width with which a polyline or an MLINE is drawn, and otherwise 0."""
    kind, dxf = entity.dxftype(), entity.dxf
    widths = [0.0]
    if kind == "LWPOLYLINE":
        widths += [dxf.const_width, *(max(pair) for pair in entity.get_points("se"))]
    elif kind == "POLYLINE":
        widths += [dxf.default_start_width, dxf.default_end_width]
        widths += [max(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in entity.vertices]
    elif kind == "MLINE":
        for vertex in entity.vertices:
            low, high = _outer_offsets(vertex)
            widths.append(
                (high - low) * vertex.miter_direction.cross(vertex.line_direction).magnitude
            )
    return float(max(widths))


def has_breaks(entity: Any) -> bool:
    """Return whether parts of an MLINE's lines have been cut away."""
    return entity.dxftype() == "MLINE" and any(
        len(element) > 2 for vertex in entity.vertices for element in vertex.line_params
    )


def _outer_offsets(vertex: Any) -> tuple[float, float]:
    """The stored offsets lie along the mitre, and include the MLINE's justification and scale."""
    offsets = [element[0] for element in vertex.line_params if element] or [0.0]
    return min(offsets), max(offsets)


def _shares(turn: float) -> Floats:
    return np.linspace(0, 1, max(math.ceil(abs(turn) / _STEP), 16) + 1)


def _straight_legs(corners: list[Any], closed: bool) -> Iterator[Floats]:
    return map(as_array, pairwise([*corners, *corners[:1]] if closed else corners))


def _polyline(entity: Any, points: list[Any], elevation: float, closed: bool) -> Iterator[Floats]:
    for (*first, bulge), (*last, _) in pairwise([*points, *points[:1]] if closed else points):
        start, end = complex(*first), complex(*last)
        if start == end:
            continue
        leg = np.array([start, end])
        if abs(bulge) > 1e-9:
            turn = 4 * math.atan(bulge)
            leg = start + (end - start) * np.expm1(1j * turn * _shares(turn)) / np.expm1(1j * turn)
            leg[-1] = end
        yield _from_plane(entity, leg, elevation)


def _from_plane(entity: Any, points: Any, elevation: float) -> Floats:
    """Transform the points of an arc or polyline from its object coordinate system (OCS)."""
    local = np.empty((len(points), 3))
    local[:, 0], local[:, 1], local[:, 2] = points.real, points.imag, elevation
    axes = entity.ocs()
    return local @ as_array([axes.ux, axes.uy, axes.uz]) if axes.transform else local
