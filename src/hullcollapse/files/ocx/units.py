"""The size of a unit, from the root units that UnitsML builds it of."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Dimension(NamedTuple):
    """The powers of length, mass and force, and the size of our own unit in SI."""

    name: str
    powers: tuple[int, int, int]
    ours: float


LENGTH = Dimension("length", (1, 0, 0), 1e-3)
MASS = Dimension("mass", (0, 1, 0), 1.0)
DENSITY = Dimension("density", (-3, 1, 0), 1e9)
STRESS = Dimension("stress", (-2, 0, 1), 1e6)

_PREFIXES = {"u": 1e-6, "m": 1e-3, "c": 1e-2, "d": 0.1, "h": 1e2, "k": 1e3, "M": 1e6, "G": 1e9}
_ROOTS = {
    "meter": (1.0, LENGTH.powers),
    "inch": (0.0254, LENGTH.powers),
    "foot": (0.3048, LENGTH.powers),
    "yard": (0.9144, LENGTH.powers),
    "gram": (1e-3, MASS.powers),
    "metric_ton": (1e3, MASS.powers),
    "av_pound": (0.45359237, MASS.powers),
    "newton": (1.0, (0, 0, 1)),
    "pound_force": (4.4482216, (0, 0, 1)),
    "pascal": (1.0, STRESS.powers),
    "bar": (1e5, STRESS.powers),
}


def factor(roots: Sequence[Sequence[str | None]], dimension: Dimension) -> float | None:
    """To our own unit, from each root's name, prefix and power. None if it is no such unit."""
    sizes, powers = [], [0, 0, 0]
    for name, prefix, written in roots:
        if name not in _ROOTS or (prefix and prefix not in _PREFIXES):
            return None
        # CADMATIC gives its millimetre the power of its prefix as well.
        milli = len(roots) == 1 and (name, prefix, written) == ("meter", "m", "-3")
        if (written := "1" if milli else written or "1") not in map(str, range(-9, 10)):
            return None
        size, own = _ROOTS[name]
        sizes.append((size * _PREFIXES.get(prefix or "", 1.0)) ** int(written))
        powers = [total + one * int(written) for total, one in zip(powers, own, strict=True)]
    return math.prod(sizes) / dimension.ours if tuple(powers) == dimension.powers else None
