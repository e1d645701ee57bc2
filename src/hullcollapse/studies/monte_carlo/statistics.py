"""Estimates from samples, each with its uncertainty."""

import math
from dataclasses import dataclass

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers

PERCENTILES = (1, 5, 50, 95, 99)
# Fewer failures than this fix the probability no better than to a factor of about two.
ENOUGH_FAILURES = 10
_ENOUGH_BLOCKS = 10


@dataclass(frozen=True)
class Reliability:
    """With 95 % confidence intervals (Clopper-Pearson). None stands for what the samples cannot
    tell: an estimate with no failure, or an unbounded end of an interval."""

    failures: int
    failure_probability: float | None
    failure_probability_interval: tuple[float, float]
    reliability_index: float | None
    reliability_index_interval: tuple[float | None, float | None]
    enough_samples: bool


@dataclass(frozen=True)
class Scatter:
    """The ultimate moment in one direction. Each `_error` is a standard error; a percentile is None
    if too few samples lie beyond it. `importance` is each input's rank correlation with it."""

    nominal_kNm: float
    mean_kNm: float
    mean_error_kNm: float
    cov: float
    cov_error: float
    percentiles_kNm: dict[int, float | None]
    percentile_errors_kNm: dict[int, float | None]
    importance: dict[str, float]
    reliability: Reliability | None


def scatter(
    nominal: float,
    moments: Floats,
    inputs: dict[str, Floats],
    load: Floats | None,
    blocks: Integers | None,
) -> Scatter:
    """`blocks` numbers the Latin hypercube that each sample is from."""
    from scipy.stats import rankdata

    count, mean, deviation = len(moments), float(moments.mean()), float(moments.std(ddof=1))
    deviation = deviation if deviation > 1e-12 * mean else 0.0
    cov, standard = deviation / mean, (moments - mean) / (deviation or np.inf)
    percentiles: dict[int, float | None] = dict.fromkeys(PERCENTILES)
    errors = dict(percentiles)
    for percent in (p for p in PERCENTILES if count * min(p, 100 - p) >= 100):
        percentiles[percent] = value = float(np.percentile(moments, percent))
        error = _error_of_mean((moments <= value).astype(float), blocks)
        low, high = np.quantile(moments, np.clip(percent / 100 + np.array([-error, error]), 0, 1))
        errors[percent] = float(high - low) / 2
    ranks = rankdata(moments)
    importance = {
        name: float(np.corrcoef(ranks, rankdata(values))[0, 1])
        for name, values in inputs.items()
        if deviation and np.ptp(values) > 1e-12
    }
    return Scatter(
        nominal,
        mean,
        _error_of_mean(moments, blocks),
        cov,
        # Each sample's first-order effect on the coefficient of variation.
        _error_of_mean(cov * (standard**2 / 2 - cov * standard), blocks),
        percentiles,
        errors,
        dict(sorted(importance.items(), key=lambda item: -abs(item[1]))),
        None if load is None else reliability(int(np.sum(load > moments)), count),
    )


def _error_of_mean(values: Floats, blocks: Integers | None) -> float:
    """Samples of one hypercube are not independent, but the hypercubes are. With few of them, the
    plain formula is the safer guess."""
    if blocks is None or len(np.unique(blocks)) < _ENOUGH_BLOCKS:
        return float(values.std(ddof=1)) / math.sqrt(len(values))
    sums = np.bincount(blocks, values - values.mean())
    return math.sqrt(float(sums @ sums) * len(sums) / (len(sums) - 1)) / len(values)


def reliability(failures: int, count: int) -> Reliability:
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
        failures >= ENOUGH_FAILURES,
    )
