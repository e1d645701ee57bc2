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
# In MPa. A material with a lower Young's modulus is taken to be aluminium.
LEAST_STEEL_MODULUS = 150_000


class Material(InputModel):
    """An elastic, perfectly plastic material."""

    yield_stress: YieldStress = required("yield stress, MPa", alias="yield")
    modulus: Modulus = key("Young's modulus, MPa", STEEL_MODULUS)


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


def find_material(name: str | float, own: Mapping[str, Material]) -> Material:
    """The user's material of that name, else the grade, else a steel of that yield stress."""
    if not isinstance(name, str):
        # A table reads an alloy's name, such as 5083, as a number.
        return own.get(f"{name:g}") or _steel(name)
    if name in own:
        return own[name]
    for known, material in own.items():
        if known.casefold() == name.casefold():
            return material
    if yield_stress := grade_yield(name):
        return _steel(yield_stress)
    if name.replace(".", "", 1).isdecimal():
        return _steel(float(name))
    raise InputError(unknown_material(name, own))
