"""Cut a damaged region out of the joined plating."""

from collections.abc import Sequence
from itertools import count, pairwise
from typing import Any

import numpy as np
import shapely

from hullcollapse.model.damage import Damage
from hullcollapse.sections.joining.network import Edge, as_lines
from hullcollapse.sections.layout.panels import SAME_POINT


def region(damage: Damage) -> Any:
    """The damaged region, slightly enlarged so that members on its outline are always removed."""
    outline = shapely.Polygon(damage.outline).buffer(1e-4, join_style="mitre")
    shapely.prepare(outline)
    return outline


def covers(hole: Any, points: Sequence[complex]) -> list[bool]:
    places = np.array(points, complex)
    inside: list[bool] = shapely.intersects_xy(hole, places.real, places.imag).tolist()
    return inside


def cut_out(edges: Sequence[Edge], hole: Any) -> tuple[list[Edge], list[Edge]]:
    """Return the remaining plating, with a free edge at each cut, and the lost plating."""
    lines, new_nodes = as_lines(edges), count(-1, -1)
    kept, lost = list[Edge](), list[Edge]()
    intersecting, boundary = shapely.intersects(hole, lines), hole.boundary
    for edge, line, intersects, contained in zip(
        edges, lines, intersecting, shapely.contains_properly(hole, lines), strict=True
    ):
        if contained or not intersects:
            (lost if contained else kept).append(edge)
            continue
        crossings = shapely.get_coordinates(shapely.intersection(line, boundary))
        shares = sorted({0.0, 1.0, *(edge.nearest(complex(y, z)) for y, z in crossings)})
        for start, end in pairwise(shares):
            first = edge.first if start == 0 else next(new_nodes)
            last = edge.last if end == 1 else next(new_nodes)
            piece = edge.moved(edge.point(start), edge.point(end), first, last)
            middle = piece.point(0.5)
            sliver = piece.length < SAME_POINT * edge.plating.length_scale
            is_lost = sliver or shapely.intersects_xy(hole, middle.real, middle.imag)
            (lost if is_lost else kept).append(piece)
    return kept, lost
