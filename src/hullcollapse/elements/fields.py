"""Share each field of plating between its supports, as the class rules do."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from hullcollapse.elements.chains import CORNER, FREE, KNUCKLE, STIFFENER, Chain, Support
from hullcollapse.sections.layout import Plating

CORNER_THICKNESSES = 20


@dataclass
class Field:
    """The plating between two neighbouring supports, and how much of it each takes."""

    start: float
    breadth: float
    supports: tuple[Support, Support]
    outstand: bool
    bilge: bool
    longitudinal: bool
    taken: tuple[float, float] = (0.0, 0.0)

    @property
    def end(self) -> float:
        return self.start + self.breadth


def share_fields(chain: Chain, thickness: Callable[[Plating], float], narrow: bool) -> list[Field]:
    supports = chain.supports or [Support(CORNER, 0.0)]
    fields = []
    for near, far in pairwise(supports + supports[:1] if chain.ring else supports):
        start = near.station
        end = far.station if far.station > start else far.station + chain.length
        outstand = FREE in (near.kind, far.kind)
        bilge = not outstand and chain.turn(start, end) > KNUCKLE
        length = min((plating.length for _, _, plating in chain.pieces(start, end)), default=0.0)
        longitudinal = not (outstand or bilge) and end - start <= length * (1 + 1e-9)
        fields.append(Field(start, end - start, (near, far), outstand, bilge, longitudinal))

    def claim(index: int, side: int) -> float:
        field = fields[index]
        kind, beyond = field.supports[side].kind, index + (1 if side else -1)
        inside = field.start + field.breadth * (1 - 1e-6 if side else 1e-6)
        strip = CORNER_THICKNESSES * thickness(chain.edge_at(inside).plating)
        if kind == FREE or (field.bilge and kind == CORNER):
            return 0.0
        if field.longitudinal and (kind == STIFFENER or not narrow):
            return field.breadth / 2
        if kind == STIFFENER and (chain.ring or 0 <= beyond < len(fields)):
            other = fields[beyond % len(fields)]
            return other.breadth / 2 if other.longitudinal else strip
        return strip

    for index, field in enumerate(fields):
        one, other, half = claim(index, 0), claim(index, 1), field.breadth / 2
        # Where both cannot have their claim, each is sure of half.
        field.taken = (
            min(one, max(half, field.breadth - other)),
            min(other, max(half, field.breadth - one)),
        )
    return fields
