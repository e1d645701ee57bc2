"""Mesh the shells of a model as twenty-node bricks, with one brick through the thickness.

CalculiX expands its eight-node shells into the same bricks, but joins them by nonlinear
constraints. Those double the run time and do not allow an end plane to rotate.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.fe.models.model import Model
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.utilities.arrays import Floats, Integers

BACK, MIDDLE, FRONT = range(3)
# Adjacent shells of equal thickness share their nodes if they meet at less than this angle.
_SMOOTH = math.cos(math.radians(8))
# The nodes of a shell element, as index offsets along the ship and along the cut.
_CORNERS, _SIDES = [(0, 0), (2, 0), (2, 2), (0, 2)], [(1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = [
    *((*node, face) for nodes in (_CORNERS, _SIDES) for face in (BACK, FRONT) for node in nodes),
    *((*node, MIDDLE) for node in _CORNERS),
]


class Fibre(NamedTuple):
    """A line through the thickness, at a point of the cut."""

    point: int
    normal: complex
    thickness: float
    # Whether the fibre is on the edge of a shell element, and so has nodes at every station.
    at_end: bool


class Mesh:
    """The nodes and bricks of a model.

    `nodes` is the node numbers by fibre, station and face, with 0 where there is no node. `at`
    lists the fibres at each point of the cut.
    """

    def __init__(self, model: Model, first_node: int) -> None:
        self.model, self.first_node, self.fibres = model, first_node, list[Fibre]()
        self.at: dict[int, list[int]] = defaultdict(list)
        self.rows = [self._row(index) for index in range(len(model.cut.shells))]
        even = np.arange(len(model.stations)) % 2 == 0
        at_end = np.array([fibre.at_end for fibre in self.fibres])[:, None]
        exists = np.stack([at_end | even, at_end & even, at_end | even], axis=2)
        self.nodes: Integers = np.where(
            exists, exists.cumsum().reshape(exists.shape) + first_node - 1, 0
        )
        lines = np.array([self._line(fibre.point) for fibre in self.fibres])
        across = np.array([fibre.normal * fibre.thickness / 2 for fibre in self.fibres])
        # y + iz of each node.
        self.places = lines[:, :, None] + across[:, None, None] * np.array([-1, 0, 1])
        self.x = (model.stations - 0.5) * model.length

    def _row(self, index: int) -> list[tuple[int, bool]]:
        """The three fibres of a shell, each with whether its normal is opposite to the shell's."""
        cut, row = self.model.cut, []
        shell = cut.shells[index]
        for step, (point, tangent) in enumerate(
            zip(shell.points, cut.tangents(shell), strict=True)
        ):
            fibre = Fibre(point, 1j * tangent, shell.shell_section.thickness, step != 1)
            for number in self.at[point]:
                other = self.fibres[number]
                cosine = dot(fibre.normal, other.normal)
                if abs(cosine) > _SMOOTH and math.isclose(fibre.thickness, other.thickness):
                    normal = unit(other.normal + math.copysign(1, cosine) * fibre.normal)
                    self.fibres[number] = other._replace(normal=normal)
                    row.append((number, cosine < 0))
                    break
            else:
                self.at[point].append(len(self.fibres))
                row.append((len(self.fibres), False))
                self.fibres.append(fibre)
        return row

    def _line(self, point: int) -> np.ndarray:
        """y + iz of a point of the cut at each station, including the initial imperfection."""
        cut, stations = self.model.cut, self.model.stations
        line = np.full(len(stations), cut.points[point])
        for count, amplitude in cut.deflections.get(point, {}).items():
            line += amplitude * np.cos(count * np.pi * stations)
        return line

    def bricks(self, shell: int) -> Integers:
        """The nodes of a row of elements, in CalculiX's order."""
        starts, columns = np.arange(0, len(self.x) - 1, 2), []
        for along, across, face in _BRICK:
            fibre, flipped = self.rows[shell][across]
            columns.append(self.nodes[fibre, starts + along, 2 - face if flipped else face])
        return np.column_stack(columns)


def outline(model: Model) -> tuple[Floats, NDArray[np.complex128], Integers]:
    """The arrays `x`, `places` and `strips` of a `CollapsedShape`: the corners of the shells."""
    mesh = Mesh(model, 1)
    shown = np.array([fibre.at_end for fibre in mesh.fibres])
    strips = (shown.cumsum() - 1)[[(row[0][0], row[2][0]) for row in mesh.rows]]
    return mesh.x[::2], mesh.places[shown, ::2, MIDDLE], strips
