"""Curves as tables of points, a row for each curve, joined by straight lines."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.utilities.arrays import Floats, Mask

Table = tuple[Floats, Floats]
# Some rows of a larger table. A single row of strains or stresses stands for them all.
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


def refined(table: Table, more: Floats) -> Table:
    """The same curves with points at more strains, which rise along each row."""
    strain, stress = table
    rows, last = np.arange(len(strain))[:, None], strain.shape[1] - 1
    # A stable sort of two rising runs only merges them.
    new = np.argsort(np.hstack([strain, more]), axis=1, kind="stable") > last
    after = np.nonzero(new)[1].reshape(more.shape) - np.arange(more.shape[1])
    low, high = (rows, after - 1), (rows, np.minimum(after, last))
    gap = strain[high] - strain[low]
    share = (more - strain[low]) / np.where(gap > 0, gap, np.inf)
    added = more, stress[low] + share * (stress[high] - stress[low])
    whole = np.empty(new.shape), np.empty(new.shape)
    for target, old, extra in zip(whole, table, added, strict=True):
        target[~new], target[new] = old.ravel(), extra.ravel()
    return whole


def from_origin(points: Sequence[tuple[float, float]]) -> Table:
    """One curve from its points, which need not include the first."""
    strain, stress = np.array(points if points[0][0] == 0 else [(0, 0), *points], float).T
    return strain[None], stress[None]


def above_elastic_plastic(table: Table) -> bool:
    return bool(np.any(table[1] > np.minimum(table[0], 1) + 2e-3))
