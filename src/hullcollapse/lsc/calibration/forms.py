"""The building blocks of the calibrated curves. They are this project's, and are not published.

Each function stays within its physical limits for any coefficients that the fit allows. `c` is one
of the tables of coefficients in `fitted.py`.
"""

from collections.abc import Mapping

import numpy as np

from hullcollapse.utilities.arrays import Floats

Coefficients = Mapping[str, float]


def buckling_curve(slenderness: Floats, knee: float, power: Floats | float) -> Floats:
    """Return the reduction factor (1 + slenderness^knee)^(−power/knee).

    It is 1 for a stocky member, and tends to slenderness^−power for a slender member. A higher
    `knee` makes the transition sharper.
    """
    return np.asarray((1 + slenderness**knee) ** (-power / knee))


def plate_strength(c: Coefficients, beta: Floats, corners: Floats | float = 0.0) -> Floats:
    """Return the ultimate stress ÷ yield of a long plate.

    Edges that stay straight give even a very slender plate a minimum strength. `corners` is the
    share of the edges that are corners, which do not stay straight.
    """
    minimum = c["plate_floor"] * (1 - c.get("corners", 0) * corners)
    curve = buckling_curve(beta / c["plate_beta"], c["plate_knee"], c["plate_power"])
    return np.asarray(minimum + (1 - minimum) * curve)


def logistic(c: Coefficients, name: str, terms: Mapping[str, Floats]) -> Floats:
    """Return a value from 0 to 1: the logistic function of a weighted sum of `terms`.

    The constant is `c[name]`, and the weight of each term is `c[f"{name}_{term}"]`, or 0 if absent.
    """
    total = np.full_like(next(iter(terms.values())), c[name])
    for term, values in terms.items():
        if factor := c.get(f"{name}_{term}"):
            total += factor * values
    return np.asarray(0.5 + 0.5 * np.tanh(total / 2))


def wave_gain(c: Coefficients, wave: Floats | float) -> Floats | float:
    """Return the reduction of ln β for plating whose initial half-waves are not square.

    `wave` is ln(length ÷ breadth) of a half-wave. A finite element model can have only an odd
    number of half-waves, so the fit allows for their shape. Real plating is assumed to have square
    half-waves, for which `wave` is 0.
    """
    return wave * (c["wave"] + c["wave_square"] * wave)
