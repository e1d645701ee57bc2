"""The strains and the restraints of each strip, as linear functions of its variables.

A line has four displacements: U along the ship, V and W along the section's y and z, and the
rotation θ about the line. U is a sine series, and the others are cosine series. The *variables* of
a strip are these displacements and their derivatives along the ship at both of its edges, followed
by the unknowns of the whole section. Across a strip, u and the in-plane v are linear, and the
normal w is a cubic whose slope at each edge is θ.
"""

from typing import NamedTuple

import numpy as np

from hullcollapse.fe.strips.mesh import StripMesh
from hullcollapse.utilities.arrays import Floats, Integers

U, V, W, THETA = range(4)
# The unknowns of the section: its shortening, its curvature, its curvature about the other axis,
# and the four modes in which the frames let it expand (the Poisson effect in a bent beam).
AXIAL, BENDING, CROSS_BENDING, *EXPANSIONS = range(7)
SECTION_UNKNOWNS, SECTION = 7, 2
# Each variable as (owner, displacement, order of derivative). The owner is an edge, or SECTION.
VARIABLES = (
    *(
        (edge, displacement, order)
        for edge in (0, 1)
        for displacement in (U, V, W, THETA)
        for order in range(2 if displacement == U else 3)
    ),
    *((SECTION, unknown, 0) for unknown in range(SECTION_UNKNOWNS)),
)
# The two Gauss points across a strip, as shares of its breadth.
GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)
# The stiffness of a frame for each mm of girth ÷ the modulus of the plating.
_FRAME_STIFFNESS = 1.0
# The stiffness of a line constraint ÷ the stiffness of the adjacent strip in its plane.
_LINE_STIFFNESS = 1e4


class Springs(NamedTuple):
    """Stiff springs that apply the boundary conditions.

    A spring's energy is half the square of `rows` × the variables of its strip, summed over its
    number of `frames`. If that number is 0, the energy is averaged along the model instead.
    """

    strips: Integers
    frames: Integers
    rows: Floats


class Kinematics:
    """Each method gives a quantity as a row of factors on the variables, for every strip."""

    def __init__(self, mesh: StripMesh) -> None:
        self.mesh = mesh

    def _combined(self, factors: dict[tuple[int, int, int], Floats | float]) -> Floats:
        rows = np.zeros((len(self.mesh.strips), len(VARIABLES)))
        for variable, factor in factors.items():
            rows[:, VARIABLES.index(variable)] = factor
        return rows

    def _variable(self, edge: int, displacement: int, order: int = 0) -> Floats:
        return self._combined({(edge, displacement, order): 1.0})

    def _moved(self, edge: int, order: int, direction: np.ndarray) -> Floats:
        """The displacement of an edge in a direction, or a derivative of it along the ship."""
        lever = (1j * self.mesh.offsets[:, edge] * direction.conjugate()).real
        factors = {V: direction.real, W: direction.imag, THETA: lever}
        return self._combined({(edge, name, order): f for name, f in factors.items()})

    def u(self, edge: int, order: int) -> Floats:
        tilt = self._moved(edge, order + 1, self.mesh.offsets[:, edge])
        return self._variable(edge, U, order) - tilt

    def v(self, edge: int, order: int) -> Floats:
        return self._moved(edge, order, self.mesh.tangents)

    def w(self, share: float, order: int, across: int = 0) -> Floats:
        """The deflection at a share of the breadth, differentiated along and across the strip."""
        cubics = np.array([[2, -3, 0, 1], [1, -2, 1, 0], [-2, 3, 0, 0], [1, -1, 0, 0]])
        weights = [np.polyval(np.polyder(cubic, across), share) for cubic in cubics]
        breadth, total = self.mesh.breadths[:, None], self._combined({})
        for edge in (0, 1):
            total += weights[2 * edge] * self._moved(edge, order, 1j * self.mesh.tangents)
            total += weights[2 * edge + 1] * breadth * self._variable(edge, THETA, order)
        return np.asarray(total / breadth**across)

    def _of_section(self, factors: dict[int, Floats]) -> Floats:
        return self._combined({(SECTION, unknown, 0): f for unknown, f in factors.items()})

    def _shortening(self, share: float) -> Floats:
        mesh, model = self.mesh, self.mesh.model
        factors = {AXIAL: np.ones(len(mesh.strips))}
        if model.side is not None:
            arm = (mesh.places @ [1 - share, share] - mesh.centroid) / model.side
            factors |= {BENDING: arm.real, CROSS_BENDING: arm.imag * model.free_axis}
        return self._of_section(factors)

    def _expansion(self) -> Floats:
        """The strain across each strip from the expansion of the section."""
        mesh = self.mesh
        place = mesh.places.mean(axis=1) - mesh.centroid
        place /= abs(mesh.places - mesh.centroid).max()
        # A half model stays symmetric, and the frames of a single panel do not restrain it at all.
        sideways = place.real * (not mesh.model.cut.line_constraints)
        modes = mesh.tangents.real**2, mesh.tangents.imag**2, place.imag, sideways
        return self._of_section(dict(zip(EXPANSIONS, modes, strict=True))) * (
            mesh.model.side is not None
        )

    def measures(self) -> Floats:
        """The 16 measures of deformation that `shell.py` lists, by strip, measure and variable."""
        breadth = self.mesh.breadths[:, None]
        u, v, w = self.u, self.v, self.w
        rows = [(1 - g) * u(0, 1) + g * u(1, 1) - self._shortening(g) for g in GAUSS]
        rows.append((v(1, 0) - v(0, 0)) / breadth + self._expansion())
        rows.append((u(1, 0) - u(0, 0)) / breadth + (v(0, 1) + v(1, 1)) / 2)
        for g in GAUSS:
            rows += [-w(g, 2), -w(g, 0, 2), -2 * w(g, 1, 1)]
        for g in GAUSS:
            rows += [(1 - g) * v(0, 1) + g * v(1, 1), w(g, 1), w(g, 0, 1)]
        return np.stack(rows, axis=1)

    def initial_slopes(self) -> dict[int, Floats]:
        """The amplitudes of the last six measures in the imperfection, by number of half-waves."""
        mesh, model = self.mesh, self.mesh.model
        amplitudes: dict[int, np.ndarray] = {}
        for index, strip in enumerate(mesh.strips):
            for k, point in enumerate(strip.shell.points):
                for count, amplitude in model.cut.deflections.get(point, {}).items():
                    if count not in amplitudes:
                        amplitudes[count] = np.zeros((len(mesh.strips), 1, 3), complex)
                    amplitudes[count][index, 0, k] = amplitude / mesh.tangents[index]
        values, slopes = self.parabolas()
        found = {}
        for count, at_points in amplitudes.items():
            along = -count * np.pi / model.length * (at_points * values).sum(axis=2)
            across = (at_points * slopes).sum(axis=2).imag
            found[count] = np.stack([along.real, along.imag, across], axis=2).reshape(-1, 6)
        return found

    def parabolas(self) -> tuple[Floats, Floats]:
        """The weights of a shell's three points in a value, and in its slope across the strip.

        The arrays are indexed by strip, Gauss point and point of the shell.
        """
        first, last = np.array([strip[1:] for strip in self.mesh.strips]).T[..., None]
        at = first + (last - first) * np.array(GAUSS)
        values = np.stack([(at - 1) * (at - 2) / 2, at * (2 - at), at * (at - 1) / 2], axis=2)
        slopes = np.stack([at - 1.5, 2 - 2 * at, at - 0.5], axis=2)
        return values, slopes * ((last - first) / self.mesh.breadths[:, None])[..., None]

    def mean_deflection(self) -> Floats:
        return (self.w(GAUSS[0], 0) + self.w(GAUSS[1], 0)) / 2

    def _held(self) -> list[Floats]:
        """The springs that stop a strip from deflecting. Four values fix a cubic."""
        stiffness = np.sqrt(_FRAME_STIFFNESS * self.mesh.sections[:, 1] * self.mesh.breadths)
        return [stiffness[:, None] / 2 * self.w(share, 0) for share in (0, 1 / 3, 2 / 3, 1)]

    def bulkhead_rows(self) -> Floats:
        """The springs by which a bulkhead holds the plating whose frames bend, by strip."""
        mesh, cut = self.mesh, self.mesh.model.cut
        if not cut.bulkhead_frames:
            return np.zeros((len(mesh.strips), 0, len(VARIABLES)))
        bends = {s.point for s in cut.frame_supports if s.rigidity and s.root is None}
        chosen = np.array([strip.shell.points[1] in bends for strip in mesh.strips])
        return np.asarray(np.stack(self._held(), axis=1) * chosen[:, None, None])

    def springs(self) -> Springs:
        """The frames and the line constraints."""
        mesh, cut = self.mesh, self.mesh.model.cut
        thickness, modulus = mesh.sections[:, 0], mesh.sections[:, 1]
        at_middle = {support.point: support for support in cut.frame_supports}
        stiffness = np.sqrt(_FRAME_STIFFNESS * modulus * mesh.breadths)[:, None]
        # A web is held only upright, so it can move with its plating.
        held, breadth = self._held(), mesh.breadths[:, None]
        upright = [stiffness * breadth / 3 * self.w(share, 0, 1) for share in (0, 0.5, 1)]
        bent = [np.sqrt(breadth / 2) * self.w(share, 0, 2) for share in GAUSS]
        straight = [stiffness * breadth**2 / 10 * self.w(share, 0, 2) for share in (0, 1)]
        found, supported, edge_at = [], set(), dict[int, tuple[int, int]]()
        for index, strip in enumerate(mesh.strips):
            edge_at |= {point: (index, edge) for edge, point in enumerate(strip.points)}
            if support := at_middle.get(strip.shell.points[1]):
                on_plating, factor = support.root is None, 1.0
                if not support.rigidity:
                    rows = held if on_plating else upright
                elif on_plating:
                    rows, factor = bent, support.rigidity**0.5
                else:
                    rows = straight
                found += [(index, support.frames, factor * row[index]) for row in rows]
                supported |= {(point, support.frames) for point in strip.shell.points}

        def moved(point: int, order: int, direction: complex) -> tuple[int, Floats]:
            index, edge = edge_at[point]
            return index, self._moved(edge, order, np.full(len(mesh.strips), direction))[index]

        # A stiffener may have other frames than its plating.
        alone = [s for s in cut.frame_supports if (s.point, s.frames) not in supported]
        for support in [*alone, *cut.props]:
            index, row = moved(support.point, 0, support.direction)
            found.append((index, support.frames, stiffness[index] * row))
        length = mesh.model.length
        rigid = np.sqrt(_LINE_STIFFNESS * modulus * thickness * length / mesh.breadths)
        for line in cut.line_constraints:
            # A line that may translate is kept straight through its curvature.
            index, row = moved(line.point, 0 if line.fixed else 2, line.direction)
            found.append((index, 0, rigid[index] * row * (1 if line.fixed else length**2 / 100)))
            if line.mirror:
                turn = self._variable(edge_at[line.point][1], THETA)[index]
                found.append((index, 0, rigid[index] * thickness[index] * turn))
        return Springs(*map(np.array, zip(*sorted(found, key=lambda row: row[0]), strict=True)))
