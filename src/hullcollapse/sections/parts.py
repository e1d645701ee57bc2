"""The rectangles that the elements are made of, for properties and drawings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.model.profile import Profile
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows

NO_ELEMENT = -1


class Part(NamedTuple):
    """A strip of plating, a web or a flange, by its middle line."""

    start: complex
    end: complex
    thickness: float
    yield_stress: float
    modulus: float
    # The share of its area that takes part in bending.
    efficiency: float
    plating: bool
    # Where two elements share the same steel, a drawing shows that of the likelier.
    shown: bool = True

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def effective_area(self) -> float:
        return self.area * self.efficiency

    @property
    def centre(self) -> complex:
        return (self.start + self.end) / 2


@dataclass(slots=True, unsafe_hash=True)
class DrawnStiffener(Stiffener):
    """A web and face plate that were drawn as plating. The profile only shapes their curve."""

    parts: tuple[Part, ...]


def stiffener_parts(stiffener: Stiffener, size: Profile, plate_thickness: float) -> list[Part]:
    """The web from the plate's face, and the flange square to it."""
    if isinstance(stiffener, DrawnStiffener):
        return list(stiffener.parts)
    steel, web = stiffener.material, stiffener.web
    rest = (steel.yield_stress, steel.modulus, stiffener.efficiency, False)
    foot = stiffener.root + stiffener.normal * plate_thickness / 2
    thickness = size.web_area / size.web_height if size.solid else size.web_thickness
    parts = [Part(foot, foot + web * size.web_height, thickness, *rest)]
    if size.flange_width:
        middle = foot + web * (size.web_height + size.flange_thickness / 2)
        middle += 1j * web * stiffener.flange * size.flange_offset
        half = 0.5j * web * size.flange_width
        parts.append(Part(middle - half, middle + half, size.flange_thickness, *rest))
    if size.toe_width:
        middle = (
            foot + web * complex(size.flange_thickness, stiffener.flange * size.flange_width) / 2
        )
        half = 0.5j * web * size.toe_width
        parts.append(Part(middle - half, middle + half, size.flange_thickness, *rest))
    return parts


@dataclass(frozen=True, eq=False)
class Parts(Rows):
    start: Points
    end: Points
    thickness: Floats
    yield_stress: Floats
    modulus: Floats
    efficiency: Floats
    plating: Mask
    shown: Mask
    element: Integers

    @classmethod
    def of(cls, parts: Sequence[Part], element: Sequence[int]) -> "Parts":
        types = (complex, complex, float, float, float, float, bool, bool)
        values = zip(*parts, strict=True) if parts else [()] * len(types)
        columns: list[Any] = list(map(np.array, values, types))
        return cls(*[*columns, np.array(element, int)])

    @classmethod
    def of_each(cls, groups: Sequence[Sequence[Part]]) -> "Parts":
        """With the number of its group as each part's `element`."""
        owners = [number for number, parts in enumerate(groups) for _ in parts]
        return cls.of([part for parts in groups for part in parts], owners)

    def between(self, first: Floats | float, last: Floats | float) -> "Parts":
        """What lies between two shares of each one's length."""
        run = self.end - self.start
        return self.changed(start=self.start + first * run, end=self.start + last * run)

    @property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)

    @property
    def carries(self) -> Mask:
        return self.efficiency > 0

    @property
    def effective_area(self) -> Floats:
        return self.length * self.thickness * self.efficiency

    @property
    def centre(self) -> Points:
        return (self.start + self.end) / 2

    @property
    def height(self) -> Floats:
        """That of an upright rectangle with the same area and inertia."""
        along = self.end - self.start
        return np.asarray(np.hypot(along.imag, along.real / np.abs(along) * self.thickness))
