"""The input for a single stiffened panel or plate, outside any section."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from hullcollapse.elements.aluminium_findings import (
    NOT_A_WELDED_ALLOY,
    WeldedMember,
    alloy_findings,
)
from hullcollapse.elements.elements import (
    PLATE,
    PLATE_WELD_COLUMNS,
    STIFFENED,
    STIFFENER_WELD_COLUMNS,
    Elements,
    profile_columns,
)
from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import Finding
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.formulas.quantities import with_mean_proof_stresses
from hullcollapse.model.material import Material
from hullcollapse.model.profile import FLAT_BAR, TEE, Profile, checked
from hullcollapse.model.spellings.profiles import StiffeningProfile, parse_profile, profile_findings
from hullcollapse.model.values import (
    NUMERIC,
    Distance,
    HazWidth,
    InputModel,
    Label,
    Length,
    Modulus,
    Pressure,
    YieldStress,
    key,
    required,
)
from hullcollapse.model.welding import Welding, welding_values
from hullcollapse.studies.specimens.metals import MaterialChoice, is_replaced, specimen_material


class _Specimen(InputModel):
    thickness: Length = required("thickness of the plating, mm")
    material: MaterialChoice | None = key("steel grade or aluminium alloy of the plating")
    yield_stress: YieldStress | None = key(
        "yield stress of the plating, or its unwelded proof stress, MPa; by default that of the "
        "material"
    )
    welded_yield: YieldStress | None = key("proof stress of an alloy beside a weld, MPa")
    modulus: Modulus | None = key("Young's modulus, MPa; by default that of the material")
    haz_width: HazWidth = key("width of an alloy's heat-affected zone on each side of a weld, mm")
    pressure: Pressure = key("lateral pressure, MPa", 0.0)

    @model_validator(mode="after")
    def _has_a_material(self) -> Self:
        if self.material is None and self.yield_stress is None:
            cause = "missing; give the yield stress in MPa, or a material"
            raise InputError(Problem(cause, ("yield_stress",)))
        self._members()
        return self

    @cached_property
    def plate_material(self) -> Material:
        values = {name: getattr(self, name) for name in ("yield_stress", "welded_yield", "modulus")}
        return specimen_material("material", self.material, **values)

    def _members(self) -> list[tuple[Material | str | None, Welding | None]]:
        """Return the material as it was given and the welds of the plating and any stiffener."""
        welding = Welding.of(self.plate_material, self.thickness, self.haz_width, False)
        return [(self.material, welding)]

    def welded_members(self) -> Iterator[WeldedMember]:
        for choice, welding in self._members():
            if welding:
                name = choice if isinstance(choice, str) else welding.material.alloy
                yield "", name or f"The alloy of {welding.material.yield_stress:g} MPa", welding

    def findings(self) -> Iterator[Finding]:
        """Yield the findings on how the input was read."""
        if is_replaced(self.material, self.yield_stress):
            yield no_effect("material", "the yield stress is given")
        if not any(self.welded_members()):
            for name in ("haz_width", "extruded"):
                if (value := getattr(self, name, None)) is not None and value is not False:
                    yield no_effect(name, on=NOT_A_WELDED_ALLOY)

    def columns(self) -> dict[str, Any]:
        """Return the specimen as a row of `Elements`."""
        metal, welds = self.plate_material, list[tuple[str, float]]()
        names = PLATE_WELD_COLUMNS, STIFFENER_WELD_COLUMNS
        for of_member, (_, welding) in zip(names, self._members(), strict=False):
            welds += zip(of_member, welding_values(welding), strict=True)
        return dict(welds) | {
            "thickness": self.thickness,
            "yield_stress": metal.yield_stress,
            "plate_yield": metal.yield_stress,
            "modulus": metal.modulus,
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
    stiffener_material: MaterialChoice | None = key(
        "steel grade or aluminium alloy of the stiffener; by default, that of the plating"
    )
    extruded: bool = key("the stiffener is extruded with its plating, with no weld between", False)
    strength_ratio: Annotated[float, Field(gt=0, le=2), NUMERIC] | None = key(
        "measured collapse stress ÷ equivalent yield stress"
    )

    @cached_property
    def _stiffener_metal(self) -> Material:
        plating, choice = self.plate_material, self.stiffener_material
        if is_replaced(choice, self.stiffener_yield):
            choice = None
        if choice is None and self.stiffener_yield and plating.welded_yield:
            cause = "does not give an alloy's welded strength; give the stiffener's material"
            raise InputError(Problem(cause, ("stiffener_yield",)))
        metal = specimen_material(
            "stiffener_material", choice or plating, yield_stress=self.stiffener_yield
        )
        if metal.kind != plating.kind:
            cause = f"is {metal.kind}, but the plating is {plating.kind}; give one kind of metal"
            raise InputError(Problem(cause, ("stiffener_material",)))
        if self.extruded and plating.welded_yield and metal.yield_stress != plating.yield_stress:
            cause = "needs the plating and the stiffener to be of one alloy"
            raise InputError(Problem(cause, ("extruded",)))
        return metal

    def _members(self) -> list[tuple[Material | str | None, Welding | None]]:
        width, web = 0.0 if self.extruded else self.haz_width, self._stiffener().web_thickness
        members = (
            (self.material, self.plate_material, self.thickness),
            (self.stiffener_material or self.material, self._stiffener_metal, web),
        )
        return [(name, Welding.of(metal, size, width, False)) for name, metal, size in members]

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

    def findings(self) -> Iterator[Finding]:
        yield from super().findings()
        if is_replaced(self.stiffener_material, self.stiffener_yield):
            yield no_effect("stiffener_material", "the stiffener's yield stress is given")
        if self.extruded and self.haz_width and any(self.welded_members()):
            yield no_effect("haz_width", "an extruded panel has no weld")
        yield from profile_findings({self.profile: ()} if self.profile else {})

    def columns(self) -> dict[str, Any]:
        yield_stress = self._stiffener_metal.yield_stress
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
    elements = Elements.from_rows(names, rows)
    mean = with_mean_proof_stresses(elements).equivalent_yield
    return elements.changed(
        yield_stress=np.where(elements.exponent > 0, mean, elements.yield_stress)
    )


def specimen_findings(specimens: Sequence[_Specimen]) -> Findings:
    """Return the findings on how the specimens were read, and on their alloys."""
    members = [member for specimen in specimens for member in specimen.welded_members()]
    read = (finding for specimen in specimens for finding in specimen.findings())
    return Findings([*read, *alloy_findings(members)])
