"""Make the stiffened elements: each stiffener with its attached plating.

The input is the attached plating of each location, from `attached_plating.py`. Normally one
stiffener gives one element. Stiffeners at the same location share its plating equally. A stiffener
that covers much of the hull's depth or breadth is cut into strips that share one curve. This module
also reports the stiffeners for which the usual load-shortening curve may be wrong.
"""

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.candidates import Columns, ElementCandidates
from hullcollapse.elements.elements import HARD_CORNER, STIFFENED, STIFFENER_WELD_COLUMNS
from hullcollapse.elements.plating.attached_plating import AttachedPlating
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.strips import plating_strips, stiffener_strips
from hullcollapse.elements.plating.unstiffened import UnstiffenedPlating
from hullcollapse.elements.plating.zones import PlateZones
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.model.profile import ANGLE, Profile
from hullcollapse.model.welding import welding_values
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener, Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Mask, greatest, matches, ratio, totals

# A stiffener's extent ÷ the hull's depth or breadth. Up to the first value, the stiffener acts at
# its centroid. From the second value, each of its strips acts at its true place.
_EXTENT_TO_HULL = (0.2, 0.3)

_TOO_SLENDER = FindingType(
    "weak-bars",
    NOTE,
    "stiffeners are too slender to support their plating",
    "The stiffeners of {elements} are too slender to support their plating fully. The plating "
    "therefore buckles wholly or partly as if it were unstiffened.",
)
_BOTH_FACES = FindingType(
    "stiffeners-on-both-faces",
    NOTE,
    "two stiffeners are at the same place on the plating",
    "In {elements}, there are stiffeners on both faces of the plating. Each stiffener gets the "
    "curve that it would have alone.",
)
_DRAWN = FindingType(
    "drawn-stiffener",
    NOTE,
    "a panel is treated as a stiffener",
    "In {elements}, a web that is drawn as a panel is treated as a stiffener.",
)
_DEEP_STIFFENER = FindingType(
    "deep-stiffener",
    BY_SHARE,
    "a stiffener is deep compared with the hull",
    "In {elements}, a stiffener covers over a fifth of the hull's depth or breadth, but its curve "
    "assumes uniform compression.",
    "The result may be too high by a third. Check it with `verify`.",
)
_AT_FREE_EDGE = FindingType(
    "stiffener-at-free-edge",
    BY_SHARE,
    "a stiffener is at a free edge",
    "In {elements}, a stiffener is at a free edge, but its curve assumes plating on both sides.",
    "The result may be too high by a third or more. Check it with `verify`.",
    matters=0.15,
)
# The threshold is low because such a lip also strengthens the plating that it supports. That adds
# about five times the moment that the lip carries itself.
_SLENDER_LIP = FindingType(
    "slender-lip",
    BY_SHARE,
    "a slender lip gives partial support to a free edge",
    "In {elements}, a slender lip is assumed to give partial support to a free edge.",
    "The result depends on this assumption, and may be far too high. For a conservative result, "
    "leave the lip out.",
    matters=0.01,
)


def stiffened_elements(
    plating: ChainPlating,
    unstiffened: UnstiffenedPlating,
    attached: AttachedPlating,
    support_share: Floats,
    stiffeners: StiffenerColumns,
    support: Integers,
) -> list[ElementCandidates]:
    """Make the candidates of the stiffeners at the locations in `attached`.

    `support_share` says how far each location supports its plating, and `support` is each
    stiffener's row in `Supports`. A stiffener that gives no support becomes an element without the
    area of the plating, but its curve is still that of the stiffener with plating.
    """
    scantlings, gives_support = plating.scantlings, support_share > 0

    # These arrays have a row for each location, or for each piece of its plating.
    pieces = plating.girth.pieces(*attached.intervals())
    pieces = pieces.changed(interval=pieces.interval // 2)
    plate_columns = plating.columns(pieces, len(attached))
    cut_short = attached.spacing > plate_columns["breadth"] * (1 + 1e-6)
    lower_bound = unstiffened.columns(attached, plate_columns)
    is_supported, forced_hard = gives_support[pieces.interval], plating.forced_hard[pieces.edge]
    buckling_pieces = pieces[is_supported & ~forced_hard]
    hard_locations = np.unique(pieces.interval[is_supported & forced_hard])

    # From here on, there is a row for each stiffener.
    location, stiffener = matches(attached.support, support)
    count, chain = len(stiffener), attached.chain[location]
    stiffeners_at_location = np.bincount(location)[location]
    columns = {name: values[location] for name, values in plate_columns.items()}
    columns |= _stiffener_columns(scantlings, stiffeners, stiffener, columns)
    columns["field_breadth"] = (attached.spacing * cut_short)[location]
    plate_parts = _shared_plating(plating.parts(buckling_pieces), location, stiffeners_at_location)
    profile_parts = stiffeners.parts(stiffener, columns["thickness"])
    flags = stiffeners.columns(
        lambda member, _: [member.panel.hard, isinstance(member, DrawnStiffener)]
    )
    is_hard, is_drawn = flags[:, stiffener] > 0

    # Plating and stiffeners that the user has set to be hard become hard-corner strips.
    hard_corners = []
    if len(hard_locations):
        hard_corners.append(_hard_plating(plating, attached[hard_locations]))
    if is_hard.any():
        hard_parts = profile_parts[is_hard[profile_parts.element]]
        profile_parts, row = profile_parts[~is_hard[profile_parts.element]], hard_parts.element
        hard_corners.append(
            stiffener_strips(scantlings, stiffeners, hard_parts, stiffener[row], chain[row], {})
        )
        # A hard stiffener's attached plating may lie partly in an adjacent panel that is not hard.
        # That part keeps the curve of the stiffened element, and is listed under its panel.
        rows = np.intersect1d(np.flatnonzero(is_hard), plate_parts.element)
        first_piece = buckling_pieces.interval.searchsorted(location[rows])
        columns["panel"][rows] = plating.panel[buckling_pieces.edge[first_piece]]

    plate_area, plate_force = _area_and_yield_force(plate_parts, count)
    profile_area, profile_force = _area_and_yield_force(profile_parts, count)
    columns |= {name: values[location] * (plate_force > 0) for name, values in lower_bound.items()}
    for name in ("bare_hard", "bare_plate"):
        columns[name] *= ratio(plate_force, plate_force + profile_force)
    columns["stiffener_share"] = ratio(profile_area, plate_area + profile_area)

    at_free_edge = attached.at_free_edge[location]
    spread = _spread(profile_parts, count, scantlings)
    row_findings = {
        _TOO_SLENDER: ~gives_support[location],
        _BOTH_FACES: stiffeners_at_location > 1,
        _DRAWN: is_drawn,
        **_curve_findings(profile_force > 0, spread > 0, at_free_edge, support_share[location]),
    }
    parts = Parts.joined([plate_parts, profile_parts])
    order = parts.element.argsort(kind="stable")
    candidates = ElementCandidates.of(chain, parts[order], columns, row_findings)

    if at_free_edge.any():
        # At a free edge the plating lies to one side of the stiffener, so its extent counts too.
        spread = np.maximum(spread, _spread(plate_parts, count, scantlings) * at_free_edge)
    spread = spread * (plate_area + profile_area > 0)
    if spread.any():
        candidates = _cut_deep_elements(candidates, order >= len(plate_parts), spread, scantlings)
    if is_hard.any():
        # Drop the candidates that have no parts left.
        candidates = candidates[np.unique(candidates.parts.element)]
    return [*hard_corners, candidates]


def _shared_plating(parts: Parts, location: Integers, stiffeners_at_location: Integers) -> Parts:
    """Give each stiffener the plating of its location, with an equal share of the thickness."""
    row, part = matches(location, parts.element)
    thickness = parts.thickness[part] / stiffeners_at_location[row]
    return parts[part].changed(thickness=thickness, element=row)


def _area_and_yield_force(parts: Parts, count: int) -> tuple[Floats, Floats]:
    """The totals for each of `count` elements, in mm² and N."""
    area = parts.effective_area
    force = area * parts.yield_stress
    return totals(parts.element, area, count), totals(parts.element, force, count)


def _curve_findings(
    carries_load: Mask, deep: Mask, at_free_edge: Mask, support_share: Floats
) -> dict[FindingType, Mask]:
    """Find the stiffeners for which the usual curve may be unconservative."""
    supports_free_edge = carries_load & at_free_edge & (support_share > 0)
    return {
        _DEEP_STIFFENER: carries_load & deep,
        _AT_FREE_EDGE: supports_free_edge & ~deep,
        _SLENDER_LIP: supports_free_edge & (support_share < 1),
    }


def _stiffener_columns(
    scantlings: Scantlings, stiffeners: StiffenerColumns, chosen: Integers, plate_columns: Columns
) -> Columns:
    """The columns of `Elements` that come from the `chosen` stiffeners."""

    def group_values(stiffener: Stiffener, profile: Profile) -> list[float]:
        return [
            profile.toe_width * profile.flange_thickness,
            stiffener.flange * profile.flange_offset,
            scantlings.panel_number(stiffener.panel),
            stiffener.span,
            stiffener.material.yield_stress,
            *vars(profile).values(),
            *welding_values(stiffener.welding),
            bool(stiffener.welding and stiffener.welding.extruded),
        ]

    toe_area, offset_to_left, *values, extruded = stiffeners.columns(group_values)[:, chosen]
    names = ("panel", "span", "stiffener_yield", *Profile.__annotations__, *STIFFENER_WELD_COLUMNS)
    columns, angle = dict(zip(names, values, strict=True)), stiffeners.lean[chosen]
    if extruded.any():
        for name, of_member in (
            ("plate_haz_width", plate_columns),
            ("stiffener_haz_width", columns),
        ):
            columns[name] = of_member.get(name, 0) * (1 - extruded)
    return columns | {
        "kind": np.full(len(chosen), STIFFENED),
        # A channel buckles as an angle. Its flange on the plating, the toe, counts as a doubler.
        "shape": np.where(toe_area, ANGLE, columns["shape"]),
        "doubler": plate_columns["doubler"] + toe_area / plate_columns["breadth"],
        "angle": np.abs(angle),
        # If a web leans to the left, the right side of its flange is higher above the plating.
        "flange_offset": 0.0 - np.sign(angle) * offset_to_left,
    }


def _hard_plating(plating: ChainPlating, attached: AttachedPlating) -> ElementCandidates:
    """Make hard-corner strips of the attached plating that lies in panels set to be hard."""
    zones = PlateZones.simply_supported(*attached.intervals())
    strips = plating_strips(plating, zones[zones.buckling_breadth > 0])
    return strips[np.flatnonzero(strips.columns["kind"] == HARD_CORNER)]


def _spread(parts: Parts, count: int, scantlings: Scantlings) -> Floats:
    """How far the parts of each element are too large to act at one point, from 0 to 1."""
    element, points = np.tile(parts.element, 2), np.concatenate([parts.start, parts.end])
    horizontal, vertical = (
        greatest(element, values, count) + greatest(element, -values, count)
        for values in (points.real, points.imag)
    )
    return np.asarray(ramp(scantlings.share_of_hull(horizontal, vertical), *_EXTENT_TO_HULL))


def _cut_deep_elements(
    candidates: ElementCandidates, in_profile: Mask, spread: Floats, scantlings: Scantlings
) -> ElementCandidates:
    """Replace each candidate that has a `spread` by strips that keep its curve.

    A strip acts at the candidate's centroid for a spread of 0, and at its true place for a spread
    of 1. `in_profile` marks the parts that are a web or flange, and not plating.
    """
    is_cut = spread[candidates.parts.element] > 0
    part, strips = scantlings.cut_into_strips(candidates.parts[is_cut])
    row, centroid = strips.element, candidates.centroids()[strips.element]
    place = centroid + spread[row] * (strips.centre - centroid)
    overrides = {
        "y": place.real,
        "z": place.imag,
        "stiffener_share": 1.0 * in_profile[is_cut][part],
    }
    cut = candidates[row]
    cut = cut.changed(
        parts=strips.changed(element=np.arange(len(row))), columns=cut.columns | overrides
    )
    uncut = np.flatnonzero(spread == 0)
    return ElementCandidates.joined([candidates[uncut], cut], np.concatenate([uncut, row]))
