"""The cells that the plating encloses, and the lines that close an open hold."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.sections.joining.network import Edge, as_lines, as_points, edges_at_nodes

OUTSIDE = -1
# A hatch lies within this share of a hold's height from its top. A lower ledge is a bench or deck.
_HATCH_ZONE = 1 / 3


class Cells:
    """`shapes` are polygons, and `hatches` the lines that have been added to close some."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        # Across a closed gap, the ends that share a node lie a little apart.
        places = {
            node: point for e in edges for node, point in ((e.first, e.start), (e.last, e.end))
        }
        self.edges = [e.moved(places[e.first], places[e.last], e.first, e.last) for e in edges]
        self.gauge = min(edge.plating.gauge for edge in edges)
        self._grid = 2.0 ** np.floor(np.log2(self.gauge * 1e-4))
        self.plating = self._noded(as_lines(self.edges))
        self.hatches: list[Any] = []
        self.shapes = self._enclosed([])

    def _noded(self, lines: Any) -> Any:
        return shapely.union_all(lines, grid_size=self._grid)

    def _enclosed(self, more: Sequence[Any]) -> Any:
        lines = self._noded([self.plating, *self.hatches, *more])
        return shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))

    def at(self, points: Sequence[complex]) -> list[int]:
        """The cell that holds each point."""
        found = np.full(len(points), OUTSIDE)
        if len(points):
            which, cell = shapely.STRtree(as_points(points)).query(self.shapes, "intersects")[::-1]
            found[which] = cell
        return list(found.tolist())

    def beside(self, point: complex, normal: complex) -> complex:
        """A point just off the plating, and off any that stands there in line with the normal."""
        return point + normal * self.gauge * complex(0.02, 0.002)

    def close(self, hatch: Sequence[Any]) -> None:
        self.hatches += hatch
        self.shapes = self._enclosed([])

    def hatch_over(self, point: complex) -> list[Any]:
        """The shortest level lines that close the hold round this point; or none, if none can."""
        (left, _, right, _), inside = self.plating.bounds, as_points([point])[0]
        best, shortest, lowest = list[Any](), np.inf, point.imag
        known = self._noded([self.plating, *self.hatches]).buffer(2 * self._grid)
        for z in self._rims():
            if z <= lowest:
                break
            level = shapely.LineString([(left - self.gauge, z), (right + self.gauge, z)])
            hold = self._holding(inside, [level])
            if hold is None:
                continue
            if not best:
                lowest = max(lowest, z - _HATCH_ZONE * (z - hold.bounds[1]))
            pieces = shapely.get_parts(shapely.line_merge(hold.boundary.difference(known)))
            lines = [self._reaching(piece, z) for piece in pieces if piece.length > self.gauge]
            for line in list(lines):
                # A line that only cuts off the underside of a deck is no hatch.
                rest = [other for other in lines if other is not line]
                lines = rest if self._holding(inside, rest) is not None else lines
            if (length := sum(line.length for line in lines)) < shortest - self.gauge:
                best, shortest = lines, length
        return best

    def _reaching(self, piece: Any, z: float) -> Any:
        left, _, right, _ = piece.bounds
        reach = self.gauge / 10
        return shapely.LineString([(left - reach, z), (right + reach, z)])

    def _holding(self, point: Any, more: Sequence[Any]) -> Any:
        return next((shape for shape in self._enclosed(more) if shape.contains(point)), None)

    def _rims(self) -> list[float]:
        """From the top, the heights at which plating ends or goes no higher."""
        heights = set()
        for node, indices in edges_at_nodes(self.edges).items():
            arms = [self.edges[index].leaving(node) for index in indices]
            if len(arms) == 1 or all(arm.end.imag <= arm.start.imag + self._grid for arm in arms):
                heights.add(round(arms[0].start.imag / self._grid) * self._grid)
        return sorted(heights, reverse=True)

    def pockets(self, share: float) -> list[complex]:
        """A point in each open hollow that takes up more than this share of the section."""
        outline = self.plating.convex_hull
        hollows = shapely.get_parts(outline.difference(self.plating.buffer(self.gauge / 10)))
        inner = (one.point_on_surface() for one in hollows if one.area > share * outline.area)
        points = [complex(point.x, point.y) for point in inner]
        return [p for p, cell in zip(points, self.at(points), strict=True) if cell == OUTSIDE]
