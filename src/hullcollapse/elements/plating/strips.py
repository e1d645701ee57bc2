"""Cut zones of plating into strips, and make a plate or hard-corner element of each strip.

An element acts at its centroid, so a zone from `zones.py` is cut until the strain is nearly uniform
over each strip. Every strip keeps the buckling breadth of its whole plate. This module also makes
the strips of stiffeners that are placed on a corner, or that the user has set to be hard.
"""

import numpy as np

from hullcollapse.elements.blending import interpolate, ramp
from hullcollapse.elements.candidates import Columns, ElementCandidates
from hullcollapse.elements.elements import (
    FLAT_PLATE_COLUMNS,
    FLAT_PLATE_EDGES,
    HARD_CORNER,
    PLATE,
    PLATE_WELD_COLUMNS,
)
from hullcollapse.elements.plating.bends import shallow_folds
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.fields import CORNER_BREADTH, WIDE_FIELD
from hullcollapse.elements.plating.supports import Supports
from hullcollapse.elements.plating.zones import CURVED, HARD, PlateZones
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.welding import welding_values
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, firsts, ranges, totals


def plating_strips(plating: ChainPlating, zones: PlateZones) -> ElementCandidates:
    """Make a plate or hard-corner candidate of each strip of the zones."""
    girth = plating.girth
    zone_row, edge, start, end = _cut_into_strips(plating, zones)
    # From here on, there is a row for each strip.
    zone = zones[zone_row]
    pieces = girth.pieces(zone.chain, start, end)
    columns = plating.columns(pieces, len(zone))

    # A strip is hard in a hard zone or a stocky shell, unless its panel's `element` decides.
    forced_hard = plating.forced_hard[edge]
    forced = forced_hard | plating.forced_plate[edge]
    curved_pieces = pieces[((zone.kind == CURVED) & ~forced)[pieces.interval]]
    shell, stocky_shell = plating.shell_columns(curved_pieces, columns)
    hard = np.where(forced, forced_hard, (zone.kind == HARD) | stocky_shell)
    columns |= {"kind": np.where(hard, HARD_CORNER, PLATE), **shell}

    # Hard corners record their flat plate too, because some methods let them buckle with it. Only
    # plating that the user has made hard never buckles.
    for name, values in _flat_plate_columns(plating, zones).items():
        columns[name] = values[zone_row] * ~forced_hard
    buckles = ~(stocky_shell | forced_hard) & (~hard | plating.corners_buckle)

    # A long plate buckles with the mean thickness and yield stress of its whole breadth. A wide
    # plate buckles strake by strake, so each strip keeps its local values.
    is_long = ramp(zone.buckling_breadth / columns["span"], WIDE_FIELD, 1)
    mean_share = is_long * (buckles & (shell["shell_radius"] == 0))
    whole_plates = girth.pieces(zones.chain, zones.plate_start, zones.plate_end)
    for name, mean in plating.buckling_columns(whole_plates, len(zones)).items():
        columns[name] = interpolate(columns[name], mean[zone_row], mean_share)
    columns["field_breadth"] = zone.buckling_breadth * buckles
    columns["outstand"] = zone.outstand & buckles
    return ElementCandidates.of(zone.chain, plating.parts(pieces), columns)


def _cut_into_strips(
    plating: ChainPlating, zones: PlateZones
) -> tuple[Integers, Integers, Floats, Floats]:
    """Cut each zone into runs of uniform plating, and each run into equal strips.

    Returns each strip's zone, the first edge of its run, and the positions of its two ends.
    """
    pieces = plating.girth.pieces(zones.chain, zones.start, zones.end)
    starts_run = firsts(pieces.interval, plating.uniform_run[pieces.edge])
    run_of_piece, vector = starts_run.cumsum() - 1, pieces.end - pieces.start
    horizontal, vertical = (totals(run_of_piece, abs(step)) for step in (vector.real, vector.imag))
    strip_count = plating.scantlings.strip_counts(horizontal, vertical)
    strip_breadth = totals(run_of_piece, pieces.length) / strip_count

    run, place_in_run = ranges(0, strip_count)
    first_piece, breadth = np.flatnonzero(starts_run)[run], strip_breadth[run]
    start = pieces.position[first_piece] + place_in_run * breadth
    return pieces.interval[first_piece], pieces.edge[first_piece], start, start + breadth


def _flat_plate_columns(plating: ChainPlating, zones: PlateZones) -> Columns:
    """The columns of `Elements` that describe each zone's flat plate, and its place there."""
    root, direction, breadth = zones.root, zones.direction, zones.buckling_breadth
    # The ends of the zone, from 0 at the plate's root to 1 at its other edge.
    ends = [(position - root) * direction / breadth for position in (zones.start, zones.end)]
    insets = np.maximum([np.minimum(*ends), 1 - np.maximum(*ends)], 0)
    # A ring's plate may go round more than once, and then has no meaningful insets.
    insets *= insets.sum(axis=0) < 1
    # Sort the insets and the edges, so that the direction of the chain does not matter.
    insets = np.where(zones.outstand, insets, np.sort(insets, axis=0))
    limits = np.array([root, root + direction * breadth])
    edges = plating.girth.point_at(zones.chain, limits)
    root_key, other_key = (edges.imag + 0.1 * edges.real).round(3)
    edges = np.where(root_key > other_key, edges[::-1], edges)
    fold = shallow_folds(plating, zones.chain, *np.sort(limits, axis=0)) * ~zones.outstand
    values = (breadth, 1.0 * zones.outstand, zones.corner_share, zones.restraint, fold, *insets)
    return dict(zip((*FLAT_PLATE_COLUMNS, *FLAT_PLATE_EDGES), (*values, *edges), strict=True))


def corner_stiffeners(
    plating: ChainPlating, stiffeners: StiffenerColumns, chosen: Integers, corners: Supports
) -> ElementCandidates:
    """Make the strips of the `chosen` stiffeners, each of which is placed on one of the `corners`.

    Such a stiffener has no attached plating. Its flange is a hard corner, and so is its web within
    20 t of the root and of the flange. The rest of the web is a plate element.
    """
    plate_thickness = plating.thickness[plating.girth.edge_at(corners.chain, corners.position)]
    # A row for each web and flange.
    parts = stiffeners.parts(chosen, plate_thickness)
    stiffener, is_web, length = parts.element, firsts(parts.element), parts.length
    flanged = (np.bincount(stiffener) > 1)[stiffener]
    (forced_hard,) = stiffeners.columns(lambda member, _: [member.panel.hard])[:, chosen[stiffener]]

    # The web buckles between these shares of its height.
    plate_start = np.minimum(CORNER_BREADTH * parts.thickness / length, np.where(flanged, 0.5, 1))
    plate_end = 1 - plate_start * flanged
    buckles = is_web & (plate_end > plate_start) & (forced_hard == 0)
    plate_limits = np.where(buckles, [plate_start, plate_end], 1)
    limits = np.array([np.zeros(len(parts)), *plate_limits, np.ones(len(parts))])

    # Cut each part into three zones, which are hard, plate and hard, and drop the empty zones.
    has_length = np.diff(limits, axis=0) * length > 1e-9 * length[is_web][stiffener]
    part, zone = np.nonzero(has_length.T)
    zones, is_plate = parts[part].between(limits[zone, part], limits[zone + 1, part]), zone == 1
    overrides = {
        "kind": np.where(is_plate, PLATE, HARD_CORNER),
        "field_breadth": length[part] * is_plate,
        "outstand": is_plate & ~flanged[part],
    }
    stiffener_row, chain = chosen[stiffener[part]], corners.chain[stiffener[part]]
    return stiffener_strips(plating.scantlings, stiffeners, zones, stiffener_row, chain, overrides)


def stiffener_strips(
    scantlings: Scantlings,
    stiffeners: StiffenerColumns,
    parts: Parts,
    stiffener: Integers,
    chain: Integers,
    overrides: Columns,
) -> ElementCandidates:
    """Cut webs and flanges into strips, which are hard corners unless `overrides` says otherwise.

    `stiffener`, `chain` and the columns in `overrides` have a row for each of the `parts`.
    """
    part, strips = scantlings.cut_into_strips(parts)
    panel, span = stiffeners.columns(
        lambda member, _: [scantlings.panel_number(member.panel), member.span]
    )[:, stiffener[part]]
    columns = {
        "kind": np.full(len(part), HARD_CORNER),
        "panel": panel,
        "span": span,
        "breadth": strips.length,
        "thickness": strips.thickness,
        "plate_yield": strips.yield_stress,
    } | {name: values[part] for name, values in overrides.items()}
    if strips.welded.any():
        of_welds = np.array(list(map(welding_values, strips.welding))).T
        columns |= dict(zip(PLATE_WELD_COLUMNS, of_welds, strict=True))
    return ElementCandidates.of(chain[part], strips.changed(element=np.arange(len(part))), columns)
