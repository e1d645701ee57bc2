"""Measure a section's breadth and depth, and find the parts that keep their size in resizing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from hullcollapse.errors import InputError
from hullcollapse.model.values import as_number
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.reshaping.appendages import appendages
from hullcollapse.sections.reshaping.wireframe import (
    CHORD_TURN,
    HORIZONTAL,
    VERTICAL,
    Keys,
    Segment,
    Vertex,
    Wireframe,
    axis_of,
    turn_between,
)
from hullcollapse.utilities.units import METRE

# A deck ends at the side if it reaches this fraction of the upper hull's half breadth.
_AT_SIDE = 0.95
# The same, for the deck whose height agrees with `depth_m` to within `_NEAR_DEPTH`.
_NEAR_SIDE, _NEAR_DEPTH = 0.7, 0.02
# Plating below z = 0 is a keel or skeg if it is within this fraction of the depth.
_SKEG = 0.2
# An inner side lies outboard of this fraction of the half breadth, and an inner bottom below this
# fraction of the depth. Each spans at least `_LONG` of the hull in the other direction.
_INNER_SIDE, _INNER_BOTTOM, _LONG = 0.6, 0.4, 0.25
# The limits of the factor by which the middle of the hull may be stretched.
_MIN_STRETCH, _MAX_STRETCH = 0.15, 10.0


@dataclass(frozen=True)
class MainDimensions:
    """The y of the sides, and the z of the baseline and of the deck at side, in mm.

    They are measured on the panels' lines, without appendages. `deck_edge` is at the deck's height.
    """

    starboard: float
    port: float
    baseline: float
    deck: float
    deck_edge: Vertex

    @property
    def breadth(self) -> float:
        return self.port - self.starboard

    @property
    def depth(self) -> float:
        return self.deck - self.baseline

    @property
    def centre(self) -> float:
        return (self.port + self.starboard) / 2


def particular(keys: Keys, name: str) -> float | None:
    """A main particular of the ship in mm, or None if it is not given as a number."""
    ship = keys.get("ship")
    value = as_number(ship.get(name)) if isinstance(ship, dict) else None
    return value * METRE if value and math.isfinite(value) else None


def _hull(wireframe: Wireframe) -> list[Segment]:
    small = appendages(wireframe)
    return [segment for segment in wireframe.segments if segment not in small]


def _outline(wireframe: Wireframe, segment: Segment) -> Iterator[complex]:
    """Points along a segment, including the arcs at its ends."""
    start, end = (wireframe.stations[vertex] for vertex in segment.ends)
    for leg in wireframe.lines[segment.panel].between(start[0], end[1]):
        yield from leg.chords(wireframe.reach[segment.panel])


def main_dimensions(wireframe: Wireframe) -> MainDimensions | None:
    """The main dimensions, or None if the plating has no breadth or no depth yet."""
    if not (hull := _hull(wireframe)):
        return None
    points = [point for segment in hull for point in _outline(wireframe, segment)]
    ys, zs = ([round(dot(p, axis), 3) + 0.0 for p in points] for axis in (HORIZONTAL, VERTICAL))
    port, lowest, highest = max(ys), min(zs), max(zs)
    starboard, reach = -port if wireframe.half else min(ys), max(wireframe.reach.values())
    if min(port - starboard, highest - lowest) <= 2 * reach:
        return None
    has_skeg = -_SKEG * highest < lowest < -2 * reach and min(map(abs, zs)) <= reach
    baseline = 0.0 if has_skeg else lowest
    edge = _deck_edge(wireframe, hull, (port + starboard) / 2, (baseline + highest) / 2)
    return MainDimensions(starboard, port, baseline, wireframe.corners[edge].imag, edge)


def _deck_edge(wireframe: Wireframe, hull: list[Segment], centre: float, middle: float) -> Vertex:
    """The vertex at which the strength deck meets the side, or the top of an open hull's side."""
    corners = wireframe.corners
    upper = sorted({v for segment in hull for v in segment.ends if corners[v].imag > middle})
    on_plating = {contact.member for contact in wireframe.contacts if not contact.crosses}

    def is_edge(vertex: Vertex) -> bool:
        arms = [arm.direction for arm in wireframe.arms(vertex) if arm.segment in hull]
        outwards = corners[vertex].real - centre
        inboard = [arm.real * outwards < 0 for arm in arms if axis_of(arm) == HORIZONTAL]
        return all(inboard) if inboard else len(arms) == 1 and vertex not in on_plating

    ends = [vertex for vertex in upper if is_edge(vertex)] or upper
    out = {vertex: abs(corners[vertex].real - centre) for vertex in ends}
    side = max(out.values())
    if depth := particular(wireframe.keys, "depth_m"):
        # The particulars tell the strength deck from a superstructure or a lower deck.
        near = [(abs(corners[v].imag - depth), v) for v in ends if out[v] >= _NEAR_SIDE * side]
        if near and min(near)[0] <= _NEAR_DEPTH * depth:
            return min(near)[1]
    at_side = [vertex for vertex in ends if out[vertex] >= _AT_SIDE * side]
    return max(at_side, key=lambda vertex: (corners[vertex].imag, corners[vertex].real))


def remeasured(old: Wireframe, size: MainDimensions, new: Wireframe) -> tuple[float, float]:
    """The breadth and the depth after reshaping, measured on the same shell and the same deck.

    So a girder that is pushed through the shell does not change them.
    """
    hull, reach = _hull(old), max(old.reach.values())

    def outermost(outwards: complex, before: float) -> float:
        def distance(wireframe: Wireframe, segment: Segment) -> float:
            return max(dot(point, outwards) for point in _outline(wireframe, segment))

        shell = [segment for segment in hull if abs(distance(old, segment) - before) <= reach]
        facing = [s for s in shell if axis_of(old.vector(s)) != axis_of(outwards)] or shell
        moved = (distance(new, segment) - distance(old, segment) for segment in facing)
        return before + max(moved, default=0.0)

    port = outermost(HORIZONTAL, size.port)
    starboard = port if old.half else outermost(-HORIZONTAL, -size.starboard)
    return port + starboard, new.corners[size.deck_edge].imag + outermost(-VERTICAL, -size.baseline)


@dataclass(frozen=True)
class Stretch:
    """The band from `start` to `end` grows by `change`, and all that is beyond it moves with it."""

    start: float
    end: float
    change: float

    def shift(self, position: float) -> float:
        if position >= self.end:
            return self.change
        # Whole millimetres keep the file easy to read.
        return round(self.change * max(position - self.start, 0.0) / (self.end - self.start))


@dataclass(frozen=True)
class Resizing:
    """The new position of each point. `across` is measured from the `centre`, to either side."""

    centre: float
    across: Stretch
    up: Stretch

    def __call__(self, point: complex) -> complex:
        out = point.real - self.centre
        sideways = self.across.shift(abs(out)) * math.copysign(1, out)
        return point + complex(sideways, self.up.shift(point.imag))


def resizing(wireframe: Wireframe, old: MainDimensions, breadth: float, depth: float) -> Resizing:
    """Stretch the hull inboard of the double side and bilge, and above the double bottom."""
    kept = list(_kept_points(wireframe, old))
    inboard = min([old.breadth / 2, *(out for out, _ in kept if out is not None)])
    above = max([old.baseline, *(z for _, z in kept if z is not None)])
    for name, wanted, size, band, parts in (
        ("breadth", breadth, old.breadth, 2 * inboard, "double side and bilge"),
        ("depth", depth, old.depth, old.deck - above, "double bottom and bilge"),
    ):
        least, most = (size + band * (factor - 1) for factor in (_MIN_STRETCH, _MAX_STRETCH))
        if not least <= wanted <= most:
            raise InputError(
                f"a {name} of {wanted:,.10g} mm is out of range: this section can be resized to "
                f"between {math.ceil(least):,} and {math.floor(most):,} mm, because its {parts} "
                "keep their size"
            )
    across = Stretch(0.0, inboard, (breadth - old.breadth) / 2)
    return Resizing(old.centre, across, Stretch(above, old.deck, depth - old.depth))


def _kept_points(
    wireframe: Wireframe, size: MainDimensions
) -> Iterator[tuple[float | None, float | None]]:
    """Yield the distances from the centre and the heights up to which the hull keeps its shape."""
    hull, corners, reach = set(_hull(wireframe)), wireframe.corners, max(wireframe.reach.values())
    half_breadth, middle = size.breadth / 2, size.baseline + size.depth / 2
    inner_bottoms = []
    for plating in wireframe.all_plating():
        points = [corners[vertex] for vertex in plating.vertices]
        outs, zs = [abs(p.real - size.centre) for p in points], [p.imag for p in points]
        run = sum(abs(wireframe.vector(segment)) for segment in plating.segments & hull)
        if abs(plating.direction.real) == 1:
            if min(outs) >= _INNER_SIDE * half_breadth and run >= _LONG * size.depth:
                yield min(outs), None
        elif run >= _LONG * half_breadth and max(zs) < middle:
            if min(zs) <= size.baseline + reach:
                # The bottom, with its rise of floor.
                yield None, max(zs)
            elif plating.direction == VERTICAL:
                inner_bottoms.append(max(zs))
    if inner_bottoms and min(inner_bottoms) <= size.baseline + _INNER_BOTTOM * size.depth:
        yield None, min(inner_bottoms)
    shell = {
        vertex.panel
        for vertex, point in corners.items()
        if point.imag <= size.baseline + reach
        or abs(point.real - size.centre) >= half_breadth - reach
    }
    for vertex in corners:
        arms = wireframe.arms_of(vertex)
        if vertex.panel not in shell or len(arms) < 2:
            continue
        if wireframe.radii[vertex] or 0.01 < turn_between(*arms) < CHORD_TURN:
            for station in wireframe.stations[vertex]:
                point = wireframe.lines[vertex.panel].place(station)[0]
                if (
                    out := abs(point.real - size.centre)
                ) > half_breadth / 2 and point.imag < middle:
                    yield out, point.imag
