"""Find the span and frame spacing of plating, from the transverse members that touch it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import multimode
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
class OcxFrame:
    """The transverse members at one x."""

    x: float
    height_of: Callable[[OcxStiffener], float]
    plates: list[OcxPlate] = field(default_factory=list)
    stiffeners: list[OcxStiffener] = field(default_factory=list)

    @cached_property
    def _shapes(self) -> tuple[Any, Floats]:
        """The members' shapes as seen from ahead, and their depths. A plate's depth is infinite."""
        shapes = [without_openings(plate) for plate in self.plates]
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

    def deepest_stiffeners(self, points: Points, reach: float) -> list[OcxStiffener | None]:
        """Return the deepest stiffener at each point, or None where there is none."""
        (tree, depths), found = self._shapes, list[OcxStiffener | None]([None] * len(points))
        pairs = tree.query(as_points(list(points)), "dwithin", reach).T.tolist()
        for point, member in sorted(pairs, key=lambda pair: depths[pair[1]]):
            if member >= len(self.plates):
                found[point] = self.stiffeners[member - len(self.plates)]
        return found


@dataclass(eq=False)
class OcxField:
    """The plating of one panel between two junctions.

    `frames` are the two that give its `frame_spacing`, or else its `span`. A narrow field has none,
    and takes the keys of its `neighbours`.
    """

    strips: list[Strip]
    line: Points
    keys: Keys = field(default_factory=dict)
    frames: list[OcxFrame] = field(default_factory=list)
    neighbours: list["OcxField"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.strips[0].name

    @property
    def owner(self) -> OcxPanel:
        return cast(OcxPanel, self.strips[0].owner)

    @property
    def reach(self) -> float:
        """The gap within which a transverse member touches the plating, in mm."""
        return NEAR * self.strips[0].thickness + 10

    @cached_property
    def points(self) -> Points:
        """The points at which the supports are found."""
        return polylines.spread(self.line, _POINTS)

    @cached_property
    def shape(self) -> Any:
        return polylines.shape(self.line)

    def is_prismatic(self, x: float) -> bool:
        """Whether the panel's plates at x keep their cross-section along the ship."""
        return all(plate.contour.prismatic for plate in self.owner.plates if plate.contour.meets(x))


def frames_from(frames: Sequence[OcxFrame], x: float, sign: int) -> Iterator[OcxFrame]:
    """Yield the frames aft of x (`sign` −1) or forward of x (`sign` 1), the nearest first."""
    return (frame for frame in frames[::sign] if 0 < sign * (frame.x - x) < _FARTHEST)


def without_openings(plate: OcxPlate) -> Any:
    """Return the area of a transverse plate as seen from ahead, without its openings."""
    return plate.panel.holes.taken_from(plate.holes.taken_from(plate.contour.from_ahead))


class OcxFraming:
    """The transverse members of a model, grouped into `frames` from aft to fore."""

    def __init__(self, members: OcxMembers, height_of: Callable[[OcxStiffener], float]) -> None:
        self._members, self.frames = members, list[OcxFrame]()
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
                self.frames.append(OcxFrame(x, height_of))
            frame = self.frames[-1]
            (frame.plates if isinstance(member, OcxPlate) else frame.stiffeners).append(
                cast(Any, member)
            )

    def bay(self, x: float) -> tuple[float, float] | None:
        """Return the x of the frames aft and forward of x, or None if either is missing."""
        aft, fore = (next(frames_from(self.frames, x, sign), None) for sign in (-1, 1))
        return (aft.x, fore.x) if aft and fore else None

    @cached_property
    def _boxes(self) -> Any:
        return shapely.STRtree([frame.box for frame in self.frames])

    def _in_line_with(self, points: Points, reach: float) -> list[OcxFrame]:
        """Return the frames that may touch prismatic plating through these points."""
        near = self._boxes.query(polylines.shape(points), "dwithin", reach)
        return [self.frames[index] for index in np.sort(near)]

    def fields(
        self, plating: Sequence[Strip], stiffeners: Sequence[TracedStiffener], x: float
    ) -> list[OcxField]:
        """Divide the plating into fields, each with its `span` and `frame_spacing`."""
        runs = strips.runs(strips.split_at_junctions(plating), through_junctions=False)
        fields = [OcxField(run, strips.line_of(run)) for run in runs]
        shapes = polylines.shapes([plate_field.line for plate_field in fields])
        reach = [NEAR * plate_field.strips[0].thickness for plate_field in fields]
        heights = np.zeros(len(fields))
        for i, j in within(shapes, as_points([stiffener.root for stiffener in stiffeners]), reach):
            sizes = stiffeners[j].sizes
            if stiffeners[j].owner is fields[i].owner and not sizes.solid:
                heights[i] = max(heights[i], sizes.height)
        widths = shapely.length(shapes)
        wide = [
            i for i in range(len(fields)) if widths[i] > _NARROW * fields[i].strips[0].thickness
        ]
        # The wide fields of each panel. The key None lists those of all panels.
        groups = defaultdict[object, list[int]](list, {None: wide})
        for i in wide:
            self._measure(fields[i], heights[i], x)
            groups[fields[i].owner].append(i)
        trees = {owner: shapely.STRtree(shapes[group]) for owner, group in groups.items()}
        for i in sorted(set(range(len(fields))) - set(wide)):
            if heights[i] > 0 or not wide:
                self._measure(fields[i], heights[i], x)
            else:
                owner = fields[i].owner if fields[i].owner in groups else None
                nearest = np.sort(trees[owner].query_nearest(shapes[i]))
                fields[i].neighbours = [fields[groups[owner][j]] for j in nearest]
                fields[i].keys = fields[i].neighbours[0].keys
        return fields

    def _measure(self, plate_field: OcxField, height: float, x: float) -> None:
        """Find a field's supports and keys. `height` is that of its stiffeners."""
        min_depth = _DEEP * height or np.inf
        aft, fore = (self._supports(plate_field, x, sign, min_depth) for sign in (-1, 1))
        frames, span = np.sort(fore - aft, axis=1)[:, -1 - _IGNORED].round().tolist()
        if span < np.inf:
            plate_field.keys["span"] = span
            plate_field.frames = self._most_common(aft[1], fore[1])
        if frames < span and not height:
            plate_field.keys["frame_spacing"] = frames
            plate_field.frames = self._most_common(aft[0], fore[0])

    def _most_common(self, *sides: Floats) -> list[OcxFrame]:
        """Return the frame that supports the most points on each side, from the x of each."""
        by_x = {frame.x: frame for frame in self.frames}
        return [by_x[max(multimode(xs[np.isfinite(xs)].tolist()))] for xs in sides]

    def points_beside(self, plate_field: OcxField, frame: OcxFrame, x: float) -> Points:
        """Return the field's points, moved to its plating at a frame. The cut is at x."""
        plating = self._plating_beside(plate_field, frame, x)
        points = plate_field.points
        return points if plating is None else polylines.nearest(points, plating)

    def lines_beside(self, fields: Sequence[OcxField], frame: OcxFrame, x: float) -> list[Points]:
        """Return the plating of these fields at a frame. The cut is at x."""
        found = {member: self._plating_beside(member, frame, x) for member in fields}
        moved = shapely.get_parts(list({id(shape): shape for shape in found.values()}.values()))
        unmoved = [plate_field.line for plate_field, shape in found.items() if shape is None]
        return [*unmoved, *map(polylines.points_of, moved)]

    def _plating_beside(self, plate_field: OcxField, frame: OcxFrame, x: float) -> Any:
        """Return the plating of the field's panel at a frame, if that may differ from the cut's."""
        if plate_field.is_prismatic(x):
            return None
        return self._plating_at(plate_field.owner, frame.x - np.sign(frame.x - x))

    def _plating_at(self, panel: OcxPanel, x: float) -> Any:
        """Return the panel's plating at x, or None. It is cached for all of its fields."""
        if (panel, x) not in self._plating:
            lines = polylines.shapes(self._members.lines(panel.plates, x))
            self._plating[panel, x] = shapely.multilinestrings(lines) if len(lines) else None
        return self._plating[panel, x]

    def _supports(self, plate_field: OcxField, x: float, sign: int, min_depth: float) -> Floats:
        """Return two rows, with the x of the nearest transverse member for each point.

        The first row counts members of any depth, and the second only those of at least
        `min_depth`.
        """
        points, panel, reach = plate_field.points, plate_field.owner, plate_field.reach
        found, straight = np.full((2, len(points)), sign * np.inf), plate_field.is_prismatic(x)
        for frame in frames_from(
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
