"""A group of longitudinal stiffeners on a panel."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.gauging import Gauging, check_remaining
from hullcollapse.model.material import MaterialName
from hullcollapse.model.profile import BULB, Profile
from hullcollapse.model.spellings.profiles import ProfileText, parse_profile
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    FORMAT_3,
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
# In degrees. A web that is inclined further lies almost flat on its plating.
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
    """A group of longitudinal stiffeners that have the same profile.

    Place them in exactly one way: with `at`, with `at_y`, with `at_z`, or with `first`, `spacing`
    and `count`.

    Attributes
    ----------
    number : int
        The number of stiffeners, whichever way they are placed.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> hc.Stiffeners(profile="HP 200x10", side="up", first=600, spacing=600, count=9).number
    9
    >>> hc.Stiffeners(profile="T 400x11+150x18", side="inboard", at_z=[2000, 2800]).number
    2
    """

    profile: ProfileText = required("type and sizes of the profile in mm, such as T 400x11+150x18")
    side: Annotated[Side, ANY_CASE] = required("side of the plating on which the web is placed")
    at: Positions | None = key(
        "distance of each stiffener along the panel's line from its first point, mm"
    )
    at_y: Positions | None = key("y of each stiffener's root, mm")
    at_z: Positions | None = key("z of each stiffener's root, mm")
    first: Distance | None = key("distance of the first stiffener along the panel's line, mm")
    spacing: Length | None = key("distance between adjacent stiffeners, mm")
    count: Annotated[int, Field(ge=1, le=limits.STIFFENERS), NUMERIC] | None = key(
        "number of stiffeners"
    )
    material: MaterialName | None = key("material of the stiffeners; by default that of the panel")
    corrosion: Distance | None = key("total corrosion addition, mm; by default that of the panel")
    voluntary_addition: VoluntaryAddition = key(
        "owner's extra thickness, mm, which the web thickness includes; net scantlings deduct all "
        "of it"
    )
    voluntary_flange_addition: VoluntaryAddition = key(
        "owner's extra thickness of the flange, mm; by default that of the web, but 0 for a bulb "
        "flat"
    )
    span: Annotated[Length | None, FORMAT_2] = key(
        "span of these stiffeners, mm, for example where brackets shorten it; by default that of "
        "the panel"
    )
    angle: Annotated[Angle | None, FORMAT_2] = key(
        "inclination of the web in degrees, anticlockwise from the normal to the plating; or "
        "vertical or horizontal"
    )
    flange: Annotated[Annotated[Side, ANY_CASE] | None, FORMAT_2] = key(
        "direction in which a one-sided flange points (by default the flange is centred on the web)"
    )
    continuous: bool = key("false for sniped stiffeners, which carry no longitudinal force", True)
    efficiency: Efficiency = key(
        "share of the area that is effective in bending, 0 to 1; by default that of the panel"
    )
    extruded: Annotated[bool | None, FORMAT_3] = key(
        "whether aluminium stiffeners are extruded with their plating; by default as for the panel"
    )
    gauged: Gauging = key("web thickness measured at a survey, mm, or the loss of thickness")
    note: Note = key("free text, which `convert` keeps and the report shows")

    @model_validator(mode="after")
    def _placed_in_one_way(self) -> Self:
        row = {"first": self.first, "spacing": self.spacing, "count": self.count}
        in_row = any(value is not None for value in row.values())
        lists = [places for places in (self.at, self.at_y, self.at_z) if places is not None]
        if len(lists) != (0 if in_row else 1):
            raise InputError("give exactly one of: at; at_y; at_z; first, spacing and count")
        missing = [name for name, value in row.items() if value is None]
        if in_row and missing and (missing, self.count) != (["spacing"], 1):
            raise InputError(f"first, spacing and count go together; give {' and '.join(missing)}")
        return self

    @model_validator(mode="after")
    def _keys_apply(self) -> Self:
        if problems := [
            Problem(f"cannot apply to {what}; remove it", (name,))
            for name, what in self._inapplicable_keys()
            if getattr(self, name)
        ]:
            raise InputError(*problems)
        return self

    @model_validator(mode="after")
    def _gauged_fits(self) -> Self:
        if not self.gauged:
            return self
        built = parse_profile(self.profile)
        if self.gauged.flange_thickness and (not built.flange_width or built.shape == BULB):
            cause = f"cannot apply to {self.profile}, which has no flange; remove it"
            raise InputError(Problem(cause, ("gauged", "flange_thickness")))
        remaining = self.gauged.profile(built)
        check_remaining(remaining.web_thickness, built.web_thickness, "web")
        if built.flange_width:
            check_remaining(remaining.flange_thickness, built.flange_thickness, "flange")
        return self

    @model_validator(mode="after")
    def _voluntary_additions_fit(self) -> Self:
        if self.voluntary_addition or self.voluntary_flange_addition:
            remaining = self.rule_profile
            if remaining.web_thickness <= 0:
                cause = f"leaves nothing of the web of {self.profile}"
                raise InputError(Problem(cause, ("voluntary_addition",)))
            if remaining.flange_width and remaining.flange_thickness <= 0:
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

    def _inapplicable_keys(self) -> Iterator[tuple[str, str]]:
        """Yield each key that cannot apply to these stiffeners, with the reason."""
        profile = parse_profile(self.profile)
        if not self.continuous:
            yield "efficiency", "a sniped stiffener, which carries no force"
        if profile.solid:
            yield from ((name, "a solid bar, which adds area only") for name in ("span", "angle"))
        if profile.toe_width:
            yield "angle", "a channel, which is attached by one flange"
        if not profile.one_sided:
            yield "flange", f"{self.profile}, which has no flange to one side"

    @property
    def has_later_value(self) -> bool:
        return parse_profile(self.profile).of_format_2

    @property
    def number(self) -> int:
        return self.count or len(self.at or self.at_y or self.at_z or ())
