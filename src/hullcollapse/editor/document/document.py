"""The open section with its undo history, its file and its unsaved work."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hullcollapse.editor.document.history import UndoHistory, Version
from hullcollapse.editor.document.recovery import Recovery, UnsavedWork
from hullcollapse.editor.document.saving import (
    OpenFile,
    Question,
    checksum,
    free_name,
    path_in_folder,
    write_toml,
)
from hullcollapse.editor.document.start import is_toml
from hullcollapse.editor.outcome.evaluation import section_of
from hullcollapse.editor.sheets.keys import unfinished_rows
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.plain import format_needed
from hullcollapse.files.section_file import check_target, save

ENDINGS = (".toml", ".xlsx")


class EditorDocument:
    """The open section. `notices` are texts for the user, which the caller shows and clears."""

    def __init__(self, path: Path | None) -> None:
        if path and not path.exists():
            if path.suffix.lower() not in ENDINGS:
                raise InputError(
                    f"{path}: no such file; the name of a new file must end in "
                    f"{' or '.join(ENDINGS)}"
                )
            check_target(path, [])
        # A folder given as "." has no parent until it is resolved.
        path = path and (path.resolve() if path.is_dir() else path)
        self.folder = path.parent if path else Path.cwd()
        self.stored = OpenFile.read(path) if path else None
        self.history, self.notices = UndoHistory(), list[str]()
        self._recovery = Recovery(self.folder, path.name if path else "")
        # The reason why unsaved work cannot be written to disk, or empty if it can.
        self.at_risk = ""
        # For each restored draft that belongs to another file, the name of that file.
        self._last_saved_as: dict[str, str] = {}
        self._recover()

    def _recover(self) -> None:
        """Open the latest unsaved work, or else the file."""
        damaged = self._recovery.search()
        latest = next((kept for kept in self.kept if not kept.passed_over), None)
        if latest and latest.file and not self.stored:
            # The work began without a file, and was saved to a file later.
            with suppress(InputError):
                self.stored = OpenFile.read(self.folder / latest.file)
        version = self._reconcile_with_file(latest) if latest else None
        if self.saved and not self.history.current:
            self.history.add(self.saved)
        if latest and version and version != self.saved:
            self._show_restored(latest, version)
        elif version:
            with suppress(OSError):
                self._recovery.discard(version.draft)
        self.notices += [
            f"The recovery file {name} cannot be read, so its unsaved work was not restored. The "
            "recovery file has been left in place."
            for name in damaged
        ]

    def _reconcile_with_file(self, unsaved: UnsavedWork) -> Version:
        """Relate the work to the file, which may have changed since the work was kept."""
        version, stored = unsaved.version, self.stored
        if not stored or not self._is_of_open_file(unsaved):
            return version
        if stored.sums != unsaved.sums:
            if self.saved and self.saved.keys == version.keys:
                # The editor stopped after saving, before it could remove the recovery file.
                return replace(version, start=self.saved.start)
            if self.saved:
                self.history.add(self.saved)
            # Saving would overwrite a change made elsewhere, so the user must be asked.
            began = Version(version.start, version.start.keys) if unsaved.of_file else None
            stored.sums, stored.version = dict.fromkeys(stored.sums, "other"), began
        elif unsaved.of_file and self.saved:
            # The file was written by amending the text from which this work started.
            stored.version = replace(self.saved, start=version.start)
        return version

    def _is_of_open_file(self, unsaved: UnsavedWork) -> bool:
        return self.stored is not None and self.folder / unsaved.file == self.stored.path

    def _show_restored(self, unsaved: UnsavedWork, version: Version) -> None:
        notice = "Your unsaved work was restored."
        if unsaved.of_file and not self._is_of_open_file(unsaved):
            self._last_saved_as[version.draft] = unsaved.file
            notice = f"Your unsaved work was restored. It was last saved as {unsaved.file}."
        if self.stored and self.history.current and not self.has_work:
            notice += " Undo returns to the saved file."
        self.notices.append(notice)
        self.begin(version)

    @property
    def kept(self) -> list[UnsavedWork]:
        """Unsaved work other than the section that is shown."""
        return self._recovery.others(self.history.current.draft if self.history.current else None)

    def _kept(self, draft: str) -> UnsavedWork:
        for unsaved in self.kept:
            if unsaved.version.draft == draft:
                return unsaved
        raise InputError("that unsaved work has already been saved or discarded")

    def restore(self, draft: str) -> None:
        unsaved = self._kept(draft)
        version, saved = unsaved.version, self.saved
        if saved and self.stored and unsaved.of_file and unsaved.sums == self.stored.sums:
            version = replace(version, start=saved.start)
        self._show_restored(unsaved, version)

    def discard(self, draft: str) -> None:
        self._recovery.discard(self._kept(draft).version.draft)

    @property
    def saved(self) -> Version | None:
        """The version in the file, or None if there is no file yet."""
        return self.stored.version if self.stored else None

    @property
    def current(self) -> Version:
        if self.history.current is None:
            raise InputError("no section is open yet; choose New or Import")
        return self.history.current

    @property
    def unsaved(self) -> bool:
        return self.history.current != self.saved

    @property
    def has_work(self) -> bool:
        """Whether the section has changes that are not in its file, example or import."""
        current, saved = self.history.current, self.saved
        if current is None:
            return False
        if saved and saved.start is current.start:
            return current != saved or bool(unfinished_rows(current.keys))
        return current.keys != current.start.keys

    def add(self, version: Version) -> None:
        """Record an edit of the open section."""
        if version != self.history.current:
            self.history.add(version)
        self._update_copy()

    def begin(self, version: Version, discard: bool = False) -> None:
        """Open another section. Undo returns to the previous section.

        The recovery file of the previous section is kept, unless `discard` is true.
        """
        self._replace(version, self.has_work, discard)

    def _replace(self, version: Version, had_work: bool, discard: bool) -> None:
        old = self.history.current
        self.history.add(version)
        untouched = old and old.keys == old.start.keys and not had_work
        if old and (discard or untouched):
            self._recovery.discard(old.draft)
        elif old and not had_work:
            self._recovery.withdraw(old.draft)
        self._update_copy()

    def step(self, direction: int) -> None:
        """Undo (`direction` = -1) or redo (`direction` = 1) one change."""
        old, had_work = self.history.current, self.has_work
        self.history.step(direction)
        if old and old.draft != self.current.draft and not had_work:
            self._recovery.withdraw(old.draft)
        self._update_copy()

    def renew_copy(self) -> None:
        """Write the recovery file again if another editor removed it on saving."""
        if self.history.current and self._recovery.is_missing(self.current.draft):
            self._update_copy()

    def _update_copy(self, just_saved: bool = False) -> None:
        """Write the recovery file if there is unsaved work, and otherwise remove it."""
        current, stored = self.current, self.stored
        try:
            # An unchanged example or import must not be opened instead of real work after a
            # restart.
            if self.has_work or (self.unsaved and not self.kept):
                of_file = self.saved is not None and self.saved.start is current.start
                file, sums = (stored.path.name, stored.sums) if stored else ("", {})
                self._recovery.keep(current, file, sums, of_file, just_saved)
            elif just_saved:
                self._recovery.discard(current.draft)
            else:
                self._recovery.withdraw(current.draft)
            if just_saved:
                self._recovery.pass_over(current.draft)
            self.at_risk = ""
        except OSError as error:
            self.at_risk = (
                f"The editor cannot write in its folder ({error.strerror}). Unsaved work will be "
                "lost if the editor stops."
            )

    def read_again(self, discard: bool = False) -> None:
        """Load the file from disk again."""
        stored = OpenFile.read(self.stored.path) if self.stored else None
        if stored is None or stored.version is None:
            raise InputError("the file no longer exists; choose Save to write it again")
        had_work = self.has_work
        self.stored = stored
        self._replace(stored.version, had_work, discard)

    def save(self, name: str | None, overwrite: bool) -> None:
        """Save the section. Raise `Question` if the user must choose a name or confirm."""
        path, version = self._target(name, overwrite), self.current
        try:
            structure, input_error = Structure(section_of(version.keys, self.folder)), None
        except InputError as error:
            structure, input_error = None, error
        if structure and format_needed(structure.section) > structure.section.format:
            required = {"format": format_needed(structure.section)}
            version = replace(version, keys=required | version.keys | required)
        if is_toml(path):
            notices = write_toml(version, path)
            if input_error:
                notices.append("It cannot be analysed until its errors are corrected.")
        elif structure:
            save(structure, path)
            notices = []
        else:
            raise InputError(
                "a section with errors cannot be saved as a workbook; correct the errors, or "
                "save it as a .toml file"
            )
        notices += [f"The file does not include {rows}." for rows in unfinished_rows(version.keys)]
        self._last_saved_as.pop(version.draft, None)
        self.stored = OpenFile(path, version, {path.name: checksum(path)}, written_here=True)
        self.history.amend(version)
        self.notices.append(" ".join([f"Saved {path.name}.", *notices]))
        self._update_copy(just_saved=True)

    def suggested_name(self) -> str:
        stored, start = self.stored, self.current.start
        if name := self._last_saved_as.get(self.current.draft):
            return name
        if stored and (stored.version is None or stored.version.start is start):
            ending = ".xlsx" if stored.path.suffix.lower().startswith(".xls") else ".toml"
            return free_name(self.folder, stored.path.stem, ending)
        return free_name(self.folder, start.stem, ".toml")

    def _target(self, name: str | None, overwrite: bool) -> Path:
        stored = self.stored
        if name is not None:
            is_open_file = stored and name.strip() == stored.path.name and stored.replaceable
            path = (
                stored.path
                if stored and is_open_file
                else path_in_folder(self.folder, name, ENDINGS)
            )
            if path.exists() and not is_toml(path) and not is_open_file:
                why = (
                    f"{path.name} is not overwritten, because any columns and formatting that you "
                    "added would be lost."
                )
                raise Question("name", self.suggested_name(), why)
            if path.exists() and not overwrite:
                raise Question("exists", path.name)
            return path
        if stored is None:
            raise Question("name", self.suggested_name())
        if not stored.replaceable:
            why = (
                f"{stored.path.name} is not overwritten, because any columns and formatting that "
                "you added would be lost."
            )
            raise Question("name", self.suggested_name(), why)
        if stored.changed and not overwrite:
            raise Question("changed", stored.path.name)
        if stored.version and stored.version.start is not self.current.start and not overwrite:
            why = f"This section is not based on the present contents of {stored.path.name}."
            raise Question("name", self.suggested_name(), why)
        return stored.path
