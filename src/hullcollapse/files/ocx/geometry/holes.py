"""Read the outlines of openings, and find the stretches of plating that they remove at a cut."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.document import (
    Element,
    OcxDocument,
    attribute,
    child,
    children,
    direction,
    error_at,
    numbers,
    required,
    shape_of,
    tag,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves, in_section
from hullcollapse.utilities.arrays import Floats

_FROM_CATALOGUE = ("Hole2DContour", "SlotContour")
_ANGLES = np.linspace(0, math.tau, 192, endpoint=False)
# A hole removes steel to at least this depth beyond the steel nearest to it, in mm.
_MIN_DEPTH = 60.0
_CORNERS = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])


class Holes:
    """The cut-outs of one panel, plate or stiffener."""

    def __init__(self, document: OcxDocument, member: Element | None) -> None:
        # In version 2.8, an inner contour may be a direct child of the plate.
        groups = [] if member is None else [member, *children(member, "CutBy", "PlateCutBy")]
        self.contours = [
            Contour(outline(document, hole))
            for group in groups
            for hole in children(group, "InnerContour", *_FROM_CATALOGUE)
        ]
        reach = np.array([(hole.low, hole.high) for hole in self.contours]).reshape(-1, 2)
        self._low, self._high = reach.T

    def between(self, aft: float, fore: float) -> list[Contour]:
        """Return the openings that lie at least partly between these two x."""
        return [self.contours[i] for i in np.flatnonzero((self._low < fore) & (aft < self._high))]

    def at(self, x: float) -> list[Contour]:
        return self.between(x, x)

    @cached_property
    def _from_ahead(self) -> Any:
        return shapely.STRtree([hole.from_ahead for hole in self.contours])

    def taken_from(self, area: Any) -> Any:
        """Return the area without the openings, as seen from ahead."""
        if not self.contours:
            return area
        tree = self._from_ahead
        return area.difference(shapely.union_all(tree.geometries[tree.query(area)]))


def outline(document: OcxDocument, hole: Element) -> list[Floats]:
    """Return the curves of an opening, which may refer to a shape in the model's catalogue."""
    if tag(hole) != "Hole2DContour" and child(hole, "HoleRef") is None:
        return curves(document, hole)
    frame = required(hole, "Transformation")
    axes = np.array(
        [direction(required(frame, f"{name}Axis")) for name in ("Primary", "Secondary")]
    )
    origin = document.point(required(frame, "Origin"))
    entry = document.follow(required(hole, "HoleRef"), "hole")
    if tag(shape := shape_of(entry)) == "Contour":
        lines = curves(document, shape)
    else:
        lines = [_parametric(document, shape)]
        document.count_points(len(lines[0]))
    return [origin + line[:, :2] @ axes for line in lines]


def _parametric(document: OcxDocument, shape: Element) -> Floats:
    """Return a standard shape in 2D, with its width along the first axis."""
    kind = tag(shape)
    sizes = (("Width", "MajorDiameter", "Diameter"), ("Height", "MinorDiameter", "Diameter"))
    if kind not in _SHAPES:
        raise error_at(shape, f"a hole of the kind {kind} cannot be read")
    half = np.array([document.length(shape, *names) for names in sizes]) / 2
    if half.min() <= 0:
        raise error_at(shape, f"the sizes of {kind} should be greater than 0")
    return _SHAPES[kind](document, shape, half)


def _elliptical(document: OcxDocument, shape: Element, half: Floats) -> Floats:
    if tag(shape) == "SuperElliptical" and child(shape, "Height") is not None:
        # In the schema's equation these are semi-axes, with the height along the first axis.
        half = 2 * half[::-1]
    exponent = numbers(shape, "exponent", 1)[0] if attribute(shape, "exponent") else 2.0
    if exponent <= 0:
        raise error_at(shape, f"the exponent should be greater than 0 (found {exponent:g})")
    ring = np.stack([np.cos(_ANGLES), np.sin(_ANGLES)], axis=1)
    return np.asarray(np.sign(ring) * np.abs(ring) ** (2 / exponent) * half)


def _rounded(document: OcxDocument, shape: Element, half: Floats) -> Floats:
    """Without a fillet radius, the schema gives the hole two semicircular ends."""
    fillet = document.stated(shape, "FilletRadius")
    fillet = half.min() if fillet is None else fillet
    if not 0 <= fillet <= 1.01 * half.min():
        raise error_at(shape, f"a FilletRadius of {fillet:g} mm does not fit the hole")
    turned = _ANGLES + _ANGLES[1] / 2
    ring = np.stack([np.cos(turned), np.sin(turned)], axis=1)
    return np.asarray(np.sign(ring) * (half - fillet) + ring * fillet)


def _with_ears(document: OcxDocument, shape: Element, half: Floats) -> Floats:
    """Each ear is a circle that reaches past its corner by the displacement."""
    radius, beyond = document.length(shape, "Radius"), document.stated(shape, "Displacement") or 0
    centres = _CORNERS * (half + (beyond - radius) / math.sqrt(2))
    ears = shapely.buffer(shapely.points(centres), radius, quad_segs=len(_ANGLES) // 4)
    whole = shapely.union_all([shapely.polygons(_CORNERS * half), *ears])
    if not isinstance(whole, shapely.Polygon):
        raise error_at(shape, "the ears do not touch the hole; check their Radius and Displacement")
    return np.asarray(shapely.get_coordinates(whole.exterior))


_SHAPES = {
    "ParametricCircle": _elliptical,
    "Ellipse": _elliptical,
    "SuperElliptical": _elliptical,
    "SymmetricalHole": _rounded,
    "RectangularHole": _rounded,
    "RectangularMickeyMouseEars": _with_ears,
}


def bands(hole: Contour, x: float, steel: Any) -> Iterator[Any]:
    """Yield the areas of the cut that the hole removes. `steel` is an STRtree of its member.

    The hole's plane need not lie in the steel, so the hole is projected along its normal.
    """
    for cut in hole.cut(x):
        chord = abs(cut[-1] - cut[0])
        if hole.normal is None:
            yield polylines.shape(cut).buffer(0.1 * chord + 5, cap_style="flat")
            continue
        middle, normal = cut.mean(), complex(in_section(hole.normal))
        point = shapely.points(middle.real, middle.imag)
        apart = steel.geometries[steel.nearest(point)].distance(point)
        depth = normal / (abs(normal) or 1) * (apart + max(chord, _MIN_DEPTH))
        corners = np.concatenate([cut + depth, cut[::-1] - depth])
        yield shapely.polygons(np.stack([corners.real, corners.imag], axis=1))


def stretches(
    holes: Sequence[Contour], x: float, lines: Sequence[Points]
) -> Iterator[tuple[int, float, float]]:
    """Yield each stretch that the holes remove: the index of its line, its start and its end."""
    if not holes or not lines:
        return
    steel = shapely.STRtree(polylines.shapes(lines))
    for band in (band for hole in holes for band in bands(hole, x, steel)):
        for index in steel.query(band):
            common = shapely.line_merge(steel.geometries[index].intersection(band))
            for piece in shapely.get_parts(common):
                start, end = polylines.stretch(lines[index], piece)
                line = steel.geometries[index]
                yield int(index), max(start, 0.0), min(end, line.length)
                if line.is_closed:
                    # On a tube, a hole may pass the point at which the line starts and ends.
                    if start < 0:
                        yield int(index), start + line.length, line.length
                    elif end > line.length:
                        yield int(index), 0.0, end - line.length
