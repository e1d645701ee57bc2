"""Materials, by name, grade or yield stress."""

from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from typing import Annotated, Any, cast

from pydantic import PlainValidator

from hullcollapse.errors import InputError
from hullcollapse.model.spellings.grades import grade_yield, unknown_material
from hullcollapse.model.values import InputModel, Modulus, YieldStress, key, required

STEEL_MODULUS = 206_000.0
STEEL, ALUMINIUM = "steel", "aluminium"
# For each kind: its density in kg/m³, and the Young's moduli in MPa for which that density holds.
_DENSITIES = {STEEL: (7850.0, 180_000, 220_000), ALUMINIUM: (2700.0, 65_000, 75_000)}


def is_aluminium(modulus: Any) -> Any:
    """Whether a Young's modulus in MPa, or each in an array, is too low to be that of steel."""
    return modulus < 150_000


class Material(InputModel):
    """An elastic, perfectly plastic material, for a metal that has no built-in grade.

    Attributes
    ----------
    kind : str
        "aluminium" if Young's modulus is below 150,000 MPa, or else "steel".
    density : float or None
        Density in kg/m³. It is None if Young's modulus is not a usual one for the kind.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> alloy = hc.Material(yield_stress=125, modulus=70_000)
    >>> alloy.kind, alloy.density
    ('aluminium', 2700.0)
    """

    yield_stress: YieldStress = required("yield stress, MPa", alias="yield")
    modulus: Modulus = key("Young's modulus, MPa", STEEL_MODULUS)

    @property
    def kind(self) -> str:
        """The kind of metal: "aluminium" if Young's modulus is below 150,000 MPa, or "steel"."""
        return ALUMINIUM if is_aluminium(self.modulus) else STEEL

    @property
    def density(self) -> float | None:
        """Density in kg/m³, or None if Young's modulus is not a usual one for its kind."""
        density, lowest, highest = _DENSITIES[self.kind]
        return density if lowest <= self.modulus <= highest else None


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


def find_material(name: str | float, defined: Mapping[str, Material]) -> Material:
    """The material that the user `defined` with this name, or else the steel of this grade or yield
    stress.
    """
    if not isinstance(name, str):
        # A table reads an alloy's name, such as 5083, as a number.
        return defined.get(f"{name:g}") or _steel(name)
    if name in defined:
        return defined[name]
    for known, material in defined.items():
        if known.casefold() == name.casefold():
            return material
    if yield_stress := grade_yield(name):
        return _steel(yield_stress)
    if name.replace(".", "", 1).isdecimal():
        return _steel(float(name))
    raise InputError(unknown_material(name, defined))
