"""Which of many straight lines lie near each other, and how far their rectangles overlap."""

from typing import Any

import numpy as np
import shapely

from hullcollapse.sections.joining.network import within
from hullcollapse.utilities.arrays import Floats, Integers, Points

# Up to this many pairs, it is quicker to try them all than to build a tree.
_FEW_PAIRS = 1_000_000


def as_shapes(ends: Points) -> Any:
    """A row of two ends is a line, and a row of one a point."""
    places = np.stack([ends.real, ends.imag], axis=2)
    return shapely.linestrings(places) if ends.shape[1] > 1 else shapely.points(places[:, 0])


def maybe_near(these: Points, those: Points, reach: Floats) -> tuple[Integers, Integers]:
    """Pairs of lines, among which are all that come within the first one's reach."""
    if len(these) * len(those) > _FEW_PAIRS:
        found = within(as_shapes(these), as_shapes(those), reach)
        pairs = np.array(sorted(found), int).reshape(-1, 2)
        return pairs[:, 0], pairs[:, 1]
    near = np.ones((len(these), len(those)), bool)
    for own, other in ((these.real.T, those.real.T), (these.imag.T, those.imag.T)):
        near &= (np.minimum(own[0], own[-1]) - reach)[:, None] <= np.maximum(other[0], other[-1])
        near &= (np.maximum(own[0], own[-1]) + reach)[:, None] >= np.minimum(other[0], other[-1])
    return np.divmod(np.flatnonzero(near), len(those))


def common_areas(these: Points, thick: Floats, those: Points, other_thick: Floats) -> Floats:
    """Of pairs of rectangles, each given by its middle line and its thickness."""
    run = those[:, 1:] - those[:, :1]
    length = np.abs(run)
    # The first of each pair, in axes along and across the second.
    start, end = ((these - those[:, :1]) * (length / run)).T
    side = 0.5j * thick * (end - start) / np.abs(end - start)
    corners = np.stack([start - side, end - side, end + side, start + side, start - side])
    first, step = corners[:-1], np.diff(corners, axis=0)
    half, right = other_thick / 2, length[:, 0]
    # Pressed into the second rectangle, its outline encloses just what the two have in common.
    with np.errstate(all="ignore"):
        shares = [(bound - first.real) / step.real for bound in (0, right)]
        shares += [(bound - first.imag) / step.imag for bound in (-half, half)]
    stops = np.sort(np.fmin(np.fmax([np.zeros(first.shape), *shares], 0), 1), axis=0)
    outline = (first + stops * step).transpose(1, 0, 2).reshape(20, -1)
    y, z = np.clip(outline.real, 0, right), np.clip(outline.imag, -half, half)
    return np.asarray(np.abs(((y - np.roll(y, 1, 0)) * (z + np.roll(z, 1, 0))).sum(axis=0)) / 2)
