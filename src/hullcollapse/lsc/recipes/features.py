"""The curve of Li, Kim and Benson 2021 from its four features: a line, an arc and a decay."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.arrays import Floats

# Points are spaced so that the straight lines between them stay within 0.0001 of the curve.
# The arc's first is short, so that a curve that is all arc still starts at its stiffness.
_ARC = np.insert(np.linspace(1, 0, 25), 1, 0.998)
_TAIL = np.append(-2 * np.log1p(-np.arange(1, 48) / 48), 16.0)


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
        sharp, round_ = peak / stiffness, peak / np.tan(np.arctan(stiffness) / 2)
        return cls(stiffness, peak, sharp + roundness * (round_ - sharp), decay)

    def guarded(self) -> "Features":
        """The nearest features that make a curve: the arc must fit between origin and peak."""
        angle = np.arctan(self.stiffness)
        sharp, round_ = self.peak_stress / self.stiffness, self.peak_stress / np.tan(angle / 2)
        strain = np.clip(self.peak_strain, sharp, round_)
        return Features(self.stiffness, self.peak_stress, strain, np.clip(self.decay, 0, 1))

    @property
    def radius(self) -> Floats:
        angle = np.arctan(self.stiffness)
        excess = np.maximum(self.stiffness * self.peak_strain - self.peak_stress, 0)
        return np.asarray(np.cos(angle) * excess / (2 * np.sin(angle / 2) ** 2))

    @property
    def rows(self) -> Floats:
        """The four and the radius, as compiled code takes them."""
        return np.stack([*vars(self).values(), self.radius], axis=1)

    def at(self, strain: Floats) -> Floats:
        """Stress, a row for each curve and a column for each strain."""
        from hullcollapse.compiling import call
        from hullcollapse.lsc.kernels.features import curves

        return call(curves, self.rows, strain)

    def table(self) -> tuple[Floats, Floats]:
        """Strain and stress from the origin on, a row for each curve."""
        stress, strain, decay, radius = (
            value[:, None]
            for value in (self.peak_stress, self.peak_strain, self.decay, self.radius)
        )
        same = np.ptp(self.stiffness) == 0
        half = np.sin(np.arctan(self.stiffness[: 1 if same else None, None]) * (_ARC / 2))
        table = np.empty((2, len(stress), 1 + len(_ARC) + len(_TAIL)))
        arc, tail = table[:, :, 1 : -len(_TAIL)], table[:, :, -len(_TAIL) :]
        table[:, :, 0] = 0
        np.subtract(strain, radius * (2 * half * np.sqrt(1 - half**2)), out=arc[0])
        np.subtract(stress, radius * (2 * half**2), out=arc[1])
        # Rounding may put the start of the widest arc just below the origin.
        arc[:, :, 0] = np.maximum(arc[:, :, 0], 0)
        np.add(strain, _TAIL, out=tail[0])
        np.add(stress * decay, stress * (1 - decay) * np.exp(-_TAIL), out=tail[1])
        return table[0], table[1]
