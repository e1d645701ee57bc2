"""Fit a panel's corners and radii to a line of many points."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points, cross
from hullcollapse.sections.layout.lines import unit

_KNUCKLE, _SLIGHT = math.radians(20), math.radians(2)
# A wider turn would put its corner far from the plating.
_WIDEST = math.radians(125)
# The largest radius that a section file accepts, in mm.
_FLATTEST = 9e6


class Corner(NamedTuple):
    """A point of a panel's line, with the radius that rounds it, in mm."""

    point: complex
    radius: float = 0.0


def fitted(points: Points, tolerance: float) -> list[Corner]:
    """Return a few corners that follow the points within the tolerance. Knuckles stay sharp."""
    points = polylines.simplified(points, tolerance / 10)
    corners = [Corner(points[0])]
    for first, last in pairwise(_knuckles(points, tolerance)):
        curve = points[first : last + 1]
        if not _straight(curve, tolerance):
            corners += _rounded(curve, _heading(curve), -_heading(curve[::-1]), tolerance)
        corners.append(Corner(curve[-1]))
    kept = corners[:1]
    for corner, following in pairwise(corners[1:]):
        three = np.array([kept[-1].point, corner.point, following.point])
        if corner.radius or not _straight(three, tolerance / 10):
            kept.append(corner)
    return [Corner(complex(point), radius) for point, radius in (*kept, corners[-1])]


def _turns(points: Points) -> tuple[np.ndarray, np.ndarray]:
    """Return the change of direction at each inner point, and the length of each chord."""
    chords = np.diff(points)
    return np.angle(chords[1:] / chords[:-1]), np.abs(chords)


def _knuckles(points: Points, tolerance: float) -> list[int]:
    """Return the indices of both ends and of the points at which the line has a sharp corner."""
    turns, lengths = _turns(points)
    turns = np.abs(turns)
    padded = np.pad(turns, 1)
    alone = turns > np.maximum(3 * np.maximum(padded[2:], padded[:-2]), _SLIGHT)
    # The rise over the shorter chord of an arc through the point.
    rise = turns * np.minimum(lengths[1:], lengths[:-1]) / 8
    found = np.flatnonzero(alone | (turns > _KNUCKLE) | (rise > 2 * tolerance)) + 1
    return [0, *found.tolist(), len(points) - 1]


def _straight(points: Points, tolerance: float) -> bool:
    return bool(polylines.distances(points, polylines.shape(points[[0, -1]])).max() <= tolerance)


def _heading(points: Points) -> complex:
    """Return the tangent at the first point. A chord differs from it by half of its arc's angle."""
    heading = unit(complex(points[1] - points[0]))
    if len(points) < 4:
        return heading
    turns, lengths = _turns(points[:4])
    first, second = 2 * turns / (lengths[1:] + lengths[:-1])
    on_curve = abs(first - second) < 0.25 * abs(second)
    return heading * cmath.exp(-0.5j * first * lengths[0]) if on_curve else heading


def _rounded(points: Points, first: complex, last: complex, tolerance: float) -> Iterator[Corner]:
    """Yield the inner corners of a smooth curve, whose end tangents are `first` and `last`."""
    if corner := _one_corner(points, first, last, tolerance):
        yield corner
    elif len(points) < 4:
        yield from map(Corner, points[1:-1])
    elif not _straight(points, tolerance):
        i = _split_chord(points)
        # At the middle of a chord, the curve is parallel to the chord.
        middle, heading = points[i : i + 2].mean(), unit(complex(points[i + 1] - points[i]))
        yield from _rounded(np.append(points[: i + 1], middle), first, heading, tolerance)
        yield Corner(middle)
        yield from _rounded(np.append(middle, points[i + 1 :]), heading, last, tolerance)


def _split_chord(points: Points) -> int:
    """Return the inner chord at which to split a curve.

    This is a straight part if there is one, and otherwise where half of the total turn is reached.
    """
    turns, lengths = _turns(points)
    longest = 1 + int(lengths[1:-1].argmax())
    if lengths[longest] > 2.5 * lengths[[longest - 1, longest + 1]].max():
        return longest
    done = np.cumsum(np.abs(turns))
    return 1 + int(np.abs(done[:-1] - done[-1] / 2).argmin())


def _one_corner(points: Points, first: complex, last: complex, tolerance: float) -> Corner | None:
    """Return a single rounded corner that follows the points, or None if there is none."""
    turn, chord = cmath.phase(last / first), points[-1] - points[0]
    if not 1e-6 < abs(turn) < _WIDEST:
        return None
    before, after = cross(chord, last) / math.sin(turn), cross(first, chord) / math.sin(turn)
    if min(before, after) <= 0:
        return None
    corner, half = points[0] + before * first, abs(turn) / 2
    # Use axes with their origin at the corner, in which the first leg runs along the real axis and
    # the line turns left.
    local = (points - corner) / first
    local = local if turn > 0 else local.conjugate()
    inset = float(polylines.distances([0j], polylines.shape(local))[0])
    max_radius = min(min(before, after) / math.tan(half), _FLATTEST)
    radius = min(inset / (1 / math.cos(half) - 1), max_radius) if inset > tolerance / 10 else 0.0
    departure = _departure(local, half, radius)
    if departure > tolerance:
        return None
    for digits in range(-3, 2):
        rounded = round(radius, digits)
        fits = (rounded - max_radius) * math.tan(half) < tolerance / 2
        if fits and _departure(local, half, rounded) <= departure + tolerance / 5:
            return Corner(corner, rounded)
    return Corner(corner, radius)


def _departure(local: Points, half: float, radius: float) -> float:
    """Return the maximum distance of the points from a corner that turns by twice `half`."""
    setback, onward = radius * math.tan(half), local * cmath.exp(-2j * half)
    off = np.abs(np.abs(local - complex(-setback, radius)) - radius)
    off = np.where(onward.real >= setback, np.abs(onward.imag), off)
    return float(np.where(local.real <= -setback, np.abs(local.imag), off).max())


def written(corners: Sequence[Corner], rounding: float) -> list[tuple[float, ...]]:
    """Return a panel's `points` as in a section file: rounded, with radii that fit their legs."""
    rounded = [
        Corner(complex(tidy(p.real, rounding), tidy(p.imag, rounding)), r) for p, r in corners
    ]
    rounded = [
        corner for i, corner in enumerate(rounded) if i == 0 or corner.point != rounded[i - 1].point
    ]
    points, radii = (
        np.array([corner.point for corner in rounded]),
        np.array([corner.radius for corner in rounded]),
    )
    turns, lengths = _turns(points)
    radii[[0, -1]] = 0
    setbacks = radii * np.tan(np.pad(np.abs(turns), 1) / 2)
    need = np.pad((setbacks[1:] + setbacks[:-1]) / lengths, 1)
    over = np.maximum(need[1:], need[:-1])
    radii = np.where(over > 1 + 1e-7, np.floor(radii / np.maximum(over, 1) * 10) / 10, radii)
    return [
        (p.real, p.imag, r) if r else (p.real, p.imag)
        for p, r in zip(points.tolist(), radii.tolist(), strict=True)
    ]


def tidy(length: float, rounding: float) -> float:
    """Round a length to the fewest decimals that change it by no more than `rounding`."""
    rounded = (round(float(length), digits) + 0.0 for digits in range(12))
    return next((value for value in rounded if abs(value - length) <= rounding), length)
