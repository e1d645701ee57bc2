"""Find the welds along the ship, and the heat-affected zones that they leave in aluminium."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.sections.joining.curvature import FOLD, turn_at
from hullcollapse.sections.joining.near import maybe_near
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, totals

# Plating that turns by less than this, in radians, is straight.
_STRAIGHT = 1e-6


class Welds:
    """The welds along the ship, as points of the cross-section.

    There is one at the root of each stiffener that is not extruded, at each joint of panels, at
    each seam of strakes and at each knuckle. A stiffener's flange is in one piece with its web.
    """

    def __init__(self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
        joints = [
            edges[meeting[0]].leaving(node).start
            for node, meeting in edges_at_nodes(edges).items()
            if _is_welded(node, [edges[index] for index in meeting])
        ]
        roots = [s.root for s in stiffeners if not (s.welding and s.welding.extruded)]
        self.places = np.array(joints + roots, complex)

    def zones(self, start: Points, end: Points, width: Floats) -> tuple[Integers, Floats, Floats]:
        """The parts of straight members that are within their `width` of a weld, in mm.

        Returns the member of each zone, and the zone's two ends as shares of the member's length.
        The zones of a member are in order, and do not overlap.
        """
        member = weld = np.zeros(0, int)
        if len(self.places) and len(start):
            member, weld = maybe_near(np.column_stack([start, end]), self.places[:, None], width)
        vector = (end - start)[member]
        place, radius = (self.places[weld] - start[member]) / vector, width[member] / abs(vector)
        reach = np.sqrt(np.maximum(radius**2 - place.imag**2, 0))
        first, last = np.clip([place.real - reach, place.real + reach], 0, 1)
        order = np.lexsort((first, member))
        member, first, last = member[order], first[order], last[order]
        # The offset keeps the running maximum within each member.
        covered = np.maximum.accumulate(last + 2 * member)
        first[1:] = np.maximum(first[1:], covered[:-1] - 2 * member[1:])
        kept: Mask = last > first + 1e-9
        return member[kept], first[kept], last[kept]

    def softened_share(self, start: Points, end: Points, width: Floats) -> Floats:
        """The share of each straight member that is within its `width` of a weld."""
        member, first, last = self.zones(start, end, width)
        return np.asarray(totals(member, last - first, len(start)), float)


def _is_welded(node: int, meeting: Sequence[Edge]) -> bool:
    if len(meeting) != 2:
        return len(meeting) > 2
    first, second = platings = [edge.plating for edge in meeting]
    strakes = {
        (plating.panel.name, plating.strake_number, plating.thickness, plating.material)
        for plating in platings
    }
    if len(strakes) > 1:
        return True
    if any(edge.arc for edge in meeting):
        return False
    # A table makes a panel of each row. It starts a new row at a bend or an opening, and in a
    # straight line only at a seam.
    is_next_row = first.panel_index != second.panel_index and first.opening == second.opening
    # The two halves of a section that is written out in full are one plate too.
    is_next_row &= abs(meeting[0].leaving(node).start.real) > SAME_POINT * first.length_scale
    turn = turn_at(node, *meeting)
    return turn > FOLD or (is_next_row and turn < _STRAIGHT)
