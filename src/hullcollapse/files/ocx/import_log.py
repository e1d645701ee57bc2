"""The import log of a cut through a model: what was imported, left out and assumed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.wording import several
from hullcollapse.files.ocx.document import (
    attribute,
    child,
    children,
    direction,
    is_true,
    required,
    tag,
)
from hullcollapse.files.ocx.members import OcxPlate
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.utilities.units import METRE

# Short members give only a note if they would add less than this share of the area, and none has
# half of the minimum length.
_SMALL_SHARE = 0.02
# The maximum distance that a slot extends from its stiffener, in mm.
_SLOT = 300.0

_PLACE = FindingType(
    "taken-cut",
    NOTE,
    "the model was cut at this x, m; the limit is the requested x",
    "The model (OCX {version}) has plating from x = {low:g} to {high:g} m. It was cut at "
    "{value:g} m{why}.",
)
_AT_END = FindingType(
    "taken-beyond-frames",
    WARNING,
    "the cut lies beyond the model's last transverse member",
    "The cut lies beyond the model's last transverse member.",
    "Longitudinal members may end before the cut, which would make the result too low. Cut "
    "between two frames.",
)
_MOULDED = FindingType(
    "assumed-moulded",
    NOTE,
    "the plates of a model were placed on their moulded surfaces",
    "Each plate is centred on its moulded surface, whichever side of that surface the model puts "
    "the steel on. The scantlings were read as gross.",
)
_SHORT = FindingType(
    "left-out-short",
    WARNING,
    "`count` members are too short, and would add this share of the area; a note if the share is "
    "within the limit and none has half of the minimum length",
    "Members that run less than {least:.3g} m along the ship were left out, as too short to carry "
    "hull girder bending: {which}. They would add {value:%} to the area.",
    "If they do carry hull girder bending, the result is too low. Reduce the import setting "
    "`shortest`.",
)
_DOUBTFUL = FindingType(
    "taken-short",
    WARNING,
    "short panels were imported as fully effective; the value is the shortest length, m",
    "These panels were imported as fully effective, although they run as little as {value:.3g} m "
    "along the ship: {panels:8}.",
    "If they are not fully effective, the result is too high. Give them an `efficiency`, or "
    "increase the import setting `shortest`.",
)
_SHAPES = FindingType(
    "left-out-profiles",
    WARNING,
    "`count` stiffeners have a type of profile that is not supported",
    "These stiffeners were left out, because their type of profile is not supported: {which}.",
    "The result is too low. Add them to the section, as the nearest supported profile or as "
    "plating.",
)
_UNCUT = FindingType(
    "left-out-plating",
    WARNING,
    "plating may lie at the cut, but could not be imported",
    "The plating of {panels:8} was left out, because {why}.",
    "If it runs through the cut, the result is too low. Add it to the section.",
)
_NOT_PLACED = "it is curved, and neither its outline nor its surface shows where the cut meets it"
_OTHERS = FindingType(
    "left-out-members",
    NOTE,
    "`count` members of the kind `name` lie at the cut, but carry no hull girder bending",
    "{name} were left out, because they carry no hull girder bending: {which}.",
)
_ESTIMATED = FindingType(
    "assumed-shape",
    NOTE,
    "the shape of some plates was interpolated, because they have no usable surface",
    "The model gives no usable surface for plates of {panels:8}, so their shape was "
    "interpolated between their aft and fore edges.",
)
_CORRUGATED = FindingType(
    "assumed-corrugated",
    WARNING,
    "a bulkhead was assumed to be corrugated",
    "The plating of {panels:8} zigzags along the ship, so it was assumed to be corrugated. It "
    "carries no longitudinal force.",
    "If the plating is flat, the result is too low. Remove `corrugated` from the panel.",
)
_HOLES = FindingType(
    "left-out-openings",
    NOTE,
    "`count` openings lie in the same frame space as the cut, but the cut misses them",
    "The cut misses {count:opening} of {panels:8} in the same frame space. An opening is deducted "
    "only if the cut passes through it.",
)
_INSERTS = FindingType(
    "taken-inserts",
    NOTE,
    "insert plates fill openings at the cut",
    "Plates of {panels:8} fill openings at the cut, and were imported as effective steel there.",
)
_COVERS = FindingType(
    "left-out-hatch-covers",
    WARNING,
    "panels that the model marks as hatch covers were left out",
    "The model marks {panels:8} as hatch covers, which carry no hull girder bending. They were "
    "left out, with their stiffeners.",
    "If they are welded in, the result is too low. Add them to the section.",
)
_NOT_READ = FindingType(
    "left-out-details",
    NOTE,
    "members at the cut have `count` kinds of detail that are not read",
    "These details of members at the cut are not read: {which}. The members were imported from "
    "their outlines, trace lines and profiles.",
)
_DETAILS_NOT_READ = {
    "ExternalGeometryRef": "geometry in other files",
    "WebContour": "the contours of webs and flanges",
    "FlangeContour": "the contours of webs and flanges",
    "Penetration": "slots that are given only by their parameters",
}
_AXES = FindingType(
    "assumed-axes",
    WARNING,
    "the model's coordinate system is shifted or rotated, and this was ignored",
    "The model's coordinate system (LocalCartesian) is shifted or rotated. This was ignored: the "
    "coordinates were used as written, with x forward and z up.",
    "Check in a plot of the section that the centreline and the baseline are in the right place.",
)
_UNREAD = FindingType(
    "left-out-unreadable",
    WARNING,
    "`count` members away from the cut could not be read",
    "{count:member} away from the cut could not be read. The first error is at {cause}.",
    "If these members are near the cut, spans may be too long, and other members may have been "
    "left out as too short.",
)


@dataclass
class CutRecord:
    """The members at a cut that need a finding. Most fields list the names of their panels.

    `min_length` is how far a member must run along the ship to be imported, in mm.
    """

    min_length: float
    # A description of each member, its area in mm², and its length in mm.
    short: list[tuple[str, float, float]] = field(default_factory=list)
    barely_long_enough: list[tuple[str, float]] = field(default_factory=list)
    unsupported_profiles: list[str] = field(default_factory=list)
    slanting: list[str] = field(default_factory=list)
    estimated: list[str] = field(default_factory=list)
    corrugated: list[str] = field(default_factory=list)
    not_located: list[str] = field(default_factory=list)
    inserts: list[str] = field(default_factory=list)
    hatch_covers: list[str] = field(default_factory=list)
    holes_beside: list[str] = field(default_factory=list)

    def findings(self, area: float) -> Iterator[Finding]:
        """Yield the findings. `area` is that of the imported steel, in mm²."""
        if self.short:
            share = sum(member_area for _, member_area, _ in self.short) / area
            finding = _SHORT(
                count=len(self.short), value=share, limit=_SMALL_SHARE,
                least=self.min_length / METRE,
                which=_counted([label for label, *_ in self.short]),
            )  # fmt: skip
            any_nearly_long = any(length > self.min_length / 2 for *_, length in self.short)
            yield finding if share > _SMALL_SHARE or any_nearly_long else finding.as_note()
        if self.barely_long_enough:
            shortest = min(length for _, length in self.barely_long_enough)
            yield _DOUBTFUL(panels=dict(self.barely_long_enough), value=shortest / METRE)
        if self.unsupported_profiles:
            yield _SHAPES(
                count=len(self.unsupported_profiles), which=_counted(self.unsupported_profiles)
            )
        if self.slanting:
            which = _counted([f"on {name!r}" for name in self.slanting])
            name = "Stiffeners at more than 30° to the ship's length"
            yield _OTHERS(count=len(self.slanting), name=name, which=which)
        if self.not_located:
            yield _UNCUT(panels=self.not_located, why=_NOT_PLACED)
        if self.hatch_covers:
            yield _COVERS(panels=self.hatch_covers)
        if self.inserts:
            yield _INSERTS(panels=self.inserts)
        if self.corrugated:
            yield _CORRUGATED(panels=self.corrugated)
        if self.estimated:
            yield _ESTIMATED(panels=self.estimated)
        if self.holes_beside:
            yield _HOLES(panels=self.holes_beside, count=len(self.holes_beside))


def _counted(names: list[str]) -> str:
    return several(
        (f"{count} × {name}" if count > 1 else name for name, count in Counter(names).items()), 10
    )


def on_position(model: OcxModel, at: float | None, x: float) -> Iterator[Finding]:
    """Report the axes and the position of the cut. `at` is the x that was requested, in mm."""
    why = (
        f", because a frame or a butt lies at {at / METRE:g} m"
        if at is not None and at != x
        else ""
    )
    yield _PLACE(
        value=x / METRE, limit=None if at is None else at / METRE, version=model.document.version,
        low=round(model.low) / METRE, high=round(model.high) / METRE,
        why=", near the middle of its steel" if at is None else why,
    )  # fmt: skip
    if model.framing.frames and not model.framing.bay(x):
        yield _AT_END()
    if not _has_ship_axes(model):
        yield _AXES()
    yield _MOULDED()


def _has_ship_axes(model: OcxModel) -> bool:
    """Return whether the global coordinate system is the ship's, neither shifted nor rotated.

    A local system is ignored if there is a global one, because it only places reference planes.
    """
    systems = list(children(model.members.vessel, "CoordinateSystem"))
    chosen = [s for s in systems if attribute(s, "isGlobal") not in ("false", "0")] or systems
    for frame in (frame for system in chosen for frame in children(system, "LocalCartesian")):
        try:
            origin = [model.document.point(point) for point in children(frame, "Origin")]
            axes = [direction(required(frame, f"{name}Axis")) for name in ("Primary", "Secondary")]
        except InputError:
            return False
        if not (np.allclose(origin, 0, atol=1) and np.allclose(axes, np.eye(3)[:2], atol=1e-4)):
            return False
    return True


def on_unread_details(model: OcxModel, x: float, plates: Sequence[OcxPlate]) -> Iterator[Finding]:
    """Report the details of members at the cut that the import does not read.

    Transverse stiffeners are included, because their slots are cut in longitudinal plating.
    """
    near = (s for s in model.members.stiffeners if s.reach[0] - _SLOT < x < s.reach[1] + _SLOT)
    members = [plate.element for plate in plates] + [stiffener.element for stiffener in near]
    details = (detail for member in members for detail in children(member, *_DETAILS_NOT_READ))
    kinds = {
        _DETAILS_NOT_READ[tag(detail)]: None
        for detail in details
        if tag(detail) != "Penetration" or is_true(detail, "slot")
    }
    for member in (member for member in members if child(member, "TraceLine") is None):
        edges = children(member, "EdgeCurveRef", "HoleContourRef")
        if any(child(edge, "ContourBounds", "Offset") is not None for edge in edges):
            kinds["the ends or offset of a face plate, which was imported along its whole edge"] = (
                None
            )
    if kinds:
        yield _NOT_READ(count=len(kinds), which="; ".join(kinds))


def on_other_members(model: OcxModel, x: float) -> Iterator[Finding]:
    """Report the other members at the cut that were left out, and those that cannot be read."""
    members = model.members
    met = {
        kind: [extent.label for extent in extents if extent.low < x < extent.high]
        for kind, extents in members.left_out.items()
    }
    if empty := met.pop("Panel"):
        yield _UNCUT(panels=empty, why="the model gives it no plates")
    if domes := members.domes_beyond_outline(x):
        why = "it is domed, and the cut passes through the dome beyond its outline"
        yield _UNCUT(panels=[plate.panel.name for plate in domes], why=why)
    at_cut = (plate for plate in members.plates if plate.contour.meets(x))
    met["Transverse plate"] = [plate.panel.name for plate in at_cut if plate.contour.is_transverse]
    for kind, names in met.items():
        if names:
            yield _OTHERS(count=len(names), name=f"{kind}s", which=_counted(list(map(repr, names))))
    if members.unreadable:
        yield _UNREAD(count=len(members.unreadable), cause=members.unreadable[0].label)
