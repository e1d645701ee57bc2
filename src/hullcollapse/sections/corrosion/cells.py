"""The cells that the plating encloses, and the lines that close an open hold."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.sections.joining.network import Edge, as_lines, as_points, edges_at_nodes

OUTSIDE = -1
# A hatch lies within this fraction of a hold's height from its top. A ledge that is lower is a
# bench or a deck.
_HATCH_ZONE = 1 / 3


class Cells:
    """The cells of a section. `shapes` are their polygons, and `hatches` close the open ones."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        # Across a closed gap, the ends that share a node lie a little apart.
        places = {
            node: point for e in edges for node, point in ((e.first, e.start), (e.last, e.end))
        }
        self.edges = [e.moved(places[e.first], places[e.last], e.first, e.last) for e in edges]
        self.length_scale = min(edge.plating.length_scale for edge in edges)
        self._grid = 2.0 ** np.floor(np.log2(self.length_scale * 1e-4))
        self.plating = self._noded(as_lines(self.edges))
        self.hatches: list[Any] = []
        self.shapes = self._enclosed([])

    def _noded(self, lines: Any) -> Any:
        return shapely.union_all(lines, grid_size=self._grid)

    def _enclosed(self, extra_lines: Sequence[Any]) -> Any:
        lines = self._noded([self.plating, *self.hatches, *extra_lines])
        return shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))

    def at(self, points: Sequence[complex]) -> list[int]:
        """The index of the cell that contains each point, or OUTSIDE."""
        found = np.full(len(points), OUTSIDE)
        if len(points):
            which, cell = shapely.STRtree(as_points(points)).query(self.shapes, "intersects")[::-1]
            found[which] = cell
        return list(found.tolist())

    def beside(self, point: complex, normal: complex) -> complex:
        """A point just off the plating, moved slightly sideways to miss any plate on the normal."""
        return point + normal * self.length_scale * complex(0.02, 0.002)

    def close(self, hatch: Sequence[Any]) -> None:
        self.hatches += hatch
        self.shapes = self._enclosed([])

    def hatch_over(self, point: complex) -> list[Any]:
        """The shortest horizontal lines that close the hold around a point, if there are any."""
        (left, _, right, _), inside = self.plating.bounds, as_points([point])[0]
        best, shortest, lowest = list[Any](), np.inf, point.imag
        existing_lines = self._noded([self.plating, *self.hatches]).buffer(2 * self._grid)
        for z in self._rim_heights():
            if z <= lowest:
                break
            level = shapely.LineString(
                [(left - self.length_scale, z), (right + self.length_scale, z)]
            )
            hold = self._cell_containing(inside, [level])
            if hold is None:
                continue
            if not best:
                lowest = max(lowest, z - _HATCH_ZONE * (z - hold.bounds[1]))
            pieces = shapely.get_parts(shapely.line_merge(hold.boundary.difference(existing_lines)))
            lines = [
                self._extended_line(piece, z)
                for piece in pieces
                if piece.length > self.length_scale
            ]
            for line in list(lines):
                # A line that only cuts off the underside of a deck is not a hatch.
                rest = [other for other in lines if other is not line]
                if self._cell_containing(inside, rest) is not None:
                    lines = rest
            if (length := sum(line.length for line in lines)) < shortest - self.length_scale:
                best, shortest = lines, length
        return best

    def _extended_line(self, piece: Any, z: float) -> Any:
        left, _, right, _ = piece.bounds
        reach = self.length_scale / 10
        return shapely.LineString([(left - reach, z), (right + reach, z)])

    def _cell_containing(self, point: Any, extra_lines: Sequence[Any]) -> Any:
        return next((shape for shape in self._enclosed(extra_lines) if shape.contains(point)), None)

    def _rim_heights(self) -> list[float]:
        """The heights at which plating ends or has a local maximum, from the top down."""
        heights = set()
        for node, indices in edges_at_nodes(self.edges).items():
            branches = [self.edges[index].leaving(node) for index in indices]
            if len(branches) == 1 or all(
                branch.end.imag <= branch.start.imag + self._grid for branch in branches
            ):
                heights.add(round(branches[0].start.imag / self._grid) * self._grid)
        return sorted(heights, reverse=True)

    def pockets(self, share: float) -> list[complex]:
        """A point in each open recess that covers more than this fraction of the section."""
        outline = self.plating.convex_hull
        recesses = shapely.get_parts(
            outline.difference(self.plating.buffer(self.length_scale / 10))
        )
        inner = (
            recess.point_on_surface() for recess in recesses if recess.area > share * outline.area
        )
        points = [complex(point.x, point.y) for point in inner]
        return [p for p, cell in zip(points, self.at(points), strict=True) if cell == OUTSIDE]
