"""Statistics of the sampled ultimate moments and of failure, each with its sampling error."""

import math
from dataclasses import dataclass

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers

PERCENTILES = (1, 5, 50, 95, 99)
# With fewer failures, the failure probability is uncertain by a factor of about two or more.
MIN_FAILURES = 10
# The minimum number of Latin hypercubes from whose scatter a standard error is estimated.
_MIN_HYPERCUBES = 10


@dataclass(frozen=True)
class Reliability:
    """The probability of failure in one direction of bending, estimated by counting failures.

    A sample fails if its still-water moment plus its wave moment exceeds its ultimate moment.

    Attributes
    ----------
    failures : int
        The number of samples that fail.
    failure_probability : float | None
        The fraction of the analysed samples that fail, Pf. None if no sample fails.
    failure_probability_interval : tuple[float, float]
        The 95 % Clopper-Pearson confidence interval of Pf.
    reliability_index : float | None
        The generalised reliability index, β = −Φ⁻¹(Pf). None if no sample or every sample fails.
    reliability_index_interval : tuple[float | None, float | None]
        The 95 % confidence interval of β, lower limit first. An unbounded limit is None.
    enough_samples : bool
        Whether there are at least ten failures, which a useful estimate of Pf needs.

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
    >>> reliability.enough_samples, round(reliability.reliability_index, 1)
    (True, 2.1)
    """

    failures: int
    failure_probability: float | None
    failure_probability_interval: tuple[float, float]
    reliability_index: float | None
    reliability_index_interval: tuple[float | None, float | None]
    enough_samples: bool


@dataclass(frozen=True)
class MomentStatistics:
    """Statistics of the sampled ultimate moment in one direction of bending.

    Samples that could not be analysed are left out.

    Attributes
    ----------
    nominal_kNm : float
        The ultimate moment of the section as given, without random variation, in kNm.
    mean_kNm, mean_error_kNm : float
        The mean of the ultimate moment and its standard error, in kNm.
    cov, cov_error : float
        The coefficient of variation of the ultimate moment and its standard error.
    percentiles_kNm, percentile_errors_kNm : dict[int, float | None]
        The percentiles 1, 5, 50, 95 and 99 and their standard errors, in kNm. A value is None if
        less than one sample is expected beyond that percentile.
    importance : dict[str, float]
        Spearman's rank correlation between the ultimate moment and each strength variable that
        varies, with the strongest correlation first.
    reliability : Reliability | None
        The probability of failure. None unless load variables are given for this direction.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sagging = hc.sample(hc.example("box-girder"), samples=200, jobs=1).sagging
    >>> round(sagging.mean_kNm / sagging.nominal_kNm, 1), round(sagging.cov, 2)
    (1.0, 0.07)
    """

    nominal_kNm: float
    mean_kNm: float
    mean_error_kNm: float
    cov: float
    cov_error: float
    percentiles_kNm: dict[int, float | None]
    percentile_errors_kNm: dict[int, float | None]
    importance: dict[str, float]
    reliability: Reliability | None


def moment_statistics(
    nominal: float,
    moments: Floats,
    inputs: dict[str, Floats],
    load: Floats | None,
    hypercubes: Integers | None,
) -> MomentStatistics:
    """Compute the statistics of the ultimate `moments`, in kNm.

    Each array has one value per sample. `inputs` are the strength variables, and `load` is the
    total bending moment in kNm. `hypercubes` has the number of each sample's Latin hypercube, and
    is None for independent samples.
    """
    from scipy.stats import rankdata

    count, mean, deviation = len(moments), float(moments.mean()), float(moments.std(ddof=1))
    # A smaller standard deviation is only rounding error.
    deviation = deviation if deviation > 1e-12 * mean else 0.0
    cov, standardised = deviation / mean, (moments - mean) / (deviation or np.inf)
    percentiles: dict[int, float | None] = dict.fromkeys(PERCENTILES)
    errors = dict(percentiles)
    for percent in PERCENTILES:
        if count * min(percent, 100 - percent) < 100:
            continue
        percentiles[percent] = value = float(np.percentile(moments, percent))
        # The standard error of the probability is converted to a moment through the quantiles.
        error = _standard_error((moments <= value).astype(float), hypercubes)
        low, high = np.quantile(moments, np.clip(percent / 100 + np.array([-error, error]), 0, 1))
        errors[percent] = float(high - low) / 2
    ranks = rankdata(moments)
    importance = {
        name: float(np.corrcoef(ranks, rankdata(values))[0, 1])
        for name, values in inputs.items()
        if deviation and np.ptp(values) > 1e-12
    }
    return MomentStatistics(
        nominal,
        mean,
        _standard_error(moments, hypercubes),
        cov,
        # The delta method, with each sample's first-order effect on the coefficient of variation.
        _standard_error(cov * (standardised**2 / 2 - cov * standardised), hypercubes),
        percentiles,
        errors,
        dict(sorted(importance.items(), key=lambda pair: -abs(pair[1]))),
        None if load is None else reliability(int(np.sum(load > moments)), count),
    )


def _standard_error(values: Floats, hypercubes: Integers | None) -> float:
    """Return the standard error of the mean of `values`.

    The samples within a Latin hypercube are not independent, but the hypercubes are, so the error
    is estimated from the scatter between hypercubes. With few hypercubes, the formula for
    independent samples is the safer estimate.
    """
    if hypercubes is None or len(np.unique(hypercubes)) < _MIN_HYPERCUBES:
        return float(values.std(ddof=1)) / math.sqrt(len(values))
    sums = np.bincount(hypercubes, values - values.mean())
    return math.sqrt(float(sums @ sums) * len(sums) / (len(sums) - 1)) / len(values)


def reliability(failures: int, count: int) -> Reliability:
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
