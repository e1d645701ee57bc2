"""The bends and folds within a field, and how well each holds the flats beside it."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.girth import Pieces
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.shells import curved_share
from hullcollapse.sections.joining.curvature import FOLD, KNUCKLE
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Rows, firsts

FULL_FOLD, NEARLY_A_BEND = math.radians(12), math.radians(25)
# In √(R t): how far a free edge weakens curved plating.
_EDGE_ZONE = 3
# In thicknesses: a lip that stands out this little holds nothing, and from that much it does.
_LIP = (2, 6)


@dataclass(frozen=True, eq=False)
class Bends(Rows):
    """Bends and folds, in order, by their fields and stations. The shares are from 0 to 1.

    `holds` is how far one supports the flats beside it, `hard` how far it is a corner of its
    field, and `curved` how far its own plating has the strength of a shell.
    """

    field: Integers
    start: Floats
    end: Floats
    thickness: Floats
    holds: Floats
    hard: Floats
    curved: Floats


def find_bends(skin: Skin, pieces: Pieces, start: Floats, end: Floats, free: Mask) -> Bends:
    """Those of the fields that own the pieces. `free` says which of their two edges are free."""
    girth, edge = skin.girth, pieces.edge
    folded = (girth.turn[edge] > FOLD) & ~firsts(pieces.owner)
    rows = []
    for field in dict.fromkeys(pieces.owner[folded | (skin.curvature[edge] > 0)].tolist()):
        first, last = pieces.owner.searchsorted([field, field + 1])
        own = _Field(skin, edge[first:last], float(start[field]), float(end[field]))
        rows += [(field, *bend) for bend in own.bends(free[field].tolist())]
    fields, *columns = np.array(rows, float).reshape(-1, 7).T
    return Bends(fields.astype(int), *columns)


class _Field:
    """Between two stations, on these rows of the girth."""

    def __init__(self, skin: Skin, rows: Integers, start: float, end: float) -> None:
        self._skin, self._rows, self.start, self.end = skin, rows.tolist(), start, end
        self._stations = skin.girth.station[rows].tolist()

    def bends(self, free: list[bool]) -> Iterator[tuple[float, ...]]:
        start, end = self.start, self.end
        for low, high, here, whole in self._turns():
            middle = (low + high) / 2
            row = self._rows[max(bisect_right(self._stations, middle) - 1, 0)]
            t, firm = float(self._skin.thickness[row]), 1.0
            if high > low:
                radius, length = (high - low) / here, high - low
                zone = _EDGE_ZONE * math.sqrt(radius * t)
                low, high = max(low, start + zone * free[0]), min(high, end - zone * free[1])
                # A short bend beside a free edge is a lip, and shrinks to a point.
                low, high = (low, high) if low < high else (middle, middle)
                firm = curved_share(radius, t) * ramp(high - low + zone, 0, min(length, 2 * zone))
            for is_free, lip in zip(free, (middle - start, end - middle), strict=True):
                if is_free:
                    firm *= ramp(lip * math.sin(min(whole, math.pi / 2)) / t, *_LIP)
            holds = firm * ramp(here, FOLD, FULL_FOLD)
            hard, curved = (firm * ramp(turn, NEARLY_A_BEND, KNUCKLE) for turn in (here, whole))
            if holds or curved:
                yield low, high, t, holds, hard, curved

    def _turns(self) -> Iterator[tuple[float, float, float, float]]:
        """Each turn's stations, its angle within the field, and its whole angle."""
        skin, start, end = self._skin, self.start, self.end
        limits = pairwise([start, *self._stations[1:], end])
        edges = zip(self._rows, limits, strict=True)
        for arc, group in groupby(edges, lambda edge: skin.arcs[edge[0]]):
            own = list(group)
            if arc is None:
                for row, (station, _) in own[1:]:
                    margin, turn = SAME_POINT * skin.gauge[row], float(skin.girth.turn[row])
                    if turn > FOLD and start + margin < station < end - margin:
                        yield station, station, turn, turn
                continue
            total = float(sum(skin.curvature[row] * (high - low) for row, (low, high) in own))
            if total > 1e-9:
                yield own[0][1][0], own[-1][1][1], arc.turn * total / arc.total_curvature, arc.turn
