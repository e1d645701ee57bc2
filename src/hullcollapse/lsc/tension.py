"""The tension branch of the elements' curves. No other module assumes its shape."""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.points import Table


def tension_curves(elements: Elements) -> Table:
    """The points of each curve before the origin, in order of rising strain, as ratios to yield.

    Tension is negative. Every element is elastic and then perfectly plastic, which takes one point.
    """
    yield_point = np.full((len(elements), 1), -1.0)
    return yield_point, yield_point
