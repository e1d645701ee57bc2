"""Write a model as a CalculiX input deck.

The deck contains only numbers from the section, never a name that the user gave. Its text is the
key of the cached run, so any change to the text makes every model run again.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.fe.calculix.constraints import (
    AXIAL,
    BENDING,
    CONTROL,
    Constraints,
    control_nodes,
)
from hullcollapse.fe.calculix.mesh import MIDDLE, Mesh
from hullcollapse.fe.models.model import EXPANSION_STIFFNESS, Model
from hullcollapse.model.material import POISSON, PROOF_STRAIN
from hullcollapse.utilities.arrays import Floats, Integers

_MARK = "@" * 12
# Inertia in a full increment ÷ the stiffness that a buckling span loses. Inertia matters only when
# increments are cut back at a snap-through, where a static solution would not converge.
_INERTIA = 1e-3
# These convergence controls are looser than CalculiX's defaults, and cut an increment back sooner.
# The peak loads agree with those of the defaults to 0.1 %.
CONTROLS = (
    "*CONTROLS,PARAMETERS=FIELD\n0.05,1.0\n"
    "*CONTROLS,PARAMETERS=TIME INCREMENTATION\n3,8,9,16,10,4,,10\n0.4,0.5,0.75,0.85,,,1.5"
)
_STATIC, _DYNAMIC = "*STATIC", "*DYNAMIC,ALPHA=-0.3"


@dataclass(frozen=True, eq=False)
class Deck:
    """An input deck, with the data required to read its results.

    `mark` is a hash of the text. It is part of the name of a node set, so CalculiX repeats it in
    the results, which shows that they belong to this deck.
    """

    text: str
    mark: str
    steps: tuple[float, ...]
    # The nodes of one end, and what an axial reaction of 1 N at each adds to each output load.
    end: Integers
    levers: Floats
    # The nodes whose displacements are printed, by fibre and station. Empty in axial compression.
    shown: Integers

    @property
    def bent(self) -> bool:
        return bool(self.shown.size)

    @property
    def with_inertia(self) -> str:
        """The deck as a dynamic analysis, which is slower but can follow a snap-through."""
        return self.text.replace(f"\n{_STATIC}\n", f"\n{_DYNAMIC}\n")

    @property
    def for_elsewhere(self) -> str:
        """The deck for a run on another machine.

        It is dynamic, since there is no second attempt, and it writes stresses for the user to
        view.
        """
        more = "*NODE FILE\nU\n*EL FILE\nS,PEEQ\n"
        return self.with_inertia.replace("*END STEP", f"{more}*END STEP")


def write_deck(model: Model) -> Deck:
    """The input deck of a model.

    The output load is the bending moment or, in axial compression, the force at each point of the
    cut.
    """
    mesh = Mesh(model, control_nodes(model).stop)
    constraints, at_end = Constraints(mesh), mesh.nodes[:, 0] > 0
    end, places = mesh.nodes[:, 0][at_end], mesh.places[:, 0][at_end]
    if model.side is None:
        points = np.array([fibre.point for fibre in mesh.fibres])[np.nonzero(at_end)[0]]
        levers = np.eye(len(model.cut.points))[:, points]
    else:
        levers = ((places - places.mean()) * model.side.conjugate()).real[None]
    bent = model.side is not None
    corners = [fibre.at_end and bent for fibre in mesh.fibres]
    shown = mesh.nodes[corners, ::2, MIDDLE]
    lines = [
        *structure_lines(constraints),
        *node_set(f"END{_MARK}", end),
        *(node_set("SHOWN", shown.ravel()) if bent else ()),
        *constraint_lines(constraints),
        *_step(model, model.length * (constraints.reach if bent else 1.0)),
    ]
    text = "\n".join(lines) + "\n"
    mark = hashlib.sha256(text.encode()).hexdigest()[: len(_MARK)].upper()
    return Deck(text.replace(_MARK, mark), mark, model.steps, end, levers, shown)


def structure_lines(constraints: Constraints) -> Iterator[str]:
    """The nodes, elements and materials of a deck."""
    yield "** A model by hullcollapse, in N, mm and MPa. x runs along the ship."
    yield "*NODE"
    yield from (f"{node},0,0,0" for node in range(CONTROL, constraints.mesh.first_node))
    yield from _nodes(constraints.mesh)
    yield from _bricks(constraints.mesh)
    yield from _springs(constraints)


def _number(value: float) -> str:
    """Format a number within the 20 characters that CalculiX reads.

    Rounding keeps floating-point noise out of the cache key.
    """
    return f"{round(value, 12) + 0.0:.9g}"


def _nodes(mesh: Mesh) -> Iterator[str]:
    exists = mesh.nodes > 0
    x = np.broadcast_to(mesh.x[:, None], exists.shape)[exists].round(6) + 0.0
    places = mesh.places[exists].round(6) + 0j
    for node, along, place in zip(
        mesh.nodes[exists].tolist(), x.tolist(), places.tolist(), strict=True
    ):
        yield f"{node},{along},{place.real},{place.imag}"


def _listed(numbers: Sequence[Any], per_line: int = 15) -> str:
    rows = (numbers[i : i + per_line] for i in range(0, len(numbers), per_line))
    return ",\n".join(",".join(map(str, row)) for row in rows)


def node_set(name: str, nodes: Integers) -> list[str]:
    return [f"*NSET,NSET={name}", _listed(nodes.tolist(), 10)]


def _bricks(mesh: Mesh) -> Iterator[str]:
    model, metals, count = mesh.model, defaultdict(list), 0
    for index, (_, section) in enumerate(model.cut.shells):
        metals[section.modulus, section.yield_stress, section.exponent].append(index)
    span = model.length / model.frames[0]
    for number, ((modulus, yield_stress, exponent), shells) in enumerate(metals.items(), 1):
        yield f"*ELEMENT,TYPE=C3D20R,ELSET=STEEL{number}"
        for nodes in np.vstack([mesh.bricks(shell) for shell in shells]).tolist():
            count += 1
            yield _listed([count, *nodes])
        yield f"*MATERIAL,NAME=STEEL{number}\n*ELASTIC\n{_number(modulus)},{POISSON}"
        yield "*PLASTIC"
        yield from _hardening(yield_stress, exponent)
        yield f"*DENSITY\n{_INERTIA * yield_stress * (np.pi / span) ** 2:.6e}"
        yield f"*SOLID SECTION,ELSET=STEEL{number},MATERIAL=STEEL{number}"


def _hardening(yield_stress: float, exponent: float) -> Iterator[str]:
    """The stress against the plastic strain. CalculiX keeps the last stress at higher strains."""
    if not exponent:
        yield f"{_number(yield_stress)},0"
        return
    shares = np.geomspace(1e-3, 1, 16)
    for share, strain in zip(shares, PROOF_STRAIN * (shares - shares[0]), strict=True):
        yield f"{_number(yield_stress * share ** (1 / exponent))},{_number(strain)}"


def _springs(constraints: Constraints) -> Iterator[str]:
    """Weak springs on the expansion modes. Without them an open section could fold freely."""
    if not constraints.expansion_nodes:
        return
    model, stiffness = constraints.model, constraints.cut.total("modulus")
    yield "*ELEMENT,TYPE=SPRING1,ELSET=FRAMES"
    yield from (f"{model.shell_count + node},{node}" for node in constraints.expansion_nodes)
    spring_rate = EXPANSION_STIFFNESS * stiffness * model.length / constraints.reach**2
    yield f"*SPRING,ELSET=FRAMES\n1\n{spring_rate:.6e}"


def constraint_lines(constraints: Constraints) -> Iterator[str]:
    """The equations and the fixed degrees of freedom of a deck."""
    fixed = [f"{node},2,3" for node in constraints.expansion_nodes]
    yield "*EQUATION"
    for (node, dof), value in constraints.equations.solved.items():
        terms = [
            f"{n},{k},{_number(-share)}" for (n, k), share in value.items() if abs(share) > 1e-9
        ]
        if terms:
            yield f"{len(terms) + 1}\n{_listed([f'{node},{dof},1', *terms], 3)}"
        else:
            fixed.append(f"{node},{dof},{dof}")
    if fixed:
        yield "*BOUNDARY"
        yield from fixed


def _step(model: Model, scale: float) -> Iterator[str]:
    """The analysis step. One unit of time is one load step of the model."""
    driven = AXIAL if model.side is None else BENDING
    yield "*AMPLITUDE,NAME=CLOSING"
    yield from (f"{time},{_number(step * scale)}" for time, step in enumerate((0, *model.steps)))
    yield f"*STEP,NLGEOM,INC={20 * len(model.steps)}\n{CONTROLS}"
    yield f"{_STATIC}\n1,{len(model.steps)},5e-4,1"
    yield f"*BOUNDARY,AMPLITUDE=CLOSING\n{CONTROL},{driven},{driven},1"
    yield f"*NODE PRINT,NSET=END{_MARK}\nRF"
    if model.side is not None:
        yield "*NODE PRINT,NSET=SHOWN\nU"
    yield "*END STEP"
