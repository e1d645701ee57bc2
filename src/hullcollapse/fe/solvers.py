"""The two solvers of the shell models, and the choice between them.

A solver's own modules are imported when it is used, because the finite strips load numba.
"""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.fe.cache import model_digest
from hullcollapse.fe.history import History
from hullcollapse.fe.models.model import Model
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats, Integers

KeepGoing = Callable[[History], bool]
# The arrays `x`, `places` and `strips` of a `CollapsedShape`.
Outline = tuple[Floats, NDArray[np.complex128], Integers]


class Cost(NamedTuple):
    """The likely size of one run, its time on one core, and its memory."""

    unknowns: int
    seconds: float
    gigabytes: float


class Solver(ABC):
    """A way to run a `Model`."""

    # The value of the method option `solver`.
    name: str
    # The solver's name within a sentence, and in a table or a plot.
    title: str
    label: str
    # What the solver's mesh is made of, in the singular.
    element: str
    models_residual_stress_and_pressure: bool

    def check_installed(self) -> None:  # noqa: B027
        """Raise `InputError` if the solver cannot run on this machine."""

    @abstractmethod
    def solve(self, model: Model, threads: int, keep_going: KeepGoing) -> History:
        """Run the model on at most this many threads.

        `keep_going` is called with the history so far. If it returns False, `Stopped` is raised.
        """

    @abstractmethod
    def cache_key(self, model: Model) -> str:
        """A hash of everything on which the model's history depends."""

    @abstractmethod
    def element_count(self, model: Model) -> int:
        """The number of elements in the solver's mesh."""

    @abstractmethod
    def cost(self, model: Model) -> Cost:
        """The forecast for a run of the model."""

    @abstractmethod
    def outline(self, model: Model) -> Outline:
        """The undeformed mesh, whose nodes are those of `History.moved`."""


class _FiniteStrips(Solver):
    name, title, label = "finite-strip", "the finite strip solver", "finite strips"
    element = "strip"
    models_residual_stress_and_pressure = True

    def solve(self, model: Model, threads: int, keep_going: KeepGoing) -> History:
        from hullcollapse.fe.strips import solver

        return solver.solve(model, keep_going)

    def cache_key(self, model: Model) -> str:
        from hullcollapse.fe.strips.assembly import EDITION

        return _key(f"{self.name} {EDITION}\n{model_digest(model)}")

    def element_count(self, model: Model) -> int:
        from hullcollapse.fe.strips import cost

        return cost.strip_count(model)

    def cost(self, model: Model) -> Cost:
        from hullcollapse.fe.strips import cost

        return Cost(cost.unknowns(model), cost.seconds(model), cost.gigabytes(model))

    def outline(self, model: Model) -> Outline:
        from hullcollapse.fe.strips import mesh

        return mesh.outline(model)


class _CalculiX(Solver):
    name, title, label = "calculix", "CalculiX", "CalculiX"
    element = "shell element"
    models_residual_stress_and_pressure = False
    # Increase this when a change of the code makes the same deck give a different history.
    _EDITION = 1

    def check_installed(self) -> None:
        from hullcollapse.fe.calculix.program import find_program

        find_program()

    def solve(self, model: Model, threads: int, keep_going: KeepGoing) -> History:
        from hullcollapse.fe.calculix.deck import write_deck
        from hullcollapse.fe.calculix.program import solve

        return solve(write_deck(model), threads, keep_going)

    def cache_key(self, model: Model) -> str:
        from hullcollapse.fe.calculix.deck import write_deck

        return _key(f"{self._EDITION}\n{write_deck(model).text}")

    def element_count(self, model: Model) -> int:
        return model.shell_count

    def cost(self, model: Model) -> Cost:
        from hullcollapse.fe.calculix import cost

        return Cost(cost.unknowns(model), cost.seconds(model), cost.gigabytes(model))

    def outline(self, model: Model) -> Outline:
        from hullcollapse.fe.calculix.mesh import outline

        return outline(model)


FINITE_STRIPS: Solver = _FiniteStrips()
CALCULIX: Solver = _CalculiX()
SOLVERS = {solver.name: solver for solver in (FINITE_STRIPS, CALCULIX)}


def choose_solver(name: str | None, runner: Runner = THIS_MACHINE) -> Solver:
    """The solver for the method option `solver`.

    The default is CalculiX if the user has installed it or said where it is, and otherwise the
    finite strips. On a cluster it is CalculiX, whatever this machine has.
    """
    from hullcollapse.fe.calculix.program import is_set_up

    if name:
        return SOLVERS[name]
    return CALCULIX if runner.scheduler or is_set_up() else FINITE_STRIPS


def _key(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
