"""Find the span and frame spacing of plating, from the transverse members that touch it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.tracing import Keys, Strip, TracedStiffener
from hullcollapse.files.ocx.geometry.curves import in_section
from hullcollapse.files.ocx.members import OcxMembers, OcxPanel, OcxPlate, OcxStiffener
from hullcollapse.sections.joining.network import NEAR, as_points, within
from hullcollapse.utilities.arrays import Floats, Mask

# In mm: members within the first distance in x belong to one frame. A member that extends over more
# than the second distance in x belongs to no frame.
_ONE_FRAME, _LEANING = 40.0, 2000.0
# The maximum distance at which supports are searched for, in mm.
_FARTHEST = 40_000.0
# A transverse stiffener supports the longitudinal stiffeners if it is this many times as deep.
_DEEP = 1.2
# The span of a field is measured at this many points. The longest few are ignored, because they may
# lie in slots or manholes.
_POINTS, _IGNORED = 12, 3
# A field narrower than this many thicknesses, such as half a face plate, uses the span of its
# neighbour.
_NARROW = 20


@dataclass(eq=False)
class Frame:
    """The transverse members at one x."""

    x: float
    height_of: Callable[[OcxStiffener], float]
    plates: list[OcxPlate] = field(default_factory=list)
    stiffeners: list[OcxStiffener] = field(default_factory=list)

    @cached_property
    def _shapes(self) -> tuple[Any, Floats]:
        """The members' shapes as seen from ahead, and their depths. A plate's depth is infinite."""
        shapes = [_web(plate) for plate in self.plates]
        shapes += [polylines.shape(in_section(stiffener.trace)) for stiffener in self.stiffeners]
        depths = [np.inf] * len(self.plates) + [
            self.height_of(stiffener) for stiffener in self.stiffeners
        ]
        return shapely.STRtree(shapes), np.array(depths)

    @property
    def box(self) -> Any:
        """The bounding box of all members, as seen from ahead."""
        lines = [plate.contour.points for plate in self.plates] + [
            stiffener.trace for stiffener in self.stiffeners
        ]
        points = np.concatenate(lines)[:, 1:]
        return shapely.box(*(points.min(axis=0) - 1), *(points.max(axis=0) + 1))

    def depths(self, points: Points, reach: float) -> Floats:
        """Return the depth of the deepest member at each point, or 0 where there is none."""
        (tree, depths), found = self._shapes, np.zeros(len(points))
        which, member = tree.query(as_points(list(points)), "dwithin", reach)
        np.maximum.at(found, which, depths[member])
        return found


def _frames_from(frames: Sequence[Frame], x: float, sign: int) -> Iterator[Frame]:
    """Yield the frames aft of x (`sign` −1) or forward of x (`sign` 1), the nearest first."""
    return (frame for frame in frames[::sign] if 0 < sign * (frame.x - x) < _FARTHEST)


def _web(plate: OcxPlate) -> Any:
    """Return the area of a transverse plate as seen from ahead, without its openings."""
    return plate.panel.holes.taken_from(plate.holes.taken_from(plate.contour.from_ahead))


class OcxFraming:
    """The transverse members of a model, grouped into `frames` from aft to fore."""

    def __init__(self, members: OcxMembers, height_of: Callable[[OcxStiffener], float]) -> None:
        self._members, self.frames = members, list[Frame]()
        self._plating: dict[tuple[OcxPanel, float], Any] = {}
        lengthwise = {plate.panel for plate in members.plates if not plate.contour.is_transverse}
        found: list[tuple[float, float, OcxPlate | OcxStiffener]] = [
            (plate.contour.low, plate.contour.high, plate)
            for plate in members.plates
            if plate.contour.is_transverse
        ]
        for stiffener in members.stiffeners:
            on_longitudinal_panel = stiffener.panel in lengthwise or not stiffener.panel.plates
            if (
                on_longitudinal_panel
                and not stiffener.on_edge
                and stiffener.run < stiffener.length / 5
            ):
                found.append((*stiffener.reach, stiffener))
        upright = (
            ((low + high) / 2, member) for low, high, member in found if high - low < _LEANING
        )
        for x, member in sorted(upright, key=lambda pair: pair[0]):
            if not self.frames or x - self.frames[-1].x > _ONE_FRAME:
                self.frames.append(Frame(x, height_of))
            frame = self.frames[-1]
            (frame.plates if isinstance(member, OcxPlate) else frame.stiffeners).append(
                cast(Any, member)
            )

    def bay(self, x: float) -> tuple[float, float] | None:
        """Return the x of the frames aft and forward of x, or None if either is missing."""
        aft, fore = (next(_frames_from(self.frames, x, sign), None) for sign in (-1, 1))
        return (aft.x, fore.x) if aft and fore else None

    @cached_property
    def _boxes(self) -> Any:
        return shapely.STRtree([frame.box for frame in self.frames])

    def _in_line_with(self, points: Points, reach: float) -> list[Frame]:
        """Return the frames that may touch prismatic plating through these points."""
        near = self._boxes.query(polylines.shape(points), "dwithin", reach)
        return [self.frames[index] for index in np.sort(near)]

    def framed(
        self, plating: Sequence[Strip], stiffeners: Sequence[TracedStiffener], x: float
    ) -> list[Strip]:
        """Return the plating, with the `span` and `frame_spacing` of each plate field."""
        fields = list(strips.runs(strips.split_at_junctions(plating), through_junctions=False))
        lines = [strips.line_of(run) for run in fields]
        shapes, reach = polylines.shapes(lines), [NEAR * run[0].thickness for run in fields]
        heights = np.zeros(len(fields))
        for i, j in within(shapes, as_points([stiffener.root for stiffener in stiffeners]), reach):
            sizes = stiffeners[j].sizes
            if stiffeners[j].owner is fields[i][0].owner and not sizes.solid:
                heights[i] = max(heights[i], sizes.height)
        wide = [i for i, run in enumerate(fields) if shapes[i].length > _NARROW * run[0].thickness]
        keys = {i: self._keys(fields[i][0], lines[i], heights[i], x) for i in wide}
        # The wide fields of each panel. The key None lists those of all panels.
        groups = defaultdict[object, list[int]](list, {None: wide})
        for i in wide:
            groups[fields[i][0].owner].append(i)
        trees = {owner: shapely.STRtree(shapes[group]) for owner, group in groups.items()}
        for i in sorted(set(range(len(fields))) - set(wide)):
            if heights[i] > 0 or not wide:
                keys[i] = self._keys(fields[i][0], lines[i], heights[i], x)
            else:
                owner = fields[i][0].owner if fields[i][0].owner in groups else None
                keys[i] = keys[groups[owner][trees[owner].query_nearest(shapes[i]).min()]]
        return [
            replace(strip, of_panel=strip.of_panel | keys[i])
            for i, run in enumerate(fields)
            for strip in run
        ]

    def _keys(self, strip: Strip, line: Points, height: float, x: float) -> Keys:
        """Return a field's `span` and `frame_spacing`. `height` is that of its stiffeners."""
        min_depth = _DEEP * height or np.inf
        points = polylines.spread(line, _POINTS)
        aft, fore = (self._supports(strip, points, x, sign, min_depth) for sign in (-1, 1))
        frames, span = np.sort(fore - aft, axis=1)[:, -1 - _IGNORED].round().tolist()
        keys = {"span": span} if span < np.inf else {}
        return keys | ({"frame_spacing": frames} if frames < span and not height else {})

    def _plating_at(self, panel: OcxPanel, x: float) -> Any:
        """Return the panel's plating at x, or None. It is cached for all of its fields."""
        if (panel, x) not in self._plating:
            lines = polylines.shapes(self._members.lines(panel.plates, x))
            self._plating[panel, x] = shapely.multilinestrings(lines) if len(lines) else None
        return self._plating[panel, x]

    def _supports(
        self, strip: Strip, points: Points, x: float, sign: int, min_depth: float
    ) -> Floats:
        """Return two rows, with the x of the nearest transverse member for each point.

        The first row counts members of any depth, and the second only those of at least
        `min_depth`.
        """
        found, panel = np.full((2, len(points)), sign * np.inf), cast(OcxPanel, strip.owner)
        met = (plate.contour for plate in panel.plates if plate.contour.meets(x))
        straight = all(contour.prismatic for contour in met)
        reach = NEAR * strip.thickness + 10
        for frame in _frames_from(
            self._in_line_with(points, reach) if straight else self.frames, x, sign
        ):
            if not straight and (plating := self._plating_at(panel, frame.x - sign)) is not None:
                points = polylines.nearest(points, plating)
            depths = frame.depths(points, reach)
            not_found: Mask = np.isinf(found)
            found[not_found & np.stack([depths > 0, depths >= min_depth])] = frame.x
            if np.isfinite(found).all():
                break
        return found
