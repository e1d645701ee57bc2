"""A row of an element table."""

from typing import Annotated, Literal

from pydantic import Field

from hullcollapse.model.material import MaterialName
from hullcollapse.model.spellings.profiles import StiffeningProfile, parse_profile
from hullcollapse.model.stiffeners import MAX_WEB_INCLINATION
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    Coordinate,
    Distance,
    InputModel,
    Label,
    Length,
    Modulus,
    NotNegative,
    Number,
    Positive,
    Share,
    YieldStress,
    key,
    required,
)


class Element(InputModel):
    """One row of an element table, for a section that is already divided."""

    kind: Annotated[Literal["stiffened", "plate", "hard_corner"], ANY_CASE] = required(
        "stiffened, plate or hard_corner"
    )
    y: Coordinate = required("centroid, mm")
    z: Coordinate = required("centroid, mm")
    panel: Label = key("a name to group elements by", "elements")
    breadth: Length | None = key("of the plating in the element, mm")
    thickness: Length | None = key("of the plating, mm")
    area: Positive | None = key("that carries load, mm²; else from the scantlings")
    area_differs: bool = key("`area` is meant to differ from what the scantlings give", False)
    span: Length | None = key("length between frames, mm; else the section's")
    material: MaterialName | None = key("of the plating; else the section's")
    profile: StiffeningProfile | None = key("of the stiffener")
    stiffener_material: MaterialName | None = key("else the plating's")
    yield_stress: YieldStress | None = key("of `area`, MPa; else the mean by area")
    modulus: Modulus | None = key("MPa; else the materials'")
    bulb: bool = key("the profile is a bulb flat's equivalent angle", False)
    field_breadth: Length | None = key("between the supports of the plating, mm; else `breadth`")
    outstand: bool = key("the plating has a free edge", False)
    pressure: NotNegative = key("lateral pressure, MPa", 0.0)
    shell_radius: Length | None = key("of plating that is curved, mm")
    tube_share: Share = key("with `shell_radius`: from 0 for a bilge to 1 for a tube", 0.0)
    bare_hard: Share = key("of a stiffened element's force: hard corner if it had no bar", 0.0)
    bare_plate: Share = key("likewise, plate; the element is never weaker than these two", 0.0)
    bare_breadth: Length | None = key("of that plate's field, mm")
    bare_length: Length | None = key("of that field, mm; else the span")
    bare_outstand: bool = key("that field has a free edge", False)
    doubler: Annotated[Distance | None, FORMAT_2] = key(
        "thickness on the plating that adds area but no stiffness, mm"
    )
    angle: Annotated[Annotated[Number, Field(ge=0, le=MAX_WEB_INCLINATION)] | None, FORMAT_2] = key(
        "degrees by which the web leans"
    )
    flange_offset: Annotated[Coordinate | None, FORMAT_2] = key(
        "with `angle`: from the web to the flange's middle, mm; positive to the web's higher side"
    )

    @property
    def has_later_value(self) -> bool:
        return bool(self.profile and parse_profile(self.profile).of_format_2)
