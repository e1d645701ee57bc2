"""Validate and analyse a section's keys with the code that the commands use."""

import json
from collections import OrderedDict
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from threading import Lock

from hullcollapse.analysis import analyse
from hullcollapse.best_estimate import with_best_estimate
from hullcollapse.editor.outcome.hidden_errors import hidden_errors
from hullcollapse.editor.sheets.keys import Keys, file_keys, value_at
from hullcollapse.elements.division import Division, Structure
from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.files.source import Source
from hullcollapse.files.toml.format import TABLE_READERS
from hullcollapse.findings.collection import Findings
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin, Section
from hullcollapse.result import Result
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.utilities.garbage import seldom_collected

_CACHE_SIZE = 6
# The keys as JSON, and the name of the damage case.
_Key = tuple[str, str | None]


def named_tables(keys: Keys) -> list[KeyPath]:
    """The paths of the keys that name a table file instead of listing its rows."""
    panels = value_at(keys, ("method", "panels")) or ()
    paths = [("method", "chart"), *(("method", "panels", name, "curve_table") for name in panels)]
    return [path for path in paths if isinstance(value_at(keys, path), str)]


def section_of(keys: Keys, folder: Path) -> Section:
    """Build the section from its keys. Table files are read from `folder`."""
    values, source = file_keys(keys), Source(folder)
    for path in named_tables(keys):
        values["method"] = deepcopy(values["method"])
        reader = TABLE_READERS[str(path[-1])]
        try:
            value_at(values, path[:-1])[path[-1]] = reader(folder / value_at(values, path), source)
        except InputError as error:
            raise InputError(*(Problem(str(problem), path) for problem in error.problems)) from None
    return Section(**values).read_from(Origin(notes=tuple(source.notes)))


class Evaluation:
    """The structure, division and result of a section's keys.

    A stage that was not reached is None, and `problems` gives the reasons. If the section has no
    damage case named `damage`, it is analysed intact and `self.damage` is None.
    """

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
            self.problems += [*error.problems, *hidden_errors(keys, error.problems)]
            return
        try:
            self.structure = structure = Structure(section)
            self._analyse(structure, damage)
        except InputError as error:
            self.problems += error.problems

    def _analyse(self, structure: Structure, damage: str | None) -> None:
        method = structure.section.method
        case = next((case for case in structure.section.damage if case.name == damage), None)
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
        """The rule check or its error. None if there is no result or no ship data."""
        if not (self.result and self.structure and self.structure.section.has_loads):
            return None
        try:
            with seldom_collected():
                return check(self.structure, Method())
        except InputError as error:
            return error


class Evaluations:
    """A cache of recent evaluations, so that the same keys are not analysed twice."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, Lock()
        self._cache = OrderedDict[_Key, Evaluation]()
        # A lock for each evaluation that is under way.
        self._under_way: dict[_Key, Lock] = {}

    @property
    def busy(self) -> bool:
        return bool(self._under_way)

    def of(self, keys: Keys, damage: str | None) -> Evaluation:
        """The evaluation of these keys. If another thread is making it, wait for that thread."""
        key = (json.dumps(keys), damage)
        with self._lock:
            turn = self._under_way.setdefault(key, Lock())
        with turn:
            try:
                return self._cached(key, keys, damage)
            finally:
                self._under_way.pop(key, None)

    def _cached(self, key: _Key, keys: Keys, damage: str | None) -> Evaluation:
        with self._lock:
            known = self._cache.get(key)
        # A table file that the method names may have changed on disk.
        if known is None or (named_tables(keys) and not self._is_current(known)):
            known = Evaluation(keys, self._folder, damage)
        with self._lock:
            self._cache[key] = known
            self._cache.move_to_end(key)
            if len(self._cache) > _CACHE_SIZE:
                self._cache.popitem(last=False)
        return known

    def _is_current(self, known: Evaluation) -> bool:
        try:
            section = section_of(known.keys, self._folder)
        except InputError:
            return False
        return bool(known.structure and known.structure.section == section)


def _refuse_slow(method: Method) -> None:
    if (family := find_family(method.curve)).slow:
        cause = (
            f"{family.name} curves take minutes, so the editor does not run them; set curve to "
            "calibrated, which was fitted to them, or save the file and run `hullcollapse analyse`"
        )
        raise InputError(Problem(cause, ("method", "curve")))
