"""Materials, by name, grade or yield stress."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from numbers import Real
from typing import Annotated, Any, Literal, Self, cast

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from hullcollapse.errors import InputError, Problem, listed
from hullcollapse.model.spellings.alloys import ALLOY_NAMES, find_alloy
from hullcollapse.model.spellings.grades import grade_yield, unknown_material
from hullcollapse.model.values import (
    FORMAT_3,
    NUMERIC,
    AlloyStrength,
    Exponent,
    InputModel,
    Label,
    Modulus,
    YieldStress,
    key,
)

STEEL_MODULUS, ALUMINIUM_MODULUS = 206_000.0, 70_000.0
# Poisson's ratio, which is taken as the same for both metals.
POISSON = 0.3
STEEL, ALUMINIUM = "steel", "aluminium"
# For each kind: its density in kg/m³, and the Young's moduli in MPa for which that density holds.
_DENSITIES = {STEEL: (7850.0, 180_000, 220_000), ALUMINIUM: (2700.0, 65_000, 75_000)}
# The plastic strain at the proof stress.
PROOF_STRAIN = 0.002
# The share of the tensile strength that the design stress may not exceed (see `alloys.SOURCE`).
_OF_ULTIMATE = 0.7
# The exponent of a user's alloy that states none. It is that of the work-hardened 5000 series.
_DEFAULT_EXPONENT = 14.0
_OF_WELDED_ALLOY = ("ultimate", "welded_ultimate", "exponent")


def is_aluminium(modulus: Any) -> Any:
    """Whether a Young's modulus in MPa, or each in an array, is too low to be that of steel."""
    return modulus < 150_000


def _kind(value: Any) -> Any:
    return value.strip().lower().replace("aluminum", ALUMINIUM) if isinstance(value, str) else value


def _known_alloy(name: str) -> str:
    if not find_alloy(name):
        raise ValueError(f"unknown alloy {name!r}; give one of {listed(ALLOY_NAMES, 20)}")
    return name


class Material(InputModel):
    """A user-defined metal. Give `yield`, or an `alloy` whose values the other keys override.

    A material with a `welded_yield` is a welded aluminium alloy. It has a rounded stress-strain
    curve, and is softened beside welds. Any other material is elastic and then perfectly plastic.

    Attributes
    ----------
    design_stress : float
        The stress that checks of stress, shear and buckling take as yield, in MPa. For a welded
        alloy, it is the lesser of the welded proof stress and 0.7 of the tensile strength.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> plate = hc.Material(alloy="5083-H116", welded_yield=165, source="Our yard's tests")
    >>> plate.yield_stress, plate.design_stress, plate.kind, plate.density
    (215.0, 165.0, 'aluminium', 2700.0)
    >>> hc.Material(yield_stress=460).kind
    'steel'
    """

    # `_with_defaults` fills in the keys that are left out.
    yield_stress: YieldStress = key(
        "yield stress, or the unwelded 0.2 % proof stress of an alloy, MPa", alias="yield"
    )
    modulus: Modulus = key("Young's modulus, MPa; by default 206,000, or 70,000 for aluminium")
    kind: Annotated[Literal["steel", "aluminium"], BeforeValidator(_kind), FORMAT_3] = key(
        "steel or aluminium; by default aluminium if Young's modulus is below 150,000 MPa"
    )
    density: Annotated[Annotated[float, Field(ge=500, le=25_000), NUMERIC] | None, FORMAT_3] = key(
        "density, kg/m³; by default that of the kind, if Young's modulus is a usual one for it"
    )
    alloy: Annotated[Annotated[Label, AfterValidator(_known_alloy)] | None, FORMAT_3] = key(
        "a built-in alloy, such as 5083-H116, which supplies the keys that are left out"
    )
    welded_yield: AlloyStrength = key("0.2 % proof stress of an alloy beside a weld, MPa")
    ultimate: AlloyStrength = key("tensile strength of the unwelded alloy, MPa")
    welded_ultimate: AlloyStrength = key("tensile strength of the alloy across a weld, MPa")
    exponent: Exponent = key("exponent n of the alloy's Ramberg-Osgood curve; by default 14")
    source: Annotated[Label | None, FORMAT_3] = key("origin of the strengths, which results name")

    @model_validator(mode="after")
    def _with_defaults(self) -> Self:
        # The defaults are not marked as given, so a file is written as the user stated it.
        values = vars(self)

        def default(**defaults: Any) -> None:
            values.update({name: value for name, value in defaults.items() if values[name] is None})

        if found := self.alloy and find_alloy(self.alloy):
            alloy = found[1]
            strengths = map(float, (*alloy.unwelded, *alloy.welded))
            names = ("yield_stress", "ultimate", "welded_yield", "welded_ultimate")
            if all(values[name] is None for name in names):
                default(source=alloy.source)
            default(**dict(zip(names, strengths, strict=True)), exponent=float(alloy.exponent))
        aluminium = self.kind == ALUMINIUM or self.welded_yield
        default(modulus=ALUMINIUM_MODULUS if aluminium else STEEL_MODULUS)
        default(kind=ALUMINIUM if is_aluminium(self.modulus) else STEEL)
        density, lowest, highest = _DENSITIES[self.kind]
        if lowest <= self.modulus <= highest:
            default(density=density)
        if self.welded_yield:
            default(exponent=_DEFAULT_EXPONENT)
        if problem := next(self._inconsistencies(), None):
            raise InputError(problem)
        return self

    def _inconsistencies(self) -> Iterator[Problem]:
        if vars(self)["yield_stress"] is None:
            cause = "missing; this key is required (yield stress, MPa), unless `alloy` is given"
            yield Problem(cause, ("yield",))
        if self.welded_yield and self.kind == STEEL:
            cause = "applies only to aluminium, but `kind` or `modulus` is that of steel"
            yield Problem(cause, ("alloy" if self.alloy else "welded_yield",))
        if is_aluminium(self.modulus) != (self.kind == ALUMINIUM):
            cause = f"{self.modulus:,.0f} MPa is not a Young's modulus of {self.kind}"
            yield Problem(f"{cause}; correct it, or `kind`", ("modulus",))
        for name in _OF_WELDED_ALLOY:
            if getattr(self, name) and not self.welded_yield:
                cause = (
                    "applies only to a welded alloy; give `welded_yield` too, or remove this key"
                )
                yield Problem(cause, (name,))
        for lower, upper in (
            ("welded_yield", "yield_stress"),
            ("yield_stress", "ultimate"),
            ("welded_yield", "welded_ultimate"),
            ("welded_ultimate", "ultimate"),
        ):
            low, high = getattr(self, lower), getattr(self, upper)
            if low and high and low > high:
                first, second = (name.removesuffix("_stress") for name in (lower, upper))
                cause = f"`{first}` ({low:g} MPa) should not exceed `{second}` ({high:g} MPa)"
                yield Problem(cause, (first if lower in self.model_fields_set else second,))

    @property
    def design_stress(self) -> float:
        if not self.welded_yield:
            return self.yield_stress
        ultimate = self.welded_ultimate or self.ultimate
        return min(self.welded_yield, _OF_ULTIMATE * ultimate) if ultimate else self.welded_yield

    def with_yield(self, stress: float) -> "Material":
        """The same metal with this yield stress in MPa, and its other strengths in proportion."""
        strengths = {
            name: stress * (value / self.yield_stress)
            for name in ("welded_yield", "ultimate", "welded_ultimate")
            if (value := getattr(self, name))
        }
        return self.changed(yield_stress=stress, modulus=self.modulus, **strengths)


def _reference(value: Any) -> str | float:
    if isinstance(value, str):
        return " ".join(value.split())
    if isinstance(value, Real) and not isinstance(value, bool) and abs(cast(float, value)) < 1e300:
        return float(value)
    raise ValueError("should be a grade, the name of a material, or a yield stress in MPa")


MaterialName = Annotated[
    str | float, PlainValidator(_reference, json_schema_input_type=str | float)
]


@lru_cache(maxsize=256)
def _steel(yield_stress: float) -> Material:
    try:
        return Material(yield_stress=yield_stress)
    except InputError as error:
        raise InputError(f"the yield stress in MPa {error.problems[0].cause}") from None


@lru_cache(maxsize=256)
def _built_in_alloy(name: str) -> Material | None:
    return Material(alloy=found[0]) if (found := find_alloy(name)) else None


def find_material(name: str | float, defined: Mapping[str, Material]) -> Material:
    """The material that the user `defined` with this name, or else the built-in alloy, or the steel
    of this grade or yield stress.
    """
    # A table reads an alloy's name, such as 5083, as a number.
    text = name if isinstance(name, str) else f"{name:g}"
    if text in defined:
        return defined[text]
    if isinstance(name, str):
        for known, material in defined.items():
            if known.casefold() == name.casefold():
                return material
        if yield_stress := grade_yield(name):
            return _steel(yield_stress)
    is_number = not isinstance(name, str) or name.replace(".", "", 1).isdecimal()
    # Of the numbers, only an alloy's four digits are looked up, for the error that they get.
    if (not is_number or len(text) == 4) and (alloy := _built_in_alloy(text)):
        return alloy
    if is_number:
        return _steel(float(name))
    raise InputError(unknown_material(text, defined))


def names_built_in_alloy(name: str | float | None, defined: Mapping[str, Material]) -> bool:
    """Whether a valid name is that of a built-in alloy, which only format 3 can read."""
    if name is None or str(name).casefold() in map(str.casefold, defined):
        return False
    return isinstance(name, str) and bool(find_material(name, defined).alloy)
