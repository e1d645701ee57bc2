"""Input models as the plain values that a file holds."""

from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.model.values import FORMAT_2, FORMAT_3, InputModel


def format_needed(value: Any) -> int:
    """The earliest format that holds it, so that as many versions as possible open the file."""
    least = 1
    if isinstance(value, InputModel):
        given = {key: item for key, item in value.given().items() if item not in (None, (), {})}
        if given.keys() & value.keys_of(FORMAT_3):
            return 3
        if given.keys() & value.keys_of(FORMAT_2) or value.has_later_value:
            least = 2
        value = tuple(given.values())
    items = value if isinstance(value, tuple) else ()
    return max([least, *(format_needed(item) for item in items if not isinstance(item, float))])


def plain(value: Any) -> Any:
    """Only the keys that were given, under their names in a file."""
    if isinstance(value, InputModel):
        fields, given = type(value).model_fields, value.given().items()
        return {fields[k].alias or k: plain(v) for k, v in given if v not in (None, (), {})}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, Formula | Family):
        return value.name
    if callable(value):
        raise InputError("a file cannot hold a Python function; register it, and give its name")
    return int(value) if isinstance(value, float) and value.is_integer() else value
