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
from hullcollapse.files.dxf.items import Stroke
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.joining.network import NEAR, as_points
from hullcollapse.sections.layout.lines import unit

# The tip of a web is further from the plating than its root by at least this share of its length.
_RISES = 0.15
# A web that is drawn too long or too short by more than this factor is reported.
_TO_SCALE = 1.5

_NOT_TO_SCALE = FindingType(
    "taken-not-to-scale",
    WARNING,
    "`count` stiffeners are drawn much longer or shorter than the height of their profile",
    "The drawn length differs greatly from the height of the profile for {count:stiffener}, and "
    "the height of the profile was used: {places}.",
    "Check the unit of the drawing and the profiles.",
)


class _Web(NamedTuple):
    gap: float
    stroke: Stroke
    root: complex
    tip: complex


class Webs:
    """Finds the stiffeners and face plates among the lines that are not plating.

    `strokes` are in mm. `unused` lists the lines that belong to no stiffener or face plate.
    """

    def __init__(
        self,
        strokes: Sequence[Stroke],
        plating: Sequence[Strip],
        stiffener_of: Callable[[Stroke], TracedStiffener],
    ) -> None:
        self.stiffeners, self.face_plates = list[TracedStiffener](), list[Strip]()
        self._plating, self._not_to_scale = plating, list[str]()
        self._lines = polylines.shapes([strip.points for strip in plating])
        self._tree = shapely.STRtree(self._lines)
        remaining, webs = set(strokes), self._rooted(strokes)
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
            if web.stroke in remaining:
                stiffener = replace(
                    stiffener_of(web.stroke), root=web.root, web=unit(web.tip - web.root)
                )
                remaining -= self._add_with_outline(
                    stiffener, web, [line for line in around[web.stroke] if line in remaining]
                )
        for stroke in strokes:
            if (
                stroke in remaining
                and stroke.scantling.profile
                and self._add_face_plate(stroke, stiffener_of(stroke))
            ):
                remaining.remove(stroke)
        self.unused = [stroke for stroke in strokes if stroke in remaining]

    def add(self, stiffener: TracedStiffener, length: float) -> None:
        """Add a stiffener. `length` is the drawn length of its web in mm, or 0 if not drawn."""
        self.stiffeners.append(stiffener)
        sizes = stiffener.sizes
        if length and not sizes.solid and not 1 / _TO_SCALE < length / sizes.height < _TO_SCALE:
            self._not_to_scale.append(
                f"{stiffener.profile} at {place(stiffener.root)} is {length:.3g} mm long"
            )

    def add_block(self, stiffener: TracedStiffener, length: float) -> None:
        """As `add`, for a block, which may have been inserted by its tip instead of its root."""
        tip = stiffener.root + stiffener.web * length
        if not self._is_on_plating(stiffener.root) and self._is_on_plating(tip):
            stiffener = replace(stiffener, root=tip, web=-stiffener.web)
        self.add(stiffener, length)

    def _is_on_plating(self, point: complex) -> bool:
        nearest, gaps = self._tree.query_nearest(as_points([point])[0], return_distance=True)
        return any(gaps <= [NEAR * self._plating[index].thickness for index in nearest])

    def findings(self) -> Iterator[Finding]:
        if self._not_to_scale:
            yield _NOT_TO_SCALE(count=len(self._not_to_scale), places=several(self._not_to_scale))

    def _rooted(self, strokes: Sequence[Stroke]) -> list[_Web]:
        """Return the straight lines with a profile that end on plating. That end is the root."""
        straight = [line for line in strokes if line.scantling.profile and len(line.points) == 2]
        ends = [end for line in straight for end in line.points.tolist()]
        points, lengths = as_points(ends), np.repeat([line.length for line in straight], 2)
        reach = NEAR * np.array([strip.thickness for strip in self._plating])
        near = crowding.pairs(points, self._lines, np.minimum(lengths / 2, reach.max(initial=0)))
        root, strip = near.T
        gaps = shapely.distance(points[root], self._lines[strip])
        rise = shapely.distance(points[root ^ 1], self._lines[strip]) - gaps
        attached = (gaps <= reach[strip]) & (rise > _RISES * lengths[root])
        found = defaultdict(list)
        for end, gap in zip(root[attached].tolist(), gaps[attached].tolist(), strict=True):
            found[end // 2].append(_Web(gap, straight[end // 2], ends[end], ends[end ^ 1]))
        return [min(choices, key=lambda web: round(web.gap, 3)) for choices in found.values()]

    def _add_with_outline(
        self, stiffener: TracedStiffener, web: _Web, around: Sequence[Stroke]
    ) -> set[Stroke]:
        """Add a stiffener, and return its lines: the web, any flange and any outline."""
        sizes, length = stiffener.sizes, web.stroke.length
        height = sizes.height
        wide = 1.1 * max(sizes.flange_width, sizes.web_thickness) * max(length / height, 1)
        lines, aside = {web.stroke}, [0.0]
        for stroke in around:
            local = (stroke.points - stiffener.root) / stiffener.web
            inside = (
                np.abs(local.imag).max() <= wide and np.abs(local.real / length - 0.5).max() < 0.7
            )
            if inside and stroke.scantling.profile in (None, web.stroke.scantling.profile):
                lines.add(stroke)
                aside += local.imag.tolist()
        offset = max(aside) + min(aside)
        lopsided = abs(offset) > max(0.3 * (max(aside) - min(aside)), 1e-3 * wide)
        one_sided = lopsided and max(aside) - min(aside) > 1.2 * sizes.web_thickness
        flange = 1j * stiffener.web * float(np.sign(offset)) if one_sided else 0j
        self.add(replace(stiffener, flange=flange), length)
        return lines

    def _add_face_plate(self, stroke: Stroke, stiffener: TracedStiffener) -> bool:
        """Add the line as a face plate if it is a flat bar across the edge of a girder."""
        sizes, line = stiffener.sizes, polylines.shape(stroke.points)
        for i in self._tree.query(line, "dwithin", NEAR * sizes.web_thickness):
            girder = self._plating[i]
            gaps = polylines.distances(girder.points[[0, -1]].tolist(), line)
            edge = gaps.min() <= NEAR * sizes.web_thickness < gaps.max()
            if sizes.shape == FLAT_BAR and edge and len(stroke.points) == 2:
                half = unit(complex(stroke.points[1] - stroke.points[0])) * sizes.web_height / 2
                ends = stroke.points.mean() + np.array([-half, half])
                self.face_plates.append(
                    Strip(ends, sizes.web_thickness, stiffener.material, "face plate")
                )
                return True
        return False
