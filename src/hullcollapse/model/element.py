"""A row of an element table."""

from typing import Annotated, Literal

from pydantic import Field

from hullcollapse.model.material import MaterialName
from hullcollapse.model.spellings.profiles import StiffeningProfile, parse_profile
from hullcollapse.model.stiffeners import MAX_WEB_INCLINATION
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_2,
    FORMAT_3,
    AlloyStrength,
    Coordinate,
    Distance,
    Exponent,
    HazWidth,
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
    """One row of an element table, for a section that is already divided into elements.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> corners = [
    ...     hc.Element(kind="hard_corner", y=y, z=z, area=10_000)
    ...     for y in (-1000, 1000)
    ...     for z in (0, 2000)
    ... ]
    >>> section = hc.Section(elements=corners, material=235)
    >>> round(hc.properties(section).plastic_moment_kNm)
    9400
    """

    kind: Annotated[Literal["stiffened", "plate", "hard_corner"], ANY_CASE] = required(
        "kind of element: stiffened, plate or hard_corner"
    )
    y: Coordinate = required("y of the centroid, mm")
    z: Coordinate = required("z of the centroid, mm")
    panel: Label = key("name of the panel, by which elements are grouped", "elements")
    breadth: Length | None = key("breadth of the plating in the element, mm")
    thickness: Length | None = key("thickness of the plating, mm")
    area: Positive | None = key(
        "load-carrying area, mm²; by default calculated from the scantlings"
    )
    area_differs: bool = key("`area` intentionally differs from the area of the scantlings", False)
    span: Length | None = key("distance between frames, mm; by default that of the section")
    material: MaterialName | None = key("material of the plating; by default that of the section")
    profile: StiffeningProfile | None = key("profile of the stiffener")
    stiffener_material: MaterialName | None = key(
        "material of the stiffener; by default that of the plating"
    )
    yield_stress: YieldStress | None = key(
        "yield stress of the whole `area`, MPa; by default the area-weighted mean"
    )
    modulus: Modulus | None = key("Young's modulus, MPa; by default that of the materials")
    bulb: bool = key("the profile is the equivalent angle of a bulb flat", False)
    field_breadth: Length | None = key(
        "breadth of the plate field between its supports, mm; by default `breadth`"
    )
    outstand: bool = key("the plating has a free edge", False)
    pressure: NotNegative = key("lateral pressure, MPa", 0.0)
    shell_radius: Length | None = key("radius of curved plating, mm")
    tube_share: Share = key(
        "how curved plating buckles, from 0 (as a bilge) to 1 (as a tube); used with "
        "`shell_radius`",
        0.0,
    )
    bare_hard: Share = key(
        "share of a stiffened element's yield force that would be a hard corner if there were no "
        "stiffener",
        0.0,
    )
    bare_plate: Share = key(
        "share of that force that would be a plate element; the element is never weaker than "
        "these two parts together",
        0.0,
    )
    bare_breadth: Length | None = key("breadth of the plate field if there were no stiffener, mm")
    bare_length: Length | None = key(
        "length of the plate field if there were no stiffener, mm; by default the span"
    )
    bare_outstand: bool = key(
        "the plate field would have a free edge if there were no stiffener", False
    )
    doubler: Annotated[Distance | None, FORMAT_2] = key(
        "thickness of a doubler that adds area but no stiffness, mm"
    )
    angle: Annotated[Annotated[Number, Field(ge=0, le=MAX_WEB_INCLINATION)] | None, FORMAT_2] = key(
        "inclination of the web from the normal to the plating, degrees"
    )
    flange_offset: Annotated[Coordinate | None, FORMAT_2] = key(
        "distance from the web to the middle of the flange, mm, positive towards the higher side "
        "of the web; used with `angle`"
    )
    welded_yield: AlloyStrength = key(
        "proof stress of aluminium plating beside a weld, MPa; by default that of `material`"
    )
    exponent: Exponent = key(
        "exponent n of the plating's Ramberg-Osgood curve; by default that of `material`, or 14"
    )
    stiffener_welded_yield: AlloyStrength = key(
        "`welded_yield` of the stiffener, MPa; by default that of `stiffener_material`, or that of "
        "the plating if there is no such key"
    )
    stiffener_exponent: Exponent = key("`exponent` of the stiffener, with the same default")
    haz_width: HazWidth = key(
        "width of the heat-affected zone in aluminium plating on each side of a weld, mm; by "
        "default that of the section"
    )
    web_haz_width: HazWidth = key(
        "width of the heat-affected zone in an aluminium web, mm; by default `haz_width`"
    )
    butt_weld: Annotated[bool | None, FORMAT_3] = key(
        "whether a butt weld across the ship limits the tension in aluminium; by default as for "
        "the section"
    )
    butt_weld_stress: AlloyStrength = key(
        "mean tension in `area` that the butt weld carries, MPa; by default from the materials"
    )
    design_stress: AlloyStrength = key(
        "stress that the checks take as yield in welded aluminium, MPa; by default the lowest of "
        "the materials"
    )
    overall_slenderness: Annotated[Annotated[Number, Field(ge=0, le=1000)] | None, FORMAT_3] = key(
        "slenderness λ for overall buckling with flexible frames, which turns each compressive "
        "stress σ ÷ yield into σ ÷ (1 + (λσ)⁴)^¼"
    )

    @property
    def has_later_value(self) -> bool:
        return bool(self.profile and parse_profile(self.profile).of_format_2)
