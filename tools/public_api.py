"""Which members of the exported classes are public. The API reference and its tests share this."""

import dataclasses
import inspect
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import hullcollapse as hc

NAMES = [name for name in hc.__all__ if name != "__version__"]

# Members that other layers of the package use, but that users should not rely on.
_INTERNAL_EVERYWHERE = {
    "solution",
    "verdict",
    "member_utilisations",
    "given",
    "keys_of",
    "has_format_3_value",
    "has_later_value",
}
_INTERNAL = {
    "Along": {"demand", "signs", "is_casualty"},
    "Gauged": {"plate", "profile"},
    "Life": {"projection"},
    "Material": {"with_yield"},
    "Method": {"overridden", "without"},
    "PanelOptions": {"overridden"},
    "Sampling": {"random_variables"},
    "Section": {"read_from"},
    "ShellBending": {"shape"},
    "Stiffeners": {"rule_profile"},
    "Sweep": {"verdicts"},
}
# Most members of these classes are internal, so the public ones are listed instead.
_ONLY_PUBLIC = {
    "CurveFamily": {"name", "source", "options", "built_in", "function"},
    "Finding": {
        "code", "level", "text", "brief", "caveat", "panels", "count", "value", "limit",
        "quantity", "name", "direction", "share", "context",
    },
    "Formula": {
        "name", "kind", "source", "profiles", "ranges", "range", "parameters", "note",
        "fitted_to_tests", "built_in", "only_for_comparison", "function",
    },
}  # fmt: skip


def attributes(name: str) -> list[str]:
    """Return the public dataclass fields and properties of the exported class `name`."""
    cls = getattr(hc, name)
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    found = [field.name for field in fields]
    found += [key for key, value in _members(cls) if isinstance(value, property | cached_property)]
    return [member for member in dict.fromkeys(found) if _is_public(name, member)]


def methods(name: str) -> list[str]:
    """Return the public methods of the exported class `name`, including inherited ones."""
    found = [key for key, value in _members(getattr(hc, name)) if _is_method(value)]
    return [member for member in dict.fromkeys(found) if _is_public(name, member)]


def _members(cls: type) -> Iterator[tuple[str, Any]]:
    """Yield the members that this package defines, and not those that pydantic does."""
    for base in cls.__mro__:
        if base.__module__.startswith("hullcollapse."):
            yield from vars(base).items()


def _is_method(value: Any) -> bool:
    return inspect.isfunction(value) or isinstance(value, classmethod | staticmethod)


def _is_public(name: str, member: str) -> bool:
    if name in _ONLY_PUBLIC:
        return member in _ONLY_PUBLIC[name]
    internal = _INTERNAL_EVERYWHERE | _INTERNAL.get(name, set())
    return not member.startswith(("_", "model_")) and member not in internal
