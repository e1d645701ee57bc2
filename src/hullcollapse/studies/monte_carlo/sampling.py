"""Monte Carlo on a section's ultimate moments."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from hullcollapse.analysis import DIRECTIONS, Result, solve
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.lsc.registry import all_built_in, portable, refuse_slow
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.running.runner import Runner
from hullcollapse.studies.monte_carlo.sampler import CHUNK, Sampler
from hullcollapse.studies.monte_carlo.statistics import ENOUGH_FAILURES, Scatter, scatter
from hullcollapse.studies.monte_carlo.tally import SampleTally
from hullcollapse.studies.monte_carlo.variables import (
    USUAL,
    RandomVariable,
    random_variables,
    truncation_findings,
)
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

_USUAL = FindingType(
    "usual-variables",
    NOTE,
    "the usual random variables were drawn",
    "The section gives no [[sampling]] variables, so the usual ones were drawn.",
)
_FAULTS = FindingType(
    "samples-failed",
    WARNING,
    "`count` samples could not be analysed",
    "{count:,} of {samples:,} samples could not be analysed and are left out of every statistic, "
    "which may flatter the hull. No. {first}: {cause}.",
)
_NEGATIVE_LOAD = FindingType(
    "negative-load",
    WARNING,
    "`count` draws of the load `name` are negative; a note if under 1 % are, and no sum is",
    "{name} is negative in {count:,} of {samples:,} samples, where it relieves the hull; "
    "{harmless:,} of those have no {direction} load left, and cannot fail.",
    "Loads are magnitudes, in sagging too: check the sign of loc, or bound the distribution.",
)
_FEW_NEGATIVE = 0.01
# In degrees: a tilt that comes only of the rounding of a drawing.
_LEVEL = 0.005
_FEW_FAILURES = FindingType(
    "too-few-failures",
    WARNING,
    "there are fewer failures than a probability needs",
    "With {count:failure} in {direction}, there are too few samples to tell the probability of "
    "failure (that takes {limit:g} failures); it is below {bound:.2g}.",
)


@dataclass(frozen=True, eq=False)
class Sampling(HasFindings):
    """`table` has a column for each moment and input. A sample that was not physical has NaN for
    its moments, and its cause under its number (from 0) in `faults`."""

    name: str
    samples: int
    seed: int
    latin_hypercube: bool
    variables: dict[str, str]
    hogging: Scatter
    sagging: Scatter
    method: Method
    faults: dict[int, str] = field(repr=False)
    table: dict[str, Floats] = field(repr=False)


def sample(
    structure: Structure,
    asked: Method,
    runner: Runner,
    samples: int,
    seed: int,
    latin_hypercube: bool,
) -> Sampling:
    if not isinstance(samples, Integral) or not 2 <= samples <= limits.SAMPLES:
        raise InputError(
            f"samples should be from 2 to the limit of {limits.SAMPLES:,} (found {samples})"
        )
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed should be a whole number, 0 or more (found {seed})")
    section = structure.section
    method = section.method.overridden(asked)
    refuse_slow(method, "samples")
    nominal = solve(structure.divide(method), method)
    elements = nominal.solution.curves.elements
    variables = random_variables(section.sampling or USUAL, elements)
    sampler = Sampler(
        elements,
        portable(method),
        variables,
        samples,
        seed,
        latin_hypercube,
        list(nominal.solution.shares.values()),
        method.fixed_axis or _stays_level(section, nominal, variables),
    )

    names = [f"{way}_kNm" for way in DIRECTIONS] + [n for v in variables for n in v.summaries]
    rows, faults, tally = np.empty((samples, len(names))), {}, SampleTally()
    inputs = [section, sampler.method, samples, seed, latin_hypercube]
    # Threads share one copy of the solver, but a user's Python formula would hold the GIL.
    threads = all_built_in(method)
    of_run = list[Finding]()
    for number, chunk in runner.run(sampler, math.ceil(samples / CHUNK), inputs, of_run, threads):
        rows[number * CHUNK : (number + 1) * CHUNK] = chunk["table"]
        faults |= dict(chunk["faults"])
        tally.add_stored(chunk["findings"])
    faults = dict(sorted(faults.items()))
    if samples - len(faults) < 2:
        raise InputError(f"hardly a sample could be analysed; in the first, {faults[min(faults)]}")

    table, valid = dict(zip(names, rows.T, strict=True)), np.flatnonzero(~np.isnan(rows[:, 0]))
    of_strength = {name: table[name][valid] for name in names if not name.endswith("_kNm")}
    scatters = {}
    for way in DIRECTIONS:
        loads = [table[key][valid] for key in names[2:] if key.endswith(f"_{way}_kNm")]
        scatters[way] = scatter(
            getattr(nominal, way).ultimate_moment_kNm,
            table[f"{way}_kNm"][valid],
            of_strength,
            np.sum(loads, axis=0) if loads else None,
            valid // CHUNK if latin_hypercube else None,
        )
    # What concerns the curves is counted sample by sample.
    findings = Findings(nominal.findings).without(
        nominal.solution.curves.findings.weighed(nominal.solution.shares)
    )
    findings += Findings([*_doubts(sampler, faults, scatters), *of_run])
    findings += Findings([*truncation_findings(variables), *_negative_loads(table)])
    findings += Findings(tally.summarise(samples, elements.panel_names))
    if not section.sampling:
        findings += Findings([_USUAL()])
    about = {" and ".join(variable.summaries): variable.about for variable in variables}
    return Sampling(
        section.name, int(samples), int(seed), latin_hypercube, about, scatters["hogging"],
        scatters["sagging"], method.changed(steps=sampler.steps), faults, table,
        findings=findings.items,
    )  # fmt: skip


def _stays_level(section: Section, nominal: Result, variables: Sequence[RandomVariable]) -> bool:
    """Whether the neutral axis is level throughout, and no draw can tell port from starboard."""
    tilt = max(np.abs(bending.axis_angle_deg).max() for bending in nominal.bendings.values())
    by_panel = section.symmetric and all(one.per != "element" for one in section.sampling)
    even = by_panel or not any(one.group.any() for one in variables if one.group is not None)
    return bool(tilt < _LEVEL and even)


def _negative_loads(table: dict[str, Floats]) -> Iterator[Finding]:
    for way in DIRECTIONS:
        loads = {name: draws for name, draws in table.items() if name.endswith(f"_{way}_kNm")}
        for name, draws in loads.items():
            if count := int(np.sum(draws < 0)):
                harmless = int(np.sum((draws < 0) & (sum(loads.values()) <= 0)))
                finding = _NEGATIVE_LOAD(
                    name=name, direction=way, count=count, samples=len(draws), harmless=harmless
                )
                few = count < _FEW_NEGATIVE * len(draws) and not harmless
                yield finding.as_note() if few else finding


def _doubts(
    sampler: Sampler, faults: dict[int, str], scatters: dict[str, Scatter]
) -> Iterator[Finding]:
    if faults:
        first, samples = min(faults), int(sampler.samples)
        yield _FAULTS(count=len(faults), samples=samples, first=first + 1, cause=faults[first])
    level = sampler.settings.residual_stress
    for variable in sampler.variables:
        if variable.quantity == "residual_stress" and variable.group is not None:
            level = np.where(variable.group >= 0, variable.values(np.array([0.5])), level)
    settings = sampler.settings.changed(residual_stress=level)
    yield from unused_options(sampler.elements, settings, sampler.method)
    for way, one in scatters.items():
        if one.reliability and not one.reliability.enough_samples:
            few, bound = one.reliability.failures, one.reliability.failure_probability_interval[1]
            yield _FEW_FAILURES(
                count=few, value=few, limit=ENOUGH_FAILURES, direction=way, bound=bound
            )
