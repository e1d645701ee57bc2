"""A section's plating and stiffeners, with their stresses for a unit moment and shear force."""

import cmath
import math
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.method import Method
from hullcollapse.sections.joining.network import TOUCHING, Edge
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.properties import reference_modulus
from hullcollapse.sections.shear_flow import ShearFlow, Walls, shear_flow
from hullcollapse.utilities.arrays import Floats, Integers, Points, firsts, totals
from hullcollapse.utilities.units import KILONEWTON, KILONEWTON_METRE, METRE


class ElasticSection:
    """A section of panels as a beam in vertical bending and shear. Sizes are in mm.

    `division` must have been made with `method`, and must not be an element table. The plating is
    cut into `walls` at every joint, seam and stiffener. Openings are left out, so they carry no
    shear. A member that is only partly effective in bending keeps its whole thickness in shear.
    """

    def __init__(self, division: Division, method: Method) -> None:
        self.division, self.fixed_axis = division, method.fixed_axis
        remaining = division.structure.with_damage(method, division.damage)
        self.edges: Sequence[Edge] = [e for e in remaining.edges if not e.plating.opening]
        self.stiffeners: Sequence[Stiffener] = remaining.stiffeners
        self.scantlings = scantlings = remaining.scantlings
        self._reference_modulus = reference_modulus(division.parts)

        # For each stiffener, the number of the edge and of the joint at its root.
        self.stiffener_edge = edges_under(self.edges, self.stiffeners)
        root = np.array([stiffener.root for stiffener in self.stiffeners], complex)
        edge, start, end, first, last, self.stiffener_joint = _cut_at_stiffeners(
            self.edges, root, self.stiffener_edge
        )
        # For each wall, the number of its edge, and the properties of that edge.
        self.wall_edge = edge
        platings = [whole.plating for whole in self.edges]
        self.thickness = np.array([scantlings.thickness(plating) for plating in platings])[edge]
        self.yield_stress = np.array([plating.material.design_stress for plating in platings])[edge]
        self.modulus = np.array([plating.material.modulus for plating in platings])[edge]
        self.efficiency = np.array([plating.efficiency for plating in platings])[edge]
        loose_doubler = np.array([plating.loose_doubler for plating in platings])[edge]
        modular_ratio = self.modulus / self._reference_modulus
        self.walls = Walls(
            start,
            end,
            first,
            last,
            self.thickness * modular_ratio,
            (self.thickness + loose_doubler) * self.efficiency * modular_ratio,
        )

    def scantlings_named(self, name: str) -> Scantlings:
        """The sizes of the same members at other scantlings, such as "net"."""
        return Scantlings(self.division.section.panel_names, name, self.scantlings.size, 1)

    @cached_property
    def flow(self) -> ShearFlow:
        areas = [
            self.scantlings.profile(stiffener).area
            * stiffener.efficiency
            * stiffener.material.modulus
            / self._reference_modulus
            for stiffener in self.stiffeners
        ]
        joints = max(self.walls.first.max(), self.walls.last.max()) + 1
        return shear_flow(self.walls, totals(self.stiffener_joint, np.array(areas), joints))

    def turned(self, angle: float) -> "ElasticSection":
        """The section with its walls turned, so that its shear flow is that of a force in the plane
        of a moment at this angle, in degrees.
        """
        if not angle:
            return self
        turned, turn = copy(self), cmath.rect(1, math.radians(angle))
        turned.walls = self.walls.changed(start=self.walls.start * turn, end=self.walls.end * turn)
        vars(turned).pop("flow", None)
        return turned

    def shear_stress(self, share: Any) -> Floats:
        """The shear stress at this share of each wall's length, in MPa per kN, with its sign."""
        return np.asarray(self.flow.at(share) / self.thickness * KILONEWTON)

    def peak_shear_stress(self) -> tuple[Floats, Points]:
        """The magnitude of each wall's greatest shear stress, in MPa per kN, and where it acts."""
        walls, share = self.walls, self.flow.peak_share
        return np.abs(self.shear_stress(share)), walls.start + share * (walls.end - walls.start)

    @property
    def webs(self) -> Points:
        """The root and the tip of each stiffener, in two columns."""
        ends = [
            (stiffener.root, stiffener.root + stiffener.web * stiffener.profile.height)
            for stiffener in self.stiffeners
        ]
        return np.array(ends, complex).reshape(-1, 2)

    def bending_stress(self, point: Any, modulus: Any, efficiency: Any) -> Floats:
        """The stress at points y + iz, in MPa per kNm of hogging moment. Tension is positive."""
        return bending_stress(self.division, self.fixed_axis, point, modulus, efficiency)


def bending_stress(
    division: Division, fixed_axis: bool, point: Any, modulus: Any, efficiency: Any
) -> Floats:
    """The stress at points y + iz in mm, in MPa per kNm of hogging moment. Tension is positive.

    Unless `fixed_axis` is set, the neutral axis of an unsymmetric section is inclined, so that
    there is no horizontal moment.
    """
    section = division.properties
    arm = np.asarray(point) / METRE - complex(section.centroid_y_m, section.neutral_axis_m)
    slope = 0.0 if fixed_axis else section.product_of_inertia_m4 / section.horizontal_inertia_m4
    inertia = section.inertia_m4 - slope * section.product_of_inertia_m4
    beam_stress = (arm.imag - slope * arm.real) / inertia * KILONEWTON_METRE / METRE**3
    return np.asarray(beam_stress * efficiency * modulus / reference_modulus(division.parts))


def _cut_at_stiffeners(
    edges: Sequence[Edge], root: Points, root_edge: Integers
) -> tuple[Integers, Points, Points, Integers, Integers, Integers]:
    """Return each wall's edge, its two ends and their joints, and then each stiffener's joint."""
    start, end = np.array([(edge.start, edge.end) for edge in edges]).T
    nodes, node = np.unique([(edge.first, edge.last) for edge in edges], return_inverse=True)
    first, last = node.reshape(-1, 2).T
    scale = np.array([edge.plating.length_scale for edge in edges])
    tolerance = np.minimum(TOUCHING * scale / np.abs(end - start), 0.5)[root_edge]
    share = ((root - start[root_edge]) / (end - start)[root_edge]).real
    root_joint = np.where(share < 0.5, first[root_edge], last[root_edge])

    # A stiffener that is not at an end of its edge gets a new joint, or shares its neighbour's.
    inner = np.flatnonzero((tolerance < share) & (share < 1 - tolerance))
    inner = inner[np.lexsort((share[inner], root_edge[inner]))]
    is_new = firsts(root_edge[inner]) | (np.diff(share[inner], prepend=0) > tolerance[inner])
    root_joint[inner] = len(nodes) + is_new.cumsum() - 1
    cuts = inner[is_new]

    edge = np.concatenate([np.arange(len(edges)), root_edge[cuts]])
    wall_share = np.concatenate([np.zeros(len(edges)), share[cuts]])
    order = np.lexsort((wall_share, edge))
    edge, wall_first = edge[order], np.concatenate([first, root_joint[cuts]])[order]
    wall_start = start[edge] + wall_share[order] * (end - start)[edge]
    ends_edge = np.roll(firsts(edge), -1)
    wall_end = np.where(ends_edge, end[edge], np.roll(wall_start, -1))
    wall_last = np.where(ends_edge, last[edge], np.roll(wall_first, -1))
    return edge, wall_start, wall_end, wall_first, wall_last, root_joint
