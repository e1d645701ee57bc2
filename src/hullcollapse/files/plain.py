"""Input models as the plain values that a file holds."""

from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.model.values import Model


def plain(value: Any) -> Any:
    """Only the keys that were given, under their names in a file."""
    if isinstance(value, Model):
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
