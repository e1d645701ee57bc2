"""Find what each stiffener's attached plating would be if its chain had no stiffeners.

A stiffened element is never weaker than that unstiffened plating: see "Small stiffeners" in
docs/theory.md.
This module overlays the attached plating on the zones of the unstiffened chains. The result is the
`bare_...` columns of the elements, from which `lsc/` makes the lower bound of their curves.
"""

import numpy as np

from hullcollapse.elements.candidates import Columns
from hullcollapse.elements.plating.attached_plating import AttachedPlating
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.girth import RING_LAPS
from hullcollapse.elements.plating.zones import CURVED, HARD, PlateZones
from hullcollapse.utilities.arrays import Floats, Integers, Mask, in_order, ranges, ratio, totals


class UnstiffenedPlating:
    """The zones that the chains would have without their stiffeners."""

    def __init__(self, plating: ChainPlating, zones: PlateZones) -> None:
        self._plating = plating
        self.zones = self._one_lap(zones) if plating.girth.is_ring.any() else zones

    def _one_lap(self, zones: PlateZones) -> PlateZones:
        """Keep one lap from the middle of each ring, away from the ring's artificial ends."""
        girth = self._plating.girth
        lap, on_ring = girth.chain_length[zones.chain], girth.is_ring[zones.chain]
        # Start the lap where a zone starts, if any does, so that no zone is cut in two.
        in_second_lap = (zones.start >= lap) & (zones.start < 2 * lap)
        chains, earliest = np.unique(zones.chain[in_second_lap], return_index=True)
        lap_start = girth.chain_length.copy()
        lap_start[chains] = zones.start[in_second_lap][earliest]
        lap_start = lap_start[zones.chain] * on_ring
        start, end = np.maximum(zones.start, lap_start), np.minimum(zones.end, lap_start + lap)
        breadth = np.where(on_ring, np.minimum(zones.buckling_breadth, lap), zones.buckling_breadth)
        has_length = end - start > 1e-9 * lap
        return zones.changed(start=start, end=end, buckling_breadth=breadth)[has_length]

    def columns(self, attached: AttachedPlating, plate_columns: Columns) -> Columns:
        """The lower bound's columns for each location, whose plating has the `plate_columns`.

        Here `bare_hard` and `bare_plate` are shares of the attached plating. The caller converts
        them to shares of the whole element.
        """
        plating, count = self._plating, len(attached)
        # A row for each overlap of a location's plating with a zone.
        location, zone, low, high = self._overlaps(attached)
        chain, kind, length = attached.chain[location], self.zones.kind[zone], high - low
        forced_plate = plating.forced_plate[plating.girth.edge_at(chain, (low + high) / 2)]
        reaches_yield = (kind == HARD) & ~(forced_plate | plating.corners_buckle)

        shell_columns = {"shell_radius": np.zeros(count), "tube_share": np.zeros(count)}
        if len(bent := np.flatnonzero((kind == CURVED) & ~forced_plate)):
            pieces = plating.girth.pieces(chain[bent], low[bent], high[bent])
            of_bent = {name: values[location[bent]] for name, values in plate_columns.items()}
            shell, reaches_yield[bent] = plating.shell_columns(pieces, of_bent)
            is_shell = shell["shell_radius"] > 0
            for name, values in shell.items():
                shell_columns[name][location[bent][is_shell]] = values[is_shell]

        buckling_length = totals(location, length * ~reaches_yield, count)

        def mean(values: Floats | Mask) -> Floats:
            """Average over the part of each location's plating that would buckle."""
            return ratio(totals(location, values * length * ~reaches_yield, count), buckling_length)

        attached_breadth = (attached.end - attached.start).sum(axis=1)
        hard_share = totals(location, length * reaches_yield, count) / attached_breadth
        hard_share[buckling_length == 0] = 1
        all_curved = mean(kind == CURVED) > 0.999
        return {name: values * all_curved for name, values in shell_columns.items()} | {
            "bare_hard": hard_share,
            "bare_plate": 1 - hard_share,
            "bare_breadth": ratio(1, mean(1 / self.zones.buckling_breadth[zone])),
            "bare_length": plate_columns["span"] * (buckling_length > 0),
            "bare_outstand": mean(self.zones.outstand[zone]) > 0.5,
        }

    def _overlaps(self, attached: AttachedPlating) -> tuple[Integers, Integers, Floats, Floats]:
        """Return each overlap's location and zone, and the positions of its two ends."""
        girth, zones = self._plating.girth, self.zones
        chain, start, end = attached.intervals()
        # A ring's zones lie in a later lap than its attached plating, so try each lap.
        side, laps_ahead = ranges(0, np.where(girth.is_ring[chain], RING_LAPS, 1))
        location, chain, start, end = side // 2, chain[side], start[side], end[side]
        chain_length = girth.chain_length[chain]
        shift = laps_ahead * chain_length

        first = in_order(zones.chain, zones.end).searchsorted(in_order(chain, start + shift))
        past_last = in_order(zones.chain, zones.start).searchsorted(in_order(chain, end + shift))
        row, zone = ranges(first, np.maximum(past_last - first, 0))
        low = np.maximum(start[row], zones.start[zone] - shift[row])
        high = np.minimum(end[row], zones.end[zone] - shift[row])
        has_length = high - low > 1e-9 * chain_length[row]
        return location[row[has_length]], zone[has_length], low[has_length], high[has_length]
