"""Cut a piece of a surface, knowing only its outline."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.geometry.curves import crossings, in_section

# In mm: the most by which a point leaves the plane or the prism that it is taken to lie on.
ON_SURFACE = 1.5
# A point that moves less than this across the ship, in mm, runs straight along it.
_STILL = 0.3
# In mm: seams that move less than this across the ship say little of the shape between them.
_MOVES = 10.0
_SAMPLES = 120


class Contour:
    """A flat piece is cut exactly, and so is one that has the same shape at every x. Between the
    ends of any other, the shape is interpolated."""

    def __init__(self, lines: Sequence[Floats]) -> None:
        self.loops = [np.concatenate([line, line[:1]]) for line in lines]
        self.points = np.concatenate(lines)
        self.low, self.high = float(self.points[:, 0].min()), float(self.points[:, 0].max())

    @cached_property
    def across(self) -> bool:
        """Whether it faces fore and aft more than any other way."""
        if self.high - self.low < ON_SURFACE:
            return True
        loop = max(self.loops, key=len)
        products = (loop[:-1] - loop[0]).T @ (loop[1:] - loop[0])
        x, y, z = np.abs(products - products.T)[[1, 2, 0], [2, 0, 1]]
        # The ends of a tube enclose an area too.
        shallow = self.high - self.low < np.ptp(self.points[:, 1:], axis=0).max() / 2
        return bool(x > np.hypot(y, z) and (shallow or self.normal is not None))

    @cached_property
    def normal(self) -> Floats | None:
        """Of a flat piece."""
        arms = self.points - self.points.mean(axis=0)
        normal = np.linalg.eigh(arms.T @ arms)[1][:, 0]
        return normal if np.abs(arms @ normal).max() < ON_SURFACE else None

    @cached_property
    def _unrolled(self) -> tuple[Floats, Points, float] | None:
        """Of a piece that has one shape at every x: each point's girth, and that shape with the
        girth at which it starts. Seen from ahead, its outline only goes to and fro on that."""
        if len(self.loops) > 1:
            return None
        seen = in_section(self.loops[0])
        girth, last, heading, way = [0.0], complex(seen[0]), 0j, 1
        reached = 0.0
        for point in seen[1:].tolist():
            if abs(step := point - last) > _STILL:
                way *= -1 if (step * heading.conjugate()).real < -0.9 * abs(step * heading) else 1
                reached, last, heading = reached + way * abs(step), point, step
            girth.append(reached)
        own = np.array(girth)
        first, final = sorted((int(own.argmin()), int(own.argmax())))
        # The way from one extreme to the other, less its backward steps.
        part = np.arange(first, final + 1)[:: 1 if own[first] < own[final] else -1]
        part = part[np.diff(np.maximum.accumulate(own[part]), prepend=-np.inf) > 0]
        if len(part) < 2 or abs(reached) > 4 * ON_SURFACE:
            return None
        shape = seen[part]
        fits = polylines.distances(seen, polylines.shape(shape)).max() < ON_SURFACE
        return (own, shape, float(own.min())) if fits else None

    @cached_property
    def prismatic(self) -> bool:
        if self.normal is not None:
            return bool(abs(self.normal[0]) < 1e-3)
        return self._unrolled is not None

    @property
    def exact(self) -> bool:
        return self.normal is not None or self.prismatic

    def meets(self, x: float) -> bool:
        return self.low < x < self.high

    def cut(self, x: float) -> list[Points]:
        found = [crossings(loop, x) for loop in self.loops]
        ends = in_section(np.concatenate([points for _, points in found]))
        if not len(ends):
            return []
        if self.normal is not None:
            along = complex(-self.normal[2], self.normal[1])
            lines = list(ends[np.argsort((ends * along.conjugate()).real)].reshape(-1, 2))
        elif self._unrolled:
            (girth, shape, start), loop, chords = self._unrolled, self.loops[0], found[0][0]
            share = (x - loop[chords, 0]) / (loop[chords + 1, 0] - loop[chords, 0])
            places = np.sort(girth[chords] + share * (girth[chords + 1] - girth[chords])) - start
            lines = [polylines.between(shape, *two) for two in places.reshape(-1, 2)]
        else:
            lines = [line for i, own in enumerate(found) for line in _curved(self.loops[i], *own)]
        return [line for line in lines if polylines.stations(line)[-1] > _STILL]


def _curved(loop: Floats, chords: np.ndarray, points: Floats) -> list[Points]:
    if not len(chords):
        return []
    ends = in_section(points)
    i, j = sorted(divmod(int(np.abs(ends[:, None] - ends).argmax()), len(ends)))
    # The two crossings of a tube are those of its one seam.
    if tube := abs(ends[i] - ends[j]) < ON_SURFACE:
        i, j = 0, 1
    one = loop[chords[i] + 1 : chords[j] + 1]
    other = np.concatenate([loop[chords[j] + 1 :], loop[: chords[i] + 1]])[::-1]
    sides = (np.concatenate([points[[i]], way, points[[j]]]) for way in (one, other))
    butts = [butt for way in sides if (butt := _butt(way)) is not None]
    line = _blended(butts, float(points[0, 0]), ends[[i, j]])
    places = np.sort(polylines.located(line, ends)).reshape(-1, 2)
    return [line] if tube else [polylines.between(line, *two) for two in places]


def _butt(way: Floats) -> Floats | None:
    """The longest stretch of an outline that runs across the ship."""
    way = way[np.abs(np.diff(way, axis=0, prepend=np.inf)).sum(axis=1) > 1e-3]
    steps = np.diff(way, axis=0)
    girth = np.abs(in_section(steps))
    across = girth > np.abs(steps[:, 0])
    stretches = [
        list(own) for taken, own in groupby(range(len(steps)), across.__getitem__) if taken
    ]
    longest = max(stretches, key=lambda own: girth[own].sum(), default=None)
    return None if longest is None else way[longest[0] : longest[-1] + 2]


def _blended(butts: Sequence[Floats], x: float, ends: Points) -> Points:
    """The butts' mean shape, brought between the ends."""
    if not butts:
        return ends
    lines = [in_section(butt) for butt in (butts[0], butts[-1])]
    own = [polylines.stations(line) for line in lines]
    shares = np.unique(np.concatenate([np.linspace(0, 1, _SAMPLES), *(s / s[-1] for s in own)]))
    one, other = (polylines.at(line, shares * s[-1]) for line, s in zip(lines, own, strict=True))
    other = min(other, other[::-1], key=lambda way: np.abs(way - one).sum())
    near, far = (abs(butt[:, 0].mean() - x) + 1 for butt in (butts[0], butts[-1]))
    # A hull seldom changes evenly with x. Where the seams move, they show how far it has.
    whole, done = (other - one)[[0, -1]], ends - one[[0, -1]]
    moved = np.vdot(whole, done).real + _MOVES**2 * near / (near + far)
    line = one + (other - one) * np.clip(moved / (np.vdot(whole, whole).real + _MOVES**2), 0, 1)
    return np.asarray(line + (1 - shares) * (ends[0] - line[0]) + shares * (ends[1] - line[-1]))
