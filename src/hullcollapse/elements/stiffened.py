"""Stiffened elements: each stiffener with the plating that it takes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hullcollapse.elements.bare import BarePlating
from hullcollapse.elements.chains import Support
from hullcollapse.elements.drafts import Draft
from hullcollapse.elements.elements import STIFFENED, profile_columns
from hullcollapse.elements.fields import Field
from hullcollapse.elements.steel import Steel
from hullcollapse.sections.parts import Part

_WEAK = "The bars of {elements} are too slender to hold their plating, which buckles as if bare."
_BOTH_FACES = (
    "In {elements}, stiffeners on both faces each take the curve that they would have alone."
)


class Seat(NamedTuple):
    """Where stiffeners stand, and the fields beside them with the side that each turns to them."""

    support: Support
    sides: list[tuple[Field, int]]

    @property
    def taken(self) -> list[tuple[float, float]]:
        return [
            (field.end - field.taken[1], field.end)
            if side
            else (field.start, field.start + field.taken[0])
            for field, side in self.sides
        ]

    @property
    def spacing(self) -> float:
        """What sets the plating's slenderness. A free edge cuts its area short, but not that."""
        halves = [
            field.claims[side] if any(field.free) else field.taken[side]
            for field, side in self.sides
        ]
        return sum(halves) * 2 / len(halves)


def stiffened_elements(seat: Seat, bare: BarePlating, steel: Steel, holds: bool) -> Iterator[Draft]:
    """A bar that holds nothing is an element without the plating, which still shapes its curve."""
    stiffeners = seat.support.stiffeners
    pieces = [piece for stations in seat.taken for piece in bare.chain.pieces(*stations)]
    columns = steel.plating_columns(pieces)
    if seat.spacing > columns["breadth"] * (1 + 1e-6):
        columns["field_breadth"] = seat.spacing
    plating = [steel.plate_part(piece) for piece in pieces] * holds
    plating = [part._replace(thickness=part.thickness / len(stiffeners)) for part in plating]
    flags = ((_WEAK, ""),) * (not holds) + ((_BOTH_FACES, ""),) * (len(stiffeners) > 1)
    for stiffener in stiffeners:
        own = {
            "kind": STIFFENED,
            "panel": steel.number(stiffener.panel),
            "span": stiffener.span,
            **profile_columns(steel.profile(stiffener), stiffener.material.yield_stress),
        }
        bar = steel.stiffener_parts(stiffener, columns["thickness"])
        if force := _force(plating):
            own |= bare.columns(seat.taken, columns, force / (force + _force(bar)))
        yield Draft(plating + bar, columns | own, flags)


def _force(parts: Sequence[Part]) -> float:
    return sum(part.area * part.yield_stress for part in parts if part.carries)
