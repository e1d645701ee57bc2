"""All that the page can ask of the editor, and the answers as plain JSON values."""

from copy import deepcopy
from dataclasses import asdict, replace
from pathlib import Path
from threading import RLock

from hullcollapse.editor.changes import Change, Edit
from hullcollapse.editor.document.document import Document
from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.recovery import Unsaved
from hullcollapse.editor.document.saving import Question, beside, checksum
from hullcollapse.editor.document.start import Start
from hullcollapse.editor.outcome import figures
from hullcollapse.editor.outcome.evaluation import Evaluations, section_of
from hullcollapse.editor.outcome.messages import Messages
from hullcollapse.editor.outcome.picture import Colouring, picture
from hullcollapse.editor.outcome.sketch import sketch
from hullcollapse.editor.outcome.unfinished import unfinished
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.choices import choices
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import rows_of, sheets
from hullcollapse.elements.division import Structure
from hullcollapse.files.examples import example_titles
from hullcollapse.files.output import check_outputs
from hullcollapse.files.section_file import load
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin
from hullcollapse.report.contents import gather
from hullcollapse.report.tables.import_tables import import_log_lines
from hullcollapse.report.writing import write_contents


class Outdated(Exception):
    """The page asks about a section that has since been changed, as from another window."""


def layout() -> Keys:
    """What never changes."""
    tables = [
        {
            "name": sheet.name,
            "title": sheet.title,
            "single": sheet.form == "single",
            "columns": [asdict(one) | {"default": text_of(one.default)} for one in sheet.columns],
        }
        for sheet in sheets().values()
    ]
    return {"sheets": tables, "examples": example_titles()}


def _about(unsaved: Unsaved) -> Keys:
    name = text_of(unsaved.version.keys.get("name")) or unsaved.version.start.stem
    return {"draft": unsaved.version.draft, "about": f"{name}, {unsaved.written:%Y-%m-%d %H:%M}"}


class Editor:
    """Changes are made one at a time. Analyses run beside them, on versions that never change."""

    def __init__(self, path: Path | None) -> None:
        self.document, self._lock = Document(path), RLock()
        self._evaluations = Evaluations(self.document.folder)
        # The last that was written, and its checksum.
        self.report: tuple[Path, str] | None = None

    def state(self, edit: Edit | None = None) -> Keys:
        with self._lock:
            document, history = self.document, self.document.history
            keys, stored = history.now.keys if history.now else {}, document.stored
            notices, document.notices = document.notices + (edit.notices if edit else []), []
            return {
                "revision": history.revision,
                "open": history.now is not None,
                "file": stored.path.name if stored else None,
                "folder": str(document.folder.absolute()),
                "unsaved": document.unsaved,
                "hasWork": document.has_work,
                "kept": [_about(unsaved) for unsaved in document.kept],
                "atRisk": document.at_risk,
                "undo": history.can_step(-1),
                "redo": history.can_step(1),
                "rows": {name: rows_of(sheet, keys) for name, sheet in sheets().items()},
                "choices": choices(keys),
                "sketch": sketch(keys),
                "notices": notices,
                "select": edit.select if edit else None,
                "moved": edit.moved if edit else None,
            }

    def pulse(self) -> Keys:
        with self._lock:
            self.document.renew_copy()
            stored = self.document.stored
            changed = bool(stored and stored.changed)
            return {"revision": self.document.history.revision, "changedOnDisk": changed}

    def _version(self, revision: int) -> Version:
        with self._lock:
            if revision != self.document.history.revision:
                raise Outdated
            return self.document.now

    def _edited(self, keys: Keys, change: Change) -> Edit:
        edit = Edit(deepcopy(keys), lambda: self._evaluations.of(keys, None).structure)
        change.make(edit)
        return edit

    def change(self, revision: int, change: Change) -> Keys:
        with self._lock:
            version = self._version(revision)
            edit = self._edited(version.keys, change)
            self.document.add(replace(version, keys=edit.keys))
            return self.state(edit)

    def step(self, way: int) -> Keys:
        with self._lock:
            self.document.step(way)
            return self.state()

    def begin(self, start: Start, discard: bool = False) -> Keys:
        with self._lock:
            self.document.begin(Version(start, start.keys), discard)
            if account := "\n\n".join(import_log_lines(start.notes)):
                self.document.notices.append(f"The account of the import\n{account}")
            return self.state()

    def read_again(self, discard: bool = False) -> Keys:
        with self._lock:
            self.document.read_again(discard)
            return self.state()

    def settle_kept(self, draft: str, discard: bool) -> Keys:
        """Open, or else discard, unsaved work that is kept beside the section that is shown."""
        with self._lock:
            if discard:
                self.document.discard(draft)
            else:
                self.document.restore(draft)
            return self.state()

    def save(self, revision: int, name: str | None, overwrite: bool) -> Keys:
        with self._lock:
            self._version(revision)
            if name == "":
                raise Question("name", self.document.suggested_name())
            self.document.save(name, overwrite)
            return self.state()

    def outcome(
        self, revision: int, colouring: Colouring, damage: str | None, trial: Change | None
    ) -> Keys:
        """A `trial` is a change that is still being typed or dragged, and is not kept."""
        version, saved = self._version(revision), self.document.saved
        keys = self._edited(version.keys, trial).keys if trial else version.keys
        now, messages = self._evaluations.of(keys, damage), Messages(keys)
        # An example or an import that took the file's place is another ship.
        same = saved and saved.start is version.start and now.result
        before = self._evaluations.of(saved.keys, now.damage) if saved and same else None
        earlier = before.result if before and before.damage == now.damage else None
        empty = not (keys.get("panels") or keys.get("elements"))
        told = messages.errors(p for p in now.problems if p.path or not empty)
        for finding, sheet, path, column in unfinished(keys):
            cell = {"sheet": sheet, "path": path, "column": column}
            told.append({"level": finding.level, "text": finding.text, "cells": [cell]})
        told += messages.findings(now.findings) + messages.findings(
            version.start.notes, "As read: "
        )
        return {
            "empty": empty,
            "damage": now.damage,
            "picture": picture(now, colouring),
            "strength": figures.strength(now.result, earlier) if now.result else None,
            "checked": bool(now.result and keys.get("ship")),
            "messages": told,
        }

    def check(self, revision: int, damage: str | None) -> Keys:
        return figures.verdict(self._evaluations.of(self._version(revision).keys, damage))

    def write_report(self, revision: int, name: str, overwrite: bool) -> Keys:
        with self._lock:
            version, document = self._version(revision), self.document
            stored, unsaved = document.stored, document.unsaved
        path = beside(document.folder, name, (".html", ".xlsx"))
        check_outputs([path], [stored.path] if stored else [])
        if path.exists() and not overwrite and self.report != (path, checksum(path)):
            raise Question("exists", path.name)
        section = section_of(version.keys, document.folder)
        lacking = (finding for finding, *_ in unfinished(version.keys))
        notes = (*lacking, *version.start.notes, *section.origin.notes)
        if stored and not unsaved and not stored.changed:
            origin = replace(load(stored.path)[0].origin, notes=notes)
        else:
            origin = Origin(f"{stored.path.name if stored else 'the editor'}, not saved", "", notes)
        write_contents(gather(Structure(section.read_from(origin)), Method(), None), path)
        self.report = (path, checksum(path))
        return {"name": path.name}
