"""Classify the plating that is not attached to a stiffener into hard, curved and flat zones.

The input is the fields with their bends. Each field is first split at its bends and folds into flat
plates, which set the breadth over which the plating buckles. The attached plating is then removed,
and the rest is cut where a hard corner or a curved shell ends. `strips.py` makes the elements.
"""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.blending import interpolate
from hullcollapse.elements.plating.chains import CORNER
from hullcollapse.elements.plating.fields import END, START, Fields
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

# The kinds of zone.
HARD, CURVED, FLAT = range(3)
# The three parts of a flat plate, in order: an outstand towards a free edge at the field's start,
# a part that is supported on both sides, and an outstand towards a free edge at the field's end.
_START_OUTSTAND, _SUPPORTED, _END_OUTSTAND = range(3)


@dataclass(frozen=True, eq=False)
class PlateZones(Rows):
    """A row for each zone: an interval of plating that has one kind and buckles as one plate."""

    # The number of the zone's chain, and the positions of its ends, in mm.
    chain: Integers
    start: Floats
    end: Floats
    # HARD, CURVED or FLAT.
    kind: Integers
    # The positions of the ends of the flat plate, or of the bend, that includes the zone, in mm.
    plate_start: Floats
    plate_end: Floats

    # The remaining columns describe the plate that buckles. It is wider than the flat plate if it
    # continues past a fold that gives only partial support.
    # Its breadth, in mm, and whether it has a free edge.
    buckling_breadth: Floats
    outstand: Mask
    # The position of one of its edges, in mm. For an outstand, this is the supported edge.
    root: Floats
    # The direction along the chain from that edge to the other edge: 1 or −1.
    direction: Integers
    # The share of its supported edges that are corners of two plates, from 0 to 1. Such an edge
    # does not stay straight, as an edge does where the plating continues.
    corner_share: Floats
    # The mean rotational restraint of its supported edges, from −1 to 1.
    restraint: Floats

    @classmethod
    def simply_supported(cls, chain: Integers, start: Floats, end: Floats) -> "PlateZones":
        """Make flat zones, each of which is a whole plate that is simply supported at its ends."""
        count = len(chain)
        return cls(
            chain=chain,
            start=start,
            end=end,
            kind=np.full(count, FLAT),
            plate_start=start,
            plate_end=end,
            buckling_breadth=end - start,
            outstand=np.zeros(count, bool),
            root=start,
            direction=np.ones(count, int),
            corner_share=np.zeros(count),
            restraint=np.zeros(count),
        )


@dataclass(frozen=True, eq=False)
class _Intervals(Rows):
    """Intervals of plating, which may overlap."""

    # Each interval's row in `Fields`, and the positions of its ends, in mm.
    field: Integers
    start: Floats
    end: Floats

    def without_empty(self) -> "_Intervals":
        return self[self.end > self.start]

    def limits(self) -> list[Floats]:
        return [self.start, self.end]

    def contain(self, field: Integers, position: Floats) -> Mask:
        """Whether each place lies in any of the intervals."""
        starts, ends = (np.sort(in_order(self.field, limit)) for limit in self.limits())
        places = in_order(field, position)
        return starts.searchsorted(places, "right") > ends.searchsorted(places)


def find_zones(fields: Fields) -> tuple[PlateZones, PlateZones]:
    """Return the zones of the real fields, and the zones of the chains without their stiffeners.

    Both are sorted by chain and then by position.
    """
    # Remove the attached plating from the flat plates.
    field, plates = _flat_plates(fields)
    tolerance = 1e-9 * fields.breadth[field]
    start = np.maximum(plates.start, (fields.start + fields.attached_breadth[START])[field])
    end = np.minimum(plates.end, (fields.end - fields.attached_breadth[END])[field])
    remaining = np.flatnonzero(end - start > tolerance)
    field, tolerance = field[remaining], tolerance[remaining]
    start, end = start[remaining], end[remaining]

    # Cut each plate wherever a curved or hard interval starts or ends within it.
    curved, hard = _curved_intervals(fields), _hard_intervals(fields)
    limits = [in_order(group.field, limit) for group in (curved, hard) for limit in group.limits()]
    cuts = np.sort(np.concatenate(limits))
    first_cut = cuts.searchsorted(in_order(field, start + tolerance), "right")
    cut_count = np.maximum(cuts.searchsorted(in_order(field, end - tolerance)) - first_cut, 0)
    plate, next_cut = ranges(first_cut, cut_count + 1)
    # The extra position only keeps the indices valid for the first and last pieces.
    cut_position = np.append(cuts.imag, 0.0)
    low = np.where(next_cut == first_cut[plate], start[plate], cut_position[next_cut - 1])
    high = np.where(next_cut == (first_cut + cut_count)[plate], end[plate], cut_position[next_cut])
    has_length = high - low > tolerance[plate]
    plate, low, high = plate[has_length], low[has_length], high[has_length]

    # Classify each piece by its middle, and merge adjacent pieces of one plate and kind.
    middle = field[plate], (low + high) / 2
    kind = np.where(curved.contain(*middle), CURVED, np.where(hard.contain(*middle), HARD, FLAT))
    starts_zone = firsts(plate, kind)
    zones = plates[remaining[plate[starts_zone]]].changed(
        start=low[starts_zone], end=high[rolled(starts_zone, -1)], kind=kind[starts_zone]
    )
    in_real_fields = field[plate[starts_zone]].searchsorted(fields.count)
    return zones[:in_real_fields], zones[in_real_fields:]


def _curved_intervals(fields: Fields) -> _Intervals:
    """The middle part of each bend, as far as the bend has the strength of a shell."""
    bends = fields.bends
    middle, half_length = (bends.start + bends.end) / 2, (bends.end - bends.start) / 2
    extent = bends.shell_share * half_length
    return _Intervals(bends.field, middle - extent, middle + extent).without_empty()


def _hard_intervals(fields: Fields) -> _Intervals:
    """The plating at bends and corners, which is hard unless it is in a curved interval."""
    bends = fields.bends
    # From each bend to each side of its field: 1 if no other bend lies between, and 0 if one does.
    no_bend = np.ones((2, len(bends)))
    after_another = np.flatnonzero(~firsts(bends.field)).tolist()
    for i in after_another:
        no_bend[START, i] = min(no_bend[START, i - 1], 1 - bends.corner_share[i - 1])
    for i in reversed(after_another):
        no_bend[END, i - 1] = min(no_bend[END, i], 1 - bends.corner_share[i])

    # A bend is hard over its length. A short bend also gets adjacent plating, like a knuckle.
    middle, half_length = (bends.start + bends.end) / 2, (bends.end - bends.start) / 2
    facing = fields.kind[:, bends.field]
    adjacent = fields.corner_breadth(
        bends.field, bends.thickness, fields.bend_to_side, facing, no_bend
    )
    extent = bends.corner_share * (half_length + fields.knuckle_share * adjacent)
    at_bends = _Intervals(bends.field, middle - extent[START], middle + extent[END])

    corner_first, corner_last = map(np.flatnonzero, fields.kind == CORNER)
    start, end = fields.start[corner_first], fields.end[corner_last]
    at_starts = _Intervals(corner_first, start, start + fields.nominal_breadth[START, corner_first])
    at_ends = _Intervals(corner_last, end - fields.nominal_breadth[END, corner_last], end)
    return _Intervals.joined([at_bends, at_starts, at_ends]).without_empty()


def _flat_plates(fields: Fields) -> tuple[Integers, PlateZones]:
    """Split the whole fields into flat plates, and return each plate's field with the plates.

    A bend counts here as a plate too, because it is never weaker than its plating laid flat.
    """
    # A field with n bends has 2n + 1 plates: flat, bend, flat and so on.
    bends = fields.bends
    field = ranges(0, 1 + 2 * np.bincount(bends.field, minlength=len(fields.start)))[0]
    start, end = fields.start[field], fields.end[field]
    bend_row = bends.field + 2 * np.arange(len(bends)) + 1
    end[bend_row - 1] = start[bend_row] = bends.start
    end[bend_row] = start[bend_row + 1] = bends.end

    # Buckling continues across a bend or fold as far as that fails to support the plating.
    continuity = np.ones(len(field))
    continuity[bend_row] = 1 - bends.support_share
    breadth = end - start
    breadth_before, reaches_start = _continued_plating(field, breadth, continuity)
    backwards = _continued_plating(field[::-1], breadth[::-1], continuity[::-1])
    breadth_after, reaches_end = (values[::-1] for values in backwards)

    # The conditions at the two edges of each plate. A bend or fold counts as a corner of two equal
    # plates, which has a corner share of 1 and a restraint of 0.
    reaches_side, at_corner = np.array([reaches_start, reaches_end]), fields.kind == CORNER
    adjoining_count = fields.plating.adjoining_count[:, fields.chain]
    adjoining_stiffness = fields.plating.adjoining_stiffness[:, fields.chain]
    two_plate_corner = at_corner & (adjoining_count == 1)
    corner_share = interpolate(1.0, two_plate_corner[:, field], reaches_side)
    restrained = at_corner & (adjoining_count > 0)
    side_restraint = restraint(adjoining_stiffness, fields.thickness) * restrained
    edge_restraint = side_restraint[:, field] * reaches_side

    # Split each plate into its three parts, of which usually only one has any breadth. Behind a
    # fold that gives half support to a free edge, for example, half of the plate is an outstand.
    supported_start = interpolate(start, end, reaches_start * fields.free[START, field])
    supported_end = interpolate(end, start, reaches_end * fields.free[END, field])
    limits = np.array([start, supported_start, np.maximum(supported_end, supported_start), end])
    plate, part = np.nonzero((limits[1:] > limits[:-1]).T)
    start, end = start[plate], end[plate]
    breadth_before, breadth_after = breadth_before[plate], breadth_after[plate]
    # Only the supported edges count, so the weight of the edge at the start is 0, ½ or 1.
    start_weight = part / _END_OUTSTAND

    def mean_of_edges(values: Floats) -> Floats:
        at_start, at_end = values[:, plate]
        return np.asarray(at_start * start_weight + at_end * (1 - start_weight))

    return field[plate], PlateZones(
        chain=fields.chain[field[plate]],
        start=limits[part, plate],
        end=limits[part + 1, plate],
        kind=np.full(len(plate), FLAT),
        plate_start=start,
        plate_end=end,
        buckling_breadth=breadth_before + end - start + breadth_after,
        outstand=part != _SUPPORTED,
        root=np.where(part == _START_OUTSTAND, end + breadth_after, start - breadth_before),
        direction=np.where(part == _START_OUTSTAND, -1, 1),
        corner_share=mean_of_edges(corner_share),
        restraint=mean_of_edges(edge_restraint),
    )


def _continued_plating(
    field: Integers, breadth: Floats, continuity: Floats
) -> tuple[Floats, Floats]:
    """Find how far each plate buckles together with the earlier plates of its field.

    Returns the breadth of earlier plating that buckles with the plate, in mm, and the share to
    which the buckling reaches back to the side of the field.
    """
    earlier_breadth, reaches_side = np.zeros(len(field)), np.ones(len(field))
    for i in np.flatnonzero(field[1:] == field[:-1]).tolist():
        earlier_breadth[i + 1] = continuity[i] * (earlier_breadth[i] + breadth[i])
        reaches_side[i + 1] = continuity[i] * reaches_side[i]
    return earlier_breadth, reaches_side
