"""The outline of an opening, and the stretch of plating that it takes from a cut."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from hullcollapse.arrays import Floats
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.document import (
    Document,
    Element,
    attribute,
    child,
    children,
    direction,
    fault,
    needed,
    numbers,
    shape_of,
    tag,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves, in_section

_ANGLES = np.linspace(0, math.tau, 192, endpoint=False)


def holes_of(document: Document, member: Element) -> Iterator[Contour]:
    """Of a panel or a plate."""
    for group in children(member, "CutBy", "PlateCutBy"):
        for hole in children(group, "InnerContour", "Hole2DContour", "SlotContour"):
            yield Contour(outline(document, hole))


def outline(document: Document, hole: Element) -> list[Floats]:
    if tag(hole) != "Hole2DContour":
        return curves(document, hole)
    frame = needed(hole, "Transformation")
    axes = np.array([direction(needed(frame, f"{name}Axis")) for name in ("Primary", "Secondary")])
    origin = document.point(needed(frame, "Origin"))
    shape = document.follow(needed(hole, "HoleRef"), "hole")
    return [origin + line[:, :2] @ axes for line in _shape(document, shape)]


def _shape(document: Document, hole: Element) -> list[Floats]:
    """Its width lies along the first axis, and its height along the second."""
    own = shape_of(hole)
    kind = tag(own)
    if kind == "Contour":
        return curves(document, own)
    if child(own, "Width", "MajorDiameter", "Diameter") is None:
        raise fault(hole, f"a hole of the kind {kind} cannot be read")
    sizes = (("Width", "MajorDiameter", "Diameter"), ("Height", "MinorDiameter", "Diameter"))
    half = np.array([document.length(own, *names) for names in sizes]) / 2
    if kind == "SuperElliptical" and child(own, "Height") is not None:
        # The schema's equation makes these half axes, with the height along the first.
        half = 2 * half[::-1]
    ring = np.stack([np.cos(_ANGLES), np.sin(_ANGLES)], axis=1)
    if kind in ("SuperElliptical", "Ellipse", "ParametricCircle"):
        exponent = numbers(own, "exponent", 1)[0] if attribute(own, "exponent") else 2.0
        return [np.sign(ring) * np.abs(ring) ** (2 / max(exponent, 0.1)) * half]
    fillet = (
        half.min() if kind == "SymmetricalHole" else document.optional(own, "FilletRadius") or 0
    )
    fillet = min(fillet, half.min())
    ring = np.stack([np.cos(turned := _ANGLES + _ANGLES[1] / 2), np.sin(turned)], axis=1)
    return [np.sign(ring) * (half - fillet) + ring * fillet]


def stretches(
    hole: Contour, x: float, lines: Sequence[Points]
) -> Iterator[tuple[int, float, float]]:
    """Which of a panel's lines it opens, from where to where. A hole's own plane need not lie in
    the plating, so it is projected along its normal."""
    for cut in hole.cut(x):
        chord = complex(cut[-1] - cut[0])
        if hole.normal is None:
            band = polylines.shape(cut).buffer(0.1 * abs(chord) + 5, cap_style="flat")
        else:
            normal = complex(in_section(hole.normal))
            apart = min(polylines.distances([cut.mean()], polylines.shape(one))[0] for one in lines)
            depth = normal / (abs(normal) or 1) * (apart + abs(chord))
            corners = np.concatenate([cut + depth, cut[::-1] - depth])
            band = shapely.polygons(np.stack([corners.real, corners.imag], axis=1))
        for index, line in enumerate(lines):
            common = shapely.line_merge(polylines.shape(line).intersection(band))
            for piece in shapely.get_parts(common):
                yield index, *polylines.stretch(line, piece)
