"""Stiffened elements: each stiffener with the plating that it takes."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.drafts import Draft
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.elements.plating.bare import BarePlating
from hullcollapse.elements.plating.chains import Chain, Support
from hullcollapse.elements.plating.fields import HARD, Field, Stretch
from hullcollapse.elements.plating.strips import bar_strips, plating_strips
from hullcollapse.elements.steel import Steel, share_of_hull
from hullcollapse.remarks.remark import DOUBT, NOTE, Topic
from hullcollapse.sections.parts import DrawnStiffener, Part

# A bar's extent ÷ the hull's, from one that acts at its centroid to one that bends in strips.
_DEEP = (0.2, 0.3)

_WEAK = Topic(
    "weak-bars",
    NOTE,
    "bars are too slender to support their plating",
    "The bars of {elements} are too slender to hold their plating fully, so it buckles wholly or "
    "partly as if bare.",
)
_BOTH_FACES = Topic(
    "stiffeners-on-both-faces",
    NOTE,
    "two stiffeners stand in one place",
    "In {elements}, stiffeners on both faces each take the curve that they would have alone.",
)
_DRAWN = Topic(
    "drawn-stiffener",
    NOTE,
    "a panel counts as a stiffener",
    "In {elements}, a web that is drawn as a panel counts as a stiffener.",
)
_DEEP_BAR = Topic(
    "deep-stiffener",
    DOUBT,
    "a stiffener is deep beside its hull",
    "In {elements}, a stiffener takes up over a fifth of the hull's depth or breadth, but has "
    "the curve of one in even compression.",
    "The result may be too high by a third: check it with `verify`.",
)
_ON_EDGE = Topic(
    "stiffener-at-free-edge",
    DOUBT,
    "a stiffener stands at a free edge",
    "In {elements}, a stiffener stands at a free edge, but has the curve of one amid plating.",
    "The result may be too high by a third or more: check it with `verify`.",
    matters=0.15,
)
# Such a lip adds some five times what it carries itself, through the plating that it holds.
_BARELY = Topic(
    "slender-lip",
    DOUBT,
    "a slender lip holds a free edge in part",
    "In {elements}, a slender lip is taken to hold a free edge in part.",
    "The result hangs on that, and may be far too high: leave the lip out for a cautious one.",
    matters=0.01,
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
    def at_edge(self) -> bool:
        return len(self.sides) == 1 or any(any(field.free) for field, _ in self.sides)

    @property
    def spacing(self) -> float:
        """What sets the plating's slenderness. A free edge cuts its area short, but not that."""
        halves = [
            field.claims[side] if any(field.free) else field.taken[side]
            for field, side in self.sides
        ]
        return sum(halves) * 2 / len(halves)


def stiffened_elements(seat: Seat, bare: BarePlating, steel: Steel, hold: float) -> Iterator[Draft]:
    """`hold` is how far the bar holds its plating, from 0 to 1.

    A bar that holds nothing is an element without the plating, which still shapes its curve.
    """
    holds = hold > 0
    stiffeners = seat.support.stiffeners
    pieces = [piece for stations in seat.taken for piece in bare.chain.pieces(*stations)]
    columns = steel.plating_columns(pieces)
    if seat.spacing > columns["breadth"] * (1 + 1e-6):
        columns["field_breadth"] = seat.spacing
    if holds:
        yield from _hard_plating(seat, bare.chain, steel)
    soft = [piece for piece in pieces if not piece.plating.panel.hard]
    plating = steel.plate_parts(soft) * holds
    plating = [part._replace(thickness=part.thickness / len(stiffeners)) for part in plating]
    flags = (_WEAK,) * (not holds) + (_BOTH_FACES,) * (len(stiffeners) > 1)
    for stiffener in stiffeners:
        own = {
            "kind": STIFFENED,
            "panel": steel.number(stiffener.panel),
            "span": stiffener.span,
            **steel.bar_columns(stiffener, columns),
        }
        bar = steel.stiffener_parts(stiffener, columns["thickness"])
        if stiffener.panel.hard:
            for part in bar:
                yield from bar_strips(part, stiffener, steel, {})
            if not plating:
                continue
            # Its neighbour's plating keeps the curve that the two would have had.
            bar, own["panel"] = [], steel.number(soft[0].plating.panel)
        if force := _force(plating):
            own |= bare.columns(seat.taken, columns, force / (force + _force(bar)))
        drawn = (_DRAWN,) * isinstance(stiffener, DrawnStiffener)
        # At an edge the plating lies all to one side, so its extent counts too.
        deep, broad = _spread(bar, steel), _spread(plating * seat.at_edge, steel)
        doubts = (_DEEP_BAR,) if deep else (_ON_EDGE,) * (seat.at_edge and holds)
        doubts += (_BARELY,) * (seat.at_edge and 0 < hold < 1)
        draft = Draft((), columns | own, flags + drawn + doubts * bool(_force(bar)))
        yield from _in_strips(plating, bar, max(deep, broad), steel, draft)


def _hard_plating(seat: Seat, chain: Chain, steel: Steel) -> Iterator[Draft]:
    """What the seat takes of panels that the user has made hard."""
    for station, last in seat.taken:
        for hard, run in groupby(chain.pieces(station, last), lambda one: one.plating.panel.hard):
            start, station = station, station + sum(piece.length for piece in run)
            if hard:
                stretch = Stretch(start, station, HARD, 0.0, False, (start, station))
                yield from plating_strips(chain, stretch, steel, corners_buckle=False)


def _spread(parts: Sequence[Part], steel: Steel) -> float:
    ends = [point for part in parts for point in (part.start, part.end)]
    return ramp(share_of_hull(ends, steel.size), *_DEEP) if parts else 0.0


def _in_strips(
    plating: list[Part], bar: list[Part], spread: float, steel: Steel, draft: Draft
) -> Iterator[Draft]:
    """One element, or strips of one curve, which `spread` moves out from their common centroid."""
    if not spread or not _area(plating + bar):
        share = _area(bar) / (_area(plating + bar) or 1)
        yield draft._replace(
            parts=plating + bar, columns=draft.columns | {"stiffener_share": share}
        )
        return
    centre = _centre(plating + bar)
    for part, of_bar in [(part, False) for part in plating] + [(part, True) for part in bar]:
        count = steel.strip_count([part])
        for strip in (part.part(i / count, (i + 1) / count) for i in range(count)):
            place = centre + spread * (strip.centre - centre)
            own = {"y": place.real, "z": place.imag, "stiffener_share": float(of_bar)}
            yield Draft([strip], draft.columns | own, draft.flags)


def _area(parts: Sequence[Part]) -> float:
    return sum(part.effective_area for part in parts)


def _centre(parts: Sequence[Part]) -> complex:
    return sum(part.effective_area * part.centre for part in parts) / _area(parts)


def _force(parts: Sequence[Part]) -> float:
    return sum(part.effective_area * part.yield_stress for part in parts)
