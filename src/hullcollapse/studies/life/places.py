"""Find where each member lies in the hull, and which spaces it faces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.elements.division import Division
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.rules.moulded import outline, strength_deck
from hullcollapse.sections.corrosion.spaces import Spaces
from hullcollapse.sections.joining.network import Edge, as_lines, as_points
from hullcollapse.sections.survey import flange_level
from hullcollapse.utilities.arrays import Floats, Mask, Points
from hullcollapse.utilities.units import METRE

BOTTOM, BILGE, DECK, BULKHEAD, STRINGER = "bottom", "bilge", "deck", "bulkhead", "stringer"
SIDE_ABOVE, SIDE_BELOW = "side above the water", "side below the water"
SEA, OPEN_AIR = "sea", "open-air"


class Surroundings(NamedTuple):
    """A member's place, and the kinds of space that it faces: none without compartments."""

    place: str
    spaces: frozenset[str]


class Places:
    """The place of each of a section's `edges` and `stiffeners`.

    A stiffener has the place of its plating. Inner plating is a stringer if it is nearer to
    horizontal than to vertical, and otherwise a bulkhead. The deck is the strength deck.
    """

    def __init__(self, division: Division) -> None:
        self._structure = structure = division.structure
        edges, ship = structure.edges, structure.section.ship or Ship()
        starboard, port, keel, top = outline(division)
        self._waterline = ship.draught_m * METRE if ship.draught_m else (keel + top) / 2
        self._start, self._end = np.array([(edge.start, edge.end) for edge in edges]).T
        self._clearance = np.array([edge.plating.length_scale for edge in edges])

        run, middle = self._end - self._start, (self._start + self._end) / 2
        axis, reach = division.properties.neutral_axis_m * METRE, port - starboard + top - keel
        is_flat, is_low = np.abs(run.imag) < np.abs(run.real), middle.imag < axis
        from_below = self._is_exposed(edges, -1j, reach)
        from_side = self._is_exposed(edges, 1, reach) | self._is_exposed(edges, -1, reach)
        is_curved = np.array([edge.arc is not None for edge in edges])
        # A section without particulars is measured instead.
        size = Particulars.model_construct(
            breadth_m=ship.breadth_m or (port - starboard) / METRE,
            depth_m=ship.depth_m or flange_level(division.parts, axis, 1) / METRE,
        )
        deck = set(map(id, strength_deck(size, edges)))
        tests = {
            DECK: np.array([id(edge) in deck for edge in edges]),
            BILGE: is_low & is_curved & (from_below | from_side),
            BOTTOM: is_low & is_flat & from_below,
            STRINGER: is_flat,
            SIDE_BELOW: from_side & (middle.imag < self._waterline),
            SIDE_ABOVE: from_side,
        }
        self.edges: list[str] = np.select(list(tests.values()), list(tests), BULKHEAD).tolist()
        self.stiffeners = [self.edges[edge] for edge in edges_under(edges, structure.stiffeners)]

    def _is_exposed(self, edges: Sequence[Edge], direction: complex, reach: float) -> Mask:
        """Whether each edge can be seen from this direction. A fender hides only a part of one."""
        shares = np.array([[0.2], [0.5], [0.8]])
        points = self._start + shares * (self._end - self._start) + direction * self._clearance
        ends = np.stack([points.ravel(), points.ravel() + direction * reach], axis=1)
        rays = shapely.linestrings(ends.view(float).reshape(-1, 2, 2))
        is_hidden = np.zeros(points.size, bool)
        is_hidden[shapely.STRtree(as_lines(edges)).query(rays, "intersects")[0]] = True
        return np.asarray(~is_hidden.reshape(points.shape).all(axis=0))

    def surroundings(self) -> tuple[list[Surroundings], list[Surroundings]]:
        """The surroundings of each edge, and of each stiffener."""
        structure, run = self._structure, self._end - self._start
        stiffeners = structure.stiffeners
        webs = np.array([stiffener.web for stiffener in stiffeners], complex)
        roots = np.array([stiffener.root for stiffener in stiffeners], complex)
        heights = np.array([stiffener.profile.web_height for stiffener in stiffeners])
        thicknesses = np.array([stiffener.profile.web_thickness for stiffener in stiffeners])
        spaces = self._spaces_beside(
            np.append(self._start + run / 2, roots + webs * heights / 2),
            np.append(run / np.abs(run), webs),
            np.append(self._clearance, thicknesses),
        )
        found = list(map(Surroundings, [*self.edges, *self.stiffeners], spaces))
        return found[: len(run)], found[len(run) :]

    def _spaces_beside(self, points: Points, along: Points, gap: Floats) -> list[frozenset[str]]:
        structure = self._structure
        if not structure.section.compartments:
            return [frozenset()] * len(points)
        spaces = (structure.corrosion or Spaces(structure.section, structure.edges)).spaces
        # The points are moved slightly along the plate, to miss any plate on its normal.
        faces = np.concatenate([points + along * gap * side for side in (0.1 + 1j, 0.1 - 1j)])
        kinds = [SEA if face.imag < self._waterline else OPEN_AIR for face in faces]
        shapes = np.array([space.shape for space in spaces], object)
        for space, face in shapely.STRtree(as_points(list(faces))).query(shapes, "intersects").T:
            kinds[face] = spaces[space].kind
        return list(map(frozenset, zip(kinds[: len(points)], kinds[len(points) :], strict=True)))
