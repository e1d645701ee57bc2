"""Share out each field of plating. It counts as hard only where something really holds it."""

import numpy as np

from hullcollapse.elements.blending import between, ramp
from hullcollapse.elements.plating.bends import find_bends
from hullcollapse.elements.plating.chains import CORNER, FREE, STIFFENER
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.plating.supports import Supports
from hullcollapse.utilities.arrays import Floats, Integers, firsts, greatest, rolled

# In thicknesses: what a corner takes, and the most that it takes toward a stiffener.
CORNER_TAKES, CORNER_TAKES_AT_MOST = 20, 40
# By this breadth ÷ length, a field is wholly a transversely framed one.
WIDE = 1.25
# A field that is this much opening begins to lose its stiffeners' support; and by that much, has.
_OPEN = (0.35, 0.5)


class Fields:
    """The plating between each two neighbouring supports. The first `count` are those; then comes
    each chain as one field, as it would be with no stiffeners.

    Where a value has two rows, they are for the side of a field's start and that of its end.
    """

    def __init__(self, skin: Skin, supports: Supports) -> None:
        self.skin, girth = skin, skin.girth
        near = np.arange(len(supports))
        first = supports.chain.searchsorted(supports.chain)
        far = np.where(rolled(firsts(supports.chain), -1), first, near + 1)
        self._support = np.array([near, far])[:, (far > near) | girth.ring[supports.chain]]
        near, far = self._support
        # For each support, the field before it and the one after it, or −1.
        self.count, self.beside = len(near), np.full((2, len(supports)), -1)
        self.beside[0, far] = self.beside[1, near] = np.arange(len(near))

        end = supports.station[far] + girth.lap[supports.chain[near]] * (far <= near)
        self.chain = np.concatenate([supports.chain[near], np.arange(len(girth.lap))])
        self.start = np.concatenate([supports.station[near], 0 * girth.lap])
        # A bare ring has no end to start from, so it goes round three times.
        self.end = np.concatenate([end, girth.lap * np.where(girth.ring, 3, 1)])
        self.kind = np.concatenate([supports.kind[self._support], girth.ends.T], axis=1)
        self.breadth, every = self.end - self.start, np.arange(len(self.chain))
        self.free = self.kind == FREE
        self.loose = self.free[0] | self.free[1]
        inside = np.array([self.start + 1e-6 * self.breadth, self.end - 1e-6 * self.breadth])
        edges = girth.edge_at(self.chain, inside)
        self.thickness = skin.thickness[edges]
        pieces = girth.pieces(self.chain, self.start, self.end)
        self.length = -np.maximum(
            greatest(pieces.owner, -skin.span[pieces.edge], len(every)), -skin.span[edges[0]]
        )
        self._solid = 1 - ramp(pieces.mean(skin.opening[pieces.edge], len(every)), *_OPEN)
        self.bends = find_bends(skin, pieces, self.start, self.end, self.free.T)
        # From each bend to both edges of its field.
        own = self.bends.field
        self.flats = np.array([self.bends.start - self.start[own], self.end[own] - self.bends.end])
        # The shorter a bend, the more it is a knuckle, which ends the field.
        slenderness = (self.bends.end - self.bends.start) / self.bends.thickness
        self.shortness = ramp(slenderness, 2 * CORNER_TAKES, 0)

        clear = 1 - np.maximum(greatest(own, self.bends.hard, len(every)), 0)
        corner = self.corner_takes(every, self.thickness, self.breadth, self.kind[::-1], clear)
        # What each support would take if there were room, and what each stiffener does take.
        self.claims = np.where(
            self.kind == STIFFENER, self._claims(), corner * (self.kind == CORNER)
        )
        # Where both cannot have their claim, each is sure of half.
        room = np.maximum(self.breadth / 2, self.breadth - self.claims[::-1])
        self.taken = np.minimum(self.claims, room) * (self.kind == STIFFENER)

    def _longitudinal(self, field: Integers | slice, breadth: Floats) -> Floats:
        return np.asarray(self._solid[field] * ramp(breadth / self.length[field], WIDE, 1))

    def corner_takes(
        self, field: Integers, thickness: Floats, breadth: Floats, facing: Integers, clear: Floats
    ) -> Floats:
        """Of a flat of this breadth, which is so `clear` of bends up to the support it faces."""
        toward_stiffener = (facing == STIFFENER) * (not self.skin.narrow)
        share = toward_stiffener * clear * self._longitudinal(field, breadth)
        takes = thickness * between(CORNER_TAKES, CORNER_TAKES_AT_MOST, share)
        return np.asarray(np.minimum(takes, breadth / 2))

    def _own_claims(self) -> tuple[Floats, Floats]:
        """What each field gives a stiffener by its own breadth, and how far that decides."""
        sure = np.array([self._longitudinal(slice(None), self.breadth) * ~self.loose] * 2)
        claim, bends = sure * self.breadth / 2, self.bends
        facing = self.shortness * self._longitudinal(bends.field, self.flats)
        for side in (0, 1):
            # The nearest bend has the last word.
            for i in np.flatnonzero(bends.hard)[:: 1 if side else -1].tolist():
                own, share = (side, bends.field[i]), facing[side, i]
                claim[own] = between(claim[own], share * self.flats[side, i] / 2, bends.hard[i])
                sure[own] = between(sure[own], share, bends.hard[i])
        return claim, sure

    def _claims(self) -> Floats:
        """Where a field does not decide, a stiffener takes what it has on its other side."""
        claim, sure = self._own_claims()
        beyond = np.full(claim.shape, -1)
        beyond[:, : self.count] = self.beside[[[0], [1]], self._support]
        other, decides = (values[[[1], [0]], beyond] * (beyond >= 0) for values in (claim, sure))
        other += (1 - decides) * CORNER_TAKES * self.thickness
        return np.asarray(claim + (1 - sure) * other)
