"""The method options. Section files, the command line and Python use the same names."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypedDict, Unpack

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from hullcollapse.errors import InputError
from hullcollapse.model.values import (
    ANY_CASE,
    FORMAT_3,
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
# The options that only a shell finite element model uses.
SHELL_OPTIONS = ("solver", "deflection_shape")
WELD_OPTIONS = (*RESIDUAL_SOURCES, "residual_model", "compressive_yield_strain")


def _level(levels: dict[str, float], minimum: float, maximum: float) -> PlainValidator:
    """Return a validator that accepts the name of a level, or a number within the limits."""

    def validate(value: Any) -> float:
        number = levels.get(value.strip().lower(), value) if isinstance(value, str) else value
        if (number := as_number(number)) is not None and minimum <= number <= maximum:
            return number
        raise ValueError(
            f"should be {', '.join(levels)} or a number from {minimum:g} to {maximum:g} "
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
            "to yield, with compression positive"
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
    """The method options that can be set for the whole section or for one panel."""

    stiffness: Fraction | None = key("initial stiffness of the adaptable curve ÷ E; by default 1")
    peak_stress: Fraction | None = key(
        "peak stress of the adaptable curve ÷ yield stress; by default from the strength formula"
    )
    peak_strain: Annotated[float, Field(gt=0, le=100), NUMERIC] | None = key(
        "strain at the peak of the adaptable curve ÷ yield strain; by default from the published "
        "fit"
    )
    decay: Annotated[float, Field(ge=0, le=1), NUMERIC] | None = key(
        "share C of its peak stress that the adaptable curve keeps at large strains; by default "
        "from the published fit"
    )
    residual_stress: ResidualLevel | None = key(
        "compressive residual stress: none, slight, average, severe, or a ratio to the yield stress"
    )
    heat_input: Positive | None = key(
        "heat input of the weld, J/mm, from which the residual stress is calculated"
    )
    weld_leg: Positive | None = key(
        "leg length of the weld, mm, from which the residual stress is calculated"
    )
    residual_model: Annotated[ResidualModel, ANY_CASE] = key(
        "how residual stress changes a load-shortening curve", "edge-function"
    )
    compressive_yield_strain: Annotated[float, Field(ge=1, le=10), NUMERIC] = key(
        "strain at which the edge function reaches the yield stress ÷ yield strain", 2.0
    )

    @model_validator(mode="after")
    def _one_residual_source(self) -> Self:
        if sum(getattr(self, name) is not None for name in RESIDUAL_SOURCES) > 1:
            raise InputError("give only one of residual_stress, heat_input and weld_leg")
        return self

    def overridden(self, overrides: Self) -> Self:
        """Return these options with the overrides applied.

        A source of residual stress in the overrides replaces any other source.
        """
        kept = self.given()
        if any(getattr(overrides, name) is not None for name in RESIDUAL_SOURCES):
            kept = {name: value for name, value in kept.items() if name not in RESIDUAL_SOURCES}
        return type(self)(**kept | overrides.given())


class PanelOptions(CurveOptions):
    """Method options for one panel, which override those of the section.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> result = hc.analyse(box, panels={"deck": hc.PanelOptions(peak_stress=0.6)})
    >>> round(result.sagging.ultimate_moment_kNm)
    21292
    """

    curve_table: CurvePoints | None = key(
        "user-defined load-shortening curve: [strain, stress] pairs as ratios to yield; a section "
        "file may name a table of them instead"
    )


class MethodOptions(TypedDict, total=False):
    """The keywords of `Method` and the types that they accept, for type checkers and editors.

    A test keeps these names equal to the fields of `Method`, which have the descriptions.
    """

    stiffness: float | None
    peak_stress: float | None
    peak_strain: float | None
    decay: float | None
    residual_stress: str | float | None
    heat_input: float | None
    weld_leg: float | None
    residual_model: str
    compressive_yield_strain: float
    curve: str | Callable[..., Any]
    formula: str | Callable[..., Any]
    plate_formula: str | Callable[..., Any]
    fallback: str | Callable[..., Any]
    strict: bool
    chart: Iterable[Iterable[float]] | None
    initial_deflection: str | float
    deflection_shape: str
    solver: str | None
    draught_m: float | None
    scantlings: str
    hard_corners: str
    fixed_axis: bool
    steps: int
    strips: int
    panels: Mapping[str, PanelOptions | Mapping[str, Any]]


class Method(CurveOptions):
    """The method options, which say how a section is analysed.

    A section stores its options in `method`. Functions such as `analyse` take the same options as
    keywords, which override those of the section. Give at most one of `residual_stress`,
    `heat_input` and `weld_leg`. The command `hullcollapse formulas` lists the names of the curve
    families and formulas.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder").changed(method=hc.Method(curve="csr"))
    >>> method = hc.analyse(box, residual_stress="slight").method
    >>> method.curve, method.residual_stress
    ('csr', 0.05)
    """

    curve: FamilyChoice = key("family of load-shortening curves", "adaptable")
    formula: FormulaChoice = key("ultimate strength formula for stiffened elements", "kim-2017")
    plate_formula: FormulaChoice = key("ultimate strength formula for plating", "frankland-1940")
    fallback: FormulaChoice = key(
        "formula for the stiffened elements that are outside the range of `formula`",
        "paik-thayamballi-1997",
    )
    strict: bool = key(
        "report an error if an element is outside the range of a formula, instead of using the "
        "fallback",
        False,
    )
    chart: ChartPoints | None = key(
        "design chart that is used as `formula`: rows of [beta, lambda, strength]; a section file "
        "may name a table of them instead"
    )
    initial_deflection: Deflection = key(
        "coefficient c of the plating's initial deflection c β² t: slight, average, severe or a "
        "number",
        0.1,
    )
    deflection_shape: Annotated[Literal["buckling", "realistic"], ANY_CASE, FORMAT_3] = key(
        "shape of the initial deflections in a shell model: buckling (the buckling mode, which is "
        "severe) or realistic (mostly one half-wave between frames)",
        "buckling",
    )
    solver: Annotated[Annotated[Literal["finite-strip", "calculix"], ANY_CASE] | None, FORMAT_3] = (
        key(
            "solver of the shell models: finite-strip or calculix; by default CalculiX where it is "
            "installed, and otherwise the finite strips"
        )
    )
    draught_m: Annotated[float, Field(ge=0, le=100), NUMERIC] | None = key(
        "height of the waterline above z = 0, m; it puts sea pressure on wetted panels"
    )
    scantlings: Annotated[Literal["gross", "net50", "net", "gauged"], ANY_CASE] = key(
        "thicknesses to use: gross (as built), net50 (less half of the corrosion additions), net "
        "(less the whole additions) or gauged (as surveyed)",
        "gross",
    )
    hard_corners: Annotated[Literal["rule", "narrow", "buckling"], ANY_CASE] = key(
        "hard corners: rule (as in the class rules), narrow (only 20 plate thicknesses wide) or "
        "buckling (narrow, and free to buckle)",
        "rule",
    )
    fixed_axis: bool = key("prevent the neutral axis from rotating, as the class rules do", False)
    steps: Annotated[int, Field(ge=5, le=limits.STEPS_TO_YIELD), NUMERIC] = key(
        "number of curvature steps up to first yield", 100
    )
    strips: Annotated[int, Field(ge=4, le=limits.STRIPS), NUMERIC] = key(
        "number of strips into which the section's depth and breadth are divided, for hard "
        "corners and plate elements",
        60,
    )
    panels: dict[Label, PanelOptions] = key("options for individual panels, by panel name", {})

    if TYPE_CHECKING:
        # The fields are typed as what they store, which is narrower than what they accept.
        def __init__(self, **options: Unpack[MethodOptions]) -> None: ...

    def overridden(self, overrides: Self | Mapping[str, Any]) -> Self:
        """Return this method with the overrides applied, for the section and for each panel."""
        if isinstance(overrides, Mapping):
            overrides = type(self)(**overrides)
        if "panels" in overrides.model_fields_set:
            merged = {
                name: self.panels.get(name, PanelOptions()).overridden(options)
                for name, options in overrides.panels.items()
            }
            overrides = overrides.changed(panels=self.panels | merged)
        return super().overridden(overrides)

    @property
    def has_later_value(self) -> bool:
        return self.scantlings == "gauged" or self.curve in ("calibrated", "fe")

    def without(self, *names: str) -> Self:
        """Return a copy in which these options are unset, for the section and for each panel."""

        def kept(options: CurveOptions) -> dict[str, Any]:
            return {name: value for name, value in options.given().items() if name not in names}

        remaining = kept(self)
        if self.panels:
            remaining["panels"] = {name: kept(options) for name, options in self.panels.items()}
        return type(self)(**remaining)

    @model_validator(mode="before")
    @classmethod
    def _chart_is_the_formula(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("chart") is not None:
            return {"formula": "chart", **data}
        return data
