"""A CalculiX model of a symmetric hull under a bending moment and a vertical shear force.

It is the half model of `verify`, made two spans long, so that one whole bay lies between two half
bays. Plane ends would prevent the warping that shear causes, and would hold the buckles square.
So the ends are periodic: they deform alike, apart from a relative shortening and rotation.

A ring of axial forces at the ends, distributed like a bending stress, applies a couple F L. The
moment therefore falls by F L along the model, and the shear force is F throughout. The shear force
is applied first and then held, while the relative rotation of the ends grows.

In a small hull, that gradient is far steeper than in a ship, and it strengthens the hull by
confining the collapse. So the couple can also be spread over all the cross-sections. The shear
force is then the same, but the moment is uniform.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

import hullcollapse as hc
from hullcollapse.analysis import compressed_side
from hullcollapse.elements.division import Structure
from hullcollapse.fe.calculix import deck
from hullcollapse.fe.calculix.constraints import AXIAL, BENDING, CONTROL, Constraints, control_nodes
from hullcollapse.fe.calculix.equations import Terms
from hullcollapse.fe.calculix.mesh import Mesh
from hullcollapse.fe.hull.plating import MEDIUM
from hullcollapse.fe.hull.section import section_model
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import ACROSS_FIELD, Sizes
from hullcollapse.model.material import POISSON
from hullcollapse.utilities.arrays import Floats

# The share of a brick's face that each node carries under a uniform stress, by fibre and face.
_FACE_SHARES = np.array([[-1, 4, -1], [4, 0, 4], [-1, 4, -1]]) / 12


@dataclass(frozen=True)
class _ShearSizes(Sizes):
    """Plating in tension can buckle in shear, so it gets a finer mesh than in `verify`."""

    def graded(self, breadth: float, length: float, across: float = ACROSS_FIELD) -> list[float]:
        return super().graded(breadth, length, max(across, MEDIUM))


def two_spans(section: hc.Section, direction: str, imperfection: float, fineness: float) -> Model:
    """The port half of a section, two spans long. `imperfection` scales the deflections."""
    edges, stiffeners, scantlings, _ = Structure(section).with_damage(section.method, None)
    side = complex(0, compressed_side(direction).imag)
    built = section_model(
        edges, stiffeners, scantlings, side, _ShearSizes(fineness=fineness), True, False
    )
    model, cut = built.model, built.model.cut
    if built.halves != 2 or model.frames != [1]:
        raise ValueError("the section must have one span, and no member on its centreline")
    doubled = replace(
        cut,
        frame_supports=[support._replace(frames=2) for support in cut.frame_supports],
        deflections={
            point: {2 * count: imperfection * amplitude for count, amplitude in waves.items()}
            for point, waves in cut.deflections.items()
        },
    )
    return replace(model, cut=doubled, length=2 * model.length)


class _PeriodicConstraints(Constraints):
    """The last control node is the vertical displacement of the second frame."""

    def _ends(self) -> None:
        mesh, gradient = self.mesh, self._gradients()[BENDING]
        exists = mesh.nodes[:, 0] > 0
        first, last = (mesh.nodes[:, station][exists].tolist() for station in (0, -1))
        for near, far, place in zip(first, last, mesh.places[:, 0][exists].tolist(), strict=True):
            closing = [((CONTROL, AXIAL), 1.0), ((CONTROL, BENDING), gradient.imag * place.imag)]
            for dof in (1, 2, 3):
                periodic = [((far, dof), 1.0), ((near, dof), -1.0)]
                self.equations.add(periodic + closing if dof == 1 else periodic)
        # One node holds the model along the ship. It carries no force.
        self.equations.add([((int(mesh.nodes[0, len(mesh.x) // 2, 0]), 1), 1.0)])

    def _expansion(self, point: int, direction: complex, station: int) -> Terms:
        allowed = super()._expansion(point, direction, station)
        if self.mesh.x[station] > 0:
            allowed.append(((self.mesh.first_node - 1, 1), direction.imag))
        return allowed


class ShearModel:
    """The mesh of a two-span model, and its input decks. Forces are in N, for the half model."""

    def __init__(self, model: Model, gradient: bool) -> None:
        self.model, self.gradient = model, gradient
        self.mesh = mesh = Mesh(model, control_nodes(model).stop + 1)
        self.constraints = _PeriodicConstraints(mesh)
        area = np.zeros(mesh.nodes[:, 0].shape)
        for shell, row in zip(model.cut.shells, mesh.rows, strict=True):
            area[[fibre for fibre, _ in row]] += model.cut.area(shell) * _FACE_SHARES
        exists = mesh.nodes[:, 0] > 0
        # The nodes of each cross-section between two elements, and their distances towards the
        # side in compression.
        self.rings = mesh.nodes[:, ::2].transpose(1, 0, 2)[:, exists]
        self.x = mesh.x[::2]
        assert model.side
        height = np.array([model.cut.points[fibre.point].imag for fibre in mesh.fibres])
        height = np.broadcast_to(height[:, None], exists.shape)[exists] * model.side.imag
        centroid = np.average(height, weights=area[exists])
        self.levers = mesh.places[:, 0][exists].imag * model.side.imag - centroid
        self.inertia = float(area[exists] @ (height - centroid) ** 2)
        # The axial forces of a unit couple. They also weigh the displacements into a rotation.
        self.unit_couple: Floats = area[exists] * (height - centroid) / self.inertia

    def deck(
        self, curvatures: Sequence[float], forces: Sequence[float], stronger: float = 1.0
    ) -> str:
        """A nonlinear analysis, with this mean curvature and shear force at each unit of time.

        `stronger` multiplies the yield stress of the half bay that has the highest moment.
        """
        closing = np.array(curvatures) * self.model.length * self.constraints.reach
        return self._text(
            *self._stronger_end(stronger),
            *_amplitude("CLOSING", closing),
            *_amplitude("SHEAR", forces),
            f"*STEP,NLGEOM,INC={4 * len(forces)}\n{deck.CONTROLS}",
            f"*STATIC\n1,{len(forces)},0.05,1",
            f"*BOUNDARY,AMPLITUDE=CLOSING\n{CONTROL},{BENDING},{BENDING},1",
            "*CLOAD,AMPLITUDE=SHEAR",
            *self._couple(1.0),
        )

    def elastic_deck(self, force: float) -> str:
        """A linear analysis under a shear force alone, which also prints the stresses."""
        return self._text(
            "*STEP\n*STATIC",
            f"*BOUNDARY\n{CONTROL},{BENDING},{BENDING},0",
            "*CLOAD",
            *self._couple(force),
            "*EL PRINT,ELSET=STEEL1\nS",
        )

    def _text(self, *step: str) -> str:
        lines = [
            *deck.structure_lines(self.constraints),
            *deck.node_set("ENDS", self.rings[[0, -1]].ravel()),
            *deck.node_set("RINGS", self.rings.ravel()),
            *deck.constraint_lines(self.constraints),
            *step,
            "*NODE PRINT,NSET=ENDS\nRF\n*NODE PRINT,NSET=RINGS\nU\n*END STEP\n",
        ]
        return "\n".join(lines)

    def _couple(self, force: float) -> Iterator[str]:
        # The first and the last cross-section are the same, since the ends are periodic.
        step = np.diff(self.x)
        lengths = [self.model.length] if self.gradient else (step + np.roll(step, 1)) / 2
        for ring, length in zip(self.rings, lengths, strict=False):
            for node, load in zip(ring, force * length * self.unit_couple, strict=True):
                yield f"{node},1,{load:.9g}"

    def _stronger_end(self, factor: float) -> Iterator[str]:
        ((modulus, yield_stress),) = {shell.shell_section[1:3] for shell in self.model.cut.shells}
        in_end = np.tile(self.x[1:] < 1e-6 - self.model.length / 4, len(self.model.cut.shells))
        yield "*ELSET,ELSET=END"
        yield from map(str, np.flatnonzero(in_end) + 1)
        yield f"*MATERIAL,NAME=END\n*ELASTIC\n{modulus:.9g},{POISSON}"
        yield f"*PLASTIC\n{factor * yield_stress:.9g},0\n*SOLID SECTION,ELSET=END,MATERIAL=END"


def _amplitude(name: str, values: Sequence[float] | Floats) -> Iterator[str]:
    yield f"*AMPLITUDE,NAME={name}"
    yield from (f"{time},{value:.9g}" for time, value in enumerate((0, *values)))
