"""The tension branch of the elements' curves. No other module assumes its shape."""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.knee import material_curves
from hullcollapse.lsc.points import Table


def tension_curves(elements: Elements) -> Table:
    """Return the points of each curve before the origin, in order of rising strain.

    Values are ratios to yield, and tension is negative. Steel is elastic and then perfectly
    plastic, so one point is enough. A welded alloy has a rounded knee, up to its proof stress or
    to the stress that its butt weld carries.
    """
    if not elements.exponent.any():
        yield_point = np.full((len(elements), 1), -1.0)
        return yield_point, yield_point
    strain, stress = material_curves(elements, elements.tension_limit)
    return -strain[:, ::-1], -stress[:, ::-1]
