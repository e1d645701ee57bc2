"""Main particulars, design moments and the rule values that a user may override."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    FORMAT_3,
    NUMERIC,
    Fraction,
    InputModel,
    NotNegative,
    Number,
    Registered,
    key,
    required,
)

# The rule that checks against the user's own loads, and the keys of its partial factors.
OWN = "own"
OWN_FACTORS = {"γS": "still_water_factor", "γW": "wave_factor", "γR": "resistance_factor"}

Metres = Annotated[float, Field(ge=0.01, le=1000), NUMERIC]
Factor = Annotated[float, Field(ge=0.01, le=10), NUMERIC]
Notation = Annotated[Literal["bc-a", "bc-b", "bc-c"], ANY_CASE]
Addition = Annotated[float, Field(ge=0, le=20), NUMERIC]
OneFace = Annotated[Addition | None, FORMAT_2]


def _magnitude(moment: float) -> float:
    if moment < 0:
        raise ValueError(
            f"moments are magnitudes, in sagging too: write {-moment:.15g}, or 0 if the ship "
            "never bends this way"
        )
    return moment


Moment = Annotated[Number, AfterValidator(_magnitude), Field(json_schema_extra={"minimum": 0})]


class RuleOverrides(InputModel):
    """The user's own values in place of the rule's."""

    damaged_still_water_factor: Factor | None = key("γSD in the residual strength check")
    damaged_wave_factor: Factor | None = key("γWD in the residual strength check")
    collision_depth_m: Metres | None = key("collision damage, in from the moulded side")
    collision_height_m: Metres | None = key("collision damage, down from the deck at side")
    grounding_breadth_m: Metres | None = key("grounding damage, across")
    grounding_height_m: Metres | None = key("grounding damage, up from the baseline")
    deck_material_factor: Factor | None = key("k in the least deck modulus")
    coaming_material_factor: Annotated[Factor | None, FORMAT_2] = key("k at a coaming or trunk")
    keel_material_factor: Factor | None = key("k in the least keel modulus")
    hogging_distribution: Fraction | None = key("UR S11A: share of the midship wave moment here")
    sagging_distribution: Fraction | None = key("the same in sagging")
    ballast_corrosion: OneFace = key("one face, mm: ballast; else 1.2")
    ballast_top_corrosion: OneFace = key("ballast, within 3 m of the tank's top; else 1.7")
    face_plate_corrosion: OneFace = key("ballast, on a girder's face plate; else 1.5")
    face_plate_top_corrosion: OneFace = key("the same within 3 m of the top; else 2.0")
    oil_corrosion: OneFace = key("cargo oil; else 1.0")
    oil_top_corrosion: OneFace = key("cargo oil, within 3 m of the top; else 1.7")
    oil_bottom_corrosion: OneFace = key("cargo oil, on the tank's bottom; else 2.1")
    hold_corrosion: OneFace = key("bulk hold; else 1.2, or heavy 2.0")
    hold_top_corrosion: OneFace = key("its upper third; else 1.0, or heavy 1.8")
    hold_bottom_corrosion: OneFace = key("its bottom and hopper; else 2.4, or heavy 3.7")
    container_hold_corrosion: OneFace = key("container hold; else 1.0")
    weather_deck_corrosion: OneFace = key("weather deck; else 1.7")
    open_air_corrosion: OneFace = key("other open air; else 1.0")
    sea_corrosion: OneFace = key("sea; else 1.0")
    waterline_corrosion: Annotated[Addition | None, FORMAT_3] = key(
        "sea, between the ballast and scantling waterlines; else your `sea_corrosion`, or 1.5"
    )
    fuel_corrosion: OneFace = key("fuel; else 0.7")
    fresh_water_corrosion: OneFace = key("fresh water; else 0.7")
    void_corrosion: OneFace = key("void; else 0.7")
    dry_space_corrosion: OneFace = key("dry space, accommodation; else 0.5")


class Ship(InputModel):
    """The ship that the section belongs to. Moments are magnitudes at the section."""

    type: Annotated[Literal["tanker", "bulk-carrier", "container", "other"], ANY_CASE] = key(
        "tanker, bulk-carrier, container or other", "other"
    )
    length_m: Metres | None = key("rule length; a class rule needs this and the next four")
    breadth_m: Metres | None = key("moulded breadth")
    depth_m: Metres | None = key("moulded depth")
    draught_m: Metres | None = key("scantling draught")
    block_coefficient: Fraction | None = key("Cb")
    rule: Annotated[str, Registered("rule")] | None = key("else chosen by `type`")
    double_side: bool | None = key("sets the height of the collision damage")
    position: Annotated[float, Field(gt=0, lt=1), NUMERIC] = key("x/L from the aft end", 0.5)
    alternate_loading: bool = key("a bulk carrier's empty hold in alternate loading", False)
    waterplane_coefficient: Fraction | None = key("CW, for UR S11A")
    bow_flare: NotNegative | None = key("bow flare shape coefficient, for UR S11A")
    still_water_hogging_kNm: Moment | None = key("at sea; else the rule's least")
    still_water_sagging_kNm: Moment | None = key("at sea; else the rule's least")
    wave_hogging_kNm: Moment | None = key("else the rule's")
    wave_sagging_kNm: Moment | None = key("else the rule's")
    harbour_hogging_kNm: Moment | None = key("still water, in harbour")
    harbour_sagging_kNm: Moment | None = key("still water, in harbour")
    flooded_hogging_kNm: Moment | None = key("still water, a bulk carrier's hold flooded")
    flooded_sagging_kNm: Moment | None = key("still water, a bulk carrier's hold flooded")
    full_load_sagging_kNm: Moment | None = key("still water, a tanker's homogeneous full load")
    damaged_hogging_kNm: Moment | None = key("still water, damaged; else that at sea")
    damaged_sagging_kNm: Moment | None = key("still water, damaged; else that at sea")
    still_water_factor: Annotated[Factor | None, FORMAT_2] = key("γS with your own loads; else 1.0")
    wave_factor: Annotated[Factor | None, FORMAT_2] = key("γW with your own loads; else 1.2")
    resistance_factor: Annotated[Factor | None, FORMAT_2] = key("γR with your own loads; else 1.1")
    notation: Annotated[Notation | None, FORMAT_2] = key(
        "a bulk carrier's, for its holds' corrosion"
    )
    ballast_draught_m: Annotated[Metres | None, FORMAT_3] = key(
        "minimum ballast draught, for the shell's corrosion addition under the CSR; else estimated"
    )
    overrides: RuleOverrides = key("your own values in place of the rule's", RuleOverrides())

    @model_validator(mode="after")
    def _ballast_is_lighter(self) -> Self:
        if self.ballast_draught_m and self.draught_m and self.ballast_draught_m > self.draught_m:
            cause = f"is greater than the scantling draught, draught_m = {self.draught_m:g}"
            raise InputError(Problem(cause, ("ballast_draught_m",)))
        return self


class Particulars(Ship):
    """A ship with all the particulars that a class rule needs."""

    length_m: Metres = required("rule length, for a class rule")
    breadth_m: Metres = required("moulded breadth, for a class rule")
    depth_m: Metres = required("moulded depth, for a class rule")
    draught_m: Metres = required("scantling draught, for a class rule")
    block_coefficient: Fraction = required("Cb, for a class rule")

    @classmethod
    def lacking(cls, ship: Ship) -> list[str]:
        needed = (name for name, field in cls.model_fields.items() if field.is_required())
        return [name for name in needed if getattr(ship, name) is None]

    @classmethod
    def of(cls, ship: Ship) -> Self:
        try:
            return cls(**{name: value for name, value in ship.given().items() if value is not None})
        except InputError as error:
            raise InputError(
                *(replace(p, path=("ship", *p.path)) for p in error.problems)
            ) from None
