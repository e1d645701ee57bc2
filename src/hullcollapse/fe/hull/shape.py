"""The collapsed shape of the model of a section, for plotting.

The shape is the mid-surface of the shells, with the displacements at the last step of a run. A half
model is mirrored. The deflection of the hull as a beam is subtracted, so that the local buckling
can be seen.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullcollapse.fe.history import History
from hullcollapse.fe.hull.section import SectionModel
from hullcollapse.fe.solvers import Solver
from hullcollapse.utilities.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class CollapsedShape:
    """The deformed mesh of a section, as lines of nodes along the ship.

    Attributes
    ----------
    x
        The positions of the nodes along the ship, in mm.
    places
        The initial position of each node as y + iz in mm, with a row for each line.
    moved
        The displacement of each node as y + iz in mm, less the deflection of the hull as a beam.
    strips
        The indices of the two lines that bound each row of shell elements.
    side
        The unit direction towards the side in compression, as y + iz.
    """

    x: Floats
    places: NDArray[np.complex128]
    moved: NDArray[np.complex128]
    strips: Integers
    side: complex


def collapsed_shape(section: SectionModel, history: History, solver: Solver) -> CollapsedShape:
    """The shape of the model at the last step of its run by this solver."""
    (x, places, strips), moved = solver.outline(section.model), history.moved
    if section.halves == 2:
        strips = np.vstack([strips, strips + len(places)])
        places, moved = (np.vstack([port, -port.conjugate()]) for port in (places, moved))
    beam = np.median(moved.real, axis=0) + 1j * np.median(moved.imag, axis=0)
    return CollapsedShape(x, places, moved - beam, strips, section.model.side or 1j)
