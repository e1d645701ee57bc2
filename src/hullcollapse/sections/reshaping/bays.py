"""Carry the distances along a panel's line over to its new line.

The line is cut into bays at its corners and at the plating that meets it. Whatever lies in a bay
stays where it is, unless both ends of the bay move the same way: it then follows the end that moves
least. Distances within a bay do not change, so a row of stiffeners keeps its spacing.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from hullcollapse.sections.joining.curvature import FOLD, KNUCKLE
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.reshaping.wireframe import (
    SMOOTH,
    Vertex,
    Wireframe,
    axis_of,
    turn_between,
)

# A strake or opening that would shrink below this fraction of its width does not keep its place.
_MIN_REMAINDER = 0.25


@dataclass(frozen=True)
class BayEnd:
    """The end of a bay, with its `old` and its `new` distance along the panel.

    A `corner` is a point of the panel's own line. A `support` holds the plating against buckling.
    A `butt` is an end of the panel at which other plating carries on without a support.
    """

    old: float
    new: float
    corner: bool
    support: bool
    butt: bool = False


def _is_butt(wireframe: Wireframe, vertex: Vertex) -> bool:
    arms = wireframe.arms(vertex)
    has_contact = any(c.member == vertex and not c.crosses for c in wireframe.contacts)
    is_end = len(wireframe.arms_of(vertex)) == 1
    return is_end and len(arms) == 2 and turn_between(*arms) < SMOOTH and not has_contact


def supports(wireframe: Wireframe, panel: int) -> dict[object, float]:
    """The distance along a panel to each plate that meets it, by a key that outlasts reshaping."""
    found: dict[object, float] = {}
    for member, host, station, crosses in wireframe.contacts:
        if host == panel:
            found[member, crosses] = station
        if member.panel == panel and not crosses:
            found[member, "on plating"] = wireframe.stations[Vertex(*member)][0]
    for vertex, joint in wireframe.joints.items():
        if vertex.panel == panel and not _is_butt(wireframe, vertex):
            found |= {(v, False): wireframe.stations[vertex][0] for v in joint if v != vertex}
    return found


class PanelBays:
    """The relation between the distances along one panel before and after reshaping, in mm."""

    def __init__(self, old: Wireframe, new: Wireframe, panel: int) -> None:
        self.old_line, self.new_line = old.lines[panel], new.lines[panel]
        self.tolerance, self.decimals = old.tolerance(panel), old.decimals
        before, after = supports(old, panel), supports(new, panel)
        self.old_supports, self.new_supports = list(before.values()), list(after.values())
        self.ends = list(self._corners(old, new, panel))
        self.corners = list(self.ends)
        for key, station in before.items():
            if key in after and not self._end_at(station):
                self.ends.append(BayEnd(station, after[key], corner=False, support=True))
        self.ends.sort(key=lambda end: end.old)

    def _corners(self, old: Wireframe, new: Wireframe, panel: int) -> Iterator[BayEnd]:
        for vertex in (vertex for vertex in old.corners if vertex.panel == panel):
            arms, before, after = old.arms_of(vertex), old.stations[vertex], new.stations[vertex]
            if len(arms) == 1:
                yield BayEnd(before[0], after[0], True, True, _is_butt(old, vertex))
            elif old.radii[vertex] or new.radii[vertex]:
                yield from (
                    BayEnd(*pair, True, not old.radii[vertex] or not new.radii[vertex])
                    for pair in zip(before, after, strict=True)
                )
            else:
                turn = turn_between(*arms)
                # A slight knuckle, such as that of a camber, lies within a bay.
                if turn > FOLD or len({axis_of(arm.direction) for arm in arms}) > 1:
                    yield BayEnd(before[0], after[0], True, turn > KNUCKLE)

    @property
    def is_unchanged(self) -> bool:
        return self.old_line.legs == self.new_line.legs and self.old_supports == self.new_supports

    def _end_at(self, station: float) -> BayEnd | None:
        return next((end for end in self.ends if abs(end.old - station) <= self.tolerance), None)

    def is_at_end(self, station: float) -> bool:
        return self._end_at(station) is not None

    def bay(self, station: float, corners_only: bool = False) -> tuple[BayEnd, BayEnd]:
        ends = self.corners if corners_only else self.ends
        index = bisect_right(ends, station, 1, len(ends) - 1, key=lambda end: end.old)
        return ends[index - 1], ends[index]

    def _slip(self, end: BayEnd, inwards: float) -> float:
        """How far the end of a bay has moved along the plating, towards the panel's last point."""
        point, tangent = self.old_line.place(end.old)[0], self.old_line.place(end.old + inwards)[1]
        # A flared side that moves outboard has not moved along itself, and nor has a raised camber.
        axis = axis_of(tangent) or tangent
        return dot(self.new_line.place(end.new)[0] - point, axis) / dot(tangent, axis)

    def carried(self, station: float, axis: complex | None = None) -> float:
        """The new distance of something that keeps its place. It may be off the new line.

        With an `axis`, it is the coordinate along that axis that is kept, if the plating runs so.
        """
        if end := self._end_at(station):
            return end.new
        start, stop = self.bay(station)
        slips = self._slip(start, self.tolerance), self._slip(stop, -self.tolerance)
        shared = median([0.0, *slips])
        # Where both ends stay, measure from the one nearer the keel, as a drawing does.
        ranks = [
            (round(abs(slip), 1), abs(self.old_line.place(end.old)[0]))
            for slip, end in zip(slips, (start, stop), strict=True)
        ]
        end, slip = (start, slips[0]) if ranks[0] <= ranks[1] else (stop, slips[1])
        found = end.new + station - end.old + shared - slip
        point, tangent = self.old_line.place(station)
        if axis and axis_of(tangent) == axis and 0 <= found <= self.new_line.length:
            exact = self.new_line.distances_at(axis, dot(point + shared * tangent, axis), 1e-3)
            return min(exact, key=lambda distance: abs(distance - found), default=found)
        return found

    def in_proportion(self, station: float, corners_only: bool = False) -> float:
        """The new distance that is the same fraction of its bay as the old one."""
        start, stop = self.bay(station, corners_only)
        share = (station - start.old) / ((stop.old - start.old) or 1.0)
        return start.new + share * (stop.new - start.new)

    def carried_in_order(self, stations: Sequence[float]) -> tuple[list[float], bool]:
        """The new distances of seams or edges, and whether any of them could not keep its place.

        Between two corners, they are all moved in proportion if one would otherwise be lost.
        """
        found, scaled = {station: self.carried(station) for station in stations}, False
        for start, stop in pairwise(self.corners):
            low, high = start.old + self.tolerance, stop.old - self.tolerance
            inside = sorted(station for station in found if low < station < high)
            pairs = [(start.old, start.new), *((s, found[s]) for s in inside), (stop.old, stop.new)]
            if inside and any(
                last[1] - first[1] < _MIN_REMAINDER * (last[0] - first[0])
                for first, last in pairwise(pairs)
            ):
                found |= {s: self.in_proportion(s, corners_only=True) for s in inside}
                scaled = True
        return [found[station] for station in stations], scaled

    def written(self, value: float) -> float:
        """A distance or coordinate as it is written in a file."""
        return as_written(round(value, self.decimals))


def as_written(value: float) -> float:
    return int(value) if value == int(value) else value
