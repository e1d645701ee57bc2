"""The material of a single panel or plate, from its name and from the values given beside it."""

from typing import Annotated, Any

from pydantic import PlainValidator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.spellings.alloys import find_alloy


def _name_or_material(value: Any) -> Material | str:
    if isinstance(value, Material):
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("should be a steel grade, a built-in alloy or a Material")
    return " ".join(value.split()) if isinstance(value, str) else f"{value:g}"


MaterialChoice = Annotated[
    Material | str, PlainValidator(_name_or_material, json_schema_input_type=str)
]


def is_replaced(choice: Material | str | None, yield_stress: float | None) -> bool:
    """Return whether a given yield stress replaces a name, which is then only a label."""
    return bool(yield_stress and isinstance(choice, str) and not find_alloy(choice))


def specimen_material(key: str, choice: Material | str | None, **values: float | None) -> Material:
    """Return the material that `key` names, with the `values` that are given in place of its own.

    The `values` are keys of `Material`.
    """
    given: dict[str, Any] = {name: value for name, value in values.items() if value is not None}
    try:
        if is_replaced(choice, given.get("yield_stress")):
            choice = None
        named = find_material(choice, {}) if isinstance(choice, str) else choice
    except InputError as error:
        raise InputError(Problem(error.problems[0].cause, (key,))) from None
    try:
        return named.changed(kind=named.kind, **given) if named else Material(**given)
    except InputError as error:
        # A problem of a key that the user did not give is one of the named material.
        problems = (
            problem if {*problem.path} & {*given, "yield"} else Problem(problem.cause, (key,))
            for problem in error.problems
        )
        raise InputError(*problems) from None
