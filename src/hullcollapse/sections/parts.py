"""The rectangles that the elements are made of, for properties and drawings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.model.profile import Profile
from hullcollapse.model.welding import Welding
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows

NO_ELEMENT = -1


class Part(NamedTuple):
    """A strip of plating, a web or a flange, defined by its middle line and its thickness."""

    start: complex
    end: complex
    thickness: float
    # In the parts of a `Division`, that of a welded alloy is averaged over its heat-affected zones.
    yield_stress: float
    modulus: float
    # The fraction of the area that is effective in bending.
    efficiency: float
    plating: bool
    welding: Welding | None = None
    # Where two elements share the same steel, a drawing shows only the more likely element.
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
    """A web and face plate that were drawn as plating. `profile` is used only for the curve."""

    parts: tuple[Part, ...]


def stiffener_parts(stiffener: Stiffener, profile: Profile, plate_thickness: float) -> list[Part]:
    """The rectangles of a stiffener: the web from the plate's face, then any flange and toe."""
    if isinstance(stiffener, DrawnStiffener):
        return list(stiffener.parts)
    material, web = stiffener.material, stiffener.web
    properties = (
        material.yield_stress,
        material.modulus,
        stiffener.efficiency,
        False,
        stiffener.welding,
    )
    foot = stiffener.root + stiffener.normal * plate_thickness / 2
    thickness = profile.web_area / profile.web_height if profile.solid else profile.web_thickness
    parts = [Part(foot, foot + web * profile.web_height, thickness, *properties)]
    if profile.flange_width:
        middle = foot + web * (profile.web_height + profile.flange_thickness / 2)
        middle += 1j * web * stiffener.flange * profile.flange_offset
        half = 0.5j * web * profile.flange_width
        parts.append(Part(middle - half, middle + half, profile.flange_thickness, *properties))
    if profile.toe_width:
        middle = (
            foot
            + web * complex(profile.flange_thickness, stiffener.flange * profile.flange_width) / 2
        )
        half = 0.5j * web * profile.toe_width
        parts.append(Part(middle - half, middle + half, profile.flange_thickness, *properties))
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
    welding: NDArray[np.object_]
    shown: Mask
    element: Integers

    @classmethod
    def of(cls, parts: Sequence[Part], element: Sequence[int]) -> "Parts":
        types = (complex, complex, float, float, float, float, bool, object, bool)
        values = zip(*parts, strict=True) if parts else [()] * len(types)
        columns: list[Any] = list(map(np.array, values, types))
        return cls(*[*columns, np.array(element, int)])

    @classmethod
    def of_each(cls, groups: Sequence[Sequence[Part]]) -> "Parts":
        """Combine groups of parts. Each part's `element` is the index of its group."""
        owners = [number for number, parts in enumerate(groups) for _ in parts]
        return cls.of([part for parts in groups for part in parts], owners)

    def between(self, first: Floats | float, last: Floats | float) -> "Parts":
        """The piece of each part between two fractions of its length."""
        run = self.end - self.start
        return self.changed(start=self.start + first * run, end=self.start + last * run)

    @property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)

    @property
    def carries(self) -> Mask:
        return self.efficiency > 0

    @property
    def welded(self) -> Mask:
        """Whether each part is of a welded alloy."""
        return self.welding.astype(bool)

    @property
    def design_stress(self) -> Floats:
        """The stress at which each part first yields, which for an alloy is beside a weld."""
        stress, welded = self.yield_stress.copy(), self.welded
        stress[welded] = [welding.material.design_stress for welding in self.welding[welded]]
        return stress

    @property
    def effective_area(self) -> Floats:
        return self.length * self.thickness * self.efficiency

    @property
    def centre(self) -> Points:
        return (self.start + self.end) / 2

    @property
    def height(self) -> Floats:
        """The height of a vertical rectangle with the same area and moment of inertia."""
        along = self.end - self.start
        return np.asarray(np.hypot(along.imag, along.real / np.abs(along) * self.thickness))
