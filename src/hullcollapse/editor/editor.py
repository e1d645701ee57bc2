"""The operations that the page can request. Each returns plain JSON values."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import asdict, replace
from pathlib import Path
from threading import RLock

from hullcollapse.editor.changes import Change, Edit
from hullcollapse.editor.document.document import EditorDocument
from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.recovery import UnsavedWork
from hullcollapse.editor.document.saving import Question, checksum, path_in_folder
from hullcollapse.editor.document.start import StartingPoint, example_choices
from hullcollapse.editor.finite_strips.background import StripRun
from hullcollapse.editor.outcome.answers import check_answer, strength_answer
from hullcollapse.editor.outcome.evaluation import Evaluations
from hullcollapse.editor.outcome.picture import Colouring
from hullcollapse.editor.outcome.sketch import sketch
from hullcollapse.editor.report_file import write_report
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.choices import choices
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import rows_of, sheets
from hullcollapse.errors import InputError
from hullcollapse.files.output import check_outputs
from hullcollapse.report.tables.import_tables import import_log_lines


class Outdated(Exception):
    """The request refers to an earlier revision, for example after an edit in another window."""


def layout() -> Keys:
    """The definitions of the tables and the list of examples, which never change."""
    tables = [
        {
            "name": sheet.name,
            "title": sheet.title,
            "single": sheet.form == "single",
            "columns": [
                asdict(column) | {"default": text_of(column.default)} for column in sheet.columns
            ],
        }
        for sheet in sheets().values()
    ]
    return {"sheets": tables, "examples": example_choices()}


def _describe_kept(unsaved: UnsavedWork) -> Keys:
    name = text_of(unsaved.version.keys.get("name")) or unsaved.version.start.stem
    return {"draft": unsaved.version.draft, "about": f"{name}, {unsaved.written:%Y-%m-%d %H:%M}"}


def _renamed(damage: str | None, keys: Keys, tried: Keys) -> str | None:
    """The name that a damage case has in a trial, which may be the typing of that name."""
    before, after = ([case.get("name") for case in of.get("damage", ())] for of in (keys, tried))
    if damage in before and damage not in after and len(before) == len(after):
        return text_of(after[before.index(damage)])
    return damage


class Editor:
    """One editing session.

    Changes are applied one at a time, under a lock. Analyses run at the same time without the
    lock, because a version is never modified.
    """

    def __init__(self, path: Path | None) -> None:
        self.document, self._lock = EditorDocument(path), RLock()
        self._evaluations = Evaluations(self.document.folder)
        self._strips: StripRun | None = None
        # The damage case that the page last asked for.
        self._damage: str | None = None
        # The path and checksum of the last report that was written.
        self.report: tuple[Path, str] | None = None

    def state(self, edit: Edit | None = None) -> Keys:
        """Everything that the page shows without an analysis. Each notice is returned once."""
        with self._lock:
            document, history = self.document, self.document.history
            # Every request that opens another ship ends here.
            if self._strips and self._strips.version.start is not document.current.start:
                self.end_strips()
            keys, stored = history.current.keys if history.current else {}, document.stored
            notices, document.notices = document.notices + (edit.notices if edit else []), []
            return {
                "revision": history.revision,
                "open": history.current is not None,
                "file": stored.path.name if stored else None,
                "folder": str(document.folder.absolute()),
                "unsaved": document.unsaved,
                "hasWork": document.has_work,
                "kept": [_describe_kept(unsaved) for unsaved in document.kept],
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

    def poll(self) -> Keys:
        """Tell the page whether the section or its file was changed from elsewhere."""
        with self._lock:
            self.document.renew_copy()
            stored = self.document.stored
            changed = bool(stored and stored.changed)
            return {"revision": self.document.history.revision, "changedOnDisk": changed}

    def _version(self, revision: int) -> Version:
        with self._lock:
            if revision != self.document.history.revision:
                raise Outdated
            return self.document.current

    def _edited(self, keys: Keys, change: Change) -> Edit:
        edit = Edit(deepcopy(keys), lambda: self._evaluations.of(keys, None).structure)
        change.apply(edit)
        return edit

    def change(self, revision: int, change: Change) -> Keys:
        self._hold_strips()
        with self._lock:
            version = self._version(revision)
            edit = self._edited(version.keys, change)
            self.document.add(replace(version, keys=edit.keys))
            return self.state(edit)

    def analyse_ahead(self) -> None:
        """Analyse the section while the page is still drawing the tables of its last change."""
        # In a quick series of changes, this would delay the analysis of the last.
        if self._evaluations.busy:
            return
        # The page's request for the outcome meets any error again, and reports it.
        with suppress(Exception):
            self._evaluations.of(self.document.current.keys, self._damage)

    def step(self, direction: int) -> Keys:
        """Undo (`direction` = -1) or redo (`direction` = 1) one change."""
        with self._lock:
            self.document.step(direction)
            return self.state()

    def begin(self, start: StartingPoint, discard: bool = False) -> Keys:
        """Open another section. Unsaved work is kept on disk unless `discard` is true."""
        with self._lock:
            self.document.begin(Version(start, start.keys), discard)
            if start.notice:
                self.document.notices.append(start.notice)
            if log := "\n\n".join(import_log_lines(start.notes)):
                self.document.notices.append(f"Import log\n{log}")
            return self.state()

    def read_again(self, discard: bool = False) -> Keys:
        with self._lock:
            self.document.read_again(discard)
            return self.state()

    def open_or_discard_kept(self, draft: str, discard: bool) -> Keys:
        """Open or discard unsaved work that was kept from another section or session."""
        with self._lock:
            if discard:
                self.document.discard(draft)
            else:
                self.document.restore(draft)
            return self.state()

    def save(self, revision: int, name: str | None, overwrite: bool) -> Keys:
        """Save under `name`, or to the open file if it is None. An empty name asks for one."""
        with self._lock:
            self._version(revision)
            if name == "":
                raise Question("name", self.document.suggested_name())
            self.document.save(name, overwrite)
            return self.state()

    def outcome(
        self, revision: int, colouring: Colouring, damage: str | None, trial: Change | None
    ) -> Keys:
        """The drawing, the ultimate moments and the messages.

        A `trial` is a change that is still being typed or dragged. It is analysed but not kept.
        """
        version, saved = self._version(revision), self.document.saved
        self._damage = damage
        self._hold_strips()
        keys = self._edited(version.keys, trial).keys if trial else version.keys
        evaluation, before = self._evaluations.of(keys, _renamed(damage, version.keys, keys)), None
        # An example or import that replaced the file is another ship, and is not compared.
        if saved and saved.start is version.start and evaluation.result:
            before = self._evaluations.of(saved.keys, evaluation.damage)
        return strength_answer(evaluation, before, colouring, version.start.notes)

    def check(
        self,
        revision: int,
        damage: str | None,
        colouring: Colouring = "thickness",
        load_case: str | None = None,
    ) -> Keys:
        """The best estimate and the rule check, which take longer than `outcome`."""
        evaluation = self._evaluations.of(self._version(revision).keys, damage)
        return check_answer(evaluation, colouring, load_case)

    def start_strips(self, revision: int, damage: str | None) -> Keys:
        """Run the finite strips in the background, in place of any earlier run."""
        version = self._version(revision)
        if not (evaluation := self._evaluations.of(version.keys, damage)).result:
            raise InputError("the section has no result yet; correct its errors first")
        with self._lock:
            self._version(revision)
            self.end_strips()
            self._strips = StripRun(version, evaluation.damage, self.document.folder)
            return self.strips(None)

    def strips(self, known: str | None) -> Keys:
        """The run of the finite strips, if there is one. The page has the result of `known`."""
        with self._lock:
            run, history = self._strips, self.document.history
            status = run.status(self.document.current, known) if run else None
            return {"revision": history.revision, "run": status}

    def _hold_strips(self) -> None:
        with self._lock:
            if self._strips:
                self._strips.give_way()

    def end_strips(self) -> Keys:
        """Cancel the run of the finite strips, or forget its result."""
        with self._lock:
            if self._strips:
                self._strips.end()
            self._strips = None
            return self.strips(None)

    def write_report(self, revision: int, name: str, overwrite: bool) -> Keys:
        """Write the report of the section as it is in the editor, saved or not."""
        with self._lock:
            version, document = self._version(revision), self.document
            stored, unsaved = document.stored, document.unsaved
        path = path_in_folder(document.folder, name, (".html", ".xlsx"))
        check_outputs([path], [stored.path] if stored else [])
        if path.exists() and not overwrite and self.report != (path, checksum(path)):
            raise Question("exists", path.name)
        write_report(version, document.folder, stored, unsaved, path)
        self.report = (path, checksum(path))
        return {"name": path.name}
