"""The points of a drawing's entities, in the coordinates of the block that holds them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext

from hullcollapse.sections.lines import Leg

LINES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
TEXTS = ("TEXT", "MTEXT", "MULTILEADER", "MLEADER")
_STEP = math.radians(0.25)
# A letter's width, in its heights.
_LETTER = 0.8


def legs(entity: Any) -> Iterator[list[Vec3]]:
    """Each straight or curved piece."""
    kind, own = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield [own.start, own.end]
    elif kind in ("ARC", "CIRCLE"):
        start = own.start_angle if kind == "ARC" else 0.0
        sweep = ((own.end_angle - start) % 360 if kind == "ARC" else 0) or 360
        yield list(entity.vertices(start + sweep * _shares(math.radians(sweep))))
    elif kind in ("ELLIPSE", "SPLINE"):
        rough = np.array([point.xyz for point in entity.flattening(1e30)])
        if size := float(np.ptp(rough, axis=0).max()):
            yield list(entity.flattening(size * 1e-5))
    elif kind == "LWPOLYLINE":
        yield from _polyline(entity, list(entity.get_points("xyb")), own.elevation, entity.closed)
    elif entity.is_2d_polyline:
        # The frame of a fitted spline is not a part of it.
        vertices = [one.dxf for one in entity.vertices if not one.dxf.flags & 16]
        points = [(one.location.x, one.location.y, one.bulge) for one in vertices]
        yield from _polyline(entity, points, own.elevation.z, entity.is_closed)
    else:
        corners = list(entity.points())
        yield from map(list, pairwise(corners + corners[: entity.is_closed]))


def _shares(turn: float) -> Any:
    return np.linspace(0, 1, max(math.ceil(abs(turn) / _STEP), 16) + 1)


def _polyline(
    entity: Any, points: list[Any], elevation: float, closed: bool
) -> Iterator[list[Vec3]]:
    axes = entity.ocs()
    for (*start, bulge), (*end, _) in pairwise(points + points[: int(closed)]):
        if start != end:
            leg = Leg(complex(*start), complex(*end), 4 * math.atan(bulge) * (abs(bulge) > 1e-9))
            own = map(leg.point, _shares(leg.turn) if leg.turn else (0, 1))
            yield [axes.to_wcs(Vec3(point.real, point.imag, elevation)) for point in own]


def text_of(entity: Any) -> tuple[str, list[Vec3], float]:
    """Its words; its own point, and the two ends of its line; and its height. A leader's are all
    at its arrow."""
    kind, own = entity.dxftype(), entity.dxf
    if kind.endswith("LEADER"):
        context = entity.context
        text = plain_mtext(context.mtext.default_content) if context.mtext else ""
        tips = [line.vertices[0] for one in context.leaders for line in one.lines if line.vertices]
        return decode_dxf_unicode(str(text)), tips[:1] * 3, context.char_height
    text = decode_dxf_unicode(entity.plain_text())
    if kind == "MTEXT":
        point, height, across = own.insert, own.char_height, (own.attachment_point - 1) % 3 / 2
        along = Vec3.from_deg_angle(entity.get_rotation())
    else:
        aligned = (
            (own.halign or own.valign) and own.hasattr("align_point") and own.halign not in (3, 5)
        )
        point, height = entity.ocs().to_wcs(own.align_point if aligned else own.insert), own.height
        across = {1: 0.5, 2: 1.0, 4: 0.5}.get(own.halign, 0.0)
        along = entity.ocs().to_wcs(Vec3.from_deg_angle(own.rotation))
    width = _LETTER * height * max(map(len, text.split("\n")))
    return (
        text,
        [point, point - along * width * across, point + along * width * (1 - across)],
        height,
    )
