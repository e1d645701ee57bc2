"""Find the stiffeners among the lines that have a profile."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.tracing import Strip, TracedStiffener
from hullcollapse.files.cad.wording import place, several
from hullcollapse.files.dxf.found import Stroke
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.joining.network import NEAR, as_points
from hullcollapse.sections.layout.lines import unit

# A web leaves its plating by at least this share of its length.
_RISES = 0.15
# It may be drawn so many times too long or too short.
_TO_SCALE = 1.5

_NOT_TO_SCALE = FindingType(
    "taken-not-to-scale",
    WARNING,
    "`count` stiffeners are drawn far from their profile's height",
    "{count:stiffener} took their profile's height, though they are drawn otherwise: {places}.",
    "See that the units and the profiles are right.",
)


class _Web(NamedTuple):
    gap: float
    stroke: Stroke
    root: complex
    tip: complex


class Webs:
    """`strokes` are in mm, and are all those that are not plating. `rest` are those left over."""

    def __init__(
        self,
        strokes: Sequence[Stroke],
        plating: Sequence[Strip],
        bar_of: Callable[[Stroke], TracedStiffener],
    ) -> None:
        self.bars, self.face_plates = list[TracedStiffener](), list[Strip]()
        self._plating, self._odd = plating, list[str]()
        self._lines = polylines.shapes([strip.points for strip in plating])
        self._tree = shapely.STRtree(self._lines)
        left, webs = set(strokes), self._rooted(strokes)
        profiles = [parse_profile(web.stroke.scantling.profile or "") for web in webs]
        around = defaultdict(list)
        for web, other in crowding.pairs(
            polylines.shapes([web.stroke.points for web in webs]),
            polylines.shapes([stroke.points for stroke in strokes]),
            [2 * sizes.web_thickness + sizes.flange_thickness for sizes in profiles],
        ).tolist():
            around[webs[web].stroke].append(strokes[other])
        # A flange may touch other plating, but not as closely as its web does.
        for web in sorted(webs, key=lambda web: (round(web.gap), -web.stroke.length)):
            if web.stroke in left:
                bar = replace(bar_of(web.stroke), root=web.root, web=unit(web.tip - web.root))
                left -= self._take(bar, web, [line for line in around[web.stroke] if line in left])
        for one in strokes:
            if one in left and one.scantling.profile and self._take_face_plate(one, bar_of(one)):
                left.remove(one)
        self.rest = [one for one in strokes if one in left]

    def add(self, bar: TracedStiffener, length: float) -> None:
        """Take a stiffener whose web is drawn so many mm long, or 0 if it is not drawn."""
        self.bars.append(bar)
        sizes = bar.sizes
        if length and not sizes.solid and not 1 / _TO_SCALE < length / sizes.height < _TO_SCALE:
            self._odd.append(f"{bar.profile} at {place(bar.root)} is {length:.3g} mm long")

    def add_block(self, bar: TracedStiffener, length: float) -> None:
        """As `add`, for a block, which may have been inserted by its tip instead of its root."""
        tip = bar.root + bar.web * length
        if not self._is_on_plating(bar.root) and self._is_on_plating(tip):
            bar = replace(bar, root=tip, web=-bar.web)
        self.add(bar, length)

    def _is_on_plating(self, point: complex) -> bool:
        nearest, gaps = self._tree.query_nearest(as_points([point])[0], return_distance=True)
        return any(gaps <= [NEAR * self._plating[index].thickness for index in nearest])

    def findings(self) -> Iterator[Finding]:
        if self._odd:
            yield _NOT_TO_SCALE(count=len(self._odd), places=several(self._odd))

    def _rooted(self, strokes: Sequence[Stroke]) -> list[_Web]:
        """Return the straight lines with a profile that stand on plating, by their nearer end."""
        straight = [line for line in strokes if line.scantling.profile and len(line.points) == 2]
        ends = [end for line in straight for end in line.points.tolist()]
        points, lengths = as_points(ends), np.repeat([line.length for line in straight], 2)
        reach = NEAR * np.array([strip.thickness for strip in self._plating])
        near = crowding.pairs(points, self._lines, np.minimum(lengths / 2, reach.max(initial=0)))
        root, strip = near.T
        gaps = shapely.distance(points[root], self._lines[strip])
        rise = shapely.distance(points[root ^ 1], self._lines[strip]) - gaps
        stands = (gaps <= reach[strip]) & (rise > _RISES * lengths[root])
        found = defaultdict(list)
        for end, gap in zip(root[stands].tolist(), gaps[stands].tolist(), strict=True):
            found[end // 2].append(_Web(gap, straight[end // 2], ends[end], ends[end ^ 1]))
        return [min(choices, key=lambda web: round(web.gap, 3)) for choices in found.values()]

    def _take(self, bar: TracedStiffener, web: _Web, around: Sequence[Stroke]) -> set[Stroke]:
        """Its flange and the rest of its outline go with it."""
        sizes, length = bar.sizes, web.stroke.length
        height = sizes.height
        wide = 1.1 * max(sizes.flange_width, sizes.web_thickness) * max(length / height, 1)
        own, aside = {web.stroke}, [0.0]
        for one in around:
            local = (one.points - bar.root) / bar.web
            inside = (
                np.abs(local.imag).max() <= wide and np.abs(local.real / length - 0.5).max() < 0.7
            )
            if inside and one.scantling.profile in (None, web.stroke.scantling.profile):
                own.add(one)
                aside += local.imag.tolist()
        offset = max(aside) + min(aside)
        lopsided = abs(offset) > max(0.3 * (max(aside) - min(aside)), 1e-3 * wide)
        turned = lopsided and max(aside) - min(aside) > 1.2 * sizes.web_thickness
        self.add(replace(bar, flange=1j * bar.web * float(np.sign(offset)) * turned), length)
        return own

    def _take_face_plate(self, stroke: Stroke, bar: TracedStiffener) -> bool:
        """A flat bar across the edge of a girder."""
        sizes, line = bar.sizes, polylines.shape(stroke.points)
        for i in self._tree.query(line, "dwithin", NEAR * sizes.web_thickness):
            girder = self._plating[i]
            gaps = polylines.distances(girder.points[[0, -1]].tolist(), line)
            edge = gaps.min() <= NEAR * sizes.web_thickness < gaps.max()
            if sizes.shape == FLAT_BAR and edge and len(stroke.points) == 2:
                half = unit(complex(stroke.points[1] - stroke.points[0])) * sizes.web_height / 2
                ends = stroke.points.mean() + np.array([-half, half])
                self.face_plates.append(
                    Strip(ends, sizes.web_thickness, bar.material, "face plate")
                )
                return True
        return False
