"""The findings on the transverse frames: what was assumed, and which frames are too flexible."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import STIFFENED
from hullcollapse.elements.grillages.frames import EFFECTIVE_BREADTH, has_flexible_frames
from hullcollapse.elements.grillages.overall_buckling import OverallBuckling
from hullcollapse.elements.grillages.ring import NO_GRILLAGE
from hullcollapse.elements.grillages.stability import LONG_COMPARTMENT, Stability
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.frame import RIGID, Frame
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import profile_findings
from hullcollapse.utilities.arrays import Mask

# A frame with less than this share of the inertia of its longitudinals is a likely input error.
_SMALL_INERTIA = 0.05

FRAMES_RIGID = FindingType(
    "frames-rigid",
    NOTE,
    "no `frame` is given, so overall buckling is not checked",
    "The transverse frames were taken as rigid, so overall buckling is not checked. {remedy}",
)
_PARTLY_GIVEN = FindingType(
    "frames-not-given",
    WARNING,
    "some panels have a `frame` that bends, but others have none",
    "No frame is given for {panels}, so their frames were taken as rigid. They do not buckle "
    "overall, and they support and clamp the frames that they meet.",
    'The result may be too high: give the section a `frame`, which may be "rigid".',
)
_INHERITED = FindingType(
    "frames-at-frame-spacing",
    WARNING,
    "a transversely framed panel takes the section's `frame` for each of its frames",
    "{panels} has its own frame spacing but no `frame`, so the section's web frame was taken to "
    "stand at each of its frames.",
    "If its frames are lighter, the result may be too high: give the panel a `frame`.",
)
_TOO_FLEXIBLE = FindingType(
    "frames-too-flexible",
    WARNING,
    "the frames' inertia, mm⁴, is below that which prevents overall buckling",
    "The frames of {panels} are not stiff enough to prevent overall buckling, so the strength of "
    "that plating is reduced. Their inertia is {value:mm4}, and {whose} `frame` would need "
    "{limit:mm4}.",
    "The reduction is an estimate: check it with `verify`.",
    # It names no panel, so that a verdict shows it once for all grillages.
    caveat="Some frames are not stiff enough. The ultimate moment is reduced for their overall "
    "buckling, but the checks of stress and buckling take them as rigid.",
)
_UNSUPPORTED = FindingType(
    "frames-unsupported",
    WARNING,
    "a grillage buckles overall however stiff its frames are",
    "The frames of {panels} have too little support to prevent overall buckling, however stiff "
    "they are, so the strength of that plating is reduced.",
    "The reduction is an estimate. If pillars support these frames, give `pillars`.",
    caveat=_TOO_FLEXIBLE.caveat.replace("are not stiff enough", "have too little support"),
)
_PARTLY_REDUCED = FindingType(
    "frames-partly-supported",
    NOTE,
    "elements are partly reduced, because it is doubtful where their grillage ends",
    "A shallow knuckle, a deep girder, an opening or a narrow space near {elements} lies between "
    "two ways to treat the frames. One of them gives overall buckling, so the strength is reduced "
    "in part.",
)
_SMALL = FindingType(
    "frame-inertia-small",
    WARNING,
    "a frame's inertia, mm⁴, is far below that of its longitudinals or its plating",
    "The frames of {panels} have an inertia of {value:mm4}, which is very small for their plating "
    "and longitudinals.",
    "Is it in cm⁴? Give it in mm⁴, which is 10,000 times the number in cm⁴.",
)
_LONG = FindingType(
    "long-compartment",
    WARNING,
    "`bulkhead_spacing` is not given; a note if all frames are stiff enough even so",
    "`bulkhead_spacing` is not given, so the compartment was taken as long: the frames may buckle "
    f"in half-waves of up to {LONG_COMPARTMENT} times the hull's breadth or depth.",
    "The result may be too low: give `bulkhead_spacing`.",
)
DOUBLE_SKIN = FindingType(
    "frames-in-double-skin",
    NOTE,
    "a double bottom or double side is taken to have plate floors or webs; a warning if no other "
    "frames are left to check",
    "Plating of {panels} bounds a double bottom or double side, and was taken to have rigid plate "
    "floors or webs in place of the section's frame.",
    "If it has open frames, the result may be too high: give those panels their own `frame`.",
)
_CANTILEVER = FindingType(
    "frames-cantilever",
    NOTE,
    "frames end at a free edge",
    "The frames of {panels} end at a free edge, an opening or a damage, so they were taken as "
    "cantilevers. Only the longitudinals and any coaming support them there.",
)
_PAST_OPENING = FindingType(
    "frames-pass-opening",
    NOTE,
    "an opening is narrower than the frame spacing",
    "An opening in {panels} is narrower than the frame spacing, so it was taken to lie between two "
    "frames, and to cut neither.",
)
_PILLARS = FindingType(
    "pillars-as-line",
    NOTE,
    "a row of pillars is taken as a rigid support of every frame",
    "Each row of pillars under {panels} was taken to hold every frame vertically, and to stand on "
    "rigid structure. The pillars are not checked, and a girder between them is checked only "
    "through its own `span`.",
)
_PILLARS_LOST = FindingType(
    "pillars-damaged",
    NOTE,
    "a damage removes a row of pillars",
    "The damage reaches a row of pillars of {panels}, so that row gives no support.",
)
_OTHER_SPAN = FindingType(
    "stiffener-span-not-frames",
    NOTE,
    "stiffeners have another span than the frames of their plating",
    "The span of {elements} differs from the frame spacing. Each buckles over its own span, and in "
    "overall buckling only the frames, the `pillars` and the bulkheads support it.",
)
_THINNED = FindingType(
    "frames-thinned",
    NOTE,
    "frames lose up to this share of their inertia with their plating",
    "The frames of {panels} were taken to lose the same share of their thickness as their plating, "
    "which is up to {value:%}.",
)


def frame_findings(section: Section) -> Iterator[Finding]:
    """The findings that the keys alone give."""
    bends = has_flexible_frames(section)
    if section.elements:
        for key in ("frame", "bulkhead_spacing"):
            if getattr(section, key) not in (None, RIGID):
                yield no_effect(key, on="an element table, which has no plating to form a grillage")
        if section.frame != RIGID and not any(row.overall_slenderness for row in section.elements):
            yield FRAMES_RIGID(remedy="To check it, give the section as panels, with `frame`.")
        return
    lacking = [p.name for p in section.panels if not (p.frame or section.frame or p.corrugated)]
    if lacking:
        remedy = "To check it, give `frame` and `bulkhead_spacing`."
        yield _PARTLY_GIVEN(panels=lacking) if bends else FRAMES_RIGID(remedy=remedy)
    if section.bulkhead_spacing and not bends:
        yield no_effect("bulkhead_spacing", "the frames are rigid; give `frame`")
    for panel in section.panels:
        frame = panel.frame or section.frame or RIGID
        if panel.pillars and frame == RIGID:
            why, label = "its frames are rigid; give `frame`", f"pillars on panel {panel.name!r}"
            yield no_effect("pillars", why, label=label, panels=[panel.name])
        if panel.corrugated and panel.frame not in (None, RIGID):
            label = f"frame on panel {panel.name!r}"
            yield no_effect("frame", "the panel is corrugated", label=label, panels=[panel.name])
    if bends:
        profiles = dict[str, list[str]]()
        for panel in section.panels:
            if isinstance(frame := panel.frame or section.frame or RIGID, str) and frame != RIGID:
                profiles.setdefault(frame, []).append(panel.name)
        yield from profile_findings(profiles)


def grillage_findings(overall: OverallBuckling) -> Findings:
    """The findings on the grillages of one division."""
    lost = overall.layout.lost_pillars
    findings = [_PILLARS_LOST(panels=lost)] if lost else []
    if overall.stability:
        check = _GrillageCheck(overall, overall.stability)
        findings += [*check.too_flexible(), *check.inputs(), *check.assumptions()]
    return Findings(findings)


class _GrillageCheck:
    def __init__(self, overall: OverallBuckling, stability: Stability) -> None:
        self.overall, self.stability, self.section = overall, stability, overall.section
        self.segments = stability.ring.segments
        self.flexible = self.segments.grillage != NO_GRILLAGE
        self.weak = [number for number in stability.loaded if not stability.is_stiff_enough(number)]

    def _names(self, chosen: Mask) -> tuple[str, ...]:
        """The names of the panels of some segments."""
        indices = np.unique(self.segments.panel[chosen])
        return tuple(dict.fromkeys(self.section.panels[index].name for index in indices))

    def too_flexible(self) -> Iterator[Finding]:
        """Report the weakest grillage of each set of panels."""
        stability, weakest = self.stability, dict[tuple[str, ...], int]()
        for number in sorted(self.weak, key=stability.margin):
            weakest.setdefault(self._names(self._of(number)), number)
        for panels, number in weakest.items():
            if np.isinf(limit := stability.required_inertia(number)):
                yield _UNSUPPORTED(panels=panels)
                continue
            owners = [self.section.panels[i] for i in self.segments.panel[self._of(number)]]
            whose = {"the panel's" if panel.frame else "the section's" for panel in owners}
            yield _TOO_FLEXIBLE(
                panels=panels,
                value=stability.inertia(number),
                limit=limit,
                whose=" and ".join(sorted(whose)),
            )
        elements = self.overall.elements
        if (others := (elements.overall_strain > 0) & ~self.overall.elements_of(self.weak)).any():
            yield _PARTLY_REDUCED(**elements.counted(others))

    def _of(self, grillage: int) -> Mask:
        return np.asarray(self.segments.grillage == grillage)

    def inputs(self) -> Iterator[Finding]:
        """Report the keys that are missing, or are likely input errors."""
        section, segments, longitudinals = self.section, self.segments, self.stability.longitudinals
        if self.flexible.any() and not section.bulkhead_spacing:
            yield _LONG() if self.weak else _LONG().as_note()
        panels = [section.panels[index] for index in segments.panel]
        closer = [
            not panel.frame and (panel.frame_spacing or np.inf) < (panel.span or section.span or 0)
            for panel in panels
        ]
        if (inherited := self.flexible & closer).any():
            yield _INHERITED(panels=self._names(inherited))
        given = self.flexible & [isinstance(p.frame or section.frame, Frame) for p in panels]
        elements = longitudinals.elements
        for inertia in np.unique(segments.inertia[given]):
            chosen = given & (segments.inertia == inertia)
            carried = chosen[longitudinals.segment] & (elements.kind == STIFFENED)
            limit = EFFECTIVE_BREADTH * segments.thickness[chosen].min() ** 4 / 12
            if carried.any():
                of_longitudinals = (longitudinals.gyration * elements.area)[carried]
                limit = max(limit, _SMALL_INERTIA * np.median(of_longitudinals))
            if inertia < limit:
                yield _SMALL(panels=self._names(chosen), value=inertia, limit=limit)

    def assumptions(self) -> Iterator[Finding]:
        """Report what was assumed about the supports and the scantlings of the frames."""
        segments, ring, elements = self.segments, self.stability.ring, self.overall.elements
        if segments.in_double_skin.any():
            finding = DOUBLE_SKIN(panels=self._names(segments.in_double_skin))
            yield finding.as_note() if self.stability.loaded else finding.as_warning()
        free = [
            number for number in self.overall.listed if any(map(ring.is_free, ring.ends(number)))
        ]
        if free:
            yield _CANTILEVER(panels=self._names(np.isin(segments.grillage, free)))
        if (passed := self.flexible & segments.in_opening).any():
            yield _PAST_OPENING(panels=self._names(passed))
        propped = self.flexible & [bool(self.section.panels[i].pillars) for i in segments.panel]
        if propped.any() and self.overall.layout.pillars:
            yield _PILLARS(panels=self._names(propped))
        under = self.stability.longitudinals.segment
        other_span = abs(elements.span / segments.spacing[under] - 1) > 0.01
        if (chosen := other_span & self.flexible[under] & (elements.kind == STIFFENED)).any():
            yield _OTHER_SPAN(**elements.counted(chosen))
        if (thinned := self.flexible & (segments.remaining < 1)).any():
            yield _THINNED(panels=self._names(thinned), value=1 - segments.remaining[thinned].min())
