"""A group of longitudinals on a panel."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hullcollapse import limits
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.material import MaterialName
from hullcollapse.model.spellings.profiles import ProfileText
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    NUMERIC,
    Coordinate,
    Distance,
    Efficiency,
    Length,
    Many,
    Model,
    key,
    required,
)

Side = Literal["left", "right", "up", "down", "port", "starboard", "inboard", "outboard"]
Positions = Annotated[Many[Coordinate], Field(min_length=1, max_length=limits.STIFFENERS)]


class Stiffeners(Model):
    """Longitudinals of one profile. Place them in exactly one way."""

    profile: ProfileText = required("such as T 400x11+150x18")
    side: Annotated[Side, ANY_CASE] = required("the side of the plating that the web stands on")
    at: Positions | None = key("distances along the panel's line from its first point")
    at_y: Positions | None = key("y of each root")
    at_z: Positions | None = key("z of each root")
    first: Distance | None = key("distance of the first along the line")
    spacing: Length | None = key("distance from one to the next")
    count: Annotated[int, Field(ge=1, le=limits.STIFFENERS), NUMERIC] | None = key("how many")
    material: MaterialName | None = key("else the panel's")
    corrosion: Distance | None = key("total corrosion addition, mm; else the panel's")
    span: Annotated[Length | None, FORMAT_2] = key(
        "their own, mm, as where brackets shorten it; else the panel's"
    )
    continuous: bool = key("false for a sniped stiffener, which carries no force", True)
    efficiency: Efficiency = key("share of their area that takes part in bending; else the panel's")

    @model_validator(mode="after")
    def _placed_in_one_way(self) -> Self:
        row = {"first": self.first, "spacing": self.spacing, "count": self.count}
        in_row = any(value is not None for value in row.values())
        if in_row + sum(way is not None for way in (self.at, self.at_y, self.at_z)) != 1:
            raise InputError("give exactly one of: at; at_y; at_z; first, spacing and count")
        missing = [name for name, value in row.items() if value is None]
        if in_row and missing and (missing, self.count) != (["spacing"], 1):
            raise InputError(f"first, spacing and count go together; give {' and '.join(missing)}")
        return self

    @model_validator(mode="after")
    def _keys_apply(self) -> Self:
        if self.efficiency and not self.continuous:
            cause = "cannot apply to a sniped stiffener, which carries no force; remove it"
            raise InputError(Problem(cause, ("efficiency",)))
        return self

    @property
    def number(self) -> int:
        return self.count or len(self.at or self.at_y or self.at_z or ())
