"""Curves as tables of points that are joined by straight lines, with a row for each curve."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.utilities.arrays import Floats, Mask

# Strains and stresses, as ratios to yield.
Table = tuple[Floats, Floats]
# Some rows of a larger table. A single row of strains or stresses applies to all of those rows.
Piece = tuple[Mask, Table]


def merged(count: int, pieces: Sequence[Piece], before: Table | None = None) -> Table:
    """Make one table of `count` rows from several pieces. A later piece replaces an earlier one.

    A piece with fewer points repeats its last point. The points of `before` come first in each row.
    """
    first = 0 if before is None else before[0].shape[1]
    width = first + max(strain.shape[1] for _, (strain, _) in pieces)
    whole = np.empty((count, width)), np.empty((count, width))
    for rows, table in pieces:
        for target, part in zip(whole, table, strict=True):
            target[rows, first : first + part.shape[1]] = part
            target[rows, first + part.shape[1] :] = part[:, -1:]
    if before is not None:
        whole[0][:, :first], whole[1][:, :first] = before
    return whole


def refined(table: Table, extra_strain: Floats) -> Table:
    """Return the same curves with points added at `extra_strain`, which rises along each row."""
    strain, stress = table
    rows, last = np.arange(len(strain))[:, None], strain.shape[1] - 1
    # Both sets of strains are already sorted, so a stable sort only has to merge them.
    new = np.argsort(np.hstack([strain, extra_strain]), axis=1, kind="stable") > last
    after = np.nonzero(new)[1].reshape(extra_strain.shape) - np.arange(extra_strain.shape[1])
    low, high = (rows, after - 1), (rows, np.minimum(after, last))
    gap = strain[high] - strain[low]
    share = (extra_strain - strain[low]) / np.where(gap > 0, gap, np.inf)
    added = extra_strain, stress[low] + share * (stress[high] - stress[low])
    whole = np.empty(new.shape), np.empty(new.shape)
    for target, old, extra in zip(whole, table, added, strict=True):
        target[~new], target[new] = old.ravel(), extra.ravel()
    return whole


def from_origin(points: Sequence[tuple[float, float]]) -> Table:
    """Return a table of one curve from its (strain, stress) points, adding the origin if absent."""
    strain, stress = np.array(points if points[0][0] == 0 else [(0, 0), *points], float).T
    return strain[None], stress[None]


def above_elastic_plastic(table: Table) -> bool:
    """Return whether any point is above the elastic-plastic curve, allowing for rounded input."""
    return bool(np.any(table[1] > np.minimum(table[0], 1) + 2e-3))
