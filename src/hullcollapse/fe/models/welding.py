"""What welding does to a row of shells, which is a plate field or a web.

It softens a zone of aluminium, and leaves residual stress in any metal. That stress is a block at
yield in tension beside each weld, and uniform compression elsewhere (Li, Kim and Benson 2021b,
section 3.2.2). The level r is that compression ÷ the yield stress. The forces of each row balance,
so the blocks contain r/(1 + r) of its yield force.

A shell has one residual stress. So first give the row a shell edge at the end of each block, with
`TensionBlocks.shell_ends`, then mesh it, and then call `TensionBlocks.apply`.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.fe.models.cut import Cut, ShellSection
from hullcollapse.model.method import RESIDUAL_LEVELS

# At the average level, a web's block is a sixth of its height, so its compression is a fifth of
# yield. This exponent gives that, and keeps the compression below yield at every level.
_WEB_EXPONENT = math.log(1 - 1 / 5) / math.log(1 - RESIDUAL_LEVELS["average"])
# A shell is not made narrower than half its thickness, or than this share of a stocky row.
_NARROWEST = 0.05
# A shell edge that is within this share of a shell's width from the end of a block or a zone is
# moved there.
_MOVABLE = 0.25


class HeatAffectedZone(NamedTuple):
    """The width of a zone beside a weld in mm, and the share of its yield stress that it loses."""

    width: float = 0.0
    softening: float = 0.0


NO_ZONE = HeatAffectedZone()


def welded_row(
    cut: Cut,
    first: int,
    reach: complex,
    ends: Sequence[float],
    shell_section: ShellSection,
    residual_stress: float,
    zone: HeatAffectedZone,
) -> list[int]:
    """Mesh a straight row of shells from a weld at the point `first`, and return its points.

    `reach` is the vector to its other end, and `ends` are the preferred shell edges from 0 to 1.
    """
    width, start = abs(reach), len(cut.shells)
    limit = zone.width / width if zone.softening else 0.0

    def between(near: float, far: float) -> ShellSection:
        loss = zone.softening * min(max((limit - near) / (far - near), 0), 1)
        return shell_section._replace(yield_stress=shell_section.yield_stress * (1 - loss))

    seams = with_zone_limits((0.0, 1.0), [limit], shell_section.thickness / width)
    strakes = [between(*pair) for pair in pairwise(seams)]
    blocks = TensionBlocks(residual_stress, (True, False), width, strakes, seams)
    ends = blocks.shell_ends(with_shell_ends(ends, (0.0, 1.0), seams))
    points = cut.line(first, cut.points[first] + reach, ends, shell_section)
    cut.shells[start:] = [
        shell._replace(shell_section=between(*pair))
        for shell, pair in zip(cut.shells[start:], pairwise(ends), strict=True)
    ]
    blocks.apply(cut, ends)
    return points


def with_zone_limits(seams: Sequence[float], limits: Iterable[float], gap: float) -> list[float]:
    """Add the `limits` of heat-affected zones to a row's seams, except those within `gap` of one.

    A shell that then lies partly in a zone has its mean yield stress.
    """
    found = list(seams)
    for limit in limits:
        if 0 < limit < 1 and min(abs(limit - seam) for seam in found) > gap:
            found.append(limit)
    return sorted(found)


def with_shell_ends(
    wanted: Sequence[float], seams: Sequence[float], places: Iterable[float]
) -> list[float]:
    """The `wanted` shell edges, which include the `seams`, with one at each of the `places`."""
    ends, fixed = list(wanted), list(seams)
    for place in places:
        if any(math.isclose(place, other, abs_tol=1e-9) for other in fixed):
            continue
        index = bisect_right(ends, place)
        before, after = ends[index - 1 : index + 1]
        nearest = min(before, after, key=lambda end: abs(end - place))
        if nearest not in fixed and abs(nearest - place) < _MOVABLE * (after - before):
            ends.remove(nearest)
        ends = sorted([*ends, place])
        fixed.append(place)
    return ends


def web_level(plate_level: float) -> float:
    """The level of residual stress in a web, given that of its plating."""
    return float(1 - (1 - plate_level) ** _WEB_EXPONENT)


class TensionBlocks:
    """The tension blocks of one row of shells, whose positions run from 0 to 1.

    `welded` says whether there is a weld at the start and at the end of the row. `width` is the
    row's width in mm. It has one of the `strakes` between each two `seams`.

    A block is widened where its edge would leave a sliver of a shell. Its stress is then below
    yield, so that the compression keeps its level.
    """

    def __init__(
        self,
        level: float,
        welded: tuple[bool, bool],
        width: float,
        strakes: Sequence[ShellSection],
        seams: Sequence[float] = (0.0, 1.0),
    ) -> None:
        self._level, self._seams = level if any(welded) else 0.0, seams
        # The compression lies between these two positions.
        self._start, self._end = 0.0, 1.0
        if not self._level:
            return
        per_width = [strake.thickness * strake.yield_stress for strake in strakes]
        force = np.cumsum([0, *(np.diff(seams) * per_width)])
        block = force[-1] * level / (1 + level) / sum(welded)
        narrowest = min(min(strake.thickness for strake in strakes) / 2 / width, _NARROWEST)
        if welded[0]:
            self._start = _clear_of(seams, float(np.interp(block, force, seams)), narrowest)
        if welded[1]:
            reach = 1 - float(np.interp(force[-1] - block, force, seams))
            self._end = 1 - _clear_of([1 - seam for seam in seams[::-1]], reach, narrowest)

    def shell_ends(self, wanted: Sequence[float]) -> list[float]:
        """The `wanted` shell edges, which include the seams, with one at the end of each block."""
        return with_shell_ends(wanted, self._seams, (self._start, self._end))

    def apply(self, cut: Cut, ends: Sequence[float]) -> None:
        """Stress the row that was last added to the cut. `ends` are its shell edges."""
        if not self._level:
            return
        first = len(cut.shells) - (len(ends) - 1)
        shells = cut.shells[first:]
        force = np.array([cut.area(shell) * shell.shell_section.yield_stress for shell in shells])
        compressed = np.array([self._start < (a + b) / 2 < self._end for a, b in pairwise(ends)])
        tension = self._level * force[compressed].sum() / force[~compressed].sum()
        stress = np.where(compressed, -self._level, tension) / max(tension, 1)
        cut.shells[first:] = [
            shell._replace(shell_section=shell.shell_section._replace(residual_stress=value))
            for shell, value in zip(shells, stress.tolist(), strict=True)
        ]


def _clear_of(seams: Sequence[float], place: float, gap: float) -> float:
    """The first position from `place` that is on a seam, or at least `gap` from every seam."""
    index = bisect_right(seams, place)
    before, after = seams[index - 1 : index + 1]
    place = max(place, before + gap)
    return after if place > after - gap else place
