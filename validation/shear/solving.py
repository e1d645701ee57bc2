"""Run the decks of a `ShearModel`, and reduce the output to the figures that are compared."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hullcollapse.fe.calculix.process import started
from hullcollapse.fe.calculix.program import find_program
from hullcollapse.utilities.arrays import Floats
from validation.shear.model import ShearModel

_HEADING = re.compile(r"^ (forces|displacements|stresses) \(.*$", re.M)
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3})")


class Steps(NamedTuple):
    """The converged steps of a run, for the whole section, in N and mm."""

    # The moments at the two ends. The first end has the higher moment.
    end_moments: Floats
    # The vertical force that the ends transmit.
    shear: Floats
    # The rotation of each cross-section between two elements, with a row for each step.
    rotations: Floats


def tables(output: str, kind: str) -> list[Floats]:
    """The tables of one kind in a .dat file."""
    parts = _HEADING.split(output)
    bodies = (body for name, body in zip(parts[1::2], parts[2::2], strict=True) if name == kind)
    return [np.array(_BARE_EXPONENT.sub("E", body).split(), float) for body in bodies]


def read_steps(model: ShearModel, output: str) -> Steps:
    def by_node(table: Floats, nodes: np.ndarray) -> Floats:
        rows = table.reshape(-1, 4)
        rows = rows[rows[:, 0].argsort()]
        return np.asarray(rows[np.searchsorted(rows[:, 0], nodes), 1:])

    whole = [
        table for table in tables(output, "displacements") if table.size == 4 * model.rings.size
    ]
    moved = np.array([by_node(table, model.rings) for table in whole])
    forces = np.array(
        [by_node(table, model.rings[[0, -1]]) for table in tables(output, "forces")[: len(whole)]]
    )
    if not whole:
        return Steps(np.empty((0, 2)), np.empty(0), np.empty((0, len(model.x))))
    return Steps(
        2 * (forces[..., 0] @ model.levers) * [1, -1],
        2 * abs(forces[:, 0, :, 2].sum(axis=1)),
        moved[..., 0] @ model.unit_couple,
    )


def run(deck: str, enough: Callable[[str], bool] = lambda output: False) -> str:
    """Run a deck on one core until it ends or its output is `enough`, and return that output."""
    with tempfile.TemporaryDirectory(prefix="hullcollapse-") as name:
        folder = Path(name)
        (folder / "model.inp").write_text(deck, "ascii")

        def output() -> str:
            return (folder / "model.dat").read_text("ascii")

        with started([find_program(), "-i", "model"], folder, 1) as process:
            assert process.stdout
            with process.stdout:
                for line in process.stdout:
                    if "*ERROR" in line and "increment" not in line and "cutbacks" not in line:
                        raise RuntimeError(f"CalculiX failed: {line.strip()}")
                    if line.split()[:2] == ["iteration", "2"]:
                        # CalculiX may be in the middle of a line.
                        so_far = output().rpartition("\n")[0]
                        if enough(so_far):
                            return so_far
        return output()
