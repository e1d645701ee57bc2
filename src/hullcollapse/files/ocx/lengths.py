"""How far a member runs along the ship, with those that continue it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.members import Members, Panel, Stiffener
from hullcollapse.files.ocx.openings import steel_lines

# In mm: ends this near continue each other, as they do through a floor.
GAP = 45.0
# Plating goes on where at least this share of its breadth does.
_BREADTH = 0.3


class Lengths:
    """No length is followed farther than `enough`."""

    def __init__(self, members: Members) -> None:
        self._members = members
        self._bars = [one for one in members.stiffeners if one.run > GAP]
        self._tree = KDTree(np.array([one.ends for one in self._bars]).reshape(-1, 3))
        self._reach = np.array([(one.contour.low, one.contour.high) for one in members.plates])
        self._steel_at: dict[tuple[Panel, float], Any] = {}

    @cached_property
    def _boxes(self) -> Any:
        """Round each plate, as seen from ahead."""
        points = [one.contour.points[:, 1:] for one in self._members.plates]
        low, high = np.array([(own.min(axis=0), own.max(axis=0)) for own in points]).transpose(
            1, 2, 0
        )
        return shapely.STRtree(shapely.box(*(low - 1), *(high + 1)))

    def of_panel(self, panel: Panel, x: float, enough: float) -> float:
        ends = list(_reach([panel], x))
        at_cut = self._members.lines(panel.plates, x)
        # A round insert plate narrows to nothing at its ends, and the plating goes on beside them.
        widest = []
        if all(plate.contour.prismatic for plate in panel.plates):
            widest = [*at_cut, *self._members.lines(panel.plates, sum(ends) / 2)]
        for index, way in enumerate((-1, 1)):
            panels, lines = [panel], widest
            while ends[1] - ends[0] < enough:
                last, beyond = ends[index] - way, ends[index] + way * GAP
                lines = [*lines, *(n for p in panels for n in self._members.lines(p.plates, last))]
                if not (panels := self._onward(lines, beyond, _breadth(at_cut))):
                    break
                ends[index], lines = _reach(panels, beyond)[index], []
        return ends[1] - ends[0]

    def _onward(self, lines: Sequence[Points], beyond: float, breadth: float) -> list[Panel]:
        """The panels whose steel continues these lines. An opening continues nothing."""
        last = polylines.shapes(lines)
        band = shapely.union_all(shapely.buffer(last, GAP, cap_style="flat"))
        near = self._boxes.query(band)
        near = near[(self._reach[near, 0] < beyond) & (beyond < self._reach[near, 1])]
        steel, found = shapely.union_all(last), dict[Panel, float]()
        for panel in dict.fromkeys(self._members.plates[i].panel for i in np.sort(near)):
            shapes = self._steel(panel, beyond)
            common = shapely.intersection(shapes.geometries[shapes.query(band)], band)
            for piece in (one for one in shapely.get_parts(common) if one.length):
                points = shapely.line_interpolate_point(piece, [0.1, 0.5, 0.9], normalized=True)
                # Plating that only crosses it continues nothing.
                if np.ptp(shapely.distance(points, steel)) < piece.length / 5:
                    found[panel] = found.get(panel, 0.0) + piece.length
        return list(found) if sum(found.values()) > _BREADTH * breadth else []

    def _steel(self, panel: Panel, x: float) -> Any:
        if (panel, x) not in self._steel_at:
            self._steel_at[panel, x] = shapely.STRtree(polylines.shapes(steel_lines(panel, x)))
        return self._steel_at[panel, x]

    def of_stiffener(self, bar: Stiffener, enough: float) -> float:
        ends = list(bar.reach)
        for index, way in enumerate((-1, 1)):
            own = bar
            while ends[1] - ends[0] < enough and not _sniped(own, index):
                near = self._tree.query_ball_point(own.ends[index], GAP, p=np.inf)
                onward = [self._bars[i // 2] for i in near if i % 2 != index]
                onward = [
                    one
                    for one in onward
                    if way * (one.reach[index] - ends[index]) > 1 and not _sniped(one, 1 - index)
                ]
                if not onward:
                    break
                own = max(onward, key=lambda one: way * one.reach[index])
                ends[index] = own.reach[index]
        return ends[1] - ends[0]


def _sniped(bar: Stiffener, fore: int) -> bool:
    return bar.sniped[fore if bar.trace[0, 0] < bar.trace[-1, 0] else 1 - fore]


def _breadth(lines: Sequence[Points]) -> float:
    return sum(float(polylines.length(line)) for line in lines)


def _reach(panels: Sequence[Panel], x: float) -> tuple[float, float]:
    """The stretch about x over which they have plates without a break."""
    own = sorted((p.contour.low, p.contour.high) for one in panels for p in one.plates)
    low, high = own[0]
    for start, end in own:
        if start > high + GAP and start > x:
            break
        low, high = (start if start > high + GAP else low), max(high, end)
    return low, high
