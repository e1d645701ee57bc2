"""Place the elements on the ring, as the columns that its frames support."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import HARD_CORNER, STIFFENED, Elements
from hullcollapse.elements.grillages.ring import Segments
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import (
    Floats,
    Integers,
    Mask,
    Points,
    greatest,
    ranges,
    ratio,
    totals,
)

# The number of points on each part of an element's plating.
_POINTS = 4
# A plate's bending stiffness is E t³ ÷ this.
PLATE_DIVISOR = 12 * (1 - 0.3**2)


@dataclass(frozen=True, eq=False)
class Longitudinals:
    """The elements as columns on the segments of a ring."""

    elements: Elements
    # For each element: the segment that it stands on, and its place as a share of that segment.
    segment: Integers
    along: Floats
    # With its full plating: the square of its radius of gyration in mm², and the distance from its
    # centroid to its farthest fibre in mm.
    gyration: Floats
    reach: Floats
    # For points spread over the plating: the element, the segment, and the share of the element.
    point_element: Integers
    point_segment: Integers
    point_share: Floats

    @classmethod
    def of(cls, elements: Elements, parts: Parts, segments: Segments) -> "Longitudinals":
        parts = parts[parts.element >= 0]
        has_plating = totals(parts.element, parts.plating * 1.0, len(elements)) > 0
        parts = parts[parts.plating | ~has_plating[parts.element]]
        part, step = ranges(0, np.full(len(parts), _POINTS))
        parts = parts[part]
        points = parts.start + (step + 0.5) / _POINTS * (parts.end - parts.start)
        segment, along, distance = segments.nearest(points)
        # A girder that was drawn as plating acts at its root, which is its nearest point.
        least = -greatest(parts.element, -distance, len(elements))[parts.element]
        weight = parts.length * (distance <= least + segments.thickness[segment])
        share = weight / totals(parts.element, weight)[parts.element]
        feet = segments.start[segment] + along * (segments.end - segments.start)[segment]
        places = totals(parts.element, share * feet)
        touches = totals(parts.element, 1.0 * (distance < parts.length / 2), len(elements)) > 0
        root = _roots(elements, places, touches)
        under, along, _ = segments.nearest(places[root])
        in_web = (elements.stiffener_share == 1)[parts.element]
        segment = np.where(in_web, under[parts.element], segment)
        return cls(elements, under, along, *_bending(elements), parts.element, segment, share)

    def mean(self, of_segments: Floats) -> Floats:
        """The mean of a value of the segments over each element's plating."""
        values = self.point_share * of_segments[self.point_segment]
        return np.asarray(totals(self.point_element, values, len(self.elements)))

    def force_on(self, segments: Segments, of_elements: Floats | float = 1.0) -> Floats:
        """The yield force on each segment × a value of the elements, without the hard corners."""
        elements = self.elements
        force = elements.area * elements.yield_stress * (elements.kind != HARD_CORNER) * of_elements
        values = self.point_share * force[self.point_element]
        return np.asarray(totals(self.point_segment, values, len(segments)))


def _roots(elements: Elements, places: Points, touches: Mask) -> Integers:
    """The element at whose place each element acts, which is normally itself.

    A deep stiffener is cut into strips of plating and of profile. They are still one column, which
    stands at the strip of its web that `touches` the plating.
    """
    root, share = np.arange(len(elements)), elements.stiffener_share
    is_strip = (elements.kind == STIFFENED) & ((share == 0) | (share == 1))
    feet = np.flatnonzero(is_strip & (share == 1) & touches)
    for strip in np.flatnonzero(is_strip):
        if len(alike := feet[elements.web_height[feet] == elements.web_height[strip]]):
            root[strip] = alike[abs(places[alike] - places[strip]).argmin()]
    return root


def _bending(elements: Elements) -> tuple[Floats, Floats]:
    """The columns `gyration` and `reach`."""
    gyration, stiffened = elements.thickness**2 / PLATE_DIVISOR, elements.kind == STIFFENED
    columns = elements[stiffened]
    web = columns.web_height, columns.web_thickness
    flange = columns.flange_width, columns.flange_thickness
    centroid, inertia = column_section(
        columns.breadth, columns.thickness, *web, *flange, columns.angle, columns.flange_offset
    )
    gyration[stiffened] = ratio(inertia, columns.plate_area + columns.stiffener_area)
    reach = elements.thickness / 2
    depth = np.cos(np.radians(columns.angle)) * (columns.web_height + columns.flange_thickness)
    reach[stiffened] = np.maximum(columns.thickness + depth - centroid, centroid)
    return gyration, reach
