"""Take each plate once, part it at its junctions, and string the strips into runs."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hullcollapse import limits
from hullcollapse.errors import InputError
from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.files.cad.wording import named_at, place, several
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.sections.network import NEAR, as_points

Run = list[Strip]
# In thicknesses: lines this near are one plate, or its two faces.
SAME_PLATE = 1.1
# The most by which they slant to each other; and where one only laps the end of the other.
_PARALLEL, _LAPPING = 0.02, 0.1
# Strips that have no name are one panel only where they turn less than this.
_SMOOTH = math.radians(25)
# Across a gap, they are only where they turn less than this.
_IN_LINE = math.radians(3)

_TWICE = Topic(
    "left-out-plating-twice",
    WARNING,
    "plating lies on other plating in `count` places; a note if both are alike, or just lap",
    "Plating that lies on other plating was taken once: {places}.",
    "If one is a doubler, or the thickness that was kept is the wrong one, mend the file.",
)


def refuse_too_many(count: int) -> None:
    """Raise InputError if so many lines of plating are more than an import takes."""
    if count > limits.IMPORTED_PLATE_LINES:
        raise InputError(
            f"has {count:,} lines of plating, more than the limit of "
            f"{limits.IMPORTED_PLATE_LINES:,}; export the section alone"
        )


def touching(strips: Sequence[Strip], reach: float) -> Iterator[tuple[int, int]]:
    """Each way round, the pairs that lie within so many of the first's thickness."""
    lines = polylines.shapes([strip.points for strip in strips])
    pairs = crowding.pairs(lines, lines, [reach * strip.thickness for strip in strips])
    return ((i, j) for i, j in pairs.tolist() if i != j)


def taken_once(strips: Sequence[Strip]) -> tuple[list[Strip], list[Remark]]:
    """Of two that overlap, the longer stays whole."""
    covered, told = defaultdict[int, list[tuple[float, float]]](list), defaultdict(list)
    strips, copies = _without_copies(strips)
    refuse_too_many(len(strips))
    if copies:
        told[True] += [named_at(copy.name, copy.middle) for copy in copies]
    for i, j in _may_overlap(strips):
        one, other = strips[i], strips[j]
        # Of a heap of lines, each is compared only until nothing of it is left.
        if covered[i] and next(without(one, covered[i]), None) is None:
            continue
        for start, end in _overlaps(one, other):
            covered[i].append((start, end))
            alike = (one.thickness, one.material) == (other.thickness, other.material)
            # As where a seam is drawn carelessly.
            slight = end - start < min(NEAR * one.thickness, one.length / 2)
            words = named_at(one.name, one.part(start, end).middle)
            kept = f" ({other.thickness:g} mm kept, not {one.thickness:g})"
            told[alike or slight].append(words + kept * (not alike))
    left = [part for i, one in enumerate(strips) for part in without(one, covered[i])]
    remarks = {alike: _TWICE(count=len(own), places=several(own)) for alike, own in told.items()}
    return left, [one.as_note() if alike else one for alike, one in remarks.items()]


def _without_copies(strips: Sequence[Strip]) -> tuple[list[Strip], list[Strip]]:
    """Set exact copies aside first, since comparing each with every other takes far too long."""
    kept: dict[object, Strip] = {}
    copies = []
    for strip in strips:
        line = min(strip.points.tobytes(), strip.points[::-1].tobytes())
        key = strip if strip.exact else (line, strip.thickness, strip.material, strip.opening)
        if kept.setdefault(key, strip) is not strip:
            copies.append(strip)
    return list(kept.values()), copies


def _may_overlap(strips: Sequence[Strip]) -> list[list[int]]:
    """Return the pairs in which the first may lie on the second, which is the longer."""
    lines = polylines.shapes([strip.points for strip in strips])
    gauges = np.array([strip.thickness for strip in strips])
    first, second = crowding.pairs(lines, lines, 2 * SAME_PLATE * gauges).T
    lengths = np.round([strip.length for strip in strips])
    exact = np.array([strip.exact for strip in strips], bool)
    shorter = (lengths[first] < lengths[second]) | (
        (lengths[first] == lengths[second]) & (first > second)
    )
    first, second = first[shorter], second[shorter]
    _refuse_crossings(lines[first], lines[second])
    # Two straight strips overlap only if they are near parallel and lie side by side.
    ends = np.array([(strip.points[0], strip.points[-1]) for strip in strips]).reshape(-1, 2)
    straight = np.array([len(strip.points) == 2 for strip in strips], bool)
    way = np.exp(1j * np.angle(ends[second, 1] - ends[second, 0]))
    local = (ends[first] - ends[second, :1]) / way[:, None]
    shared = np.ptp(np.clip(local.real, 0, shapely.length(lines[second])[:, None]), axis=1)
    gauge = (gauges[first] + gauges[second]) / 2
    aside = np.maximum(local.imag.min(axis=1), -local.imag.max(axis=1))
    parallel = np.ptp(local.imag, axis=1) < 2 * _LAPPING * np.ptp(local.real, axis=1)
    beside = parallel & (shared > 0.45 * gauge) & (aside <= SAME_PLATE * gauge)
    possible = (beside | ~(straight[first] & straight[second])) & ~(exact[first] & exact[second])
    pairs: list[list[int]] = np.stack([first, second], axis=1)[possible].tolist()
    return pairs


def _refuse_crossings(these: Any, those: Any) -> None:
    """Each crossing cuts two plates, so a grid of a few hundred lines has too many fields."""
    if len(these) <= limits.IMPORTED_CROSSINGS:
        return
    crossings = np.flatnonzero(shapely.crosses(these, those))
    if len(crossings) > limits.IMPORTED_CROSSINGS:
        point = polylines.points_of(these[crossings[0]].intersection(those[crossings[0]]))[0]
        raise InputError(
            f"its plates cross each other {len(crossings):,} times, as at {place(point)}, and the "
            f"limit is {limits.IMPORTED_CROSSINGS:,}; see that no hatching or grid has a thickness"
        )


def _overlaps(one: Strip, other: Strip) -> Iterator[tuple[float, float]]:
    gauge = (one.thickness + other.thickness) / 2
    band = other.shape.buffer(SAME_PLATE * gauge, cap_style="flat")
    common = shapely.get_parts(shapely.line_merge(one.shape.intersection(band)))
    for piece in common:
        inner = polylines.spread(polylines.points_of(piece), 8)
        # Plates that cross, or meet at a slant, draw apart along the piece.
        slope = np.abs(np.diff(polylines.distances(inner, other.shape))).max() * 8 / piece.length
        most = _LAPPING if piece.length < NEAR * gauge else _PARALLEL
        if piece.length > gauge / 2 and slope < most:
            yield polylines.stretch(one.points, piece)


def without(strip: Strip, stretches: Sequence[tuple[float, float]]) -> Iterator[Strip]:
    """What lies outside these stretches of it."""
    if not stretches:
        yield strip
        return
    start = 0.0
    for first, last in [*sorted(stretches), (strip.length, strip.length)]:
        if first - start > strip.thickness / 20:
            yield strip.part(start, first)
        start = max(start, last)


def with_openings(strip: Strip, stretches: Sequence[tuple[float, float]]) -> list[Strip]:
    """Where openings overlap, their plating counts once."""
    opened: list[tuple[float, float]] = []
    for start, end in sorted(stretches):
        if opened and start < opened[-1][1] + strip.thickness / 20:
            start, before = opened.pop()
            end = max(end, before)
        opened.append((start, end))
    opened = [(start, end) for start, end in opened if end - start > strip.thickness / 20]
    holes = [replace(strip.part(start, end), opening=True) for start, end in opened]
    return [*without(strip, opened), *holes]


def parted_at_junctions(strips: Sequence[Strip]) -> list[Strip]:
    cuts = defaultdict(list)
    for i, j in touching(strips, NEAR):
        one, other = strips[i], strips[j]
        meeting = polylines.points_of(shapely.shortest_line(one.shape, other.shape))[:1]
        along = float(polylines.located(one.points, meeting)[0])
        if NEAR * one.thickness < along < one.length - NEAR * one.thickness:
            cuts[i].append((along, along))
    return [part for i, one in enumerate(strips) for part in without(one, cuts[i])]


def runs(strips: Sequence[Strip], through_junctions: bool = True) -> Iterator[Run]:
    """Strips end to end, as far as they can be one panel. End 2i is the first of strip i."""
    onward, left = _links(strips, through_junctions), set(range(len(strips)))
    for end in sorted(range(2 * len(strips)), key=lambda end: (end in onward, end % 2)):
        run = []
        while end // 2 in left:
            left.remove(end // 2)
            run.append(strips[end // 2].reversed() if end % 2 else strips[end // 2])
            end = onward.get(end ^ 1, end)
        if run:
            yield run


def _links(strips: Sequence[Strip], through_junctions: bool) -> dict[int, int]:
    ends = [complex(one.points[k]) for one in strips for k in (0, -1)]
    inward = [
        complex(one.points[k] - one.points[n]) for one in strips for k, n in ((1, 0), (-2, -1))
    ]
    reach = np.repeat([one.thickness for one in strips], 2) * NEAR
    near, ahead, choices = defaultdict(set), dict[int, float](), []
    points = as_points(ends)
    for a, b in crowding.pairs(points, points, reach, allowance=2).tolist():
        one, other = strips[a // 2], strips[b // 2]
        if one is other:
            continue
        near[a].add(b // 2)
        gap, turn = abs(ends[a] - ends[b]), abs(cmath.phase(-inward[a] / inward[b]))
        aside = abs((inward[a].conjugate() * (ends[b] - ends[a])).imag / inward[a])
        if in_line := turn < _IN_LINE and aside < one.thickness / 4:
            ahead[a] = min(gap, ahead.get(a, gap))
        elif gap > one.thickness / 10:
            continue
        shorter = min(one.length, other.length)
        meets = gap <= min(one.thickness / 10, 0.4 * shorter)
        alike = (one.name, one.owner, one.of_panel) == (other.name, other.owner, other.of_panel)
        smooth = turn < (math.radians(170) if one.name else _SMOOTH)
        if alike and smooth and (meets or (in_line and gap < shorter / 5 and not one.exact)):
            choices.append((0.0 if meets else gap, turn, a, b))
    onward: dict[int, int] = {}
    for gap, _, a, b in sorted(choices):
        # A narrow strip may lie in the gap.
        nearest = gap <= min(ahead.get(a, gap), ahead.get(b, gap))
        if (
            nearest
            and a not in onward
            and b not in onward
            and (through_junctions or len(near[a]) == 1)
        ):
            onward[a], onward[b] = b, a
    return onward


def line_of(run: Run) -> polylines.Points:
    """At a gap, a curve keeps its own end, and a flat is drawn out to it."""
    points = list(run[0].points)
    for one in run[1:]:
        if abs(one.points[1] - one.points[0]) < abs(points[-1] - points[-2]):
            points[-1] = one.points[0]
        points += list(one.points[1:])
    return np.array(points)
