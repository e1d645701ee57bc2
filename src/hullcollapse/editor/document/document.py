"""The section that is open: its history, its file, and the unsaved work between the two."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hullcollapse.editor.document.history import History, Version
from hullcollapse.editor.document.recovery import Recovery, Unsaved
from hullcollapse.editor.document.saving import (
    Question,
    Stored,
    beside,
    checksum,
    free_name,
    write_toml,
)
from hullcollapse.editor.document.start import is_toml
from hullcollapse.editor.outcome.evaluation import section_of
from hullcollapse.editor.sheets.keys import left_out
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.plain import format_needed
from hullcollapse.files.section_file import check_target, save

ENDINGS = (".toml", ".xlsx")


class Document:
    """`notices` are for the user, and whoever shows them takes them."""

    def __init__(self, path: Path | None) -> None:
        if path and not path.exists():
            if path.suffix.lower() not in ENDINGS:
                raise InputError(f"{path}: no such file; a new one ends in {' or '.join(ENDINGS)}")
            check_target(path, [])
        # A name such as . has no folder that it lies in.
        path = path and (path.resolve() if path.is_dir() else path)
        self.folder = path.parent if path else Path.cwd()
        self.stored = Stored.read(path) if path else None
        self.history, self.notices = History(), list[str]()
        self._recovery = Recovery(self.folder, path.name if path else "")
        # Why unsaved work cannot be kept, if it cannot.
        self.at_risk = ""
        # By draft: the other file that restored work belongs to.
        self._last_saved_as: dict[str, str] = {}
        self._recover()

    def _recover(self) -> None:
        damaged = self._recovery.search()
        latest = next((kept for kept in self.kept if not kept.passed_over), None)
        if latest and latest.file and not self.stored:
            # Work that began with no file has been saved as one since.
            with suppress(InputError):
                self.stored = Stored.read(self.folder / latest.file)
        version = self._settle_with_file(latest) if latest else None
        if self.saved and not self.history.now:
            self.history.add(self.saved)
        if latest and version and version != self.saved:
            self._show_restored(latest, version)
        elif version:
            with suppress(OSError):
                self._recovery.discard(version.draft)
        self.notices += [
            f"{name} should hold unsaved work, but cannot be read; it is left." for name in damaged
        ]

    def _settle_with_file(self, unsaved: Unsaved) -> Version:
        """The work as a version of the file, which may have changed since the work was kept."""
        version, stored = unsaved.version, self.stored
        if not stored or not self._is_of_open_file(unsaved):
            return version
        if stored.sums != unsaved.sums:
            if self.saved and self.saved.keys == version.keys:
                # The editor was stopped just as it had saved.
                return replace(version, start=self.saved.start)
            if self.saved:
                self.history.add(self.saved)
            # To save is now to overwrite another's change, so that must be asked.
            began = Version(version.start, version.start.keys) if unsaved.of_file else None
            stored.sums, stored.version = dict.fromkeys(stored.sums, "other"), began
        elif unsaved.of_file and self.saved:
            # The file was written by amending the text that this work began with.
            stored.version = replace(self.saved, start=version.start)
        return version

    def _is_of_open_file(self, unsaved: Unsaved) -> bool:
        return self.stored is not None and self.folder / unsaved.file == self.stored.path

    def _show_restored(self, unsaved: Unsaved, version: Version) -> None:
        words = "Your unsaved work is restored."
        if unsaved.of_file and not self._is_of_open_file(unsaved):
            self._last_saved_as[version.draft] = unsaved.file
            words = f"Your unsaved work is restored. It was last saved as {unsaved.file}."
        if self.stored and self.history.now and not self.has_work:
            words += " Undo goes back to the file."
        self.notices.append(words)
        self.begin(version)

    @property
    def kept(self) -> list[Unsaved]:
        """Unsaved work other than the section that is shown."""
        return self._recovery.others(self.history.now.draft if self.history.now else None)

    def _kept(self, draft: str) -> Unsaved:
        for unsaved in self.kept:
            if unsaved.version.draft == draft:
                return unsaved
        raise InputError("that work is no longer kept")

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
        return self.stored.version if self.stored else None

    @property
    def now(self) -> Version:
        if self.history.now is None:
            raise InputError("no section is open yet; start one with New, or import one")
        return self.history.now

    @property
    def unsaved(self) -> bool:
        return self.history.now != self.saved

    @property
    def has_work(self) -> bool:
        """Whether there is anything that the file, an example or an import cannot give again."""
        now, saved = self.history.now, self.saved
        if now is None:
            return False
        if saved and saved.start is now.start:
            return now != saved or bool(left_out(now.keys))
        return now.keys != now.start.keys

    def add(self, version: Version) -> None:
        """An edit of the section that is shown."""
        if version != self.history.now:
            self.history.add(version)
        self._keep()

    def begin(self, version: Version, discard: bool = False) -> None:
        """Another section. The one shown stays an undo away, and is kept unless `discard`."""
        self._replace(version, self.has_work, discard)

    def _replace(self, version: Version, had_work: bool, discard: bool) -> None:
        old = self.history.now
        self.history.add(version)
        untouched = old and old.keys == old.start.keys and not had_work
        if old and (discard or untouched):
            self._recovery.discard(old.draft)
        elif old and not had_work:
            self._recovery.withdraw(old.draft)
        self._keep()

    def step(self, way: int) -> None:
        old, had_work = self.history.now, self.has_work
        self.history.step(way)
        if old and old.draft != self.now.draft and not had_work:
            self._recovery.withdraw(old.draft)
        self._keep()

    def renew_copy(self) -> None:
        """Another editor of this file may have removed the copy, when its user saved."""
        if self.history.now and self._recovery.is_missing(self.now.draft):
            self._keep()

    def _keep(self, just_saved: bool = False) -> None:
        now, stored = self.now, self.stored
        try:
            # An example or import that is untouched must not take the place of work on a restart.
            if self.has_work or (self.unsaved and not self.kept):
                of_file = self.saved is not None and self.saved.start is now.start
                file, sums = (stored.path.name, stored.sums) if stored else ("", {})
                self._recovery.keep(now, file, sums, of_file, just_saved)
            elif just_saved:
                self._recovery.discard(now.draft)
            else:
                self._recovery.withdraw(now.draft)
            if just_saved:
                self._recovery.pass_over(now.draft)
            self.at_risk = ""
        except OSError as error:
            self.at_risk = (
                f"Unsaved work would not outlast the editor, which cannot write in its folder: "
                f"{error.strerror}."
            )

    def read_again(self, discard: bool = False) -> None:
        stored = Stored.read(self.stored.path) if self.stored else None
        if stored is None or stored.version is None:
            raise InputError("the file is no longer there; save to write it again")
        had_work = self.has_work
        self.stored = stored
        self._replace(stored.version, had_work, discard)

    def save(self, name: str | None, overwrite: bool) -> None:
        """It raises a Question where it would lose something that the user has not given up."""
        path, version = self._target(name, overwrite), self.now
        try:
            structure, fault = Structure(section_of(version.keys, self.folder)), None
        except InputError as error:
            structure, fault = None, error
        if structure and format_needed(structure.section) > structure.section.format:
            needed = {"format": format_needed(structure.section)}
            version = replace(version, keys=needed | version.keys | needed)
        if is_toml(path):
            notices = write_toml(version, path)
            notices += ["It has errors, so no command will take it yet."] * bool(fault)
        elif structure:
            save(structure, path)
            notices = []
        else:
            raise InputError("a workbook holds only a sound section; mend it, or save as .toml")
        notices += [f"The file lacks {rows}." for rows in left_out(version.keys)]
        self._last_saved_as.pop(version.draft, None)
        self.stored = Stored(path, version, {path.name: checksum(path)}, ours=True)
        self.history.amend(version)
        self.notices.append(" ".join([f"Saved {path.name}.", *notices]))
        self._keep(just_saved=True)

    def suggested_name(self) -> str:
        stored, start = self.stored, self.now.start
        if name := self._last_saved_as.get(self.now.draft):
            return name
        if stored and (stored.version is None or stored.version.start is start):
            ending = ".xlsx" if stored.path.suffix.lower().startswith(".xls") else ".toml"
            return free_name(self.folder, stored.path.stem, ending)
        return free_name(self.folder, start.stem, ".toml")

    def _target(self, name: str | None, overwrite: bool) -> Path:
        stored = self.stored
        if name is not None:
            own = stored and name.strip() == stored.path.name and stored.replaceable
            path = stored.path if stored and own else beside(self.folder, name, ENDINGS)
            if path.exists() and not is_toml(path) and not own:
                why = f"{path.name} may hold columns and formatting of your own, so it is kept."
                raise Question("name", self.suggested_name(), why)
            if path.exists() and not overwrite:
                raise Question("exists", path.name)
            return path
        if stored is None:
            raise Question("name", self.suggested_name())
        if not stored.replaceable:
            why = f"{stored.path.name} stays as it is, with any columns and formatting of your own."
            raise Question("name", self.suggested_name(), why)
        if stored.changed and not overwrite:
            raise Question("changed", stored.path.name)
        if stored.version and stored.version.start is not self.now.start and not overwrite:
            why = f"This section did not come from {stored.path.name} as it is now."
            raise Question("name", self.suggested_name(), why)
        return stored.path
