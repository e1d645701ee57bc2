"""The lines in which a plane of constant x meets a plate's own surfaces."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.interpolate import BSpline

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
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.utilities.arrays import Floats

# The least steps in a curved direction of a surface, and to each of its spans; and the most.
_STEPS, _TO_A_SPAN, _MOST = 96, 6, 900
# In mm: an unbounded surface is taken this large.
_ENDLESS = 1e6
_OF_REVOLUTION = ("Cylinder3D", "Cone3D", "Sphere3D")


class Axis(NamedTuple):
    """Of a surface of revolution. A cone's points to its apex; for a sphere, any will do.

    The surface has the `radius` at the origin, and that grows by `slope` along the axis.
    """

    origin: Floats
    direction: Floats
    radius: float = 0.0
    slope: float = 0.0
    of_sphere: bool = False

    def distances(self, points: Floats) -> Floats:
        """From the surface."""
        arms = points - self.origin
        along = np.zeros(len(arms)) if self.of_sphere else arms @ self.direction
        radii = np.linalg.norm(arms - along[:, None] * self.direction, axis=1)
        return np.asarray(
            np.abs(radii - self.radius - self.slope * along) / math.hypot(1, self.slope)
        )


class Listed(NamedTuple):
    """The surfaces of a plate. They are `complete` if the model names no others, and `shifted` if
    the plate lies at an offset from them. `lost` says that a reference to one leads nowhere."""

    surfaces: tuple[Element, ...] = ()
    complete: bool = False
    shifted: bool = False
    lost: bool = False


@dataclass(eq=False)
class Trace:
    """Where a plate's surfaces meet a cut. A lone surface of revolution has an `axis`."""

    shape: Any
    axis: Axis | None

    @cached_property
    def lines(self) -> list[Points]:
        return list(map(polylines.points_of, shapely.get_parts(shapely.line_merge(self.shape))))


class Surfaces:
    def __init__(self, document: Document) -> None:
        self._document, self._grids = document, dict[Element, list[Floats]]()
        self._nets: dict[Element, Floats] = {}
        self._listed: dict[Element, Listed] = {}
        self._faces: dict[Element, Contour] = {}
        self._traces: dict[tuple[Element, ...], Trace | None] = {}
        self._x = math.nan

    def of(self, geometry: Element) -> Listed:
        """The surfaces that an UnboundedGeometry holds or refers to."""
        if geometry not in self._listed:
            found = dict.fromkeys(self._surfaces(geometry))
            known = tuple(surface for surface in found if surface is not None)
            references = list(children(geometry, "SurfaceRef"))
            shifted = any(self._document.stated(reference, "Offset") for reference in references)
            lost = any(
                self._document.find(reference, "surface") is None for reference in references
            )
            self._listed[geometry] = Listed(known, len(known) == len(found), shifted, lost)
        return self._listed[geometry]

    def trace(self, surfaces: tuple[Element, ...], x: float) -> Trace | None:
        """None if they miss this x."""
        if x != self._x:
            self._x, self._traces = x, {}
        if surfaces not in self._traces:
            chords = [chord for surface in surfaces for chord in self._chords(surface, x)]
            ends = np.concatenate([np.empty((0, 2), complex), *chords])
            ends = ends[ends[:, 0] != ends[:, 1]]
            self._traces[surfaces] = None
            if len(ends):
                shape = shapely.multilinestrings(polylines.shape(ends))
                self._traces[surfaces] = Trace(shape, self._axis(surfaces))
        return self._traces[surfaces]

    def _axis(self, surfaces: tuple[Element, ...]) -> Axis | None:
        if len(surfaces) != 1 or (kind := tag(surfaces[0])) not in _OF_REVOLUTION:
            return None
        document, surface = self._document, surfaces[0]
        origin = _origin(document, surface)
        if kind == "Cone3D":
            axis, height, (base, tip) = _cone(document, surface)
            return Axis(origin, axis if tip < base else -axis, base, -abs(tip - base) / height)
        radius = document.length(surface, "Radius")
        if kind == "Cylinder3D":
            return Axis(origin, direction(needed(surface, "Axis")), radius)
        return Axis(origin, np.eye(3)[0], radius, of_sphere=True)

    def _surfaces(self, geometry: Element) -> Iterator[Element | None]:
        """None stands for a plane of the grid, and for a reference that leads nowhere."""
        for element in children(geometry):
            if tag(element).endswith("SurfaceRef"):
                element = self._document.find(element, "surface")
            if element is None or tag(element).endswith("GridRef"):
                yield None
            elif tag(element) == "SurfaceCollection":
                yield from children(element, *SURFACES[:-1])
            elif tag(element) in SURFACES:
                yield element

    def _chords(self, surface: Element, x: float) -> Iterator[Points]:
        """Rows of two ends."""
        boundary = child(surface, "FaceBoundaryCurve")
        bounded = boundary is not None and not flag(boundary, "isUVspace")
        if tag(surface) == "Plane3D" and bounded:
            if surface not in self._faces:
                self._faces[surface] = Contour(curves.curves(self._document, boundary))
            yield from map(_as_chords, self._faces[surface].cut(x))
            return
        if tag(surface) == "Sphere3D":
            yield from map(_as_chords, _circles_of_sphere(self._document, surface, x))
            return
        if tag(surface) == "NURBSSurface":
            if surface not in self._nets:
                self._nets[surface] = curves.control_points(self._document, surface)
            net = self._nets[surface]
            # It lies within its control points, and most patches of a hull are far from the cut.
            xs = net[:, 0] / net[:, 3]
            if not xs.min() <= x <= xs.max():
                return
            if surface not in self._grids:
                self._grids[surface] = [_nurbs(self._document, surface, net)]
        elif surface not in self._grids:
            self._grids[surface] = list(_grids(self._document, surface))
        yield from (_sliced(grid, x) for grid in self._grids[surface])


def _as_chords(line: Points) -> Points:
    return np.stack([line[:-1], line[1:]], axis=1)


def _circles_of_sphere(document: Document, sphere: Element, x: float) -> list[Points]:
    """The one circle in which it meets x, or none."""
    centre, radius = _origin(document, sphere), document.length(sphere, "Radius")
    if (squared := radius**2 - (x - centre[0]) ** 2) <= 0:
        return []
    ring = curves.in_section(curves.oval(centre, *(math.sqrt(squared) * np.eye(3)[1:])))
    return [np.append(ring[:-1], ring[0])]


def _sliced(grid: Floats, x: float) -> Points:
    """Each cell of the grid that passes x gives a chord, between two of its sides."""
    beyond = grid[..., 0] > x
    corners = [beyond[:-1, :-1], beyond[1:, :-1], beyond[1:, 1:], beyond[:-1, 1:]]
    i, j = np.nonzero(np.any(corners, axis=0) & ~np.all(corners, axis=0))
    start = np.stack([grid[i, j], grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]], axis=1)
    end = np.roll(start, -1, axis=1)
    passes = (start[..., 0] > x) != (end[..., 0] > x)
    start, end = start[passes], end[passes]
    # Going from aft to fore, two cells get the very same point on the side that they share.
    forward = start[:, :1] < end[:, :1]
    start, run = np.where(forward, start, end), np.where(forward, end - start, start - end)
    return np.asarray(
        curves.in_section(start + run * (x - start[:, :1]) / run[:, :1]).reshape(-1, 2)
    )


def _grids(document: Document, surface: Element) -> Iterator[Floats]:
    kind, both_ways = tag(surface), np.array([-_ENDLESS, _ENDLESS])[:, None]
    if kind == "ExtrudedSurface":
        if (sweep := child(surface, "Sweep")) is not None:
            path = both_ways * direction(needed(sweep, "Vector3D"))
        else:
            path = curves.curves(document, needed(surface, "SweepCurve"))[0]
            path = path - path[0]
        for base in curves.curves(document, needed(surface, "BaseCurve")):
            document.count_points(len(base) * len(path))
            yield base[:, None] + path
        return
    origin = _origin(document, surface)
    if kind == "Plane3D":
        first, second = curves.square_to(direction(needed(surface, "Normal")))
        yield origin + (both_ways * first)[:, None] + both_ways * second
    elif kind == "Cylinder3D":
        axis, radius = direction(needed(surface, "Axis")), document.length(surface, "Radius")
        yield _revolved(document, origin, axis, both_ways[:, 0], np.full(2, radius))
    else:
        axis, height, radii = _cone(document, surface)
        yield _revolved(document, origin, axis, np.array([0, height]), radii)


def _origin(document: Document, surface: Element) -> Floats:
    """In version 3.2 every surface has a PointOnSurface, which is the origin only of a plane."""
    names = ("Origin", "PointOnSurface") if tag(surface) == "Plane3D" else ("Origin",)
    return np.array(document.point(needed(surface, *names)))


def _cone(document: Document, surface: Element) -> tuple[Floats, float, Floats]:
    """The direction from its base to its tip, its height, and the radii at those two."""
    axis = np.array(document.point(needed(surface, "Tip"))) - _origin(document, surface)
    if not (height := math.hypot(*axis)):
        raise fault(surface, "the cone's tip lies at its origin")
    radii = [document.length(surface, "BaseRadius"), document.stated(surface, "TipRadius") or 0]
    return axis / height, height, np.array(radii)


def _revolved(
    document: Document, origin: Floats, axis: Floats, along: Floats, radii: Floats
) -> Floats:
    first, second = curves.square_to(axis)
    widest = max(float(np.abs(radii).max()), 1.0)
    ring = curves.oval(0, widest * first, widest * second) / widest
    # Its last point is its first, exactly, so that a cut through it joins up there.
    ring[-1] = ring[0]
    document.count_points(len(ring) * len(along))
    return np.asarray(origin + along[:, None, None] * axis + radii[:, None, None] * ring)


def _nurbs(document: Document, surface: Element, net: Floats) -> Floats:
    bases = [curves.basis(surface, f"{way}_NURBSproperties", f"{way}knotVector") for way in "UV"]
    counts = [len(knots) - degree - 1 for knots, degree in bases]
    if math.prod(counts) != len(net):
        raise fault(surface, f"its knots do not suit {len(net)} control points")
    grid = net.reshape(*counts, 4)
    for axis, (knots, degree) in enumerate(bases):
        ends = curves.breaks(knots, degree)
        spans = len(ends) - 1
        steps = max(min(max(_STEPS // spans, _TO_A_SPAN), _MOST // spans), 1)
        document.count_points((spans * steps + 1) * grid.shape[1 - axis])
        grid = BSpline(knots, grid, degree, axis=axis)(curves.divided(ends, steps))
    return curves.unweighted(surface, grid)
