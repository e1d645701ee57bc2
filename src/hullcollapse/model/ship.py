"""Main particulars, design moments and the rule values that a user may override."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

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
    Share,
    key,
    required,
)

# The rule that checks against the user's own loads, and the keys of its partial factors.
OWN = "own"
OWN_FACTORS = {"γS": "still_water_factor", "γW": "wave_factor", "γR": "resistance_factor"}

# The type of a ship that is not a tanker, a bulk carrier or a container ship.
OTHER = "other"

Metres = Annotated[float, Field(ge=0.01, le=1000), NUMERIC]
Factor = Annotated[float, Field(ge=0.01, le=10), NUMERIC]
Notation = Annotated[Literal["bc-a", "bc-b", "bc-c"], ANY_CASE]
Addition = Annotated[float, Field(ge=0, le=20), NUMERIC]
OneFace = Annotated[Addition | None, FORMAT_2]


def _magnitude(moment: float) -> float:
    if moment < 0:
        raise ValueError(
            f"moments are magnitudes, in sagging too: write {-moment:.15g}, or 0 if the ship "
            "never bends in this direction"
        )
    return moment


Moment = Annotated[Number, AfterValidator(_magnitude), Field(json_schema_extra={"minimum": 0})]


def _shear_magnitude(force: float) -> float:
    if force < 0:
        raise ValueError(f"a wave shear force acts in both directions: write {-force:.15g}")
    return force


WaveShear = Annotated[
    Number, AfterValidator(_shear_magnitude), Field(json_schema_extra={"minimum": 0})
]
# The bounds reject a stress that is given in Pa, or as a share of the yield stress.
PermissibleStress = Annotated[Annotated[float, Field(ge=5, le=2000), NUMERIC] | None, FORMAT_3]
LaterFactor = Annotated[Factor | None, FORMAT_3]


def _permissible(stress: str, default: str) -> Any:
    return key(f"permissible {stress}, MPa, for k = 1; by default {default}")


def _face(exposed_to: str, default: str) -> Any:
    return key(f"corrosion addition for a face exposed to {exposed_to}, mm; by default {default}")


class RuleOverrides(InputModel):
    """User-defined values that replace those of a class rule, such as the unconfirmed ones.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ship = hc.Ship(type="tanker", overrides=hc.RuleOverrides(collision_depth_m=3.5))
    >>> ship.overrides.collision_depth_m
    3.5
    """

    damaged_still_water_factor: Factor | None = key(
        "partial factor γSD on the still-water moment in the residual strength check"
    )
    damaged_wave_factor: Factor | None = key(
        "partial factor γWD on the wave moment in the residual strength check"
    )
    collision_depth_m: Metres | None = key(
        "depth of the collision damage, inboard from the moulded side, m"
    )
    collision_height_m: Metres | None = key(
        "height of the collision damage, down from the deck at side, m"
    )
    grounding_breadth_m: Metres | None = key("breadth of the grounding damage, m")
    grounding_height_m: Metres | None = key("height of the grounding damage above the baseline, m")
    deck_material_factor: Factor | None = key(
        "material factor k in the minimum section modulus at the deck"
    )
    coaming_material_factor: Annotated[Factor | None, FORMAT_2] = key(
        "material factor k in the minimum section modulus at a coaming or trunk"
    )
    keel_material_factor: Factor | None = key(
        "material factor k in the minimum section modulus at the keel"
    )
    hogging_distribution: Fraction | None = key(
        "UR S11A: hogging wave moment at this section ÷ that amidships"
    )
    sagging_distribution: Fraction | None = key(
        "UR S11A: sagging wave moment at this section ÷ that amidships"
    )
    sea_bending_stress_MPa: PermissibleStress = _permissible(
        "bending stress at this section at sea", "the rule's"
    )
    harbour_bending_stress_MPa: PermissibleStress = _permissible(
        "bending stress at this section in harbour under the CSR", "143 amidships"
    )
    flooded_bending_stress_MPa: PermissibleStress = _permissible(
        "bending stress at this section when flooded under the CSR", "190 amidships"
    )
    sea_shear_stress_MPa: PermissibleStress = _permissible("shear stress at sea", "the rule's")
    harbour_shear_stress_MPa: PermissibleStress = _permissible(
        "shear stress in harbour under the CSR", "105"
    )
    flooded_shear_stress_MPa: PermissibleStress = _permissible(
        "shear stress when flooded under the CSR", "120"
    )
    heading_factor: LaterFactor = key(
        "CSR: factor fβ on the wave loads in the stress checks at sea; by default 1.05"
    )
    harbour_wave_factor: Annotated[Share | None, FORMAT_3] = key(
        "CSR: share fw of the wave loads in the stress checks in harbour; by default 0"
    )
    flooded_wave_factor: Annotated[Share | None, FORMAT_3] = key(
        "CSR: share fw of the wave loads in the stress checks when flooded; by default 0.8"
    )
    ultimate_wave_factor: LaterFactor = key(
        "UR S11: partial factor γW in the added ultimate strength check; by default 1.2"
    )
    ultimate_material_factor: LaterFactor = key(
        "UR S11: partial factor γM in the added ultimate strength check; by default 1.1"
    )
    double_bottom_factor: LaterFactor = key(
        "UR S11: factor γDB in the added ultimate strength check in hogging; by default 1.1"
    )
    ballast_corrosion: OneFace = _face("ballast", "1.2")
    ballast_top_corrosion: OneFace = _face("ballast, within 3 m of the tank top", "1.7")
    face_plate_corrosion: OneFace = _face("ballast, on the face plate of a girder", "1.5")
    face_plate_top_corrosion: OneFace = _face(
        "ballast, on a face plate within 3 m of the tank top", "2.0"
    )
    oil_corrosion: OneFace = _face("cargo oil", "1.0")
    oil_top_corrosion: OneFace = _face("cargo oil, within 3 m of the tank top", "1.7")
    oil_bottom_corrosion: OneFace = _face("cargo oil, on the bottom of the tank", "2.1")
    hold_corrosion: OneFace = _face("a bulk hold", "1.2, or 2.0 for BC-A and BC-B")
    hold_top_corrosion: OneFace = _face(
        "the upper third of a bulk hold", "1.0, or 1.8 for BC-A and BC-B"
    )
    hold_bottom_corrosion: OneFace = _face(
        "a bulk hold, on the inner bottom or hopper", "2.4, or 3.7 for BC-A and BC-B"
    )
    container_hold_corrosion: OneFace = _face("a container hold", "1.0")
    weather_deck_corrosion: OneFace = _face("open air, on a weather deck", "1.7")
    open_air_corrosion: OneFace = _face("open air, elsewhere", "1.0")
    sea_corrosion: OneFace = _face("the sea", "1.0")
    waterline_corrosion: Annotated[Addition | None, FORMAT_3] = _face(
        "the sea, between the ballast and scantling waterlines", "`sea_corrosion` if given, or 1.5"
    )
    fuel_corrosion: OneFace = _face("fuel", "0.7")
    fresh_water_corrosion: OneFace = _face("fresh water", "0.7")
    void_corrosion: OneFace = _face("a void", "0.7")
    dry_space_corrosion: OneFace = _face("a dry space or accommodation", "0.5")


class Ship(InputModel):
    """The ship that a section belongs to: its main particulars and design moments.

    The moments are those at the section, in kNm. They are magnitudes, so a sagging moment is
    positive too.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> loads = hc.Ship(still_water_sagging_kNm=6000, wave_sagging_kNm=9000)
    >>> hc.check(hc.example("box-girder").changed(ship=loads)).passed
    True
    """

    type: Annotated[Literal["tanker", "bulk-carrier", "container", "other"], ANY_CASE] = key(
        "type of ship: tanker, bulk-carrier, container or other", OTHER
    )
    length_m: Metres | None = key("rule length L, m; a class rule requires L, B, D, T and Cb")
    breadth_m: Metres | None = key("moulded breadth B, m")
    depth_m: Metres | None = key("moulded depth D, m")
    draught_m: Metres | None = key("scantling draught T, m")
    block_coefficient: Fraction | None = key("block coefficient Cb")
    rule: Annotated[str, Registered("rule")] | None = key(
        "rule to check against; by default chosen from `type`"
    )
    double_side: bool | None = key(
        "whether the side is double, which sets the height of the collision damage"
    )
    position: Annotated[float, Field(gt=0, lt=1), NUMERIC] = key(
        "position of the section, as x/L from the aft end", 0.5
    )
    alternate_loading: bool = key(
        "whether the section is in a hold of a bulk carrier that is empty in alternate loading",
        False,
    )
    waterplane_coefficient: Fraction | None = key("waterplane coefficient CW, for UR S11A")
    bow_flare: NotNegative | None = key("bow flare shape coefficient, for UR S11A")
    still_water_hogging_kNm: Moment | None = key(
        "still-water hogging moment at sea; by default the rule's minimum"
    )
    still_water_sagging_kNm: Moment | None = key(
        "still-water sagging moment at sea; by default the rule's minimum"
    )
    wave_hogging_kNm: Moment | None = key("wave hogging moment; by default from the rule")
    wave_sagging_kNm: Moment | None = key("wave sagging moment; by default from the rule")
    wave_shear_kN: Annotated[WaveShear | None, FORMAT_3] = key(
        "wave shear force, in either direction; by default from the rule"
    )
    whipping_factor: Annotated[Annotated[float, Field(ge=1, le=10), NUMERIC] | None, FORMAT_3] = (
        key("hogging wave moment with whipping ÷ that without, from your own analysis, for UR S11A")
    )
    harbour_hogging_kNm: Moment | None = key("still-water hogging moment in harbour")
    harbour_sagging_kNm: Moment | None = key("still-water sagging moment in harbour")
    flooded_hogging_kNm: Moment | None = key(
        "still-water hogging moment of a bulk carrier with a flooded hold"
    )
    flooded_sagging_kNm: Moment | None = key(
        "still-water sagging moment of a bulk carrier with a flooded hold"
    )
    full_load_sagging_kNm: Moment | None = key(
        "still-water sagging moment of a tanker in homogeneous full load"
    )
    damaged_hogging_kNm: Moment | None = key(
        "still-water hogging moment of the damaged ship; a class rule defaults to that at sea"
    )
    damaged_sagging_kNm: Moment | None = key(
        "still-water sagging moment of the damaged ship; a class rule defaults to that at sea"
    )
    still_water_factor: Annotated[Factor | None, FORMAT_2] = key(
        "partial factor γS on the still-water moment, for the rule `own`; by default 1.0"
    )
    wave_factor: Annotated[Factor | None, FORMAT_2] = key(
        "partial factor γW on the wave moment, for the rule `own`; by default 1.2"
    )
    resistance_factor: Annotated[Factor | None, FORMAT_2] = key(
        "partial factor γR on the ultimate moment, for the rule `own`; by default 1.1"
    )
    permissible_bending_stress_MPa: PermissibleStress = key(
        "permissible bending stress in every member, MPa, for the rule `own`"
    )
    permissible_shear_stress_MPa: PermissibleStress = key(
        "permissible shear stress in all plating, MPa, for the rule `own`"
    )
    check_buckling: Annotated[bool, FORMAT_3] = key(
        "whether the rule `own` checks buckling, by the method of UR S11A", False
    )
    notation: Annotated[Notation | None, FORMAT_2] = key(
        "class notation of a bulk carrier, which sets the corrosion additions in its holds"
    )
    ballast_draught_m: Annotated[Metres | None, FORMAT_3] = key(
        "minimum ballast draught, m, for the CSR's corrosion addition on the shell; "
        "by default estimated"
    )
    overrides: RuleOverrides = key(
        "user-defined values that replace those of the rule", RuleOverrides()
    )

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
        """The keys that a class rule requires and the ship does not give."""
        names = (name for name, field in cls.model_fields.items() if field.is_required())
        return [name for name in names if getattr(ship, name) is None]

    @classmethod
    def of(cls, ship: Ship) -> Self:
        try:
            return cls(**{name: value for name, value in ship.given().items() if value is not None})
        except InputError as error:
            raise InputError(
                *(replace(p, path=("ship", *p.path)) for p in error.problems)
            ) from None
