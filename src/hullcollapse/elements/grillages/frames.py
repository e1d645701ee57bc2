"""Say which frames each piece of plating has, and how stiff they are."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.frame import RIGID, Frame
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.joining.near import as_shapes
from hullcollapse.sections.joining.network import Edge, as_lines
from hullcollapse.sections.layout.members import Plating
from hullcollapse.utilities.arrays import Floats, Points

# The breadth of plating that acts with a frame's profile ÷ the plating's thickness.
EFFECTIVE_BREADTH = 40
# The source of a frame that a panel takes from the section. Any other source is a panel's index.
OF_SECTION = -1
# The width of a space ÷ the hull's breadth, and ÷ its depth. At the first value of each pair the
# space is a hold, and at the second it is a double bottom or double side.
_WIDTH_TO_BREADTH, _WIDTH_TO_DEPTH = (1 / 6, 1 / 8), (0.4, 0.3)


def has_flexible_frames(section: Section) -> bool:
    """Whether any panel has a frame that can bend."""
    return any((panel.frame or section.frame or RIGID) != RIGID for panel in section.panels)


def frame_source(plating: Plating, section: Section) -> int:
    """Whose key `frame` applies to the plating. Panels of one name and frame count as one."""
    panel = section.panels[plating.panel_index]
    if not panel.frame:
        return OF_SECTION
    return [(other.name, other.frame) for other in section.panels].index((panel.name, panel.frame))


def frame_inertia(plating: Plating, section: Section) -> float:
    """The inertia of a frame with this plating as built, in mm⁴. It is infinite if it is rigid."""
    frame = section.panels[plating.panel_index].frame or section.frame or RIGID
    if isinstance(frame, Frame):
        return frame.inertia
    if frame == RIGID:
        return math.inf
    profile, thickness = parse_profile(frame), plating.rule_thickness
    breadth = min(EFFECTIVE_BREADTH * thickness, plating.length)
    # A channel's toe lies against the plating, and a round bar counts as a square of its area.
    breadth += profile.toe_width * profile.flange_thickness / thickness
    web = profile.web_height, profile.web_area / profile.web_height
    flange = profile.flange_width, profile.flange_thickness
    return float(column_section(breadth, thickness, *web, *flange)[1])


def remaining_share(plating: Plating, scantlings: Scantlings) -> float:
    """The share of its inertia that a frame keeps: it corrodes in proportion to its plating."""
    return min(scantlings.plate_thickness(plating) / plating.rule_thickness, 1.0)


class DoubleSkins:
    """The narrow closed spaces along the bottom and the sides of an intact section.

    The skins of such a space are joined by plate floors or webs, which are far stiffer than frames.
    """

    def __init__(self, edges: Sequence[Edge]) -> None:
        ends = np.array([(edge.start, edge.end) for edge in edges])
        breadth, depth = np.ptp(ends.real), np.ptp(ends.imag)
        # The ends of edges that share a node may differ by a gap that was closed.
        place = {edge.first: edge.start for edge in edges} | {edge.last: edge.end for edge in edges}
        lines = as_shapes(np.array([(place[edge.first], place[edge.last]) for edge in edges]))
        spaces = shapely.get_parts(shapely.polygonize(lines))
        self._gap = max(edge.plating.length_scale for edge in edges)
        self._spaces = list[tuple[shapely.Polygon, float]]()
        if not len(spaces):
            return
        middles, outward = _outer_walls(spaces)
        bottom, sides = middles[outward.imag < -0.7], middles[abs(outward.imag) <= 0.7]
        for space in spaces:
            if shapely.dwithin(space, bottom, self._gap / 10).any():
                width = 2 * shapely.maximum_inscribed_circle(space, depth / 2000).length
            elif shapely.dwithin(space, sides, self._gap / 10).any():
                # A space between two decks is low and touches the side, but is no double side.
                width = space.bounds[2] - space.bounds[0]
            else:
                continue
            by_breadth = ramp(width / breadth, *_WIDTH_TO_BREADTH)
            if share := min(by_breadth, ramp(width / depth, *_WIDTH_TO_DEPTH)):
                self._spaces.append((space, share))

    def shares(self, edges: Sequence[Edge]) -> Floats:
        """How far each edge is a wall of a double bottom or double side, from 0 to 1."""
        middles = shapely.centroid(as_lines(edges))
        found = np.zeros(len(edges))
        for space, share in self._spaces:
            found = np.maximum(found, share * shapely.dwithin(space, middles, self._gap))
        return found


def _outer_walls(spaces: Sequence[shapely.Polygon]) -> tuple[Any, Points]:
    """The middle of each outer wall of these spaces, and its outward normal."""
    outlines = shapely.get_parts(shapely.orient_polygons(shapely.union_all(spaces)))
    corners = [shapely.get_coordinates(outline.exterior) @ [1, 1j] for outline in outlines]
    start = np.concatenate([outline[:-1] for outline in corners])
    run = np.concatenate([np.diff(outline) for outline in corners])
    # Each outline runs anticlockwise.
    return as_shapes((start + run / 2)[:, None]), -1j * run / abs(run)
