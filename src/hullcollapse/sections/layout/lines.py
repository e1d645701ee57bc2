"""A panel's line: straight legs and rounded corners. A point is the complex number y + iz."""

import cmath
import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from hullcollapse.errors import InputError, Problem

_MAX_CHORD_ANGLE = math.radians(3)
_MAX_CHORDS = 200


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def where(point: complex) -> str:
    """A point as it is written in messages."""
    return f"y = {round(point.real, 1) + 0:g}, z = {round(point.imag, 1) + 0:g}"


def height_at(start: complex, end: complex, y: float, tolerance: float) -> float | None:
    """The z at which a straight line passes this y, or None. An upright line does not pass it."""
    run = end - start
    if abs(run.real) <= 1e-6 * abs(run):
        return None
    point = start + run * min(max((y - start.real) / run.real, 0), 1)
    return point.imag if abs(point.real - y) <= tolerance else None


@dataclass(frozen=True, slots=True)
class Leg:
    """A straight line, or an arc that turns anticlockwise by `turn` radians."""

    start: complex
    end: complex
    turn: float = 0.0

    @property
    def radius(self) -> float:
        """The radius of an arc, which is positive if the arc turns anticlockwise."""
        return abs(self.end - self.start) / (2 * math.sin(self.turn / 2))

    @property
    def length(self) -> float:
        return self.radius * self.turn if self.turn else abs(self.end - self.start)

    def tangent(self, share: float) -> complex:
        return unit(self.end - self.start) * cmath.exp(1j * self.turn * (share - 0.5))

    def point(self, share: float) -> complex:
        if share == 1:
            return self.end
        if not self.turn:
            return self.start + (self.end - self.start) * share
        return self.start + self.tangent(share / 2) * 2 * self.radius * math.sin(
            self.turn * share / 2
        )

    def part(self, first: float, last: float) -> "Leg":
        return Leg(self.point(first), self.point(last), self.turn * (last - first))

    def nearest(self, point: complex) -> float:
        """The fraction of the leg's length at which the leg is nearest to the point."""
        if self.turn:
            centre = self.start + 1j * self.radius * self.tangent(0)
            share = 0.5 + cmath.phase((point - centre) / (self.point(0.5) - centre)) / self.turn
        else:
            share = dot(point - self.start, self.tangent(0)) / self.length
        return min(max(share, 0.0), 1.0)

    def chords(self, thickness: float) -> list[complex]:
        """Points along the leg, close enough that the chords stay well inside the plating."""
        if not self.turn:
            return [self.start, self.end]
        angle = min(_MAX_CHORD_ANGLE, 0.4 * math.sqrt(thickness / abs(self.radius)))
        count = min(abs(self.turn) / angle, _MAX_CHORDS)
        count = min(count, max(4 * self.length / thickness, 8 * abs(self.turn)))
        chord_count = max(math.ceil(count - 1e-6), 1)
        return [self.point(i / chord_count) for i in range(chord_count + 1)]

    def shares_at(self, axis: complex, value: float, tolerance: float) -> Iterator[float]:
        """The fractions of the leg's length at which the coordinate along `axis` is `value`."""
        first, last = dot(self.start, axis) - value, dot(self.end, axis) - value
        yield from (share for share, gap in ((0.0, first), (1.0, last)) if abs(gap) <= tolerance)
        if not self.turn:
            if first * last < 0 and min(abs(first), abs(last)) > tolerance:
                yield first / (first - last)
            return
        centre = self.start + 1j * self.radius * self.tangent(0)
        cosine = (value - dot(centre, axis)) / abs(self.radius)
        if abs(cosine) <= 1:
            for sine in (math.sqrt(1 - cosine**2), -math.sqrt(1 - cosine**2)):
                point = centre + abs(self.radius) * axis * complex(cosine, sine)
                share = self.nearest(point)
                if 0 < share < 1:
                    yield share


class Line:
    """A panel's legs, end to end. Distances are measured along them from the first point."""

    def __init__(self, points: Sequence[Sequence[float]]) -> None:
        self.legs = _legs(points)
        self.stations = [0.0, *accumulate(leg.length for leg in self.legs)]
        self.length = self.stations[-1]

    def locate(self, distance: float) -> tuple[Leg, float]:
        """The leg at this distance, and the position on that leg as a fraction of its length."""
        index = bisect_right(self.stations, distance, 1, len(self.legs)) - 1
        leg = self.legs[index]
        return leg, min(max((distance - self.stations[index]) / leg.length, 0.0), 1.0)

    def place(self, distance: float) -> tuple[complex, complex]:
        """The point and the tangent at this distance. At a corner, the tangent is the mean."""
        leg, share = self.locate(distance)
        nudge = 1e-7 * self.length
        if nudge < share * leg.length < leg.length - nudge:
            return leg.point(share), leg.tangent(share)
        ends = (self.locate(distance + offset) for offset in (-nudge, nudge))
        return leg.point(share), unit(sum(near_leg.tangent(at) for near_leg, at in ends))

    def nearest(self, point: complex) -> tuple[float, float]:
        """The distance from the point to the line, and along the line to the nearest point."""
        shares = ((leg, leg.nearest(point)) for leg in self.legs)
        return min(
            (abs(leg.point(share) - point), station + share * leg.length)
            for station, (leg, share) in zip(self.stations, shares, strict=False)
        )

    def polyline(self, thickness: float) -> list[complex]:
        """The points of a polyline that stays well inside plating of this thickness."""
        return [self.legs[0].start, *(p for leg in self.legs for p in leg.chords(thickness)[1:])]

    def between(self, start: float, end: float) -> list[Leg]:
        """The legs, or parts of legs, from one distance along the line to another."""
        parts = []
        for station, leg in zip(self.stations, self.legs, strict=False):
            first, last = max(start - station, 0.0), min(end - station, leg.length)
            if last - first > 1e-9 * (end - start):
                parts.append(leg.part(first / leg.length, last / leg.length))
        return parts

    def distances_at(self, axis: complex, value: float, tolerance: float) -> list[float]:
        found = sorted(
            station + share * leg.length
            for station, leg in zip(self.stations, self.legs, strict=False)
            for share in leg.shares_at(axis, value, tolerance)
        )
        return [d for i, d in enumerate(found) if i == 0 or d - found[i - 1] > 20 * tolerance]


def _legs(points: Sequence[Sequence[float]]) -> list[Leg]:
    corners = [complex(point[0], point[1]) for point in points]

    def point_error(index: int, cause: str) -> InputError:
        return InputError(Problem(cause, ("points", index)))

    for i in range(1, len(corners)):
        if abs(corners[i] - corners[i - 1]) < 1e-6:
            raise point_error(i, "repeats the previous point; remove one of the two")
    turns, setbacks = [0.0] * len(corners), [0.0] * len(corners)
    for i, point in enumerate(points):
        radius = point[2] if len(point) == 3 else 0.0
        is_corner = 0 < i < len(corners) - 1
        if radius < 0 or (radius and not is_corner):
            raise point_error(i, "a radius must be positive, and may be given only at a corner")
        if is_corner:
            turn = cmath.phase((corners[i + 1] - corners[i]) / (corners[i] - corners[i - 1]))
            if abs(turn) > math.pi - 1e-5:
                raise point_error(i, "the line doubles back here, so its plates overlap")
            turns[i], setbacks[i] = turn, radius * math.tan(abs(turn) / 2)
    legs = []
    for i in range(len(corners) - 1):
        leg_length, direction = abs(corners[i + 1] - corners[i]), unit(corners[i + 1] - corners[i])
        required = setbacks[i] + setbacks[i + 1]
        if required > leg_length * (1 + 1e-6):
            raise point_error(
                i + 1 if setbacks[i + 1] else i,
                f"the radius does not fit: it requires {required:.6g} mm of a segment that is "
                f"{leg_length:.6g} mm long; reduce the radius",
            )
        end = corners[i + 1] - setbacks[i + 1] * direction
        if required < leg_length * (1 - 1e-6):
            legs.append(Leg(corners[i] + setbacks[i] * direction, end))
        if setbacks[i + 1] > 1e-7:
            next_direction = direction * cmath.exp(1j * turns[i + 1])
            legs.append(Leg(end, corners[i + 1] + setbacks[i + 1] * next_direction, turns[i + 1]))
    return legs
