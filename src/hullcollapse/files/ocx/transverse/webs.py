"""Measure the frame that the transverse members at one x give to a line of plating."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points, cross
from hullcollapse.files.ocx.document import required
from hullcollapse.files.ocx.framing import OcxFrame, without_openings
from hullcollapse.files.ocx.geometry.curves import in_section
from hullcollapse.files.ocx.members import OcxPlate, OcxStiffener
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.model.frame import RIGID
from hullcollapse.model.profile import FLAT_BAR, TEE, Profile
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.utilities.arrays import Floats

# In mm. Seams and slots up to this wide do not end a web.
_SLOT = 200.0
# A manhole or lightening hole is at most this wide, in mm, and takes at most this share of the area
# inside the outline of its web.
_MANHOLE, _MANHOLE_SHARE = 1000.0, 0.3
# In mm: the distance from a web's edge within which a face plate lies, and its greatest width.
_AT_EDGE, _WIDEST_FACE_PLATE = 60.0, 1000.0


@dataclass(frozen=True)
class FoundFrame:
    """A frame, as the value of the key `frame`. A `built` frame is made of plates."""

    text: str
    built: bool = False

    @property
    def profile(self) -> Profile | None:
        return None if self.text == RIGID else parse_profile(self.text)

    @property
    def stiffness(self) -> float:
        """The moment of inertia about the plating, in mm⁴, by which frames are ranked."""
        if not (profile := self.profile):
            return math.inf
        flange_area = profile.flange_width * profile.flange_thickness
        return (profile.web_area / 3 + flange_area) * profile.web_height**2


class Web:
    """The transverse members of a frame. `plating` is the section's plating where it meets them."""

    def __init__(self, model: OcxModel, frame: OcxFrame, plating: Sequence[Points]) -> None:
        self._model, self._frame = model, frame
        self._plating = _chords(plating)
        # A plate that rises over half the height of the section is a bulkhead, even without a deck.
        self._deepest = np.ptp(np.concatenate(plating).imag) / 2

    @cached_property
    def shape(self) -> Any:
        """The area of the plates, with their slots and manholes filled in."""
        plates = shapely.union_all([without_openings(plate) for plate in self._frame.plates])
        closed = plates.buffer(_SLOT / 2, join_style="mitre").buffer(-_SLOT / 2, join_style="mitre")
        parts = []
        for part in shapely.get_parts(closed):
            largest = _MANHOLE_SHARE * shapely.Polygon(part.exterior).area
            holes = map(shapely.Polygon, part.interiors)
            large = [h for h in holes if h.area > largest or h.buffer(-_MANHOLE / 2).area]
            parts.append(shapely.Polygon(part.exterior, [hole.exterior for hole in large]))
        return shapely.union_all(parts)

    @cached_property
    def _edges(self) -> Points:
        rings = shapely.get_rings(shapely.get_parts(self.shape))
        return _chords([polylines.points_of(ring) for ring in rings])

    def _depths(self, points: Points, normals: Points, reach: float) -> Floats:
        """Return the depth of the plates along each normal. It is infinite if they join plating."""
        if not self._frame.plates:
            return np.zeros(len(points))
        starts = points + reach * normals
        depths = _distances(starts, normals, self._edges) + reach
        joins = _distances(starts, normals, self._plating) < depths
        inside = shapely.contains_xy(self.shape, starts.real, starts.imag)
        return np.where(inside, np.where(joins | (depths > self._deepest), np.inf, depths), 0.0)

    def frame_of(self, points: Points, reach: float) -> FoundFrame | None:
        """Return the frame of median depth at these points of a line, or None if none touches it.

        The median leaves out brackets, and the corners where a ring turns. `reach` is the gap in mm
        within which a member touches the line. Raises `InputError` if the frame cannot be read.
        """
        tangents = np.gradient(points)
        points, tangents = points[tangents != 0], tangents[tangents != 0]
        normals = 1j * tangents / abs(tangents)
        left, right = (self._depths(points, side * normals, reach) for side in (1, -1))
        of_plates, normals = np.maximum(left, right), np.where(left >= right, normals, -normals)
        stiffeners = self._frame.deepest_stiffeners(points, reach)
        heights = [self._frame.height_of(found) if found else 0.0 for found in stiffeners]
        depths = np.maximum(of_plates, heights)
        if not len(touched := np.flatnonzero(depths)):
            return None
        median = touched[np.argsort(depths[touched], kind="stable")[(len(touched) - 1) // 2]]
        if np.isinf(depths[median]):
            return FoundFrame(RIGID)
        if (stiffener := stiffeners[median]) and heights[median] >= of_plates[median]:
            return FoundFrame(self._profile_text(stiffener))
        return self._built(points[median], normals[median], float(depths[median]))

    def _profile_text(self, stiffener: OcxStiffener) -> str:
        text = self._model.profiles.text_of(stiffener)
        if text is None:
            raise InputError(f"the {self._model.profiles.kind(stiffener)} is not supported")
        return text

    def _thickness(self, plate: OcxPlate) -> float:
        return self._model.document.length(required(plate.element, "PlateMaterial"), "Thickness")

    def _built(self, root: complex, normal: complex, depth: float) -> FoundFrame:
        """Return the equivalent profile of the plate that runs this deep from the root."""
        middle = _point(root + normal * depth / 2)
        web = min(self._frame.plates, key=lambda plate: plate.contour.from_ahead.distance(middle))
        flange = self._face_plate(root + normal * depth, normal)
        profile = Profile(TEE if flange else FLAT_BAR, round(depth), self._thickness(web), *flange)
        text = profile.spelled(2)
        # This refuses sizes that no profile can have.
        parse_profile(text)
        return FoundFrame(text, built=True)

    def _face_plate(self, tip: complex, normal: complex) -> tuple[float, ...]:
        """Return the width and thickness of the largest face plate at a web's tip, if any."""
        # A face plate runs along the edge, which a stiffener that ends there does not.
        near, x = _point(tip).buffer(_AT_EDGE), self._frame.x
        ray = polylines.shape(tip + normal * _AT_EDGE * np.array([-1, 1]))
        found = []
        for stiffener in self._stiffeners_on_plates:
            trace = polylines.shape(in_section(stiffener.trace))
            if trace.crosses(ray) and trace.intersection(near).length > _AT_EDGE:
                profile = parse_profile(self._profile_text(stiffener))
                found.append((profile.height, profile.area / profile.height))
        for plate in self._narrow_plates:
            if any(ray.intersects(polylines.shape(line)) for line in plate.contour.cut(x + 1)):
                found.append((plate.contour.high - plate.contour.low, self._thickness(plate)))
        return max(found, key=math.prod, default=())

    @cached_property
    def _stiffeners_on_plates(self) -> list[OcxStiffener]:
        panels, x = {plate.panel for plate in self._frame.plates}, self._frame.x
        return [
            stiffener
            for stiffener in self._model.members.stiffeners
            if stiffener.panel in panels and abs(sum(stiffener.reach) / 2 - x) < _AT_EDGE
        ]

    @cached_property
    def _narrow_plates(self) -> list[OcxPlate]:
        """The face plates that the model gives as plates."""
        return [
            plate
            for plate in self._model.plates
            if plate.contour.meets(self._frame.x + 1)
            and plate.contour.high - plate.contour.low < _WIDEST_FACE_PLATE
        ]


def _point(point: complex) -> Any:
    return shapely.Point(point.real, point.imag)


def _chords(lines: Sequence[Points]) -> Points:
    """Return two rows, with the start and the end of each chord of the lines."""
    return np.hstack([np.zeros((2, 0)), *([line[:-1], line[1:]] for line in lines)])


def _distances(starts: Points, directions: Points, chords: Points) -> Floats:
    """Return how far each ray runs before it crosses a chord, or infinity."""
    arms, spans, directions = (
        chords[0] - starts[:, None],
        chords[1] - chords[0],
        directions[:, None],
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        along, share = (cross(arms, v) / cross(directions, spans) for v in (spans, directions))
    crossed = (along > 0) & (abs(share - 0.5) <= 0.5 + 1e-9)
    return np.asarray(np.where(crossed, along, np.inf).min(axis=1, initial=np.inf))
