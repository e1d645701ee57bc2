"""Mesh the plate fields of a section, and give each its initial imperfection.

The mesh is finest where the section is in compression, and near the supports of each field. The
frames support every point of the plating along its normal. The imperfection of a field has one
half-wave across the field and odd numbers along each span, with opposite signs in adjacent fields.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from hullcollapse.elements.plating.chains import FREE
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.fe.hull.alloys import SectionMetals, shell_section_of
from hullcollapse.fe.hull.fields import MIRROR, FieldEnd, PlateField
from hullcollapse.fe.hull.preloads import FieldPreload
from hullcollapse.fe.models.cut import (
    Cut,
    FrameSupport,
    LineConstraint,
    Wave,
    with_middles,
)
from hullcollapse.fe.models.sizes import (
    ACROSS_FIELD,
    MIN_IN_ROW,
    Sizes,
    half_waves,
    outstand_shape,
)
from hullcollapse.fe.models.welding import TensionBlocks, with_shell_ends, with_zone_limits
from hullcollapse.sections.joining.network import Edge

# The maximum angle that one element of curved plating subtends.
_MAX_TURN = math.radians(23)
# The buckling half-wavelength of curved plating ÷ √(R t).
_SHELL_WAVE = 1.73
# σY R/(E t) up to which curved plating yields long before it could buckle.
_STOCKY_SHELL = 0.09
# The number of elements across a field: in compression, near the neutral axis, and in tension.
FINE, MEDIUM, COARSE = ACROSS_FIELD, 4, 2


class PlatingMesh:
    """Builds the plating of a `cut`, one plate field at a time.

    `across` returns the number of elements across a field at a position. `frames` returns the
    number of frames in the model for a span. `pressure` returns the signed pressure on an edge at
    a height.
    """

    def __init__(
        self,
        scantlings: Scantlings,
        sizes: Sizes,
        across: Callable[[complex], int],
        frames: Callable[[float], int],
        pressure: Callable[[Edge, float], float],
        metals: SectionMetals,
    ) -> None:
        self.metals = metals
        self.cut, self.scantlings, self.sizes = Cut(), scantlings, sizes
        self._across, self._frames, self._pressure = across, frames, pressure
        self.points: dict[FieldEnd, int] = {}
        # The thickness of the thickest plating at each end, in mm.
        self.thickness = defaultdict[FieldEnd, float](float)
        # The points of each field, with their positions as fractions of its girth.
        self.rows: dict[PlateField, list[tuple[int, float]]] = {}

    def add(self, field: PlateField, preload: FieldPreload) -> None:
        """Add the shells and frame supports of a plate field."""
        seams = field.seams()
        zones, gap = self.metals.zones(field), field.main.plating.length_scale / field.length
        limits = with_zone_limits(seams, (limit for zone in zones for limit in zone), gap)
        strakes = [self.metals.of_plating(field, zones, *pair) for pair in pairwise(limits)]
        blocks = TensionBlocks(*preload, field.length, strakes, limits)
        ends = blocks.shell_ends(with_shell_ends(self._shell_ends(field, seams), seams, limits))
        cut, shares = self.cut, with_middles(ends)
        first, last = (self._point(end) for end in field.ends)
        points = [first, *(cut.point(field.at(share)[0]) for share in shares[1:-1]), last]
        for i in range(0, len(points) - 2, 2):
            edge = field.edge_at(shares[i + 1])
            pressure = self._pressure(edge, cut.points[points[i + 1]].imag)
            shell_section = self.metals.of_plating(field, zones, shares[i], shares[i + 2])._replace(
                pressure=pressure
            )
            cut.row(points[i : i + 3], shell_section)
            shell, frames = cut.shells[-1], self._frames(edge.plating.length)
            for point, tangent in zip(shell.points, cut.tangents(shell), strict=True):
                cut.frame_supports.append(FrameSupport(point, 1j * tangent, frames))
            for end, point in zip(field.ends, (first, last), strict=True):
                if point in shell.points:
                    self.thickness[end] = max(self.thickness[end], shell_section.thickness)
        blocks.apply(cut, ends)
        self.rows[field] = list(zip(points, shares, strict=True))

    def _point(self, end: FieldEnd) -> int:
        if end not in self.points:
            self.points[end] = self.cut.point(end.place)
            if end.kind == MIRROR:
                self.cut.line_constraints.append(
                    LineConstraint(self.points[end], 1 + 0j, mirror=True, fixed=True)
                )
        return self.points[end]

    def _shell_ends(self, field: PlateField, seams: Sequence[float]) -> list[float]:
        """The element edges across a field, from 0 to 1, adjusted to fall on its seams."""
        wanted, ends = self._graded(field), [0.0]
        counts = np.interp(seams, wanted, range(len(wanted)))
        for (first, last), (start, end) in zip(pairwise(counts), pairwise(seams), strict=True):
            turns = self.sizes.count(field.turn * (end - start) / _MAX_TURN) if field.curved else 0
            steps = np.linspace(first, last, max(round(last - first), turns, MIN_IN_ROW) + 1)
            ends += [*np.interp(steps[1:-1], range(len(wanted)), wanted).tolist(), end]
        return ends

    def _graded(self, field: PlateField) -> list[float]:
        """The preferred element edges across a field, from 0 to 1, ignoring its seams."""
        sizes, span = self.sizes, field.main.plating.length
        across = [max(self._across(field.at(s)[0]) for s in (side, 0.5)) for side in (0, 1)]
        # A field that is only a few thicknesses wide hardly bends across its breadth.
        maximum = max(
            field.breadth / shell_section_of(field.main, self.scantlings).thickness / 3, 1
        )
        across = [min(count, math.ceil(maximum)) for count in across]
        if field.curved:
            wave = self._shell_wave(field)
            return sizes.even(field.length / wave * max(across) / FINE if wave else 1)
        loose = [end.kind in (FREE, MIRROR) for end in field.ends]
        if any(loose) or maximum < 2:
            free = any(end.kind == FREE for end in field.ends)
            side = min(field.breadth * (1.5 if free else 1), span)
            ends = sizes.graded(field.length, side, max(across))
            return [1 - end for end in ends[::-1]] if loose[0] else ends
        near, far = (
            sizes.graded(field.length / 2, min(field.length, span), count) for count in across
        )
        return [*(end / 2 for end in near), *(1 - end / 2 for end in far[-2::-1])]

    def _shell_wave(self, field: PlateField) -> float | None:
        """The half-wavelength of curved plating in mm, or None if it is too stocky to buckle."""
        shell_section, radius = (
            shell_section_of(field.main, self.scantlings),
            field.length / field.turn,
        )
        if (
            shell_section.yield_stress * radius / (shell_section.modulus * shell_section.thickness)
            < _STOCKY_SHELL
        ):
            return None
        return min(_SHELL_WAVE * math.sqrt(radius * shell_section.thickness), field.breadth)

    def _wave(self, field: PlateField) -> tuple[float, int, bool]:
        """The amplitude, the half-waves in a span, and whether the mesh must resolve them."""
        shell_section, span = (
            shell_section_of(field.main, self.scantlings),
            field.main.plating.length,
        )
        if any(end.kind == FREE for end in field.ends) and not field.curved:
            return self.sizes.outstand(field.breadth, span, shell_section), 1, True
        depth, wave = self.sizes.plate(field.breadth, span, shell_section), field.breadth
        slender = (
            wave
            / shell_section.thickness
            * math.sqrt(shell_section.yield_stress / shell_section.modulus)
            > 1
        )
        if field.curved:
            shell_wave = self._shell_wave(field)
            depth = (
                min(depth, self.sizes.shell(field.length / field.turn, shell_section))
                if shell_wave
                else 0.0
            )
            wave, slender = shell_wave or span, True
        compressed = max(self._across(field.at(share)[0]) for share in (0, 0.5, 1)) == FINE
        return depth, half_waves(span, wave), compressed and (slender or wave > span / 8)

    def deflect(self, fields: Sequence[PlateField], signs: dict[FieldEnd, int]) -> None:
        """Add the initial deflections of the plate fields, with the signs from `rotation_signs`.

        The shortest wave sets the element length of the whole model. So a field that is in tension,
        or is stocky and narrow, is given no shorter waves than the other fields have.
        """
        waves = {field: self._wave(field) for field in fields}
        frames = {field: self._frames(field.main.plating.length) for field in fields}
        maximum = max(
            (waves[field][1] * frames[field] for field in fields if waves[field][2]), default=1
        )
        for field, (depth, count, _) in waves.items():
            count = min(count, 2 * max((maximum // frames[field] - 1) // 2, 0) + 1)
            # The realistic shape is that of plating with both edges supported.
            supported = all(end.kind != FREE for end in field.ends)
            along = (
                self.sizes.plate_waves(count, frames[field])
                if supported
                else [Wave(count * frames[field])]
            )
            held = field.ends[0].kind not in (FREE, MIRROR)
            sign = signs[field.ends[0]] if held else -signs[field.ends[1]]
            for point, share in self.rows[field][: -1 if field.ends[0] is field.ends[1] else None]:
                if shape := _shape(field, share):
                    amplitude = sign * depth * shape * field.at(min(share, 1 - 1e-9))[1]
                    self.cut.deflect(point, along, amplitude)


def _shape(field: PlateField, share: float) -> float:
    """The initial deflection ÷ its amplitude, at a fraction of the girth of a field."""
    kinds = [end.kind for end in field.ends]
    loose = [kind in (FREE, MIRROR) for kind in kinds]
    if all(loose) or (field.ends[0] is field.ends[1] and not field.ends[0].stiffeners):
        return 1.0
    out = 1 - share if loose[0] else share
    if FREE in kinds:
        return outstand_shape(out, field.breadth / field.main.plating.length)
    return round(math.sin(math.pi * out * field.length / field.breadth), 12)


def rotation_signs(
    fields: Sequence[PlateField], shortening: Callable[[complex], float]
) -> dict[FieldEnd, int]:
    """The direction (±1) in which each support rotates as the plating buckles.

    Adjacent supports rotate in opposite directions. That is impossible round a cell with an odd
    number of fields, so the field with the lowest compression is the exception.
    """
    rank = {field: (-round(shortening(field.at(0.5)[0]), 6), i) for i, field in enumerate(fields)}
    meeting = defaultdict(list)
    for field in fields:
        for end in field.ends:
            meeting[end].append(rank[field])
    signs: dict[FieldEnd, int] = {}
    for first in sorted(rank.values()):
        queue = [first]
        while queue:
            ends = fields[heapq.heappop(queue)[1]].ends
            for end, other in (ends, ends[::-1]):
                if end not in signs:
                    signs[end] = -signs.get(other, -1)
                    for neighbour in meeting[end]:
                        heapq.heappush(queue, neighbour)
    return signs
