"""Find the size of a unit from the root units that define it in UnitsML."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scipy import constants


class Dimension(NamedTuple):
    """A dimension: its powers of length, mass and time, and our unit for it in SI units."""

    name: str
    powers: tuple[int, int, int]
    internal_unit: float


LENGTH = Dimension("length", (1, 0, 0), 1e-3)
MASS = Dimension("mass", (0, 1, 0), 1.0)
DENSITY = Dimension("density", (-3, 1, 0), 1e9)
STRESS = Dimension("stress", (-1, 1, -2), 1e6)
_FORCE, _VOLUME, _TIME = (1, 1, -2), (3, 0, 0), (0, 0, 1)

_PREFIXES = {
    "y": 1e-24, "z": 1e-21, "a": 1e-18, "f": 1e-15, "p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3,
    "c": 1e-2, "d": 0.1, "da": 10.0, "h": 1e2, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12, "P": 1e15,
    "E": 1e18, "Z": 1e21, "Y": 1e24,
}  # fmt: skip
# Sizes in SI units, by their names in UnitsML. The units of astronomy, printing, pharmacy and
# atomic physics are omitted, as are columns of mercury and water. The names that start with "av_"
# are from UnitsML 1.0.
_SIZES = {
    LENGTH.powers: {
        "meter": 1.0,
        "inch": constants.inch,
        "foot": constants.foot,
        "yard": constants.yard,
        "mile": constants.mile,
        "nautical_mile": constants.nautical_mile,
        "us_survey_inch": constants.survey_foot / 12,
        "us_survey_foot": constants.survey_foot,
        "us_survey_yard": constants.survey_foot * 3,
        "us_survey_fathom": constants.survey_foot * 6,
    },
    MASS.powers: {
        "gram": constants.gram,
        "metric_ton": constants.metric_ton,
        "pound": constants.pound,
        "av_pound": constants.pound,
        "ounce": constants.ounce,
        "av_ounce": constants.ounce,
        "long_ton": constants.long_ton,
        "short_ton": constants.short_ton,
        "hundredweight": 100 * constants.pound,
        "gross_hundredweight": 112 * constants.pound,
        "slug": constants.slug,
    },
    _FORCE: {
        "newton": 1.0,
        "dyne": constants.dyne,
        "kilogram_force": constants.kilogram_force,
        "pound_force": constants.pound_force,
        "poundal": constants.pound * constants.foot,
        "kip": 1000 * constants.pound_force,
        "ton_force": 2000 * constants.pound_force,
    },
    STRESS.powers: {
        "pascal": 1.0,
        "bar": constants.bar,
        "barye": 0.1,
        "standard_atmosphere": constants.atm,
        "technical_atmosphere": 1e4 * constants.kilogram_force,
    },
    _VOLUME: {"liter": constants.liter},
    _TIME: {"second": 1.0},
}
_ROOTS = {name: (size, powers) for powers, sizes in _SIZES.items() for name, size in sizes.items()}


def factor(roots: Sequence[Sequence[str | None]], dimension: Dimension) -> float | None:
    """Return the factor that converts a unit to ours, or None if it is not a known unit of this
    dimension.

    `roots` gives the name, prefix and power of each root unit.
    """
    sizes, powers = [], [0, 0, 0]
    for name, prefix, written in roots:
        if name not in _ROOTS or (prefix and prefix not in _PREFIXES):
            return None
        # CADMATIC writes its millimetre with both the prefix "m" and the power −3.
        milli = len(roots) == 1 and (name, prefix, written) == ("meter", "m", "-3")
        written = "1" if milli else (written or "1").strip().removeprefix("+")
        if written not in map(str, range(-9, 10)):
            return None
        size, of_root = _ROOTS[name]
        sizes.append((size * _PREFIXES.get(prefix or "", 1.0)) ** int(written))
        powers = [sum_ + power * int(written) for sum_, power in zip(powers, of_root, strict=True)]
    size = math.prod(sizes) / dimension.internal_unit
    return size if tuple(powers) == dimension.powers and 0 < size < math.inf else None
