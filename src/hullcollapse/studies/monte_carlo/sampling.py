"""Run a Monte Carlo simulation of a section's ultimate moments."""

import math
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from hullcollapse.analysis import find_damage, solve
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import LOAD_KEYS, wave_key_of
from hullcollapse.lsc.registry import all_built_in, portable, refuse_slow
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.damage import Damage
from hullcollapse.model.load_case import checked_heel
from hullcollapse.model.method import Method
from hullcollapse.model.scatter import LOAD_FACTORS, RULE_LOADS
from hullcollapse.model.section import Section
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import Runner
from hullcollapse.studies.monte_carlo.reliability import reliability_findings, reliability_of
from hullcollapse.studies.monte_carlo.rule_loads import make_rule_loads
from hullcollapse.studies.monte_carlo.sampler import CHUNK, WORKER_MODULES, Sampler, is_long_run
from hullcollapse.studies.monte_carlo.statistics import (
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
_NEGATIVE_FACTOR = FindingType(
    "negative-factor",
    WARNING,
    "the load factor `name` is negative in `count` samples",
    "{name} is negative in {count:,} of {samples:,} samples. A negative factor counts as zero.",
    "Use a smaller scatter, or a distribution that is positive, such as lognorm.",
)
NO_LOADS = FindingType(
    "no-load-variables",
    NOTE,
    "the section has a ship, but no loads were sampled, so there is no reliability index",
    "No loads were sampled, so there is no reliability index. To make the loads from the ship's "
    "design moments, set rule_loads.",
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
    damage : str or None
        The name of the damage case, or None for the intact section.
    heel_deg : float
        The angle of heel in degrees, positive with the starboard side down.
    rule : str or None
        The rule whose design moments gave the loads, as in `Assessment`. None without `rule_loads`.
    years, wave_peaks : float or None
        The period to which the rule's loads and the probability of failure refer, and the number
        of wave peaks in it. They are None unless a wave moment was made from a design moment.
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
    damage: str | None = None
    heel_deg: float = 0.0
    rule: str | None = None
    years: float | None = None
    wave_peaks: float | None = None
    random_variables: Sequence[RandomVariable] = field(default=(), repr=False)


def sample(
    structure: Structure,
    overrides: Method,
    runner: Runner,
    samples: int,
    seed: int,
    latin_hypercube: bool,
    *,
    damage: str | Damage | None = None,
    heel_deg: float = 0.0,
    rule_loads: bool = False,
    years: float | None = None,
) -> Sampling:
    """Analyse random samples of the section in chunks, and compute their statistics."""
    _refuse_bad_arguments(samples, seed)
    checked_heel(heel_deg, "the heel")
    section, case = structure.section, find_damage(structure.section, damage)
    method, given = section.method.overridden(overrides), section.sampling or DEFAULT_VARIABLES
    of_rule = None
    if rule_loads or any(variable.quantity == RULE_LOADS for variable in section.sampling):
        of_rule = make_rule_loads(structure, method, case, years)
        method, given = of_rule.method, [*section.sampling, *of_rule.variables]
    elif years is not None:
        raise InputError("`years` is the period of the rule's loads, so it requires `rule_loads`")
    refuse_slow(method, "samples")
    division = structure.divide(method, case)
    # Threads share one copy of the solver, but a user-defined Python formula would hold the GIL.
    use_threads = all_built_in(method)
    is_long = use_threads and is_long_run(samples, len(division.elements), given)
    with runner.for_long_run(WORKER_MODULES) if is_long else nullcontext(runner) as chunk_runner:
        # The intact section shows whether the damage seems to raise the strength.
        intact = solve(structure.divide(method), method, heel_deg) if case else None
        nominal = solve(division, method, heel_deg, intact)
        variables = random_variables(given, nominal.solution.elements)
        sampler = Sampler(
            nominal.solution.elements,
            portable(method),
            variables,
            samples,
            seed,
            latin_hypercube,
            list(nominal.solution.shares.values()),
            not heel_deg
            and (method.fixed_axis or _axis_stays_horizontal(section, nominal, variables)),
            heel_deg,
        )
        inputs = [section, sampler.method, samples, seed, latin_hypercube, given, case, heel_deg]
        table, faults, of_samples = _run(sampler, chunk_runner, inputs, use_threads)

    statistics = _statistics(sampler, nominal, table)
    # Findings on the nominal curves are dropped, because the tally counts them for each sample.
    findings = Findings(nominal.findings).without(
        nominal.solution.curves.findings.weighed(nominal.solution.shares)
    )
    findings += Findings(of_rule.findings if of_rule else ())
    findings += Findings(_sampling_findings(sampler, faults, statistics))
    findings += Findings([*truncation_findings(variables), *_load_findings(section, table)])
    findings += Findings([*_factor_findings(variables, table), *of_samples])
    if not section.sampling:
        findings += Findings([_DEFAULTS_USED()])
    origins = of_rule.origins if of_rule else {}
    descriptions = {
        variable.label: "; ".join(filter(None, [variable.description, origins.get(variable.label)]))
        for variable in variables
    }
    has_period = origins.keys() & map(wave_key_of, DIRECTIONS)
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
        nominal.damage,
        float(heel_deg),
        of_rule.rule if of_rule else None,
        of_rule.model.years if of_rule and has_period else None,
        of_rule.model.wave_peaks if of_rule and has_period else None,
        variables,
        findings=findings.items,
    )


def _refuse_bad_arguments(samples: int, seed: int) -> None:
    if not isinstance(samples, Integral) or not 2 <= samples <= limits.SAMPLES:
        raise InputError(
            f"samples should be from 2 to the limit of {limits.SAMPLES:,} (found {samples})"
        )
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed should be a whole number, 0 or more (found {seed})")


def _run(
    sampler: Sampler, runner: Runner, inputs: object, use_threads: bool
) -> tuple[dict[str, Floats], dict[int, str], list[Finding]]:
    """Compute every chunk. Return the table of samples, their faults and their findings."""
    columns = [f"{direction}_kNm" for direction in DIRECTIONS]
    columns += [column for variable in sampler.variables for column in variable.columns]
    samples, findings = sampler.samples, list[Finding]()
    rows, faults, tally = np.empty((samples, len(columns))), dict[int, str](), SampleTally()
    chunks = math.ceil(samples / CHUNK)
    for number, chunk in runner.run(sampler, chunks, inputs, findings, use_threads):
        rows[number * CHUNK : (number + 1) * CHUNK] = chunk["table"]
        faults |= dict(chunk["faults"])
        tally.add_stored(chunk["findings"])
    if samples - len(faults) < 2:
        raise InputError(
            "fewer than two samples could be analysed; in the first that could not, "
            f"{faults[min(faults)]}"
        )
    findings += tally.summarise(samples, sampler.elements.panel_names)
    return dict(zip(columns, rows.T, strict=True)), dict(sorted(faults.items())), findings


def _statistics(
    sampler: Sampler, nominal: Result, table: dict[str, Floats]
) -> dict[str, MomentStatistics]:
    """Compute the statistics of each direction from the samples that could be analysed."""
    valid = np.flatnonzero(~np.isnan(table["hogging_kNm"]))
    analysed = {column: values[valid] for column, values in table.items()}
    hypercubes = valid // CHUNK if sampler.latin_hypercube else None
    strength_inputs = {
        column: analysed[column]
        for variable in sampler.variables
        if variable.quantity not in (*LOAD_KEYS, *LOAD_FACTORS)
        for column in variable.columns
    }
    return {
        direction: moment_statistics(
            getattr(nominal, direction).ultimate_moment_kNm,
            analysed[f"{direction}_kNm"],
            strength_inputs,
            reliability_of(direction, sampler.variables, analysed, hypercubes),
            hypercubes,
        )
        for direction in DIRECTIONS
    }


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


def _factor_findings(
    variables: Sequence[RandomVariable], table: dict[str, Floats]
) -> Iterator[Finding]:
    """Report the factors on the loads that have no load to act on, or that are negative."""
    for factor in (variable for variable in variables if variable.quantity in LOAD_FACTORS):
        draws = table[factor.label]
        if not table.keys() & LOAD_KEYS:
            yield no_effect(factor.quantity, "no loads are sampled")
        elif count := int(np.sum(draws < 0)):
            yield _NEGATIVE_FACTOR(name=factor.label, count=count, samples=len(draws))


def _load_findings(section: Section, table: dict[str, Floats]) -> Iterator[Finding]:
    """Report that there are no loads, or that a load of the user's is negative."""
    if section.has_loads and not table.keys() & LOAD_KEYS:
        yield NO_LOADS()
    listed = {variable.quantity for variable in section.sampling}
    for direction in DIRECTIONS:
        loads = {name: table[name] for name in load_quantities(direction) if name in table}
        for name, draws in loads.items():
            if name in listed and (count := int(np.sum(draws < 0))):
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
    """Report samples that were not analysed, options without effect, and doubtful probabilities."""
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
        if reliability := statistics[direction].reliability:
            yield from reliability_findings(reliability, direction)
