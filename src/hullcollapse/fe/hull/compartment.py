"""Turn the model of one frame spacing into that of a compartment, whose frames bend.

The ends of a model are planes of symmetry at mid-span, so they cannot be the bulkheads. The model
runs from the middle of one compartment to the middle of the next, and has the bulkhead at its own
middle. Each grillage in compression bows to one side in the first, and to the other in the second.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.grillages.stability import Stability
from hullcollapse.errors import counted
from hullcollapse.fe.hull.framing import Framing
from hullcollapse.fe.models.cut import Cut, FrameSupport, Wave
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import EITHER_WAY, NOTE, WARNING, Finding, FindingType
from hullcollapse.utilities.arrays import Floats, Points

WHOLE = FindingType(
    "fe-compartment",
    NOTE,
    "the finite strips model a compartment of `value` mm, with frames that bend",
    "The model is a compartment of {value:,.0f} mm with {count:frame spacing}, and its frames "
    "bend.",
)
_SHORTENED = FindingType(
    "fe-compartment-shortened",
    WARNING,
    "the finite strips model a compartment of only `value` mm; a note if none was given",
    "In {direction}, the model is a compartment of {value:,.0f} mm with {count:frame spacing}, "
    "because {cause}. That is about {waves} of the overall buckling of {panels}.",
    f"{EITHER_WAY}. A compartment of one half-wave is usually the weakest, because its initial "
    "bow has the shape in which it buckles.",
)
_LENGTH_MOVED = FindingType(
    "fe-compartment-moved",
    WARNING,
    "the compartment of the finite strips (value, mm) differs from `bulkhead_spacing` (limit)",
    "The model must contain a whole number of each span, so its compartment is {value:,.0f} mm "
    "long instead of {limit:,.0f} mm.",
    "A longer compartment may make the model's moment too low, and a shorter one too high.",
)
_SPAN_LOST = FindingType(
    "fe-stiffeners-on-frames",
    WARNING,
    "the finite strips carry stiffeners on frames that bend, whatever their own span",
    "In the model, the stiffeners of {panels} are carried only by the frames of their plating, "
    "which bend. Their own span differs from the spacing of those frames, and is not modelled.",
    f"{EITHER_WAY}. If they stand on pillars, give `pillars`.",
)
_FRAMES_APART = FindingType(
    "fe-frames-not-aligned",
    WARNING,
    "in the finite strips, frames of different spacings do not meet",
    "In the model, the frames of {panels} have different spacings and do not meet, so they "
    "restrain each other only through the plating.",
    "The model's moment may be too low.",
)


class FlexibleFrames(NamedTuple):
    """The frames of a section that bend. `panel_names` has the name of each of its panels."""

    stability: Stability
    panel_names: tuple[str, ...]
    direction: str
    # If it is given, the compartment is shortened to this many half-waves of overall buckling.
    shortened_to: int | None = None
    # The half-waves of the initial bow. The validation varies it, to show how much it matters.
    bow_waves: int = 1


class CompartmentModel:
    """The length, frames and overall bow of one model.

    `shortening` is the distance of a point from the neutral axis, on the side in compression.
    """

    def __init__(
        self, frames: FlexibleFrames, framing: Framing, shortening: Callable[[complex], float]
    ) -> None:
        self._frames, self._framing, self._stability = frames, framing, frames.stability
        self._ring, self._segments = frames.stability.ring, frames.stability.ring.segments
        self._middles = (self._segments.start + self._segments.end) / 2
        arms = np.array([max(shortening(place), 0) for place in self._middles.tolist()])
        compression = {
            number: np.sqrt(np.mean(arms[self._segments.grillage == number] ** 2)) / arms.max()
            for number in self._stability.loaded
        }
        buckling = self._stability.buckling
        # The grillages in compression, in the order in which they buckle.
        self._bowed = sorted(
            (number for number, share in compression.items() if share > 0.25),
            key=lambda number: round(buckling[number].strain / compression[number], 9),
        )
        self._given = self._stability.compartment
        repeats = max(round((self._given or 0) / framing.length), 1)
        self._is_whole = frames.shortened_to is None
        if frames.shortened_to:
            half_wave = buckling[self._bowed[0]].half_wave if self._bowed else 0.0
            # An odd number of spans has a frame at its middle, to serve as the bulkhead.
            odd = 2 * int(frames.shortened_to * half_wave / framing.length / 2) + 1
            odd = max(odd, 3 if framing.frames(self._segments.spacing.max()) < 3 else 1)
            self._is_whole = self._given is not None and odd >= repeats
            repeats = repeats if self._is_whole else odd
        framing.repeat(repeats)

    @property
    def is_symmetric(self) -> bool:
        """Whether a symmetric section also buckles symmetrically."""
        if any(abs(prop.place.real) < 1e-3 * self._ring.size for prop in self._ring.props):
            return False
        for number in self._bowed:
            places = self._middles[self._segments.grillage == number]
            if places.real.min() < 0 < places.real.max():
                moved, mirrored = (self._mode(number, at) for at in (places, -places.conjugate()))
                if abs(moved + mirrored.conjugate()).max() > abs(moved).max() / 2:
                    return False
        return True

    def _mode(self, grillage: int, places: Points) -> Points:
        """The displacement y + iz of some points of the plating as a grillage buckles."""
        segment, along, _ = self._segments.nearest(places)
        deflection = self._stability.shape(grillage, segment, along)
        return np.asarray(1j * self._segments.tangent[segment] * deflection)

    def bow(self, cut: Cut, points: list[int], sizes: Sizes) -> None:
        """Give these points of the plating the overall bow of each grillage in compression."""
        places, segments = np.array(cut.points)[points], self._segments
        owner = segments.grillage[segments.nearest(places)[0]]
        earlier = np.zeros(len(segments), complex)
        for number in self._bowed:
            inside = segments.grillage == number
            if self._framing.frames(float(segments.spacing[inside].min())) < 2:
                continue
            mode = self._mode(number, self._middles)
            crest = mode[inside][abs(mode[inside]).argmax()]
            # Adjacent spans bow to opposite sides, as they buckle. The first bows up or to port.
            agreement = (earlier[inside] @ mode[inside].conjugate()).real or (crest / (1 + 2j)).real
            scale = np.sign(agreement) / abs(crest)
            earlier += scale * mode
            amplitude = scale * sizes.bow(float(segments.length[inside].sum()))
            chosen = np.flatnonzero(owner == number)
            for index, moved in zip(chosen, self._mode(number, places[chosen]), strict=True):
                cut.deflect(points[index], [Wave(self._frames.bow_waves)], amplitude * moved)

    def bend_frames(self, cut: Cut, girders: dict[int, int]) -> Findings:
        """Let the frames of a finished cut bend, and add the pillars and the bulkhead.

        `girders` gives the root of each point of a girder that is drawn as plating.
        """
        segments, supports = self._segments, []
        roots = [
            support.root if support.root is not None else girders.get(support.point)
            for support in cut.frame_supports
        ]
        feet = [
            support.point if root is None else root
            for support, root in zip(cut.frame_supports, roots, strict=True)
        ]
        under = segments.nearest(np.array(cut.points)[feet])[0].tolist()
        rigidity: Floats = segments.modulus * segments.inertia * segments.remaining
        counts = [self._framing.frames(spacing) for spacing in segments.spacing.tolist()]
        middles, unsupported = {shell.points[1] for shell in cut.shells}, []
        for support, root, segment in zip(cut.frame_supports, roots, under, strict=True):
            if not np.isfinite(rigidity[segment]):
                supports.append(support)
            elif root is not None or support.point in middles:
                supports.append(support._replace(root=root, rigidity=float(rigidity[segment])))
                if root is not None and support.frames != counts[segment]:
                    unsupported.append(self._frames.panel_names[segments.panel[segment]])
        cut.frame_supports[:] = supports

        cut.props += self._props(cut, girders)
        # An even number of half-waves has its crest at the middle, and the bulkheads lie between.
        cut.bulkhead_frames = min(counts) * (self._frames.bow_waves % 2)

        findings = [self._length_finding()]
        if self._is_whole and abs(self._framing.length / (self._given or 1) - 1) > 0.005:
            findings.append(_LENGTH_MOVED(value=self._framing.length, limit=self._given))
        if unsupported:
            findings.append(_SPAN_LOST(panels=unsupported))
        flexible = np.isfinite(rigidity)
        # Frames meet only if one spacing is an odd multiple of the other.
        if len({count & -count for count in np.array(counts)[flexible].tolist()}) > 1:
            findings.append(_FRAMES_APART(panels=self._names(segments.panel[flexible].tolist())))
        return Findings(findings)

    def _props(self, cut: Cut, girders: dict[int, int]) -> Iterator[FrameSupport]:
        """Support the frames at the edge of a shell that is nearest to each prop."""
        points = np.array([shell.points for shell in cut.shells if shell.points[1] not in girders])
        places = np.array(cut.points)[points]
        for _, place, direction in self._ring.props:
            gaps = abs(places - place)
            # The model may lack the plating there, as a half model does to starboard.
            if (gaps[:, 1] < 0.6 * abs(places[:, 2] - places[:, 0])).any():
                spacing = self._segments.spacing[self._segments.nearest(np.array([place]))[0][0]]
                point = points[:, ::2].flat[gaps[:, ::2].argmin()]
                yield FrameSupport(int(point), direction, self._framing.frames(float(spacing)))

    def _names(self, panels: list[int]) -> list[str]:
        return [self._frames.panel_names[panel] for panel in panels]

    def _length_finding(self) -> Finding:
        length, bays, direction = self._framing.length, self._framing.bays, self._frames.direction
        if self._is_whole:
            return WHOLE(value=length, count=bays)
        cause = "the whole compartment would take too long to run"
        weakest = np.isin(self._segments.grillage, self._bowed[:1] or self._stability.loaded)
        finding = _SHORTENED(
            panels=self._names(self._segments.panel[weakest].tolist()),
            value=length,
            limit=self._given,
            count=bays,
            direction=direction,
            waves=counted(self._frames.shortened_to or 1, "half-wave"),
            cause=cause if self._given else "`bulkhead_spacing` is not given",
        )
        return finding if self._given else finding.as_note()
