"""Take a section's keys as far as they go, by the code that the commands use."""

import json
from collections import OrderedDict
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from threading import Lock

from hullcollapse.analysis import Result, analyse
from hullcollapse.best_estimate import with_best_estimate
from hullcollapse.editor.outcome.faults import hidden_faults
from hullcollapse.editor.sheets.keys import Keys, found, of_file
from hullcollapse.elements.division import Division, Structure
from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.files.source import Source
from hullcollapse.files.toml.format import TABLE_READERS
from hullcollapse.findings.collection import Findings
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin, Section
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.utilities.garbage import seldom_collected

_REMEMBERED = 6


def named_tables(keys: Keys) -> list[KeyPath]:
    """The keys that give the name of a file in place of its rows."""
    panels = found(keys, ("method", "panels")) or ()
    paths = [("method", "chart"), *(("method", "panels", name, "curve_table") for name in panels)]
    return [path for path in paths if isinstance(found(keys, path), str)]


def section_of(keys: Keys, folder: Path) -> Section:
    own, source = of_file(keys), Source(folder)
    for path in named_tables(keys):
        own["method"] = deepcopy(own["method"])
        reader = TABLE_READERS[str(path[-1])]
        try:
            found(own, path[:-1])[path[-1]] = reader(folder / found(own, path), source)
        except InputError as error:
            raise InputError(*(Problem(str(one), path) for one in error.problems)) from None
    return Section(**own).read_from(Origin(notes=tuple(source.notes)))


class Evaluation:
    """Each stage is None if it was not reached, and `problems` then say why. A `damage` that the
    section does not have is left out, and `self.damage` shows that."""

    @seldom_collected()
    def __init__(self, keys: Keys, folder: Path, damage: str | None = None) -> None:
        self.keys, self.problems = keys, list[Problem]()
        self.damage: str | None = None
        self.structure: Structure | None = None
        self.division: Division | None = None
        self.result: Result | None = None
        try:
            section = section_of(keys, folder)
        except InputError as error:
            self.problems += [*error.problems, *hidden_faults(keys, error.problems)]
            return
        try:
            self.structure = structure = Structure(section)
            self._bend(structure, damage)
        except InputError as error:
            self.problems += error.problems

    def _bend(self, structure: Structure, damage: str | None) -> None:
        method = structure.section.method
        case = next((one for one in structure.section.damage if one.name == damage), None)
        self.damage = case.name if case else None
        try:
            _refuse_slow(method)
            self.result = analyse(structure, Method(), damage=case)
            self.division = self.result.solution.division
        except InputError as error:
            self.problems += error.problems
            self.division = structure.divide(method, case)

    @property
    def findings(self) -> Findings:
        if self.result:
            return Findings(self.result.findings)
        return self.division.findings.with_pending_as_notes() if self.division else Findings()

    @cached_property
    def with_best_estimate(self) -> Result | None:
        with seldom_collected():
            return with_best_estimate(self.result) if self.result else None

    @cached_property
    def assessment(self) -> Assessment | InputError | None:
        """None if there is no sound section, or no ship to check."""
        if not (self.result and self.structure and self.structure.section.ship):
            return None
        try:
            with seldom_collected():
                return check(self.structure, Method())
        except InputError as error:
            return error


class Evaluations:
    """The last few, so that the saved section, a trial and the check are not analysed twice."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, Lock()
        self._known = OrderedDict[tuple[str, str | None], Evaluation]()

    def of(self, keys: Keys, damage: str | None) -> Evaluation:
        key = (json.dumps(keys), damage)
        with self._lock:
            known = self._known.get(key)
        # A table that the method names may have changed on disk.
        if known is None or (named_tables(keys) and not self._holds(known)):
            known = Evaluation(keys, self._folder, damage)
        with self._lock:
            self._known[key] = known
            self._known.move_to_end(key)
            if len(self._known) > _REMEMBERED:
                self._known.popitem(last=False)
        return known

    def _holds(self, known: Evaluation) -> bool:
        try:
            section = section_of(known.keys, self._folder)
        except InputError:
            return False
        return bool(known.structure and known.structure.section == section)


def _refuse_slow(method: Method) -> None:
    if (family := find_family(method.curve)).slow:
        cause = (
            f"{family.name} curves take minutes, so the editor does not run them; work with "
            "calibrated, which was fitted to them, or save and use `analyse`"
        )
        raise InputError(Problem(cause, ("method", "curve")))
