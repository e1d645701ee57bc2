"""A model as a system of finite strips: its unknowns, its energy, and the state of its metal."""

import math

import numpy as np

from hullcollapse.fe.models.model import EXPANSION_STIFFNESS, Model
from hullcollapse.fe.strips import cholesky
from hullcollapse.fe.strips.assembly import (
    DISPLACEMENT,
    ORDER,
    OWNER,
    Group,
    add_group,
)
from hullcollapse.fe.strips.kinematics import (
    AXIAL,
    BENDING,
    EXPANSIONS,
    SECTION_UNKNOWNS,
    THETA,
    Kinematics,
    U,
    V,
    W,
)
from hullcollapse.fe.strips.mesh import StripMesh
from hullcollapse.fe.strips.plasticity import FIRST_PLASTIC_STRAIN
from hullcollapse.fe.strips.shell import IS_SINE, LAYERS, STRAINS
from hullcollapse.model.material import POISSON, PROOF_STRAIN
from hullcollapse.utilities.arrays import Floats, Integers, Points, matches, totals
from hullcollapse.utilities.compiling import call

# The number of integration stations along the model for each Fourier term.
STATIONS_PER_TERM = 1.5
_NO_MATRIX = np.empty(0)


def pattern_of(mesh: StripMesh) -> tuple[Integers, cholesky.Pattern]:
    """The node of each line, and the pattern of the matrix. The last node is the section."""
    return cholesky.ordered(np.append(4 * mesh.terms, SECTION_UNKNOWNS), mesh.edges.tolist())


class StripStructure:
    """The strips of a model, with their plastic strains.

    `driven` is the index of the unknown that the load steps prescribe. `yield_energy` is the
    elastic energy of the whole model at yield, in N mm.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.mesh = model, (mesh := StripMesh(model))
        self._nodes, self.pattern = pattern_of(mesh)
        self.size = int(self.pattern.first_unknown[-1])
        of_section = self.size - SECTION_UNKNOWNS
        self.driven = of_section + (AXIAL if model.side is None else BENDING)
        _, modulus, yield_stress, _, pressure, _ = mesh.sections.T
        self.yield_energy = float(mesh.areas @ (yield_stress**2 / modulus)) * model.length / 2
        self._expansions = of_section + np.array(EXPANSIONS)
        self._expansion_rate = EXPANSION_STIFFNESS * float(mesh.areas @ modulus) * model.length
        self._diagonal = self.pattern.diagonal()

        kinematics = Kinematics(mesh)
        # The node, and the number of terms, of both edges of each strip and of the section.
        owners = np.column_stack([mesh.edges, np.full(len(mesh.edges), -1)])
        self._owners, self._terms = self._nodes[owners], np.append(mesh.terms, 1)[owners]
        self._first_unknown = self.pattern.first_unknown[self._owners]
        # A uniform pressure works only on the constant term of the deflection.
        work = kinematics.mean_deflection() * (pressure * mesh.breadths * model.length)[:, None]
        constant_terms = self._first_unknown[:, OWNER] + DISPLACEMENT * self._terms[:, OWNER]
        self._load = np.asarray(totals(constant_terms.ravel(), work.ravel(), self.size))
        self._shares = kinematics.parabolas()[0]
        self._groups = self._grouped(kinematics)

    def _grouped(self, kinematics: Kinematics) -> list[tuple[Integers, Group]]:
        """The strips by their number of terms, as their indices and their arrays."""
        mesh, length, groups = self.mesh, self.model.length, []
        measures, slopes = kinematics.measures(), kinematics.initial_slopes()
        springs, blocks = kinematics.springs(), call(cholesky.blocks, self.pattern, self._owners)
        bulkhead = kinematics.bulkhead_rows()
        for terms in np.unique(self._terms.max(axis=1)).tolist():
            chosen = np.flatnonzero(self._terms.max(axis=1) == terms)
            thickness, modulus, yield_stress, residual, _, exponent = mesh.sections[chosen].T
            stations = math.ceil(STATIONS_PER_TERM * terms)
            angles = np.outer((np.arange(stations) + 0.5) * np.pi / stations, range(2 * terms - 1))
            waves = np.stack([np.cos(angles), np.sin(angles)], axis=1)
            # A wave that the series cannot follow is left out, which happens only in tension.
            initial = np.zeros((len(chosen), stations, 6))
            for count in (count for count in slopes if count < terms):
                initial += slopes[count][chosen, None] * waves[:, IS_SINE[STRAINS:], count]
            # A residual stress is the plastic strain that would cause it. An alloy has already
            # hardened to that stress.
            hardened = np.maximum(PROOF_STRAIN * abs(residual) ** exponent, FIRST_PLASTIC_STRAIN)
            strains = np.outer(residual * yield_stress / modulus, [-1, POISSON, 0])
            plastic = np.zeros((len(chosen), 2, stations, 2, len(LAYERS), 4))
            plastic += np.column_stack([strains, hardened]).reshape(-1, 1, 1, 1, 1, 4)
            volume = mesh.areas[chosen] * length / stations
            strip, spring = matches(chosen, springs.strips)
            groups.append(
                (
                    chosen,
                    Group(
                        self._first_unknown[chosen],
                        self._terms[chosen],
                        blocks[chosen],
                        self.pattern.widths[self._owners[chosen]],
                        measures[chosen],
                        initial,
                        np.column_stack(
                            [thickness, yield_stress / modulus, modulus * volume, exponent]
                        ),
                        plastic,
                        strip.searchsorted(np.arange(len(chosen) + 1)),
                        springs.rows[spring],
                        _combs(springs.frames[spring], 2 * terms - 1),
                        bulkhead[chosen],
                        _at_bulkhead(self.model.cut.bulkhead_frames, terms),
                        _derivatives(terms, length),
                        np.ascontiguousarray(waves[:, :, :terms].reshape(stations, -1)),
                        waves.reshape(stations, -1),
                        np.zeros((len(chosen), 2)),
                        np.zeros(len(chosen)),
                    ),
                )
            )
        return groups

    def energy(
        self, unknowns: Floats, matrix: Floats = _NO_MATRIX, exact: float = 1.0
    ) -> tuple[float, Floats]:
        """The energy of this load step in N mm, and its gradient.

        `matrix` receives the tangent. For `exact`, see `shell.respond`.
        """
        gradient, expansion = -self._load, unknowns[self._expansions]
        energy = self._expansion_rate * (expansion @ expansion) / 2 - self._load @ unknowns
        gradient[self._expansions] += self._expansion_rate * expansion
        if matrix.size:
            matrix.fill(0)
            matrix[self._diagonal[self._expansions]] = self._expansion_rate
        for _, group in self._groups:
            energy += call(add_group, group, unknowns, gradient, matrix, exact)
        return float(energy), gradient

    def accept(self) -> None:
        """End a load step: keep the plastic strains of the last call of `energy`."""
        for _, group in self._groups:
            group.plastic[:, 0] = group.plastic[:, 1]

    def damping(self) -> Floats:
        """A diagonal stiffness for each unknown, like the one that compression at yield removes."""
        mesh, length = self.mesh, self.model.length
        force = (mesh.areas * mesh.sections[:, 2]).repeat(2) / 2
        of_line = np.bincount(mesh.edges.ravel(), force)
        turning = np.bincount(mesh.edges.ravel(), force * mesh.breadths.repeat(2) ** 2 / 12)
        found = np.full(self.size, self.yield_energy)
        for line, terms in enumerate(mesh.terms):
            rates = np.maximum(np.arange(terms), 1) ** 2 * np.pi**2 / length / 2
            self._of_line(found, line)[:] = of_line[line] * rates
            self._of_line(found, line)[THETA] = turning[line] * rates
        return found

    def _of_line(self, unknowns: Floats, line: int) -> Floats:
        """A view of one line's unknowns, by displacement and term."""
        node = self._nodes[line]
        return unknowns[slice(*self.pattern.first_unknown[node : node + 2])].reshape(4, -1)

    @property
    def rotation(self) -> float:
        """The largest rotation of any strip in the last call of `energy`, in radians."""
        return max(float(group.rotation.max()) for _, group in self._groups)

    def point_forces(self) -> Floats:
        """The compression at each point of the cut in the last call of `energy`, in N."""
        axial = np.zeros((len(self.mesh.strips), 2, 1))
        for chosen, group in self._groups:
            axial[chosen, :, 0] = -group.axial / self.model.length
        points = np.ravel([strip.shell.points for strip in self.mesh.strips])
        forces = (axial * self._shares).sum(axis=1)
        return np.asarray(totals(points, forces.ravel(), len(self.model.cut.points)))

    def moved(self, unknowns: Floats, stations: Floats) -> Points:
        """The displacement of each line at positions from 0 to 1, as y + iz in mm."""
        waves = np.cos(np.pi * np.outer(range(self.mesh.terms.max()), stations))
        lines = (self._of_line(unknowns, line) for line in range(len(self.mesh.terms)))
        return np.array([(line[V] + 1j * line[W]) @ waves[: line.shape[1]] for line in lines])


def _derivatives(terms: int, length: float) -> Floats:
    """The factor that differentiates each term of a sine or cosine series, for each variable."""
    # Each derivative of a cosine changes the sign.
    signs = np.where((ORDER > 0) & (DISPLACEMENT != U), -1.0, 1.0)
    return np.asarray(signs[:, None] * (np.arange(terms) * np.pi / length) ** ORDER[:, None])


def _at_bulkhead(frames: int, terms: int) -> Floats:
    """Each cosine term at the middle one of these frames, or its mean at the middle two.

    Unlike a support at mid-span, that mean leaves the plating free to buckle between the frames.
    """
    middle = np.array([(frames - 1) // 2, frames // 2]) + 0.5
    return np.asarray(np.cos(np.outer(np.arange(terms), np.pi * middle / max(frames, 1))).mean(1))


def _combs(frames: Integers, count: int) -> Floats:
    """The sums of cos(jπx) over evenly spaced frames, or its mean where their number is 0."""
    j, frames = np.arange(count), frames[:, None]
    turns, rest = np.divmod(j, np.maximum(2 * frames, 1))
    return np.asarray(np.where(frames > 0, frames * (rest == 0) * (-1.0) ** turns, j == 0))
