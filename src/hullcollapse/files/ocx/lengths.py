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

    @cached_property
    def _boxes(self) -> Any:
        """Round each plate, as seen from ahead."""
        points = [one.contour.points[:, 1:] for one in self._members.plates]
        low, high = np.array([(own.min(axis=0), own.max(axis=0)) for own in points]).transpose(
            1, 2, 0
        )
        return shapely.box(*(low - 1), *(high + 1))

    def of_panel(self, panel: Panel, x: float, enough: float) -> float:
        ends = list(_reach([panel], x))
        breadth = _breadth(self._members.lines(panel.plates, x))
        for index, way in enumerate((-1, 1)):
            panels = [panel]
            while ends[1] - ends[0] < enough:
                beyond = ends[index] + way * GAP
                if not (panels := self._onward(panels, ends[index] - way, beyond, breadth)):
                    break
                ends[index] = _reach(panels, beyond)[index]
        return ends[1] - ends[0]

    def _onward(
        self, panels: Sequence[Panel], x: float, beyond: float, breadth: float
    ) -> list[Panel]:
        members = self._members
        last = polylines.shapes([line for one in panels for line in members.lines(one.plates, x)])
        band = shapely.union_all(shapely.buffer(last, GAP, cap_style="flat"))
        found: dict[Panel, float] = {}
        met = np.flatnonzero((self._reach[:, 0] < beyond) & (beyond < self._reach[:, 1]))
        steel = shapely.union_all(last)
        for plate in (members.plates[i] for i in met[shapely.intersects(band, self._boxes[met])]):
            common = shapely.intersection(polylines.shapes(members.lines([plate], beyond)), band)
            for piece in (one for one in shapely.get_parts(common) if one.length):
                points = shapely.line_interpolate_point(piece, [0.1, 0.5, 0.9], normalized=True)
                # Plating that only crosses it continues nothing.
                if np.ptp(shapely.distance(points, steel)) < piece.length / 5:
                    found[plate.panel] = found.get(plate.panel, 0.0) + piece.length
        return list(found) if sum(found.values()) > _BREADTH * breadth else []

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
    return sum(float(polylines.stations(line)[-1]) for line in lines)


def _reach(panels: Sequence[Panel], x: float) -> tuple[float, float]:
    """The stretch about x over which they have plates without a break."""
    own = sorted((p.contour.low, p.contour.high) for one in panels for p in one.plates)
    low, high = own[0]
    for start, end in own:
        if start > high + GAP and start > x:
            break
        low, high = (start if start > high + GAP else low), max(high, end)
    return low, high
