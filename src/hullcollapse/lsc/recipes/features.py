"""The adaptable curve of Li, Kim and Benson 2021a: a line, an arc and an exponential decay.

Four features define the curve: the initial stiffness E0, the peak stress σu, the peak strain εu and
the decay C. With stress and strain as ratios to yield, and θ = atan E0:

    σ = E0 ε                              up to εe    (Eq. 10)
    σ = σu − R + √(R² − (εu − ε)²)        up to εu    (Eq. 11)
    σ = σu (C + (1 − C) exp(εu − ε))      beyond εu   (Eq. 12)
    R = cos θ (E0 εu − σu)/(1 − cos θ)                (Eq. 14)
    εe = εu − R sin θ                                 (Eq. 15)
"""

from dataclasses import dataclass

import numpy as np

from hullcollapse.utilities.arrays import Floats

# Points are spaced so that the straight lines between them stay within 0.0001 of the curve.
# `_ARC` is in shares of θ, measured back from the peak. Its first step is short, so that a curve
# with no straight part still starts at its initial stiffness. `_TAIL` is the strain past the peak.
_ARC = np.insert(np.linspace(1, 0, 25), 1, 0.998)
_TAIL = np.append(-2 * np.log1p(-np.arange(1, 48) / 48), 16.0)


def _full_arc_ratio(stiffness: Floats) -> Floats:
    """Return εu/σu of a curve whose arc starts at the origin, which is cot(θ/2)."""
    return np.asarray((1 + np.sqrt(1 + stiffness**2)) / stiffness)


@dataclass(frozen=True, eq=False)
class Features:
    """The four features of some curves, as ratios to E, yield stress, yield strain and the peak."""

    stiffness: Floats
    peak_stress: Floats
    peak_strain: Floats
    decay: Floats

    @classmethod
    def rounded(
        cls, stiffness: Floats, peak: Floats, roundness: Floats, decay: Floats
    ) -> "Features":
        """Place the peak by `roundness`, from a sharp peak (0) to an arc from the origin (1)."""
        sharp, full_arc = peak / stiffness, peak * _full_arc_ratio(stiffness)
        return cls(stiffness, peak, sharp + roundness * (full_arc - sharp), decay)

    def admissible(self) -> "Features":
        """Return the nearest features that define a valid curve.

        The arc must fit between the origin and the peak (Eq. 13 is the lower limit of the peak
        strain), and the decay must lie between 0 and 1.
        """
        sharp = self.peak_stress / self.stiffness
        full_arc = self.peak_stress * _full_arc_ratio(self.stiffness)
        strain = np.clip(self.peak_strain, sharp, full_arc)
        return Features(self.stiffness, self.peak_stress, strain, np.clip(self.decay, 0, 1))

    @property
    def radius(self) -> Floats:
        """The radius R of the arc (Eq. 14)."""
        excess = np.maximum(self.stiffness * self.peak_strain - self.peak_stress, 0)
        return np.asarray(excess * _full_arc_ratio(self.stiffness) / self.stiffness)

    @property
    def rows(self) -> Floats:
        """A row for each curve, with the four features and the radius, for the kernels."""
        return np.stack([*vars(self).values(), self.radius], axis=1)

    def at(self, strain: Floats) -> Floats:
        """Return the stress, with a row for each curve and a column for each strain."""
        from hullcollapse.lsc.kernels.features import curves
        from hullcollapse.utilities.compiling import call

        return call(curves, self.rows, strain)

    def table(self) -> tuple[Floats, Floats]:
        """Return the strains and stresses of points from the origin on, with a row per curve."""
        from hullcollapse.lsc.kernels.features import points
        from hullcollapse.utilities.compiling import call

        return call(points, self.rows, _ARC, _TAIL)
