"""Changes that are made on the drawing."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import shapely

from hullcollapse.editor.sheets.editing import add_panels, remove, unused_names
from hullcollapse.editor.sheets.keys import LOOSE, Keys, found
from hullcollapse.errors import InputError, KeyPath
from hullcollapse.files.cad import polylines
from hullcollapse.files.plain import plain
from hullcollapse.model.panel import Panel
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.joining.curvature import KNUCKLE
from hullcollapse.sections.layout.lines import Line, dot, where
from hullcollapse.sections.layout.stiffener_positions import DIRECTIONS, distances, facing
from hullcollapse.utilities import limits

# In mm: ends that lie so near to a line bound a row of stiffeners on it.
_JOINED = 15.0
# In spacings: a row stops short of the next support by at least this.
_CLEAR = 0.35


def rounded(point: complex) -> list[Any]:
    return list(plain([round(point.real, 1) + 0.0, round(point.imag, 1) + 0.0]))


def line_of(points: Any) -> Line | None:
    """If these are sound points."""
    with suppress(InputError):
        return Line(Panel(name="line", points=points, thickness=1).points)
    return None


def chords(line: Line) -> list[complex]:
    return [line.legs[0].start, *(p for leg in line.legs for p in leg.chords(line.length)[1:])]


def _lines(keys: Keys) -> Iterator[tuple[int, Line]]:
    lines = (line_of(panel.get("points")) for panel in keys.get("panels", ()))
    return ((number, line) for number, line in enumerate(lines) if line)


def _nearest(line: Line, point: complex) -> tuple[float, float]:
    """The gap to the line, and the distance along it."""
    shares = ((leg, leg.nearest(point)) for leg in line.legs)
    return min(
        (abs(leg.point(share) - point), station + share * leg.length)
        for station, (leg, share) in zip(line.stations, shares, strict=False)
    )


def _foot(keys: Keys, point: complex) -> tuple[float, float, int, Line]:
    feet = [(*_nearest(line, point), number, line) for number, line in _lines(keys)]
    if not feet:
        raise InputError("there is no plating yet; draw a panel first")
    return min(feet, key=lambda foot: foot[:3])


def move_point(keys: Keys, path: KeyPath, to: complex, alone: bool) -> None:
    """The points of other panels that lie there go along, so that a joint stays one."""
    if len(path) != 4 or path[::2] != ("panels", "points") or found(keys, path) is None:
        raise InputError("that point is no longer there")
    moved = found(keys, path)
    points = [point for panel in keys["panels"] for point in panel.get("points", ())]
    for point in [moved] if alone else [one for one in points if one[:2] == moved[:2]]:
        point[:2] = rounded(to)


def _side(line: Line, along: Sequence[float], toward: complex, at: float) -> str:
    """The plainest word for the face that looks `toward` a point, from the place `at`."""
    root, tangent = line.place(at)
    off = dot(toward - root, 1j * tangent)
    if abs(off) < 1e-6:
        raise InputError("click just beside the plating, on the side that the stiffeners stand on")
    places = [line.place(distance) for distance in along]
    normals = [1j * tangent * math.copysign(1, off) for _, tangent in places]
    for word, way in DIRECTIONS.items():
        if all(dot(normal, way) > 0.7 for normal in normals):
            inward = {root.real * way.real < 0 for root, _ in places}
            if way.imag or len(inward) > 1 or any(abs(r.real) < _JOINED for r, _ in places):
                return word
            return "inboard" if inward.pop() else "outboard"
    return "left" if off > 0 else "right"


def _supports(keys: Keys, number: int, line: Line) -> Iterator[tuple[float, bool]]:
    """Where a row ends, and whether other plating holds the line there."""
    yield from ((end, False) for end in (0.0, line.length))
    for station, one, other in zip(line.stations[1:], line.legs, line.legs[1:], strict=False):
        turn = abs(cmath.phase(other.tangent(0) / one.tangent(1)))
        if max(turn, abs(one.turn), abs(other.turn)) > KNUCKLE:
            yield station, True
    shape = polylines.shape(np.array(chords(line)))
    for other_line in (own for i, own in _lines(keys) if i != number):
        points = chords(other_line)
        crossing = polylines.points_of(shape.intersection(polylines.shape(np.array(points))))
        for point in (points[0], points[-1], *crossing.tolist()):
            gap, along = _nearest(line, point)
            if gap < _JOINED:
                yield along, True


def add_stiffeners(keys: Keys, point: complex, profile: str, spacing: float) -> KeyPath:
    """A row from one support to the next, on the plating and the side that are nearest."""
    half = keys.get("symmetric") is True
    point = complex(abs(point.real), point.imag) if half else point
    _, at, number, line = _foot(keys, point)
    supports = sorted(_supports(keys, number, line))
    start = max(s for s, _ in supports if s < at or s == 0)
    end = min(s for s, _ in supports if s > start and s >= at)

    def runs_on(station: float) -> bool:
        """Into its mirror image, with nothing to hold it."""
        held = any(holds for s, holds in supports if abs(s - station) < _JOINED)
        place, tangent = line.place(station)
        return half and not held and abs(place.real) < 1e-6 and abs(tangent.real) > 0.5

    on_centre = runs_on(start) or runs_on(end)
    count = math.floor((end - start) / spacing - _CLEAR) + on_centre
    if not 1 <= count <= limits.STIFFENERS:
        raise InputError(
            f"the plating at {where(line.place(at)[0])} is {end - start:.6g} mm wide between its "
            f"supports, which does not suit a spacing of {spacing:g} mm"
        )
    first = end - (count - 1) * spacing if runs_on(end) else start + spacing * (not on_centre)
    side = _side(line, [first + i * spacing for i in range(count)], point, at)
    _refuse_occupied(keys["panels"][number], line, (start, end), side)
    row = {"first": round(first, 3), "spacing": spacing, "count": count}
    return _add_group(keys, number, {"profile": profile, "side": side} | row)


def _refuse_occupied(panel: Keys, line: Line, between: tuple[float, float], side: str) -> None:
    for own in panel.get("stiffeners", ()):
        places = []
        # A group with a fault is told as that.
        with suppress(InputError):
            group = Stiffeners(**own)
            along = distances(group, line, _JOINED)
            places = [line.place(d) for d in along if between[0] < d < between[1]]
        if any(facing(group.side, *one, 0) == facing(side, *one, 0) for one in places):
            raise InputError(
                f"{group.profile} stands there already; change or delete its row in Stiffeners"
            )


def _add_group(keys: Keys, number: int, group: Keys) -> KeyPath:
    groups = keys["panels"][number].setdefault("stiffeners", [])
    groups.append(plain(group))
    return "panels", number, "stiffeners", len(groups) - 1


def add_damage(keys: Keys, one: complex, other: complex) -> KeyPath:
    cases = keys.setdefault("damage", [])
    name = next(unused_names("damage", [case.get("name") for case in cases]))
    cases.append({"name": name, "box": [rounded(one), rounded(other)]})
    return "damage", len(cases) - 1


def mark_space(keys: Keys, point: complex, kind: str, geometry: Geometry | None) -> KeyPath:
    """A space that has a mark changes its kind. `geometry` is that of these keys, if sound."""
    half, marks = keys.get("symmetric") is True, keys.setdefault("compartments", [])
    point = complex(abs(point.real), point.imag) if half else point
    spaces = geometry.corrosion.spaces if geometry and geometry.corrosion else ()
    for shape in (one.shape for one in spaces if _holds(one.shape, point)):
        places = (complex(*map(float, mark["at"])) for mark in marks)
        own = [
            number
            for number, at in enumerate(places)
            if _holds(shape, at) or (half and _holds(shape, -at.conjugate()))
        ]
        for number in own:
            marks[number]["kind"] = kind
        if own:
            return "compartments", own[0]
    marks.append({"kind": kind, "at": rounded(point)})
    return "compartments", len(marks) - 1


def _holds(shape: Any, point: complex) -> bool:
    return bool(shapely.contains_xy(shape, point.real, point.imag))


def finish_lines(keys: Keys) -> None:
    """An imported line with a thickness becomes a panel, and one with a profile a stiffener."""
    lines = list(enumerate(keys.get(LOOSE, ())))
    if any("thickness" in line and "profile" in line for _, line in lines):
        raise InputError("give a line either a thickness or a profile")
    if plating := [line for _, line in lines if "thickness" in line]:
        add_panels(keys, plating)
    for _, line in lines:
        if "profile" in line:
            _stand(keys, line)
    for number, line in reversed(lines):
        if "thickness" in line or "profile" in line:
            remove(keys, (LOOSE, number))


def _stand(keys: Keys, web: Keys) -> None:
    ends = [complex(*web["points"][i][:2]) for i in (0, -1)]
    feet = [_foot(keys, end) for end in ends]
    nearer = int(feet[1][0] < feet[0][0])
    (gap, at, number, line), root, tip = feet[nearer], ends[nearer], ends[1 - nearer]
    if gap > max(_JOINED, abs(tip - root) / 5):
        raise InputError(f"the line at {where(root)} stands on no plating; finish that first")
    group = {"profile": web["profile"], "side": _side(line, [at], tip, at), "at": [round(at, 1)]}
    lean = math.degrees(cmath.phase((tip - root) / line.place(at)[1])) % 180 - 90
    group |= {"angle": round(lean, 1)} if abs(lean) > 2 else {}
    group |= {"material": web["material"]} if "material" in web else {}
    for own in keys["panels"][number].get("stiffeners", ()):
        if isinstance(own.get("at"), list) and own | {"at": group["at"]} == group:
            own["at"] += plain(group["at"])
            return
    _add_group(keys, number, group)
