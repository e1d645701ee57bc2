"""Unsaved work, kept in a hidden file beside the section's own until it is saved."""

import glob
import json
import os
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from hullcollapse import atomic
from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.saving import Stored
from hullcollapse.editor.document.start import Start
from hullcollapse.remarks.remark import TOPICS, Remark

_EDITION = 1
_UNTITLED = "untitled"
# These declare the topics of an import's account.
_IMPORTERS = ("hullcollapse.files.dxf.reading", "hullcollapse.files.ocx.cut")


@dataclass(frozen=True)
class Unsaved:
    """`sums` are those of the file when it was last read or written, and `of_file` says that the
    work began with that."""

    version: Version
    sums: dict[str, str]
    of_file: bool


class Recovery:
    """Each run has a file of its own, so that two editors of one section keep both their work."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._run = folder, os.urandom(4).hex()
        self._path: Path | None = None

    def keep(self, version: Version, stored: Stored | None) -> None:
        start, saved = version.start, stored.version if stored else None
        record = {
            "edition": _EDITION,
            "keys": version.keys,
            "start": vars(start) | {"notes": [one.stored() for one in start.notes]},
            "sums": stored.sums if stored else {},
            "of_file": saved is not None and saved.start is start,
        }
        path = self._folder / f".{_name(stored)}.{self._run}.unsaved"
        with atomic.replacing(path) as scratch:
            scratch.touch(mode=0o600)
            scratch.write_text(json.dumps(record), "ascii")
        if self._path != path:
            self.drop()
            self._path = path

    def drop(self) -> None:
        if self._path:
            self._path.unlink(missing_ok=True)
        self._path = None

    def take_up(self, stored: Stored | None) -> tuple[Unsaved | None, list[str]]:
        """The latest work that an earlier run left, and word of any other."""
        pattern = f".{glob.escape(_name(stored))}.{'[0-9a-f]' * 8}.unsaved"
        paths, notices = sorted(self._folder.glob(pattern), key=lambda p: p.lstat().st_mtime), []
        while paths:
            if unsaved := _read(path := paths.pop()):
                self._path = path
                notices += ["Earlier unsaved work is kept too, and opens next time."] * bool(paths)
                return unsaved, notices
            notices.append(f"{path.name} should hold unsaved work, but cannot be read; it is left.")
        return None, notices


def _name(stored: Stored | None) -> str:
    return stored.path.name[:60] if stored else _UNTITLED


def _read(path: Path) -> Unsaved | None:
    with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
        record = json.loads(path.read_bytes())
        if record["edition"] == _EDITION and not path.is_symlink():
            notes = record["start"]["notes"]
            for name in _IMPORTERS if any(one["code"] not in TOPICS for one in notes) else ():
                import_module(name)
            start = Start(**record["start"] | {"notes": tuple(map(Remark.restored, notes))})
            return Unsaved(Version(start, dict(record["keys"])), record["sums"], record["of_file"])
    return None
