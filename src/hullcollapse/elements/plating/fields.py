"""Find the fields between the supports, and the breadth that each support gets from each field.

This module applies the table under "Fields" in docs/theory.md. With w as a field's breadth and t as
its thickness, a stiffener normally gets w/2. A corner gets 20 t, or up to 40 t towards a stiffener.
`attached_plating.py` collects the stiffeners' breadths, and `zones.py` classifies what remains.

An array with two rows has a value for each side of a field: `START` and `END`. Reversing its rows,
with `[::-1]`, gives the value at the opposite side.
"""

import numpy as np

from hullcollapse.elements.blending import interpolate, ramp
from hullcollapse.elements.plating.bends import Bends, find_bends
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.chains import CORNER, FREE, STIFFENER
from hullcollapse.elements.plating.girth import RING_LAPS
from hullcollapse.elements.plating.supports import Supports
from hullcollapse.utilities.arrays import Floats, Integers, Mask, firsts, greatest, rolled

# The two sides of a field, and the two fields beside a support, in the direction of the chain.
START, END = range(2)
BEFORE, AFTER = range(2)
# The breadth of a hard corner in plate thicknesses, and its maximum towards a stiffener.
CORNER_BREADTH, _MAX_CORNER_BREADTH = 20, 40
# From this breadth ÷ length, a field counts fully as transversely framed. Up to 1, it counts fully
# as longitudinally stiffened.
WIDE_FIELD = 1.25
# As openings rise from the first to the second share of its breadth, a field ceases to count as
# longitudinally stiffened.
_OPENING_SHARE = (0.35, 0.5)


class Fields:
    """A row for each field, and then a row for each whole chain, as if it had no stiffeners.

    The rows of whole chains give the lower bound in `unstiffened.py`. Computing them together with
    the real fields saves time.
    """

    # The number of real fields. The rows of the whole chains follow them.
    count: int
    # The number of the field's chain, and the positions of its sides, in mm.
    chain: Integers
    start: Floats
    end: Floats
    # The field's breadth along the chain, and its shortest length between frames, in mm.
    breadth: Floats
    length: Floats
    has_free_edge: Mask

    # For each side of each field:
    # The kind of support, CORNER, FREE or STIFFENER, and whether it is FREE.
    kind: Integers
    free: Mask
    # The thickness of the plating next to the support, in mm.
    thickness: Floats
    # The breadth that a corner gets, or that a stiffener would get if there were room, in mm.
    nominal_breadth: Floats
    # The breadth that a stiffener gets as attached plating, in mm. It is zero at other supports.
    attached_breadth: Floats

    # The field `BEFORE` and the field `AFTER` each support, in two rows, or −1 if there is none.
    beside_support: Integers

    bends: Bends
    # The distance from each bend to each side of its field, in mm, in two rows.
    bend_to_side: Floats
    # How far each bend acts as a knuckle: 1 if it has no length, and 0 from a length of 40 t.
    knuckle_share: Floats

    def __init__(self, plating: ChainPlating, supports: Supports) -> None:
        self.plating = plating
        self._locate(supports)
        self._measure()
        self._share_out()

    def _locate(self, supports: Supports) -> None:
        """Make a field from each support to the next, and add the whole chains."""
        girth = self.plating.girth
        near = np.arange(len(supports))
        first_on_chain = supports.chain.searchsorted(supports.chain)
        is_last_on_chain = rolled(firsts(supports.chain), -1)
        far = np.where(is_last_on_chain, first_on_chain, near + 1)
        # Only a ring has a field from its last support back to its first.
        self._support = np.array([near, far])[:, (far > near) | girth.is_ring[supports.chain]]
        near, far = self._support
        self.count, self.beside_support = len(near), np.full((2, len(supports)), -1)
        self.beside_support[BEFORE, far] = self.beside_support[AFTER, near] = np.arange(len(near))

        end = supports.position[far] + girth.chain_length[supports.chain[near]] * (far <= near)
        # An unstiffened ring has no sides, so it goes round several times and one lap is used.
        chain_end = girth.chain_length * np.where(girth.is_ring, RING_LAPS, 1)
        self.chain = np.concatenate([supports.chain[near], np.arange(girth.chain_count)])
        self.start = np.concatenate([supports.position[near], np.zeros(girth.chain_count)])
        self.end = np.concatenate([end, chain_end])
        self.breadth = self.end - self.start
        self.kind = np.concatenate([supports.kind[self._support], girth.end_kinds.T], axis=1)
        self.free = self.kind == FREE
        self.has_free_edge = self.free[START] | self.free[END]

    def _measure(self) -> None:
        """Find each field's thicknesses, length, openings and bends."""
        plating, girth, rows = self.plating, self.plating.girth, len(self.chain)
        just_inside = np.array([self.start + 1e-6 * self.breadth, self.end - 1e-6 * self.breadth])
        side_edges = girth.edge_at(self.chain, just_inside)
        self.thickness = plating.thickness[side_edges]
        pieces = girth.pieces(self.chain, self.start, self.end)
        shortest_span = -greatest(pieces.interval, -plating.span[pieces.edge], rows)
        self.length = np.minimum(shortest_span, plating.span[side_edges[START]])
        opening_share = pieces.mean(plating.opening[pieces.edge], rows)
        self._closed_share = 1 - ramp(opening_share, *_OPENING_SHARE)

        self.bends = bends = find_bends(plating, pieces, self.start, self.end, self.free.T)
        self.bend_to_side = np.array(
            [bends.start - self.start[bends.field], self.end[bends.field] - bends.end]
        )
        self.knuckle_share = ramp(
            (bends.end - bends.start) / bends.thickness, 2 * CORNER_BREADTH, 0
        )

    def _share_out(self) -> None:
        """Find the breadth that the support at each side gets."""
        every_field, bends = np.arange(len(self.chain)), self.bends
        no_bend = 1 - np.maximum(greatest(bends.field, bends.corner_share, len(every_field)), 0)
        corner = self.corner_breadth(
            every_field, self.thickness, self.breadth, self.kind[::-1], no_bend
        )
        self.nominal_breadth = np.where(
            self.kind == STIFFENER, self._stiffener_breadth(), corner * (self.kind == CORNER)
        )
        # If the field is too narrow for both nominal breadths, each side can still have half of it.
        room = np.maximum(self.breadth / 2, self.breadth - self.nominal_breadth[::-1])
        self.attached_breadth = np.minimum(self.nominal_breadth, room) * (self.kind == STIFFENER)

    def _longitudinal_share(self, field: Integers | slice, breadth: Floats) -> Floats:
        """How far plating of this breadth, in each field, counts as longitudinally stiffened."""
        narrow = ramp(breadth / self.length[field], WIDE_FIELD, 1)
        return np.asarray(self._closed_share[field] * narrow)

    def corner_breadth(
        self, field: Integers, thickness: Floats, breadth: Floats, facing: Integers, no_bend: Floats
    ) -> Floats:
        """The breadth of plating that is hard beside a corner or a short bend, in mm.

        The corner faces a support of the kind `facing`, across plating of this `breadth`.
        `no_bend` is 1 if no bend lies between them, and 0 if one does.
        """
        may_widen = (facing == STIFFENER) * (not self.plating.narrow_corners)
        widening = may_widen * no_bend * self._longitudinal_share(field, breadth)
        hard_breadth = thickness * interpolate(CORNER_BREADTH, _MAX_CORNER_BREADTH, widening)
        return np.asarray(np.minimum(hard_breadth, breadth / 2))

    def _half_breadth_rule(self) -> tuple[Floats, Floats]:
        """Apply the rule that a stiffener gets half of a longitudinally stiffened field.

        Returns, for each side, half the breadth × the share to which the rule applies, and that
        share. The rule does not apply beside a free edge or a long bend. A short bend acts as a
        knuckle, so the stiffener gets half of the distance to that bend.
        """
        applies = self._longitudinal_share(slice(None), self.breadth) * ~self.has_free_edge
        applies = np.array([applies, applies])
        breadth, bends = applies * self.breadth / 2, self.bends
        applies_to_bend = self.knuckle_share * self._longitudinal_share(
            bends.field, self.bend_to_side
        )
        corners = np.flatnonzero(bends.corner_share).tolist()
        # Work towards each side, so that the bend nearest to that side has the most influence.
        for side, in_turn in ((START, corners[::-1]), (END, corners)):
            for bend in in_turn:
                index, share = (side, bends.field[bend]), applies_to_bend[side, bend]
                half_to_bend = share * self.bend_to_side[side, bend] / 2
                breadth[index] = interpolate(breadth[index], half_to_bend, bends.corner_share[bend])
                applies[index] = interpolate(applies[index], share, bends.corner_share[bend])
        return breadth, applies

    def _stiffener_breadth(self) -> Floats:
        """The nominal breadth of attached plating at each side, in mm.

        Where the half-breadth rule does not apply, a stiffener gets as much as on its other side.
        If the rule does not apply there either, the stiffener gets 20 t.
        """
        breadth, applies = self._half_breadth_rule()
        # The field across each side's support: before the start, and after the end.
        neighbour = np.full(breadth.shape, -1)
        neighbour[:, : self.count] = self.beside_support[[[BEFORE], [AFTER]], self._support]
        fallback, applies_there = (
            values[[[END], [START]], neighbour] * (neighbour >= 0) for values in (breadth, applies)
        )
        fallback += (1 - applies_there) * CORNER_BREADTH * self.thickness
        return np.asarray(breadth + (1 - applies) * fallback)
