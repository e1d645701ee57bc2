"""What a stiffened element's plating would be with no bars between the corners."""

import numpy as np

from hullcollapse.elements.candidates import Columns
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.plating.stretches import CURVED, HARD, Stretches
from hullcollapse.utilities.arrays import Floats, Integers, Mask, in_order, ranges, ratio, totals


class BarePlating:
    """`stretches` are those of the chains with no stiffeners on them."""

    def __init__(self, skin: Skin, stretches: Stretches) -> None:
        self._skin = skin
        self.stretches = self._one_lap(stretches) if skin.girth.ring.any() else stretches

    def _one_lap(self, laps: Stretches) -> Stretches:
        """Of a ring's three, one from the middle."""
        girth = self._skin.girth
        lap, ring = girth.lap[laps.chain], girth.ring[laps.chain]
        first, starts = girth.lap.copy(), (laps.start >= lap) & (laps.start < 2 * lap)
        chains, earliest = np.unique(laps.chain[starts], return_index=True)
        first[chains] = laps.start[starts][earliest]
        first = first[laps.chain] * ring
        start, end = np.maximum(laps.start, first), np.minimum(laps.end, first + lap)
        breadth = np.where(ring, np.minimum(laps.breadth, lap), laps.breadth)
        return laps.changed(start=start, end=end, breadth=breadth)[end - start > 1e-9 * lap]

    def columns(self, chain: Integers, start: Floats, end: Floats, plating: Columns) -> Columns:
        """For seats that take the plating between these stations, a row of them for each side.

        `bare_hard` and `bare_plate` are shares of that plating.
        """
        skin, count = self._skin, len(chain)
        seat, own, low, high = self._overlaps(chain, start, end)
        flat = skin.made_plate[skin.girth.edge_at(chain[seat], (low + high) / 2)]
        kind = self.stretches.kind[own]
        stocky = (kind == HARD) & ~(flat | skin.corners_buckle)
        shell = {"shell_radius": np.zeros(count), "tube_share": np.zeros(count)}
        if len(bent := np.flatnonzero((kind == CURVED) & ~flat)):
            pieces = skin.girth.pieces(chain[seat[bent]], low[bent], high[bent])
            found, stocky[bent] = skin.shell(pieces, {k: v[seat[bent]] for k, v in plating.items()})
            curved = found["shell_radius"] > 0
            for name, values in found.items():
                shell[name][seat[bent][curved]] = values[curved]

        def mean(values: Floats | Mask) -> Floats:
            """Over the plating that is not stocky."""
            return ratio(totals(seat, values * (high - low) * ~stocky, count), soft)

        soft = totals(seat, (high - low) * ~stocky, count)
        hard = totals(seat, (high - low) * stocky, count) / (end - start).sum(axis=0)
        hard[soft == 0] = 1
        curved = mean(kind == CURVED) > 0.999
        return {name: values * curved for name, values in shell.items()} | {
            "bare_hard": hard,
            "bare_plate": 1 - hard,
            "bare_breadth": ratio(1, mean(1 / self.stretches.breadth[own])),
            "bare_length": plating["span"] * (soft > 0),
            "bare_outstand": mean(self.stretches.outstand[own]) > 0.5,
        }

    def _overlaps(
        self, chain: Integers, start: Floats, end: Floats
    ) -> tuple[Integers, Integers, Floats, Floats]:
        """Each seat with each stretch that it takes a part of, and the stations of that part."""
        girth, bare = self._skin.girth, self.stretches
        seat = np.arange(len(chain)).repeat(2)
        side, turns = ranges(0, np.where(girth.ring[chain[seat]], 3, 1))
        seat, start, end = seat[side], start.T.ravel()[side], end.T.ravel()[side]
        chain = chain[seat]
        lap = girth.lap[chain]
        ahead = turns * lap
        first = in_order(bare.chain, bare.end).searchsorted(in_order(chain, start + ahead))
        beyond = in_order(bare.chain, bare.start).searchsorted(in_order(chain, end + ahead))
        side, own = ranges(first, np.maximum(beyond - first, 0))
        low = np.maximum(start[side], bare.start[own] - ahead[side])
        high = np.minimum(end[side], bare.end[own] - ahead[side])
        real = high - low > 1e-9 * lap[side]
        return seat[side[real]], own[real], low[real], high[real]
