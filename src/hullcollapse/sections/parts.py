"""The rectangles that the elements are made of, for properties and drawings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.arrays import Floats, Integers, Mask

NO_ELEMENT = -1


class Part(NamedTuple):
    """A strip of plating, a web or a flange, by its middle line."""

    start: complex
    end: complex
    thickness: float
    yield_stress: float
    modulus: float
    carries: bool
    plating: bool

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def centre(self) -> complex:
        return (self.start + self.end) / 2


@dataclass(frozen=True, eq=False)
class Parts:
    start: NDArray[np.complex128]
    end: NDArray[np.complex128]
    thickness: Floats
    yield_stress: Floats
    modulus: Floats
    carries: Mask
    plating: Mask
    element: Integers

    @classmethod
    def of(cls, parts: Sequence[Part], element: Sequence[int]) -> "Parts":
        types = (complex, complex, float, float, float, bool, bool)
        columns: list[Any] = [
            np.array([part[i] for part in parts], kind) for i, kind in enumerate(types)
        ]
        return cls(*[*columns, np.array(element, int)])

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Mask) -> "Parts":
        return Parts(*(column[chosen] for column in vars(self).values()))
