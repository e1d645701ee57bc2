"""The section that is open: its history, its file, and the unsaved work between the two."""

from dataclasses import replace
from pathlib import Path

from hullcollapse.editor.document.history import History, Version
from hullcollapse.editor.document.recovery import Recovery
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
from hullcollapse.editor.sheets.keys import LOOSE
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted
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
        self.history, self._recovery = History(), Recovery(self.folder)
        # Why unsaved work cannot be kept, if it cannot.
        self.at_risk = ""
        if self.saved:
            self.history.add(self.saved)
        self._recover()

    def _recover(self) -> None:
        unsaved, self.notices = self._recovery.take_up(self.stored)
        if unsaved is None:
            return
        version, stored = unsaved.version, self.stored
        if stored and stored.sums != unsaved.sums:
            # To save is now to overwrite another's change, so that must be asked.
            began = Version(version.start, version.start.keys) if unsaved.of_file else None
            stored.sums, stored.version = dict.fromkeys(stored.sums, "other"), began
        elif unsaved.of_file and self.saved:
            version = replace(version, start=self.saved.start)
        back = " Undo goes back to the file." * bool(self.history.now)
        self.notices.insert(0, f"Your unsaved work is restored.{back}")
        self.add(version)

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

    def add(self, version: Version) -> None:
        if version != self.history.now:
            self.history.add(version)
        self._keep()

    def step(self, way: int) -> None:
        self.history.step(way)
        self._keep()

    def _keep(self) -> None:
        try:
            if self.unsaved:
                self._recovery.keep(self.now, self.stored)
            else:
                self._recovery.drop()
            self.at_risk = ""
        except OSError as error:
            self.at_risk = (
                f"Unsaved work would not outlast the editor, which cannot write in its folder: "
                f"{error.strerror}."
            )

    def read_again(self) -> None:
        """What was here stays one undo away."""
        stored = Stored.read(self.stored.path) if self.stored else None
        if stored is None or stored.version is None:
            raise InputError("the file is no longer there; save to write it again")
        self.stored = stored
        self.add(stored.version)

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
        if lines := len(version.keys.get(LOOSE, ())):
            notices.append(f"The file lacks {counted(lines, 'line')} without scantlings.")
        self.stored = Stored(path, version, {path.name: checksum(path)}, ours=True)
        self.history.amend(version)
        self.notices.append(" ".join([f"Saved {path.name}.", *notices]))
        self._keep()

    def suggested_name(self) -> str:
        stored, start = self.stored, self.now.start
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
