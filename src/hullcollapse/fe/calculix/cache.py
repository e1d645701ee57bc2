"""The cache of finished runs. Each run is stored under a hash of its input deck."""

import hashlib
import json
import os
from pathlib import Path

from hullcollapse.errors import OutputError
from hullcollapse.fe.calculix.deck import write_deck
from hullcollapse.fe.history import History
from hullcollapse.fe.models.model import Model
from hullcollapse.running.inputs import digest
from hullcollapse.utilities.atomic import probe, replacing

CACHE_VARIABLE = "HULLCOLLAPSE_CACHE"
# Increase this when a change of the code makes the same deck give a different history.
_EDITION = 1


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("hullcollapse", False)) / "fe"


def key_of(model: Model) -> str:
    """The key under which the run of this model is cached."""
    return hashlib.sha256(f"{_EDITION}\n{write_deck(model).text}".encode()).hexdigest()[:32]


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
