"""The wave spectrum of IACS Recommendation 34, Rev.1, and the greatest load in a sea state.

Units are m, s and rad/s.
"""

import math

import numpy as np

from hullcollapse.utilities.arrays import Floats

GRAVITY = 9.81
# They cover all but a negligible part of the spectrum, for any period that a sea state may have.
FREQUENCIES = np.geomspace(0.08, 20, 900)
# The directions in which the waves of a short-crested sea travel, in degrees from the main one, and
# the share of the energy in each.
SPREAD = np.arange(-87.5, 90, 5.0)
SPREAD_SHARES = np.cos(np.radians(SPREAD)) ** 2 * 2 / len(SPREAD)
# Waves break before a sea's steepness 2π Hs/(g Tz²) goes far beyond this.
STEEPEST = 0.1


def spectrum(frequencies: Floats, periods: Floats) -> Floats:
    """The spectral density for Hs = 1 m, in m²s, with a row for each zero-crossing period."""
    shape = (math.tau / periods[:, None] / frequencies) ** 4 / math.pi
    return np.asarray(shape * np.exp(-shape) / (4 * frequencies))


def steepest_height(period: Floats | float) -> Floats:
    """The significant wave height of the steepest sea with this zero-crossing period."""
    return np.asarray(STEEPEST * GRAVITY * np.square(period) / math.tau)


def extreme_factor(cycles: Floats, probability: float) -> Floats:
    """The amplitude that is exceeded with this probability in so many cycles, in standard
    deviations.
    """
    return np.asarray(np.sqrt(2 * np.log(cycles / -math.log1p(-probability))))
