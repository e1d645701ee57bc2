"""Split plating at its junctions, and connect strips end to end into runs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.sections.joining.network import NEAR, as_points

Run = list[Strip]
# Strips without a name form one panel only if the angle between them is less than this.
_SMOOTH = math.radians(25)
# Strips with a gap between them form one panel only if the angle is less than this.
_IN_LINE = math.radians(3)


def without(strip: Strip, stretches: Sequence[tuple[float, float]]) -> Iterator[Strip]:
    """Yield the parts of the strip that lie outside these stretches."""
    if not stretches:
        yield strip
        return
    start = 0.0
    for first, last in [*sorted(stretches), (strip.length, strip.length)]:
        if first - start > strip.thickness / 20:
            yield strip.part(start, first)
        start = max(start, last)


def with_openings(strip: Strip, stretches: Sequence[tuple[float, float]]) -> list[Strip]:
    """Split the strip into steel and openings. Openings that overlap are merged."""
    opened: list[tuple[float, float]] = []
    for start, end in sorted(stretches):
        if opened and start < opened[-1][1] + strip.thickness / 20:
            start, before = opened.pop()
            end = max(end, before)
        opened.append((start, end))
    opened = [(start, end) for start, end in opened if end - start > strip.thickness / 20]
    holes = [replace(strip.part(start, end), opening=True) for start, end in opened]
    return [*without(strip, opened), *holes]


def split_at_junctions(strips: Sequence[Strip]) -> list[Strip]:
    """Split each strip wherever another strip meets it."""
    lines = polylines.shapes([strip.points for strip in strips])
    reach = NEAR * np.array([strip.thickness for strip in strips])
    pairs = crowding.pairs(lines, lines, reach)
    first, second = pairs[pairs[:, 0] != pairs[:, 1]].T
    meetings = shapely.get_point(shapely.shortest_line(lines[first], lines[second]), 0)
    along = shapely.line_locate_point(lines[first], meetings)
    inside = (reach[first] < along) & (along < shapely.length(lines[first]) - reach[first])
    cuts = defaultdict(list)
    for i, station in zip(first[inside].tolist(), along[inside].tolist(), strict=True):
        cuts[i].append((station, station))
    return [part for i, strip in enumerate(strips) for part in without(strip, cuts[i])]


def runs(strips: Sequence[Strip], through_junctions: bool = True) -> Iterator[Run]:
    """Yield the chains of strips that can form one panel, each in order from end to end."""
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
    """Map each end to the end that continues it. Strip i has the ends 2i and 2i + 1."""
    ends = np.array([strip.points[k] for strip in strips for k in (0, -1)], complex)
    inward = np.array([strip.points[k] for strip in strips for k in (1, -2)], complex) - ends
    gauges, points = np.repeat([strip.thickness for strip in strips], 2), as_points(ends.tolist())
    pairs = crowding.pairs(points, points, NEAR * gauges, allowance=2)
    first, second = pairs[pairs[:, 0] // 2 != pairs[:, 1] // 2].T
    # How many other strips end near each end.
    near = np.bincount(np.unique(first * len(ends) + second // 2) // len(ends), minlength=len(ends))
    across = ends[second] - ends[first]
    gaps, turns = np.abs(across), np.abs(np.angle(-inward[first] / inward[second]))
    aside = np.abs(polylines.cross(inward[first], across) / inward[first])
    are_in_line = (turns < _IN_LINE) & (aside < gauges[first] / 4)
    possible = are_in_line | (gaps <= gauges[first] / 10)
    columns = (column[possible].tolist() for column in (first, second, gaps, turns, are_in_line))
    ahead, choices = dict[int, float](), []
    for a, b, gap, turn, in_line in zip(*columns, strict=True):
        strip, other = strips[a // 2], strips[b // 2]
        if in_line:
            ahead[a] = min(gap, ahead.get(a, gap))
        shorter = min(strip.length, other.length)
        meets = gap <= min(strip.thickness / 10, 0.4 * shorter)
        same_panel = (strip.name, strip.owner, strip.of_panel) == (
            other.name,
            other.owner,
            other.of_panel,
        )
        smooth = turn < (math.radians(170) if strip.name else _SMOOTH)
        if same_panel and smooth and (meets or (in_line and gap < shorter / 5 and not strip.exact)):
            choices.append((0.0 if meets else gap, turn, a, b))
    onward: dict[int, int] = {}
    for gap, _, a, b in sorted(choices):
        # A narrow strip may lie in the gap.
        nearest = gap <= min(ahead.get(a, gap), ahead.get(b, gap))
        if nearest and a not in onward and b not in onward and (through_junctions or near[a] == 1):
            onward[a], onward[b] = b, a
    return onward


def line_of(run: Run) -> polylines.Points:
    """Return the points of a run. A gap is closed by extending the longer of its two chords."""
    points = list(run[0].points)
    for strip in run[1:]:
        if abs(strip.points[1] - strip.points[0]) < abs(points[-1] - points[-2]):
            points[-1] = strip.points[0]
        points += list(strip.points[1:])
    return np.array(points)
