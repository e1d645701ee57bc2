"""The input for a single stiffened panel or plate, outside any section."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from hullcollapse.elements.elements import PLATE, STIFFENED, Elements, profile_columns
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import Finding
from hullcollapse.model.material import STEEL_MODULUS
from hullcollapse.model.profile import FLAT_BAR, TEE, Profile, checked
from hullcollapse.model.spellings.profiles import StiffeningProfile, parse_profile, profile_findings
from hullcollapse.model.values import (
    NUMERIC,
    Distance,
    InputModel,
    Label,
    Length,
    Modulus,
    Pressure,
    YieldStress,
    key,
    required,
)


class _Specimen(InputModel):
    thickness: Length = required("thickness of the plating, mm")
    yield_stress: YieldStress = required("yield stress of the plating, MPa")
    modulus: Modulus = key("Young's modulus, MPa", STEEL_MODULUS)
    pressure: Pressure = key("lateral pressure, MPa", 0.0)

    def columns(self) -> dict[str, Any]:
        """Return the specimen as a row of `Elements`."""
        return {
            "thickness": self.thickness,
            "yield_stress": self.yield_stress,
            "plate_yield": self.yield_stress,
            "modulus": self.modulus,
            "pressure": self.pressure,
            "area": 1.0,
        }


class PanelSpecimen(_Specimen):
    """One stiffener with its plating. Give `profile`, or the dimensions of a tee or flat bar."""

    name: Label | None = key("name that is shown with the result")
    span: Length = required("span between web frames, mm")
    spacing: Length = required("spacing of the stiffeners, mm")
    profile: StiffeningProfile | None = key("profile of the stiffener, such as T 400x11+150x18")
    web_height: Length | None = key("height of the web, without the flange, mm")
    web_thickness: Length | None = key("thickness of the web, mm")
    flange_width: Distance | None = key("width of the flange, mm; 0 for a flat bar")
    flange_thickness: Distance | None = key("thickness of the flange, mm; 0 for a flat bar")
    stiffener_yield: YieldStress | None = key(
        "yield stress of the stiffener, MPa; by default, that of the plating"
    )
    strength_ratio: Annotated[float, Field(gt=0, le=2), NUMERIC] | None = key(
        "measured collapse stress ÷ equivalent yield stress"
    )

    @model_validator(mode="after")
    def _has_a_stiffener(self) -> Self:
        self._stiffener()
        return self

    def _stiffener(self) -> Profile:
        sizes = [self.web_height, self.web_thickness, self.flange_width, self.flange_thickness]
        if self.profile and not any(sizes):
            return parse_profile(self.profile)
        if self.profile or None in sizes:
            raise InputError(
                "give either profile, or web_height, web_thickness, flange_width and "
                "flange_thickness (both 0 for a flat bar)"
            )
        profile = Profile(TEE if any(sizes[2:]) else FLAT_BAR, *(size or 0.0 for size in sizes))
        return checked(profile, str(profile))

    def findings(self) -> list[Finding]:
        """Return the findings on how the profile was read."""
        return list(profile_findings({self.profile: ()} if self.profile else {}))

    def columns(self) -> dict[str, Any]:
        yield_stress = self.stiffener_yield or self.yield_stress
        stiffener = profile_columns(self._stiffener(), yield_stress, self.spacing)
        sizes = {"kind": STIFFENED, "span": self.span, "breadth": self.spacing}
        return super().columns() | stiffener | sizes


class PlateSpecimen(_Specimen):
    """A plate that is simply supported on all edges and compressed along its length."""

    length: Length = required("length in the direction of the load, mm")
    breadth: Length = required("breadth across the load, mm")
    stress: Annotated[float, Field(gt=0, le=5000), NUMERIC] | None = key(
        "compressive stress that the plate must carry, MPa"
    )

    def columns(self) -> dict[str, Any]:
        return super().columns() | {
            "kind": PLATE,
            "span": self.length,
            "breadth": self.breadth,
            "field_breadth": self.breadth,
        }


def as_elements(specimens: Sequence[_Specimen], names: Sequence[str]) -> Elements:
    """Return the specimens as elements, each in a separate panel with one of the `names`."""
    rows = [specimen.columns() | {"panel": number} for number, specimen in enumerate(specimens)]
    return Elements.from_rows(names, rows)
