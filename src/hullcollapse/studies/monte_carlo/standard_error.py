"""The standard error of a mean over the samples."""

import math

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers

# The minimum number of Latin hypercubes from whose scatter a standard error is estimated.
_MIN_HYPERCUBES = 10


def standard_error(values: Floats, hypercubes: Integers | None) -> float:
    """Return the standard error of the mean of `values`.

    The samples within a Latin hypercube are not independent, but the hypercubes are, so the error
    is estimated from the scatter between hypercubes. With few hypercubes, the formula for
    independent samples is the safer estimate.
    """
    if hypercubes is None or len(np.unique(hypercubes)) < _MIN_HYPERCUBES:
        return float(values.std(ddof=1)) / math.sqrt(len(values))
    sums = np.bincount(hypercubes, values - values.mean())
    return math.sqrt(float(sums @ sums) * len(sums) / (len(sums) - 1)) / len(values)
