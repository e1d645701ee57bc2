"""Thresholds without steps, so that a small change of a section is a small change of strength."""

from typing import Any, overload

import numpy as np

from hullcollapse.utilities.arrays import Floats


@overload
def ramp(value: float, none: float, full: float) -> float: ...
@overload
def ramp(value: Floats, none: float, full: float) -> Floats: ...
def ramp(value: Any, none: float, full: float) -> Any:
    """0 at `none` and 1 at `full`, straight between them and level beyond."""
    share = (value - none) / (full - none)
    if isinstance(share, np.ndarray):
        return np.minimum(np.maximum(share, 0.0), 1.0)
    return min(max(share, 0.0), 1.0)


def between(first: Any, second: Any, share: Any) -> Any:
    return first + (second - first) * share
