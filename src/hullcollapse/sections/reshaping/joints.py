"""Find the new positions of the panels' points, so that every joint holds."""

import math
from collections.abc import Collection
from itertools import combinations

from hullcollapse.errors import InputError
from hullcollapse.sections.layout.lines import dot, unit, where
from hullcollapse.sections.reshaping.appendages import appendages
from hullcollapse.sections.reshaping.wireframe import (
    CHORD_TURN,
    HORIZONTAL,
    SMOOTH,
    VERTICAL,
    Arm,
    Contact,
    Keys,
    Segment,
    Vertex,
    WholePlating,
    Wireframe,
    angle_between,
    axis_of,
    turn_between,
)

# Plating that turns by less than this many radians is straight.
STRAIGHT = 2e-3
# A chord of a bilge is shorter than this fraction of the section's diagonal.
_MAX_CHORD = 0.05
# An end that moves may tilt its plating, and so move the ends on that plating in turn.
_MAX_ROUNDS = 30


class Reshaping:
    """A change of shape. Put the new positions into `corners`, and then call `joined`.

    The user has `moved` some segments parallel to themselves, or `turned` some by moving a point.
    """

    def __init__(
        self, old: Wireframe, moved: Collection[Segment] = (), turned: Collection[Segment] = ()
    ) -> None:
        self.old, self.moved, self.turned, self.corners = old, moved, turned, dict(old.corners)
        # The keys from which the new lines take their radii.
        self.keys = old.keys
        self.appendages = appendages(old, {*moved, *turned})
        # The joints that lie on other plating, each as one of its vertices.
        self.ends = [contact for contact in old.contacts if not contact.crosses]
        # The vertices that stay behind when the rest of their joint moves.
        self.left: set[Vertex] = set()

    def _joint(self, vertex: Vertex) -> list[Vertex]:
        is_left = vertex in self.left
        return [member for member in self.old.joints[vertex] if (member in self.left) == is_left]

    def put(self, vertex: Vertex, point: complex) -> None:
        """Move a vertex, and the rest of its joint by as much."""
        shift = point - self.old.corners[vertex]
        for member in self._joint(vertex):
            self.corners[member] = self.old.corners[member] + shift

    def release(self, vertex: Vertex) -> None:
        """Let a joint leave the plating on which it lies."""
        self.ends = [end for end in self.ends if end.member not in self.old.joints[vertex]]

    def joined(self) -> Wireframe:
        """Bring each end back to its plating, and return the new lines."""
        for _ in range(_MAX_ROUNDS):
            self._carry_appendages()
            self._check_corners()
            before, new = dict(self.corners), Wireframe(self.keys, self.corners)
            lost = [end for end in self.ends if not self._rejoin(end, new)]
            if all(abs(self.corners[vertex] - point) < 1e-3 for vertex, point in before.items()):
                break
        else:
            lost = lost or [end for end in self.ends if not self._is_joined(end, new)]
        for member, panel, *_ in lost:
            place = where(self.old.corners[Vertex(*member)])
            plate, plating = self.old.name(member.panel), self.old.name(panel)
            raise InputError(f"{plate} would no longer meet {plating}, as it does at {place}")
        return self._with_crossings_checked(rounded(self.old, self.corners, self.keys))

    def _carry_appendages(self) -> None:
        old, shifts = self.old, dict[Segment, complex]()
        for segment, root in self.appendages.items():
            # An appendage that stands on another one, between its points, goes with that one.
            ends = (end for end in self.ends if end.member in old.joints[root])
            hosts = (old.segment_at(end.panel, end.station) for end in ends)
            own = self.corners[root] - old.corners[root]
            shifts[segment] = next((shifts[host] for host in hosts if host in shifts), own)
            for end in segment.ends:
                self.put(end, old.corners[end] + shifts[segment])

    def _is_joined(self, end: Contact, new: Wireframe) -> bool:
        vertex, old = Vertex(*end.member), self.old
        gap = abs(old.lines[end.panel].place(end.station)[0] - old.corners[vertex])
        return new.lines[end.panel].nearest(self.corners[vertex])[0] <= gap + 1e-3

    def _rejoin(self, end: Contact, new: Wireframe) -> bool:
        """Lengthen or shorten a plate until it meets its plating. Return whether it does."""
        old, vertex = self.old, Vertex(*end.member)
        host = old.segment_at(end.panel, end.station)
        if (is_joined := self._is_joined(end, new)) or host in self.appendages:
            return is_joined
        if (
            old.on_centreline(vertex)
            and host in self.moved
            and vertex not in self.appendages.values()
        ):
            # A deck runs on to the centreline when the bulkhead moves away from there.
            return bool(new.shapes[vertex.panel].intersects(new.shapes[end.panel]))
        point, along = self.corners[vertex], self._sliding_direction(vertex, host)
        start, stop = (old.stations[v][side] for v, side in zip(host.ends, (0, 1), strict=True))
        first, last = (new.stations[v][side] for v, side in zip(host.ends, (0, 1), strict=True))
        share = (end.station - start) / (stop - start)
        expected = new.lines[end.panel].place(first + share * (last - first))[0]

        def crossings(panel: int) -> list[float]:
            return new.lines[panel].distances_at(1j * along, dot(point, 1j * along), 1e-3)

        found = [(end.panel, s) for s in crossings(end.panel) if first - 1e-3 <= s <= last + 1e-3]
        # The end may have passed on to the next plating, such as from a side to the bilge.
        found = found or [(p, s) for p in self._neighbours(end, vertex) for s in crossings(p)]
        points = [new.lines[panel].place(station)[0] for panel, station in found]
        if points:
            self.put(vertex, min(points, key=lambda crossing: abs(crossing - expected)))
        return bool(points)

    def _neighbours(self, end: Contact, vertex: Vertex) -> set[int]:
        """The panel on which an end lies, and the panels that are butted to it, however many."""
        old, found, waiting = self.old, {end.panel}, [end.panel]
        while waiting:
            panel = waiting.pop()
            for corner in (corner for corner in old.corners if corner.panel == panel):
                for arm in old.arms(corner):
                    is_smooth = any(turn_between(arm, own) < SMOOTH for own in old.arms_of(corner))
                    if arm.vertex.panel not in found and is_smooth:
                        waiting.append(arm.vertex.panel)
                    if is_smooth or panel == end.panel:
                        found.add(arm.vertex.panel)
        return found - {member.panel for member in self._joint(vertex)} | {end.panel}

    def _sliding_direction(self, vertex: Vertex, host: Segment) -> complex:
        """An end moves along the plating that the user moves, or else keeps its y or its z."""
        across = self.old.vector(host)
        arms = [arm for member in self._joint(vertex) for arm in self.old.arms_of(member)]
        directions = [arm.direction for arm in arms if arm.segment in self.moved]
        directions = directions or [axis for arm in arms if (axis := axis_of(arm.direction))]
        usable = [direction for direction in directions if angle_between(direction, across) > 0.1]
        return max(usable or (HORIZONTAL, VERTICAL), key=lambda d: angle_between(d, across))

    def _check_corners(self) -> None:
        old = self.old
        for vertex, point in self.corners.items():
            if old.half and point.real < min(old.corners[vertex].real, 0) - 1e-3:
                raise InputError(f"{old.name(vertex.panel)} would cross the centreline")
        for segment in old.segments:
            start, end = (self.corners[vertex] for vertex in segment.ends)
            shortest = min(2 * old.reach[segment.panel], abs(old.vector(segment)) / 2)
            remaining = dot(end - start, unit(old.vector(segment)))
            if segment not in self.turned and remaining < shortest:
                raise InputError(f"nothing would be left of {_described(old, segment)}")

    def _with_crossings_checked(self, new: Wireframe) -> Wireframe:
        old = self.old
        for member, panel, _, crosses in old.contacts:
            gap = new.shapes[panel].distance(new.shapes[member.panel]) if crosses else 0.0
            if gap > old.reach[panel]:
                raise InputError(f"{old.name(member.panel)} would no longer meet {old.name(panel)}")
        return new


def _described(wireframe: Wireframe, segment: Segment) -> str:
    start, end = (where(wireframe.corners[vertex]) for vertex in segment.ends)
    return f"{wireframe.name(segment.panel)} between {start} and {end}"


def rounded(old: Wireframe, corners: dict[Vertex, complex], keys: Keys) -> Wireframe:
    """The wireframe with these corners. A coordinate that has not changed is not rounded."""

    def coordinate(before: float, after: float) -> float:
        return before if abs(after - before) < 1e-3 else round(after, old.decimals) + 0.0

    pairs = ((vertex, old.corners[vertex], point) for vertex, point in corners.items())
    return Wireframe(
        keys,
        {v: complex(coordinate(a.real, b.real), coordinate(a.imag, b.imag)) for v, a, b in pairs},
    )


def with_point_moved(old: Wireframe, vertex: Vertex, to: complex) -> Wireframe:
    """Move a joint. The plates that end on the adjacent plating follow it."""
    reshaping = Reshaping(old, turned={arm.segment for arm in old.arms(vertex)})
    reshaping.release(vertex)
    reshaping.put(vertex, to)
    return reshaping.joined()


def with_radii_of(old: Wireframe, keys: Keys) -> Wireframe:
    """Give the corners the radii that they have in `keys`. Plates that end on an arc follow it."""
    reshaping = Reshaping(old)
    reshaping.keys = keys
    return reshaping.joined()


def with_plating_moved(old: Wireframe, plating: WholePlating, distance: float) -> Wireframe:
    """Move a deck, side or bulkhead in its direction, in mm."""
    try:
        return _shifted(old, plating, distance, butts_follow=True)
    except InputError as error:
        # A butt at the end of the plating may be unable to follow, for example into a bilge.
        try:
            return _shifted(old, plating, distance, butts_follow=False)
        except InputError:
            raise error from None


def _shifted(
    old: Wireframe, plating: WholePlating, distance: float, butts_follow: bool
) -> Wireframe:
    reshaping, shift = Reshaping(old, plating.segments), distance * plating.direction
    for vertex in sorted(plating.vertices):
        along = next(arm for arm in old.arms_of(vertex) if arm.segment in plating.segments)
        fixed = [
            arm
            for arm in old.arms(vertex)
            if arm.segment not in plating.segments and arm.segment not in reshaping.appendages
        ]
        point = old.corners[vertex] + shift
        passing = _passing_plating(old, fixed, along)
        if old.on_centreline(vertex) and axis_of(along.direction) != VERTICAL:
            point = _crossing(point, along.direction, old.corners[vertex], VERTICAL)
        elif passing:
            first, second = passing[0], passing[-1]
            is_straight = len(passing) == 2 and turn_between(first, second) < STRAIGHT
            is_tied = any(arm.vertex in plating.vertices for arm in passing)
            if is_straight and (butts_follow or is_tied):
                point = _crossing(point, along.direction, old.corners[vertex], first.direction)
            elif not is_tied:
                # The shell keeps its form, and the end of the moved plating slides along it.
                reshaping.left |= {arm.vertex for arm in passing}
                station = old.stations[first.vertex][0]
                reshaping.ends.append(Contact(vertex, first.vertex.panel, station))
        elif not axis_of(plating.direction) and (guide := _guide(old, fixed, along)):
            # A hopper's knuckles slide along the inner bottom and the side, which must not tilt.
            point = _crossing(point, along.direction, old.corners[vertex], guide.direction)
            others = {arm.vertex for arm in fixed} - {guide.vertex} - plating.vertices
            reshaping.left |= others
            station = old.stations[guide.vertex][0]
            reshaping.ends += [Contact(other, guide.vertex.panel, station) for other in others]
        elif len(fixed) == 1:
            for corner in _rest_of_bilge(old, along, fixed[0], plating.direction):
                reshaping.put(corner, old.corners[corner] + shift)
        reshaping.put(vertex, point)
    return reshaping.joined()


def _guide(old: Wireframe, fixed: list[Arm], along: Arm) -> Arm | None:
    """The widest plating at the end of sloping plating, rather than a girder or stringer."""
    across = [arm for arm in fixed if angle_between(arm.direction, along.direction) > SMOOTH / 2]

    def width(arm: Arm) -> float:
        return sum(abs(old.vector(part)) for part in old.whole_plating(*arm.segment).segments)

    return max(across, key=width, default=None)


def _rest_of_bilge(old: Wireframe, arriving: Arm, onward: Arm, direction: complex) -> list[Vertex]:
    """The further points of a bilge or gunwale, which keeps its shape and moves with the plating.

    They lead from the end of the moved plating to the plating that runs in its `direction`.
    """
    found: list[Vertex] = []
    while len(found) < len(old.corners):
        radius = old.radii[onward.vertex]
        if not radius and turn_between(arriving, onward) > CHORD_TURN:
            break
        far = old.far_end(onward)
        beyond = [arm for arm in old.arms(far) if arm.segment != onward.segment]
        arriving = next(arm for arm in old.arms_of(far) if arm.segment == onward.segment)
        turn = turn_between(arriving, beyond[0]) if len(beyond) == 1 else math.inf
        is_short = abs(old.vector(onward.segment)) < _MAX_CHORD * abs(old.extent)
        is_chord = is_short and STRAIGHT <= turn < CHORD_TURN
        if angle_between(onward.direction, direction) < SMOOTH / 2 and not is_chord:
            # A bilge that is a separate panel has little or no flat plating to lose.
            start, end = (old.stations[vertex] for vertex in onward.segment.ends)
            return [*found, far] if turn < STRAIGHT and end[0] - start[1] < radius / 2 else found
        if len(beyond) != 1:
            break
        found.append(far)
        onward = beyond[0]
    return []


def _passing_plating(old: Wireframe, fixed: list[Arm], along: Arm) -> list[Arm]:
    """The arms of plating that runs on through a joint, across the plating that is moved."""
    across = [arm for arm in fixed if angle_between(arm.direction, along.direction) > SMOOTH]
    if old.on_centreline(along.vertex):
        # Each of these runs on into its mirror image.
        return sorted(across, key=lambda arm: abs(arm.direction.imag))[:1]
    pairs = [pair for pair in combinations(across, 2) if turn_between(*pair) < SMOOTH]
    return list(min(pairs, key=lambda pair: turn_between(*pair), default=()))


def _crossing(point: complex, along: complex, other: complex, other_along: complex) -> complex:
    """The crossing of two lines, each given by a point and a direction."""
    normal = 1j * other_along
    return point + along * dot(other - point, normal) / dot(along, normal)
