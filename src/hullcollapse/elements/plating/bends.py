"""Find the bends and folds within each field, and how well they support the plating beside them.

The input is the arcs and the changes of direction along the chains. A turn of 10° to 30° is a fold,
which supports the flat plates on both sides. A turn of over 30° is a bend, which also acts as a
corner. `fields.py` and `zones.py` use the result. Both kinds of turn are rows of `Bends`.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.girth import Pieces
from hullcollapse.elements.shells import curved_share
from hullcollapse.sections.joining.curvature import FOLD, KNUCKLE
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Rows, firsts, totals

# A fold starts to support at FOLD (10°) and supports fully at FULL_FOLD. It starts to be a bend at
# NEARLY_A_BEND, and is fully a bend at KNUCKLE (30°).
FULL_FOLD, NEARLY_A_BEND = math.radians(12), math.radians(25)
# In the shell models, a fold of this angle already supports its plating as a knuckle does.
_SUPPORTING_FOLD = math.radians(7)
# A free edge weakens curved plating over this distance, in multiples of √(R t).
_EDGE_ZONE = 3
# The height of a lip in plate thicknesses, from no support of the free edge to full support.
_LIP_HEIGHT = (2, 6)


@dataclass(frozen=True, eq=False)
class Bends(Rows):
    """A row for each bend or fold, sorted by field and then by position."""

    # The row of `Fields` that includes the bend.
    field: Integers
    # The positions of the bend's ends, in mm. They are equal for a sharp turn.
    start: Floats
    end: Floats
    # The thickness at the middle of the bend, in mm.
    thickness: Floats
    # How far it supports the flat plates beside it, from 0 to 1.
    support_share: Floats
    # How far it acts as a corner of its field, from 0 to 1.
    corner_share: Floats
    # How far its plating has the strength of a curved shell, from 0 to 1.
    shell_share: Floats


class _Turn(NamedTuple):
    """A sharp change of direction, or the part of an arc that lies in one field."""

    # The positions of its ends, in mm.
    start: float
    end: float
    # Its angle within the field, and the angle of the whole arc, in radians.
    angle: float
    arc_angle: float


def find_bends(
    plating: ChainPlating, pieces: Pieces, start: Floats, end: Floats, free: Mask
) -> Bends:
    """Find the bends of the fields that run from `start` to `end` and consist of these pieces.

    `free` has a row for each field, which says whether each of its two sides is a free edge.
    """
    edge = pieces.edge
    folded = (plating.girth.turn[edge] > FOLD) & ~firsts(pieces.interval)
    rows = []
    # Most fields are flat, so only the few others go through this loop.
    for field in dict.fromkeys(pieces.interval[folded | (plating.curvature[edge] > 0)].tolist()):
        first, last = pieces.interval.searchsorted([field, field + 1])
        bent = _BentField(plating, edge[first:last], float(start[field]), float(end[field]))
        rows += [(field, *bend) for bend in bent.bends(free[field].tolist())]
    fields, *columns = np.array(rows, float).reshape(-1, 7).T
    return Bends(fields.astype(int), *columns)


def shallow_folds(plating: ChainPlating, chain: Integers, start: Floats, end: Floats) -> Floats:
    """Return the `flat_fold` of `Elements` for the plates between these positions."""
    pieces = plating.girth.pieces(chain, start, end)
    plate, edge = pieces.interval, pieces.edge
    # A turn within a curved shell does not count, because the shell's strength includes it.
    radius = 1 / np.maximum(plating.curvature[edge], plating.curvature[edge - 1]).clip(1e-12)
    sweep = np.maximum(plating.arc_sweep[edge], plating.arc_sweep[edge - 1])
    in_shell = curved_share(radius, plating.thickness[edge]) * ramp(sweep, NEARLY_A_BEND, KNUCKLE)
    in_flat = ~firsts(plate) * (1 - in_shell)
    support = np.minimum(plating.girth.turn[edge] / _SUPPORTING_FOLD, 1) ** 2 * in_flat
    share = (pieces.position - start[plate]) / (end - start)[plate]
    # The sum is rounded, so that straight plating has no fold.
    return np.asarray(totals(plate, support * 4 * share * (1 - share), len(chain)).round(6))


class _BentField:
    """One field that is not flat. It lies on these rows of the girth, from `start` to `end`."""

    def __init__(self, plating: ChainPlating, rows: Integers, start: float, end: float) -> None:
        self._plating, self._rows, self.start, self.end = plating, rows.tolist(), start, end
        self._edge_starts = plating.girth.position[rows].tolist()

    def bends(self, free: list[bool]) -> Iterator[tuple[float, ...]]:
        """Yield the rows of `Bends`, without their `field`."""
        for low, high, angle, arc_angle in self._turns():
            middle = (low + high) / 2
            row = self._rows[max(bisect_right(self._edge_starts, middle) - 1, 0)]
            t = float(self._plating.thickness[row])
            # This falls from 1 if the arc is nearly flat, or if a free edge is near.
            effectiveness = 1.0
            if high > low:
                radius, length = (high - low) / angle, high - low
                edge_zone = _EDGE_ZONE * math.sqrt(radius * t)
                low = max(low, self.start + edge_zone if free[0] else self.start)
                high = min(high, self.end - edge_zone if free[1] else self.end)
                if low >= high:
                    # A short bend beside a free edge forms a lip, and is treated as a sharp turn.
                    low = high = middle
                remaining = ramp(high - low + edge_zone, 0, min(length, 2 * edge_zone))
                effectiveness = curved_share(radius, t) * remaining
            for is_free, lip in zip(free, (middle - self.start, self.end - middle), strict=True):
                if is_free:
                    lip_height = lip * math.sin(min(arc_angle, math.pi / 2))
                    effectiveness *= ramp(lip_height / t, *_LIP_HEIGHT)
            support_share = effectiveness * ramp(angle, FOLD, FULL_FOLD)
            corner_share = effectiveness * ramp(angle, NEARLY_A_BEND, KNUCKLE)
            shell_share = effectiveness * ramp(arc_angle, NEARLY_A_BEND, KNUCKLE)
            if support_share or shell_share:
                yield low, high, t, support_share, corner_share, shell_share

    def _turns(self) -> Iterator[_Turn]:
        plating, start, end = self._plating, self.start, self.end
        # Each edge's row, with the positions of its ends within the field.
        edges = zip(self._rows, pairwise([start, *self._edge_starts[1:], end]), strict=True)
        for arc, group in groupby(edges, lambda edge: plating.arcs[edge[0]]):
            rows, limits = zip(*group, strict=True)
            if arc is None:
                for row, (node, _) in zip(rows[1:], limits[1:], strict=True):
                    margin, angle = (
                        SAME_POINT * plating.length_scale[row],
                        float(plating.girth.turn[row]),
                    )
                    if angle > FOLD and start + margin < node < end - margin:
                        yield _Turn(node, node, angle, angle)
                continue
            lengths = (high - low for low, high in limits)
            total_curvature = float(
                sum(plating.curvature[row] * size for row, size in zip(rows, lengths, strict=True))
            )
            if total_curvature > 1e-9:
                angle = arc.turn * total_curvature / arc.total_curvature
                yield _Turn(limits[0][0], limits[-1][1], angle, arc.turn)
