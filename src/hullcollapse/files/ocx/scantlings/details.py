"""Offsets of members from their moulded lines, and cut-outs and end cuts of stiffeners."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import TracedStiffener
from hullcollapse.files.ocx.document import (
    Element,
    OcxDocument,
    attribute,
    child,
    is_true,
    required,
)
from hullcollapse.files.ocx.geometry.holes import bands
from hullcollapse.files.ocx.members import OcxStiffener
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.values import as_number
from hullcollapse.utilities.units import METRE

# An offset of less than this many thicknesses only says on which side of its moulded line the steel
# lies.
_MOULDED_SIDE = 1.05
# The length of a taper of about 1 in 3, in heights of the profile. Few end cuts are longer.
_TAPER = 3.0

_SHIFTED = FindingType(
    "taken-offset",
    NOTE,
    "`count` stiffeners were moved by their offset; the value is the largest offset, mm",
    "The model's OffsetU, of up to {value:g} mm, moved {count:stiffener} of {panels:8} sideways "
    "from the trace line.",
)
_NOT_SHIFTED = FindingType(
    "left-out-offsets",
    WARNING,
    "the offset `name` of `count` members was not applied; the value is the largest offset, mm",
    "The {name} of up to {value:g} mm was not applied to {count:member} of {panels:8}, because "
    "{why}.",
    "That steel is not in its true position. Move it in the section.",
)
_WHY_NOT = {
    "plates' Offset": "a section joins its plates on their moulded surfaces",
    "stiffeners' Offset": "a stiffener is always placed on the face of its plate",
    "OffsetV": "a stiffener is always placed on the face of its plate",
    "OffsetU": "its direction is not known without a FlangeDirection",
}
_CUT_OUT = FindingType(
    "taken-stiffener-openings",
    NOTE,
    "the cut passes through cut-outs in `count` stiffeners; the value is the largest share of "
    "area lost",
    "The cut passes through cut-outs in {count:stiffener} of {panels:8}. The lost area, up to "
    "{value:%} of a profile, was deducted through the stiffener's `efficiency`. Buckling is "
    "calculated for the whole profile.",
)
_CUT_OUT_BESIDE = FindingType(
    "left-out-stiffener-openings",
    NOTE,
    "`count` stiffeners have cut-outs that the cut misses; the nearest is at this x, m",
    "The cut misses the cut-outs in {count:stiffener} of {panels:8}. The nearest is at x = "
    "{value:g} m. A cut-out is deducted only if the cut passes through it.",
)
_END_CUT = FindingType(
    "left-out-end-cuts",
    WARNING,
    "`count` stiffeners are cut back near the cut, or sniped in the same frame space",
    "The full profile was used for {count:stiffener} of {panels:8}, despite an end that is cut "
    "back near the cut or sniped in the same frame space.",
    "The result may be too high. Give these stiffeners `continuous = false`, or cut elsewhere.",
)


class Details:
    """Applies the offsets and cut-outs at a cut, and reports those that it cannot apply.

    `bay` gives the x of the frames aft and forward of the cut, in mm.
    """

    def __init__(self, document: OcxDocument, x: float, bay: tuple[float, float]) -> None:
        self._document, self._x, self._bay = document, x, bay
        # Each entry starts with the name of its panel.
        self._not_shifted = defaultdict[str, list[tuple[str, float]]](list)
        self._shifted: list[tuple[str, float]] = []
        self._lost: list[tuple[str, float]] = []
        self._beside: list[tuple[str, float]] = []
        self._end_cuts: list[str] = []

    def _offset(self, parent: Element, name: str, thickness: float) -> float:
        offset = self._document.stated(parent, name) or 0.0
        return offset if abs(offset) > _MOULDED_SIDE * thickness else 0.0

    def note_plate_offset(self, plate: Element, thickness: float, panel: str) -> None:
        if offset := self._offset(plate, "Offset", thickness):
            self._not_shifted["plates' Offset"].append((panel, abs(offset)))

    def note_web_offsets(self, stiffener: OcxStiffener, thickness: float, with_v: bool) -> None:
        """Record a stiffener's offsets that are not applied.

        `thickness` is that of the web or its plating, whichever is greater.
        """
        element, panel = stiffener.element, stiffener.panel.name
        if offset := self._offset(element, "Offset", thickness):
            self._not_shifted["stiffeners' Offset"].append((panel, abs(offset)))
        if with_v and (
            offset := self._offset(required(element, "SectionRef"), "OffsetV", thickness)
        ):
            self._not_shifted["OffsetV"].append((panel, abs(offset)))

    def sideways_shift(
        self, stiffener: OcxStiffener, traced: TracedStiffener, lying: bool
    ) -> complex:
        """Return the shift by OffsetU of the web, or of the middle of a `lying` flat bar.

        OffsetU is measured along the flange: to the web, or to the edge of a lying flat bar.
        """
        given = required(stiffener.element, "SectionRef")
        if not (offset := self._offset(given, "OffsetU", traced.sizes.web_thickness)):
            return 0j
        if (
            lying
            and abs(offset := offset + traced.sizes.web_height / 2) < traced.sizes.web_thickness
        ):
            return 0j
        if abs(across := (traced.flange / traced.web).imag) < 0.5:
            self._not_shifted["OffsetU"].append((traced.name, abs(offset)))
            return 0j
        self._shifted.append((traced.name, abs(offset)))
        return 1j * traced.web * math.copysign(1, across) * offset

    def share_left(self, stiffener: OcxStiffener, traced: TracedStiffener) -> float:
        """Return the share of the profile's area that its cut-outs leave at the cut."""
        if not stiffener.holes.contours:
            return 1.0
        steel = _cross_section(traced)
        tree = shapely.STRtree([steel])
        holes = stiffener.holes.at(self._x)
        cleared = shapely.union_all([b for hole in holes for b in bands(hole, self._x, tree)])
        if lost := round(steel.intersection(cleared).area / steel.area, 3):
            self._lost.append((traced.name, lost))
        else:
            self.note_holes_beside(stiffener)
        return float(round(1 - lost, 3))

    def note_holes_beside(self, stiffener: OcxStiffener) -> None:
        """Record the nearest cut-out of a stiffener that loses no steel at the cut."""
        if middles := [(hole.low + hole.high) / 2 for hole in stiffener.holes.contours]:
            nearest = min(middles, key=lambda x: abs(x - self._x))
            self._beside.append((stiffener.panel.name, nearest))

    def note_end_cuts(self, stiffener: OcxStiffener, traced: TracedStiffener) -> None:
        """Record a stiffener whose end cut may reach the cut, or that is sniped in this bay."""
        for number, end in ((1, stiffener.trace[0, 0]), (2, stiffener.trace[-1, 0])):
            if (given := child(stiffener.element, f"EndCutEnd{number}")) is None:
                continue
            in_bay = self._bay[0] <= end <= self._bay[1]
            reach = self._reach(given, traced.sizes.height)
            if abs(end - self._x) < reach or (in_bay and is_true(given, "sniped")):
                self._end_cuts.append(traced.name)
                return

    def _reach(self, end_cut: Element, height: float) -> float:
        """Return how far from its end the profile may be reduced by the end cut, in mm."""
        angles = (child(end_cut, f"{part}CutBackAngle") for part in ("Web", "Flange"))
        values = (attribute(angle, "numericvalue") for angle in angles if angle is not None)
        tapered = is_true(end_cut, "sniped") or any(as_number(value) for value in values)
        reach = abs(self._document.stated(end_cut, "CutbackDistance") or 0.0)
        if (cope := child(end_cut, "FeatureCope")) is not None:
            radius = self._document.stated(cope, "CopeRadius") or 0.0
            reach += radius + (self._document.stated(cope, "CopeLength") or radius)
        return reach + _TAPER * height if tapered else reach

    def findings(self) -> Iterator[Finding]:
        for finding_type, found in ((_SHIFTED, self._shifted), (_CUT_OUT, self._lost)):
            if found:
                yield finding_type(panels=dict(found), count=len(found), value=_largest(found))
        for name, found in self._not_shifted.items():
            yield _NOT_SHIFTED(
                panels=dict(found), count=len(found), value=_largest(found), name=name,
                why=_WHY_NOT[name],
            )  # fmt: skip
        if found := self._beside:
            nearest = min((x for _, x in found), key=lambda x: abs(x - self._x))
            yield _CUT_OUT_BESIDE(
                panels=dict(found), count=len(found), value=round(nearest) / METRE
            )
        if self._end_cuts:
            yield _END_CUT(panels=self._end_cuts, count=len(self._end_cuts))


def _largest(found: list[tuple[str, float]]) -> float:
    return max(size for _, size in found)


def _cross_section(traced: TracedStiffener) -> shapely.Geometry:
    """Return the stiffener's web and flanges as a polygon, in place on its trace line."""
    sizes = traced.sizes
    half_web, half_flange = sizes.web_thickness / 2, sizes.flange_width / 2
    side = np.sign((traced.flange / traced.web).imag) if sizes.one_sided else 0
    left, right = side * sizes.flange_offset + np.array([-half_flange, half_flange])
    boxes = [(0.0, -half_web, sizes.web_height, half_web)]
    if sizes.flange_width:
        boxes.append((sizes.web_height, left, sizes.height, right))
    if sizes.toe_width:
        boxes.append((0, left, sizes.flange_thickness, right))
    upright = shapely.union_all([shapely.box(*box) for box in boxes])
    points = traced.root + traced.web * polylines.points_of(upright)
    return shapely.set_coordinates(upright, np.stack([points.real, points.imag], axis=1))
