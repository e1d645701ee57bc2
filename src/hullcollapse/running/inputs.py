"""All that a run's result rests on: its input, the user's functions, and the program itself."""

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
    """An input that can say what a result of it rests on."""

    @property
    def identity(self) -> Any: ...


class Inputs:
    """The user's `functions` count in the `fingerprint` only by their place. No text shows what
    one will give, since it may read a file or a closure; `own_calls` finds that out."""

    def __init__(self, values: Any) -> None:
        self.functions: list[Callable[..., Any]] = []
        self.fingerprint = digest(values, self._plain)

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Method):
            # A default is not always the same as that value given, as with `steps`.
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
    return hashlib.sha256(json.dumps(value, default=plain).encode()).hexdigest()


@cache
def source_digest() -> str:
    """Of this package, since two copies with one version number may differ."""
    files = sorted(Path(__file__).parents[1].glob("**/*.py"), key=lambda file: file.parts)
    return digest([file.read_text("utf-8") for file in files if file.parent.name != "examples"])


def program() -> dict[str, str]:
    return {"source": source_digest()} | {name: version(name) for name in _LIBRARIES}
