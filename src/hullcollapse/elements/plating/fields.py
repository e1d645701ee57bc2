"""Share out each field of plating. It counts as hard only where something really holds it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from hullcollapse.elements.blending import between, ramp
from hullcollapse.elements.plating.bends import Bend, Thickness, find_bends
from hullcollapse.elements.plating.chains import CORNER, FREE, STIFFENER, Chain, Support
from hullcollapse.elements.plating.restraint import UNRESTRAINED, Held, held_by

# In thicknesses: what a corner takes, and the most that it takes toward a stiffener.
CORNER_TAKES, CORNER_TAKES_AT_MOST = 20, 40
# By this breadth ÷ length, a field is wholly a transversely framed one.
WIDE = 1.25
# A field that is this much opening begins to lose its stiffeners' support; and by that much, has.
_OPEN = (0.35, 0.5)
HARD, CURVED, FLAT = "hard", "curved", "flat"


@dataclass(frozen=True)
class Stretch:
    """Plating of one kind. It buckles, if at all, as a plate of this `breadth` does."""

    start: float
    end: float
    kind: str
    breadth: float
    outstand: bool
    # The stations of the flat, or of the bend, that it is a part of.
    within: tuple[float, float]
    # The station of one edge of that plate, and the way to the other. An outstand's is its root.
    edge: float = 0.0
    onward: int = 1
    held: Held = UNRESTRAINED


class Field:
    """The plating between two neighbouring supports. Side 0 is that of its start."""

    def __init__(
        self,
        chain: Chain,
        stations: tuple[float, float],
        supports: tuple[Support, Support],
        thickness: Thickness,
        narrow: bool,
    ) -> None:
        self.start, self.end = start, end = stations
        self.supports, self.breadth, self._narrow = supports, end - start, narrow
        self.free = (supports[0].kind == FREE, supports[1].kind == FREE)
        self.bends = find_bends(chain, start, end, self.free, thickness)
        inside = (start + 1e-6 * self.breadth, end - 1e-6 * self.breadth)
        self.thickness = [thickness(chain.edge_at(station).plating) for station in inside]
        self._edges = [
            held_by(list(map(thickness, beside)), own) if one.kind == CORNER else UNRESTRAINED
            for beside, one, own in zip(chain.beside, supports, self.thickness, strict=True)
        ]
        pieces = chain.pieces(start, end) or [chain.edge_at(start)]
        self.length = min(piece.plating.length for piece in pieces)
        opening = sum(piece.length for piece in pieces if piece.plating.opening)
        self._solid = 1 - ramp(opening / self.breadth, *_OPEN)
        # What each stiffener would take if there were room, and what it does take.
        self.claims, self.taken = [0.0, 0.0], [0.0, 0.0]

    def _longitudinal(self, breadth: float) -> float:
        return self._solid * ramp(breadth / self.length, WIDE, 1)

    def _to_bend(self, side: int, bend: Bend) -> float:
        return self.end - bend.end if side else bend.start - self.start

    def own_claim(self, side: int) -> tuple[float, float]:
        """What this field gives a stiffener by its own breadth, and how far that decides."""
        sure = 0.0 if any(self.free) else self._longitudinal(self.breadth)
        claim = sure * self.breadth / 2
        for bend in self.bends if side else self.bends[::-1]:
            # The shorter a bend, the more it is a knuckle, which ends the field.
            flat = self._to_bend(side, bend)
            facing = _shortness(bend) * self._longitudinal(flat)
            claim = between(claim, facing * flat / 2, bend.hard)
            sure = between(sure, facing, bend.hard)
        return claim, sure

    def _corner_takes(self, thickness: float, breadth: float, facing: int, clear: float) -> float:
        toward_stiffener = self.supports[facing].kind == STIFFENER and not self._narrow
        share = toward_stiffener * clear * self._longitudinal(breadth)
        return min(thickness * between(CORNER_TAKES, CORNER_TAKES_AT_MOST, share), breadth / 2)

    def corner_claim(self, side: int) -> float:
        return self._corner_takes(self.thickness[side], self.breadth, 1 - side, _clear(self.bends))

    def _zones(self) -> Iterator[tuple[float, float, str]]:
        """What is curved, then what is hard. The first zone to hold a station has it."""
        for bend in self.bends:
            middle, half = (bend.start + bend.end) / 2, bend.curved * bend.length / 2
            yield middle - half, middle + half, CURVED
        for i, bend in enumerate(self.bends):
            reach = [
                bend.length / 2
                + _shortness(bend)
                * self._corner_takes(bend.thickness, self._to_bend(side, bend), side, _clear(rest))
                for side, rest in enumerate((self.bends[:i], self.bends[i + 1 :]))
            ]
            middle = (bend.start + bend.end) / 2
            yield middle - bend.hard * reach[0], middle + bend.hard * reach[1], HARD
        if self.supports[0].kind == CORNER:
            yield self.start, self.start + self.corner_claim(0), HARD
        if self.supports[1].kind == CORNER:
            yield self.end - self.corner_claim(1), self.end, HARD

    def _plates(self) -> Iterator[Stretch]:
        """The whole field as plates: its flats, and its bends as if laid flat."""
        stations = [self.start, *(s for b in self.bends for s in (b.start, b.end)), self.end]
        parts = list(pairwise(stations))
        slack = [1.0, *(share for bend in self.bends for share in (1 - bend.holds, 1.0))]
        before, after = _reaches(parts, slack), _reaches(parts[::-1], slack[::-1])[::-1]
        for (start, end), (low, to_start), (high, to_end) in zip(parts, before, after, strict=True):
            near, far = self._edges[0].seen(to_start), self._edges[1].seen(to_end)
            both = Held((near.corner + far.corner) / 2, (near.restraint + far.restraint) / 2)
            breadth = low + end - start + high
            plate = Stretch(start, end, FLAT, breadth, False, (start, end), start - low, 1, both)
            # A fold that half holds leaves half of the flat behind it an outstand.
            first = between(start, end, to_start * self.free[0])
            last = max(between(end, start, to_end * self.free[1]), first)
            yield replace(plate, end=first, outstand=True, edge=end + high, onward=-1, held=far)
            yield replace(plate, start=first, end=last)
            yield replace(plate, start=last, outstand=True, held=near)

    def stretches(self) -> list[Stretch]:
        """All that the stiffeners leave, in order."""
        low, high, hair = self.start + self.taken[0], self.end - self.taken[1], 1e-9 * self.breadth
        if high - low <= hair:
            return []
        zones, found = [zone for zone in self._zones() if zone[1] > zone[0]], []
        for plate in self._plates():
            start, end = max(plate.start, low), min(plate.end, high)
            if end - start <= hair:
                continue
            inner = {s for zone in zones for s in zone[:2] if start + hair < s < end - hair}
            kinds = [
                (a, b, next((k for z0, z1, k in zones if z0 <= (a + b) / 2 <= z1), FLAT))
                for a, b in pairwise(sorted({start, end, *inner}))
                if b - a > hair
            ]
            for kind, group in groupby(kinds, lambda one: one[2]):
                run = list(group)
                found.append(replace(plate, start=run[0][0], end=run[-1][1], kind=kind))
        return found


def _shortness(bend: Bend) -> float:
    return ramp(bend.length / bend.thickness, 2 * CORNER_TAKES, 0)


def _clear(bends: Sequence[Bend]) -> float:
    return min((1 - bend.hard for bend in bends), default=1.0)


def _reaches(
    parts: Sequence[tuple[float, float]], slack: Sequence[float]
) -> list[tuple[float, float]]:
    """For each part: the breadth behind it that buckles with it, and how far that is all of it."""
    found, breadth, share = [], 0.0, 1.0
    for (start, end), passes in zip(parts, slack, strict=True):
        found.append((breadth, share))
        breadth, share = passes * (breadth + end - start), passes * share
    return found


def share_fields(
    chain: Chain, supports: Sequence[Support], thickness: Thickness, narrow: bool
) -> list[Field]:
    """The fields between these supports, with what each stiffener takes from them."""
    fields = []
    for near, far in pairwise([*supports, *supports[:1]] if chain.ring else supports):
        end = far.station if far.station > near.station else far.station + chain.length
        fields.append(Field(chain, (near.station, end), (near, far), thickness, narrow))
    own = [(field.own_claim(0), field.own_claim(1)) for field in fields]
    for index, field in enumerate(fields):
        for side, support in enumerate(field.supports):
            if support.kind == CORNER:
                field.claims[side] = field.corner_claim(side)
            elif support.kind == STIFFENER:
                beyond = index + (1 if side else -1)
                exists = chain.ring or 0 <= beyond < len(fields)
                other, sure = own[beyond % len(fields)][1 - side] if exists else (0.0, 0.0)
                other += (1 - sure) * CORNER_TAKES * field.thickness[side]
                claim, sure = own[index][side]
                field.claims[side] = claim + (1 - sure) * other
        for side, support in enumerate(field.supports):
            if support.kind == STIFFENER:
                # Where both cannot have their claim, each is sure of half.
                room = max(field.breadth / 2, field.breadth - field.claims[1 - side])
                field.taken[side] = min(field.claims[side], room)
    return fields


def bare_stretches(chain: Chain, thickness: Thickness, narrow: bool) -> list[Stretch]:
    """The chain's plating as it would be with no stiffeners."""
    if chain.ends:
        ends = [Support(chain.ends[0], 0.0), Support(chain.ends[1], chain.length)]
        return share_fields(chain, ends, thickness, narrow)[0].stretches()
    # A ring has no end to start from: go round three times, and keep a lap from the middle.
    lap, seam = chain.length, Support(CORNER, 0.0)
    laps = Field(chain, (0, 3 * lap), (seam, seam), thickness, narrow).stretches()
    first = next((one.start for one in laps if lap <= one.start < 2 * lap), lap)
    kept = (
        replace(
            one,
            start=max(one.start, first),
            end=min(one.end, first + lap),
            breadth=min(one.breadth, lap),
        )
        for one in laps
    )
    return [one for one in kept if one.end - one.start > 1e-9 * lap]
