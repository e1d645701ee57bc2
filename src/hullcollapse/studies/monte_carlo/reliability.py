"""The probability of failure: by counting failures, and by integrating the loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.scatter import STILL_WATER_FACTORS, WAVE_FACTORS
from hullcollapse.studies.monte_carlo.quantile_table import HIGHEST_INDEX, QuantileTable
from hullcollapse.studies.monte_carlo.standard_error import standard_error
from hullcollapse.studies.monte_carlo.variables import RandomVariable, load_quantities
from hullcollapse.utilities.arrays import Floats, Integers

# With fewer failures, the failure probability is uncertain by a factor of about two or more.
MIN_FAILURES = 10
# With fewer effective samples, neither the integrated index nor its error can be trusted.
MIN_EFFECTIVE_SAMPLES = 30
# A tail is fitted to the weakest tenth of the samples, but to no fewer and no more than these.
_TAIL_SAMPLES = 20, 300
# The fitted tail ends this many standard deviations from its centre.
_TAIL_REACH = 8.0

_FEW_FAILURES = FindingType(
    "too-few-failures",
    WARNING,
    "too few samples fail (`count`) to estimate the failure probability by counting, which needs "
    "`limit`; this is a note if the integrated estimate is sound",
    "With {count:failure} in {direction}, there are too few samples to estimate the probability of "
    "failure by counting, which needs {limit:g} failures. {rest}",
)
DOMINATED = FindingType(
    "few-samples-dominate",
    WARNING,
    "the integrated probability of failure rests on fewer effective samples than the limit",
    "In {direction}, a few weak samples dominate the integrated probability of failure. They count "
    "as {value:.1f} effective samples, and a sound estimate needs {limit:g}.",
    "The index is probably too high, and its standard error may itself be too small. Use more "
    "samples.",
)
_OUT_OF_REACH = FindingType(
    "no-integrated-index",
    NOTE,
    "there is no integrated index, because the loads exceed none of the sampled strengths or all",
    "There is no integrated index in {direction}, because {cause}.",
)


@dataclass(frozen=True)
class Reliability:
    """The probability of failure in one direction of bending, integrated and counted.

    The section fails if its still-water moment plus its wave moment exceeds its ultimate moment,
    each multiplied by its model uncertainty factors. Use the integrated estimate. The count is a
    check on it, which needs far more samples.

    Attributes
    ----------
    integrated_probability, integrated_probability_error : float | None
        The mean, over the samples, of the probability that the loads exceed the sample's strength,
        and its standard error. They are None if the strength varies and the loads exceed none.
    integrated_index, integrated_index_error : float | None
        The generalised reliability index of that probability, −Φ⁻¹(Pf), and its standard error.
        They are None if the probability is 0 or 1. An index above 25 counts as a probability of 0.
    effective_samples : float
        The number of samples on which the integrated probability rests: (Σp)² ÷ Σp², where p is
        the probability that a sample fails. It is lowered if the weakest samples show that an
        average run would have fewer.
    integrated_is_sound : bool
        Whether there are at least 30 effective samples, or the strength does not vary. If not, the
        integrated index is probably too high, and its standard error may be too small.
    failures : int
        The number of samples that fail under the loads that were drawn for them.
    failure_probability : float | None
        The fraction of the analysed samples that fail, Pf. None if no sample fails.
    failure_probability_interval : tuple[float, float]
        The 95 % Clopper-Pearson confidence interval of that fraction.
    reliability_index : float | None
        The index of that fraction, β = −Φ⁻¹(Pf). None if no sample or every sample fails.
    reliability_index_interval : tuple[float | None, float | None]
        The 95 % confidence interval of β, lower limit first. An unbounded limit is None.
    enough_samples : bool
        Whether there are at least ten failures, which a useful count needs.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> variables = [
    ...     hc.Variable(quantity="yield"),
    ...     hc.Variable(quantity="still_water_sagging_kNm", mean=6_000, cov=0.2),
    ...     hc.Variable(quantity="wave_sagging_kNm", distribution="gumbel_r", mean=10_000, cov=0.2),
    ... ]
    >>> section = hc.example("box-girder").changed(sampling=variables)
    >>> reliability = hc.sample(section, samples=1000, jobs=1).sagging.reliability
    >>> reliability.integrated_is_sound, round(reliability.integrated_index, 2)
    (True, 2.09)
    >>> reliability.enough_samples, round(reliability.reliability_index, 1)
    (True, 2.1)
    """

    failures: int
    failure_probability: float | None
    failure_probability_interval: tuple[float, float]
    reliability_index: float | None
    reliability_index_interval: tuple[float | None, float | None]
    enough_samples: bool
    integrated_probability: float | None = None
    integrated_probability_error: float | None = None
    integrated_index: float | None = None
    integrated_index_error: float | None = None
    effective_samples: float = 0.0
    integrated_is_sound: bool = False


@dataclass(frozen=True)
class IntegratedEstimate:
    """The fields of `Reliability` that come from integrating the loads."""

    integrated_probability: float | None
    integrated_probability_error: float | None
    integrated_index: float | None
    integrated_index_error: float | None
    effective_samples: float
    integrated_is_sound: bool


def load_terms(
    variables: Sequence[RandomVariable], direction: str
) -> list[tuple[RandomVariable, list[RandomVariable]]]:
    """Return the still-water and the wave moment of a direction, each with its factors."""
    kinds = zip(load_quantities(direction), (STILL_WATER_FACTORS, WAVE_FACTORS), strict=True)
    return [
        (load, [factor for factor in variables if factor.quantity in factors])
        for quantity, factors in kinds
        for load in variables
        if load.quantity == quantity
    ]


def required_strength(variables: Sequence[RandomVariable], direction: str) -> QuantileTable:
    """The distribution of the ultimate moment, in kNm, that just carries a direction's loads.

    It is the total load divided by the "model" factor. So it holds every variable that is
    independent of the structure, and serves any number of sets of sampled strengths.
    """
    terms = (
        reduce(QuantileTable.times, (factor.table for factor in factors), load.table)
        for load, factors in load_terms(variables, direction)
    )
    models = (variable.table for variable in variables if variable.quantity == "model")
    return reduce(QuantileTable.over, models, reduce(QuantileTable.plus, terms))


def integrate(
    strengths: Floats, required: QuantileTable, hypercubes: Integers | None = None
) -> IntegratedEstimate:
    """Estimate the probability that the `required` strength exceeds the sampled `strengths`.

    The strengths are in kNm, without the "model" factor. `hypercubes` has the number of each
    sample's Latin hypercube, and is None for independent samples.
    """
    from scipy.special import log_ndtr, ndtri_exp

    # A smaller range is only rounding error.
    varies = bool(np.ptp(strengths) > 1e-9 * strengths.mean())
    log_probabilities = log_ndtr(-required.index_of(strengths))
    if (log_greatest := float(log_probabilities.max())) == -math.inf:
        zero = None if varies else 0.0
        return IntegratedEstimate(zero, zero, None, None, 0.0, not varies)
    # Relative to the greatest, so that their squares do not underflow.
    relative = np.exp(log_probabilities - log_greatest)
    mean, effective = float(relative.mean()), float(relative.sum() ** 2 / (relative @ relative))
    log_probability = log_greatest + math.log(mean)
    probability, index = math.exp(log_probability), -float(ndtri_exp(log_probability))
    error = 0.0
    if varies:
        strata = 1 if hypercubes is None else int(np.bincount(hypercubes).max())
        expected_error, expected_effective = _expected_scatter(strengths, required, strata)
        error = probability * max(standard_error(relative, hypercubes) / mean, expected_error)
        effective = max(min(effective, expected_effective), 1.0)
    is_sound = effective >= MIN_EFFECTIVE_SAMPLES or not varies
    if probability == 1:
        return IntegratedEstimate(1.0, error, None, None, effective, is_sound)
    density = math.exp(-(index**2) / 2) / math.sqrt(2 * math.pi)
    return IntegratedEstimate(probability, error, index, error / density, effective, is_sound)


def _expected_scatter(
    strengths: Floats, required: QuantileTable, strata: int
) -> tuple[float, float]:
    """Return the relative standard error and the effective samples that such a run has on average.

    A run that happens to draw no very weak sample has too low a probability, and its own scatter
    then suggests a small error. So here the weakest samples are replaced with a normal tail that
    is fitted to them. `strata` is the size of a Latin hypercube, or 1 for independent samples.
    """
    from scipy.special import log_ndtr, ndtr, ndtri

    count, ordered = len(strengths), np.sort(strengths)
    weakest = min(max(count // 10, _TAIL_SAMPLES[0]), _TAIL_SAMPLES[1], count)
    scores = ndtri((np.arange(weakest) + 0.5) / count)
    slope, intercept = np.polyfit(scores, ordered[:weakest], 1)
    edges = np.linspace(-_TAIL_REACH, min(ndtri(weakest / count), _TAIL_REACH), 400)
    tail = intercept + slope * (edges[:-1] + edges[1:]) / 2
    weights = np.r_[np.diff(ndtr(edges)), np.full(count - weakest, 1 / count)]
    logarithms = log_ndtr(-required.index_of(np.r_[tail, ordered[weakest:]]))
    if logarithms.max() == -math.inf:
        return 0.0, count
    relative = np.exp(logarithms - logarithms.max())
    relative /= weights @ relative
    # At best, a hypercube has one strength in each stratum. The scatter within the strata remains.
    _, stratum = np.unique((strata * (weights.cumsum() - weights / 2)) // 1, return_inverse=True)
    means = np.bincount(stratum, weights * relative) / np.bincount(stratum, weights)
    variance = float(weights @ (relative - means[stratum]) ** 2)
    return math.sqrt(variance / count), count / float(weights @ relative**2)


def counted(failures: int, count: int) -> Reliability:
    """Estimate the failure probability and reliability index from `failures` in `count` samples."""
    from scipy.stats import binomtest, norm

    def index(probability: float) -> float | None:
        return float(norm.isf(probability)) if 0 < probability < 1 else None

    low, high = map(float, binomtest(failures, count).proportion_ci())
    return Reliability(
        failures,
        failures / count if failures else None,
        (low, high),
        index(failures / count),
        (index(high), index(low)),
        failures >= MIN_FAILURES,
    )


def _product(factors: Sequence[RandomVariable], table: dict[str, Floats]) -> Floats | float:
    """The product of the draws of these factors, of which a negative one counts as zero."""
    return math.prod((np.maximum(table[factor.label], 0) for factor in factors), start=1.0)


def structural_strengths(
    direction: str, variables: Sequence[RandomVariable], table: dict[str, Floats]
) -> Floats:
    """The ultimate moments in the `table` of samples, in kNm, without the "model" factor."""
    models = [variable for variable in variables if variable.quantity == "model"]
    return table[f"{direction}_kNm"] / _product(models, table)


def reliability_of(
    direction: str,
    variables: Sequence[RandomVariable],
    table: dict[str, Floats],
    hypercubes: Integers | None,
) -> Reliability | None:
    """Estimate a direction's reliability from the `table` of samples. None if it has no loads."""
    if not (terms := load_terms(variables, direction)):
        return None
    total = sum(table[load.label] * _product(factors, table) for load, factors in terms)
    strengths = structural_strengths(direction, variables, table)
    estimate = integrate(strengths, required_strength(variables, direction), hypercubes)
    failures = int(np.sum(total > table[f"{direction}_kNm"]))
    return replace(counted(failures, len(strengths)), **vars(estimate))


def reliability_findings(reliability: Reliability, direction: str) -> Iterator[Finding]:
    """Report an estimate that is missing, or that rests on too few samples."""
    probability, is_sound = reliability.integrated_probability, reliability.integrated_is_sound
    if probability and not is_sound:
        yield DOMINATED(
            value=reliability.effective_samples, limit=MIN_EFFECTIVE_SAMPLES, direction=direction
        )
    if reliability.integrated_index is None:
        cause = (
            "the loads are certain to exceed every sampled strength"
            if probability
            else f"the loads cannot reach any sampled strength, or the index exceeds "
            f"{HIGHEST_INDEX:g}"
        )
        yield _OUT_OF_REACH(direction=direction, cause=cause)
    if not reliability.enough_samples:
        bound = reliability.failure_probability_interval[1]
        finding = _FEW_FAILURES(
            count=reliability.failures,
            value=reliability.failures,
            limit=MIN_FAILURES,
            direction=direction,
            rest="The integrated estimate does not depend on the count."
            if is_sound
            else f"The upper limit of its 95 % confidence interval is {bound:.2g}.",
        )
        yield finding.as_note() if is_sound else finding
