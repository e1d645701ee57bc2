"""The span and frame spacing of plating, from the transverse members that touch it."""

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
from hullcollapse.files.ocx.members import Members, Panel, Plate, Stiffener
from hullcollapse.sections.joining.network import NEAR, as_points, within
from hullcollapse.utilities.arrays import Floats, Mask

# In mm: members this near in x are at one frame, and one that leans by more is at none.
_ONE_FRAME, _LEANING = 40.0, 2000.0
# In mm: no support is sought farther away.
_FARTHEST = 40_000.0
# A transverse stiffener holds the longitudinals if it is so many times as deep.
_DEEP = 1.2
# A field is tried at so many points. Slots and manholes spoil a few, so the worst are set aside.
_POINTS, _SET_ASIDE = 12, 3
# In thicknesses: a narrower field, such as half a face plate, follows its neighbour.
_NARROW = 20


@dataclass(eq=False)
class Frame:
    """The transverse members at one x."""

    x: float
    height_of: Callable[[Stiffener], float]
    plates: list[Plate] = field(default_factory=list)
    bars: list[Stiffener] = field(default_factory=list)

    @cached_property
    def _shapes(self) -> tuple[Any, Floats]:
        """As seen from ahead; and their depths, which is endless for a plate."""
        shapes = [_web(one) for one in self.plates]
        shapes += [polylines.shape(in_section(one.trace)) for one in self.bars]
        depths = [np.inf] * len(self.plates) + [self.height_of(one) for one in self.bars]
        return shapely.STRtree(shapes), np.array(depths)

    @property
    def box(self) -> Any:
        """Round all of its members, as seen from ahead."""
        lines = [plate.contour.points for plate in self.plates] + [bar.trace for bar in self.bars]
        points = np.concatenate(lines)[:, 1:]
        return shapely.box(*(points.min(axis=0) - 1), *(points.max(axis=0) + 1))

    def depths(self, points: Points, reach: float) -> Floats:
        """Of the deepest member at each point; 0 where there is none."""
        (tree, depths), found = self._shapes, np.zeros(len(points))
        which, member = tree.query(as_points(list(points)), "dwithin", reach)
        np.maximum.at(found, which, depths[member])
        return found


def _from(frames: Sequence[Frame], x: float, way: int) -> Iterator[Frame]:
    """Aft of x if `way` is −1 and forward if it is 1, with the nearest first."""
    return (frame for frame in frames[::way] if 0 < way * (frame.x - x) < _FARTHEST)


def _web(plate: Plate) -> Any:
    return plate.panel.holes.taken_from(plate.holes.taken_from(plate.contour.from_ahead))


class Framing:
    def __init__(self, members: Members, height_of: Callable[[Stiffener], float]) -> None:
        self._members, self.frames = members, list[Frame]()
        self._plating: dict[tuple[Panel, float], Any] = {}
        lengthwise = {one.panel for one in members.plates if not one.contour.across}
        found: list[tuple[float, float, Plate | Stiffener]] = [
            (one.contour.low, one.contour.high, one) for one in members.plates if one.contour.across
        ]
        for bar in members.stiffeners:
            own = bar.panel in lengthwise or not bar.panel.plates
            if own and not bar.on_edge and bar.run < bar.length / 5:
                found.append((*bar.reach, bar))
        upright = (((low + high) / 2, one) for low, high, one in found if high - low < _LEANING)
        for x, member in sorted(upright, key=lambda pair: pair[0]):
            if not self.frames or x - self.frames[-1].x > _ONE_FRAME:
                self.frames.append(Frame(x, height_of))
            frame = self.frames[-1]
            (frame.plates if isinstance(member, Plate) else frame.bars).append(cast(Any, member))

    def bay(self, x: float) -> tuple[float, float] | None:
        aft, fore = (next(_from(self.frames, x, way), None) for way in (-1, 1))
        return (aft.x, fore.x) if aft and fore else None

    @cached_property
    def _boxes(self) -> Any:
        return shapely.STRtree([frame.box for frame in self.frames])

    def _in_line_with(self, points: Points, reach: float) -> list[Frame]:
        """The frames that may touch plating which keeps these points along the ship."""
        near = self._boxes.query(polylines.shape(points), "dwithin", reach)
        return [self.frames[index] for index in np.sort(near)]

    def framed(
        self, plating: Sequence[Strip], bars: Sequence[TracedStiffener], x: float
    ) -> list[Strip]:
        """The same plating, with the `span` and `frame_spacing` of each field between junctions."""
        fields = list(strips.runs(strips.parted_at_junctions(plating), through_junctions=False))
        lines = [strips.line_of(run) for run in fields]
        shapes, reach = polylines.shapes(lines), [NEAR * run[0].thickness for run in fields]
        heights = np.zeros(len(fields))
        for i, j in within(shapes, as_points([bar.root for bar in bars]), reach):
            own = bars[j].sizes
            stands = bars[j].owner is fields[i][0].owner and not own.solid
            heights[i] = max(heights[i], own.height * stands)
        wide = [i for i, run in enumerate(fields) if shapes[i].length > _NARROW * run[0].thickness]
        keys = {i: self._keys(fields[i][0], lines[i], heights[i], x) for i in wide}
        # The wide fields of each panel; and under None, those of all panels.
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
            replace(one, of_panel=one.of_panel | keys[i])
            for i, run in enumerate(fields)
            for one in run
        ]

    def _keys(self, strip: Strip, line: Points, height: float, x: float) -> Keys:
        """`height` is that of its longitudinals."""
        least = _DEEP * height or np.inf
        points = polylines.spread(line, _POINTS)
        aft, fore = (self._supports(strip, points, x, way, least) for way in (-1, 1))
        frames, span = np.sort(fore - aft, axis=1)[:, -1 - _SET_ASIDE].round().tolist()
        keys = {"span": span} if span < np.inf else {}
        return keys | ({"frame_spacing": frames} if frames < span and not height else {})

    def _plating_at(self, panel: Panel, x: float) -> Any:
        """None if it has none there. All fields of a panel ask for the same frames."""
        if (panel, x) not in self._plating:
            lines = polylines.shapes(self._members.lines(panel.plates, x))
            self._plating[panel, x] = shapely.multilinestrings(lines) if len(lines) else None
        return self._plating[panel, x]

    def _supports(self, strip: Strip, points: Points, x: float, way: int, least: float) -> Floats:
        """For each point, the x of the nearest member of any depth, and of a depth that holds."""
        found, panel = np.full((2, len(points)), way * np.inf), cast(Panel, strip.owner)
        met = (one.contour for one in panel.plates if one.contour.meets(x))
        straight = all(one.prismatic for one in met)
        reach = NEAR * strip.thickness + 10
        for frame in _from(self._in_line_with(points, reach) if straight else self.frames, x, way):
            if not straight and (plating := self._plating_at(panel, frame.x - way)) is not None:
                points = polylines.nearest(points, plating)
            depths = frame.depths(points, reach)
            open_still: Mask = np.isinf(found)
            found[open_still & np.stack([depths > 0, depths >= least])] = frame.x
            if np.isfinite(found).all():
                break
        return found
