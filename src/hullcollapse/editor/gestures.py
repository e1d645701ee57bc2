"""Changes made with the drawing tools. A point is the complex number y + iz, in mm."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import shapely

from hullcollapse.editor.sheets.editing import add_panels, remove, unused_names
from hullcollapse.editor.sheets.keys import LOOSE_LINES, Keys
from hullcollapse.errors import InputError, KeyPath
from hullcollapse.files.cad import polylines
from hullcollapse.files.plain import plain
from hullcollapse.model.panel import Panel
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.model.values import as_number
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.joining.curvature import KNUCKLE
from hullcollapse.sections.layout.lines import Line, dot, where
from hullcollapse.sections.layout.stiffener_positions import DIRECTIONS, distances, facing
from hullcollapse.utilities import limits

# A panel that ends or crosses within this distance of the plating, in mm, supports it.
_JOINT_TOLERANCE = 15.0
# Minimum distance from the last stiffener of a row to the next support, in spacings.
_END_CLEARANCE = 0.35


def rounded(point: complex) -> list[Any]:
    """The point as [y, z], rounded to 0.1 mm."""
    return list(plain([round(point.real, 1) + 0.0, round(point.imag, 1) + 0.0]))


def place_of(point: Any) -> complex | None:
    """The position of a row's [y, z], or None if it does not have two usable numbers."""
    y, z = (as_number(value) for value in [*point, None, None][:2])
    return None if y is None or z is None or not abs(y) + abs(z) <= 2e7 else complex(y, z)


def line_of(points: Any) -> Line | None:
    """The line through these points, or None if they are not valid points of a panel."""
    with suppress(InputError):
        return Line(Panel(name="line", points=points, thickness=1).points)
    return None


def chords(line: Line) -> list[complex]:
    """The corners of a polyline that approximates the line, including its arcs."""
    return line.polyline(line.length)


def _lines(keys: Keys) -> Iterator[tuple[int, Line]]:
    lines = (line_of(panel.get("points")) for panel in keys.get("panels", ()))
    return ((number, line) for number, line in enumerate(lines) if line)


def _nearest_panel(keys: Keys, point: complex) -> tuple[float, float, int, Line]:
    """The distance to the nearest panel, the distance along it, and its number and line."""
    feet = [(*line.nearest(point), number, line) for number, line in _lines(keys)]
    if not feet:
        raise InputError("the section has no plating yet; draw a panel first")
    return min(feet, key=lambda foot: foot[:3])


def _side(line: Line, along: Sequence[float], toward: complex, at: float) -> str:
    """The simplest value of `side` for stiffeners at the distances `along` the line.

    They are on the face that looks `toward` a point, as seen from the distance `at`.
    """
    root, tangent = line.place(at)
    off = dot(toward - root, 1j * tangent)
    if abs(off) < 1e-6:
        raise InputError(
            "click just beside the plating, on the side where the stiffeners should be"
        )
    places = [line.place(distance) for distance in along]
    normals = [1j * tangent * math.copysign(1, off) for _, tangent in places]
    for word, direction in DIRECTIONS.items():
        if all(dot(normal, direction) > 0.7 for normal in normals):
            inward = {root.real * direction.real < 0 for root, _ in places}
            if (
                direction.imag
                or len(inward) > 1
                or any(abs(r.real) < _JOINT_TOLERANCE for r, _ in places)
            ):
                return word
            return "inboard" if inward.pop() else "outboard"
    return "left" if off > 0 else "right"


def _supports(keys: Keys, number: int, line: Line) -> Iterator[tuple[float, bool]]:
    """The distances at which a row of stiffeners ends, and whether each is a support."""
    yield from ((end, False) for end in (0.0, line.length))
    for station, leg, next_leg in zip(line.stations[1:], line.legs, line.legs[1:], strict=False):
        turn = abs(cmath.phase(next_leg.tangent(0) / leg.tangent(1)))
        if max(turn, abs(leg.turn), abs(next_leg.turn)) > KNUCKLE:
            yield station, True
    shape = polylines.shape(np.array(chords(line)))
    for other_line in (candidate for i, candidate in _lines(keys) if i != number):
        points = chords(other_line)
        crossing = polylines.points_of(shape.intersection(polylines.shape(np.array(points))))
        for point in (points[0], points[-1], *crossing.tolist()):
            gap, along = line.nearest(point)
            if gap < _JOINT_TOLERANCE:
                yield along, True


def add_stiffeners(keys: Keys, point: complex, profile: str, spacing: float) -> KeyPath:
    """Add a row of stiffeners between two supports, on the plating nearest to the point."""
    half = keys.get("symmetric") is True
    point = complex(abs(point.real), point.imag) if half else point
    _, at, number, line = _nearest_panel(keys, point)
    supports = sorted(_supports(keys, number, line))
    start = max(s for s, _ in supports if s < at or s == 0)
    end = min(s for s, _ in supports if s > start and s >= at)

    def crosses_centreline(station: float) -> bool:
        """Whether the plating crosses the centreline here without a support."""
        supported = any(
            is_support for s, is_support in supports if abs(s - station) < _JOINT_TOLERANCE
        )
        place, tangent = line.place(station)
        return half and not supported and abs(place.real) < 1e-6 and abs(tangent.real) > 0.5

    on_centre = crosses_centreline(start) or crosses_centreline(end)
    count = math.floor((end - start) / spacing - _END_CLEARANCE)
    if on_centre:
        count += 1
    if not 1 <= count <= limits.STIFFENERS:
        raise InputError(
            f"the plating at {where(line.place(at)[0])} is {end - start:.6g} mm wide between its "
            f"supports, which does not suit a spacing of {spacing:g} mm; enter another spacing"
        )
    if crosses_centreline(end):
        first = end - (count - 1) * spacing
    else:
        first = start if on_centre else start + spacing
    side = _side(line, [first + i * spacing for i in range(count)], point, at)
    _refuse_occupied(keys["panels"][number], line, (start, end), side)
    row = {"first": round(first, 3), "spacing": spacing, "count": count}
    return _add_group(keys, number, {"profile": profile, "side": side} | row)


def _refuse_occupied(panel: Keys, line: Line, between: tuple[float, float], side: str) -> None:
    for row in panel.get("stiffeners", ()):
        places = []
        # An error in a group is reported at its cell, not here.
        with suppress(InputError):
            group = Stiffeners(**row)
            along = distances(group, line, _JOINT_TOLERANCE)
            places = [line.place(d) for d in along if between[0] < d < between[1]]
        if any(facing(group.side, *place, 0) == facing(side, *place, 0) for place in places):
            raise InputError(
                f"this plating already has {group.profile} stiffeners on that side; change or "
                "delete their row in the Stiffeners table"
            )


def _add_group(keys: Keys, number: int, group: Keys) -> KeyPath:
    groups = keys["panels"][number].setdefault("stiffeners", [])
    groups.append(plain(group))
    return "panels", number, "stiffeners", len(groups) - 1


def add_damage(keys: Keys, corner: complex, opposite: complex) -> KeyPath:
    """Add a damage case whose box has these two opposite corners."""
    if any(a == b for a, b in zip(rounded(corner), rounded(opposite), strict=True)):
        raise InputError(
            "a damage box needs both a width and a height; drag from one corner to the opposite "
            "corner"
        )
    cases = keys.setdefault("damage", [])
    name = next(unused_names("damage", [case.get("name") for case in cases]))
    cases.append({"name": name, "box": [rounded(corner), rounded(opposite)]})
    return "damage", len(cases) - 1


def mark_space(keys: Keys, point: complex, kind: str, geometry: Geometry | None) -> KeyPath:
    """Mark the space at the point as a compartment, or change its kind if it is marked.

    `geometry` is the geometry of these keys, or None if they have an error.
    """
    half, marks = keys.get("symmetric") is True, keys.setdefault("compartments", [])
    point = complex(abs(point.real), point.imag) if half else point
    spaces = geometry.corrosion.spaces if geometry and geometry.corrosion else ()
    for shape in (space.shape for space in spaces if _contains(space.shape, point)):
        places = (complex(*map(float, mark["at"])) for mark in marks)
        inside = [
            number
            for number, at in enumerate(places)
            if _contains(shape, at) or (half and _contains(shape, -at.conjugate()))
        ]
        for number in inside:
            marks[number]["kind"] = kind
        if inside:
            return "compartments", inside[0]
    marks.append({"kind": kind, "at": rounded(point)})
    return "compartments", len(marks) - 1


def _contains(shape: Any, point: complex) -> bool:
    return bool(shapely.contains_xy(shape, point.real, point.imag))


def finish_lines(keys: Keys) -> None:
    """Make panels of imported lines with a thickness, and stiffeners of those with a profile."""
    lines = list(enumerate(keys.get(LOOSE_LINES, ())))
    if any("thickness" in line and "profile" in line for _, line in lines):
        raise InputError("give a line either a thickness or a profile, not both")
    if plating := [line for _, line in lines if "thickness" in line]:
        add_panels(keys, plating)
    for _, line in lines:
        if "profile" in line:
            _add_stiffener_from_web(keys, line)
    for number, line in reversed(lines):
        if "thickness" in line or "profile" in line:
            remove(keys, (LOOSE_LINES, number))


def _add_stiffener_from_web(keys: Keys, web: Keys) -> None:
    ends = [complex(*web["points"][i][:2]) for i in (0, -1)]
    feet = [_nearest_panel(keys, end) for end in ends]
    nearer = 1 if feet[1][0] < feet[0][0] else 0
    (gap, at, number, line), root, tip = feet[nearer], ends[nearer], ends[1 - nearer]
    if gap > max(_JOINT_TOLERANCE, abs(tip - root) / 5):
        raise InputError(
            f"the line at {where(root)} is not attached to any plating; first give a thickness to "
            "the line of its plating"
        )
    group = {"profile": web["profile"], "side": _side(line, [at], tip, at), "at": [round(at, 1)]}
    lean = math.degrees(cmath.phase((tip - root) / line.place(at)[1])) % 180 - 90
    group |= {"angle": round(lean, 1)} if abs(lean) > 2 else {}
    group |= {"material": web["material"]} if "material" in web else {}
    for existing in keys["panels"][number].get("stiffeners", ()):
        if isinstance(existing.get("at"), list) and existing | {"at": group["at"]} == group:
            existing["at"] += plain(group["at"])
            return
    _add_group(keys, number, group)
