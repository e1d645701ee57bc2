"""Cut a plate, an opening or a compartment face at a constant x, from its outline alone."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.wording import place
from hullcollapse.files.ocx.geometry.curves import crossings, in_section
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import METRE

# The maximum distance of a point from the plane or the prism that it lies on, in mm.
ON_SURFACE = 1.5
# An edge that moves less than this across the ship, in mm, runs straight along the ship.
_STILL = 0.3
# Seams that move less than this across the ship, in mm, show little about the shape between them.
_MOVES = 10.0
# The maximum number of times that one outline may cross a cut.
_MAX_EDGES = 1_000
_SAMPLES = 120
# Two rings that are closer than this, in mm, are the outlines of a plate and of an opening in it.
_SHORTEST_TUBE = 50.0
# A tube is transverse if its area seen from ahead is this many times its area seen from the side.
_FACING = 1.1


class Contour:
    """The outline of a piece of a surface, as closed `loops` between x = `low` and `high`.

    A flat or prismatic piece is cut exactly. The shape of any other piece is interpolated between
    its ends.
    """

    def __init__(self, lines: Sequence[Floats]) -> None:
        self.loops = [np.concatenate([line, line[:1]]) for line in lines]
        self.points = np.concatenate(lines)
        self.low, self.high = float(self.points[:, 0].min()), float(self.points[:, 0].max())

    @cached_property
    def is_transverse(self) -> bool:
        """Whether the piece is transverse: it faces fore and aft more than any other direction."""
        if self.high - self.low < ON_SURFACE:
            return True
        loop = max(self.loops, key=len)
        products = (loop[:-1] - loop[0]).T @ (loop[1:] - loop[0])
        x, y, z = np.abs(products - products.T)[[1, 2, 0], [2, 0, 1]]
        if x <= np.hypot(y, z) or self.normal is not None:
            return bool(x > np.hypot(y, z))
        if self.high - self.low >= np.ptp(self.points[:, 1:], axis=0).max() / 2:
            return False
        # The ends of a short tube enclose an area too, but little lies between the two of them.
        seen = [in_section(loop) for loop in self.loops]
        facing = _area_between(seen)
        if len(self.loops) == 1 and facing > x / 8:
            return True
        girth = sum(polylines.length(line) for line in seen) / 2
        return bool(facing > _FACING * girth * (self.high - self.low))

    @cached_property
    def from_ahead(self) -> Any:
        """The area that the piece covers, as seen from ahead."""
        rings = (shapely.Polygon(loop[:, 1:]) for loop in self.loops if len(loop) > 3)
        return shapely.union_all([shapely.make_valid(ring) for ring in rings])

    @cached_property
    def normal(self) -> Floats | None:
        """The normal of a flat piece, or None if the piece is curved."""
        arms = self.points - self.points.mean(axis=0)
        normal = np.linalg.eigh(arms.T @ arms)[1][:, 0]
        return normal if np.abs(arms @ normal).max() < ON_SURFACE else None

    @cached_property
    def _unrolled(self) -> tuple[Floats, Points, float] | None:
        """For a prismatic piece: the girth of each point, the cross-section, and its starting
        girth.

        Seen from ahead, the outline of such a piece only runs back and forth along its
        cross-section. The value is None for any other piece.
        """
        if len(self.loops) > 1:
            return None
        seen = in_section(self.loops[0])
        girth, last, heading, sign = [0.0], complex(seen[0]), 0j, 1
        reached = 0.0
        for point in seen[1:].tolist():
            if abs(step := point - last) > _STILL:
                sign *= -1 if (step * heading.conjugate()).real < -0.9 * abs(step * heading) else 1
                reached, last, heading = reached + sign * abs(step), point, step
            girth.append(reached)
        girths = np.array(girth)
        first, final = sorted((int(girths.argmin()), int(girths.argmax())))
        # The path from one extreme to the other, without its backward steps.
        part = np.arange(first, final + 1)[:: 1 if girths[first] < girths[final] else -1]
        part = part[np.diff(np.maximum.accumulate(girths[part]), prepend=-np.inf) > 0]
        if len(part) < 2 or abs(reached) > 4 * ON_SURFACE:
            return None
        shape = seen[part]
        return (girths, shape, float(girths.min())) if _all_on(seen, shape) else None

    @cached_property
    def _tube_ends(self) -> list[Floats] | None:
        """The aft and fore rings of a tube without a seam, or None for any other piece."""
        if len(self.loops) != 2 or self.normal is not None:
            return None
        aft, fore = sorted(self.loops, key=lambda loop: loop[:, 0].min())
        return [aft, fore] if aft[:, 0].max() < fore[:, 0].min() else None

    @cached_property
    def is_tube_across(self) -> bool:
        """Whether the outline is two flat rings that face each other, but not fore and aft.

        Only the surface of such a tube shows what lies between the rings.
        """
        if len(self.loops) != 2 or self.normal is not None or self._tube_ends:
            return False
        first, second = (Contour([loop]) for loop in self.loops)
        if first.normal is None or second.normal is None:
            return False
        return bool(np.abs((second.points - first.points[0]) @ first.normal).max() > _SHORTEST_TUBE)

    @cached_property
    def prismatic(self) -> bool:
        """Whether the piece has the same cross-section at every x."""
        if self.normal is not None:
            return bool(abs(self.normal[0]) < 1e-3)
        if self._tube_ends:
            aft, fore = map(in_section, self._tube_ends)
            square = all(np.ptp(loop[:, 0]) < ON_SURFACE for loop in self._tube_ends)
            return square and _all_on(aft, fore) and _all_on(fore, aft)
        return self._unrolled is not None

    @property
    def exact(self) -> bool:
        """Whether the outline alone gives the exact shape of a cut."""
        return self.normal is not None or self.prismatic

    def meets(self, x: float) -> bool:
        return self.low < x < self.high

    def edges_at(self, x: float) -> Points:
        """Return the points at which the outline crosses this x."""
        return np.concatenate([in_section(crossings(loop, x)[1]) for loop in self.loops])

    def cut(self, x: float) -> list[Points]:
        """Return the lines in which the piece meets the plane at x."""
        if not len(ends := self.edges_at(x)):
            if not (self._tube_ends and self.meets(x)):
                return []
            if not self.prismatic:
                return [_ring(x, *self._tube_ends)]
            ring = in_section(self.loops[0])
            ring = ring[:-1][np.abs(np.diff(ring)) > _STILL / 100]
            return [np.append(ring, ring[0])]
        if len(ends) > _MAX_EDGES:
            raise InputError(
                f"an outline crosses x = {x / METRE:g} m over {_MAX_EDGES:,} times, near "
                f"{place(ends[0])}; no real plate or opening does, so export it again"
            )
        if self.normal is not None:
            along = complex(-self.normal[2], self.normal[1])
            lines = list(ends[np.argsort((ends * along.conjugate()).real)].reshape(-1, 2))
        elif self._unrolled:
            (girth, shape, start), loop = self._unrolled, self.loops[0]
            chords = crossings(loop, x)[0]
            share = (x - loop[chords, 0]) / (loop[chords + 1, 0] - loop[chords, 0])
            places = np.sort(girth[chords] + share * (girth[chords + 1] - girth[chords])) - start
            lines = [polylines.between(shape, *two) for two in places.reshape(-1, 2)]
        else:
            lines = self._interpolated(x)
        return [line for line in lines if polylines.length(line) > _STILL]

    def _interpolated(self, x: float) -> list[Points]:
        """Estimate the lines at x. A loop within the bounds of the longest loop is an opening."""
        outer = max(self.loops, key=lambda loop: np.ptp(loop[:, 0]))
        low, high = outer.min(axis=0) - ON_SURFACE, outer.max(axis=0) + ON_SURFACE
        openings, pieces = [np.empty(0, complex)], []
        for loop in (loop for loop in self.loops if loop is not outer):
            if ((low < loop) & (loop < high)).all():
                openings.append(in_section(crossings(loop, x)[1]))
            else:
                pieces += _curved(loop, x, openings[0])
        return [*_curved(outer, x, np.concatenate(openings)), *pieces]


def _all_on(points: Points, line: Points) -> bool:
    shape = polylines.shape(line)
    shapely.prepare(shape)
    return bool(shapely.dwithin(shape, shapely.points(points.real, points.imag), ON_SURFACE).all())


def _area_between(loops: Sequence[Points]) -> float:
    """Return the area inside an odd number of the closed lines, summed over horizontal slices."""
    heights = np.concatenate(loops).imag
    step, area = np.ptp(heights) / _SAMPLES, 0.0
    turned = [np.stack([loop.imag, loop.real], axis=1) for loop in loops]
    for z in heights.min() + step * (np.arange(_SAMPLES) + 0.5):
        ys = np.sort(np.concatenate([crossings(loop, z)[1][:, 1] for loop in turned]))
        area += step * np.diff(ys)[::2].sum()
    return float(area)


def _ring(x: float, aft: Floats, fore: Floats) -> Points:
    """Return the shape of a tube at x, assuming that it changes linearly between its ends."""
    count = 4 * _SAMPLES
    first, last = (polylines.spread(in_section(loop), count) for loop in (aft, fore))
    # Match the rings' points by correlation, because they may differ in start and direction.
    directions = np.stack([last, last[::-1]])
    spectrum = np.fft.fft(first - first.mean()) * np.fft.fft(directions).conjugate()
    reverse, shift = divmod(int(np.fft.ifft(spectrum).real.argmax()), count)
    last = np.roll(directions[reverse], shift)
    share = (x - aft[:, 0].mean()) / (fore[:, 0].mean() - aft[:, 0].mean())
    ring = first + share * (last - first)
    return np.append(ring, ring[0])


def _curved(loop: Floats, x: float, inner_edges: Points) -> list[Points]:
    """Estimate the lines in which a curved piece meets x, from the butts aft and forward of x."""
    chords, points = crossings(loop, x)
    if not len(chords):
        return []
    ends = in_section(points)
    i, j = sorted(divmod(int(np.abs(ends[:, None] - ends).argmax()), len(ends)))
    # The two crossings of a tube are those of its one seam.
    if tube := abs(ends[i] - ends[j]) < ON_SURFACE:
        i, j = 0, 1
    first = loop[chords[i] + 1 : chords[j] + 1]
    other = np.concatenate([loop[chords[j] + 1 :], loop[: chords[i] + 1]])[::-1]
    sides = (np.concatenate([points[[i]], path, points[[j]]]) for path in (first, other))
    butts = [butt for path in sides if (butt := _butt(path)) is not None]
    line = _blended(butts, x, ends[[i, j]])
    places = np.sort(polylines.located(line, np.append(ends, inner_edges))).reshape(-1, 2)
    return [line] if tube else [polylines.between(line, *two) for two in places]


def _butt(path: Floats) -> Floats | None:
    """Return the longest stretch of a part of an outline that runs across the ship."""
    path = path[np.abs(np.diff(path, axis=0, prepend=np.inf)).sum(axis=1) > 1e-3]
    steps = np.diff(path, axis=0)
    girth = np.abs(in_section(steps))
    across = girth > np.abs(steps[:, 0])
    stretches = [
        list(run) for is_across, run in groupby(range(len(steps)), across.__getitem__) if is_across
    ]
    longest = max(stretches, key=lambda run: girth[run].sum(), default=None)
    return None if longest is None else path[longest[0] : longest[-1] + 2]


def _blended(butts: Sequence[Floats], x: float, ends: Points) -> Points:
    """Interpolate between the shapes of the butts, and fit the result between the two `ends`."""
    if not butts:
        return ends
    lines = [in_section(butt) for butt in (butts[0], butts[-1])]
    along = [polylines.stations(line) for line in lines]
    shares = np.unique(np.concatenate([np.linspace(0, 1, _SAMPLES), *(s / s[-1] for s in along)]))
    first, other = (
        polylines.at(line, shares * s[-1]) for line, s in zip(lines, along, strict=True)
    )
    other = min(other, other[::-1], key=lambda points: np.abs(points - first).sum())
    near, far = (abs(butt[:, 0].mean() - x) + 1 for butt in (butts[0], butts[-1]))
    # A hull seldom changes linearly with x. If the seams move, they show how far the shape has
    # changed.
    whole, done = (other - first)[[0, -1]], ends - first[[0, -1]]
    moved = np.vdot(whole, done).real + _MOVES**2 * near / (near + far)
    line = first + (other - first) * np.clip(moved / (np.vdot(whole, whole).real + _MOVES**2), 0, 1)
    return np.asarray(line + (1 - shares) * (ends[0] - line[0]) + shares * (ends[1] - line[-1]))
