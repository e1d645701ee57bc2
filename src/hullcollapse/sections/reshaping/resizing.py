"""Find the lines of a section that has another breadth and depth."""

import math
from collections.abc import Sequence
from contextlib import suppress

from hullcollapse.errors import InputError
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.reshaping.appendages import appendages
from hullcollapse.sections.reshaping.dimensions import (
    MainDimensions,
    Resizing,
    main_dimensions,
    resizing,
)
from hullcollapse.sections.reshaping.groups import usual_spacing
from hullcollapse.sections.reshaping.joints import (
    STRAIGHT,
    Reshaping,
    with_plating_moved,
    with_point_moved,
)
from hullcollapse.sections.reshaping.wireframe import (
    HORIZONTAL,
    Vertex,
    WholePlating,
    Wireframe,
    axis_of,
    turn_between,
)

# A member is moved onto the stiffeners' grid by at most this fraction of the way to the next one.
_MAX_CORRECTION = 0.4


def resized(
    old: Wireframe, size: MainDimensions, breadth: float, depth: float
) -> tuple[Wireframe, Resizing]:
    """The new lines, and the stretch that gave them."""
    aim = wanted = complex(breadth, depth)
    # The outermost point of a rounded corner moves a little when it turns, so correct for that.
    for _ in range(5):
        stretch, reshaping = resizing(old, size, aim.real, aim.imag), Reshaping(old)
        for vertex, point in old.corners.items():
            moved = stretch(point)
            reshaping.put(
                vertex, complex(point.real, moved.imag) if old.on_centreline(vertex) else moved
            )
        new = reshaping.joined()
        now = main_dimensions(new) or size
        shortfall = wanted - complex(now.breadth, new.corners[size.deck_edge].imag - now.baseline)
        if abs(shortfall) < 0.25:
            return _on_grid(old, new, stretch), stretch
        aim += shortfall
    raise InputError(f"this section cannot be resized to {breadth:,.10g} x {depth:,.10g} mm")


def _on_grid(old: Wireframe, new: Wireframe, stretch: Resizing) -> Wireframe:
    """Make each girder, bulkhead, deck and butt move by a whole number of stiffener spacings.

    It then takes the place of a stiffener, and a small change leaves it where it was.
    """
    small = appendages(old)
    members = [
        (plating, min(plating.vertices), axis)
        for plating in old.all_plating()
        if (axis := axis_of(plating.direction)) and not plating.segments & small.keys()
    ]
    butts = [(None, vertex, axis) for vertex in old.corners if (axis := _butt_axis(old, vertex))]
    for plating, vertex, axis in [*members, *butts]:
        band = stretch.across if axis == HORIZONTAL else stretch.up

        def position(point: complex, axis: complex = axis) -> float:
            return abs(point.real - stretch.centre) if axis == HORIZONTAL else point.imag

        vertices = plating.vertices if plating else {vertex}
        spacing = _spacing_across(old, vertices, plating, axis)
        if not spacing or not all(
            band.start + 1 < position(old.corners[v]) < band.end - 1 for v in vertices
        ):
            continue
        shift = dot(new.corners[vertex] - old.corners[vertex], axis)
        others = [
            dot(new.corners[other], axis)
            for _, other, other_axis in [*members, *butts]
            if other_axis == axis
        ]
        others += [stretch.centre] if axis == HORIZONTAL else []
        gaps = [other - dot(new.corners[vertex], axis) for other in others]
        if not (correction := _correction(shift, spacing, gaps)):
            continue
        # A member that cannot be moved there stays where the stretch put it, which is as valid.
        with suppress(InputError):
            if plating:
                new = with_plating_moved(new, plating, correction / dot(plating.direction, axis))
            else:
                along = new.arms_of(vertex)[0].direction
                to = new.corners[vertex] + along * correction / dot(along, axis)
                new = with_point_moved(new, vertex, to)
    return new


def _correction(shift: float, spacing: float, gaps: Sequence[float]) -> float:
    """The further move that makes a shift a whole number of spacings, or 0 if there is no room."""
    for whole in (math.trunc(shift / spacing * 1.001), round(shift / spacing)):
        correction = whole * spacing - shift
        if abs(correction) < 0.05:
            break
        if not any(0.01 < gap / correction < 1 / _MAX_CORRECTION for gap in gaps):
            return correction
    return 0.0


def _butt_axis(old: Wireframe, vertex: Vertex) -> complex | None:
    """The axis of straight plating that passes from one panel to the next at this vertex."""
    joint, arms = old.joints[vertex], old.arms(vertex)
    if len(joint) == len(arms) == 2 and vertex == joint[0] and turn_between(*arms) < STRAIGHT:
        return axis_of(arms[0].direction)
    return None


def _spacing_across(
    old: Wireframe, vertices: set[Vertex], plating: WholePlating | None, axis: complex
) -> float | None:
    """The stiffener spacing along `axis` of the lowest or outermost plating that a member meets."""
    met = [
        (old.corners[arm.vertex], arm.segment, arm.direction)
        for vertex in sorted(vertices)
        for arm in old.arms(vertex)
    ]
    for member, panel, station, crosses in old.contacts:
        if member in (plating.segments if plating and crosses else () if crosses else vertices):
            point, tangent = old.lines[panel].place(station)
            met.append((point, old.segment_at(panel, station), tangent))
    met.sort(key=lambda found: found[0].imag if axis == HORIZONTAL else -abs(found[0].real))
    for _, (panel, _), direction in met:
        spacing = usual_spacing(old.keys["panels"][panel], old.lines[panel], old.tolerance(panel))
        if spacing and axis_of(direction) == axis:
            return spacing * abs(dot(direction, axis))
    return None
