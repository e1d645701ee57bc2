"""Mesh the flats of a section, and give each its initial deflection."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from hullcollapse.elements.plating.chains import FREE
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.fe.hull.flats import MIRROR, End, Flat
from hullcollapse.fe.models.cut import Cut, Guide, Hold, ShellSection, with_middles
from hullcollapse.fe.models.sizes import (
    ACROSS_FIELD,
    LEAST_IN_ROW,
    Sizes,
    half_waves,
    outstand_shape,
)
from hullcollapse.sections.joining.network import Edge

# A shell of curved plating turns by at most this.
_MOST_TURN = math.radians(23)
# In √(R t): the half-wave in which curved plating buckles.
_SHELL_WAVE = 1.73
# σY R/(E t) up to which curved plating yields long before it could buckle.
_STOCKY_SHELL = 0.09
# Shells across a field: well compressed, near the neutral axis, and well stretched.
FINE, MEDIUM, COARSE = ACROSS_FIELD, 4, 2


def sheet_of(edge: Edge, steel: Scantlings) -> ShellSection:
    """A loose doubler or an efficiency changes what it carries, but not when it buckles."""
    thickness, parts = steel.thickness(edge.plating), steel.plate_parts([edge])
    shares = [(part.thickness * part.efficiency / thickness, part) for part in parts]
    modulus = sum(share * part.modulus for share, part in shares)
    return ShellSection(
        thickness, modulus, sum(share * part.yield_stress for share, part in shares)
    )


class PlatingMesh:
    """`across` gives the shells across a field at a place; `frames`, the number of a length's."""

    def __init__(
        self,
        steel: Scantlings,
        sizes: Sizes,
        across: Callable[[complex], int],
        frames: Callable[[float], int],
    ) -> None:
        self.cut, self.steel, self.sizes = Cut(), steel, sizes
        self._across, self._frames = across, frames
        self.points: dict[End, int] = {}
        # The thickest plate at each end.
        self.thickness = defaultdict[End, float](float)
        # Each flat's points, with their shares of its length.
        self.rows: dict[Flat, list[tuple[int, float]]] = {}

    def add(self, flat: Flat) -> None:
        cut, shares = self.cut, with_middles(self._shell_ends(flat))
        first, last = (self._point(end) for end in flat.ends)
        points = [first, *(cut.point(flat.at(share)[0]) for share in shares[1:-1]), last]
        for i in range(0, len(points) - 2, 2):
            edge = flat.chain.edge_at(flat.start + shares[i + 1] * flat.length)
            cut.row(points[i : i + 3], sheet := sheet_of(edge, self.steel))
            shell, frames = cut.shells[-1], self._frames(edge.plating.length)
            for point, tangent in zip(shell.points, cut.tangents(shell), strict=True):
                cut.holds.append(Hold(point, 1j * tangent, frames))
            for end, point in zip(flat.ends, (first, last), strict=True):
                if point in shell.points:
                    self.thickness[end] = max(self.thickness[end], sheet.thickness)
        self.rows[flat] = list(zip(points, shares, strict=True))

    def _point(self, end: End) -> int:
        if end not in self.points:
            self.points[end] = self.cut.point(end.place)
            if end.kind == MIRROR:
                self.cut.guides.append(Guide(self.points[end], 1 + 0j, mirror=True, fixed=True))
        return self.points[end]

    def _shell_ends(self, flat: Flat) -> list[float]:
        wanted = self._graded(flat)
        seams, ends = flat.seams(), [0.0]
        counts = np.interp(seams, wanted, range(len(wanted)))
        for (first, last), (start, end) in zip(pairwise(counts), pairwise(seams), strict=True):
            turns = self.sizes.count(flat.turn * (end - start) / _MOST_TURN) * flat.curved
            steps = np.linspace(first, last, max(round(last - first), turns, LEAST_IN_ROW) + 1)
            ends += [*np.interp(steps[1:-1], range(len(wanted)), wanted).tolist(), end]
        return ends

    def _graded(self, flat: Flat) -> list[float]:
        sizes, span = self.sizes, flat.main.plating.length
        across = [max(self._across(flat.at(s)[0]) for s in (side, 0.5)) for side in (0, 1)]
        # Where it is only a few thicknesses wide, it hardly bends across.
        most = max(flat.breadth / sheet_of(flat.main, self.steel).thickness / 3, 1)
        across = [min(count, math.ceil(most)) for count in across]
        if flat.curved:
            wave = self._shell_wave(flat)
            return sizes.even(flat.length / wave * max(across) / FINE if wave else 1)
        loose = [end.kind in (FREE, MIRROR) for end in flat.ends]
        if any(loose) or most < 2:
            free = any(end.kind == FREE for end in flat.ends)
            side = min(flat.breadth * (1.5 if free else 1), span)
            ends = sizes.graded(flat.length, side, max(across))
            return [1 - end for end in ends[::-1]] if loose[0] else ends
        near, far = (sizes.graded(flat.length / 2, min(flat.length, span), one) for one in across)
        return [*(end / 2 for end in near), *(1 - end / 2 for end in far[-2::-1])]

    def _shell_wave(self, flat: Flat) -> float | None:
        """The half-wave of curved plating, unless it is too stocky to buckle."""
        sheet, radius = sheet_of(flat.main, self.steel), flat.length / flat.turn
        if sheet.yield_stress * radius / (sheet.modulus * sheet.thickness) < _STOCKY_SHELL:
            return None
        return min(_SHELL_WAVE * math.sqrt(radius * sheet.thickness), flat.breadth)

    def _wave(self, flat: Flat) -> tuple[float, int, bool]:
        """Its deflection, the half-waves to a span, and whether the mesh must follow them."""
        sheet, span = sheet_of(flat.main, self.steel), flat.main.plating.length
        if any(end.kind == FREE for end in flat.ends) and not flat.curved:
            return self.sizes.outstand(flat.breadth, span, sheet), 1, True
        depth, wave = self.sizes.plate(flat.breadth, span, sheet), flat.breadth
        slender = wave / sheet.thickness * math.sqrt(sheet.yield_stress / sheet.modulus) > 1
        if flat.curved:
            own = self._shell_wave(flat)
            depth = min(depth, self.sizes.shell(flat.length / flat.turn, sheet)) if own else 0.0
            wave, slender = own or span, True
        shortened = max(self._across(flat.at(share)[0]) for share in (0, 0.5, 1)) == FINE
        return depth, half_waves(span, wave), shortened and (slender or wave > span / 8)

    def deflect(self, flats: Sequence[Flat], signs: dict[End, int]) -> None:
        """A field that is stretched, or stocky and narrow, has no shorter waves than the others."""
        waves = {flat: self._wave(flat) for flat in flats}
        frames = {flat: self._frames(flat.main.plating.length) for flat in flats}
        most = max((waves[one][1] * frames[one] for one in flats if waves[one][2]), default=1)
        for flat, (depth, count, _) in waves.items():
            count = min(count, 2 * max((most // frames[flat] - 1) // 2, 0) + 1)
            held = flat.ends[0].kind not in (FREE, MIRROR)
            sign = signs[flat.ends[0]] if held else -signs[flat.ends[1]]
            for point, share in self.rows[flat][: -1 if flat.ends[0] is flat.ends[1] else None]:
                if shape := _shape(flat, share):
                    by = sign * depth * shape * flat.at(min(share, 1 - 1e-9))[1]
                    self.cut.deflect(point, count * frames[flat], by)


def _shape(flat: Flat, share: float) -> float:
    kinds = [end.kind for end in flat.ends]
    loose = [kind in (FREE, MIRROR) for kind in kinds]
    if all(loose) or (flat.ends[0] is flat.ends[1] and not flat.ends[0].stiffeners):
        return 1.0
    out = 1 - share if loose[0] else share
    if FREE in kinds:
        return outstand_shape(out, flat.breadth / flat.main.plating.length)
    return round(math.sin(math.pi * out * flat.length / flat.breadth), 12)


def turning_signs(flats: Sequence[Flat], shortening: Callable[[complex], float]) -> dict[End, int]:
    """Which way each support turns as the plating buckles: each against the next.

    Round a cell with an odd number of fields that cannot be, so the least shortened gives way.
    """
    rank = {flat: (-round(shortening(flat.at(0.5)[0]), 6), i) for i, flat in enumerate(flats)}
    meeting = defaultdict(list)
    for flat in flats:
        for end in flat.ends:
            meeting[end].append(rank[flat])
    signs: dict[End, int] = {}
    for first in sorted(rank.values()):
        queue = [first]
        while queue:
            ends = flats[heapq.heappop(queue)[1]].ends
            for end, other in (ends, ends[::-1]):
                if end not in signs:
                    signs[end] = -signs.get(other, -1)
                    for one in meeting[end]:
                        heapq.heappush(queue, one)
    return signs
