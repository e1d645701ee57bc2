"""The tension branch of the elements' curves. No other module assumes its shape."""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.points import Table


def tension_curves(elements: Elements) -> Table:
    """Return the points of each curve before the origin, in order of rising strain.

    Values are ratios to yield, and tension is negative. Every element is elastic and then perfectly
    plastic, so one point is enough.
    """
    yield_point = np.full((len(elements), 1), -1.0)
    return yield_point, yield_point
