"""Compute the ultimate moments, and on request the utilisation, for every case of a sweep."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from hullcollapse.analysis import collapse, solve
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.batches import Variant, in_batches
from hullcollapse.lsc.families.fe import with_solver
from hullcollapse.lsc.formulas.formula import name_of
from hullcollapse.lsc.registry import FORMULA_KINDS, find_family, find_formula, portable
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin, Section
from hullcollapse.result import Result, Solution
from hullcollapse.rules.assessment import FAILS_GAUGED, Assessment, check
from hullcollapse.rules.casualty.cases import GivenCasualty
from hullcollapse.rules.rule_choice import refuse_unknown_rule
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.runner import Runner
from hullcollapse.studies.sweeps.casualties import VariedCasualty
from hullcollapse.studies.sweeps.checking import (
    Outcome,
    outcome_fields,
    stored_outcome,
    with_plug_ins,
)
from hullcollapse.studies.sweeps.result import Sweep
from hullcollapse.studies.sweeps.tally import CaseTally
from hullcollapse.studies.sweeps.variations import (
    AGEING_QUANTITIES,
    OF_CASUALTY,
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
from hullcollapse.utilities.garbage import seldom_collected
from hullcollapse.utilities.units import KILONEWTON_METRE

# Cases per chunk. A check takes far longer than an analysis, so its chunks are smaller.
_CHUNK, _CHECKED_CHUNK = 16, 4
_NO_CASUALTY = GivenCasualty()

_NOT_ANALYSED = FindingType(
    "cases-failed",
    WARNING,
    "`count` cases of a sweep could not be analysed",
    "{count:case} could not be analysed. The first is case {first}: {cause}.",
)


@dataclass(frozen=True, eq=False)
class _Grid:
    """Computes a chunk of cases when it is called with the chunk's number."""

    section: Section
    # If the cases are checked, this has only the caller's options, because a rule has its method.
    method: Method
    axes: dict[Quantity, list[Any]]
    # The layout of one case, if every case has the same geometry and can reuse it.
    structure: Structure | None
    # Runs the finite elements of `curve = "fe"`.
    runner: Runner
    casualty: VariedCasualty
    is_checked: bool
    rule: str | None

    @property
    def chunk_size(self) -> int:
        return _CHECKED_CHUNK if self.is_checked else _CHUNK

    @property
    def shape(self) -> list[int]:
        return [len(values) for values in self.axes.values()]

    @seldom_collected()
    def __call__(self, number: int) -> Chunk:
        size = self.chunk_size
        indices = range(number * size, min((number + 1) * size, math.prod(self.shape)))
        moments: dict[int, list[float]] = {}
        chunk: Chunk = {"faults": [], "findings": []}
        variants = self._variants(indices, chunk["faults"])
        for variant in variants if self.is_checked or self.casualty else in_batches(variants):
            index = variant.label
            try:
                solution, findings = self._solved(variant, chunk)
            except InputError as error:
                chunk["faults"].append([index, str(error.problems[0])])
                continue
            moments[index] = [path.ultimate / KILONEWTON_METRE for path in solution.paths.values()]
            chunk["findings"].append([index, [finding.stored() for finding in findings]])
        return chunk | {"moments": [moments.get(index, [None, None]) for index in indices]}

    def _solved(self, variant: Variant, chunk: Chunk) -> tuple[Solution, Iterable[Finding]]:
        """Bend a case to collapse. If it is checked, also add its outcome to the chunk."""
        structure, method, case = variant.structure, variant.method, self._case(variant.label)
        if self.is_checked:
            assessment, result = self._checked(variant)
            chunk.setdefault("outcomes", []).append([variant.label, stored_outcome(assessment)])
            # The gaugings already include a loss, so the loss with age must not come off them.
            is_aged = any(quantity.name == "years" for quantity in case)
            return result.solution, [
                finding
                for finding in assessment.findings
                if not (is_aged and finding.finding_type is FAILS_GAUGED)
            ]
        if not self.casualty:
            return collapse(variant.division(), variant.curves(), method)
        casualty = self.casualty.of(case)
        heel = casualty.case.heel_deg or 0.0
        result = solve(structure.divide(method), method, heel, None, self.runner)
        if casualty.damage:
            damaged = structure.divide(method, casualty.damage)
            result = solve(damaged, method, heel, result, self.runner)
        return result.solution, result.findings

    def _checked(self, variant: Variant) -> tuple[Assessment, Result]:
        """Check a case. The result is that of its casualty, or else of the intact section."""
        only = [self.casualty.of(self._case(variant.label))] if self.casualty else []
        assessment = check(variant.structure, variant.method, self.rule, self.runner, only)
        return assessment, assessment.casualties[0].result if only else assessment.intact

    def basis(self, index: int) -> tuple[str, Method]:
        """Return the rule and the method of a case's check, which a chunk cannot store."""
        assessment, result = self._checked(next(self._variants(range(index, index + 1), [])))
        return assessment.rule, result.method

    def _case(self, index: int) -> Case:
        indexed = zip(self.axes.items(), np.unravel_index(index, self.shape), strict=True)
        return {quantity: values[i] for (quantity, values), i in indexed}

    def _variants(self, indices: range, faults: list[Any]) -> Iterator[Variant]:
        """Yield the variant for each case, and add any case that cannot be built to `faults`."""
        structure, previous_values = None, list[Any]()
        for index in indices:
            case = self._case(index)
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
            return Structure(section, self.rule)
        return self.structure if section is self.section else self.structure.replated(section)


def _common_structure(
    section: Section, axes: Mapping[Quantity, list[Any]], rule: str | None
) -> Structure | None:
    """Return a layout that every case can reuse, or None if each case needs a separate layout.

    The tolerance for each gap and overlap depends on the scantlings. If the extreme cases are
    joined in the same way and have the same findings, so do all cases between them. The exception
    is a free edge that turns back, where a gap can appear and vanish between two thicknesses.
    """
    section_values = {
        quantity: set(axes[quantity]) for quantity in axes if quantity.changes_section
    }
    if not section_values:
        return Structure(section, rule)
    if any(quantity.name == "profile" for quantity in section_values):
        return None
    extremes = [sorted({min(values), max(values)}) for values in section_values.values()]
    if math.prod(map(len, extremes)) > math.prod(map(len, section_values.values())) / 2:
        return None
    cases = (dict(zip(section_values, values, strict=True)) for values in product(*extremes))
    try:
        structures = (Structure(varied_section(section, case), rule) for case in cases)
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
    section: Section,
    overrides: Method,
    runner: Runner,
    vary: Mapping[str, Iterable[Any]],
    given_casualty: GivenCasualty = _NO_CASUALTY,
    utilisation: bool = False,
    rule: str | None = None,
) -> Sweep:
    """Analyse every combination of the values in `vary`. With `utilisation`, check each one."""
    refuse_unknown_rule(rule)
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
    casualty = VariedCasualty(given_casualty, section, axes)
    if utilisation:
        section = section.changed(method=with_plug_ins(section.method))
        axes = {quantity: list(map(_named_if_built_in, axes[quantity])) for quantity in axes}
    elif unused := [*casualty.loads, *(["rule"] if rule else [])]:
        raise InputError(f"{unused[0]} affects only the utilisation; request it, or leave this out")
    # A check lays a section out again if it has another rule's additions, and loses its ageing.
    rule = rule and rule.lower()
    grid = _Grid(
        section,
        with_plug_ins(overrides) if utilisation else portable(method),
        axes,
        _common_structure(section, axes, rule),
        Runner(runner.jobs, runner.scheduler),
        casualty,
        utilisation,
        rule,
    )

    moments, faults = np.empty((count, 2)), dict[int, str]()
    tally, outcomes = CaseTally(ignores_numbers=utilisation), dict[int, Outcome]()
    inputs = [section, grid.method, list(given), list(axes.values())]
    if casualty or utilisation:
        inputs.append([casualty, utilisation, rule])
    run_findings = list(casualty.findings())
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
    chunks = math.ceil(count / (size := grid.chunk_size))
    for number, chunk in case_runner.run(grid, chunks, inputs, run_findings, False):
        moments[number * size : (number + 1) * size] = np.array(chunk["moments"], float)
        faults |= dict(chunk["faults"])
        stored_outcomes = dict(chunk.get("outcomes", ()))
        for index, stored in chunk["findings"]:
            tally.add(index, of_case := list(map(Finding.restored, stored)))
            if utilisation:
                outcomes[index] = Outcome.restored(stored_outcomes[index], of_case)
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
    if utilisation:
        rule, method = grid.basis(min(outcomes))
    return Sweep(
        section.name,
        values,
        moments[:, 0],
        moments[:, 1],
        faults,
        method,
        casualty.damage,
        casualty.heel_deg,
        rule,
        **outcome_fields(outcomes, count) if utilisation else {},
        findings=tuple(findings),
    )


def _named_if_built_in(value: Any) -> Any:
    """A class rule recognises its own curves by their name."""
    return value.name if getattr(value, "built_in", False) else value


def _display_value(value: Any) -> Any:
    if isinstance(value, Damage):
        return value.name
    return name_of(value) if callable(value) else value


def _checked_value(quantity: Quantity, value: Any, method: Method) -> Any:
    """Check a value before any case runs, and return it in the form that the cases use."""
    if quantity.name in FORMULA_KINDS:
        return find_formula(
            FORMULA_KINDS[quantity.name], value.lower() if isinstance(value, str) else value
        )
    if quantity.name == "curve":
        return find_family(Method(curve=value).curve)
    if quantity.name in OF_CASUALTY:
        return quantity.checked(value)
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
