"""Turn a chain of plating, with its stiffeners, into elements."""

from collections.abc import Iterator, Sequence

from hullcollapse.elements.beam_column import column_slenderness, outline_slenderness
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.drafts import Draft, blended
from hullcollapse.elements.plating.bare import BarePlating
from hullcollapse.elements.plating.chains import CORNER, FREE, STIFFENER, Chain, Support
from hullcollapse.elements.plating.fields import Field, share_fields
from hullcollapse.elements.plating.stiffened import Seat, stiffened_elements
from hullcollapse.elements.plating.strips import corner_stiffener, plating_strips
from hullcollapse.elements.steel import Steel

# A bar holds no plating at the first λ, and does by the second: as the column that it is, or else
# by its outline.
_WEAK_COLUMN, _WEAK_OUTLINE = (2.2, 1.5), (2.7, 2.0)


def chain_elements(chain: Chain, steel: Steel, hard_corners: str) -> list[Draft]:
    narrow, corners_buckle = hard_corners != "rule", hard_corners == "buckling"
    every = share_fields(chain, chain.supports, steel.thickness, narrow)
    seats = _seats(every)
    holds = {key: _holds(seat, steel) for key, seat in seats.items()}

    bare = BarePlating(chain, steel, hard_corners)

    def divide(level: float) -> Iterator[Draft]:
        weak = {key for key, share in holds.items() if share < level}
        fields = every
        if weak:
            fields = share_fields(chain, _without(chain, weak), steel.thickness, narrow)
        stretches = [stretch for field in fields for stretch in field.stretches()]
        for stretch in stretches if fields else bare.stretches:
            yield from plating_strips(chain, stretch, steel, corners_buckle)
        for key, seat in (_seats(fields) if weak else seats).items():
            yield from stiffened_elements(seat, bare, steel, holds[key])
        for seat in (seat for key, seat in seats.items() if key in weak):
            yield from stiffened_elements(seat, bare, steel, hold=0)

    drafts = blended(holds.values(), divide)
    for support in chain.supports:
        for stiffener in support.stiffeners if support.kind == CORNER else ():
            drafts += corner_stiffener(stiffener, chain.edge_at(support.station).plating, steel)
    return drafts


def _seats(fields: Sequence[Field]) -> dict[int, Seat]:
    """By the identity of their supports."""
    seats: dict[int, Seat] = {}
    for field in fields:
        for side, support in enumerate(field.supports):
            if support.kind == STIFFENER:
                seats.setdefault(id(support), Seat(support, [])).sides.append((field, side))
    return seats


def _holds(seat: Seat, steel: Steel) -> float:
    """How far its stiffeners are a support for the plating at all."""
    thickness = sum(field.thickness[side] for field, side in seat.sides) / len(seat.sides)
    breadth = sum(min(field.breadth, field.length) / 2 for field, _ in seat.sides)
    shares = []
    for one in seat.support.stiffeners:
        size, rest = steel.profile(one), (thickness, one.span, one.material, one.lean)
        shares.append(ramp(outline_slenderness(size, *rest), *_WEAK_OUTLINE))
        # A lip is judged by its outline alone: a thicker plate must not cost a free edge its hold.
        if not seat.at_edge:
            shares.append(ramp(column_slenderness(size, breadth, *rest), *_WEAK_COLUMN))
    return max(shares)


def _without(chain: Chain, weak: set[int]) -> list[Support]:
    ends = () if chain.ring else (id(chain.supports[0]), id(chain.supports[-1]))
    return [
        Support(FREE, support.station) if id(support) in weak else support
        for support in chain.supports
        if id(support) not in weak or id(support) in ends
    ]
