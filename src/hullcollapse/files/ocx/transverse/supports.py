"""Find the frames of the plate fields at a cut, and the bulkheads on each side of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np
import shapely

from hullcollapse.errors import InputError, listed
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import Keys, Strip
from hullcollapse.files.cad.wording import several
from hullcollapse.files.ocx.framing import OcxField, OcxFrame, frames_from
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.transverse.webs import FoundFrame, Web
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.frame import RIGID
from hullcollapse.utilities.units import METRE

# A bulkhead covers at least this share of the convex hull of the section. The webs of a double hull
# cover less.
_BULKHEAD_SHARE = 0.4
# Built frames whose depths differ by less than this share are taken as one, so that rounding does
# not split a panel or make a section unsymmetric.
_SAME_DEPTH = 0.02
_STIFFNESS = attrgetter("stiffness")

_FRAMES = FindingType(
    "taken-frames",
    NOTE,
    "`count` kinds of frame were found in the model",
    "The frames are the weaker of those aft and forward of the cut: {which}.",
)
_BUILT = FindingType(
    "assumed-frame-profile",
    NOTE,
    "frames that are built of plates were imported as equivalent profiles",
    "The frames of {panels:8} are built of plates. Each was imported as a profile of its median "
    "depth, with any face plate. Brackets were not added, and slots and manholes not deducted.",
)
_UNREAD = FindingType(
    "left-out-frames",
    WARNING,
    "frames were found but could not be read",
    "The frames of {panels:8} could not be read, so they are taken as rigid: {cause}.",
    "If they are light, the result is too high. Give these panels a `frame`.",
)
_ORDINARY = FindingType(
    "assumed-ordinary-frames",
    NOTE,
    "transversely framed plating has its ordinary frames as `frame`",
    "The `frame` of the transversely framed plating of {panels:8} is its ordinary frame, at "
    "`frame_spacing`. The stiffness of any web frames there is not counted.",
)
_NOT_FOUND = FindingType(
    "assumed-frames-rigid",
    NOTE,
    "some plating has no frames in the model",
    "No frames were found for plating of {panels:8}. It has no `frame`, so its frames are taken as "
    "rigid.",
)
_BULKHEADS = FindingType(
    "taken-bulkheads",
    NOTE,
    "the transverse bulkheads on each side of the cut are this far apart, mm",
    "The cut lies between transverse bulkheads at x = {aft:g} and {fore:g} m, so "
    "`bulkhead_spacing` is {value:g} mm.",
)
_NO_BULKHEADS = FindingType(
    "left-out-bulkheads",
    NOTE,
    "no transverse bulkhead was found on one side of the cut, or on either",
    "No transverse bulkhead that supports all of {panels:8} was found {side} of the cut. Give "
    "the length of the compartment as `bulkhead_spacing`.",
)


class TransverseSupports:
    """The `frames` of the plate fields at x, and the `bulkheads` aft and forward, or None."""

    def __init__(self, model: OcxModel, fields: Sequence[OcxField], x: float) -> None:
        self._model, self.fields, self._x = model, fields, x
        self._measured = [field for field in fields if not field.neighbours]
        self._webs, self._unread = dict[OcxFrame, Web](), dict[OcxField, str]()
        self.frames = {field: frame for field in self._measured if (frame := self._weaker(field))}
        self._even_out_depths()
        self._flexible = [field for field, frame in self.frames.items() if frame.profile]
        self.bulkheads = [next(self._bulkheads(sign), None) for sign in (-1, 1)]

    def _web(self, frame: OcxFrame) -> Web:
        if frame not in self._webs:
            plating = self._model.framing.lines_beside(self._measured, frame, self._x)
            self._webs[frame] = Web(self._model, frame, plating)
        return self._webs[frame]

    def _frame_at(self, field: OcxField, frame: OcxFrame) -> FoundFrame | None:
        points = self._model.framing.points_beside(field, frame, self._x)
        return self._web(frame).frame_of(points, field.reach)

    def _weaker(self, field: OcxField) -> FoundFrame | None:
        try:
            found = [self._frame_at(field, frame) for frame in field.frames]
        except InputError as error:
            self._unread[field] = str(error)
            return None
        return min(filter(None, found), key=_STIFFNESS, default=None)

    def _bulkheads(self, sign: int) -> Iterator[OcxFrame]:
        """Yield the frames that close the section and hold all of its flexibly framed plating."""
        points = np.concatenate([field.line for field in self.fields])
        least_area = _BULKHEAD_SHARE * polylines.shape(points).convex_hull.area
        for frame in frames_from(self._model.framing.frames, self._x, sign):
            # The first sum is quick, and rules out most frames.
            if (
                shapely.area([plate.contour.from_ahead for plate in frame.plates]).sum()
                > least_area
                and self._web(frame).shape.area > least_area
                and all(self._holds(frame, field) for field in (*self._flexible, *self._unread))
            ):
                yield frame

    def _holds(self, frame: OcxFrame, field: OcxField) -> bool:
        try:
            return self._frame_at(field, frame) == FoundFrame(RIGID)
        except InputError:
            # Only a frame that is not rigid has scantlings to read.
            return False

    def _even_out_depths(self) -> None:
        """Replace each built frame by the shallowest of those that are almost the same."""
        built = {frame: frame.profile for frame in self.frames.values() if frame.built}
        profiles = [(frame, profile) for frame, profile in built.items() if profile]
        successors, latest = (
            dict[FoundFrame, FoundFrame](),
            dict[object, tuple[float, FoundFrame]](),
        )
        for frame, profile in sorted(profiles, key=lambda pair: pair[1].web_height):
            other_sizes, depth = replace(profile, web_height=0), profile.web_height
            previous_depth, shallowest = latest.get(other_sizes, (0.0, frame))
            successors[frame] = shallowest if depth < (1 + _SAME_DEPTH) * previous_depth else frame
            latest[other_sizes] = depth, successors[frame]
        self.frames = {field: successors.get(frame, frame) for field, frame in self.frames.items()}

    @property
    def strips(self) -> list[Strip]:
        """The plating, with the `span`, `frame_spacing` and `frame` of each field."""
        strips = []
        for field in self.fields:
            found = (self.frames.get(source) for source in field.neighbours or [field])
            frame = min(filter(None, found), key=_STIFFNESS, default=None)
            keys = field.keys | ({"frame": frame.text} if frame else {})
            strips += [replace(strip, of_panel=strip.of_panel | keys) for strip in field.strips]
        return strips

    @property
    def of_section(self) -> Keys:
        """The key `bulkhead_spacing`, if there is a bulkhead on each side."""
        aft, fore = self.bulkheads
        return {"bulkhead_spacing": float(round(fore.x - aft.x))} if aft and fore else {}

    def findings(self) -> Iterator[Finding]:
        names = defaultdict[FoundFrame, dict[str, None]](dict)
        for field, frame in self.frames.items():
            names[frame][field.name] = None
        if names:
            uses = (
                f"{frame.text} for {listed(names[frame], 4)}"
                for frame in sorted(names, key=_STIFFNESS)
            )
            yield _FRAMES(count=len(names), which=several(uses, 12))
        if built := [name for frame in names if frame.built for name in names[frame]]:
            yield _BUILT(panels=built)
        if ordinary := [field.name for field in self._flexible if "frame_spacing" in field.keys]:
            yield _ORDINARY(panels=ordinary)
        known = self.frames.keys() | self._unread.keys()
        if names and (frameless := [field.name for field in self._measured if field not in known]):
            yield _NOT_FOUND(panels=frameless)
        if self._unread:
            panels = [field.name for field in self._unread]
            yield _UNREAD(panels=panels, cause=next(iter(self._unread.values())))
        aft, fore = self.bulkheads
        if aft and fore:
            spacing = self.of_section["bulkhead_spacing"]
            yield _BULKHEADS(value=spacing, aft=round(aft.x) / METRE, fore=round(fore.x) / METRE)
        elif flexible := [field.name for field in self._flexible]:
            side = "forward" if aft else "aft" if fore else "aft or forward"
            yield _NO_BULKHEADS(panels=flexible, side=side)
