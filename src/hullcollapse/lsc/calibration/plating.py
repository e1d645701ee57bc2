"""A flat of plating: a column between its frames, and what its edges add to that."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.calibration.forms import (
    Coefficients,
    buckling_curve,
    plate_strength,
    share,
    wave_gain,
)
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class Flats:
    """An outstand is half of a plate that is twice as broad. The rest is as in `Elements`."""

    breadth: Floats
    span: Floats
    # √(σY/E) ÷ thickness.
    thinness: Floats
    free: Floats
    corners: Floats
    restraint: Floats
    gradient_relief: Floats
    wave: Floats | float = 0.0

    @classmethod
    def of(cls, e: Elements) -> "Flats":
        free = np.where(e.flat_breadth > 0, e.flat_free, e.outstand)
        thinness = np.sqrt(e.plate_yield / e.modulus) / e.thickness
        return cls(
            e.field_breadth, e.span, thinness, free, e.flat_corners, e.restraint, e.gradient_relief
        )

    @property
    def whole(self) -> Floats:
        return self.breadth * (1 + self.free)

    @property
    def beta(self) -> Floats:
        return np.minimum(self.whole * (1 - self.gradient_relief), self.span) * self.thinness


def _curve(c: Coefficients, name: str, peak: Floats) -> Features:
    terms = {"loss": 1 - peak}
    stiffness = peak + (1 - peak) * share(c, f"{name}_stiffness", terms)
    rest = (share(c, f"{name}_{feature}", terms) for feature in ("roundness", "decay"))
    return Features.rounded(stiffness, peak, *rest)


def strip_stress(
    c: Coefficients, flats: Flats, near: Floats, far: Floats, strain: Floats
) -> Floats:
    """The mean stress ÷ yield in what is left of each flat by these shares at its two edges."""
    from hullcollapse.lsc.kernels.features import strips
    from hullcollapse.utilities.compiling import call

    beta, square = flats.beta, np.minimum(flats.span / flats.whole, 1)
    narrow = np.maximum(1 - flats.whole / flats.span, 0)
    shift = flats.free * (c["free"] * square + c["free_narrow"] * narrow)
    shift = shift - c["restraint"] * flats.restraint - wave_gain(c, flats.wave)
    plate = _curve(c, "plate", plate_strength(c, beta * np.exp(shift), flats.corners))
    peak = buckling_curve(beta / c["column_beta"], c["column_knee"], c["column_power"])
    curves = plate.rows, _curve(c, "column", peak).rows
    return call(strips, *curves, square, flats.free, near, far, c["edge"], strain)
