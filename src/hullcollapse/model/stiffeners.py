"""A group of longitudinals on a panel."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.gauging import Gauging, refuse_unless_left
from hullcollapse.model.material import MaterialName
from hullcollapse.model.profile import BULB, Profile
from hullcollapse.model.spellings.profiles import ProfileText, parse_profile
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    NUMERIC,
    Coordinate,
    Distance,
    Efficiency,
    InputModel,
    Length,
    Many,
    Note,
    VoluntaryAddition,
    as_number,
    key,
    required,
)
from hullcollapse.utilities import limits

Side = Literal["left", "right", "up", "down", "port", "starboard", "inboard", "outboard"]
Positions = Annotated[Many[Coordinate], Field(min_length=1, max_length=limits.STIFFENERS)]
# In degrees. Beyond it, a web all but lies on its plating.
MAX_WEB_INCLINATION = 80
WEB_AXES = {"vertical": 1j, "horizontal": 1 + 0j}


def _angle(value: Any) -> str | float:
    if isinstance(value, str) and value.strip().lower() in WEB_AXES:
        return value.strip().lower()
    if (number := as_number(value)) is not None and abs(number) <= MAX_WEB_INCLINATION:
        return number
    raise ValueError(
        f"should be vertical, horizontal, or from -{MAX_WEB_INCLINATION} to "
        f"{MAX_WEB_INCLINATION} degrees off the plate's normal (found {repr(value)[:60]})"
    )


Angle = Annotated[
    str | float,
    PlainValidator(
        _angle,
        json_schema_input_type=Literal["vertical", "horizontal"]
        | Annotated[float, Field(ge=-MAX_WEB_INCLINATION, le=MAX_WEB_INCLINATION)],
    ),
]


class Stiffeners(InputModel):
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
    voluntary_addition: VoluntaryAddition = key(
        "the owner's extra within the web's thickness, mm; net scantlings deduct all of it"
    )
    voluntary_flange_addition: VoluntaryAddition = key(
        "the same for a flange, mm; else as the web's"
    )
    span: Annotated[Length | None, FORMAT_2] = key(
        "their own, mm, as where brackets shorten it; else the panel's"
    )
    angle: Annotated[Angle | None, FORMAT_2] = key(
        "degrees by which the web leans anticlockwise from the normal; or vertical or horizontal"
    )
    flange: Annotated[Annotated[Side, ANY_CASE] | None, FORMAT_2] = key(
        "the way that a one-sided flange points; else it is centred"
    )
    continuous: bool = key("false for a sniped stiffener, which carries no force", True)
    efficiency: Efficiency = key("share of their area that takes part in bending; else the panel's")
    gauged: Gauging = key("the web's thickness at a survey, mm, or its loss")
    note: Note = key("your own text, which `convert` keeps and the report shows")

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
        if problems := [
            Problem(f"cannot apply to {what}; remove it", (name,))
            for name, what in self._idle_keys()
            if getattr(self, name)
        ]:
            raise InputError(*problems)
        return self

    @model_validator(mode="after")
    def _gauged_fits(self) -> Self:
        if not self.gauged:
            return self
        new = parse_profile(self.profile)
        if self.gauged.flange_thickness and (not new.flange_width or new.shape == BULB):
            cause = f"cannot apply to {self.profile}, which has no flange; remove it"
            raise InputError(Problem(cause, ("gauged", "flange_thickness")))
        left = self.gauged.profile(new)
        refuse_unless_left(left.web_thickness, new.web_thickness, "web")
        if new.flange_width:
            refuse_unless_left(left.flange_thickness, new.flange_thickness, "flange")
        return self

    @model_validator(mode="after")
    def _voluntary_additions_fit(self) -> Self:
        if self.voluntary_addition or self.voluntary_flange_addition:
            left = self.rule_profile
            if left.web_thickness <= 0:
                cause = f"leaves nothing of the web of {self.profile}"
                raise InputError(Problem(cause, ("voluntary_addition",)))
            if left.flange_width and left.flange_thickness <= 0:
                name = "flange_addition" if self.voluntary_flange_addition else "addition"
                cause = f"leaves nothing of the flange of {self.profile}"
                raise InputError(Problem(cause, (f"voluntary_{name}",)))
        return self

    @property
    def rule_profile(self) -> Profile:
        """The profile without the voluntary additions."""
        return parse_profile(self.profile).without(
            self.voluntary_addition or 0.0, self.voluntary_flange_addition
        )

    def _idle_keys(self) -> Iterator[tuple[str, str]]:
        profile = parse_profile(self.profile)
        if not self.continuous:
            yield "efficiency", "a sniped stiffener, which carries no force"
        if profile.solid:
            yield from ((name, "a solid bar, which adds area only") for name in ("span", "angle"))
        if profile.toe_width:
            yield "angle", "a channel, which stands flat on one flange"
        if not profile.one_sided:
            yield "flange", f"{self.profile}, which has no flange to one side"

    @property
    def has_later_value(self) -> bool:
        return parse_profile(self.profile).of_format_2

    @property
    def number(self) -> int:
        return self.count or len(self.at or self.at_y or self.at_z or ())
