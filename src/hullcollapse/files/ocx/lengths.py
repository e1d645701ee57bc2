"""Measure how far a member runs along the ship, including the members that continue it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.members import OcxMembers, OcxPanel, OcxStiffener
from hullcollapse.files.ocx.openings import steel_lines

# Members whose ends are within this distance, in mm, continue each other, as through a floor.
GAP = 45.0
# Plating continues if at least this share of its breadth does.
_BREADTH = 0.3


class Lengths:
    """The lengths of a model's members, in mm. Each search stops once it reaches `enough`."""

    def __init__(self, members: OcxMembers) -> None:
        self._members = members
        self._stiffeners = [stiffener for stiffener in members.stiffeners if stiffener.run > GAP]
        self._tree = KDTree(
            np.array([stiffener.ends for stiffener in self._stiffeners]).reshape(-1, 3)
        )
        self._reach = np.array(
            [(plate.contour.low, plate.contour.high) for plate in members.plates]
        )
        self._steel_at: dict[tuple[OcxPanel, float], Any] = {}

    @cached_property
    def _boxes(self) -> Any:
        """The bounding box of each plate, as seen from ahead."""
        points = [plate.contour.points[:, 1:] for plate in self._members.plates]
        bounds = np.array(
            [(*outline.min(axis=0) - 1, *outline.max(axis=0) + 1) for outline in points]
        )
        return shapely.STRtree(shapely.box(*bounds.T))

    def of_panel(self, panel: OcxPanel, x: float, enough: float) -> float:
        """Return the length of the panel at x, including the plating that continues it."""
        ends = list(_reach([panel], x))
        at_cut = self._members.lines(panel.plates, x)
        # A round insert plate narrows to a point at each end, so also use its widest lines to find
        # the plating that continues it.
        widest = []
        if all(plate.contour.prismatic for plate in panel.plates):
            widest = [*at_cut, *self._members.lines(panel.plates, sum(ends) / 2)]
        for index, sign in enumerate((-1, 1)):
            panels, lines = [panel], widest
            while ends[1] - ends[0] < enough:
                last, beyond = ends[index] - sign, ends[index] + sign * GAP
                lines = [*lines, *(n for p in panels for n in self._members.lines(p.plates, last))]
                if not (panels := self._onward(lines, beyond, _breadth(at_cut))):
                    break
                ends[index], lines = _reach(panels, beyond)[index], []
        return ends[1] - ends[0]

    def _onward(self, lines: Sequence[Points], beyond: float, breadth: float) -> list[OcxPanel]:
        """Return the panels whose steel continues these lines. Openings do not count."""
        last = polylines.shapes(lines)
        band = shapely.union_all(shapely.buffer(last, GAP, cap_style="flat"))
        near = self._boxes.query(band)
        near = near[(self._reach[near, 0] < beyond) & (beyond < self._reach[near, 1])]
        steel, found = shapely.union_all(last), dict[OcxPanel, float]()
        for panel in dict.fromkeys(self._members.plates[i].panel for i in np.sort(near)):
            shapes = self._steel(panel, beyond)
            common = shapely.intersection(shapes.geometries[shapes.query(band)], band)
            for piece in (part for part in shapely.get_parts(common) if part.length):
                points = shapely.line_interpolate_point(piece, [0.1, 0.5, 0.9], normalized=True)
                # Plating that only crosses the lines does not continue them.
                if np.ptp(shapely.distance(points, steel)) < piece.length / 5:
                    found[panel] = found.get(panel, 0.0) + piece.length
        return list(found) if sum(found.values()) > _BREADTH * breadth else []

    def _steel(self, panel: OcxPanel, x: float) -> Any:
        if (panel, x) not in self._steel_at:
            self._steel_at[panel, x] = shapely.STRtree(polylines.shapes(steel_lines(panel, x)))
        return self._steel_at[panel, x]

    def of_stiffener(self, stiffener: OcxStiffener, enough: float) -> float:
        """Return the stiffener's length, including those that continue it. A snipe ends it."""
        ends = list(stiffener.reach)
        for index, sign in enumerate((-1, 1)):
            current = stiffener
            while ends[1] - ends[0] < enough and not _sniped(current, index):
                near = self._tree.query_ball_point(current.ends[index], GAP, p=np.inf)
                onward = [self._stiffeners[i // 2] for i in near if i % 2 != index]
                onward = [
                    other
                    for other in onward
                    if sign * (other.reach[index] - ends[index]) > 1
                    and not _sniped(other, 1 - index)
                ]
                if not onward:
                    break
                current = max(onward, key=lambda other: sign * other.reach[index])
                ends[index] = current.reach[index]
        return ends[1] - ends[0]


def _sniped(stiffener: OcxStiffener, fore: int) -> bool:
    """Return whether the aft (0) or the fore (1) end is sniped."""
    return stiffener.sniped[fore if stiffener.trace[0, 0] < stiffener.trace[-1, 0] else 1 - fore]


def _breadth(lines: Sequence[Points]) -> float:
    return sum(float(polylines.length(line)) for line in lines)


def _reach(panels: Sequence[OcxPanel], x: float) -> tuple[float, float]:
    """Return the range of x, around this x, over which the panels have plates without a gap."""
    ranges = sorted(
        (plate.contour.low, plate.contour.high) for panel in panels for plate in panel.plates
    )
    low, high = ranges[0]
    for start, end in ranges:
        if start > high + GAP and start > x:
            break
        low, high = (start if start > high + GAP else low), max(high, end)
    return low, high
