"""Smooth thresholds, so that a small change to a section causes only a small change in strength."""

from typing import Any, overload

import numpy as np

from hullcollapse.utilities.arrays import Floats


@overload
def ramp(value: float, zero_at: float, one_at: float) -> float: ...
@overload
def ramp(value: Floats, zero_at: float, one_at: float) -> Floats: ...
def ramp(value: Any, zero_at: float, one_at: float) -> Any:
    """A share that runs linearly from 0 to 1 between two values, and is constant beyond them.

    Either of the two values may be the larger.
    """
    share = (value - zero_at) / (one_at - zero_at)
    if isinstance(share, np.ndarray):
        return np.minimum(np.maximum(share, 0.0), 1.0)
    return min(max(share, 0.0), 1.0)


def interpolate(first: Any, second: Any, share: Any) -> Any:
    """Interpolate linearly from `first`, at a share of 0, to `second`, at a share of 1."""
    return first + (second - first) * share
