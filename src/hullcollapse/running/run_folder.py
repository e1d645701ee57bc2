"""The folder that keeps a run's finished chunks, for as long as its input is the same."""

import hashlib
import inspect
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from pydantic import BaseModel

from hullcollapse.atomic import replacing
from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Chunk
from hullcollapse.version import __version__

_MANIFEST = "run.json"


@runtime_checkable
class Identified(Protocol):
    """An input that can say what a result of it rests on."""

    @property
    def identity(self) -> Any: ...


def fingerprint(inputs: Any) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, BaseModel):
            return dict(value)
        if isinstance(value, Identified):
            return value.identity
        if callable(value):
            # The whole file, since a formula may call its neighbours.
            with suppress(OSError, TypeError):
                return [value.__name__, Path(inspect.getfile(value)).read_bytes().hex()]
            code = getattr(value, "__code__", None)
            return [code.co_code.hex(), repr(code.co_consts)] if code else repr(value)
        return float(value)

    return hashlib.sha256(json.dumps([__version__, inputs], default=plain).encode()).hexdigest()


class RunFolder:
    def __init__(self, path: Path, inputs: str) -> None:
        self.path, manifest = path, {"format": 2, "version": __version__, "inputs": inputs}
        try:
            path.mkdir(exist_ok=True)
        except FileExistsError:
            raise InputError(f"{path}: is no folder; give an empty or new one") from None
        except FileNotFoundError:
            raise InputError(
                f"{path}: the folder {path.parent} does not exist; make it first"
            ) from None
        if not any(not entry.name.startswith(".") for entry in path.iterdir()):
            self._store(_MANIFEST, manifest)
        found = self._load(_MANIFEST)
        if found is None:
            raise InputError(f"{path}: holds other files; give an empty or new folder for the run")
        if found != manifest:
            raise InputError(
                f"{path}: holds a run whose input has changed since (the section, the options, "
                "the number of samples, the seed or the version); give another folder"
            )

    def _load(self, name: str) -> Any:
        try:
            return json.loads((self.path / name).read_bytes())
        except (FileNotFoundError, ValueError):
            return None

    def _store(self, name: str, content: Any) -> None:
        with replacing(self.path / name) as scratch:
            scratch.write_text(json.dumps(content), encoding="ascii")

    def read(self, number: int) -> Chunk | None:
        """A chunk that is absent or broken is simply computed again."""
        stored = self._load(f"chunk-{number:06}.json")
        whole = isinstance(stored, dict) and stored.get("checksum") == fingerprint(
            stored.get("chunk")
        )
        return stored["chunk"] if whole else None

    def write(self, number: int, chunk: Chunk) -> None:
        self._store(f"chunk-{number:06}.json", {"checksum": fingerprint(chunk), "chunk": chunk})
