"""Statistics of the sampled ultimate moments, each with its sampling error."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.studies.monte_carlo.reliability import Reliability
from hullcollapse.studies.monte_carlo.standard_error import standard_error
from hullcollapse.utilities.arrays import Floats, Integers

PERCENTILES = (1, 5, 50, 95, 99)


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
        The probability of failure. None unless there are loads in this direction.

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
    reliability: Reliability | None,
    hypercubes: Integers | None,
) -> MomentStatistics:
    """Compute the statistics of the ultimate `moments`, in kNm.

    Each array has one value per sample. `inputs` are the strength variables. `hypercubes` has the
    number of each sample's Latin hypercube, and is None for independent samples.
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
        error = standard_error((moments <= value).astype(float), hypercubes)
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
        standard_error(moments, hypercubes),
        cov,
        # The delta method, with each sample's first-order effect on the coefficient of variation.
        standard_error(cov * (standardised**2 / 2 - cov * standardised), hypercubes),
        percentiles,
        errors,
        dict(sorted(importance.items(), key=lambda pair: -abs(pair[1]))),
        reliability,
    )
