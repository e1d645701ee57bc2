"""The lines in which a plane of constant x meets a plate's own surfaces."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy.interpolate import BSpline

from hullcollapse.arrays import Floats
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.document import (
    SURFACES,
    Document,
    Element,
    child,
    children,
    direction,
    fault,
    flag,
    needed,
    tag,
)
from hullcollapse.files.ocx.geometry import curves
from hullcollapse.files.ocx.geometry.contours import ON_SURFACE, Contour

# The least steps in a curved direction of a surface, and to each of its spans; and the most.
_STEPS, _TO_A_SPAN, _MOST = 96, 6, 900
# In mm: an unbounded surface is taken this large.
_ENDLESS = 1e6
# In mm: a plate whose edges lie farther from a surface is not on it.
_OFF = 4 * ON_SURFACE


class Surfaces:
    def __init__(self, document: Document) -> None:
        self._document, self._grids = document, dict[Element, list[Floats]]()
        self._traces: dict[tuple[Element, float], Any] = {}

    def follow(self, geometry: Element, x: float, line: Points) -> Points | None:
        """An estimate of a plate's cut, brought onto the surfaces; or None, if they miss it."""
        if (geometry, x) not in self._traces:
            chords = [own for one in self._surfaces(geometry) for own in self._chords(one, x)]
            ends = np.concatenate([np.empty((0, 2), complex), *chords])
            self._traces[geometry, x] = shapely.multilinestrings(polylines.shape(ends))
        trace = self._traces[geometry, x]
        if trace is None or trace.is_empty:
            return None
        length = polylines.stations(line)[-1]
        even = polylines.at(line, np.linspace(0, length, 200))
        moved = polylines.nearest(even, trace)
        shifts, steps = np.abs(moved - even), np.abs(np.diff(moved))
        if shifts[[0, -1]].max() > _OFF or steps.max() > length / 20:
            return None
        # Where the estimate is right, it keeps its knuckles better.
        return line if shifts.max() < ON_SURFACE else moved[np.append(True, steps > 0)]

    def _surfaces(self, parent: Element) -> Iterator[Element]:
        for element in children(parent, *SURFACES, "SurfaceRef", "UnboundedSurfaceRef"):
            own = element if tag(element) in SURFACES else self._document.find(element, "surface")
            if own is not None and tag(own) == "SurfaceCollection":
                yield from children(own, *SURFACES[:-1])
            elif own is not None:
                yield own

    def _chords(self, surface: Element, x: float) -> Iterator[Points]:
        """Rows of two ends."""
        boundary = child(surface, "FaceBoundaryCurve")
        bounded = boundary is not None and not flag(boundary, "isUVspace")
        if tag(surface) == "Plane3D" and bounded:
            for line in Contour(curves.curves(self._document, boundary)).cut(x):
                yield np.stack([line[:-1], line[1:]], axis=1)
            return
        if surface not in self._grids:
            self._grids[surface] = list(_grids(self._document, surface))
        yield from (_sliced(grid, x) for grid in self._grids[surface])


def _sliced(grid: Floats, x: float) -> Points:
    """Each cell of the grid that passes x gives a chord, between two of its sides."""
    beyond = grid[..., 0] > x
    corners = [beyond[:-1, :-1], beyond[1:, :-1], beyond[1:, 1:], beyond[:-1, 1:]]
    i, j = np.nonzero(np.any(corners, axis=0) & ~np.all(corners, axis=0))
    start = np.stack([grid[i, j], grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]], axis=1)
    end = np.roll(start, -1, axis=1)
    passes = (start[..., 0] > x) != (end[..., 0] > x)
    start, run = start[passes], (end - start)[passes]
    return np.asarray(
        curves.in_section(start + run * (x - start[:, :1]) / run[:, :1]).reshape(-1, 2)
    )


def _grids(document: Document, surface: Element) -> Iterator[Floats]:
    kind, both_ways = tag(surface), np.array([-_ENDLESS, _ENDLESS])[:, None]
    if kind == "NURBSSurface":
        yield _nurbs(document, surface)
        return
    if kind == "ExtrudedSurface":
        if (sweep := child(surface, "Sweep")) is not None:
            path = both_ways * direction(needed(sweep, "Vector3D"))
        else:
            path = curves.curves(document, needed(surface, "SweepCurve"))[0]
            path = path - path[0]
        yield from (
            one[:, None] + path for one in curves.curves(document, needed(surface, "BaseCurve"))
        )
        return
    origin = np.array(document.point(needed(surface, "Origin", "PointOnSurface")))
    if kind == "Plane3D":
        first, second = curves.square_to(direction(needed(surface, "Normal")))
        yield origin + (both_ways * first)[:, None] + both_ways * second
    elif kind == "Cylinder3D":
        axis, radius = direction(needed(surface, "Axis")), document.length(surface, "Radius")
        yield _revolved(origin, axis, both_ways[:, 0], np.full(2, radius))
    elif kind == "Cone3D":
        axis = np.array(document.point(needed(surface, "Tip"))) - origin
        radii = [
            document.length(surface, "BaseRadius"),
            document.optional(surface, "TipRadius") or 0,
        ]
        if not (height := math.hypot(*axis)):
            raise fault(surface, "the cone's tip lies at its origin")
        yield _revolved(origin, axis / height, np.array([0, height]), np.array(radii))
    else:
        angles, radius = np.linspace(0, math.pi, 2 * _STEPS), document.length(surface, "Radius")
        yield _revolved(origin, np.eye(3)[0], radius * np.cos(angles), radius * np.sin(angles))


def _revolved(origin: Floats, axis: Floats, along: Floats, radii: Floats) -> Floats:
    first, second = curves.square_to(axis)
    widest = max(float(np.abs(radii).max()), 1.0)
    ring = curves.oval(0, widest * first, widest * second) / widest
    return np.asarray(origin + along[:, None, None] * axis + radii[:, None, None] * ring)


def _nurbs(document: Document, surface: Element) -> Floats:
    net = curves.control_points(document, surface)
    bases = [curves.basis(surface, f"{way}_NURBSproperties", f"{way}knotVector") for way in "UV"]
    counts = [len(knots) - degree - 1 for knots, degree in bases]
    if math.prod(counts) != len(net):
        raise fault(surface, f"its knots do not suit {len(net)} control points")
    grid = net.reshape(*counts, 4)
    for axis, (knots, degree) in enumerate(bases):
        ends = curves.breaks(knots, degree)
        spans = len(ends) - 1
        steps = max(min(max(_STEPS // spans, _TO_A_SPAN), _MOST // spans), 1)
        grid = BSpline(knots, grid, degree, axis=axis)(curves.divided(ends, steps))
    return curves.unweighted(surface, grid)
