"""Main particulars, design moments and the rule values that a user may override."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field

from hullcollapse.errors import InputError
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    NUMERIC,
    Fraction,
    Model,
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


def _magnitude(moment: float) -> float:
    if moment < 0:
        raise ValueError(
            f"moments are magnitudes, in sagging too: write {-moment:.15g}, or 0 if the ship "
            "never bends this way"
        )
    return moment


Moment = Annotated[Number, AfterValidator(_magnitude), Field(json_schema_extra={"minimum": 0})]


class RuleOverrides(Model):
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


class Ship(Model):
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
    overrides: RuleOverrides = key("your own values in place of the rule's", RuleOverrides())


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
