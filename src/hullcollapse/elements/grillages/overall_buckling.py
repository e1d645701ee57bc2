"""Check the grillages of a divided section, and mark the elements whose frames are too flexible."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from hullcollapse.elements.candidates import threshold_ranges
from hullcollapse.elements.elements import HARD_CORNER, Elements
from hullcollapse.elements.grillages.grillage import Grillage
from hullcollapse.elements.grillages.ring import RingLayout
from hullcollapse.elements.grillages.stability import Stability
from hullcollapse.elements.grillages.strength import girder_shares, slenderness_of, yield_loss
from hullcollapse.model.section import Section
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import Floats, Mask, ratio


class OverallBuckling:
    """The grillages of one division of a section.

    `elements` have their `overall_strain`. Where a line counts only partly as a support,
    it is blended from the alternatives, and `stability` is the likeliest alternative. It is None
    if no frames are left.
    """

    def __init__(
        self, section: Section, layout: RingLayout, elements: Elements, parts: Parts
    ) -> None:
        self.section, self.layout = section, layout
        self.stability: Stability | None = None
        loss = np.zeros(len(elements))
        for low, high in threshold_ranges(layout.shares):
            if not len((ring := layout.at((low + high) / 2)).segments):
                continue
            stability = Stability(ring, elements, parts, section.bulkhead_spacing)
            loss += (high - low) * _yield_losses(stability)
            if low < 0.5 <= high:
                self.stability = stability
        slenderness = slenderness_of(loss)
        strain = ratio(elements.yield_stress / elements.modulus, slenderness**2)
        self.elements = elements.changed(overall_strain=strain)

    def elements_of(self, numbers: Sequence[int]) -> Mask:
        """The elements that have some plating in these grillages."""
        assert self.stability
        inside = np.isin(self.stability.ring.segments.grillage, numbers)
        return np.asarray(self.stability.longitudinals.mean(inside.astype(float)) > 0)

    def _described(self, number: int) -> Grillage:
        stability = self.stability
        assert stability
        ring = stability.ring
        part, ends = ring.segments[ring.segments.grillage == number], ring.ends(number)
        places = [(round(end.real, 1) + 0, round(end.imag, 1) + 0) for end in ends.values()]
        # A closed ring of plating has no edges.
        places = sorted(places) or [(float(part.start[0].real), float(part.start[0].imag))]
        modulus, required = (
            float(stability.mean(self.elements.modulus)[number]),
            stability.required_inertia(number),
        )
        return Grillage(
            tuple(
                dict.fromkeys(self.section.panels[index].name for index in np.unique(part.panel))
            ),
            places[0],
            places[-1],
            round(float(part.length.sum()), 1),
            any(map(ring.is_free, ends)),
            round(float(np.average(part.spacing, weights=part.length)), 1),
            float(f"{stability.inertia(number):.9g}"),
            required if math.isfinite(required) else None,
            stability.is_stiff_enough(number),
            modulus * stability.buckling[number].strain,
            modulus * float(stability.required_strain[number]),
            stability.buckling[number].half_wave,
        )

    @cached_property
    def listed(self) -> list[int]:
        """The numbers of all grillages, except narrow plates whose frames are stiff enough."""
        if not (stability := self.stability):
            return []
        segments = stability.ring.segments
        return [
            number
            for number in stability.loaded
            if stability.stiffened_share[number]
            or not stability.is_stiff_enough(number)
            or (segments.length / segments.spacing)[segments.grillage == number].sum() > 1
        ]

    @cached_property
    def grillages(self) -> tuple[Grillage, ...]:
        """The `listed` grillages, from the top down. Their required inertias take some time."""
        return tuple(sorted(map(self._described, self.listed), key=_reading_order))


def _reading_order(grillage: Grillage) -> tuple[float, ...]:
    y, z = np.add(grillage.start_mm, grillage.end_mm).round()
    return -z, abs(y), -y


def _yield_losses(stability: Stability) -> Floats:
    """The mean `yield_loss` of the grillages that each element's plating lies in."""
    grillage, longitudinals = stability.ring.segments.grillage, stability.longitudinals
    of_segments, of_corners = np.zeros((2, len(grillage)))
    straight = np.zeros(len(longitudinals.elements))
    for number in stability.loaded:
        straight += girder_shares(stability, number).min(axis=0)
        of_segments[grillage == number] = loss = yield_loss(stability, number)
        # The strength of a stiffened grillage is a mean over its whole breadth. In unstiffened
        # plating, the hard corners are what is left when the rest has buckled.
        of_corners[grillage == number] = loss * stability.stiffened_share[number]
    is_corner = longitudinals.elements.kind == HARD_CORNER
    losses = np.where(is_corner, longitudinals.mean(of_corners), longitudinals.mean(of_segments))
    return losses * (1 - straight)
