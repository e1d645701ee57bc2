"""A panel's line, fitted to a run of strips."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.fitting import Corner, fitted, written
from hullcollapse.files.cad.plating.strips import Run, line_of
from hullcollapse.files.cad.polylines import Points
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import Line, dot, unit

# The maximum width of a face plate, in thicknesses.
FACE_PLATE = 40
# With more legs than this, a spatial index finds the nearest leg faster than a loop does.
_FEW_LEGS = 16


@dataclass(eq=False)
class Outline:
    """The line of one panel, fitted to a run of strips. Lengths are in mm."""

    run: Run
    name: str = ""

    @cached_property
    def length_scale(self) -> float:
        """The minimum thickness of the panel, by which its tolerances are scaled."""
        return min(strip.thickness for strip in self.run)

    @cached_property
    def rounding(self) -> float:
        """How much a length may be changed so that it can be written with fewer decimals."""
        return self.length_scale / (1000 if self.run[0].exact else 50)

    @cached_property
    def tolerance(self) -> float:
        """How far the fitted line may depart from the traced points."""
        return self.length_scale * max(strip.slack for strip in self.run)

    @cached_property
    def corners(self) -> list[Corner]:
        return fitted(line_of(self.run), self.tolerance)

    @cached_property
    def points(self) -> list[tuple[float, ...]]:
        return written(self.corners, self.rounding)

    @cached_property
    def line(self) -> Line:
        return Line(self.points)

    @cached_property
    def chords(self) -> Points:
        """The fitted line as a polyline, with its radii divided into chords."""
        legs = self.line.legs
        return np.array(
            [legs[0].start, *(p for leg in legs for p in leg.chords(self.length_scale)[1:])]
        )

    @cached_property
    def shape(self) -> Any:
        return polylines.shape(self.chords)

    @cached_property
    def _legs(self) -> shapely.STRtree:
        chords = [np.array(leg.chords(self.length_scale)) for leg in self.line.legs]
        return shapely.STRtree(polylines.shapes(chords))

    def along(self, point: complex) -> float:
        """Return the distance along the line at which it is nearest to the point."""
        legs, stations = self.line.legs, self.line.stations
        near: Iterable[int] = range(len(legs))
        if len(legs) > _FEW_LEGS:
            # The chords of a curved leg lie within a thickness of it.
            [spot] = as_points([point])
            gap = self._legs.query_nearest(spot, return_distance=True)[1].min()
            near = self._legs.query(spot, "dwithin", gap + 2 * self.length_scale).tolist()
        found = []
        for index in near:
            share = legs[index].nearest(point)
            gap = abs(legs[index].point(share) - point)
            found.append((gap, stations[index] + share * legs[index].length))
        return min(found)[1]

    def end(self, which: int) -> tuple[complex, complex]:
        """Return the first (0) or last (−1) point, and the outward direction there."""
        point = self.corners[which].point
        return point, unit(point - self.corners[1 if which == 0 else -2].point)

    def move(self, which: int, to: complex) -> bool:
        """Move an end, unless that would reverse its leg. Return whether it was moved."""
        if (
            dot(to - self.corners[1 if which == 0 else -2].point, self.end(which)[1])
            < self.length_scale
        ):
            return False
        self.corners[which] = Corner(to)
        for name in ("points", "line", "chords", "shape", "_legs"):
            vars(self).pop(name, None)
        return True
