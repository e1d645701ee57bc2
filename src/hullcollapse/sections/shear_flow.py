"""Shear flow, shear centre and torsion constant of any thin-walled section.

UR S11A Annex 1 cuts each closed cell open and closes it again. The same flow is found here without
cuts. Each joint has one unknown, its warping displacement. A wall's mean flow is t/l × the
difference between the displacements of its ends, and at each joint the flows balance the change in
axial force. So open, multi-cell and unsymmetric sections need no special case.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers, Points, Rows, ratio, totals

# Three Gauss points from 0 to 1, and their weights, which integrate the square of a parabola.
_GAUSS_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18


@dataclass(frozen=True, eq=False)
class Walls(Rows):
    """Straight pieces of plating, each with a joint at either end. Sizes are in mm.

    Where Young's moduli differ, both thicknesses are transformed to one modulus.
    """

    start: Points
    end: Points
    # The numbers of the joints at the start and at the end, which count from 0 without a gap.
    first: Integers
    last: Integers
    # The thickness that carries shear, and the thickness that is effective in bending.
    shear_thickness: Floats
    bending_thickness: Floats

    @property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)


@dataclass(frozen=True, eq=False)
class ShearFlow:
    """The flow in each wall for a vertical force of 1 N through the shear centre, in N/mm.

    A positive flow runs from the wall's start to its end, and the flows add up to an upward force.
    """

    at_start: Floats
    # The rate at which the flow falls at each end of a wall, × the wall's length.
    fall_at_start: Floats
    fall_at_end: Floats
    # In mm², from the shear strain energy.
    shear_area: float
    # As y + iz, in mm.
    shear_centre: complex
    # In mm⁴: that of the closed cells, plus l t³/3 of every wall.
    torsion_constant: float
    # For each wall, the number of the connected piece of the section that it belongs to.
    piece: Integers

    def at(self, share: Any) -> Floats:
        """The flow at this share of each wall's length, from 0 at its start to 1 at its end."""
        change = self.fall_at_end - self.fall_at_start
        return np.asarray(self.at_start - share * (self.fall_at_start + change * share / 2))

    @property
    def peak_share(self) -> Floats:
        """Where each wall's flow is greatest: at an end, or where it crosses the neutral axis."""
        crossing = ratio(self.fall_at_start, self.fall_at_start - self.fall_at_end).clip(0, 1)
        shares = np.array([np.zeros_like(crossing), np.ones_like(crossing), crossing])
        return np.asarray(np.choose(np.abs(self.at(shares)).argmax(axis=0), shares))


def shear_flow(walls: Walls, joint_area: Floats) -> ShearFlow:
    """Solve for the shear flow. `joint_area` is the area of the stiffeners at each joint, in mm².

    A piece that is not joined to the rest can exchange no shear with it. Each piece therefore bends
    about its own centroid, with the same curvature as the others.
    """
    joints, length = len(joint_area), walls.length
    point = np.zeros(joints, complex)
    point[walls.first], point[walls.last] = walls.start, walls.end
    network = _Network(walls, joints)
    piece, area = network.piece, walls.bending_thickness * length
    first_moment = totals(piece[walls.first], area * (walls.start + walls.end) / 2)
    first_moment += totals(piece, joint_area * point)
    centroid = ratio(first_moment, totals(piece[walls.first], area) + totals(piece, joint_area))

    # The real parts belong to a stress that grows with y, and the imaginary parts to one that grows
    # with z. Both are solved at once.
    arm = point - centroid[piece]
    at_start, at_end = area * arm[walls.first], area * arm[walls.last]
    to_first, to_last = (2 * at_start + at_end) / 6, (at_start + 2 * at_end) / 6
    source = totals(walls.first, to_first, joints) + totals(walls.last, to_last, joints)
    mean_flow = network.mean_flow(source + joint_area * arm)

    def columns(values: Any) -> Floats:
        return np.column_stack([values.real, values.imag])

    # Combine the two into a unit horizontal force and a unit vertical force.
    resultants = columns(walls.end - walls.start).T @ columns(mean_flow)
    horizontal, vertical = np.linalg.pinv(resultants, rcond=1e-12).T
    twice_swept_area = (walls.start.conjugate() * walls.end).imag
    torque = twice_swept_area @ columns(mean_flow)
    start_flow, start_fall, end_fall = (
        columns(values) @ vertical for values in (mean_flow + to_first, at_start, at_end)
    )
    share = _GAUSS_POINTS[:, None]
    squares = (start_flow - share * (start_fall + (end_fall - start_fall) * share / 2)) ** 2
    energy = float(_GAUSS_WEIGHTS @ squares @ (length / walls.shear_thickness))
    return ShearFlow(
        start_flow,
        start_fall,
        end_fall,
        1 / energy if energy else 0.0,
        complex(torque @ vertical, -torque @ horizontal),
        _torsion_constant(walls, network, twice_swept_area),
        piece[walls.first],
    )


class _Network:
    """The equations of equilibrium of the joints, factorised once."""

    def __init__(self, walls: Walls, joints: int) -> None:
        from scipy.sparse import csc_array
        from scipy.sparse.csgraph import connected_components
        from scipy.sparse.linalg import splu

        self.walls, self.stiffness = walls, walls.shear_thickness / walls.length
        first, last, stiffness = walls.first, walls.last, self.stiffness
        rows = np.concatenate([first, last, first, last]).astype(np.intc)
        columns = np.concatenate([first, last, last, first]).astype(np.intc)
        entries = np.concatenate([stiffness, stiffness, -stiffness, -stiffness])
        matrix = csc_array((entries, (rows, columns)), (joints, joints))
        self.piece: Integers = connected_components(matrix, directed=False)[1].astype(int)
        # A spring holds one joint of each piece. It carries nothing, because each piece's axial
        # forces balance.
        held = np.unique(self.piece, return_index=True)[1].astype(np.intc)
        springs = csc_array((matrix.diagonal()[held], (held, held)), (joints, joints))
        self._solve = splu(matrix + springs).solve

    def mean_flow(self, source: Points) -> Points:
        """Each wall's mean flow, if each joint has this axial force per unit length of the ship."""
        warping = self._solve(source.real.copy()) + 1j * self._solve(source.imag.copy())
        return np.asarray(self.stiffness * (warping[self.walls.last] - warping[self.walls.first]))


def _torsion_constant(walls: Walls, network: _Network, twice_swept_area: Floats) -> float:
    # The flow for a unit rate of twist if nothing warped. Warping relieves all but that in cells.
    unwarped, joints = network.stiffness * twice_swept_area, len(network.piece)
    source = totals(walls.first, unwarped, joints) - totals(walls.last, unwarped, joints)
    flow = unwarped + network.mean_flow(source).real
    open_part = walls.length @ walls.shear_thickness**3 / 3
    return float(flow @ (flow / network.stiffness) + open_part)
