"""What the fitted expressions are made of. Each keeps its limits whatever its coefficients."""

from collections.abc import Mapping

import numpy as np

from hullcollapse.utilities.arrays import Floats

Coefficients = Mapping[str, float]


def buckling_curve(slenderness: Floats, knee: float, power: Floats | float) -> Floats:
    """1 for stocky steel, falling as slenderness ** −power. A higher `knee` turns more sharply."""
    return np.asarray((1 + slenderness**knee) ** (-power / knee))


def plate_strength(c: Coefficients, beta: Floats, corners: Floats | float = 0.0) -> Floats:
    """Of a long plate. Straight edges leave it a floor, but `corners` do not stay straight."""
    floor = c["plate_floor"] * (1 - c.get("corners", 0) * corners)
    curve = buckling_curve(beta / c["plate_beta"], c["plate_knee"], c["plate_power"])
    return np.asarray(floor + (1 - floor) * curve)


def share(c: Coefficients, name: str, terms: Mapping[str, Floats]) -> Floats:
    """From 0 to 1: the logistic function of `name` + the sum of `name_term` × term."""
    total = np.full_like(next(iter(terms.values())), c[name])
    for term, values in terms.items():
        if factor := c.get(f"{name}_{term}"):
            total += factor * values
    return np.asarray(0.5 + 0.5 * np.tanh(total / 2))


def wave_gain(c: Coefficients, wave: Floats | float) -> Floats | float:
    """How much stockier plating acts whose initial half-waves are not square.

    `wave` is the logarithm of their length ÷ breadth. A model can have only an odd number of them,
    so the fit allows for that; real plating is taken to have square ones.
    """
    return wave * (c["wave"] + c["wave_square"] * wave)
