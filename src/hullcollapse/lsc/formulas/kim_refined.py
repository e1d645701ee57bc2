"""Kim's refined formulas for flat bars and tees, and their ranges of validity.

The coefficients are from Kim, Yu, Lim and Cho 2020, J. Mar. Sci. Eng. 8(8):605, Table 4. Three
misprints are corrected: c13 in both columns, and q, which the paper prints inverted.
`docs/validation.md` gives the evidence.
"""

from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.utilities.arrays import Floats, Mask

# The coefficients c0 to c14.
FLAT_BAR = (
    -1.5721, 5.6591, -3.7336, -0.6934, -1.8581e-2, 1.7858e-2, 1.3546, -0.3482, -1.9443e-3,
    0.8850e-3, 1.8299e-2, -1.2316e-4, 1.4994e-4, -1.8752e-2, -1.6306e-5,
)  # fmt: skip
TEE = (
    -0.1449, 2.9787, -2.6098, -0.2418, 1.2374e-3, 1.3470e-2, 0.8841, -0.3361, 1.5975e-3,
    2.7745e-3, -7.5919e-3, 3.2442e-5, 4.9670e-5, -1.3267e-2, -5.4149e-5,
)  # fmt: skip
# The limits for tees are chosen by this project, and are not from the paper.
TEE_LIMITS = {"λ": (0.1, 1.0), "β": (0.72, 3.42), "h": (7, 70), "q": (5, 40)}
CONDITION = "a flat bar like the 420 in its paper, or a flanged stiffener with " + ", ".join(
    f"{name} {low:g}–{high:g}" for name, (low, high) in TEE_LIMITS.items()
)
# The 420 flat-bar panels of the paper's Table 2, in mm and MPa.
SPAN, SPACING, YIELD, MODULUS = 4150.0, 830.0, 315.0, 205_800.0
PLATE_THICKNESSES = (44.5, 32.5, 21.5, 16, 14, 11, 9.5)
WEB_HEIGHTS = (200, 284, 300, 360, 425, 460, 500, 700, 800, 1000)
WEB_THICKNESSES = (10, 11.5, 12.5, 13.5, 20, 28)


def variables(beta: Floats, lam: Floats, *sizes: Floats) -> Floats:
    """Return the formula's variables √λ, 1/β, h = hw/tw and q, as the rows of an array.

    `sizes` are b, t, hw, tw, bf and tf, in mm.
    """
    b, t, hw, tw, bf, tf = sizes
    q = np.sqrt(t * b**3 / (hw * tw**3 + tf * bf**3))
    return np.stack([np.sqrt(lam), 1 / beta, hw / tw, q])


def polynomial(x: Floats, coefficients: tuple[float, ...]) -> Floats:
    """Evaluate the paper's quadratic, where the rows of `x` are s = √λ, 1/β, h and q.

    c0 + (c1 + c2 s + c3/β + c4 h + c5 q) s + (c6 + c7/β + c8 h + c9 q)/β
       + (c10 + c11 h + c12 q) h + (c13 + c14 q) q
    """
    terms = [np.ones_like(x[0])]
    for i, j in combinations_with_replacement(range(4), 2):
        terms += [x[i], x[i] ** 2] if i == j else [x[i] * x[j]]
    return np.asarray(np.tensordot(coefficients, terms, 1))


def strength(x: Floats, flat_bar: Mask) -> Floats:
    """Return ultimate stress ÷ yield from `variables`, with NaN outside the range of validity."""
    values = (x[0] ** 2, 1 / x[1], x[2], x[3])
    limits = zip(values, TEE_LIMITS.values(), strict=True)
    inside = np.all([(value >= low) & (value <= high) for value, (low, high) in limits], axis=0)
    if np.any(flat_bar):
        faces = _flat_bar_region()
        inside = np.where(flat_bar, np.all(x.T @ faces[:, :4].T + faces[:, 4] <= 1e-9, -1), inside)
    return np.where(inside, np.where(flat_bar, polynomial(x, FLAT_BAR), polynomial(x, TEE)), np.nan)


@cache
def _flat_bar_region() -> Floats:
    """Return the faces of the convex hull of the paper's panels, enlarged 5 % about their mean."""
    from scipy.spatial import ConvexHull

    t, hw, tw = np.array(list(product(PLATE_THICKNESSES, WEB_HEIGHTS, WEB_THICKNESSES))).T
    sizes = (np.full_like(t, SPACING), t, hw, tw, 0 * t, 0 * t)
    radius = np.sqrt(column_section(*sizes)[1] / (SPACING * t + hw * tw))
    root = np.sqrt(YIELD / MODULUS)
    points = variables(SPACING / t * root, SPAN / (np.pi * radius) * root, *sizes).T
    return np.asarray(ConvexHull(1.05 * points - 0.05 * points.mean(axis=0)).equations)
