"""The collapsed shape of a section's model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullcollapse.fe.calculix.history import History
from hullcollapse.fe.calculix.mesh import MIDDLE, Mesh
from hullcollapse.fe.hull.section import SectionModel
from hullcollapse.utilities.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Shape:
    """Lines along the ship, by their y + iz at each `x`, mm. Each of `strips` joins two."""

    x: Floats
    places: NDArray[np.complex128]
    # How far each has moved across the ship, beyond the bending of the hull as a beam.
    moved: NDArray[np.complex128]
    strips: Integers
    # The direction of the side that is shortened.
    side: complex


def collapsed_shape(section: SectionModel, history: History) -> Shape:
    mesh = Mesh(section.model, 1)
    shown = np.array([fibre.at_end for fibre in mesh.fibres])
    strips = (shown.cumsum() - 1)[[(row[0][0], row[2][0]) for row in mesh.rows]]
    places, moved = mesh.places[shown, ::2, MIDDLE], history.moved
    if section.halves == 2:
        strips = np.vstack([strips, strips + len(places)])
        places, moved = (np.vstack([own, -own.conjugate()]) for own in (places, moved))
    beam = np.median(moved.real, axis=0) + 1j * np.median(moved.imag, axis=0)
    return Shape(mesh.x[::2], places, moved - beam, strips, section.model.side or 1j)
