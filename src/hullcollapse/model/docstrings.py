"""Put the fields of an input model into docstrings, so that `help()` shows them.

A field's description is written once, in its `key` or `required`. This module formats it as an
entry of a NumPy-style docstring.
"""

import inspect
import re
from collections import abc
from collections.abc import Collection, Iterable, Iterator
from textwrap import fill
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

# The heading of the first section that follows the parameters.
_AFTER_PARAMETERS = re.compile(r"^(?:Attributes|Returns|Raises|Notes|Examples)\n-+$|\Z", re.M)


def field_entries(model: type[BaseModel], omit: Collection[str] = ()) -> str:
    """Return a docstring entry for each field: its name, type, default and description."""
    fields = model.model_fields.items()
    return "\n".join(_entry(name, field) for name, field in fields if name not in omit)


def with_section(docstring: str | None, heading: str, entries: str) -> str:
    """Return the docstring with a section of parameters in its usual place."""
    text = inspect.cleandoc(docstring or "")
    place = next(_AFTER_PARAMETERS.finditer(text)).start()
    section = f"{heading}\n{'-' * len(heading)}\n{entries}"
    return f"{text[:place].rstrip()}\n\n{section}\n\n{text[place:]}".strip()


def _entry(name: str, field: FieldInfo) -> str:
    alternatives = list(_alternatives(field.rebuild_annotation()))
    kind = _type_names(alternatives)
    if isinstance(field.default, str | float | int):
        kind += f", default {_literal(field.default)}"
    elif not field.is_required():
        kind += ", optional"
    description = field.description or ""
    literals = (get_args(type_) for type_ in alternatives if get_origin(type_) is Literal)
    choices = [choice for literal in literals for choice in literal]
    if not all(str(choice) in description for choice in choices):
        description += ": " + ", ".join(map(_literal, choices))
    if field.is_required():
        description += " (required)"
    lines = fill(
        description, 88, initial_indent=" " * 4, subsequent_indent=" " * 4, break_on_hyphens=False
    )
    return f"{name} : {kind}\n{lines}"


def _literal(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else str(value)


def _alternatives(annotation: Any) -> Iterator[Any]:
    """Yield each type that a field accepts, including those that a validator converts."""
    if get_origin(annotation) is Annotated:
        stored, *validators = get_args(annotation)
        yield from _alternatives(stored)
        for validator in validators:
            accepted = getattr(validator, "json_schema_input_type", None)
            if get_origin(accepted) in (Union, UnionType):
                yield from _alternatives(accepted)
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from _alternatives(member)
    elif annotation is not NoneType:
        yield annotation


def _type_names(alternatives: Iterable[Any]) -> str:
    return " | ".join(dict.fromkeys(map(_type_name, alternatives)))


def _type_name(annotation: Any) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return type(arguments[0]).__name__
    if origin is abc.Callable:
        return "callable"
    if origin not in (tuple, dict):
        return str(getattr(annotation, "__name__", annotation))
    inner = [_type_names(_alternatives(argument)) for argument in arguments if argument is not ...]
    return f"{'list' if ... in arguments else origin.__name__}[{', '.join(inner)}]"
