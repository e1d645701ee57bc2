"""Find the straight lines that are near each other, and the overlap of their rectangles."""

from typing import Any

import numpy as np
import shapely

from hullcollapse.sections.joining.network import within
from hullcollapse.utilities.arrays import Floats, Integers, Points

# Up to this many pairs, it is quicker to try them all than to build a tree.
_FEW_PAIRS = 1_000_000


def as_shapes(ends: Points) -> Any:
    """Make a shapely line of each row that has two points, or a point of each row with one."""
    places = np.stack([ends.real, ends.imag], axis=2)
    return shapely.linestrings(places) if ends.shape[1] > 1 else shapely.points(places[:, 0])


def maybe_near(lines: Points, other_lines: Points, reach: Floats) -> tuple[Integers, Integers]:
    """The indices of pairs of lines that may be within `reach` of each other.

    `reach` has a distance for each of `lines`. Every pair within that distance is returned, but so
    are some that are further apart.
    """
    if len(lines) * len(other_lines) > _FEW_PAIRS:
        found = within(as_shapes(lines), as_shapes(other_lines), reach)
        pairs = np.array(sorted(found), int).reshape(-1, 2)
        return pairs[:, 0], pairs[:, 1]
    near = np.ones((len(lines), len(other_lines)), bool)
    for ends, other_ends in (
        (lines.real.T, other_lines.real.T),
        (lines.imag.T, other_lines.imag.T),
    ):
        near &= (np.minimum(ends[0], ends[-1]) - reach)[:, None] <= np.maximum(
            other_ends[0], other_ends[-1]
        )
        near &= (np.maximum(ends[0], ends[-1]) + reach)[:, None] >= np.minimum(
            other_ends[0], other_ends[-1]
        )
    return np.divmod(np.flatnonzero(near), len(other_lines))


def common_areas(
    lines: Points, thickness: Floats, other_lines: Points, other_thickness: Floats
) -> Floats:
    """The area of overlap of each pair of rectangles, given by middle lines and thicknesses."""
    run = other_lines[:, 1:] - other_lines[:, :1]
    length = np.abs(run)
    # The first of each pair, in axes along and across the second.
    start, end = ((lines - other_lines[:, :1]) * (length / run)).T
    side = 0.5j * thickness * (end - start) / np.abs(end - start)
    corners = np.stack([start - side, end - side, end + side, start + side, start - side])
    first, step = corners[:-1], np.diff(corners, axis=0)
    half, right = other_thickness / 2, length[:, 0]
    # When it is clamped to the second rectangle, the first one's outline encloses their overlap.
    with np.errstate(all="ignore"):
        shares = [(bound - first.real) / step.real for bound in (0, right)]
        shares += [(bound - first.imag) / step.imag for bound in (-half, half)]
    stops = np.sort(np.fmin(np.fmax([np.zeros(first.shape), *shares], 0), 1), axis=0)
    outline = (first + stops * step).transpose(1, 0, 2).reshape(20, -1)
    y, z = np.clip(outline.real, 0, right), np.clip(outline.imag, -half, half)
    return np.asarray(np.abs(((y - np.roll(y, 1, 0)) * (z + np.roll(z, 1, 0))).sum(axis=0)) / 2)
