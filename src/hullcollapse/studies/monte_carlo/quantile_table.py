"""Add, multiply and divide independent random variables, accurately far into the upper tail.

A variable is tabulated against the standard normal variable that has the same cumulative
probability. For the usual distributions that function is nearly straight, so it interpolates well.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.utilities.arrays import Floats

# The tables are accurate up to this standard normal value, which is a probability of 3e-138.
HIGHEST_INDEX = 25.0


def _widening(low: float, high: float, step: float, reach: float) -> Floats:
    """A grid through zero whose `step` stays nearly constant within ±`reach`, and then grows."""
    first, last = (round(math.asinh(end / reach) * reach / step) for end in (low, high))
    return np.asarray(reach * np.sinh(np.arange(first, last + 1) * step / reach))


# The standard normal values at which every variable is tabulated. They are symmetric about zero.
_NORMAL = _widening(-36, 36, 0.02, 8)
# The lines along which two variables are combined, and the points on each line.
_ACROSS, _ALONG = _widening(-24, 24, 0.15, 6), _widening(-12, 48, 0.025, 8)
# Beyond this standard normal value, quantiles come from the density. Many of scipy's distributions
# compute their upper tail as 1 − cdf, which has no digits left at a probability of 1e-16.
_TAIL = 4.0
# Distances into a tail, as multiples of the distance between its quantiles at 3.5 and 4.
_INTO_TAIL = np.r_[0, np.geomspace(1e-2, 1e3, 1500), np.geomspace(1e3, 1e30, 600)[1:]]
# Distances from a bound, as shares of the length of the tail.
_TO_BOUND = np.r_[1 - np.geomspace(1e-5, 0.5, 1200), np.geomspace(0.5, 1e-15, 1000)[1:]]
# A factor is not taken as smaller than this, since it would reverse the sign of its moment.
_SMALLEST_FACTOR = 1e-12


@dataclass(frozen=True, eq=False)
class QuantileTable:
    """A random variable, given by its rising `values` at the standard normal values `_NORMAL`."""

    values: Floats

    @classmethod
    def fixed(cls, value: float) -> "QuantileTable":
        return cls(np.full_like(_NORMAL, value))

    @classmethod
    def of(cls, distribution: Any) -> "QuantileTable":
        """Tabulate a frozen continuous distribution of `scipy.stats`."""
        from scipy.special import ndtr

        values, body = np.empty_like(_NORMAL), np.flatnonzero(np.abs(_NORMAL) <= _TAIL)
        values[body] = distribution.ppf(ndtr(_NORMAL[body]))
        inner = np.interp([0.5 - _TAIL, _TAIL - 0.5], _NORMAL[body], values[body])
        low, high = map(float, distribution.support())
        first, last = body[0], body[-1]
        values[last:] = _tail(distribution, values[last], inner[1], high, _NORMAL[last:])
        values[first::-1] = _tail(distribution, values[first], inner[0], low, _NORMAL[last:])
        return cls(np.maximum.accumulate(values))

    @classmethod
    def through(cls, normal: Floats, values: Floats) -> "QuantileTable":
        """Interpolate positive values at a few standard normal ones, and keep the last beyond."""
        from scipy.interpolate import PchipInterpolator

        logarithm = PchipInterpolator(normal, np.log(np.maximum.accumulate(values)))
        return cls(np.exp(logarithm(np.clip(_NORMAL, normal[0], normal[-1]))))

    @property
    def is_fixed(self) -> bool:
        return bool(self.values[0] == self.values[-1])

    def index_of(self, values: Floats) -> Floats:
        """Return −Φ⁻¹ of the probability that the variable exceeds each of `values`."""
        index = np.interp(values, self.values, _NORMAL, left=-np.inf)
        return np.where(index > HIGHEST_INDEX, np.inf, index)

    def plus(self, other: "QuantileTable") -> "QuantileTable":
        if self.is_fixed or other.is_fixed:
            return QuantileTable(self.values + other.values)
        return _combined(lambda u, v: self._at(u) + other._at(v))

    def times(self, factor: "QuantileTable") -> "QuantileTable":
        """The product with a factor, whose negative values count as zero."""
        positive = QuantileTable(np.maximum(factor.values, _SMALLEST_FACTOR))
        if positive.is_fixed:
            return QuantileTable(self.values * positive.values)
        if self.is_fixed:
            return QuantileTable(np.sort(self.values * positive.values))

        def product(u: Floats, v: Floats) -> Floats:
            # A negative value grows as its factor falls. −v has the same distribution as v.
            values = self._at(u)
            return values * positive._at(np.where(values < 0, -v, v))

        return _combined(product)

    def over(self, factor: "QuantileTable") -> "QuantileTable":
        """The quotient by a factor, whose negative values count as zero."""
        return self.times(QuantileTable(1 / np.maximum(factor.values[::-1], _SMALLEST_FACTOR)))

    def _at(self, normal: Floats) -> Floats:
        return np.asarray(np.interp(normal, _NORMAL, self.values))


def _tail(distribution: Any, start: float, inner: float, bound: float, normal: Floats) -> Floats:
    """Return the quantiles of the tail that runs from `start` away from `inner` to `bound`.

    They are at the standard normal distances `normal`, of which the first is that of `start`.
    """
    from scipy.special import log_ndtr, ndtri_exp

    points = start + (start - inner) * _INTO_TAIL
    # A distant bound, as of a wide truncation, needs the points near the start as well.
    if math.isfinite(bound):
        inside = points[np.abs(points - start) < abs(bound - start)]
        points = np.unique(np.r_[inside, start, bound - (bound - start) * _TO_BOUND])
        points = points[:: 1 if bound > start else -1]
    with np.errstate(all="ignore"):
        log_density = distribution.logpdf(points)
        # The integral between two points is exact if the density is exponential between them.
        highest, fall = np.maximum(log_density[:-1], log_density[1:]), np.abs(np.diff(log_density))
        fall = np.maximum(fall, 1e-9)
        parts = highest + np.log(np.abs(np.diff(points)) * -np.expm1(-fall) / fall)
    parts = np.where(np.isfinite(parts), parts, -np.inf)
    log_beyond = np.logaddexp.accumulate(parts[::-1])[::-1]
    known = np.flatnonzero(np.isfinite(log_beyond))
    if not len(known):
        return np.full_like(normal, start)
    distances = -ndtri_exp(log_beyond[known] - log_beyond[0] + log_ndtr(-normal[0]))
    return np.asarray(np.interp(normal, distances, points[known]))


def _combined(function: Callable[[Floats, Floats], Floats]) -> QuantileTable:
    """Tabulate a function of two standard normal variables, which rises with each of them.

    The function rises along every line at 45° to the axes, so on each line the probability of
    exceeding a value is that of a normal variable. The distance to that value cannot change faster
    than the position of the line, so a few lines give an accurate mean for any distributions.
    """
    from scipy.special import log_ndtr, logsumexp, ndtri_exp

    across = _ACROSS[:, None]
    lines = function((_ALONG + across) / math.sqrt(2), (_ALONG - across) / math.sqrt(2))
    lines = np.maximum.accumulate(lines, axis=1)
    values = lines[len(lines) // 2]
    distance = np.array([np.interp(values, line, _ALONG, left=-np.inf) for line in lines])
    log_weights = np.log(np.gradient(_ACROSS)) - _ACROSS**2 / 2
    log_weights -= logsumexp(log_weights)
    # The smaller of the two probabilities is summed, since the greater rounds to 1.
    side = np.where(_ALONG < 0, -1, 1)
    normal = -side * ndtri_exp(logsumexp(log_weights[:, None] + log_ndtr(-side * distance), axis=0))
    normal = np.maximum.accumulate(np.clip(normal, -1e3, 1e3))
    return QuantileTable(np.interp(_NORMAL, normal, values))
