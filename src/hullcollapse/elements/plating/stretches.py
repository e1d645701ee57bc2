"""What the stiffeners leave of the fields, in stretches that are hard, curved or flat."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.blending import between
from hullcollapse.elements.plating.chains import CORNER
from hullcollapse.elements.plating.fields import Fields
from hullcollapse.elements.plating.restraint import restraint
from hullcollapse.utilities.arrays import (
    Floats,
    Integers,
    Mask,
    Rows,
    firsts,
    in_order,
    ranges,
    rolled,
)

HARD, CURVED, FLAT = range(3)
# The fields, starts and ends of some zones.
Zones = tuple[Integers, Floats, Floats]


@dataclass(frozen=True, eq=False)
class Stretches(Rows):
    """Plating of one kind each. It buckles, if at all, as a plate of this `breadth` does."""

    chain: Integers
    start: Floats
    end: Floats
    kind: Integers
    breadth: Floats
    outstand: Mask
    # The stations of the flat, or of the bend, that it is a part of.
    within_start: Floats
    within_end: Floats
    # The station of one edge of that plate, and the way to the other. An outstand's is its root.
    edge: Floats
    onward: Integers
    # Its edges' share of corners, which do not stay straight as plating that goes on does.
    corners: Floats
    restraint: Floats

    @classmethod
    def plain(cls, chain: Integers, start: Floats, end: Floats) -> "Stretches":
        """Flats that end where they do, and are simply supported there."""
        ones, zeros = np.ones(len(chain), int), np.zeros(len(chain))
        return cls(
            chain, start, end, FLAT * ones, end - start, zeros > 0, start, end, start, ones,
            zeros, zeros,
        )  # fmt: skip


def stretches_of(fields: Fields) -> tuple[Stretches, Stretches]:
    """In order along the chains: those that the stiffeners leave, and those of the bare chains."""
    field, plates = _plates(fields)
    hair = 1e-9 * fields.breadth[field]
    start = np.maximum(plates.start, (fields.start + fields.taken[0])[field])
    end = np.minimum(plates.end, (fields.end - fields.taken[1])[field])
    left = np.flatnonzero(end - start > hair)
    field, start, end, hair = field[left], start[left], end[left], hair[left]

    # Cut each plate at the ends of the zones.
    curved, hard = _zones(fields)
    cuts = np.sort(np.concatenate([in_order(z[0], s) for z in (curved, hard) for s in z[1:]]))
    first = cuts.searchsorted(in_order(field, start + hair), "right")
    count = np.maximum(cuts.searchsorted(in_order(field, end - hair)) - first, 0)
    plate, cut = ranges(first, count + 1)
    stations = np.append(cuts.imag, 0.0)
    low = np.where(cut == first[plate], start[plate], stations[cut - 1])
    high = np.where(cut == (first + count)[plate], end[plate], stations[cut])
    real = high - low > hair[plate]
    plate, low, high = plate[real], low[real], high[real]

    middle = field[plate], (low + high) / 2
    kind = np.where(_inside(curved, *middle), CURVED, np.where(_inside(hard, *middle), HARD, FLAT))
    new = firsts(plate, kind)
    found = plates[left[plate[new]]].changed(
        start=low[new], end=high[rolled(new, -1)], kind=kind[new]
    )
    own = field[plate[new]].searchsorted(fields.count)
    return found[:own], found[own:]


def _inside(zones: Zones, field: Integers, station: Floats) -> Mask:
    starts, ends = (np.sort(in_order(zones[0], own)) for own in zones[1:])
    places = in_order(field, station)
    return starts.searchsorted(places, "right") > ends.searchsorted(places)


def _zones(fields: Fields) -> tuple[Zones, Zones]:
    """What is curved, and what is hard unless it is curved."""
    bends = fields.bends
    middle, half = (bends.start + bends.end) / 2, (bends.end - bends.start) / 2
    # How clear of other bends the way is from each to both edges of its field.
    clear = np.ones((2, len(bends)))
    neighbours = np.flatnonzero(~firsts(bends.field)).tolist()
    for i, j in zip(neighbours, reversed(neighbours), strict=True):
        clear[0, i] = min(clear[0, i - 1], 1 - bends.hard[i - 1])
        clear[1, j - 1] = min(clear[1, j], 1 - bends.hard[j])
    facing = fields.kind[:, bends.field]
    takes = fields.corner_takes(bends.field, bends.thickness, fields.flats, facing, clear)
    reach = bends.hard * (half + fields.shortness * takes)

    at_start, at_end = map(np.flatnonzero, fields.kind == CORNER)
    start, end = fields.start[at_start], fields.end[at_end]
    curved = bends.field, middle - bends.curved * half, middle + bends.curved * half
    hard = (
        np.concatenate([bends.field, at_start, at_end]),
        np.concatenate([middle - reach[0], start, end - fields.claims[1, at_end]]),
        np.concatenate([middle + reach[1], start + fields.claims[0, at_start], end]),
    )
    return _with_breadth(*curved), _with_breadth(*hard)


def _with_breadth(field: Integers, start: Floats, end: Floats) -> Zones:
    real = end > start
    return field[real], start[real], end[real]


def _plates(fields: Fields) -> tuple[Integers, Stretches]:
    """The whole fields as plates, each with its field: the flats, and the bends as if laid flat."""
    bends = fields.bends
    field = ranges(0, 1 + 2 * np.bincount(bends.field, minlength=len(fields.start)))[0]
    start, end, slack = fields.start[field], fields.end[field], np.ones(len(field))
    bent = bends.field + 2 * np.arange(len(bends)) + 1
    end[bent - 1] = start[bent] = bends.start
    end[bent] = start[bent + 1] = bends.end
    slack[bent] = 1 - bends.holds
    low, to_start = _reaches(field, end - start, slack)
    high, to_end = (own[::-1] for own in _reaches(field[::-1], (end - start)[::-1], slack[::-1]))

    others, stiffness = (values[:, fields.chain] for values in fields.skin.beyond)
    held, reached = fields.kind == CORNER, np.array([to_start, to_end])
    # A bend or fold is a corner with the like plate.
    corners = between(1.0, (held & (others == 1))[:, field], reached)
    stiff = (restraint(stiffness, fields.thickness) * (held & (others > 0)))[:, field] * reached

    # A fold that half holds leaves half of the flat behind it an outstand. So each flat has three
    # plates: an outstand from its far edge, one between both edges, and one from its near edge.
    first = between(start, end, to_start * fields.free[0, field])
    last = np.maximum(between(end, start, to_end * fields.free[1, field]), first)
    stations = np.array([start, first, last, end])
    flat, third = np.nonzero((stations[1:] > stations[:-1]).T)
    start, end, low, high, near = start[flat], end[flat], low[flat], high[flat], third / 2
    return field[flat], Stretches(
        chain=fields.chain[field[flat]],
        start=stations[third, flat],
        end=stations[third + 1, flat],
        kind=np.full(len(flat), FLAT),
        breadth=low + end - start + high,
        outstand=third != 1,
        within_start=start,
        within_end=end,
        edge=np.where(third, start - low, end + high),
        onward=np.where(third, 1, -1),
        corners=corners[0, flat] * near + corners[1, flat] * (1 - near),
        restraint=stiff[0, flat] * near + stiff[1, flat] * (1 - near),
    )


def _reaches(field: Integers, breadth: Floats, slack: Floats) -> tuple[Floats, Floats]:
    """For each flat: the breadth behind it that buckles with it, and how far that is all of it."""
    behind, share = np.zeros(len(field)), np.ones(len(field))
    for i in np.flatnonzero(field[1:] == field[:-1]).tolist():
        behind[i + 1], share[i + 1] = slack[i] * (behind[i] + breadth[i]), slack[i] * share[i]
    return behind, share
