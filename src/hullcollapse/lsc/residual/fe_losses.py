"""The strength lost to average residual stress (0.15 of yield) in finite element analyses.

The values, in per cent, are from Li, Kim and Benson 2021b, Ocean Engineering 231:108839, Tables 1
and 2. Rows are β and columns are λ. The paper has no value at λ = 0.2 for β = 3.5 and 4, so the
value at β = 3 is repeated there.
"""

import numpy as np

from hullcollapse.utilities.arrays import Floats, Mask

BETAS = np.linspace(1, 4, 7)
LAMBDAS = np.linspace(0.2, 1.2, 6)
PLATE = np.array([
    [2.16, 9.57, 2.10, 0.16, 3.90, 2.33],
    [7.88, 9.38, 6.39, 2.18, 1.04, 4.94],
    [5.82, 8.60, 9.67, 6.24, 4.50, 2.78],
    [3.94, 5.93, 10.89, 7.95, 6.27, 5.36],
    [3.09, 4.68, 11.21, 9.54, 8.07, 6.28],
    [3.09, 5.54, 6.97, 10.46, 7.94, 8.02],
    [3.09, 5.18, 6.73, 10.92, 9.19, 9.34],
])  # fmt: skip
PLATE_AND_WEB = np.array([
    [2.28, 10.03, 6.35, 5.20, 5.54, 2.41],
    [8.39, 10.95, 9.77, 7.00, 4.48, 5.20],
    [6.27, 9.37, 12.51, 10.35, 7.71, 5.57],
    [4.41, 6.89, 13.79, 12.11, 10.51, 9.00],
    [3.00, 4.86, 14.05, 14.00, 11.86, 9.91],
    [3.00, 6.39, 9.23, 14.87, 12.62, 11.66],
    [3.00, 5.88, 8.86, 15.55, 14.18, 12.95],
])  # fmt: skip


def reduction(table: Floats, beta: Floats, lam: Floats, level: Floats) -> Floats:
    """Return the share of the strength that is lost, for a residual stress of `level` × yield.

    Interpolation is bilinear, and the nearest edge of the table is used outside it. The loss is
    proportional to `level`.
    """
    rows, columns = (
        np.stack([np.interp(value, axis, unit) for unit in np.eye(len(axis))], axis=1)
        for value, axis in ((beta, BETAS), (lam, LAMBDAS))
    )
    return np.asarray(np.sum((rows @ table) * columns, axis=1) / 100 * level / 0.15)


def off_table(beta: Floats, lam: Floats) -> Mask:
    """Return whether each panel is outside the range of the tables."""
    return np.asarray(
        (beta < BETAS[0]) | (beta > BETAS[-1]) | (lam < LAMBDAS[0]) | (lam > LAMBDAS[-1])
    )
