"""Tell what a cut through a model took, left out and assumed."""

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
    flag,
    needed,
    tag,
)
from hullcollapse.files.ocx.members import Plate
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.utilities.units import METRE

# Short members that would add less than this share of the area get only a note, if they
# are far too short.
_LITTLE = 0.02
# In mm: a slot reaches no farther than this from its stiffener.
_SLOT = 300.0

_PLACE = FindingType(
    "taken-cut",
    NOTE,
    "the model was cut at this x, m; the limit is the x that was asked for",
    "The model (OCX {version}) has plating from x = {low:g} to {high:g} m. It was cut at "
    "{value:g} m{why}.",
)
_AT_END = FindingType(
    "taken-beyond-frames",
    WARNING,
    "the cut lies beyond the model's last transverse member",
    "The cut lies beyond the model's last transverse member.",
    "Members may stop short of it, and the result be too low: cut between two frames.",
)
_MOULDED = FindingType(
    "assumed-moulded",
    NOTE,
    "a model's plates were taken on their moulded surfaces",
    "Each plate's mid-thickness lies on its moulded surface, to whichever side the model puts the "
    "steel, and its scantlings are gross.",
)
_SHORT = FindingType(
    "left-out-short",
    WARNING,
    "`count` members are too short, and would add this share of the area; a note up to the limit, "
    "if none has half of the length",
    "Members that run less than {least:.3g} m along the ship, too short to carry hull bending: "
    "{which}. They would add {value:%} to the area.",
    "If they do carry it, the result is too low: lower --shortest.",
)
_DOUBTFUL = FindingType(
    "taken-short",
    WARNING,
    "panels were taken that run only this far along the ship, m",
    "{panels:8} were taken as fully effective, though they run as little as {value:.3g} m along "
    "the ship.",
    "If they are not, the result is too high: give them an `efficiency`, or raise --shortest.",
)
_SHAPES = FindingType(
    "left-out-profiles",
    WARNING,
    "`count` longitudinals have a shape that a section cannot hold",
    "Left out, since a section cannot hold their shape: {which}.",
    "The result is too low: add them to the file, as the nearest profile or as plating.",
)
_UNCUT = FindingType(
    "left-out-plating",
    WARNING,
    "plating may lie at the cut, but could not be taken",
    "The plating of {panels:8} was left out: {why}.",
    "If it runs through the cut, the result is too low: add it to the file.",
)
_NOT_PLACED = "it is curved, and neither its outline nor its surface shows where the cut meets it"
_OTHERS = FindingType(
    "left-out-members",
    NOTE,
    "`count` members of the kind `name` lie at the cut, and carry no hull bending",
    "{name}, which carry no hull bending: {which}.",
)
_ESTIMATED = FindingType(
    "assumed-shape",
    NOTE,
    "plates have no surface that can be followed",
    "The model gives no usable surface for plates of {panels:8}, so their shape was "
    "interpolated between their aft and fore edges.",
)
_CORRUGATED = FindingType(
    "assumed-corrugated",
    WARNING,
    "a bulkhead was taken to be corrugated",
    "{panels:8} goes to and fro along the ship, and was taken as corrugated: it carries no force.",
    "If it is flat, the result is too low: remove `corrugated`.",
)
_HOLES = FindingType(
    "left-out-openings",
    NOTE,
    "`count` openings lie between the same frames as the cut, but miss it",
    "{count:opening} of {panels:8} in the same frame space, which the cut misses. To deduct one, "
    "cut through it.",
)
_INSERTS = FindingType(
    "taken-inserts",
    NOTE,
    "plates fill openings at the cut",
    "Plates of {panels:8} fill openings, and were taken as steel there.",
)
_COVERS = FindingType(
    "left-out-hatch-covers",
    WARNING,
    "panels that the model calls hatch covers were left out",
    "The model calls {panels:8} hatch covers, which carry no hull bending. They were left out, "
    "with their stiffeners.",
    "If they are welded in, the result is too low: add them to the file.",
)
_NOT_READ = FindingType(
    "left-out-details",
    NOTE,
    "members at the cut have `count` kinds of detail that are not read",
    "Members at the cut have details that are not read: {which}. Their outlines, trace lines and "
    "profiles were taken.",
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
    "the model's coordinate system is shifted or turned, which was not applied",
    "The model's coordinate system is shifted or turned (LocalCartesian). That was not applied: "
    "its points were taken as they are, with x forward and z up.",
    "See in the plot that the centreline and the baseline are the ship's.",
)
_UNREAD = FindingType(
    "left-out-unreadable",
    WARNING,
    "`count` members away from the cut could not be read",
    "{count:member} away from the cut could not be read. The first is at {cause}.",
    "If they are near it, spans may be too long, and members be taken for short.",
)


@dataclass
class Tally:
    """What a cut met and did not simply take. `least` is the length that a member needs."""

    least: float
    # Each with its area and its length.
    short: list[tuple[str, float, float]] = field(default_factory=list)
    doubtful: list[tuple[str, float]] = field(default_factory=list)
    shapes: list[str] = field(default_factory=list)
    slanting: list[str] = field(default_factory=list)
    estimated: list[str] = field(default_factory=list)
    corrugated: list[str] = field(default_factory=list)
    uncut: list[str] = field(default_factory=list)
    inserts: list[str] = field(default_factory=list)
    hatch_covers: list[str] = field(default_factory=list)
    holes_beside: list[str] = field(default_factory=list)

    def findings(self, area: float) -> Iterator[Finding]:
        if self.short:
            share = sum(own for _, own, _ in self.short) / area
            told = _SHORT(
                count=len(self.short), value=share, limit=_LITTLE, least=self.least / METRE,
                which=_counted([what for what, *_ in self.short]),
            )  # fmt: skip
            nearly = any(length > self.least / 2 for *_, length in self.short)
            yield told if share > _LITTLE or nearly else told.as_note()
        if self.doubtful:
            least = min(length for _, length in self.doubtful)
            yield _DOUBTFUL(panels=dict(self.doubtful), value=least / METRE)
        if self.shapes:
            yield _SHAPES(count=len(self.shapes), which=_counted(self.shapes))
        if self.slanting:
            which = _counted([f"on {name!r}" for name in self.slanting])
            name = "Stiffeners that slant by over 30° from the ship's length"
            yield _OTHERS(count=len(self.slanting), name=name, which=which)
        if self.uncut:
            yield _UNCUT(panels=self.uncut, why=_NOT_PLACED)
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


def _counted(items: list[str]) -> str:
    return several((f"{n} × " * (n > 1) + what for what, n in Counter(items).items()), 10)


def of_place(model: OcxModel, at: float | None, x: float) -> Iterator[Finding]:
    why = (
        f", since a frame or a butt lies at {at / METRE:g} m" if at is not None and at != x else ""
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
    """A local system beside the global one serves only to place reference planes."""
    systems = list(children(model.members.vessel, "CoordinateSystem"))
    chosen = [s for s in systems if attribute(s, "isGlobal") not in ("false", "0")] or systems
    for frame in (frame for system in chosen for frame in children(system, "LocalCartesian")):
        try:
            origin = [model.document.point(point) for point in children(frame, "Origin")]
            axes = [direction(needed(frame, f"{name}Axis")) for name in ("Primary", "Secondary")]
        except InputError:
            return False
        if not (np.allclose(origin, 0, atol=1) and np.allclose(axes, np.eye(3)[:2], atol=1e-4)):
            return False
    return True


def of_unread(model: OcxModel, x: float, plates: Sequence[Plate]) -> Iterator[Finding]:
    """A transverse stiffener counts too, since its slot is cut in longitudinal plating."""
    near = (s for s in model.members.stiffeners if s.reach[0] - _SLOT < x < s.reach[1] + _SLOT)
    members = [plate.element for plate in plates] + [stiffener.element for stiffener in near]
    details = (detail for member in members for detail in children(member, *_DETAILS_NOT_READ))
    kinds = {
        _DETAILS_NOT_READ[tag(detail)]: None
        for detail in details
        if tag(detail) != "Penetration" or flag(detail, "slot")
    }
    for member in (member for member in members if child(member, "TraceLine") is None):
        edges = children(member, "EdgeCurveRef", "HoleContourRef")
        if any(child(edge, "ContourBounds", "Offset") is not None for edge in edges):
            kinds["the ends or offset of a face plate that was taken along its whole edge"] = None
    if kinds:
        yield _NOT_READ(count=len(kinds), which="; ".join(kinds))


def of_others(model: OcxModel, x: float) -> Iterator[Finding]:
    members = model.members
    met = {
        k: [one.what for one in own if one.low < x < one.high]
        for k, own in members.passed_over.items()
    }
    if empty := met.pop("Panel"):
        yield _UNCUT(panels=empty, why="the model gives it no plates")
    if domes := members.domes_beyond_outline(x):
        why = "it is domed, and reaches the cut only beyond its outline"
        yield _UNCUT(panels=[plate.panel.name for plate in domes], why=why)
    across = (one for one in members.plates if one.contour.meets(x))
    met["Transverse plate"] = [one.panel.name for one in across if one.contour.across]
    for kind, names in met.items():
        if names:
            yield _OTHERS(count=len(names), name=f"{kind}s", which=_counted(list(map(repr, names))))
    if members.faults:
        yield _UNREAD(count=len(members.faults), cause=members.faults[0].what)
