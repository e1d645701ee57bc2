"""Give a damage another breadth or height, measured from the shell that it breaches."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.utilities.arrays import Floats

# In mm. An outline that ends as near as this to the shell reaches it.
_AT_SHELL = 1.0
# For y and for z: the name of the extent, and of the hull's low and high side.
_NAMES = (("breadth", "starboard side", "port side"), ("height", "bottom", "deck"))

ANCHOR = FindingType(
    "damage-anchor",
    NOTE,
    "from where a sweep measures the extent of the damage `name`, and that extent as given, in mm",
    "The {extent} of {name!r} is measured {anchor}, at {axis} = {place:,.0f} mm. As given, it is "
    "{value:,.0f} mm.",
)


class _Span(NamedTuple):
    """The part of a damage that is inside the hull, and the hull's sides, along y or z, in mm."""

    low: float
    high: float
    hull_low: float
    hull_high: float

    @property
    def size(self) -> float:
        return self.high - self.low

    @property
    def breaches(self) -> tuple[bool, bool]:
        """Whether the damage reaches the hull's low side, and its high side."""
        return self.low <= self.hull_low + _AT_SHELL, self.high >= self.hull_high - _AT_SHELL

    @property
    def anchor(self) -> float:
        """The coordinate that stays where it is: the shell, if only one side is breached."""
        at_low, at_high = self.breaches
        if at_low == at_high:
            return (self.low + self.high) / 2
        return self.low if at_low else self.high

    def stretched(self, factor: float) -> "_Span":
        """Stretch it about its anchor. Once it reaches one side, it grows only at the other."""
        size, low = factor * self.size, self.anchor + factor * (self.low - self.anchor)
        low = max(min(low, self.hull_high - size), self.hull_low)
        return self._replace(low=low, high=low + size)


def _hull_points(structure: Structure) -> Floats:
    """The y and z of the ends of all plating, or of the elements of a table."""
    points = np.array([end for edge in structure.edges for end in (edge.start, edge.end)])
    if not len(points):
        points = structure.divide(Method()).parts.start
    return np.column_stack([points.real, points.imag])


class DamageExtent:
    """A damage in a hull, which can be stretched in breadth and height."""

    def __init__(self, damage: Damage, structure: Structure) -> None:
        self._damage, self._corners = damage, np.array(damage.outline, float)
        points = _hull_points(structure)
        hull = shapely.multipoints(points).convex_hull
        self._clear = np.array([points.min(axis=0), points.max(axis=0)])
        self._clear += np.outer([-1, 1], np.ptp(points, axis=0)) / 10
        bounds = np.array([self._corners.min(axis=0), self._corners.max(axis=0)])
        if not hull.intersection(shapely.Polygon(damage.outline)).area:
            raise InputError(
                f"the damage {damage.name!r} lies outside the section, so its extent cannot be "
                "varied; check its corners, which are in mm"
            )
        self._spans = []
        for axis in (0, 1):
            # The hull's breadth is that at the height of the damage, and likewise its depth.
            band = bounds.copy()
            band[:, axis] = self._clear[:, axis]
            shell = hull.intersection(shapely.box(*band.ravel())).bounds[axis::2]
            low, high = bounds[:, axis]
            self._spans.append(_Span(max(low, shell[0]), min(high, shell[1]), *shell))

    def resized(self, breadth: float | None, height: float | None, scale: float) -> Damage | None:
        """The damage with these extents in mm, times `scale`. None if it has no area."""
        corners = self._corners.copy()
        for axis, (span, size) in enumerate(zip(self._spans, (breadth, height), strict=True)):
            if not (factor := scale * (1 if size is None else size / span.size)):
                return None
            new = span.stretched(factor)
            if self._damage.box:
                corners[:, axis] = self._box_sides(axis, new)
            else:
                corners[:, axis] = new.low + factor * (corners[:, axis] - span.low)
        if self._damage.box:
            return self._damage.changed(box=corners[[0, 2]].tolist())
        return self._damage.changed(polygon=corners.tolist())

    def _box_sides(self, axis: int, span: _Span) -> Floats:
        """The coordinate of each corner of a box, whose side at the shell is put clear of the hull.

        It then still breaches the shell where it grows into a wider part of a flared hull.
        """
        given = self._corners[:, axis]
        low, high = np.where(span.breaches, self._clear[:, axis], (span.low, span.high))
        return np.asarray(np.where(given == given.min(), low, high))

    def anchors(self, breadth: bool, height: bool) -> Iterator[Finding]:
        """Say from where each of the varied extents is measured."""
        for span, axis, (extent, low_side, high_side), is_varied in zip(
            self._spans, "yz", _NAMES, (breadth, height), strict=True
        ):
            at_low, at_high = span.breaches
            anchor = f"from the {low_side if at_low else high_side}"
            if at_low == at_high:
                anchor = "about its middle"
            if is_varied:
                place = float(round(span.anchor)) + 0.0
                name = self._damage.name
                yield ANCHOR(
                    name=name, value=span.size, extent=extent, anchor=anchor, axis=axis, place=place
                )
