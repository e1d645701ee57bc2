"""Curves as rows of x, y and z."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy.interpolate import BSpline

from hullcollapse.arrays import Floats
from hullcollapse.files.ocx.document import (
    Document,
    Element,
    attribute,
    child,
    children,
    descendants,
    direction,
    fault,
    flag,
    needed,
    numbers,
    tag,
)

# In mm: the most by which a chord leaves its curve, and by which pieces of one line lie apart.
SAG, _APART = 0.05, 50.0
_MOST_CHORDS = 720


def curves(document: Document, parent: Element) -> list[Floats]:
    """All that the element holds, with the pieces put head to tail."""
    pieces = list(_pieces(document, parent))
    if not pieces:
        raise fault(parent, f"{tag(parent)} holds no curve of a known kind")
    return pieces if len(pieces) == 1 else list(_strung(pieces))


def _pieces(document: Document, parent: Element) -> Iterator[Floats]:
    for element in children(parent):
        if (kind := tag(element)) == "CompositeCurve3D":
            yield from _pieces(document, element)
        elif read := _READERS.get(kind):
            yield read(document, element)
        elif kind.endswith("3D"):
            raise fault(element, f"a curve of the kind {kind} cannot be read")


def _strung(pieces: Sequence[Floats]) -> Iterator[Floats]:
    ends, left = np.array([piece[[0, -1]] for piece in pieces]), np.ones(len(pieces), bool)
    while left.any():
        line = [pieces[first := int(left.argmax())]]
        left[first] = False
        for _ in range(2):
            while left.any():
                gaps = np.where(left[:, None], np.abs(ends - line[-1][-1]).sum(axis=2), np.inf)
                index, end = divmod(int(gaps.argmin()), 2)
                closing = np.abs(line[0][0] - line[-1][-1]).sum() if len(line) > 2 else np.inf
                if gaps[index, end] > min(_APART, closing + 1):
                    break
                left[index] = False
                line.append(pieces[index][:: -1 if end else 1])
            line = [piece[::-1] for piece in line[::-1]]
        yield np.concatenate(line)


def _points(document: Document, element: Element, *names: str) -> Floats:
    return np.array([document.point(needed(element, name)) for name in names])


def _line(document: Document, element: Element) -> Floats:
    return _points(document, element, "StartPoint", "EndPoint")


def _listed(document: Document, element: Element, least: int) -> Floats:
    points = [document.point(one) for one in descendants(element, "Point3D")]
    if len(points) < least:
        raise fault(element, f"{tag(element)} has fewer than {least} points")
    return np.array(points)


def _polyline(document: Document, element: Element) -> Floats:
    points = _listed(document, element, 2)
    closed = flag(element, "isClosed")
    return np.concatenate([points, points[: int(closed)]])


def oval(centre: Any, first: Floats, second: Floats, sweep: float = math.tau) -> Floats:
    """From the end of the first half axis, towards the second."""
    radius = max(math.hypot(*first), math.hypot(*second))
    count = min(max(math.ceil(sweep * math.sqrt(radius / 8 / SAG)), 8), _MOST_CHORDS)
    angles = np.linspace(0, sweep, count + 1)[:, None]
    return np.asarray(centre + np.cos(angles) * first + np.sin(angles) * second)


def _through(points: Floats, whole: bool) -> Floats:
    """The arc or circle through three points."""
    a, b = points[1] - points[0], points[2] - points[0]
    normal = np.cross(a, b)
    if normal @ normal < 1e-12 * (a @ a) * (b @ b) or not normal.any():
        return points
    first = -np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    second = np.cross(normal / np.linalg.norm(normal), first)
    sweep = math.atan2((b + first) @ second, (b + first) @ first) % math.tau
    return oval(points[0] - first, first, second, math.tau if whole else sweep)


def _arc(document: Document, element: Element) -> Floats:
    return _through(
        _points(document, element, "StartPoint", "IntermediatePoint", "EndPoint"), False
    )


def _circumcircle(document: Document, element: Element) -> Floats:
    return _through(_listed(document, element, 3)[:3], True)


def square_to(axis: Floats) -> tuple[Floats, Floats]:
    first = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    first /= np.linalg.norm(first)
    return first, np.cross(axis, first)


def _circle(document: Document, element: Element) -> Floats:
    first, second = square_to(direction(needed(element, "Normal")))
    radius = document.length(element, "Diameter") / 2
    return oval(document.point(needed(element, "Center")), radius * first, radius * second)


def _ellipse(document: Document, element: Element) -> Floats:
    major = direction(needed(element, "MajorAxis"))
    if (given := child(element, "MinorAxis")) is not None:
        minor = direction(given)
    else:
        minor = np.cross(direction(needed(element, "Normal")), major)
    first, second = (document.length(element, f"{n}Diameter") / 2 for n in ("Major", "Minor"))
    return oval(document.point(needed(element, "Center")), first * major, second * minor)


def _weight(point: Element) -> float:
    return 1.0 if attribute(point, "weight") in (None, "1") else numbers(point, "weight", 1)[0]


def control_points(document: Document, element: Element) -> Floats:
    """Rows of wx, wy, wz and w."""
    lists = children(element, "ControlPtList")
    rows = [
        [*document.point(one), _weight(one)]
        for own in lists
        for one in children(own, "ControlPoint")
    ]
    points = np.array(rows).reshape(-1, 4)
    if len(points) < 2 or not 1e-9 < points[:, 3].min() <= points[:, 3].max() < 1e9:
        raise fault(element, f"{tag(element)} needs two control points or more, of positive weight")
    points[:, :3] *= points[:, 3:]
    return points


def unweighted(element: Element, points: Floats) -> Floats:
    if not points[..., 3].min() > 0:
        raise fault(element, "a knot is repeated more often than the degree allows")
    return np.asarray(points[..., :3] / points[..., 3:])


def basis(element: Element, properties: str, vector: str) -> tuple[Floats, int]:
    """The knots and the degree."""
    knots = np.array(numbers(needed(element, vector), "value"))
    degree = int(numbers(needed(element, properties), "degree", 1)[0])
    fits = 0 < degree < min(len(knots) / 2, 30) and knots[degree] < knots[-degree - 1]
    if not fits or (np.diff(knots) < 0).any():
        raise fault(element, f"the {vector} does not suit a curve of degree {degree}")
    return knots, degree


def breaks(knots: Floats, degree: int) -> Floats:
    return np.unique(knots[degree:-degree])


def divided(ends: Floats, counts: Any) -> Floats:
    """Each span between the ends in so many steps."""
    marks = np.zeros(len(ends))
    marks[1:] = counts
    marks = marks.cumsum()
    return np.asarray(np.interp(np.arange(marks[-1] + 1), marks, ends))


def _nurbs(document: Document, element: Element) -> Floats:
    net = control_points(document, element)
    knots, degree = basis(element, "NURBSproperties", "KnotVector")
    if len(knots) != len(net) + degree + 1:
        raise fault(element, f"{len(knots)} knots do not suit {len(net)} control points")
    spline, ends = BSpline.construct_fast(knots, net, degree), breaks(knots, degree)

    def points(counts: Any) -> Floats:
        return unweighted(element, spline(divided(ends, counts)))

    # Most spans are straight. Two inner points of each show how far it is not.
    trial = points(3)
    chord = trial[3::3] - trial[:-1:3]
    inner = np.array([trial[1::3], trial[2::3]]) - trial[:-1:3]
    along = (inner * chord).sum(axis=2) ** 2 / ((chord**2).sum(axis=1) + 1e-12)
    rise = np.sqrt(np.abs((inner**2).sum(axis=2) - along)).max(axis=0)
    if rise.max() < SAG:
        return trial[::3]
    return points(np.clip(np.ceil(1.2 * np.sqrt(rise / SAG)), 1, _MOST_CHORDS).astype(int))


_READERS: dict[str, Callable[[Document, Element], Floats]] = {
    "Line3D": _line,
    "PolyLine3D": _polyline,
    "CircumArc3D": _arc,
    "CircumCircle3D": _circumcircle,
    "Circle3D": _circle,
    "Ellipse3D": _ellipse,
    "NURBS3D": _nurbs,
}


def crossings(line: Floats, x: float) -> tuple[Any, Floats]:
    """The chords that pass this x, and the points at which they do."""
    beyond = line[:, 0] > x
    chords = np.flatnonzero(beyond[1:] != beyond[:-1])
    start, run = line[chords], line[chords + 1] - line[chords]
    return chords, start + run * (x - start[:, :1]) / run[:, :1]


def in_section(points: Floats) -> Any:
    """As y + iz."""
    return points[..., 1] + 1j * points[..., 2]
