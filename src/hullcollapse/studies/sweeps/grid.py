"""Compute the ultimate moments for every combination of the varied quantities."""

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
from hullcollapse.lsc.families.fe import with_solver
from hullcollapse.lsc.formulas.formula import name_of
from hullcollapse.lsc.registry import FORMULA_KINDS, find_family, find_formula, portable
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin, Section
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.runner import Runner
from hullcollapse.studies.sweeps.tally import CaseTally
from hullcollapse.studies.sweeps.variations import (
    AGEING_QUANTITIES,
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

# Cases per chunk.
_CHUNK = 16

_NOT_ANALYSED = FindingType(
    "cases-failed",
    WARNING,
    "`count` cases of a sweep could not be analysed",
    "{count:case} could not be analysed. The first is case {first}: {cause}.",
)


@dataclass(frozen=True, eq=False)
class Sweep(HasFindings):
    """The ultimate moments for every combination of the varied values, as returned by `sweep`.

    Each combination is a case. The cases are ordered so that the last quantity varies fastest.

    Attributes
    ----------
    name : str
        The name of the section.
    values : dict[str, tuple]
        For each varied quantity, its value in each case, in the unit in which it was given.
    hogging_kNm, sagging_kNm : numpy.ndarray
        The ultimate moments of each case, in kNm. They are NaN for the cases in `faults`.
    faults : dict[int, str]
        Why a case could not be analysed, by the index of the case, counted from 0.
    method : Method
        The options that were used, except where the sweep varies them.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sweep = hc.sweep(hc.example("box-girder"), {"thickness@deck": [8, 12]}, jobs=1)
    >>> for thickness, moment in zip(sweep.values["thickness@deck"], sweep.sagging_kNm):
    ...     print(f"{thickness} mm: {moment / 1000:.0f} MNm")
    8 mm: 20 MNm
    12 mm: 25 MNm
    """

    name: str
    values: dict[str, tuple[Any, ...]]
    hogging_kNm: Floats
    sagging_kNm: Floats
    faults: dict[int, str]
    method: Method


@dataclass(frozen=True, eq=False)
class _Grid:
    """Computes a chunk of cases when it is called with the chunk's number."""

    section: Section
    method: Method
    axes: dict[Quantity, list[Any]]
    # The layout of one case, if every case has the same geometry and can reuse it.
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
        for variant in in_batches(self._variants(indices, chunk["faults"])):
            index = variant.label
            try:
                solution, findings = collapse(variant.division(), variant.curves(), variant.method)
            except InputError as error:
                chunk["faults"].append([index, str(error.problems[0])])
                continue
            moments[index] = [path.ultimate / KILONEWTON_METRE for path in solution.paths.values()]
            chunk["findings"].append([index, [finding.stored() for finding in findings]])
        return chunk | {"moments": [moments.get(index, [None, None]) for index in indices]}

    def _variants(self, indices: range, faults: list[Any]) -> Iterator[Variant]:
        """Yield the variant for each case, and add any case that cannot be built to `faults`."""
        structure, previous_values = None, list[Any]()
        for index in indices:
            indexed = zip(self.axes.items(), np.unravel_index(index, self.shape), strict=True)
            case = {quantity: values[i] for (quantity, values), i in indexed}
            section_values = [value for quantity, value in case.items() if quantity.changes_section]
            try:
                if structure is None or section_values != previous_values:
                    structure, previous_values = self._laid_out(case), section_values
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
    """Return a layout that every case can reuse, or None if each case needs a separate layout.

    The tolerance for each gap and overlap depends on the scantlings. If the extreme cases are
    joined in the same way and have the same findings, so do all cases between them. The exception
    is a free edge that turns back, where a gap can appear and vanish between two thicknesses.
    """
    section_values = {
        quantity: set(axes[quantity]) for quantity in axes if quantity.changes_section
    }
    if not section_values:
        return Structure(section)
    if any(quantity.name == "profile" for quantity in section_values):
        return None
    extremes = [sorted({min(values), max(values)}) for values in section_values.values()]
    if math.prod(map(len, extremes)) > math.prod(map(len, section_values.values())) / 2:
        return None
    cases = (dict(zip(section_values, values, strict=True)) for values in product(*extremes))
    try:
        structures = (Structure(varied_section(section, case)) for case in cases)
        first = next(structures)
        identical = all(
            other.lines == first.lines and not other.geometry.edge_turns_back
            for other in structures
        )
        return first if identical and not first.geometry.edge_turns_back else None
    except InputError:
        # Each case that has this error reports it when the case is laid out.
        return None


def sweep(
    section: Section, overrides: Method, runner: Runner, vary: Mapping[str, Iterable[Any]]
) -> Sweep:
    """Analyse every combination of the values in `vary`, in chunks."""
    method = section.method.overridden(overrides)
    given = listed_values(vary)
    count = math.prod(len(values) for values in given.values()) if given else 0
    if not 0 < count <= limits.SWEEP_CASES:
        raise InputError(
            f"`vary` should give from 1 to {limits.SWEEP_CASES:,} cases (found {count:,})"
        )
    axes = {
        quantity: [_checked_value(quantity, value, method) for value in values]
        for quantity, values in zip(quantities(given, section), given.values(), strict=True)
    }
    _check_ageing({quantity.name for quantity in axes}, method)
    # The findings from reading the file are reported once, and are not stored with each case.
    file_findings, section = section.origin.notes, section.read_from(Origin())
    grid = _Grid(
        section,
        portable(method),
        axes,
        _common_structure(section, axes),
        Runner(runner.jobs, runner.scheduler),
    )

    moments, faults, tally = np.empty((count, 2)), dict[int, str](), CaseTally()
    inputs = [section, grid.method, list(given), list(axes.values())]
    run_findings = list[Finding]()
    curves = [
        curve for quantity, values in axes.items() if quantity.name == "curve" for curve in values
    ]
    # Finite element curves distribute their runs over the cores, so their cases run in turn.
    slow = any(find_family(curve).slow for curve in curves or [method.curve])
    if slow:
        # The default solver depends on the machine, so a stored run must state which one it used.
        method = with_solver(method, runner)
        inputs.append(method.solver)
    case_runner = replace(runner, jobs=1, scheduler=None) if slow else runner
    chunks = math.ceil(count / _CHUNK)
    for number, chunk in case_runner.run(grid, chunks, inputs, run_findings, False):
        moments[number * _CHUNK : (number + 1) * _CHUNK] = np.array(chunk["moments"], float)
        faults |= dict(chunk["faults"])
        for index, stored in chunk["findings"]:
            tally.add(index, map(Finding.restored, stored))
    faults = dict(sorted(faults.items()))
    if len(faults) == count:
        raise InputError(f"no case could be analysed; in the first, {faults[0]}")
    findings = [*file_findings, *tally.findings(count), *run_findings]
    if faults:
        first = min(faults)
        findings.insert(0, _NOT_ANALYSED(count=len(faults), first=first + 1, cause=faults[first]))
    value_indices = np.unravel_index(np.arange(count), grid.shape)
    values = {
        text: tuple(_display_value(values[i]) for i in indices)
        for (text, values), indices in zip(given.items(), value_indices, strict=True)
    }
    return Sweep(
        section.name,
        values,
        moments[:, 0],
        moments[:, 1],
        faults,
        method,
        findings=tuple(findings),
    )


def _display_value(value: Any) -> Any:
    return name_of(value) if callable(value) else value


def _checked_value(quantity: Quantity, value: Any, method: Method) -> Any:
    """Check a value before any case runs, and return it in the form that the cases use."""
    if quantity.name in FORMULA_KINDS:
        return find_formula(
            FORMULA_KINDS[quantity.name], value.lower() if isinstance(value, str) else value
        )
    if quantity.name == "curve":
        return find_family(Method(curve=value).curve)
    value = _display_value(value)
    if quantity.name in OF_PANELS:
        return quantity.checked(value)
    varied_method(method, {quantity: value})
    return value


def _check_ageing(names: set[str], method: Method) -> None:
    corroding = names & AGEING_QUANTITIES.keys()
    if corroding and not {"years", "corrosion_rate"} <= names:
        raise InputError(
            "a sweep of corrosion needs both years and corrosion_rate; one value of each is enough"
        )
    if corroding and ("scantlings" in names or method.scantlings != "gross"):
        raise InputError(
            "a sweep over years starts from the gross scantlings; leave out `scantlings`"
        )
