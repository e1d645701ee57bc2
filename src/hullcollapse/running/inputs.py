"""Identify what the result of a run depends on: its input, and the program itself."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from pydantic import BaseModel

from hullcollapse.model.method import Method

_LIBRARIES = ("numba", "numpy", "scipy", "shapely")


@runtime_checkable
class Identified(Protocol):
    """An input that supplies its `identity`: the plain values on which a result depends."""

    @property
    def identity(self) -> Any: ...


class Inputs:
    """The `fingerprint` of the input of a run, and the user's `functions` within that input.

    The fingerprint records only where each function occurs. Source text cannot show what a function
    returns, since it may read a file or a closure, so `user_calls` compares the returned values.
    """

    def __init__(self, values: Any) -> None:
        self.functions: list[Callable[..., Any]] = []
        self.fingerprint = digest(values, self._plain)

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Method):
            # Giving a default value explicitly can change the result, as it does for `steps`.
            return [dict(value), sorted(value.model_fields_set)]
        if isinstance(value, BaseModel):
            return dict(value)
        if isinstance(value, Identified):
            return value.identity
        if callable(value):
            self.functions.append(value)
            return "function"
        return float(value)


def digest(value: Any, plain: Callable[[Any], Any] | None = None) -> str:
    """The SHA-256 hash of a value as JSON. `plain` converts objects that JSON cannot store."""
    return hashlib.sha256(json.dumps(value, default=plain).encode()).hexdigest()


@cache
def source_digest() -> str:
    """A hash of this package's source, since two copies of the same version may differ."""
    files = sorted(Path(__file__).parents[1].glob("**/*.py"), key=lambda file: file.parts)
    return digest([file.read_text("utf-8") for file in files if file.parent.name != "examples"])


def program() -> dict[str, str]:
    """The hash of this package, and the versions of the libraries that affect results."""
    return {"source": source_digest()} | {name: version(name) for name in _LIBRARIES}
