"""The lightest combination of some thicknesses and profiles that is strong enough."""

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
from hullcollapse.studies.sizing.axes import Axis, axes_of
from hullcollapse.studies.sizing.judging import Judge, Judged
from hullcollapse.studies.sizing.search import Choice, Search
from hullcollapse.studies.sizing.weighing import Scales
from hullcollapse.studies.sweeps.variations import (
    varied_section,
)
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.garbage import seldom_collected

NOTICE = (
    "Only the hull girder's strength is checked. Local strength, fatigue and minimum thicknesses "
    "are not checked, and often govern."
)

_FAULTS = FindingType(
    "combinations-failed",
    WARNING,
    "`count` combinations of a sizing could not be analysed",
    "{count:combination} could not be analysed, and did not count as passing. With {first}: "
    "{cause}.",
)
_NOT_MADE = FindingType(
    "sized-without-checks",
    WARNING,
    "a sizing takes no account of `count` checks that could not be made",
    "The sizing takes no account of {count:check} that could not be made: {names}.",
    "It may be too light: `check` says what they lack.",
)
_LEVELLED = FindingType(
    "sized-alike",
    NOTE,
    "the variable `name` gives one size to parts that differed",
    "{name} gives one size to parts that differed; {kind}@PANEL#2 would size the second alone.",
)
_BY_AREA = FindingType(
    "sized-by-area",
    WARNING,
    "a sizing makes the area least, since a density is not known",
    "A material is neither steel nor aluminium by its modulus, so its density is not known. The "
    "area was made least, not the weight.",
)


@dataclass(frozen=True)
class Trial:
    """A combination, or the section as given. One that could not be analysed has a `fault`."""

    values: dict[str, Any]
    area_m2: float
    # None if a material's density is not known.
    mass_kg_per_m: float | None
    governing: str | None = None
    utilisation: float | None = None
    fault: str | None = None


@dataclass(frozen=True, eq=False)
class Sizing(HasFindings):
    """`best` is the lightest that passes; or, unless one `passed`, the nearest to passing. It is
    `proven` so if all that could be better were tried. `section`, `checks` and `not_checked`
    are its own.

    `given` is the section as it was, with a list of the sizes that each variable replaces.
    """

    name: str
    passed: bool
    not_checked: tuple[str, ...]
    proven: bool
    best: Trial
    given: Trial
    saved_m2: float
    saved_kg_per_m: float | None
    # The variables that are at their lightest value, or at their heaviest.
    at_lightest: tuple[str, ...]
    at_heaviest: tuple[str, ...]
    rule: str | None
    checks: tuple[Check, ...]
    combinations: int
    method: Method
    trials: tuple[Trial, ...] = field(repr=False)
    section: Section = field(repr=False)
    verdict: Verdict = field(repr=False)
    notice: str = NOTICE


def size(
    structure: Structure,
    vary: Mapping[str, Iterable[Any]],
    judge: Judge,
    progress: Progress | None,
    runner: Runner = THIS_MACHINE,
) -> Sizing:
    section, scales = structure.section, Scales(structure)
    axes, given = axes_of(section, vary, scales), judge(structure, runner)
    names = [name for name, one in given.deciding.items() if one.demand]
    trials, judged = dict[Choice, Trial](), dict[Choice, Judged]()

    def varied(choice: Choice) -> Section:
        case = {axis.quantity: axis.values[i] for axis, i in zip(axes, choice, strict=True)}
        return varied_section(section, case)

    def trial(values: dict[str, Any], own: Section, found: Judged | str) -> Trial:
        weights = scales.area_m2(own), scales.mass_kg_per_m(own)
        if isinstance(found, str):
            return Trial(values, *weights, fault=found)
        governing = found.verdict.governing
        assert governing, "the judge refuses a section that has no deciding check"
        return Trial(values, *weights, governing.name, governing.utilisation)

    @seldom_collected()
    def margins(choice: Choice) -> Floats | None:
        if progress:
            progress(len(trials), max(search.expected, len(trials) + 1))
        values = {axis.text: axis.values[i] for axis, i in zip(axes, choice, strict=True)}
        own = varied(choice)
        found = _judged(judge, own, names, runner)
        trials[choice] = trial(values, own, found)
        if isinstance(found, str):
            return None
        judged[choice] = found
        return _margins(found, names)

    search = Search([axis.variable for axis in axes], margins)
    proven = search.run()
    if progress:
        progress(len(trials), len(trials))
    faulty = [one for one in trials.values() if one.fault]
    if not judged:
        raise InputError(f"no combination could be analysed; in the first, {faulty[0].fault}")

    choice, replaced = search.best, {axis.text: axis.replaced for axis in axes}
    best, before, found = trials[choice], trial(replaced, section, given), judged[choice]
    verdict = found.verdict
    places = [(axis, i) for axis, i in zip(axes, choice, strict=True) if len(axis.values) > 1]
    told = [*_findings(verdict, faulty, axes), *[_BY_AREA()] * (not scales.knows_densities)]
    return Sizing(
        name=section.name,
        passed=bool(verdict.passed),
        not_checked=verdict.not_checked,
        proven=proven,
        best=best,
        given=before,
        saved_m2=before.area_m2 - best.area_m2,
        saved_kg_per_m=before.mass_kg_per_m and before.mass_kg_per_m - (best.mass_kg_per_m or 0.0),
        at_lightest=tuple(axis.text for axis, i in places if i == 0),
        at_heaviest=tuple(axis.text for axis, i in places if i == len(axis.values) - 1),
        rule=found.rule,
        checks=verdict.checks,
        combinations=math.prod(len(axis.values) for axis in axes),
        method=found.method,
        trials=tuple(trials.values()),
        section=varied(choice),
        verdict=verdict,
        findings=Findings([*told, *section.origin.notes, *verdict.findings]).items,
    )


def _judged(judge: Judge, section: Section, names: Sequence[str], runner: Runner) -> Judged | str:
    """Or why it cannot be. A check that can no longer be made has not been passed."""
    try:
        found = judge(Structure(section), runner)
    except InputError as error:
        return str(error.problems[0])
    lacking = [name for name in names if name not in found.deciding]
    return f"{listed(lacking)} could not be checked" if lacking else found


def _margins(judged: Judged, names: Sequence[str]) -> Floats:
    """Capacity ÷ demand − 1 of these checks, and the least of any that only this one has."""
    found = {
        name: 1 / one.utilisation - 1 for name, one in judged.deciding.items() if one.utilisation
    }
    own = [found.pop(name) for name in names]
    return np.array([*own, min(found.values(), default=max(own))])


def _findings(verdict: Verdict, faulty: Sequence[Trial], axes: Sequence[Axis]) -> Iterator[Finding]:
    if faulty:
        first = ", ".join(f"{text}={value}" for text, value in faulty[0].values.items())
        yield _FAULTS(count=len(faulty), first=first, cause=faulty[0].fault)
    if lacking := [one.name for one in verdict.not_made]:
        yield _NOT_MADE(count=len(lacking), names=listed(lacking))
    for axis in axes:
        if len(axis.replaced) > 1:
            yield _LEVELLED(name=axis.text, kind=axis.quantity.name)
