"""Unsaved work, kept in hidden files beside the section's own until it is saved or discarded.

An editor writes only its own files. It cannot tell whether the editor that wrote another is still
running, so it removes that only when the work in it is saved, or the user discards it.
"""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import Any

from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.saving import checksum
from hullcollapse.editor.document.start import Start
from hullcollapse.findings.finding import FINDING_TYPES, Finding
from hullcollapse.utilities import atomic

_EDITION = 1
_UNTITLED = "untitled"
_PATTERN = f".*.{'[0-9a-f]' * 8}.unsaved"
# Leaves room in a file's name. Names that agree so far are told apart by what the file holds.
_NAME_LENGTH = 60
# These declare the topics of an import's account.
_IMPORTERS = ("hullcollapse.files.dxf.reading", "hullcollapse.files.ocx.cut")
_STORED = ("file", "sums", "of_file", "opened", "continues", "passed_over")
_DAMAGED = (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError)


@dataclass(frozen=True)
class Unsaved:
    """One draft, and the hidden file `path` that holds it."""

    path: Path
    version: Version
    # The section's file and its checksums, as last read or written. Empty if it had none yet.
    file: str
    sums: dict[str, str]
    # Whether the work began with that file.
    of_file: bool
    # The file that its editor was started with, which Save as does not change.
    opened: str
    # The checksums of other editors' copies that this work went on from, by their names.
    continues: dict[str, str] = field(default_factory=dict)
    # Other work has been saved since, so this is offered but not opened.
    passed_over: bool = False
    written: datetime = field(default_factory=datetime.now)
    # Of the hidden file, when it was found.
    checksum: str = ""


class Recovery:
    """`opened` is the name of the file that the editor was started with, or empty."""

    def __init__(self, folder: Path, opened: str) -> None:
        self._folder, self._opened = folder, opened
        # By their drafts: the copies that this editor wrote, and those of others that it found.
        self._written, self._found = dict[str, Unsaved](), dict[str, Unsaved]()

    def search(self) -> list[str]:
        """Find what other editors left of this file, and return the names of damaged copies."""
        damaged = []
        for path in sorted(self._folder.glob(_PATTERN)):
            if (unsaved := _read(path)) is None:
                if _same_name(path.name.rsplit(".", 2)[0][1:], _short(self._opened)):
                    damaged.append(path.name)
            elif any(_same_name(self._opened, name) for name in (unsaved.file, unsaved.opened)):
                self._found[unsaved.version.draft] = unsaved
        return damaged

    def others(self, draft: str | None) -> list[Unsaved]:
        """The kept work of all drafts but this one, the latest first."""
        kept = (self._found | self._written).values()
        earlier = {pair for unsaved in kept for pair in unsaved.continues.items()}
        others = (
            unsaved
            for unsaved in kept
            if unsaved.version.draft != draft
            and (unsaved.path.name, unsaved.checksum) not in earlier
        )
        return sorted(others, key=lambda unsaved: unsaved.written, reverse=True)

    def keep(
        self, version: Version, file: str, sums: dict[str, str], of_file: bool, anew: bool
    ) -> None:
        """Work that was just restored needs no second copy, unless that is asked for `anew`."""
        old, found = self._written.get(version.draft), self._found.get(version.draft)
        restored = found and not old and found.version.keys == version.keys and found.path.exists()
        if restored and not anew:
            return
        continues = found.continues | {found.path.name: found.checksum} if found else {}
        path = self._folder / f".{_short(file)}.{version.draft}.unsaved"
        self._write(Unsaved(path, version, file, sums, of_file, self._opened, continues))
        if old and old.path != path:
            old.path.unlink(missing_ok=True)

    def _write(self, unsaved: Unsaved) -> None:
        start = unsaved.version.start
        record = {
            "edition": _EDITION,
            "keys": unsaved.version.keys,
            "start": vars(start) | {"notes": [note.stored() for note in start.notes]},
        } | {key: getattr(unsaved, key) for key in _STORED}
        with atomic.replacing(unsaved.path) as scratch:
            scratch.touch(mode=0o600)
            scratch.write_text(json.dumps(record), "ascii")
        self._written[unsaved.version.draft] = unsaved

    def is_missing(self, draft: str) -> bool:
        """Whether something else has removed this draft's copy."""
        unsaved = self._written.get(draft) or self._found.get(draft)
        return unsaved is not None and not unsaved.path.exists()

    def withdraw(self, draft: str) -> None:
        """Remove this editor's own copy, which no longer holds any work."""
        if unsaved := self._written.get(draft):
            unsaved.path.unlink(missing_ok=True)
            del self._written[draft]

    def discard(self, draft: str) -> None:
        """Also remove the copies that it went on from, unless their editors have changed them."""
        self.withdraw(draft)
        if found := self._found.get(draft):
            copies = found.continues | {found.path.name: found.checksum}
            for other in [kept for kept in self._found.values() if kept.path.name in copies]:
                if checksum(other.path) == copies[other.path.name]:
                    other.path.unlink()
                    del self._found[other.version.draft]
            self._found.pop(draft, None)

    def pass_over(self, draft: str) -> None:
        """This draft was saved, so the next start opens the file and only offers our others."""
        for unsaved in list(self._written.values()):
            if unsaved.version.draft != draft and not unsaved.passed_over:
                self._write(replace(unsaved, passed_over=True))


def _short(file: str) -> str:
    return file[:_NAME_LENGTH] or _UNTITLED


def _same_name(name: str, other: str) -> bool:
    # Windows takes no account of letter case.
    return os.path.normcase(name) == os.path.normcase(other)


def _read(path: Path) -> Unsaved | None:
    with suppress(*_DAMAGED):
        content = path.read_bytes()
        record = json.loads(content)
        if record["edition"] != _EDITION or path.is_symlink():
            return None
        notes = record["start"]["notes"]
        for name in _IMPORTERS if any(note["code"] not in FINDING_TYPES for note in notes) else ():
            import_module(name)
        start = Start(**record["start"] | {"notes": tuple(map(Finding.restored, notes))})
        file = str(record["file"]) if "file" in record else _file_of(path, record["sums"])
        return Unsaved(
            path,
            Version(start, dict(record["keys"])),
            file,
            dict(record["sums"]),
            bool(record["of_file"]),
            str(record.get("opened", file)),
            dict(record.get("continues", {})),
            bool(record.get("passed_over")),
            datetime.fromtimestamp(path.stat().st_mtime),
            hashlib.sha256(content).hexdigest(),
        )
    return None


def _file_of(path: Path, sums: dict[str, Any]) -> str:
    """Up to version 0.3, a copy gave its file's whole name only among the checksums."""
    short = path.name.rsplit(".", 2)[0][1:]
    names = (name.partition("/")[0] for name in sums)
    return next((name for name in names if _short(name) == short), short if sums else "")
