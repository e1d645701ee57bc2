"""Convert input models to the plain dictionaries, lists and numbers that a file stores."""

from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.model.values import FORMAT_2, FORMAT_3, InputModel


def format_needed(value: Any) -> int:
    """Return the earliest format that can store the value, so older versions can open the file."""
    earliest = 1
    if isinstance(value, InputModel):
        given = {key: child for key, child in value.given().items() if child not in (None, (), {})}
        if given.keys() & value.keys_of(FORMAT_3) or value.has_format_3_value:
            return 3
        if given.keys() & value.keys_of(FORMAT_2) or value.has_later_value:
            earliest = 2
        value = tuple(given.values())
    if isinstance(value, dict):
        value = tuple(value.values())
    children = value if isinstance(value, tuple) else ()
    return max(
        [earliest, *(format_needed(child) for child in children if not isinstance(child, float))]
    )


def plain(value: Any) -> Any:
    """Return the value as plain data, with only the keys that were given, named as in a file."""
    if isinstance(value, InputModel):
        fields, given = type(value).model_fields, value.given().items()
        return {fields[k].alias or k: plain(v) for k, v in given if v not in (None, (), {})}
    if isinstance(value, dict):
        return {key: plain(child) for key, child in value.items()}
    if isinstance(value, tuple | list):
        return [plain(child) for child in value]
    if isinstance(value, Formula | CurveFamily):
        return value.name
    if callable(value):
        raise InputError("a file cannot store a Python function; register it, and give its name")
    return int(value) if isinstance(value, float) and value.is_integer() else value
