"""Find the lines in which a plane of constant x meets the surfaces of a plate."""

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
    Element,
    OcxDocument,
    child,
    children,
    direction,
    error_at,
    is_true,
    required,
    tag,
)
from hullcollapse.files.ocx.geometry import curves
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.utilities.arrays import Floats

# The steps in a curved direction of a surface: the minimum, the minimum for each span of the
# spline, and the maximum.
_MIN_STEPS, _STEPS_PER_SPAN, _MAX_STEPS = 96, 6, 900
# An unbounded surface is extended this far, in mm.
_UNBOUNDED = 1e6
_OF_REVOLUTION = ("Cylinder3D", "Cone3D", "Sphere3D")


class RevolutionAxis(NamedTuple):
    """The axis of a surface of revolution. A cone's points to its apex; a sphere's is arbitrary.

    The surface has the `radius` at the origin, and the radius grows by `slope` along the axis.
    """

    origin: Floats
    direction: Floats
    radius: float = 0.0
    slope: float = 0.0
    of_sphere: bool = False

    def distances(self, points: Floats) -> Floats:
        """Return the distance of each point from the surface."""
        arms = points - self.origin
        along = np.zeros(len(arms)) if self.of_sphere else arms @ self.direction
        radii = np.linalg.norm(arms - along[:, None] * self.direction, axis=1)
        return np.asarray(
            np.abs(radii - self.radius - self.slope * along) / math.hypot(1, self.slope)
        )


class PlateSurfaces(NamedTuple):
    """The surfaces of a plate.

    They are `complete` if the model names no others, and `shifted` if the plate is offset from
    them. `lost` is true if a referenced surface is missing from the file.
    """

    surfaces: tuple[Element, ...] = ()
    complete: bool = False
    shifted: bool = False
    lost: bool = False


@dataclass(eq=False)
class SurfaceCut:
    """The lines in which a plate's surfaces meet a cut.

    `axis` is given if there is a single surface and it is a surface of revolution.
    """

    shape: Any
    axis: RevolutionAxis | None

    @cached_property
    def lines(self) -> list[Points]:
        return list(map(polylines.points_of, shapely.get_parts(shapely.line_merge(self.shape))))


class Surfaces:
    """Reads, caches and cuts the surfaces of a model."""

    def __init__(self, document: OcxDocument) -> None:
        self._document, self._grids = document, dict[Element, list[Floats]]()
        self._nets: dict[Element, Floats] = {}
        self._listed: dict[Element, PlateSurfaces] = {}
        self._faces: dict[Element, Contour] = {}
        self._traces: dict[tuple[Element, ...], SurfaceCut | None] = {}
        self._x = math.nan

    def of(self, geometry: Element) -> PlateSurfaces:
        """Return the surfaces that an UnboundedGeometry contains or refers to."""
        if geometry not in self._listed:
            found = dict.fromkeys(self._surfaces(geometry))
            known = tuple(surface for surface in found if surface is not None)
            references = list(children(geometry, "SurfaceRef"))
            shifted = any(self._document.stated(reference, "Offset") for reference in references)
            lost = any(
                self._document.find(reference, "surface") is None for reference in references
            )
            self._listed[geometry] = PlateSurfaces(known, len(known) == len(found), shifted, lost)
        return self._listed[geometry]

    def trace(self, surfaces: tuple[Element, ...], x: float) -> SurfaceCut | None:
        """Return where the surfaces meet the plane at x, or None if they do not."""
        if x != self._x:
            self._x, self._traces = x, {}
        if surfaces not in self._traces:
            chords = [chord for surface in surfaces for chord in self._chords(surface, x)]
            ends = np.concatenate([np.empty((0, 2), complex), *chords])
            ends = ends[ends[:, 0] != ends[:, 1]]
            self._traces[surfaces] = None
            if len(ends):
                shape = shapely.multilinestrings(polylines.shape(ends))
                self._traces[surfaces] = SurfaceCut(shape, self._axis(surfaces))
        return self._traces[surfaces]

    def _axis(self, surfaces: tuple[Element, ...]) -> RevolutionAxis | None:
        if len(surfaces) != 1 or (kind := tag(surfaces[0])) not in _OF_REVOLUTION:
            return None
        document, surface = self._document, surfaces[0]
        origin = _origin(document, surface)
        if kind == "Cone3D":
            axis, height, (base, tip) = _cone(document, surface)
            return RevolutionAxis(
                origin, axis if tip < base else -axis, base, -abs(tip - base) / height
            )
        radius = document.length(surface, "Radius")
        if kind == "Cylinder3D":
            return RevolutionAxis(origin, direction(required(surface, "Axis")), radius)
        return RevolutionAxis(origin, np.eye(3)[0], radius, of_sphere=True)

    def _surfaces(self, geometry: Element) -> Iterator[Element | None]:
        """Yield each surface, or None for a grid plane or a reference to a missing surface."""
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
        """Yield the chords in which the surface meets x, as arrays with two ends in each row."""
        boundary = child(surface, "FaceBoundaryCurve")
        bounded = boundary is not None and not is_true(boundary, "isUVspace")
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
            # A patch lies within its control points, and most patches of a hull are far from the
            # cut.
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


def _circles_of_sphere(document: OcxDocument, sphere: Element, x: float) -> list[Points]:
    """Return the circle in which the sphere meets x, or an empty list."""
    centre, radius = _origin(document, sphere), document.length(sphere, "Radius")
    if (squared := radius**2 - (x - centre[0]) ** 2) <= 0:
        return []
    ring = curves.in_section(curves.oval(centre, *(math.sqrt(squared) * np.eye(3)[1:])))
    return [np.append(ring[:-1], ring[0])]


def _sliced(grid: Floats, x: float) -> Points:
    """Return a chord for each cell of the grid that crosses x, between two of the cell's sides."""
    beyond = grid[..., 0] > x
    corners = [beyond[:-1, :-1], beyond[1:, :-1], beyond[1:, 1:], beyond[:-1, 1:]]
    i, j = np.nonzero(np.any(corners, axis=0) & ~np.all(corners, axis=0))
    start = np.stack([grid[i, j], grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]], axis=1)
    end = np.roll(start, -1, axis=1)
    passes = (start[..., 0] > x) != (end[..., 0] > x)
    start, end = start[passes], end[passes]
    # Interpolate from aft to fore, so that two cells get exactly the same point on their shared
    # side.
    forward = start[:, :1] < end[:, :1]
    start, run = np.where(forward, start, end), np.where(forward, end - start, start - end)
    return np.asarray(
        curves.in_section(start + run * (x - start[:, :1]) / run[:, :1]).reshape(-1, 2)
    )


def _grids(document: OcxDocument, surface: Element) -> Iterator[Floats]:
    """Yield grids of points on an extruded surface, a plane, a cylinder or a cone."""
    kind, both_directions = tag(surface), np.array([-_UNBOUNDED, _UNBOUNDED])[:, None]
    if kind == "ExtrudedSurface":
        if (sweep := child(surface, "Sweep")) is not None:
            path = both_directions * direction(required(sweep, "Vector3D"))
        else:
            path = curves.curves(document, required(surface, "SweepCurve"))[0]
            path = path - path[0]
        for base in curves.curves(document, required(surface, "BaseCurve")):
            document.count_points(len(base) * len(path))
            yield base[:, None] + path
        return
    origin = _origin(document, surface)
    if kind == "Plane3D":
        first, second = curves.perpendiculars(direction(required(surface, "Normal")))
        yield origin + (both_directions * first)[:, None] + both_directions * second
    elif kind == "Cylinder3D":
        axis, radius = direction(required(surface, "Axis")), document.length(surface, "Radius")
        yield _revolved(document, origin, axis, both_directions[:, 0], np.full(2, radius))
    else:
        axis, height, radii = _cone(document, surface)
        yield _revolved(document, origin, axis, np.array([0, height]), radii)


def _origin(document: OcxDocument, surface: Element) -> Floats:
    """Return the origin. All surfaces of OCX 3.2 have a PointOnSurface, but only a plane's
    is an origin.
    """
    names = ("Origin", "PointOnSurface") if tag(surface) == "Plane3D" else ("Origin",)
    return np.array(document.point(required(surface, *names)))


def _cone(document: OcxDocument, surface: Element) -> tuple[Floats, float, Floats]:
    """Return the direction from the base to the tip, the height, and the radii at base and tip."""
    axis = np.array(document.point(required(surface, "Tip"))) - _origin(document, surface)
    if not (height := math.hypot(*axis)):
        raise error_at(surface, "the cone's tip lies at its origin")
    radii = [document.length(surface, "BaseRadius"), document.stated(surface, "TipRadius") or 0]
    return axis / height, height, np.array(radii)


def _revolved(
    document: OcxDocument, origin: Floats, axis: Floats, along: Floats, radii: Floats
) -> Floats:
    first, second = curves.perpendiculars(axis)
    widest = max(float(np.abs(radii).max()), 1.0)
    ring = curves.oval(0, widest * first, widest * second) / widest
    # Make the last point exactly equal to the first, so that a cut through the surface closes.
    ring[-1] = ring[0]
    document.count_points(len(ring) * len(along))
    return np.asarray(origin + along[:, None, None] * axis + radii[:, None, None] * ring)


def _nurbs(document: OcxDocument, surface: Element, net: Floats) -> Floats:
    bases = [
        curves.basis(surface, f"{parameter}_NURBSproperties", f"{parameter}knotVector")
        for parameter in "UV"
    ]
    counts = [len(knots) - degree - 1 for knots, degree in bases]
    if math.prod(counts) != len(net):
        raise error_at(surface, f"its knots do not match {len(net)} control points")
    grid = net.reshape(*counts, 4)
    for axis, (knots, degree) in enumerate(bases):
        ends = curves.breaks(knots, degree)
        spans = len(ends) - 1
        steps = max(min(max(_MIN_STEPS // spans, _STEPS_PER_SPAN), _MAX_STEPS // spans), 1)
        document.count_points((spans * steps + 1) * grid.shape[1 - axis])
        grid = BSpline(knots, grid, degree, axis=axis)(curves.divided(ends, steps))
    return curves.unweighted(surface, grid)
