"""Run a Monte Carlo simulation of a section's ultimate moments."""

import math
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from hullcollapse.analysis import solve
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import LOAD_KEYS
from hullcollapse.lsc.registry import all_built_in, portable, refuse_slow
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import Runner
from hullcollapse.studies.monte_carlo.sampler import CHUNK, WORKER_MODULES, Sampler, is_long_run
from hullcollapse.studies.monte_carlo.statistics import (
    MIN_FAILURES,
    MomentStatistics,
    moment_statistics,
)
from hullcollapse.studies.monte_carlo.tally import SampleTally
from hullcollapse.studies.monte_carlo.variables import (
    DEFAULT_VARIABLES,
    RandomVariable,
    load_quantities,
    random_variables,
    truncation_findings,
)
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

# Below this fraction of the samples, negative loads are taken as the tail of their distribution.
_NEGATIVE_TAIL = 0.01
# In degrees. A smaller rotation of the neutral axis comes only from rounded coordinates.
_NEGLIGIBLE_ROTATION = 0.005

_DEFAULTS_USED = FindingType(
    "usual-variables",
    NOTE,
    "the default random variables were sampled",
    "The section has no [[sampling]] variables, so the default variables were sampled.",
)
_NOT_ANALYSED = FindingType(
    "samples-failed",
    WARNING,
    "`count` samples could not be analysed",
    "{count:,} of {samples:,} samples could not be analysed. They are left out of every statistic, "
    "which may be unconservative. The first is sample {first}: {cause}.",
)
_NEGATIVE_LOAD = FindingType(
    "negative-load",
    WARNING,
    "the load `name` is negative in `count` samples; this is a note if they are fewer than 1 % and "
    "their total loads are positive",
    "{name} is negative in {count:,} of {samples:,} samples, where it reduces the total load. In "
    "{unloaded:,} of these, no {direction} load remains, so they cannot fail.",
    "Loads are positive in both hogging and sagging. Check the sign of `loc`, or use a bounded "
    "distribution.",
)
_FEW_FAILURES = FindingType(
    "too-few-failures",
    WARNING,
    "too few samples fail (`count`) to estimate the failure probability, which needs `limit`",
    "With {count:failure} in {direction}, there are too few samples to estimate the probability of "
    "failure, which needs {limit:g} failures. The upper limit of its 95 % confidence interval is "
    "{bound:.2g}.",
)


@dataclass(frozen=True, eq=False)
class Sampling(HasFindings):
    """The result of a Monte Carlo simulation, as returned by `sample`.

    Attributes
    ----------
    name : str
        The name of the section.
    samples : int
        The number of samples, including any that could not be analysed.
    seed : int
        The seed of the random numbers.
    latin_hypercube : bool
        Whether Latin hypercube sampling was used.
    variables : dict[str, str]
        A description of each random variable's distribution. The key names the variable's columns
        in `table`.
    hogging, sagging : MomentStatistics
        The statistics of the ultimate moment in each direction, with any probability of failure.
    method : Method
        The options that were used for the samples, including their number of `steps`.
    faults : dict[int, str]
        Why a sample could not be analysed, by the index of the sample, counted from 0.
    table : dict[str, numpy.ndarray]
        Columns with one value per sample. "hogging_kNm" and "sagging_kNm" are the ultimate moments
        in kNm, and are NaN for the samples in `faults`. The other columns are the random
        variables: loads in kNm, corrosion in mm, and otherwise ratios. A variable with several
        draws per sample is given as weighted means above and below the neutral axis.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sampling = hc.sample(hc.example("box-girder"), samples=100, jobs=1)
    >>> list(sampling.table)
    ['hogging_kNm', 'sagging_kNm', 'yield', 'modulus', 'thickness', 'model']
    >>> sampling.variables["yield"]
    'lognorm, mean 1, cov 0.06, per section'
    """

    name: str
    samples: int
    seed: int
    latin_hypercube: bool
    variables: dict[str, str]
    hogging: MomentStatistics
    sagging: MomentStatistics
    method: Method
    faults: dict[int, str] = field(repr=False)
    table: dict[str, Floats] = field(repr=False)


def sample(
    structure: Structure,
    overrides: Method,
    runner: Runner,
    samples: int,
    seed: int,
    latin_hypercube: bool,
) -> Sampling:
    """Analyse random samples of the section in chunks, and compute their statistics."""
    if not isinstance(samples, Integral) or not 2 <= samples <= limits.SAMPLES:
        raise InputError(
            f"samples should be from 2 to the limit of {limits.SAMPLES:,} (found {samples})"
        )
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed should be a whole number, 0 or more (found {seed})")
    section = structure.section
    method = section.method.overridden(overrides)
    refuse_slow(method, "samples")
    division = structure.divide(method)
    given = section.sampling or DEFAULT_VARIABLES
    run_findings, chunks = list[Finding](), math.ceil(samples / CHUNK)
    # Threads share one copy of the solver, but a user-defined Python formula would hold the GIL.
    use_threads = all_built_in(method)
    is_long = use_threads and is_long_run(samples, len(division.elements), given)
    with runner.for_long_run(WORKER_MODULES) if is_long else nullcontext(runner) as chunk_runner:
        nominal = solve(division, method)
        elements = nominal.solution.elements
        variables = random_variables(given, elements)
        variable_columns = [column for variable in variables for column in variable.columns]
        columns = [f"{direction}_kNm" for direction in DIRECTIONS] + variable_columns
        rows, faults, tally = np.empty((samples, len(columns))), {}, SampleTally()
        sampler = Sampler(
            elements,
            portable(method),
            variables,
            samples,
            seed,
            latin_hypercube,
            list(nominal.solution.shares.values()),
            method.fixed_axis or _axis_stays_horizontal(section, nominal, variables),
        )
        inputs = [section, sampler.method, samples, seed, latin_hypercube]
        for number, chunk in chunk_runner.run(sampler, chunks, inputs, run_findings, use_threads):
            rows[number * CHUNK : (number + 1) * CHUNK] = chunk["table"]
            faults |= dict(chunk["faults"])
            tally.add_stored(chunk["findings"])
    faults = dict(sorted(faults.items()))
    if samples - len(faults) < 2:
        raise InputError(
            "fewer than two samples could be analysed; in the first that could not, "
            f"{faults[min(faults)]}"
        )

    table, valid = dict(zip(columns, rows.T, strict=True)), np.flatnonzero(~np.isnan(rows[:, 0]))
    strength_inputs = {
        column: table[column][valid] for column in variable_columns if column not in LOAD_KEYS
    }
    statistics = {}
    for direction in DIRECTIONS:
        loads = [draws[valid] for draws in _loads(table, direction).values()]
        statistics[direction] = moment_statistics(
            getattr(nominal, direction).ultimate_moment_kNm,
            table[f"{direction}_kNm"][valid],
            strength_inputs,
            np.sum(loads, axis=0) if loads else None,
            valid // CHUNK if latin_hypercube else None,
        )
    # Findings on the nominal curves are dropped, because the tally counts them for each sample.
    findings = Findings(nominal.findings).without(
        nominal.solution.curves.findings.weighed(nominal.solution.shares)
    )
    findings += Findings([*_sampling_findings(sampler, faults, statistics), *run_findings])
    findings += Findings([*truncation_findings(variables), *_negative_loads(table)])
    findings += Findings(tally.summarise(samples, elements.panel_names))
    if not section.sampling:
        findings += Findings([_DEFAULTS_USED()])
    descriptions = {" and ".join(variable.columns): variable.description for variable in variables}
    return Sampling(
        section.name,
        int(samples),
        int(seed),
        latin_hypercube,
        descriptions,
        statistics["hogging"],
        statistics["sagging"],
        method.changed(steps=sampler.steps),
        faults,
        table,
        findings=findings.items,
    )


def _axis_stays_horizontal(
    section: Section, nominal: Result, variables: Sequence[RandomVariable]
) -> bool:
    """Return whether the neutral axis is horizontal in every sample.

    This requires that the axis does not rotate in the nominal section, and that no variable can
    differ between port and starboard.
    """
    rotation = max(np.abs(bending.axis_angle_deg).max() for bending in nominal.bendings.values())
    mirrored = section.symmetric and all(variable.per != "element" for variable in section.sampling)
    uniform = not any(
        variable.draw_index.any() for variable in variables if variable.draw_index is not None
    )
    return bool(rotation < _NEGLIGIBLE_ROTATION and (mirrored or uniform))


def _loads(table: dict[str, Floats], direction: str) -> dict[str, Floats]:
    """Return the table's columns of still-water and wave moments in one direction."""
    return {name: draws for name, draws in table.items() if name in load_quantities(direction)}


def _negative_loads(table: dict[str, Floats]) -> Iterator[Finding]:
    for direction in DIRECTIONS:
        loads = _loads(table, direction)
        for name, draws in loads.items():
            if count := int(np.sum(draws < 0)):
                unloaded = int(np.sum((draws < 0) & (sum(loads.values()) <= 0)))
                finding = _NEGATIVE_LOAD(
                    name=name,
                    direction=direction,
                    count=count,
                    samples=len(draws),
                    unloaded=unloaded,
                )
                is_tail = count < _NEGATIVE_TAIL * len(draws) and not unloaded
                yield finding.as_note() if is_tail else finding


def _sampling_findings(
    sampler: Sampler, faults: dict[int, str], statistics: dict[str, MomentStatistics]
) -> Iterator[Finding]:
    """Report samples that were not analysed, options without effect, and too few failures."""
    if faults:
        first, samples = min(faults), int(sampler.samples)
        yield _NOT_ANALYSED(
            count=len(faults), samples=samples, first=first + 1, cause=faults[first]
        )
    # A random residual stress can make an option take effect, so the median of it is used here.
    residual_stress = sampler.settings.residual_stress
    for variable in sampler.variables:
        if variable.quantity == "residual_stress" and variable.draw_index is not None:
            median = variable.quantiles(np.array([0.5]))
            residual_stress = np.where(variable.draw_index >= 0, median, residual_stress)
    settings = sampler.settings.changed(residual_stress=residual_stress)
    yield from unused_options(sampler.elements, settings, sampler.method)
    for direction in DIRECTIONS:
        reliability = statistics[direction].reliability
        if reliability and not reliability.enough_samples:
            yield _FEW_FAILURES(
                count=reliability.failures,
                value=reliability.failures,
                limit=MIN_FAILURES,
                direction=direction,
                bound=reliability.failure_probability_interval[1],
            )
