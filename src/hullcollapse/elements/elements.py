"""The elements of a divided section, as a table with a row for each element."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Annotated, Any

import numpy as np

from hullcollapse.errors import unknown
from hullcollapse.model.profile import ANGLE, Profile
from hullcollapse.sections.layout.lines import where
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, ratio

KINDS = ("stiffened", "plate", "hard_corner")
STIFFENED, PLATE, HARD_CORNER = range(3)
# The columns that give the lower bound of a stiffened element's curve.
LOWER_BOUND_COLUMNS = ("bare_hard", "bare_plate", "bare_breadth", "bare_length", "bare_outstand")
# The columns that describe the flat plate that an element lies in, and that plate's edges.
FLAT_PLATE_COLUMNS = (
    "flat_breadth",
    "flat_free",
    "flat_corners",
    "restraint",
    "flat_fold",
    "inset_near",
    "inset_far",
)
FLAT_PLATE_EDGES = ("near_edge", "far_edge")
# The columns that describe a welded alloy, in the order of `welding_values`.
PLATE_WELD_COLUMNS = ("plate_exponent", "plate_softening", "plate_haz_width")
STIFFENER_WELD_COLUMNS = ("stiffener_exponent", "stiffener_softening", "stiffener_haz_width")
_TYPES: dict[str, type] = {
    **dict.fromkeys(("kind", "panel", "shape"), int),
    **dict.fromkeys(("outstand", "bare_outstand", "level"), bool),
    **dict.fromkeys(FLAT_PLATE_EDGES, complex),
}
# Marks a column that may differ between elements which share a load-shortening curve.
_NOT_IN_CURVE = "not in curve"


@dataclass(frozen=True, eq=False)
class Elements:
    """Columns of arrays, in mm and MPa. A size that an element does not have is zero.

    `area` and `yield_stress` give the force that an element carries at yield. The scantlings give
    its load-shortening curve. Elements share a curve only if they are equal in every column that
    is not marked `_NOT_IN_CURVE`, so a new column is safe by default.
    """

    panel_names: tuple[str, ...]
    # STIFFENED, PLATE or HARD_CORNER.
    kind: Integers
    # The index of the element's panel in `panel_names`.
    panel: Annotated[Integers, _NOT_IN_CURVE]
    # The point at which the element acts, which is normally its centroid.
    y: Annotated[Floats, _NOT_IN_CURVE]
    z: Annotated[Floats, _NOT_IN_CURVE]
    # The load-carrying area, in mm², and the mean yield stress and Young's modulus of that area.
    # The mean includes any heat-affected zones, while the other yield stresses are unwelded.
    area: Annotated[Floats, _NOT_IN_CURVE]
    yield_stress: Annotated[Floats, _NOT_IN_CURVE]
    modulus: Floats
    # The length between frames over which the element buckles.
    span: Floats

    # The breadth of the element's plating. Only a stiffened element's curve depends on it.
    breadth: Floats
    # The plate thickness used for buckling, including a composite doubler.
    thickness: Floats
    # The thickness of a doubler that adds area, but no bending stiffness.
    doubler: Floats
    # The yield stress of the plating.
    plate_yield: Floats
    # The breadth of the plate field that buckles, and whether that field has a free edge.
    field_breadth: Floats
    outstand: Mask

    # The flat plate that a plate or hard-corner element lies in: its breadth; 1 if it has a free
    # edge; the share of its supported edges that are corners of two plates; and the rotational
    # restraint that the adjoining plates give to those edges, from −1 to 1.
    flat_breadth: Floats
    flat_free: Floats
    flat_corners: Floats
    restraint: Floats
    # The number of folds within that plate, which are too shallow to divide it. A fold counts as
    # (its angle ÷ 7°)², up to 1, at the middle of the plate, and not at all at the edge.
    flat_fold: Floats
    # The shares of that plate's breadth that lie between the element and each edge of the plate.
    # For an outstand, `inset_near` is measured from the supported edge.
    inset_near: Floats
    inset_far: Floats
    # The points y + iz of that plate's two edges, in no particular order.
    near_edge: Annotated[Points, _NOT_IN_CURVE]
    far_edge: Annotated[Points, _NOT_IN_CURVE]
    # The share by which a stress gradient across that plate reduces its buckling breadth.
    gradient_relief: Floats
    # A stiffened element's spacing ÷ the breadth of its plating from corner to corner.
    corner_proximity: Floats
    # For curved plating: the radius, and a value from 0 (a bilge) to 1 (a whole tube).
    shell_radius: Floats
    tube_share: Floats

    # The stiffener: its shape, as numbered in `model/profile.py`, its sizes and its yield stress.
    shape: Integers
    web_height: Floats
    web_thickness: Floats
    flange_width: Floats
    flange_thickness: Floats
    stiffener_yield: Floats
    # The web's inclination in degrees, and the offset of the flange's centre to its higher side.
    angle: Floats
    flange_offset: Floats
    # The stiffener's share of the element's area.
    stiffener_share: Annotated[Floats, _NOT_IN_CURVE]

    # The lower bound of a stiffened element's curve is that of its plating without stiffeners.
    # These are the shares of the element's yield force that would be hard corner and plate element.
    bare_hard: Floats
    bare_plate: Floats
    # The field in which that plate element would buckle, and whether it has a free edge.
    bare_breadth: Floats
    bare_length: Floats
    bare_outstand: Mask

    # For the plating and the stiffener, if they are of a welded alloy: the Ramberg-Osgood exponent;
    # the share of the proof stress that is lost beside a weld; and the width of that zone, on each
    # side of the stiffener or of a plate field's support, and up the web.
    plate_exponent: Floats
    plate_softening: Floats
    plate_haz_width: Floats
    stiffener_exponent: Floats
    stiffener_softening: Floats
    stiffener_haz_width: Floats
    # The tension that a butt weld across the element carries ÷ `yield_stress`, if there is one.
    butt_weld_limit: Floats

    # If the element's frames are too flexible: its yield strain ÷ λ², where λ is the slenderness
    # for overall buckling. It is kept as a strain so that λ follows a sampled yield stress.
    # Elements share a curve only if λ itself is equal.
    overall_strain: Annotated[Floats, _NOT_IN_CURVE]

    # The lateral pressure on the plating.
    pressure: Floats
    # The share of the plating that the sea wets, and the plating's mean z. Sea pressure is added to
    # `pressure` before the curves are made.
    wetted: Annotated[Floats, _NOT_IN_CURVE]
    plate_z: Annotated[Floats, _NOT_IN_CURVE]
    # Whether the plating is within 30° of horizontal.
    level: Annotated[Mask, _NOT_IN_CURVE]

    @classmethod
    def from_rows(cls, panel_names: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> "Elements":
        """Make elements from a dictionary for each. A column that a row lacks is zero."""
        _refuse_unknown_columns(name for row in rows for name in row)
        columns = {name: [row.get(name, 0) for row in rows] for name in _COLUMNS}
        return cls.from_columns(panel_names, columns)

    @classmethod
    def from_columns(cls, panel_names: Sequence[str], given: Mapping[str, Any]) -> "Elements":
        """Make elements from a sequence for each column. A column that is not given is zero."""
        _refuse_unknown_columns(given)
        zeros = np.zeros(len(given["kind"]))
        columns: list[Any] = [
            np.array(given.get(name, zeros), _TYPES.get(name, float)) for name in _COLUMNS
        ]
        return cls(tuple(panel_names), *columns)

    @classmethod
    def joined(cls, tables: Sequence["Elements"]) -> "Elements":
        """Join the elements of variants of one section, which have the same panel names."""
        if len(tables) == 1:
            return tables[0]
        columns = (np.concatenate([getattr(table, name) for table in tables]) for name in _COLUMNS)
        return cls(tables[0].panel_names, *columns)

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, chosen: Mask | Integers | slice) -> "Elements":
        # A mask would be searched once for each column.
        rows = np.arange(len(self))[chosen]
        if len(rows) == len(self) and np.array_equal(rows, np.arange(len(self))):
            return self
        index = chosen if isinstance(chosen, slice) else rows
        return Elements(self.panel_names, *[getattr(self, name)[index] for name in _COLUMNS])

    def changed(self, **columns: Any) -> "Elements":
        """A copy with these columns replaced."""
        current = {name: getattr(self, name) for name in _COLUMNS}
        return Elements(self.panel_names, **current | columns)

    def counts(self) -> dict[str, int]:
        """The number of elements of each kind."""
        return {name: int(np.sum(self.kind == kind)) for kind, name in enumerate(KINDS)}

    def on_panels(self, *names: str) -> Mask:
        """A mask of the elements of these panels. The case of the names is ignored."""
        wanted = {name.casefold() for name in names}
        return np.array([name.casefold() in wanted for name in self.panel_names])[self.panel]

    def counted(self, chosen: Mask) -> dict[str, Any]:
        """The panels and the number of the chosen elements, as the fields of a finding."""
        names = tuple(self.panel_names[panel] for panel in np.unique(self.panel[chosen]))
        return {"panels": names, "count": int(chosen.sum())}

    def describe(self, index: int) -> str:
        """Name one element and its place, for a message."""
        kind = KINDS[self.kind[index]].replace("_", "-")
        place = where(complex(self.y[index], self.z[index])) if self.y.any() or self.z.any() else ""
        name = self.panel_names[self.panel[index]]
        return f"the {kind} element of {name!r}" + (f" at {place}" if place else "")

    def profile(self, index: int) -> Profile:
        sizes = (self.web_height, self.web_thickness, self.flange_width, self.flange_thickness)
        return Profile(int(self.shape[index]), *(float(size[index]) for size in sizes))

    @cached_property
    def spacing(self) -> Floats:
        """The breadth over which the plating buckles, in mm."""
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
        """The yield stress of the plating and the stiffener, averaged by area, in MPa."""
        force = self.plate_area * self.plate_yield + self.stiffener_area * self.stiffener_yield
        return force / (self.plate_area + self.stiffener_area)

    @cached_property
    def exponent(self) -> Floats:
        """The Ramberg-Osgood exponent of the whole element, or 0 if it has a sharp yield point."""
        exponents = np.array([self.plate_exponent, self.stiffener_exponent])
        if not exponents.any():
            return self.plate_exponent
        # The roundness of a knee goes with 1 ÷ its exponent, so that is what is averaged.
        share = ratio(self.stiffener_area, self.plate_area + self.stiffener_area)
        roundness = ratio(np.array([1 - share, share]), exponents).sum(axis=0)
        return ratio(1.0 * (roundness > 0), roundness)

    @cached_property
    def overall_slenderness(self) -> Floats:
        """λ for overall buckling, which is 0 where the frames are stiff enough."""
        return np.sqrt(ratio(self.yield_stress, self.modulus * self.overall_strain))

    @property
    def tension_limit(self) -> Floats:
        """The highest tension that each element carries ÷ its yield stress."""
        return np.where(self.butt_weld_limit > 0, self.butt_weld_limit, 1.0)

    @cached_property
    def buckles_as_plate(self) -> Mask:
        """A mask of the plate elements, and of the hard corners that are allowed to buckle."""
        return np.asarray((self.kind != STIFFENED) & (self.field_breadth > 0))


_COLUMNS = [field.name for field in fields(Elements)][1:]
CURVE_COLUMNS = [
    field.name
    for field in fields(Elements)[1:]
    if _NOT_IN_CURVE not in getattr(field.type, "__metadata__", ())
]


def _refuse_unknown_columns(names: Iterable[str]) -> None:
    if misspelt := set(names).difference(_COLUMNS):
        raise TypeError(unknown("column of the elements", min(misspelt), _COLUMNS))


def profile_columns(
    profile: Profile, yield_stress: float, breadth: float, doubler: float = 0.0
) -> dict[str, Any]:
    """The columns of a stiffener on plating with this breadth and doubler thickness, in mm.

    A channel counts as an angle, and its flange on the plating is added to the doubler.
    """
    columns = {
        "shape": profile.shape,
        "web_height": profile.web_height,
        "web_thickness": profile.web_thickness,
        "flange_width": profile.flange_width,
        "flange_thickness": profile.flange_thickness,
        "stiffener_yield": yield_stress,
    }
    if profile.toe_width:
        toe = profile.toe_width * profile.flange_thickness / breadth if breadth else 0.0
        columns |= {"shape": ANGLE, "doubler": doubler + toe}
    return columns
