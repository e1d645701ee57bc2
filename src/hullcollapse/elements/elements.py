"""The divided section: one row of arrays for each element."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullcollapse.model.profile import ANGLE, Profile
from hullcollapse.sections.layout.lines import where
from hullcollapse.utilities.arrays import Floats, Integers, Mask

KINDS = ("stiffened", "plate", "hard_corner")
STIFFENED, PLATE, HARD_CORNER = range(3)
BARE = ("bare_hard", "bare_plate", "bare_breadth", "bare_length", "bare_outstand")
IN_FLAT = ("flat_breadth", "flat_free", "flat_corners", "restraint", "inset_near", "inset_far")
FLAT_EDGES = ("near_edge", "far_edge")
_TYPES: dict[str, type] = {
    **dict.fromkeys(("kind", "panel", "shape"), int),
    **dict.fromkeys(("outstand", "bare_outstand", "level"), bool),
    **dict.fromkeys(FLAT_EDGES, complex),
}


@dataclass(frozen=True, eq=False)
class Elements:
    """Elements in mm and MPa. `area` and `yield_stress` are of what carries load; the scantlings
    shape the curve. Sizes that an element does not have are zero."""

    panel_names: tuple[str, ...]
    kind: Integers
    panel: Integers
    y: Floats
    z: Floats
    area: Floats
    yield_stress: Floats
    modulus: Floats
    span: Floats
    breadth: Floats
    thickness: Floats
    # The thickness of steel on the plating that adds area, but no stiffness.
    doubler: Floats
    plate_yield: Floats
    field_breadth: Floats
    outstand: Mask
    # Of plating that is part of a flat, even as a hard corner: the flat's breadth, 1 if it has a
    # free edge, the share of its other edges that are corners, and how stiff the plates there are
    # against it, from −1 to 1.
    flat_breadth: Floats
    flat_free: Floats
    flat_corners: Floats
    restraint: Floats
    # The shares of that flat's breadth that lie beside it. An outstand's root is the near edge.
    inset_near: Floats
    inset_far: Floats
    # Those edges; and by what share the flat is stockier for lying across the neutral axis. For a
    # stiffened element, it is its share of the plating from corner to corner.
    near_edge: NDArray[np.complex128]
    far_edge: NDArray[np.complex128]
    relief: Floats
    # Of curved plating; and 0 for a bilge between flat panels, up to 1 for a tube.
    shell_radius: Floats
    tube_share: Floats
    shape: Integers
    web_height: Floats
    web_thickness: Floats
    flange_width: Floats
    flange_thickness: Floats
    stiffener_yield: Floats
    # Degrees by which the web leans; and how far the flange's middle then lies to its higher side.
    angle: Floats
    flange_offset: Floats
    # The share of the element's area that is its stiffener's.
    stiffener_share: Floats
    # With no bars between the corners: the shares of a stiffened element's force that would be hard
    # corner and plate, and the field of that plate.
    bare_hard: Floats
    bare_plate: Floats
    bare_breadth: Floats
    bare_length: Floats
    bare_outstand: Mask
    pressure: Floats
    wetted: Floats
    plate_z: Floats
    level: Mask

    @classmethod
    def from_rows(cls, panel_names: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> "Elements":
        columns = {name: [row.get(name, 0) for row in rows] for name in _COLUMNS}
        return cls.from_columns(panel_names, columns)

    @classmethod
    def from_columns(cls, panel_names: Sequence[str], given: Mapping[str, Any]) -> "Elements":
        zeros = np.zeros(len(given["kind"]))
        columns: list[Any] = [
            np.array(given.get(name, zeros), _TYPES.get(name, float)) for name in _COLUMNS
        ]
        return cls(tuple(panel_names), *columns)

    @classmethod
    def joined(cls, tables: Sequence["Elements"]) -> "Elements":
        """Of variants of one section."""
        if len(tables) == 1:
            return tables[0]
        columns = (np.concatenate([getattr(own, name) for own in tables]) for name in _COLUMNS)
        return cls(tables[0].panel_names, *columns)

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, chosen: Mask | Integers | slice) -> "Elements":
        # A mask would be searched once for each column.
        rows = np.arange(len(self))[chosen]
        if len(rows) == len(self) and np.array_equal(rows, np.arange(len(self))):
            return self
        own = chosen if isinstance(chosen, slice) else rows
        return Elements(self.panel_names, *[getattr(self, name)[own] for name in _COLUMNS])

    def changed(self, **columns: Any) -> "Elements":
        own = {name: getattr(self, name) for name in _COLUMNS}
        return Elements(self.panel_names, **own | columns)

    def counts(self) -> dict[str, int]:
        return {name: int(np.sum(self.kind == kind)) for kind, name in enumerate(KINDS)}

    def on_panels(self, *names: str) -> Mask:
        wanted = {name.casefold() for name in names}
        return np.array([name.casefold() in wanted for name in self.panel_names])[self.panel]

    def counted(self, chosen: Mask) -> dict[str, Any]:
        """The panels and count of some elements, for a remark."""
        names = tuple(self.panel_names[panel] for panel in np.unique(self.panel[chosen]))
        return {"panels": names, "count": int(chosen.sum())}

    def describe(self, index: int) -> str:
        kind = KINDS[self.kind[index]].replace("_", "-")
        place = where(complex(self.y[index], self.z[index])) if self.y.any() or self.z.any() else ""
        name = self.panel_names[self.panel[index]]
        return f"the {kind} element of {name!r}" + (f" at {place}" if place else "")

    def profile(self, index: int) -> Profile:
        sizes = (self.web_height, self.web_thickness, self.flange_width, self.flange_thickness)
        return Profile(int(self.shape[index]), *(float(size[index]) for size in sizes))

    @cached_property
    def spacing(self) -> Floats:
        """The breadth over which the plating buckles."""
        stiffened = self.kind == STIFFENED
        return np.where(stiffened, np.maximum(self.breadth, self.field_breadth), self.field_breadth)

    @cached_property
    def plate_area(self) -> Floats:
        return self.breadth * (self.thickness + self.doubler)

    @cached_property
    def web_area(self) -> Floats:
        return self.web_height * self.web_thickness

    @cached_property
    def flange_area(self) -> Floats:
        return self.flange_width * self.flange_thickness

    @cached_property
    def stiffener_area(self) -> Floats:
        return self.web_area + self.flange_area

    @cached_property
    def equivalent_yield(self) -> Floats:
        force = self.plate_area * self.plate_yield + self.stiffener_area * self.stiffener_yield
        return force / (self.plate_area + self.stiffener_area)

    @cached_property
    def buckles_as_plate(self) -> Mask:
        return np.asarray((self.kind != STIFFENED) & (self.field_breadth > 0))


_COLUMNS = [field.name for field in fields(Elements)][1:]


def profile_columns(
    profile: Profile, yield_stress: float, breadth: float, doubler: float = 0.0
) -> dict[str, Any]:
    """On plating of this breadth, and with this doubler."""
    columns = {**vars(profile), "stiffener_yield": yield_stress}
    if profile.toe_width:
        toe = profile.toe_width * profile.flange_thickness / breadth if breadth else 0.0
        columns |= {"shape": ANGLE, "doubler": doubler + toe}
    return columns
