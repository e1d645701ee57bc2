"""The adaptable load-shortening curve of Li, Kim and Benson 2021: a line, an arc and a decay."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.arrays import Floats, Mask

FIT_LAMBDA, FIT_BETA = (0.1, 0.9), (1.0, 2.5)
# Points are spaced so that the straight lines between them stay within 0.0001 of the curve.
# The arc's first is short, so that a curve that is all arc still starts at its stiffness.
_ARC = np.insert(np.linspace(1, 0, 25), 1, 0.998)
_TAIL = np.append(-2 * np.log1p(-np.arange(1, 48) / 48), 16.0)


def fitted_peak_strain(beta: Floats, lam: Floats) -> Floats:
    root = np.sqrt(beta)
    column = -0.0004 + 1.005 * lam - 1.3126 * lam**2
    return np.asarray(column + (1.7101 - 0.3752 * lam) / root - 0.7337 / beta)


def fitted_decay(beta: Floats, lam: Floats) -> Floats:
    return np.asarray(0.7834 - 0.3174 * np.sqrt(lam) - 0.0060 / beta**2)


def outside_fit(beta: Floats, lam: Floats) -> Mask:
    return (
        (lam < FIT_LAMBDA[0]) | (lam > FIT_LAMBDA[1]) | (beta < FIT_BETA[0]) | (beta > FIT_BETA[1])
    )


def plate_decay(strength: Floats, at_twice_yield_strain: Floats) -> Floats:
    """The decay that makes a plate's curve pass through its effective width at ε = 2."""
    return np.asarray((at_twice_yield_strain / strength - 1 / np.e) / (1 - 1 / np.e))


@dataclass(frozen=True, eq=False)
class Features:
    """The four numbers that fix each curve, as ratios to yield."""

    stiffness: Floats
    peak_stress: Floats
    peak_strain: Floats
    decay: Floats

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

    def table(self) -> tuple[Floats, Floats]:
        """Strain and stress from the origin on, a row for each curve."""
        stress, strain, decay, radius = (
            value[:, None]
            for value in (self.peak_stress, self.peak_strain, self.decay, self.radius)
        )
        same = np.ptp(self.stiffness) == 0
        angle = np.arctan(self.stiffness[: 1 if same else None, None]) * _ARC
        origin = np.zeros_like(stress)
        arc = (strain - radius * np.sin(angle), stress - radius * (2 * np.sin(angle / 2) ** 2))
        # Rounding may put the start of the widest arc just below the origin.
        for values in arc:
            values[:, 0] = np.maximum(values[:, 0], 0)
        tail = stress * decay + stress * (1 - decay) * np.exp(-_TAIL)
        return np.hstack([origin, arc[0], strain + _TAIL]), np.hstack([origin, arc[1], tail])
