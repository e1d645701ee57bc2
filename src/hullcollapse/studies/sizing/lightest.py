"""Find the lightest combination of thicknesses and profiles that passes every check."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, listed
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.rules.checks import Check
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Progress, Runner
from hullcollapse.studies.sizing.design_variables import DesignVariable, design_variables
from hullcollapse.studies.sizing.judging import DesignChecks, Evaluator
from hullcollapse.studies.sizing.search import Design, Search
from hullcollapse.studies.sizing.weight import WeightModel
from hullcollapse.studies.sweeps.variations import varied_section
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.garbage import seldom_collected

NOTICE = (
    "Only the hull girder's strength is checked. Local strength, fatigue and minimum thicknesses "
    "are not checked, and often govern."
)

_NOT_ANALYSED = FindingType(
    "combinations-failed",
    WARNING,
    "`count` combinations in a sizing could not be analysed",
    "{count:combination} could not be analysed, and did not count as passing. The first is "
    "{first}: {cause}.",
)
_CHECKS_NOT_MADE = FindingType(
    "sized-without-checks",
    WARNING,
    "a sizing takes no account of `count` checks that could not be made",
    "The sizing takes no account of {count:check} that could not be made: {names}.",
    "The sized section may be too light. Run `check` to see which input is missing.",
)
_SIZES_MADE_EQUAL = FindingType(
    "sized-alike",
    NOTE,
    "the design variable `name` gives one size to strakes or stiffener groups that differed",
    "{name} gives one size to parts that had different sizes. To size only the second part of a "
    "panel, write {kind}@PANEL#2.",
)
_AREA_MINIMISED = FindingType(
    "sized-by-area",
    WARNING,
    "a sizing minimises the area instead of the weight, because a density is not known",
    "The density of a material is not known, because its Young's modulus is not that of steel or "
    "aluminium. The area was minimised instead of the weight.",
    "To minimise the weight, give the material's `density`.",
)


@dataclass(frozen=True)
class SizingTrial:
    """One combination of sizes that a sizing analysed, or the section as it was given.

    Attributes
    ----------
    values : dict[str, Any]
        The value of each design variable: a thickness in mm, or a profile. In `Sizing.given`, each
        value is a list of the distinct sizes that the variable replaces.
    area_m2 : float
        The as-built cross-sectional area of all longitudinal material, in m².
    mass_kg_per_m : float | None
        The mass of this material per metre of length, in kg/m. None if a density is not known.
    governing : str | None
        The name of the check with the highest utilisation. None if there is a `fault`.
    utilisation : float | None
        Demand divided by capacity in the governing check. None if there is a `fault`.
    fault : str | None
        Why the combination could not be analysed, or None if it was analysed.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> vary = {"thickness@deck": [6, 8, 10, 12]}
    >>> best = hc.size(hc.example("box-girder"), vary, sagging_kNm=19_000).best
    >>> best.values, best.governing, round(best.utilisation, 2)
    ({'thickness@deck': 8.0}, 'ultimate moment, sagging', 0.97)
    """

    values: dict[str, Any]
    area_m2: float
    mass_kg_per_m: float | None
    governing: str | None = None
    utilisation: float | None = None
    fault: str | None = None


@dataclass(frozen=True, eq=False)
class Sizing(HasFindings):
    """The lightest combination of scantlings that `size` found.

    Attributes
    ----------
    name : str
        The name of the section.
    passed : bool
        Whether a combination was found that passes every required check that can be made.
    not_checked : tuple[str, ...]
        The criteria and checks that `passed` leaves out.
    proven : bool
        True if every combination that could be better than `best` was analysed. Otherwise a better
        combination may exist.
    best : SizingTrial
        The lightest combination that passes. If none passes, it is the closest to passing.
    given : SizingTrial
        The section as it was given.
    saved_m2 : float
        The area of `given` minus the area of `best`, in m². It is negative if material is added.
    saved_kg_per_m : float | None
        The same difference in mass, in kg/m. None if a density is not known.
    at_lightest, at_heaviest : tuple[str, ...]
        The design variables that have their lightest, or their heaviest, listed value in `best`.
        Variables with only one value are left out.
    rule : str | None
        The rule that was applied. None if the section was sized for a target moment.
    checks : tuple[Check, ...]
        The checks of `best`.
    combinations : int
        The number of possible combinations, whether or not they were analysed.
    method : Method
        The options that were used.
    trials : tuple[SizingTrial, ...]
        Every combination that was tried, in the order of the search.
    section : Section
        The section with the scantlings of `best`.
    notice : str
        A reminder that only the hull girder's strength is checked.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> vary = {"thickness@deck": [6, 8, 10, 12]}
    >>> sizing = hc.size(hc.example("box-girder"), vary, sagging_kNm=19_000)
    >>> sizing.passed, sizing.proven, round(sizing.saved_kg_per_m)
    (True, True, 57)
    """

    name: str
    passed: bool
    not_checked: tuple[str, ...]
    proven: bool
    best: SizingTrial
    given: SizingTrial
    saved_m2: float
    saved_kg_per_m: float | None
    at_lightest: tuple[str, ...]
    at_heaviest: tuple[str, ...]
    rule: str | None
    checks: tuple[Check, ...]
    combinations: int
    method: Method
    trials: tuple[SizingTrial, ...] = field(repr=False)
    section: Section = field(repr=False)
    verdict: Verdict = field(repr=False)
    notice: str = NOTICE


def size(
    structure: Structure,
    vary: Mapping[str, Iterable[Any]],
    evaluate: Evaluator,
    progress: Progress | None,
    runner: Runner = THIS_MACHINE,
) -> Sizing:
    """Search the values in `vary` for the lightest design that passes the checks of `evaluate`."""
    section, weight_model = structure.section, WeightModel(structure)
    variables = design_variables(section, vary, weight_model)
    given_evaluation = evaluate(structure, runner)
    check_names = [name for name, check in given_evaluation.deciding.items() if check.demand]
    trials, evaluations = dict[Design, SizingTrial](), dict[Design, DesignChecks]()

    def values_of(design: Design) -> list[tuple[DesignVariable, Any]]:
        indexed = zip(variables, design, strict=True)
        return [(variable, variable.values[index]) for variable, index in indexed]

    def section_of(design: Design) -> Section:
        case = {variable.quantity: value for variable, value in values_of(design)}
        return varied_section(section, case)

    def trial(values: dict[str, Any], sized: Section, outcome: DesignChecks | str) -> SizingTrial:
        area, mass = weight_model.area_m2(sized), weight_model.mass_kg_per_m(sized)
        if isinstance(outcome, str):
            return SizingTrial(values, area, mass, fault=outcome)
        governing = outcome.verdict.governing
        assert governing, "the evaluator refuses a section that has no deciding check"
        return SizingTrial(values, area, mass, governing.name, governing.utilisation)

    @seldom_collected()
    def margins(design: Design) -> Floats | None:
        if progress:
            progress(len(trials), max(search.expected_trials, len(trials) + 1))
        values = {variable.name: value for variable, value in values_of(design)}
        sized = section_of(design)
        outcome = _evaluation_or_fault(evaluate, sized, check_names, runner)
        trials[design] = trial(values, sized, outcome)
        if isinstance(outcome, str):
            return None
        evaluations[design] = outcome
        return _margins(outcome, check_names)

    search = Search([variable.for_search for variable in variables], margins)
    proven = search.run()
    if progress:
        progress(len(trials), len(trials))
    faulty = [trial for trial in trials.values() if trial.fault]
    if not evaluations:
        raise InputError(f"no combination could be analysed; in the first, {faulty[0].fault}")

    design = search.best
    best, evaluation = trials[design], evaluations[design]
    given_sizes = {variable.name: variable.given_sizes for variable in variables}
    given, verdict = trial(given_sizes, section, given_evaluation), evaluation.verdict
    free = [(variable, value) for variable, value in values_of(design) if len(variable.values) > 1]
    saved_mass = None
    if given.mass_kg_per_m is not None and best.mass_kg_per_m is not None:
        saved_mass = given.mass_kg_per_m - best.mass_kg_per_m
    findings = list(_findings(verdict, faulty, variables))
    if not weight_model.knows_densities:
        findings.append(_AREA_MINIMISED())
    return Sizing(
        name=section.name,
        passed=bool(verdict.passed),
        not_checked=verdict.not_checked,
        proven=proven,
        best=best,
        given=given,
        saved_m2=given.area_m2 - best.area_m2,
        saved_kg_per_m=saved_mass,
        at_lightest=tuple(variable.name for variable, value in free if value == variable.values[0]),
        at_heaviest=tuple(
            variable.name for variable, value in free if value == variable.values[-1]
        ),
        rule=evaluation.rule,
        checks=verdict.checks,
        combinations=math.prod(len(variable.values) for variable in variables),
        method=evaluation.method,
        trials=tuple(trials.values()),
        section=section_of(design),
        verdict=verdict,
        findings=Findings([*findings, *section.origin.notes, *verdict.findings]).items,
    )


def _evaluation_or_fault(
    evaluate: Evaluator, section: Section, check_names: Sequence[str], runner: Runner
) -> DesignChecks | str:
    """Evaluate a design, or return the reason why it cannot be evaluated.

    `check_names` are the checks of the given section. A design must not pass because one of these
    checks cannot be made for it.
    """
    try:
        evaluation = evaluate(Structure(section), runner)
    except InputError as error:
        return str(error.problems[0])
    missing = [name for name in check_names if name not in evaluation.deciding]
    return f"{listed(missing)} could not be checked" if missing else evaluation


def _margins(evaluation: DesignChecks, check_names: Sequence[str]) -> Floats:
    """Return the margin, capacity ÷ demand − 1, of each named check.

    One more entry has the lowest margin of any further checks of this design, so that all designs
    have the same number of margins.
    """
    margins = {
        name: 1 / check.utilisation - 1
        for name, check in evaluation.deciding.items()
        if check.utilisation
    }
    named = [margins.pop(name) for name in check_names]
    return np.array([*named, min(margins.values(), default=max(named))])


def _findings(
    verdict: Verdict, faulty: Sequence[SizingTrial], variables: Sequence[DesignVariable]
) -> Iterator[Finding]:
    if faulty:
        first = ", ".join(f"{name}={value}" for name, value in faulty[0].values.items())
        yield _NOT_ANALYSED(count=len(faulty), first=first, cause=faulty[0].fault)
    if not_made := [check.name for check in verdict.not_made]:
        yield _CHECKS_NOT_MADE(count=len(not_made), names=listed(not_made))
    for variable in variables:
        if len(variable.given_sizes) > 1:
            yield _SIZES_MADE_EQUAL(name=variable.name, kind=variable.quantity.name)
