"""A section's shear capacity, and its load-shortening curves under a shear force.

The shear stresses are those of the elastic shear flow, and do not redistribute.
"""

from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.findings import carries_shear
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.elements.elements import HARD_CORNER, PLATE
from hullcollapse.errors import InputError
from hullcollapse.lsc.curves import Curves
from hullcollapse.lsc.registry import find_family
from hullcollapse.lsc.shear.plating import WallStrength
from hullcollapse.model.method import Method
from hullcollapse.sections.joining.near import as_shapes
from hullcollapse.utilities.arrays import (
    Floats,
    as_keys,
    first_greatest,
    greatest,
    ranges,
    ratio,
    totals,
)
from hullcollapse.utilities.units import KILONEWTON

SHEAR_YIELD, SHEAR_BUCKLING = "shear yield", "shear buckling"
# The number of points in each part of an element at which the shear stress is taken.
_POINTS = 4
# A curve that shear has used up keeps this share, so that its points stay distinct.
_LEAST_FACTOR = 1e-3


class BeyondShearCapacity(InputError):
    """The shear force alone makes the section fail."""


class ShearedSection:
    """A divided section under a shear force in the plane of its moment, which `angle` turns.

    `capacity_kN` is the force at which the first wall, `weakest`, reaches its ultimate shear
    stress.
    """

    def __init__(self, division: Division, method: Method, angle: float = 0.0) -> None:
        if division.section.elements:
            raise InputError(
                "an element table does not say how its plating is joined, so it has no shear flow "
                "and cannot be analysed with a shear force; give the section as panels"
            )
        self.division, self.method, self.angle = division, method, angle
        self.upright = ElasticSection(division, method)
        self.elastic = elastic = self.upright.turned(angle)
        if not carries_shear(elastic):
            raise InputError(f"no connected plating of {self._subject} can carry the shear force")
        self._sample_elements()
        if find_family(method.curve).buckles:
            self.strength = WallStrength.buckling(elastic, self._unsupported_breadth())
        else:
            self.strength = WallStrength.yielding(elastic)

        # Each wall's greatest shear stress, in MPa per kN.
        self.stress = elastic.peak_shear_stress()[0]
        self.utilisation = self.stress / self.strength.ultimate
        self.weakest = first_greatest(self.utilisation, 1e-9)
        self.capacity_kN = float(1 / self.utilisation.max())

    @property
    def panel(self) -> str:
        """The name of the panel that sets the capacity."""
        return self.panel_of(self.weakest)

    def panel_of(self, wall: int) -> str:
        return self.elastic.edges[int(self.elastic.wall_edge[wall])].plating.panel.name

    @property
    def mode(self) -> str:
        """How the panel that sets the capacity fails."""
        kept = self.strength.ultimate[self.weakest] / self.strength.shear_yield[self.weakest]
        return SHEAR_BUCKLING if kept < 1 - 1e-9 else SHEAR_YIELD

    @property
    def _subject(self) -> str:
        damage = self.division.damage
        return f"the section with the damage {damage.name!r}" if damage else "the section"

    def refuse_beyond_capacity(self, force_kN: float) -> None:
        if abs(force_kN) >= self.capacity_kN:
            raise BeyondShearCapacity(
                f"a shear force of {abs(force_kN):,.6g} kN is not below the shear capacity of "
                f"{self._subject}, which is {self.capacity_kN:,.6g} kN with "
                f"{self.method.scantlings} scantlings and is set by {self.mode} of {self.panel!r}"
            )

    def _sample_elements(self) -> None:
        """Find the wall under some points of each element, and the yield force at each point."""
        parts, walls = self.division.parts, self.upright.walls
        parts = parts[(parts.element >= 0) & parts.carries]
        part, step = ranges(0, np.full(len(parts), _POINTS))
        parts = parts[part]
        points = parts.start + (step + 0.5) / _POINTS * (parts.end - parts.start)
        tree = shapely.STRtree(as_shapes(np.column_stack([walls.start, walls.end])))
        wall = tree.query_nearest(as_shapes(points[:, None]), all_matches=False)[1]
        vector = (walls.end - walls.start)[wall]
        position = (points - walls.start[wall]) / vector
        share = position.real.clip(0, 1)
        # A rolled stiffener carries no shear. A girder that was drawn as panels does, and its parts
        # run along walls.
        on_wall = np.abs((position - share) * vector) < 1e-3 * parts.thickness
        self._element, self._wall = parts.element, wall
        self._force = parts.effective_area * parts.yield_stress
        self._is_plating = parts.plating | on_wall
        flow = self.elastic.flow
        under_points = replace(
            flow,
            at_start=flow.at_start[wall],
            fall_at_start=flow.fall_at_start[wall],
            fall_at_end=flow.fall_at_end[wall],
        )
        self._stress = np.abs(under_points.at(share)) / self.elastic.thickness[wall] * KILONEWTON
        self._stress *= self._is_plating

    def _unsupported_breadth(self) -> Floats:
        """For each wall, the breadth over which it buckles if its stiffeners are too slender to
        support it, as the division finds. It falls to 0 as their support grows.
        """
        elements, findings = self.division.elements, self.division.findings
        panels = [name for found in findings if found.code == "weak-bars" for name in found.panels]
        is_unsupported = (elements.kind == PLATE) & elements.on_panels(*panels)
        breadth = (elements.field_breadth * is_unsupported)[self._element]
        weight = self._force * self._is_plating * (elements.kind != HARD_CORNER)[self._element]
        count = len(self.upright.walls)
        return ratio(totals(self._wall, weight * breadth, count), totals(self._wall, weight, count))

    @property
    def element_utilisation(self) -> Floats:
        """The greatest τ/τc in each element's plating, for 1 kN."""
        of_points = self._stress / self.strength.ultimate[self._wall]
        return greatest(self._element, of_points, len(self.division.elements))

    def reduced(self, curves: Curves, force_kN: float) -> Curves:
        """The curves of this section's elements under a shear force up to its capacity."""
        strength, wall, stress = self.strength, self._wall, abs(force_kN) * self._stress

        def left(limit: Floats, exponent: Floats | float) -> Floats:
            """The share of each element's strength that the shear leaves."""
            of_points = np.maximum(1 - (stress / limit) ** exponent, 0) ** (1 / exponent)
            mean = totals(self._element, of_points * self._force) / totals(
                self._element, self._force
            )
            return np.asarray(np.maximum(mean, _LEAST_FACTOR))

        tension = left(strength.shear_yield[wall], 2.0)
        stays_hard = (curves.elements.kind == HARD_CORNER) & ~curves.elements.buckles_as_plate
        compression = np.where(
            stays_hard, tension, left(strength.ultimate[wall], strength.exponent[wall])
        )
        # Single precision hides the rounding by which mirrored elements differ.
        keys = as_keys(np.column_stack([curves.row, compression, tension]).astype(np.float32))
        _, first, row = np.unique(keys, return_index=True, return_inverse=True)
        table = curves.table.scaled(curves.row[first], compression[first], tension[first])
        return replace(curves, row=row, table=table)
