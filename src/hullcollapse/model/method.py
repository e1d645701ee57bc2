"""The choices of method, as data. A file, the command line and Python share these names."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from numbers import Real
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from hullcollapse.errors import InputError
from hullcollapse.model.values import (
    ANY_CASE,
    NUMERIC,
    Fraction,
    InputModel,
    Label,
    NotNegative,
    Positive,
    Registered,
    as_number,
    key,
)
from hullcollapse.utilities import limits

RESIDUAL_LEVELS = {"none": 0.0, "slight": 0.05, "average": 0.15, "severe": 0.30}
DEFLECTION_LEVELS = {"slight": 0.025, "average": 0.1, "severe": 0.3}
HIGHEST_RESIDUAL_STRESS = 0.9
FEATURES = ("stiffness", "peak_stress", "peak_strain", "decay")
RESIDUAL_SOURCES = ("residual_stress", "heat_input", "weld_leg")
WELD_OPTIONS = (*RESIDUAL_SOURCES, "residual_model", "compressive_yield_strain")


def _level(levels: dict[str, float], least: float, most: float) -> PlainValidator:
    def validate(value: Any) -> float:
        number = levels.get(value.strip().lower(), value) if isinstance(value, str) else value
        if (number := as_number(number)) is not None and least <= number <= most:
            return number
        raise ValueError(
            f"should be {', '.join(levels)} or a number from {least:g} to {most:g} "
            f"(found {repr(value)[:60]})"
        )

    return PlainValidator(validate, json_schema_input_type=str | float)


def _formula(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip().lower()
    if callable(value) and not isinstance(value, Real):
        return value
    raise ValueError("should be the name of a formula")


def _curve_points(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if points[0][0] == 0 and points[0][1] != 0:
        raise ValueError("the stress at zero strain should be zero")
    for (before, _), (after, _) in pairwise(points):
        if after - before < 1e-9:
            raise ValueError(
                f"strain should rise from row to row, but {after:g} follows {before:g}"
            )
    strain, stress = max(points, key=lambda point: point[1])
    if not 0 < stress <= 1.5 or strain < stress / 2:
        raise ValueError(
            f"the peak is a stress of {stress:g} at a strain of {strain:g}; give both as ratios "
            "to yield, shortening positive"
        )
    return points


def _chart_points(points: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    seen: dict[tuple[float, float], float] = {}
    for beta, lam, strength in points:
        if seen.setdefault((beta, lam), strength) != strength:
            raise ValueError(f"beta {beta:g}, lambda {lam:g} has two strengths; keep one")
    return points


FormulaChoice = Annotated[
    str | Callable[..., Any], PlainValidator(_formula, json_schema_input_type=str)
]
ResidualLevel = Annotated[float, _level(RESIDUAL_LEVELS, 0, HIGHEST_RESIDUAL_STRESS)]
Deflection = Annotated[float, _level(DEFLECTION_LEVELS, 0.001, 1)]
CurvePoints = Annotated[
    tuple[tuple[NotNegative, NotNegative], ...],
    Field(min_length=2, max_length=limits.CURVE_POINTS),
    AfterValidator(_curve_points),
]
ChartPoints = Annotated[
    tuple[tuple[NotNegative, NotNegative, Fraction], ...],
    Field(min_length=3, max_length=limits.CURVE_POINTS),
    AfterValidator(_chart_points),
]
FamilyChoice = Annotated[str | Callable[..., Any], Registered("curve", functions=True)]
ResidualModel = Literal["edge-function", "fe-plate", "fe-plate-and-web", "calibrated-edge-function"]


class CurveOptions(InputModel):
    """What may be set for the whole section or for one panel."""

    stiffness: Fraction | None = key("adaptable curve: initial stiffness ÷ E (else 1)")
    peak_stress: Fraction | None = key("adaptable curve: peak stress ÷ yield (else the formula's)")
    peak_strain: Annotated[float, Field(gt=0, le=100), NUMERIC] | None = key(
        "adaptable curve: strain at the peak ÷ yield strain (else the published fit)"
    )
    decay: Annotated[float, Field(ge=0, le=1), NUMERIC] | None = key(
        "adaptable curve: the share C of the peak that is kept far past it (else the fit)"
    )
    residual_stress: ResidualLevel | None = key(
        "compressive residual stress: none, slight, average, severe or a ratio to yield"
    )
    heat_input: Positive | None = key("residual stress from the weld's heat input, J/mm")
    weld_leg: Positive | None = key("residual stress from the weld's leg length, mm")
    residual_model: Annotated[ResidualModel, ANY_CASE] = key(
        "how residual stress changes a curve", "edge-function"
    )
    compressive_yield_strain: Annotated[float, Field(ge=1, le=10), NUMERIC] = key(
        "where the edge function reaches yield, ÷ yield strain", 2.0
    )

    @model_validator(mode="after")
    def _one_residual_source(self) -> Self:
        if sum(getattr(self, name) is not None for name in RESIDUAL_SOURCES) > 1:
            raise InputError("give only one of residual_stress, heat_input and weld_leg")
        return self

    def overridden(self, asked: Self) -> Self:
        """These options with others on top. A new source of residual stress replaces the old."""
        kept = self.given()
        if any(getattr(asked, name) is not None for name in RESIDUAL_SOURCES):
            kept = {k: v for k, v in kept.items() if k not in RESIDUAL_SOURCES}
        return type(self)(**kept | asked.given())


class PanelOptions(CurveOptions):
    """One panel's departures from the section's method."""

    curve_table: CurvePoints | None = key(
        "your own curve: [strain, stress] pairs as ratios to yield, or the name of a table of them"
    )


class Method(CurveOptions):
    """How to analyse a section."""

    curve: FamilyChoice = key("family of load-shortening curves", "adaptable")
    formula: FormulaChoice = key("strength formula for stiffened elements", "kim-2017")
    plate_formula: FormulaChoice = key("strength formula for plating", "frankland-1940")
    fallback: FormulaChoice = key(
        "formula for elements outside the range of `formula`", "paik-thayamballi-1997"
    )
    strict: bool = key("refuse elements outside a formula's range", False)
    chart: ChartPoints | None = key(
        "design chart, used as `formula`: [beta, lambda, strength] rows, or the name of a table"
    )
    initial_deflection: Deflection = key(
        "c in the plate deflection c β² t: slight, average, severe or a number", 0.1
    )
    draught_m: Annotated[float, Field(ge=0, le=100), NUMERIC] | None = key(
        "waterline above z = 0, m; puts sea pressure on wetted panels"
    )
    scantlings: Annotated[Literal["gross", "net50", "net", "gauged"], ANY_CASE] = key(
        "take off none, half or all of the corrosion additions; or as surveyed", "gross"
    )
    hard_corners: Annotated[Literal["rule", "narrow", "buckling"], ANY_CASE] = key(
        "corners as in the rules; only 20 t wide; or 20 t wide and free to buckle", "rule"
    )
    fixed_axis: bool = key("keep the neutral axis from turning, as the rules do", False)
    steps: Annotated[int, Field(ge=5, le=limits.STEPS_TO_YIELD), NUMERIC] = key(
        "curvature steps up to first yield", 100
    )
    strips: Annotated[int, Field(ge=4, le=limits.STRIPS), NUMERIC] = key(
        "strips to the section's depth and breadth, for corners and plate elements", 60
    )
    panels: dict[Label, PanelOptions] = key("options for single panels, by name", {})

    def overridden(self, asked: Self | Mapping[str, Any]) -> Self:
        if isinstance(asked, Mapping):
            asked = type(self)(**asked)
        if "panels" in asked.model_fields_set:
            own = {
                name: self.panels.get(name, PanelOptions()).overridden(options)
                for name, options in asked.panels.items()
            }
            asked = asked.changed(panels=self.panels | own)
        return super().overridden(asked)

    @property
    def has_later_value(self) -> bool:
        return self.scantlings == "gauged" or self.curve in ("calibrated", "fe")

    def without(self, *names: str) -> Self:
        """With these options unset, on single panels too."""

        def kept(options: CurveOptions) -> dict[str, Any]:
            return {name: value for name, value in options.given().items() if name not in names}

        own = kept(self)
        if self.panels:
            own["panels"] = {name: kept(options) for name, options in self.panels.items()}
        return type(self)(**own)

    @model_validator(mode="before")
    @classmethod
    def _chart_is_the_formula(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("chart") is not None:
            return {"formula": "chart", **data}
        return data
