"""The elastic stiffness of a hull that deflects in a sine wave along the ship.

This is the theory of folded plates, with the frames smeared along the ship. The frames bend round
the ring, the longitudinals bend along the ship, and each plate resists in its own plane. So a side
holds the edge of a deck, and its frames restrain the deck's frames, without being told to.

A node moves by U cos αx along the ship, and by V and W sin αx in y and z, and turns by θ sin αx.
Every matrix is for a unit length of ship, and is stored as the upper band of a symmetric matrix.
"""

from dataclasses import replace

import numpy as np

from hullcollapse.elements.grillages.flattening import flattened
from hullcollapse.elements.grillages.longitudinals import PLATE_DIVISOR, Longitudinals
from hullcollapse.elements.grillages.ring import Ring
from hullcollapse.utilities.arrays import Floats, Integers, totals

# The places of a segment's own unknowns: u and v at both ends, and then w and θ at each end.
_U, _V, _W = [0, 4], [1, 5], [2, 3, 6, 7]
_MODULUS_TO_SHEAR = 2.6
# The share of a rigid frame's stiffness that keeps a loose piece of plating from drifting.
_DRIFT = 1e-14


def _squared(rows: Floats, factor: Floats) -> Floats:
    return np.asarray(rows[:, :, None] * rows[:, None, :] * factor[:, None, None])


class RingStiffness:
    """Assembles and factorises the stiffness matrix of a ring with its longitudinals."""

    def __init__(self, ring: Ring, longitudinals: Longitudinals) -> None:
        segments = flattened(ring)
        self.ring, self._longitudinals = replace(ring, segments=segments), longitudinals
        number = _banded_numbers(segments.first, segments.last)
        nodes = np.array([[number[node] for node in pair] for pair in _pairs(ring)])
        self.size = 4 * len(number)
        # The eight unknowns of each segment, and the matrix that turns them into its own axes.
        self.unknowns = (4 * nodes[:, :, None] + np.arange(4)).reshape(-1, 8)
        self._bands = int(np.ptp(self.unknowns, axis=1).max())
        self._turn = np.tile(np.eye(8), (len(segments), 1, 1))
        for y in _V:
            self._turn[:, y, y] = self._turn[:, y + 1, y + 1] = segments.tangent.real
            self._turn[:, y, y + 1] = segments.tangent.imag
            self._turn[:, y + 1, y] = -segments.tangent.imag

        every, length = np.arange(len(segments)), segments.length
        stretch = segments.modulus * segments.thickness * length
        shear = stretch / _MODULUS_TO_SHEAR
        slope = np.array([-1, 1]) / length[:, None]
        gauss = 0.5 + np.array([-0.5, 0.5]) / 3**0.5
        self._bending = sum(_squared(self.deflection(every, g, 2), length / 2) for g in gauss)
        # The shear strain is taken at the middle of a segment, so that it does not lock.
        warping, sliding = self._in_plane(_U, slope), self._in_plane(_V, np.full(2, 0.5))
        coupling = warping[:, :, None] * sliding[:, None, :] * shear[:, None, None]
        axial = sum(_squared(self._in_plane(_U, np.array([1 - g, g])), stretch / 2) for g in gauss)
        elements = longitudinals.elements
        columns = self._of_elements(elements.modulus * elements.area * longitudinals.gyration)
        # The matrices that multiply each power of α.
        self._by_power = {
            0: self._banded(_squared(self._in_plane(_V, slope), stretch) + _squared(warping, shear))
            + self._supports(number),
            1: self._banded(coupling + coupling.transpose(0, 2, 1)),
            2: self._banded(axial + _squared(sliding, shear)),
            4: self._banded(columns),
        }
        self._compression = self._of_elements(elements.modulus * elements.area)

    def _in_plane(self, places: list[int], factors: Floats) -> Floats:
        """A combination of u or v at the ends of each segment, as factors on its unknowns."""
        return np.asarray((factors[..., None] * self._turn[:, places]).sum(axis=1))

    def deflection(self, segment: Integers, along: Floats | float, order: int = 0) -> Floats:
        """The deflection to the left at points of segments, as factors on their unknowns.

        `order` differentiates it along the segment.
        """
        cubics = np.array([[2, -3, 0, 1], [1, -2, 1, 0], [-2, 3, 0, 0], [1, -1, 0, 0]])
        length = self.ring.segments.length[segment]
        weights = np.column_stack(
            [
                np.polyval(np.polyder(cubic, order), along) * length ** (index % 2 - order)
                for index, cubic in enumerate(cubics)
            ]
        )
        return np.asarray((weights[:, :, None] * self._turn[segment][:, _W]).sum(axis=1))

    def _of_elements(self, factor: Floats) -> Floats:
        """The matrix of each segment for the sum of its elements' factors × deflection²."""
        segment, found = self._longitudinals.segment, np.zeros(self._turn.shape)
        rows = self.deflection(segment, self._longitudinals.along)
        np.add.at(found, segment, _squared(rows, factor))
        return found

    def _supports(self, number: dict[int, int]) -> Floats:
        """The stiff springs of the rigid frames and of the props."""
        segments, size = self.ring.segments, self.ring.size
        stiff = float(segments.modulus.max()) * 1e3
        every, rigid = np.arange(len(segments)), stiff * ~np.isfinite(segments.inertia)
        matrix = self._banded(
            sum(
                _squared(self.deflection(every, end, order), rigid * (size / 10) ** (2 * order))
                for end in (0.0, 1.0)
                for order in (0, 1)
            )
        )
        matrix[-1] += _DRIFT * stiff / 1e3
        for node, _, direction in self.ring.props:
            y = 4 * number[node] + 1
            matrix[-1, y : y + 2] += stiff * np.array([direction.real, direction.imag]) ** 2
            matrix[-2, y + 1] += stiff * direction.real * direction.imag
        return matrix

    def _banded(self, of_segments: Floats | int) -> Floats:
        row, column = self.unknowns[:, :, None], self.unknowns[:, None, :]
        upper, place = row <= column, (self._bands + row - column) * self.size + column
        values = np.asarray(of_segments)[upper]
        summed = totals(place[upper], values, (self._bands + 1) * self.size)
        return np.asarray(summed.reshape(-1, self.size))

    @property
    def greatest_inertia(self) -> float:
        """An inertia beyond any frame that fits in the hull: that of a solid wall across it."""
        return float(self.ring.segments.thickness.max()) * self.ring.size**3 / 12

    def of_frames(self, inertia: Floats) -> Floats:
        """The bending stiffness round the ring, for each segment's frame inertia as built."""
        segments = self.ring.segments
        inertia = np.where(np.isfinite(inertia), np.minimum(inertia, self.greatest_inertia), 0)
        smeared = inertia * segments.remaining / segments.spacing
        # Even without a frame, the plating has some stiffness.
        rigidity = segments.modulus * np.maximum(smeared, segments.thickness**3 / PLATE_DIVISOR)
        return self._banded(self._bending * rigidity[:, None, None])

    def factor(self, of_frames: Floats, half_wave: float) -> Floats:
        """The Cholesky factor of the whole matrix, for half-waves of this length in mm."""
        from scipy.linalg.lapack import dpbtrf

        alpha = np.pi / half_wave
        matrix = of_frames + sum(alpha**power * part for power, part in self._by_power.items())
        factor, failed = dpbtrf(matrix)
        rounding = np.finfo(float).eps
        while failed and rounding < 1:
            # Stiff frames that nothing supports can move at a cost that is lost in rounding.
            rounding *= 10
            matrix[-1] *= 1 + rounding
            factor, failed = dpbtrf(matrix)
        return np.asarray(factor)

    def compression(self, grillage: int) -> Floats:
        """A matrix L such that a strain ε in this grillage lowers the stiffness by ε α² L Lᵀ."""
        chosen = self.ring.segments.grillage == grillage
        used, local = np.unique(self.unknowns[chosen], return_inverse=True)
        local, matrix = local.reshape(-1, 8), np.zeros((len(used), len(used)))
        np.add.at(matrix, (local[:, :, None], local[:, None, :]), self._compression[chosen])
        # The unknowns are scaled alike, so that a rotation is not taken for a rounding error.
        scale = np.where(used % 4 == 3, self.ring.segments.length[chosen].mean(), 1.0)
        values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
        kept = values > 1e-7 * values[-1]
        found = np.zeros((self.size, kept.sum()))
        found[used] = scale[:, None] * vectors[:, kept] * np.sqrt(values[kept])
        return found


def _pairs(ring: Ring) -> list[tuple[int, int]]:
    return list(zip(ring.segments.first.tolist(), ring.segments.last.tolist(), strict=True))


def _banded_numbers(first: Integers, last: Integers) -> dict[int, int]:
    """Number the nodes from 0, so that those of a segment are close together."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    nodes, index = np.unique([first, last], return_inverse=True)
    graph = csr_matrix((np.ones(len(first)), tuple(index.reshape(2, -1))), (len(nodes),) * 2)
    order = reverse_cuthill_mckee(graph)
    return {node: number for number, node in enumerate(nodes[order].tolist())}
