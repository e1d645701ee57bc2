"""The ultimate moments over a grid of variants of one section."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from hullcollapse.analysis import collapse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.batches import Variant, in_batches
from hullcollapse.lsc.formulas.formula import name_of
from hullcollapse.lsc.registry import FORMULA_KINDS, find_family, find_formula, portable
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin, Section
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.runner import Runner
from hullcollapse.studies.sweeps.tally import CaseTally
from hullcollapse.studies.sweeps.variations import (
    OF_AGEING,
    OF_PANELS,
    Case,
    Quantity,
    aged_structure,
    listed_values,
    quantities,
    varied_method,
    varied_section,
)
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.garbage import seldom_collected
from hullcollapse.utilities.units import KILONEWTON_METRE

_CHUNK = 16

_FAULTS = FindingType(
    "cases-failed",
    WARNING,
    "`count` cases of a sweep could not be analysed",
    "{count:case} could not be analysed. No. {first}: {cause}.",
)


@dataclass(frozen=True, eq=False)
class Sweep(HasFindings):
    """One entry for each case; the last quantity varies fastest. A case that could not be analysed
    has NaN for its moments, and its cause under its number (from 0) in `faults`."""

    name: str
    values: dict[str, tuple[Any, ...]]
    hogging_kNm: Floats
    sagging_kNm: Floats
    faults: dict[int, str]
    method: Method


@dataclass(frozen=True, eq=False)
class _Grid:
    section: Section
    method: Method
    axes: dict[Quantity, list[Any]]
    # One case as it is laid out, if all of them have its lines.
    structure: Structure | None
    # Runs the finite elements of `curve = "fe"`.
    runner: Runner

    @property
    def shape(self) -> list[int]:
        return [len(values) for values in self.axes.values()]

    @seldom_collected()
    def __call__(self, number: int) -> Chunk:
        indices = range(number * _CHUNK, min((number + 1) * _CHUNK, math.prod(self.shape)))
        moments: dict[int, list[float]] = {}
        chunk: Chunk = {"faults": [], "findings": []}
        for one in in_batches(self._variants(indices, chunk["faults"])):
            index = one.label
            try:
                solution, findings = collapse(one.division(), one.curves(), one.method)
            except InputError as error:
                chunk["faults"].append([index, str(error.problems[0])])
                continue
            moments[index] = [path.ultimate / KILONEWTON_METRE for path in solution.paths.values()]
            chunk["findings"].append([index, [one.stored() for one in findings]])
        return chunk | {"moments": [moments.get(index, [None, None]) for index in indices]}

    def _variants(self, indices: range, faults: list[Any]) -> Iterator[Variant]:
        structure, shaped_by = None, list[Any]()
        for index in indices:
            place = zip(self.axes.items(), np.unravel_index(index, self.shape), strict=True)
            case = {quantity: values[i] for (quantity, values), i in place}
            shaping = [value for quantity, value in case.items() if quantity.changes_section]
            try:
                if structure is None or shaping != shaped_by:
                    structure, shaped_by = self._laid_out(case), shaping
                aged, method = aged_structure(structure, case), varied_method(self.method, case)
            except InputError as error:
                faults.append([index, str(error.problems[0])])
                continue
            yield Variant(aged, method, label=index, runner=self.runner)

    def _laid_out(self, case: Case) -> Structure:
        section = varied_section(self.section, case)
        if self.structure is None:
            return Structure(section)
        return self.structure if section is self.section else self.structure.replated(section)


def _common_structure(section: Section, axes: Mapping[Quantity, list[Any]]) -> Structure | None:
    """Each gap and overlap is judged against a limit that goes by the scantlings. So where the
    extreme cases are joined alike and with the same remarks, all between them are too."""
    shaping = {quantity: set(axes[quantity]) for quantity in axes if quantity.changes_section}
    if not shaping:
        return Structure(section)
    if any(quantity.name == "profile" for quantity in shaping):
        return None
    extremes = [sorted({min(values), max(values)}) for values in shaping.values()]
    if math.prod(map(len, extremes)) > math.prod(map(len, shaping.values())) / 2:
        return None
    cases = (dict(zip(shaping, values, strict=True)) for values in product(*extremes))
    try:
        structures = (Structure(varied_section(section, case)) for case in cases)
        first = next(structures)
        alike = (one.lines == first.lines and not one.geometry.hooked for one in structures)
        return first if all(alike) and not first.geometry.hooked else None
    except InputError:
        # The cases at fault tell of it themselves.
        return None


def sweep(
    section: Section, asked: Method, runner: Runner, vary: Mapping[str, Iterable[Any]]
) -> Sweep:
    method = section.method.overridden(asked)
    given = listed_values(vary)
    count = math.prod(len(values) for values in given.values())
    if not given or not 0 < count <= limits.SWEEP_CASES:
        raise InputError(
            f"vary something, in 1 to {limits.SWEEP_CASES:,} cases (found {count * bool(given):,})"
        )
    axes = {
        quantity: [_value(quantity, v, method) for v in values]
        for quantity, values in zip(quantities(given, section), given.values(), strict=True)
    }
    _refuse_half_corrosion({quantity.name for quantity in axes}, method)
    # How the file was read is told once, and is no part of a stored case.
    as_read, section = section.origin.notes, section.read_from(Origin())
    grid = _Grid(
        section,
        portable(method),
        axes,
        _common_structure(section, axes),
        Runner(runner.jobs, runner.scheduler),
    )

    moments, faults, tally = np.empty((count, 2)), dict[int, str](), CaseTally()
    inputs = [section, grid.method, list(given), list(axes.values())]
    of_run = list[Finding]()
    curves = [v for quantity, values in axes.items() if quantity.name == "curve" for v in values]
    # Finite elements spread their own runs over the cores.
    slow = any(find_family(curve).slow for curve in curves or [method.curve])
    cases = replace(runner, jobs=1, scheduler=None) if slow else runner
    for number, chunk in cases.run(grid, math.ceil(count / _CHUNK), inputs, of_run, False):
        moments[number * _CHUNK : (number + 1) * _CHUNK] = np.array(chunk["moments"], float)
        faults |= dict(chunk["faults"])
        for index, stored in chunk["findings"]:
            tally.add(index, map(Finding.restored, stored))
    faults = dict(sorted(faults.items()))
    if len(faults) == count:
        raise InputError(f"no case could be analysed; in the first, {faults[0]}")
    told = [*as_read, *tally.findings(count), *of_run]
    if faults:
        told.insert(0, _FAULTS(count=len(faults), first=min(faults) + 1, cause=faults[min(faults)]))
    places = np.unravel_index(np.arange(count), grid.shape)
    values = {
        text: tuple(_shown(values[i]) for i in place)
        for (text, values), place in zip(given.items(), places, strict=True)
    }
    return Sweep(
        section.name,
        values,
        moments[:, 0],
        moments[:, 1],
        faults,
        method,
        findings=tuple(told),
    )


def _shown(value: Any) -> Any:
    return name_of(value) if callable(value) else value


def _value(quantity: Quantity, value: Any, method: Method) -> Any:
    """The value, checked before any case runs."""
    if quantity.name in FORMULA_KINDS:
        return find_formula(
            FORMULA_KINDS[quantity.name], value.lower() if isinstance(value, str) else value
        )
    if quantity.name == "curve":
        return find_family(Method(curve=value).curve)
    value = _shown(value)
    if quantity.name in OF_PANELS:
        return quantity.checked(value)
    varied_method(method, {quantity: value})
    return value


def _refuse_half_corrosion(names: set[str], method: Method) -> None:
    corroding = names & OF_AGEING.keys()
    if corroding and not {"years", "corrosion_rate"} <= names:
        raise InputError("corrosion needs both years and corrosion_rate; one value is enough")
    if corroding and ("scantlings" in names or method.scantlings != "gross"):
        raise InputError("corrosion by years starts from gross scantlings; leave out scantlings")
