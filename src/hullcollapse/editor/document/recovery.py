"""Recovery files: hidden files beside the section file, which store unsaved work.

An editor never writes to the recovery file of another editor. It cannot know whether the other
editor is still running, so it removes such a file only when the work in it is saved or the user
discards it.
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
from hullcollapse.editor.document.start import StartingPoint
from hullcollapse.findings.finding import FINDING_TYPES, Finding
from hullcollapse.utilities import atomic

_EDITION = 1
_UNTITLED = "untitled"
_PATTERN = f".*.{'[0-9a-f]' * 8}.unsaved"
# Limits the length of a recovery file's name. Section files whose names begin with the same 60
# characters are distinguished by the full name, which is stored inside.
_NAME_LENGTH = 60
# These modules declare the finding types of an import log.
_IMPORTERS = ("hullcollapse.files.dxf.reading", "hullcollapse.files.ocx.cut")
_STORED = ("file", "sums", "of_file", "opened", "continues", "passed_over")
_DAMAGED = (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError)


@dataclass(frozen=True)
class UnsavedWork:
    """One draft, and the `path` of its recovery file. The field names are stored on disk."""

    path: Path
    version: Version
    # The name and checksums of the section file, as last read or written. Empty if there is none.
    file: str
    sums: dict[str, str]
    # Whether the work started from that file.
    of_file: bool
    # The file with which the editor was started. Save as does not change it.
    opened: str
    # The names and checksums of other editors' recovery files from which this work continued.
    continues: dict[str, str] = field(default_factory=dict)
    # True if other work was saved later. This work is then offered but not opened.
    passed_over: bool = False
    written: datetime = field(default_factory=datetime.now)
    # The checksum of the recovery file when it was found.
    checksum: str = ""


class Recovery:
    """The recovery files of one section file.

    `opened` is the name of the file with which the editor was started, or empty.
    """

    def __init__(self, folder: Path, opened: str) -> None:
        self._folder, self._opened = folder, opened
        # By draft: the recovery files that this editor wrote, and those that other editors left.
        self._written, self._found = dict[str, UnsavedWork](), dict[str, UnsavedWork]()

    def search(self) -> list[str]:
        """Find the recovery files that other editors left. Return the names of damaged files."""
        damaged = []
        for path in sorted(self._folder.glob(_PATTERN)):
            if (unsaved := _read(path)) is None:
                if _same_name(path.name.rsplit(".", 2)[0][1:], _short(self._opened)):
                    damaged.append(path.name)
            elif any(_same_name(self._opened, name) for name in (unsaved.file, unsaved.opened)):
                self._found[unsaved.version.draft] = unsaved
        return damaged

    def others(self, draft: str | None) -> list[UnsavedWork]:
        """The kept work of all other drafts, the latest first."""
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
        self, version: Version, file: str, sums: dict[str, str], of_file: bool, force: bool
    ) -> None:
        """Write a draft's recovery file.

        Work that is unchanged since it was restored is written only if `force` is true.
        """
        old, found = self._written.get(version.draft), self._found.get(version.draft)
        restored = found and not old and found.version.keys == version.keys and found.path.exists()
        if restored and not force:
            return
        continues = found.continues | {found.path.name: found.checksum} if found else {}
        path = self._folder / f".{_short(file)}.{version.draft}.unsaved"
        self._write(UnsavedWork(path, version, file, sums, of_file, self._opened, continues))
        if old and old.path != path:
            old.path.unlink(missing_ok=True)

    def _write(self, unsaved: UnsavedWork) -> None:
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
        """Whether another program or editor has removed this draft's recovery file."""
        unsaved = self._written.get(draft) or self._found.get(draft)
        return unsaved is not None and not unsaved.path.exists()

    def withdraw(self, draft: str) -> None:
        """Remove the recovery file that this editor wrote for the draft."""
        if unsaved := self._written.get(draft):
            unsaved.path.unlink(missing_ok=True)
            del self._written[draft]

    def discard(self, draft: str) -> None:
        """Remove the draft's recovery file and the files from which it continued.

        A file that its editor has changed in the meantime is kept.
        """
        self.withdraw(draft)
        if found := self._found.get(draft):
            copies = found.continues | {found.path.name: found.checksum}
            for other in [kept for kept in self._found.values() if kept.path.name in copies]:
                if checksum(other.path) == copies[other.path.name]:
                    other.path.unlink()
                    del self._found[other.version.draft]
            self._found.pop(draft, None)

    def pass_over(self, draft: str) -> None:
        """Mark this editor's other drafts as passed over, because this draft was saved.

        The next start then opens the saved file, and only offers those drafts.
        """
        for unsaved in list(self._written.values()):
            if unsaved.version.draft != draft and not unsaved.passed_over:
                self._write(replace(unsaved, passed_over=True))


def _short(file: str) -> str:
    return file[:_NAME_LENGTH] or _UNTITLED


def _same_name(name: str, other: str) -> bool:
    # Windows ignores letter case in file names.
    return os.path.normcase(name) == os.path.normcase(other)


def _read(path: Path) -> UnsavedWork | None:
    with suppress(*_DAMAGED):
        content = path.read_bytes()
        record = json.loads(content)
        if record["edition"] != _EDITION or path.is_symlink():
            return None
        notes = record["start"]["notes"]
        if any(note["code"] not in FINDING_TYPES for note in notes):
            for name in _IMPORTERS:
                import_module(name)
        start = StartingPoint(**record["start"] | {"notes": tuple(map(Finding.restored, notes))})
        file = str(record["file"]) if "file" in record else _file_of(path, record["sums"])
        return UnsavedWork(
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
    """The section file's name. Versions up to 0.3 stored it only among the checksums."""
    short = path.name.rsplit(".", 2)[0][1:]
    names = (name.partition("/")[0] for name in sums)
    return next((name for name in names if _short(name) == short), short if sums else "")
