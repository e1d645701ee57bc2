"""Store the finished chunks of a run in a folder, and reuse those that are still valid."""

import json
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError, OutputError
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.inputs import Inputs, digest, program
from hullcollapse.running.user_calls import CALLS, returns_same_values
from hullcollapse.utilities.atomic import probe, replacing
from hullcollapse.version import __version__

_MANIFEST = "run.json"


class RunFolder:
    """The folder of one run. `unchecked` counts stored chunks that could not be verified."""

    def __init__(self, path: Path, inputs: Inputs) -> None:
        self.path, self.functions, self.unchecked = path, inputs.functions, 0
        made_by = {"format": 3, "version": __version__, "program": program()}
        self.manifest = made_by | {"inputs": inputs.fingerprint}
        try:
            self._open()
            found = self._load(_MANIFEST)
        except OSError as error:
            raise OutputError(f"{path}: cannot store the run there: {error.strerror}") from None
        if found is None and (path / _MANIFEST).exists():
            raise InputError(f"{path / _MANIFEST}: the file is damaged; give another folder")
        if not isinstance(found, dict) or "inputs" not in found:
            raise InputError(
                f"{path}: the folder contains other files; give an empty or new folder"
            )
        if any(found.get(key) != value for key, value in made_by.items()):
            raise InputError(
                f"{path}: the folder contains a run made with another version of hullcollapse or "
                "of its libraries; give another folder"
            )
        if found != self.manifest:
            raise self._changed("the section, the options, the number of samples or the seed")

    def _open(self) -> None:
        try:
            self.path.mkdir(exist_ok=True)
        except FileExistsError:
            raise InputError(
                f"{self.path}: this is not a folder; give an empty or new folder"
            ) from None
        except FileNotFoundError:
            raise InputError(
                f"{self.path}: the folder {self.path.parent} does not exist; create it first"
            ) from None
        if all(entry.name.startswith(".") for entry in self.path.iterdir()):
            self._store(_MANIFEST, self.manifest)

    def _changed(self, what: str) -> InputError:
        return InputError(
            f"{self.path}: the folder contains a run whose input has changed ({what}); give "
            "another folder"
        )

    def _load(self, name: str) -> Any:
        try:
            return json.loads((self.path / name).read_bytes())
        except (FileNotFoundError, ValueError, RecursionError):
            return None

    def _store(self, name: str, content: Any) -> None:
        path = self.path / name
        try:
            with replacing(path) as scratch:
                scratch.write_text(json.dumps(content), encoding="ascii")
        except OSError as error:
            raise OutputError(f"{path}: cannot write it: {error.strerror}") from None

    def _checksum(self, number: int, chunk: Any) -> str:
        """The checksum includes the run and number, so a renamed or foreign chunk fails it."""
        return digest([self.manifest, number, chunk])

    def read(self, number: int) -> Chunk | None:
        """Return a stored chunk, or None if it is missing, damaged or cannot be verified."""
        stored = self._load(f"chunk-{number:06}.json")
        if not isinstance(stored, dict):
            return None
        try:
            if stored.get("checksum") != self._checksum(number, stored.get("chunk")):
                return None
        except RecursionError:
            # Lists that are nested just shallowly enough to be read may be too deep to write.
            return None
        chunk: Chunk = stored["chunk"]
        if self.functions and chunk[CALLS] is None:
            self.unchecked += 1
            return None
        if self.functions and not returns_same_values(chunk[CALLS], self.functions):
            raise self._changed("your formula or curve family returns different values")
        return chunk

    def check_writable(self) -> None:
        try:
            probe(self.path)
        except OSError as error:
            raise OutputError(
                f"{self.path}: cannot store the run there: {error.strerror}"
            ) from None

    def write(self, number: int, chunk: Chunk) -> None:
        stored = {"checksum": self._checksum(number, chunk), "chunk": chunk}
        self._store(f"chunk-{number:06}.json", stored)
