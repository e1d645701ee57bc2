"""What moves a member off its moulded line, or takes steel from a longitudinal at a cut."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import TracedStiffener
from hullcollapse.files.ocx.document import Document, Element, attribute, child, flag, needed
from hullcollapse.files.ocx.geometry.holes import bands
from hullcollapse.files.ocx.members import Stiffener
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.values import as_number
from hullcollapse.utilities.units import METRE

# In thicknesses: a smaller offset says only to which side of its moulded line the steel lies.
_MOULDED_SIDE = 1.05
# In heights of the profile: the length of a taper of about 1 in 3, which few end cuts exceed.
_TAPER = 3.0

_SHIFTED = FindingType(
    "taken-offset",
    NOTE,
    "`count` longitudinals were moved by their offset; the value is the greatest, mm",
    "On {panels:8}, {count:longitudinal} moved off the trace line by the model's OffsetU, of up to "
    "{value:g} mm.",
)
_NOT_SHIFTED = FindingType(
    "left-out-offsets",
    WARNING,
    "`count` members have the offset `name`, which was not applied; the value is the greatest, mm",
    "In {panels:8}, the {name} of {count:member}, up to {value:g} mm, was not applied: {why}.",
    "That steel lies elsewhere than it was taken: move it in the file.",
)
_WHY_NOT = {
    "plates' Offset": "a section joins its plates on their moulded surfaces",
    "stiffeners' Offset": "a longitudinal stands on the face of its plate",
    "OffsetV": "a longitudinal stands on the face of its plate",
    "OffsetU": "without a FlangeDirection, its direction is not known",
}
_CUT_OUT = FindingType(
    "taken-stiffener-openings",
    NOTE,
    "the cut meets cut-outs in `count` longitudinals; the value is the greatest share that is lost",
    "The cut passes through cut-outs in {count:longitudinal} on {panels:8}. The area that is lost, "
    "up to {value:%}, was deducted by their `efficiency`; they buckle as whole profiles.",
)
_CUT_OUT_BESIDE = FindingType(
    "left-out-stiffener-openings",
    NOTE,
    "`count` longitudinals have cut-outs that take nothing at the cut; the nearest is at this x, m",
    "Cut-outs in {count:longitudinal} on {panels:8}, which take no steel at the cut. The nearest "
    "is at x = {value:g} m. To deduct one, cut through it.",
)
_END_CUT = FindingType(
    "left-out-end-cuts",
    WARNING,
    "`count` longitudinals are cut back near the cut, or sniped in the same frame space",
    "On {panels:8}, the end cut of {count:longitudinal} was not applied, though it is near the cut "
    "or is a snipe in the same frame space. The whole profile was taken.",
    "The result may be too high: give them `continuous = false`, or cut elsewhere.",
)


class Details:
    """Applies these details or notes that they are not applied, and keeps the account of them.

    `bay` gives the x of the frames aft and forward of the cut.
    """

    def __init__(self, document: Document, x: float, bay: tuple[float, float]) -> None:
        self._document, self._x, self._bay = document, x, bay
        # Each with the name of its panel.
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

    def note_web_offsets(self, stiffener: Stiffener, thickness: float, with_v: bool) -> None:
        """`thickness` is that of the web or its plating, whichever is greater."""
        element, panel = stiffener.element, stiffener.panel.name
        if offset := self._offset(element, "Offset", thickness):
            self._not_shifted["stiffeners' Offset"].append((panel, abs(offset)))
        if with_v and (offset := self._offset(needed(element, "SectionRef"), "OffsetV", thickness)):
            self._not_shifted["OffsetV"].append((panel, abs(offset)))

    def sideways_shift(self, stiffener: Stiffener, bar: TracedStiffener, lying: bool) -> complex:
        """OffsetU is measured along the flange: to the web, or to the edge of a `lying` flat bar.

        The shift is that of the web, or of the middle of such a bar.
        """
        given = needed(stiffener.element, "SectionRef")
        if not (offset := self._offset(given, "OffsetU", bar.sizes.web_thickness)):
            return 0j
        if lying and abs(offset := offset + bar.sizes.web_height / 2) < bar.sizes.web_thickness:
            return 0j
        if abs(across := (bar.flange / bar.web).imag) < 0.5:
            self._not_shifted["OffsetU"].append((bar.name, abs(offset)))
            return 0j
        self._shifted.append((bar.name, abs(offset)))
        return 1j * bar.web * math.copysign(1, across) * offset

    def share_left(self, stiffener: Stiffener, bar: TracedStiffener) -> float:
        """The share of the profile's area that its cut-outs leave at the cut."""
        if not stiffener.holes.contours:
            return 1.0
        steel = _cross_section(bar)
        tree = shapely.STRtree([steel])
        holes = stiffener.holes.at(self._x)
        cleared = shapely.union_all([b for hole in holes for b in bands(hole, self._x, tree)])
        if lost := round(steel.intersection(cleared).area / steel.area, 3):
            self._lost.append((bar.name, lost))
        else:
            self.note_holes_beside(stiffener)
        return float(round(1 - lost, 3))

    def note_holes_beside(self, stiffener: Stiffener) -> None:
        if middles := [(hole.low + hole.high) / 2 for hole in stiffener.holes.contours]:
            nearest = min(middles, key=lambda x: abs(x - self._x))
            self._beside.append((stiffener.panel.name, nearest))

    def note_end_cuts(self, stiffener: Stiffener, bar: TracedStiffener) -> None:
        for number, end in ((1, stiffener.trace[0, 0]), (2, stiffener.trace[-1, 0])):
            if (given := child(stiffener.element, f"EndCutEnd{number}")) is None:
                continue
            in_bay = self._bay[0] <= end <= self._bay[1]
            reach = self._reach(given, bar.sizes.height)
            if abs(end - self._x) < reach or (in_bay and flag(given, "sniped")):
                self._end_cuts.append(bar.name)
                return

    def _reach(self, end_cut: Element, height: float) -> float:
        """How far from its end the profile may be less than whole."""
        angles = (child(end_cut, f"{part}CutBackAngle") for part in ("Web", "Flange"))
        values = (attribute(angle, "numericvalue") for angle in angles if angle is not None)
        tapered = flag(end_cut, "sniped") or any(as_number(value) for value in values)
        reach = abs(self._document.stated(end_cut, "CutbackDistance") or 0.0)
        if (cope := child(end_cut, "FeatureCope")) is not None:
            radius = self._document.stated(cope, "CopeRadius") or 0.0
            reach += radius + (self._document.stated(cope, "CopeLength") or radius)
        return reach + _TAPER * height if tapered else reach

    def findings(self) -> Iterator[Finding]:
        for finding_type, found in ((_SHIFTED, self._shifted), (_CUT_OUT, self._lost)):
            if found:
                yield finding_type(panels=dict(found), count=len(found), value=_greatest(found))
        for name, found in self._not_shifted.items():
            yield _NOT_SHIFTED(
                panels=dict(found), count=len(found), value=_greatest(found), name=name,
                why=_WHY_NOT[name],
            )  # fmt: skip
        if found := self._beside:
            nearest = min((x for _, x in found), key=lambda x: abs(x - self._x))
            yield _CUT_OUT_BESIDE(
                panels=dict(found), count=len(found), value=round(nearest) / METRE
            )
        if self._end_cuts:
            yield _END_CUT(panels=self._end_cuts, count=len(self._end_cuts))


def _greatest(found: list[tuple[str, float]]) -> float:
    return max(size for _, size in found)


def _cross_section(bar: TracedStiffener) -> shapely.Geometry:
    """Its web and flanges as rectangles, from the trace line up."""
    sizes = bar.sizes
    half_web, half_flange = sizes.web_thickness / 2, sizes.flange_width / 2
    side = np.sign((bar.flange / bar.web).imag) if sizes.one_sided else 0
    left, right = side * sizes.flange_offset + np.array([-half_flange, half_flange])
    boxes = [(0.0, -half_web, sizes.web_height, half_web)]
    if sizes.flange_width:
        boxes.append((sizes.web_height, left, sizes.height, right))
    if sizes.toe_width:
        boxes.append((0, left, sizes.flange_thickness, right))
    upright = shapely.union_all([shapely.box(*box) for box in boxes])
    points = bar.root + bar.web * polylines.points_of(upright)
    return shapely.set_coordinates(upright, np.stack([points.real, points.imag], axis=1))
