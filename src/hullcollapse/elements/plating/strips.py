"""Plate and hard-corner elements: what the stiffeners leave, cut into strips."""

import numpy as np

from hullcollapse.elements.blending import between, ramp
from hullcollapse.elements.candidates import Columns, ElementCandidates
from hullcollapse.elements.elements import FLAT_EDGES, HARD_CORNER, IN_FLAT, PLATE
from hullcollapse.elements.plating.fields import CORNER_TAKES, WIDE
from hullcollapse.elements.plating.girth import Girth
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.plating.stretches import CURVED, HARD, Stretches
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, firsts, ranges, totals


def plating_strips(skin: Skin, stretches: Stretches) -> ElementCandidates:
    girth = skin.girth
    stretch, edge, start, end = _strips(skin, stretches)
    own, count = stretches[stretch], len(stretch)
    pieces = girth.pieces(own.chain, start, end)
    columns = skin.columns(pieces, count)
    made_hard, overruled = skin.made_hard[edge], (skin.made_hard | skin.made_plate)[edge]
    shell, stocky = skin.shell(pieces[((own.kind == CURVED) & ~overruled)[pieces.owner]], columns)
    hard = np.where(overruled, made_hard, (own.kind == HARD) | stocky)
    columns |= {"kind": np.where(hard, HARD_CORNER, PLATE), **shell}
    in_flat = ~(stocky | made_hard)
    columns |= {
        name: values[stretch] * in_flat for name, values in _in_flat(girth, stretches).items()
    }

    buckles = in_flat & (~hard | skin.corners_buckle)
    flats = girth.pieces(stretches.chain, stretches.within_start, stretches.within_end)
    # A long plate buckles across its whole breadth; a wide one strake by strake.
    long = ramp(own.breadth / columns["span"], WIDE, 1) * (buckles & (shell["shell_radius"] == 0))
    for name, whole in skin.strength(flats, len(stretches)).items():
        columns[name] = between(columns[name], whole[stretch], long)
    columns |= {"field_breadth": own.breadth * buckles, "outstand": own.outstand & buckles}
    return ElementCandidates.of(own.chain, skin.parts(pieces), columns)


def _strips(skin: Skin, stretches: Stretches) -> tuple[Integers, Integers, Floats, Floats]:
    """Each one's stretch, an edge of its make, and its two stations."""
    pieces = skin.girth.pieces(stretches.chain, stretches.start, stretches.end)
    new = firsts(pieces.owner, skin.make[pieces.edge])
    run, step = new.cumsum() - 1, pieces.end - pieces.start
    count = skin.steel.strip_counts(*(totals(run, abs(way)) for way in (step.real, step.imag)))
    width = totals(run, pieces.length) / count
    run, place = ranges(0, count)
    first, width = np.flatnonzero(new)[run], width[run]
    start = pieces.station[first] + place * width
    return pieces.owner[first], pieces.edge[first], start, start + width


def _in_flat(girth: Girth, own: Stretches) -> Columns:
    ends = [(station - own.edge) * own.onward / own.breadth for station in (own.start, own.end)]
    insets = np.maximum([np.minimum(*ends), 1 - np.maximum(*ends)], 0)
    # A ring's flat may go round more than once.
    insets *= insets.sum(axis=0) < 1
    insets = np.where(own.outstand, insets, np.sort(insets, axis=0))
    edges = girth.point_at(own.chain, np.array([own.edge, own.edge + own.onward * own.breadth]))
    low, high = (edges.imag + 0.1 * edges.real).round(3)
    edges = np.where(low > high, edges[::-1], edges)
    values = (own.breadth, 1.0 * own.outstand, own.corners, own.restraint, *insets, *edges)
    return dict(zip((*IN_FLAT, *FLAT_EDGES), values, strict=True))


def corner_stiffeners(
    skin: Skin, bars: StiffenerColumns, chosen: Integers, chain: Integers, station: Floats
) -> ElementCandidates:
    """A stiffener on a corner is hard, but for what of its web lies far from root and flange."""
    parts = bars.parts(chosen, skin.thickness[skin.girth.edge_at(chain, station)])
    bar, web, length = parts.element, firsts(parts.element), parts.length
    flanged = (np.bincount(bar) > 1)[bar]
    held = np.minimum(CORNER_TAKES * parts.thickness / length, np.where(flanged, 0.5, 1))
    tip = 1 - held * flanged
    (hard,) = bars.columns(lambda one, _: [one.panel.hard])[:, chosen[bar]]
    buckles = web & (tip > held) & (hard == 0)
    shares = np.array([0 * tip, np.where(buckles, held, 1), np.where(buckles, tip, 1), 1 + 0 * tip])
    part, third = np.nonzero((np.diff(shares, axis=0) * length > 1e-9 * length[web][bar]).T)
    runs, plate = parts[part].between(shares[third, part], shares[third + 1, part]), third == 1
    own = {
        "kind": np.where(plate, PLATE, HARD_CORNER),
        "field_breadth": length[part] * plate,
        "outstand": plate & ~flanged[part],
    }
    return bar_strips(skin.steel, bars, runs, chosen[bar[part]], chain[bar[part]], own)


def bar_strips(
    steel: Scantlings,
    bars: StiffenerColumns,
    parts: Parts,
    bar: Integers,
    chain: Integers,
    own: Columns,
) -> ElementCandidates:
    """Webs and flanges as hard corners, unless their `own` columns say otherwise."""
    part, strips = steel.in_strips(parts)
    panel, span = bars.columns(lambda one, _: [steel.number(one.panel), one.span])[:, bar[part]]
    columns = {
        "kind": np.full(len(part), HARD_CORNER),
        "panel": panel,
        "span": span,
        "breadth": strips.length,
        "thickness": strips.thickness,
        "plate_yield": strips.yield_stress,
    } | {name: values[part] for name, values in own.items()}
    return ElementCandidates.of(chain[part], strips.changed(element=np.arange(len(part))), columns)
