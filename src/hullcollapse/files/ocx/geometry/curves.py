"""Read the curves of a model as polylines, with a row of x, y and z for each point."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

from hullcollapse.errors import InputError
from hullcollapse.files.ocx.document import (
    Element,
    OcxDocument,
    attribute,
    child,
    children,
    descendants,
    direction,
    error_at,
    is_true,
    numbers,
    required,
    tag,
)
from hullcollapse.utilities.arrays import Floats

# In mm: the maximum distance of a chord from its curve, and the maximum gap between the pieces of
# one line.
SAG, _APART = 0.05, 50.0
_MAX_CHORDS = 720
# The limits for one outline or trace line.
_MAX_PIECES, _MAX_POINTS = 20_000, 200_000
# This many nearby ends are considered when searching for the next piece.
_NEIGHBOURS = 16


def curves(document: OcxDocument, parent: Element) -> list[Floats]:
    """Return all curves in the element, with their pieces joined end to end."""
    pieces, points = [], 0
    for piece in _pieces(document, parent):
        document.count_points(len(piece))
        pieces.append(piece)
        points += len(piece)
        if len(pieces) > _MAX_PIECES or points > _MAX_POINTS:
            raise _too_detailed(parent)
    if not pieces:
        raise error_at(parent, f"{tag(parent)} contains no curve of a known kind")
    return pieces if len(pieces) == 1 else list(_joined(pieces))


def _too_detailed(element: Element) -> InputError:
    limit = f"{_MAX_PIECES:,} pieces or {_MAX_POINTS:,} points"
    return error_at(element, f"{tag(element)} has over {limit}; export it with a coarser tolerance")


def _pieces(document: OcxDocument, parent: Element) -> Iterator[Floats]:
    for element in children(parent):
        is_2d = (
            is_true(element, "is2D") or is_true(parent, "isUVSpace") or is_true(parent, "isUVspace")
        )
        if is_2d and next(element.iterancestors("{*}Hole2D"), None) is None:
            raise error_at(element, f"{tag(element)} is given in 2D, so its position is not known")
        if (kind := tag(element)) == "CompositeCurve3D":
            yield from _pieces(document, element)
        elif read := _READERS.get(kind):
            yield read(document, element)
        elif kind.endswith("3D"):
            raise error_at(element, f"a curve of the kind {kind} cannot be read")


def _joined(pieces: Sequence[Floats]) -> Iterator[Floats]:
    """Join the pieces whose ends meet. Piece i starts at end 2i and finishes at end 2i + 1."""
    ends = np.concatenate([piece[[0, -1]] for piece in pieces])
    gaps, nearest = KDTree(ends).query(ends, k=min(_NEIGHBOURS, len(ends)), p=1)
    unused = [True] * len(pieces)

    def following(line: list[int]) -> int | None:
        """`line` lists the end at which each of its pieces is entered."""
        last = line[-1] ^ 1
        choices = zip(gaps[last].tolist(), nearest[last].tolist(), strict=True)
        gap, end = min(((g, e) for g, e in choices if unused[e // 2]), default=(math.inf, None))
        closing = np.abs(ends[line[0]] - ends[last]).sum() if len(line) > 2 else math.inf
        return end if gap <= min(_APART, closing + 1) else None

    for first in range(len(pieces)):
        if not unused[first]:
            continue
        line, unused[first] = [2 * first], False
        for _ in range(2):
            while (end := following(line)) is not None:
                unused[end // 2] = False
                line.append(end)
            line = [end ^ 1 for end in line[::-1]]
        yield np.concatenate([pieces[end // 2][:: -1 if end % 2 else 1] for end in line])


def _points(document: OcxDocument, element: Element, *names: str) -> Floats:
    return np.array([document.point(required(element, name)) for name in names])


def _line(document: OcxDocument, element: Element) -> Floats:
    return _points(document, element, "StartPoint", "EndPoint")


def _listed(document: OcxDocument, element: Element, min_count: int) -> Floats:
    points = [document.point(point) for point in descendants(element, "Point3D")]
    if len(points) < min_count:
        raise error_at(element, f"{tag(element)} has fewer than {min_count} points")
    return np.array(points)


def _polyline(document: OcxDocument, element: Element) -> Floats:
    points = _listed(document, element, 2)
    closed = is_true(element, "isClosed")
    return np.concatenate([points, points[:1]]) if closed else points


def oval(centre: Any, first: Floats, second: Floats, sweep: float = math.tau) -> Floats:
    """Return an elliptical arc from the end of the first semi-axis towards the second."""
    radius = max(math.hypot(*first), math.hypot(*second))
    count = min(max(math.ceil(sweep * math.sqrt(radius / 8 / SAG)), 8), _MAX_CHORDS)
    angles = np.linspace(0, sweep, count + 1)[:, None]
    return np.asarray(centre + np.cos(angles) * first + np.sin(angles) * second)


def _through(points: Floats, whole: bool) -> Floats:
    """Return the arc, or the `whole` circle, through three points."""
    a, b = points[1] - points[0], points[2] - points[0]
    normal = np.cross(a, b)
    if normal @ normal < 1e-12 * (a @ a) * (b @ b) or not normal.any():
        return points
    first = -np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    second = np.cross(normal / np.linalg.norm(normal), first)
    sweep = math.atan2((b + first) @ second, (b + first) @ first) % math.tau
    return oval(points[0] - first, first, second, math.tau if whole else sweep)


def _arc(document: OcxDocument, element: Element) -> Floats:
    return _through(
        _points(document, element, "StartPoint", "IntermediatePoint", "EndPoint"), False
    )


def _circumcircle(document: OcxDocument, element: Element) -> Floats:
    return _through(_listed(document, element, 3)[:3], True)


def perpendiculars(axis: Floats) -> tuple[Floats, Floats]:
    """Return two unit vectors that are perpendicular to the axis and to each other."""
    first = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    first /= np.linalg.norm(first)
    return first, np.cross(axis, first)


def _circle(document: OcxDocument, element: Element) -> Floats:
    first, second = perpendiculars(direction(required(element, "Normal")))
    radius = document.length(element, "Diameter") / 2
    return oval(document.point(required(element, "Center")), radius * first, radius * second)


def _ellipse(document: OcxDocument, element: Element) -> Floats:
    major = direction(required(element, "MajorAxis"))
    if (given := child(element, "MinorAxis")) is not None:
        minor = direction(given)
    else:
        minor = np.cross(direction(required(element, "Normal")), major)
    first, second = (document.length(element, f"{n}Diameter") / 2 for n in ("Major", "Minor"))
    return oval(document.point(required(element, "Center")), first * major, second * minor)


def _weight(point: Element) -> float:
    return 1.0 if attribute(point, "weight") in (None, "1") else numbers(point, "weight", 1)[0]


def control_points(document: OcxDocument, element: Element) -> Floats:
    """Return the weighted control points of a NURBS, as rows of wx, wy, wz and w."""
    lists = children(element, "ControlPtList")
    rows = [
        [*document.point(point), _weight(point)]
        for point_list in lists
        for point in children(point_list, "ControlPoint")
    ]
    points = np.array(rows).reshape(-1, 4)
    if len(points) < 2 or not 1e-9 < points[:, 3].min() <= points[:, 3].max() < 1e9:
        raise error_at(
            element, f"{tag(element)} needs two control points or more, of positive weight"
        )
    points[:, :3] *= points[:, 3:]
    return points


def unweighted(element: Element, points: Floats) -> Floats:
    """Convert weighted points to x, y and z."""
    if not points[..., 3].min() > 0:
        raise error_at(element, "a knot is repeated more often than the degree allows")
    return np.asarray(points[..., :3] / points[..., 3:])


def basis(element: Element, properties: str, vector: str, count: int = 0) -> tuple[Floats, int]:
    """Return the knots and the degree. `count` is the number of control points, if it is known."""
    knots, given = (
        np.array(numbers(required(element, vector), "value")),
        required(element, properties),
    )
    if attribute(given, "degree") is not None:
        degree = int(numbers(given, "degree", 1)[0])
    else:
        degree = len(knots) - (count or int(numbers(given, "numCtrlPts", 1)[0])) - 1
    fits = 0 < degree < min(len(knots) / 2, 30) and knots[degree] < knots[-degree - 1]
    if not fits or (np.diff(knots) < 0).any():
        raise error_at(element, f"the {vector} does not match a curve of degree {degree}")
    return knots, degree


def breaks(knots: Floats, degree: int) -> Floats:
    """Return the distinct knots, which bound the spans of a spline."""
    return np.unique(knots[degree:-degree])


def divided(ends: Floats, counts: Any) -> Floats:
    """Divide each span between the `ends` into its number of equal steps."""
    mark_compartments = np.zeros(len(ends))
    mark_compartments[1:] = counts
    mark_compartments = mark_compartments.cumsum()
    return np.asarray(np.interp(np.arange(mark_compartments[-1] + 1), mark_compartments, ends))


def _nurbs(document: OcxDocument, element: Element) -> Floats:
    net = control_points(document, element)
    knots, degree = basis(element, "NURBSproperties", "KnotVector", len(net))
    if len(knots) != len(net) + degree + 1:
        raise error_at(element, f"{len(knots)} knots do not match {len(net)} control points")
    spline, ends = BSpline.construct_fast(knots, net, degree), breaks(knots, degree)

    def points(counts: Any) -> Floats:
        return unweighted(element, spline(divided(ends, counts)))

    # Most spans are straight. Two inner points of each span show how curved it is.
    trial = points(3)
    chord = trial[3::3] - trial[:-1:3]
    inner = np.array([trial[1::3], trial[2::3]]) - trial[:-1:3]
    along = (inner * chord).sum(axis=2) ** 2 / ((chord**2).sum(axis=1) + 1e-12)
    rise = np.sqrt(np.abs((inner**2).sum(axis=2) - along)).max(axis=0)
    if rise.max() < SAG:
        return trial[::3]
    counts = np.clip(np.ceil(1.2 * np.sqrt(rise / SAG)), 1, _MAX_CHORDS).astype(int)
    if counts.sum() > _MAX_POINTS:
        raise _too_detailed(element)
    return points(counts)


_READERS: dict[str, Callable[[OcxDocument, Element], Floats]] = {
    "Line3D": _line,
    "PolyLine3D": _polyline,
    "CircumArc3D": _arc,
    "CircumCircle3D": _circumcircle,
    "Circle3D": _circle,
    "Ellipse3D": _ellipse,
    "NURBS3D": _nurbs,
}


def crossings(line: Floats, x: float) -> tuple[Any, Floats]:
    """Return the indices of the chords that cross this x, and the points at which they cross."""
    beyond = line[:, 0] > x
    chords = np.flatnonzero(beyond[1:] != beyond[:-1])
    start, run = line[chords], line[chords + 1] - line[chords]
    return chords, start + run * (x - start[:, :1]) / run[:, :1]


def in_section(points: Floats) -> Any:
    """Project points onto the section's plane, as y + iz."""
    return points[..., 1] + 1j * points[..., 2]
