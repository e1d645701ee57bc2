"""The cache of finished runs. Each run is stored under a hash of its model and solver."""

import json
import os
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hullcollapse.errors import OutputError
from hullcollapse.fe.history import History
from hullcollapse.fe.models.model import Model
from hullcollapse.running.inputs import digest
from hullcollapse.utilities.atomic import probe, replacing

CACHE_VARIABLE = "HULLCOLLAPSE_CACHE"


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("hullcollapse", False)) / "fe"


def model_digest(model: Model) -> str:
    """A hash of every field of the model, which is the same in every process."""
    return digest(_plain(model))


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        # Merely reading a default dictionary adds an empty entry to it.
        entries = [(key, _plain(entry)) for key, entry in sorted(value.items())]
        return [[_plain(key), entry] for key, entry in entries if entry != []]
    if isinstance(value, set | frozenset):
        return _plain(sorted(value))
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return [value.real, value.imag] if isinstance(value, complex) else value


def read(key: str) -> History | None:
    """The cached run, or None. A damaged file counts as missing, so its run is repeated."""
    try:
        stored = json.loads((cache_folder() / f"{key}.json").read_bytes())
        intact = stored["check"] == digest([key, stored["history"]])
        return History.restored(stored["history"]) if intact else None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None


def check_writable() -> None:
    """Check the cache folder before a run, so that hours of work are not lost afterwards."""
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        probe(cache_folder())
    except OSError as error:
        raise _unwritable(error) from None


def write(key: str, history: History) -> None:
    stored = history.stored()
    try:
        with replacing(cache_folder() / f"{key}.json") as scratch:
            scratch.write_text(json.dumps({"check": digest([key, stored]), "history": stored}))
    except OSError as error:
        raise _unwritable(error) from None


def _unwritable(error: OSError) -> OutputError:
    return OutputError(
        f"{cache_folder()}: finite element results cannot be stored there ({error.strerror}); set "
        f"{CACHE_VARIABLE} to another folder"
    )
