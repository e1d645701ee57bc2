"""Stiffened elements: each stiffener with the plating that it takes."""

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.candidates import Columns, ElementCandidates
from hullcollapse.elements.elements import HARD_CORNER, STIFFENED
from hullcollapse.elements.plating.bare import BarePlating
from hullcollapse.elements.plating.seats import AttachedPlating
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.plating.stretches import Stretches
from hullcollapse.elements.plating.strips import bar_strips, plating_strips
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.model.profile import ANGLE, Profile
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener, Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Mask, greatest, matches, ratio, totals

# A bar's extent ÷ the hull's, from one that acts at its centroid to one that bends in strips.
_DEEP = (0.2, 0.3)

_WEAK = FindingType(
    "weak-bars",
    NOTE,
    "bars are too slender to support their plating",
    "The bars of {elements} are too slender to hold their plating fully, so it buckles wholly or "
    "partly as if bare.",
)
_BOTH_FACES = FindingType(
    "stiffeners-on-both-faces",
    NOTE,
    "two stiffeners stand in one place",
    "In {elements}, stiffeners on both faces each take the curve that they would have alone.",
)
_DRAWN = FindingType(
    "drawn-stiffener",
    NOTE,
    "a panel counts as a stiffener",
    "In {elements}, a web that is drawn as a panel counts as a stiffener.",
)
_DEEP_BAR = FindingType(
    "deep-stiffener",
    BY_SHARE,
    "a stiffener is deep beside its hull",
    "In {elements}, a stiffener takes up over a fifth of the hull's depth or breadth, but has "
    "the curve of one in even compression.",
    "The result may be too high by a third: check it with `verify`.",
)
_ON_EDGE = FindingType(
    "stiffener-at-free-edge",
    BY_SHARE,
    "a stiffener stands at a free edge",
    "In {elements}, a stiffener stands at a free edge, but has the curve of one amid plating.",
    "The result may be too high by a third or more: check it with `verify`.",
    matters=0.15,
)
# Such a lip adds some five times what it carries itself, through the plating that it holds.
_BARELY = FindingType(
    "slender-lip",
    BY_SHARE,
    "a slender lip holds a free edge in part",
    "In {elements}, a slender lip is taken to hold a free edge in part.",
    "The result hangs on that, and may be far too high: leave the lip out for a cautious one.",
    matters=0.01,
)


def stiffened_elements(
    skin: Skin,
    bare: BarePlating,
    seats: AttachedPlating,
    hold: Floats,
    bars: StiffenerColumns,
    support: Integers,
) -> list[ElementCandidates]:
    """`hold` is how far each seat's bars hold its plating, and `support` where each bar stands.

    A bar that holds nothing is an element without the plating, which still shapes its curve.
    """
    steel, holds = skin.steel, hold > 0
    pieces = skin.girth.pieces(seats.chain.repeat(2), seats.start.ravel(), seats.end.ravel())
    pieces = pieces.changed(owner=pieces.owner // 2)
    of_seats = skin.columns(pieces, len(seats))
    wider = seats.spacing > of_seats["breadth"] * (1 + 1e-6)
    unstiffened = bare.columns(seats.chain, seats.start.T, seats.end.T, of_seats)
    made_hard = skin.made_hard[pieces.edge]
    soft = pieces[~made_hard & holds[pieces.owner]]

    # From here on, a row for each bar.
    seat, bar = matches(seats.support, support)
    count, chain, sharers = len(bar), seats.chain[seat], np.bincount(seat)[seat]
    columns = {name: values[seat] for name, values in of_seats.items()}
    columns |= _bar_columns(steel, bars, bar, columns)
    columns["field_breadth"] = (seats.spacing * wider)[seat]
    plating = skin.parts(soft)
    row, part = matches(seat, plating.element)
    plating = plating[part].changed(thickness=plating.thickness[part] / sharers[row], element=row)
    stiffener = bars.parts(bar, columns["thickness"])
    hard, drawn = (
        bars.columns(lambda one, _: [one.panel.hard, isinstance(one, DrawnStiffener)])[:, bar] > 0
    )

    found = []
    if len(seated := np.unique(pieces.owner[made_hard & holds[pieces.owner]])):
        found.append(_hard_plating(skin, seats[seated]))
    if hard.any():
        own, stiffener = stiffener[hard[stiffener.element]], stiffener[~hard[stiffener.element]]
        found.append(bar_strips(steel, bars, own, bar[own.element], chain[own.element], {}))
        # Its neighbour's plating keeps the curve that the two would have had.
        rows = np.intersect1d(np.flatnonzero(hard), plating.element)
        columns["panel"][rows] = skin.panel[soft.edge[soft.owner.searchsorted(seat[rows])]]

    force, bar_force = (
        totals(parts.element, parts.effective_area * parts.yield_stress, count)
        for parts in (plating, stiffener)
    )
    columns |= {name: values[seat] * (force > 0) for name, values in unstiffened.items()}
    for name in ("bare_hard", "bare_plate"):
        columns[name] *= ratio(force, force + bar_force)
    at_edge = seats.at_edge[seat]
    deep = _spread(stiffener, count, steel)
    # At an edge the plating lies all to one side, so its extent counts too.
    broad = _spread(plating, count, steel) * at_edge if at_edge.any() else 0.0
    row_findings = {_WEAK: ~holds[seat], _BOTH_FACES: sharers > 1, _DRAWN: drawn}
    row_findings |= _doubts(bar_force > 0, deep > 0, at_edge, hold[seat])
    area, bar_area = (totals(p.element, p.effective_area, count) for p in (plating, stiffener))
    columns["stiffener_share"] = ratio(bar_area, area + bar_area)
    parts = Parts.joined([plating, stiffener])
    order = parts.element.argsort(kind="stable")
    drafts = ElementCandidates.of(chain, parts[order], columns, row_findings)
    spread = np.maximum(deep, broad) * (area + bar_area > 0)
    if spread.any():
        drafts = _in_strips(drafts, order >= len(plating), spread, steel)
    return [*found, drafts[np.unique(drafts.parts.element)] if hard.any() else drafts]


def _doubts(carries: Mask, deep: Mask, at_edge: Mask, hold: Floats) -> dict[FindingType, Mask]:
    lip = carries & at_edge & (hold > 0)
    return {_DEEP_BAR: carries & deep, _ON_EDGE: lip & ~deep, _BARELY: lip & (hold < 1)}


def _bar_columns(
    steel: Scantlings, bars: StiffenerColumns, bar: Integers, plating: Columns
) -> Columns:
    def of_group(one: Stiffener, size: Profile) -> list[float]:
        toe, offset = size.toe_width * size.flange_thickness, one.flange * size.flange_offset
        own = [steel.number(one.panel), one.span, one.material.yield_stress]
        return [toe, offset, *own, *vars(size).values()]

    toe, offset, *values = bars.columns(of_group)[:, bar]
    names = ("panel", "span", "stiffener_yield", *Profile.__annotations__)
    columns, lean = dict(zip(names, values, strict=True)), bars.lean[bar]
    return columns | {
        "kind": np.full(len(bar), STIFFENED),
        # A channel is an angle, with its other flange as a doubler.
        "shape": np.where(toe, ANGLE, columns["shape"]),
        "doubler": plating["doubler"] + toe / plating["breadth"],
        "angle": np.abs(lean),
        # A web that leans to the left has its right side higher.
        "flange_offset": 0.0 - np.sign(lean) * offset,
    }


def _hard_plating(skin: Skin, seats: AttachedPlating) -> ElementCandidates:
    """What the seats take of panels that the user has made hard."""
    taken = Stretches.plain(seats.chain.repeat(2), seats.start.ravel(), seats.end.ravel())
    strips = plating_strips(skin, taken[taken.breadth > 0])
    return strips[np.flatnonzero(strips.columns["kind"] == HARD_CORNER)]


def _spread(parts: Parts, count: int, steel: Scantlings) -> Floats:
    owner, ends = np.tile(parts.element, 2), np.concatenate([parts.start, parts.end])
    across, up = (
        greatest(owner, values, count) + greatest(owner, -values, count)
        for values in (ends.real, ends.imag)
    )
    return np.asarray(ramp(steel.share_of_hull(across, up), *_DEEP))


def _in_strips(
    whole: ElementCandidates, of_bar: Mask, spread: Floats, steel: Scantlings
) -> ElementCandidates:
    """Strips of one curve, which `spread` moves out from their common centroid."""
    cut = spread[whole.parts.element] > 0
    part, strips = steel.in_strips(whole.parts[cut])
    row, centre = strips.element, whole.centres()[strips.element]
    place = centre + spread[row] * (strips.centre - centre)
    own = {"y": place.real, "z": place.imag, "stiffener_share": 1.0 * of_bar[cut][part]}
    each = whole[row]
    each = each.changed(
        parts=strips.changed(element=np.arange(len(row))), columns=each.columns | own
    )
    kept = np.flatnonzero(spread == 0)
    return ElementCandidates.joined([whole[kept], each], np.concatenate([kept, row]))
