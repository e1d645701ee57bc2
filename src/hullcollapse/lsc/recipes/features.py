"""The curve of Li, Kim and Benson 2021 from its four features: a line, an arc and a decay."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.utilities.arrays import Floats

# Points are spaced so that the straight lines between them stay within 0.0001 of the curve.
# The arc's first is short, so that a curve that is all arc still starts at its stiffness.
_ARC = np.insert(np.linspace(1, 0, 25), 1, 0.998)
_TAIL = np.append(-2 * np.log1p(-np.arange(1, 48) / 48), 16.0)


def _all_arc(stiffness: Floats) -> Floats:
    """Peak strain ÷ peak stress of a curve that is all arc: the cotangent of half its angle."""
    return np.asarray((1 + np.sqrt(1 + stiffness**2)) / stiffness)


@dataclass(frozen=True, eq=False)
class Features:
    """The four numbers that fix each curve, as ratios to yield."""

    stiffness: Floats
    peak_stress: Floats
    peak_strain: Floats
    decay: Floats

    @classmethod
    def rounded(
        cls, stiffness: Floats, peak: Floats, roundness: Floats, decay: Floats
    ) -> "Features":
        """From a sharp peak (0) to a curve that is all arc (1)."""
        sharp, round_ = peak / stiffness, peak * _all_arc(stiffness)
        return cls(stiffness, peak, sharp + roundness * (round_ - sharp), decay)

    def guarded(self) -> "Features":
        """The nearest features that make a curve: the arc must fit between origin and peak."""
        sharp = self.peak_stress / self.stiffness
        round_ = self.peak_stress * _all_arc(self.stiffness)
        strain = np.clip(self.peak_strain, sharp, round_)
        return Features(self.stiffness, self.peak_stress, strain, np.clip(self.decay, 0, 1))

    @property
    def radius(self) -> Floats:
        excess = np.maximum(self.stiffness * self.peak_strain - self.peak_stress, 0)
        return np.asarray(excess * _all_arc(self.stiffness) / self.stiffness)

    @property
    def rows(self) -> Floats:
        """The four and the radius, as compiled code takes them."""
        return np.stack([*vars(self).values(), self.radius], axis=1)

    def at(self, strain: Floats) -> Floats:
        """Stress, a row for each curve and a column for each strain."""
        from hullcollapse.lsc.kernels.features import curves
        from hullcollapse.utilities.compiling import call

        return call(curves, self.rows, strain)

    def table(self) -> tuple[Floats, Floats]:
        """Strain and stress from the origin on, a row for each curve."""
        from hullcollapse.lsc.kernels.features import points
        from hullcollapse.utilities.compiling import call

        return call(points, self.rows, _ARC, _TAIL)
