"""Cut a damaged region out of the joined plating."""

from collections.abc import Sequence
from itertools import count, pairwise
from typing import Any

import shapely

from hullcollapse.model.damage import Damage
from hullcollapse.sections.layout import SAME_POINT
from hullcollapse.sections.network import Edge, as_lines, as_points


def region(damage: Damage) -> Any:
    """The damage's outline, a hair wider so that what lies on it is lost whatever the rounding."""
    outline = shapely.Polygon(damage.outline)
    return outline.buffer(1e-4, join_style="mitre")


def covers(damage: Damage, points: Sequence[complex]) -> list[bool]:
    inside: list[bool] = shapely.intersects(region(damage), as_points(points)).tolist()
    return inside


def cut_out(edges: Sequence[Edge], damage: Damage) -> tuple[list[Edge], list[Edge]]:
    """The plating that is left, with a free edge at each cut, and the plating that is lost."""
    hole, lines = region(damage), as_lines(edges)
    fresh = count(-1, -1)
    kept, lost = list[Edge](), list[Edge]()
    for edge, line, hit in zip(edges, lines, shapely.intersects(hole, lines), strict=True):
        if not hit:
            kept.append(edge)
            continue
        crossings = shapely.get_coordinates(shapely.intersection(line, hole.boundary))
        shares = sorted({0.0, 1.0, *(edge.nearest(complex(y, z)) for y, z in crossings)})
        for start, end in pairwise(shares):
            first = edge.first if start == 0 else next(fresh)
            last = edge.last if end == 1 else next(fresh)
            piece = edge.moved(edge.point(start), edge.point(end), first, last)
            middle = piece.point(0.5)
            sliver = piece.length < SAME_POINT * edge.plating.gauge
            gone = sliver or shapely.intersects_xy(hole, middle.real, middle.imag)
            (lost if gone else kept).append(piece)
    return kept, lost
