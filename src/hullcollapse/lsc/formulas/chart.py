"""Interpolation in a user's design chart."""

from functools import lru_cache
from typing import Any

import numpy as np

from hullcollapse.errors import InputError


@lru_cache(maxsize=4)
def interpolator(rows: tuple[tuple[float, float, float], ...] | None) -> Any:
    """Return a function that interpolates strength at (β, λ) in rows of (β, λ, strength).

    Interpolation is bilinear on a full grid, and otherwise linear on triangles. The function
    returns NaN outside the chart.
    """
    from scipy.interpolate import LinearNDInterpolator, RegularGridInterpolator

    if rows is None:
        raise InputError(
            "the formula 'chart' needs a table of beta, lambda and strength; set `chart`"
        )
    table = np.unique(rows, axis=0)
    points, strength = table[:, :2], table[:, 2]
    if np.linalg.matrix_rank(points - points[0], tol=1e-9) < 2:
        raise InputError(
            "the chart's points lie on one line; give at least two values of β and two of λ"
        )
    axes = [np.unique(axis) for axis in points.T]
    if len(axes[0]) * len(axes[1]) == len(table):
        grid = strength.reshape(len(axes[0]), -1)
        return RegularGridInterpolator(axes, grid, bounds_error=False)
    return LinearNDInterpolator(points, strength)
