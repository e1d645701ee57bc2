"""The lines of a section's panels, and the joints between them. A point is y + iz, in mm.

The section is given as the plain keys of a file, because the editor reshapes sections that still
have errors. A panel whose points are invalid is not part of the wireframe.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import shapely

from hullcollapse.errors import InputError
from hullcollapse.model.panel import Panel
from hullcollapse.model.values import as_number
from hullcollapse.sections.joining.network import TOUCHING, Groups, as_points, within
from hullcollapse.sections.layout.lines import Line, dot, unit

Keys = dict[str, Any]
HORIZONTAL, VERTICAL = 1 + 0j, 1j
# Plating within this angle of an axis counts as horizontal or vertical, despite camber or flare.
_ON_AXIS = math.radians(15)
# Plating that turns by less than this at a point is one deck, side or bulkhead.
SMOOTH = math.radians(20)
# A corner that turns by less than this may be part of a bilge that is drawn as chords.
CHORD_TURN = math.radians(46)
# One deck, side or bulkhead does not go on round a bilge by more than this.
_MAX_TURN = math.radians(30)
# The thickness, in mm, that sets the tolerance of a panel that has no valid thickness yet.
_NO_THICKNESS = 4.0


class Vertex(NamedTuple):
    """One of a panel's `points`."""

    panel: int
    number: int


class Segment(NamedTuple):
    """The plating from a panel's point `number` to its next point."""

    panel: int
    number: int

    @property
    def ends(self) -> tuple[Vertex, Vertex]:
        return Vertex(self.panel, self.number), Vertex(self.panel, self.number + 1)


class Arm(NamedTuple):
    """A segment as it leaves one of its ends, in the unit `direction`."""

    vertex: Vertex
    segment: Segment
    direction: complex


class Contact(NamedTuple):
    """A vertex or a crossing segment of one panel, at a `station` along the line of another."""

    member: Vertex | Segment
    panel: int
    station: float
    crosses: bool = False


@dataclass(frozen=True)
class WholePlating:
    """A deck, side or bulkhead. A positive distance moves it in the unit `direction`."""

    segments: frozenset[Segment]
    direction: complex

    @property
    def vertices(self) -> set[Vertex]:
        return {end for segment in self.segments for end in segment.ends}


def axis_of(direction: complex) -> complex | None:
    """HORIZONTAL or VERTICAL, or None for sloping plating."""
    aligned = (axis for axis in (HORIZONTAL, VERTICAL) if angle_between(direction, axis) < _ON_AXIS)
    return next(aligned, None)


def angle_between(first: complex, second: complex) -> float:
    """The angle between two lines, whichever way they point: 0 to π/2."""
    angle = abs(cmath.phase(first / second))
    return min(angle, math.pi - angle)


def turn_between(first: Arm, second: Arm) -> float:
    """The angle by which plating turns as it comes in along one arm and leaves along the other."""
    return abs(cmath.phase(-second.direction / first.direction))


def _valid_points(panel: Keys) -> Sequence[Sequence[float]] | None:
    with suppress(InputError):
        points = Panel(name="line", points=panel.get("points", ()), thickness=1).points
        Line(points)
        return points
    return None


def _thickest(panel: Keys) -> float:
    given = (as_number(part.get("thickness")) for part in (panel, *panel.get("strakes", ())))
    return max((value for value in given if value and 0 < value < math.inf), default=_NO_THICKNESS)


class Wireframe:
    """The panels' lines. `corners` replaces the positions that the keys give to their points."""

    def __init__(self, keys: Keys, corners: dict[Vertex, complex] | None = None) -> None:
        self.keys, self.half = keys, keys.get("symmetric") is True
        self.corners: dict[Vertex, complex] = {}
        self.radii: dict[Vertex, float] = {}
        self.lines: dict[int, Line] = {}
        for panel, given in enumerate(keys.get("panels", ())):
            if not (points := _valid_points(given)):
                continue
            vertices = [Vertex(panel, number) for number in range(len(points))]
            for vertex, (y, z, *radius) in zip(vertices, points, strict=True):
                self.corners[vertex] = corners[vertex] if corners else complex(y, z)
                self.radii[vertex] = sum(radius)
            try:
                self.lines[panel] = Line(
                    [(self.corners[v].real, self.corners[v].imag, self.radii[v]) for v in vertices]
                )
            except InputError as error:
                cause = error.problems[0].cause
                raise InputError(f"{self.name(panel)} cannot take that shape: {cause}") from None
        self.segments = [Segment(*v) for v in self.corners if (v[0], v[1] + 1) in self.corners]
        ys, zs = ([dot(p, axis) for p in self.corners.values()] or [0.0] for axis in (1, 1j))
        self.extent = complex(2 * max(ys) if self.half else max(ys) - min(ys), max(zs) - min(zs))
        size = max(self.extent.real, self.extent.imag)
        # A plate that ends within this distance of a panel's line touches the panel's face.
        self.reach = {
            panel: TOUCHING * min(_thickest(keys["panels"][panel]), size / 100)
            for panel in self.lines
        }
        # Rounding to these decimals of a mm must not open a joint.
        self.decimals = 1 if min(self.reach.values(), default=1.5) >= 1.5 else 3

    def name(self, panel: int) -> str:
        """A panel's name as it is quoted in messages."""
        return repr(str(self.keys["panels"][panel].get("name", f"panel no. {panel + 1}")))

    def tolerance(self, panel: int) -> float:
        """Two places along a panel that are nearer than this, in mm, count as the same place."""
        return self.reach[panel] / 5

    def vector(self, segment: Segment) -> complex:
        start, end = segment.ends
        return self.corners[end] - self.corners[start]

    def far_end(self, arm: Arm) -> Vertex:
        return next(end for end in arm.segment.ends if end != arm.vertex)

    def on_centreline(self, vertex: Vertex) -> bool:
        """Whether the vertex of a symmetric section is joined to its mirror image."""
        joint = self.joints[vertex] if self.half else ()
        return any(abs(self.corners[v].real) <= self.reach[v.panel] for v in joint)

    @cached_property
    def stations(self) -> dict[Vertex, tuple[float, float]]:
        """The distances along its panel at which each vertex's arc starts and ends.

        The two are equal where the vertex has no radius.
        """
        found: dict[Vertex, tuple[float, float]] = {}
        end = setback = 0.0
        for vertex in self.corners:
            before = Segment(vertex.panel, vertex.number - 1)
            if not vertex.number:
                found[vertex], end, setback = (0.0, 0.0), 0.0, 0.0
                continue
            radius = self.radii[vertex]
            turn = turn_between(*self.arms_of(vertex)) if radius else 0.0
            start = end + abs(self.vector(before)) - setback
            setback = radius * math.tan(turn / 2)
            end = start - setback + radius * turn
            found[vertex] = start - setback, end
        return found

    def segment_at(self, panel: int, station: float) -> Segment:
        """The segment at a distance along a panel. Each half of an arc counts to its segment."""
        number = 0
        while (panel, number + 2) in self.corners:
            if station <= sum(self.stations[Vertex(panel, number + 1)]) / 2:
                break
            number += 1
        return Segment(panel, number)

    def arms_of(self, vertex: Vertex) -> list[Arm]:
        """The one or two segments of the vertex's own panel that meet at it."""
        panel, number = vertex
        return [
            Arm(vertex, Segment(panel, min(number, other)), unit(far - self.corners[vertex]))
            for other in (number - 1, number + 1)
            if (far := self.corners.get(Vertex(panel, other))) is not None
        ]

    def arms(self, vertex: Vertex) -> list[Arm]:
        """The segments of all panels that start or end at the vertex's joint."""
        return [arm for member in self.joints[vertex] for arm in self.arms_of(member)]

    @cached_property
    def _sharp(self) -> list[Vertex]:
        """The vertices that lie on their plating. A corner with a radius does not."""
        return [vertex for vertex in self.corners if not self.radii[vertex]]

    @cached_property
    def joints(self) -> dict[Vertex, list[Vertex]]:
        """For each vertex, the vertices that coincide with it, including itself."""
        groups, sharp = Groups(), self._sharp
        points = as_points([self.corners[vertex] for vertex in sharp])
        for i, j in within(points, points, [self.reach[vertex.panel] for vertex in sharp]):
            if sharp[i].panel != sharp[j].panel or abs(sharp[i].number - sharp[j].number) > 1:
                groups.join(i, j)
        members = defaultdict(list)
        for i, vertex in enumerate(sharp):
            members[groups.find(i)].append(vertex)
        rounded = {vertex: [vertex] for vertex in self.corners}
        return rounded | {vertex: members[groups.find(i)] for i, vertex in enumerate(sharp)}

    @cached_property
    def shapes(self) -> dict[int, Any]:
        """Each panel's line as a shapely line."""
        return {
            panel: shapely.LineString([(p.real, p.imag) for p in line.polyline(self.reach[panel])])
            for panel, line in self.lines.items()
        }

    @cached_property
    def contacts(self) -> list[Contact]:
        """The places where plating ends on other plating between its points, or crosses it."""
        return [*self._ends_on_plating(), *self._crossings()] if self.lines else []

    def _ends_on_plating(self) -> Iterator[Contact]:
        panels, sharp = list(self.lines), self._sharp
        points = as_points([self.corners[vertex] for vertex in sharp])
        near = within(points, list(self.shapes.values()), 2 * max(self.reach.values()))
        for vertex, panel in ((sharp[i], panels[j]) for i, j in sorted(near)):
            line, point = self.lines[panel], self.corners[vertex]
            reach = max(self.reach[panel], self.reach[vertex.panel])
            at_joint = [self.stations[v][0] for v in self.joints[vertex] if v.panel == panel]
            for start, leg in zip(line.stations, line.legs, strict=False):
                share = leg.nearest(point)
                station = start + share * leg.length
                is_new = all(abs(station - known) > 3 * reach for known in at_joint)
                if abs(leg.point(share) - point) <= reach and is_new:
                    at_joint.append(station)
                    yield Contact(vertex, panel, station)

    def _crossings(self) -> Iterator[Contact]:
        panels, shapes = list(self.lines), list(self.shapes.values())
        for i, j in sorted(within(shapes, shapes, 0.0)):
            if i == j:
                continue
            panel, other = panels[i], panels[j]
            reach = 2 * max(self.reach[panel], self.reach[other])
            ends = [self.corners[v] for v in self._sharp if v.panel in (panel, other)]
            for y, z in shapely.get_coordinates(shapes[i].intersection(shapes[j])).tolist():
                if all(abs(complex(y, z) - end) > reach for end in ends):
                    segment = self.segment_at(other, self.lines[other].nearest(complex(y, z))[1])
                    yield Contact(segment, panel, self.lines[panel].nearest(complex(y, z))[1], True)

    def whole_plating(self, panel: int, number: int) -> WholePlating:
        """The deck, side or bulkhead that has the segment after a panel's point `number`.

        It goes on through slight knuckles and into other panels. Its direction is up for a deck,
        outboard for a side or bulkhead, and the upward normal for sloping plating.
        """
        first = Segment(panel, number)
        if any(end not in self.corners for end in first.ends):
            raise InputError("that plating cannot be moved until its points are valid")
        along, found, waiting = self.vector(first), {first}, [first]
        while waiting:
            segment = waiting.pop()
            for arms in map(self.arms, segment.ends):
                arriving = next(arm for arm in arms if arm.segment == segment)
                onward = {
                    arm.segment
                    for arm in arms
                    if turn_between(arriving, arm) < SMOOTH
                    and angle_between(arm.direction, along) < _MAX_TURN
                }
                waiting += onward - found
                found |= onward
        normal = 1j * (axis_of(along) or unit(along))
        middle = self.corners[first.ends[0]] + along / 2
        sign = normal.imag or normal.real * (-1 if middle.real < -self.reach[panel] else 1)
        return WholePlating(frozenset(found), normal * math.copysign(1, sign) + 0)

    def all_plating(self) -> Iterator[WholePlating]:
        """Each deck, side and bulkhead once."""
        seen: set[Segment] = set()
        for segment in self.segments:
            if segment not in seen:
                plating = self.whole_plating(*segment)
                seen |= plating.segments
                yield plating
