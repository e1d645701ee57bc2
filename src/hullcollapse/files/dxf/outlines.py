"""Replace the outline of a plate by its mid-thickness line, and report ambiguous widths."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.plating.overlaps import SAME_PLATE
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.tracing import Strip, TracedStiffener
from hullcollapse.files.cad.wording import place, several
from hullcollapse.files.dxf.items import Stroke
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile

# An outline is one plate if it is at most this many thicknesses wide, and at least this many
# widths long.
_WIDEST, _SHORTEST = 10, 4
# Two parallel lines may be the faces of one plate if their gap is at most this many thicknesses,
# and their length is at least this many gaps.
_FACES_APART, _FACES_LONG = 20, 6
# A drawn width within this share of the thickness is to scale.
_TO_SCALE = 0.1

_WIDTH = FindingType(
    "assumed-middle-line",
    WARNING,
    "`count` plates are drawn with a width or as outlines; a note if the width is their thickness",
    "These plates are drawn as wide lines or as outlines. Each was imported as one plate along its "
    "middle, with the thickness from its layer or label: {places}.",
    "If the drawn width is the true thickness, or the two sides are separate plates, the section "
    "is wrong. Draw each plate as a single line at mid-thickness.",
)
_TWO_FACES = FindingType(
    "taken-side-by-side",
    WARNING,
    "`count` pairs of lines are so close that each pair may be the faces of one member",
    "These pairs of close parallel lines were each imported as two members: {places}.",
    "If a pair is the two faces of one member, the calculated strength is too high. Draw the "
    "member as a single line at mid-thickness.",
)


def middle_lines(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Replace each closed outline of a plate or flat bar by its middle line, in mm."""
    by_entity, by_size = defaultdict(list), defaultdict[object, list[Stroke]](list)
    for stroke in strokes:
        if stroke.member is None and _thickness(stroke.scantling):
            by_entity[stroke.entity, stroke.scantling].append(stroke)
    rings = []
    for (_, scantling), legs in by_entity.items():
        if len(legs) > 3 and legs[0].points[0] == legs[-1].points[-1]:
            rings.append(legs)
        else:
            by_size[legs[0].layer, scantling] += legs
    for legs in by_size.values():
        rings += _rings(legs)
    replacements: dict[Stroke, list[Stroke]] = {}
    for ring in rings:
        if middle := _middle_line(ring):
            replacements |= {leg: [] for leg in ring} | {ring[0]: middle}
    return [kept for stroke in strokes for kept in replacements.get(stroke, [stroke])]


def drawn_widths(strokes: Sequence[Stroke]) -> Iterator[Finding]:
    """Report the plates and flat bars that are drawn with a width."""
    places = defaultdict[bool, dict[object, str]](dict)
    for stroke in strokes:
        if stroke.width and (thickness := _thickness(stroke.scantling)):
            to_scale = abs(stroke.width / thickness - 1) <= _TO_SCALE
            words = f"{stroke.scantling} at {place(stroke.points[0])} is {stroke.width:.3g} mm wide"
            places[to_scale].setdefault(stroke.entity, words)
    for to_scale, words_by_entity in places.items():
        finding = _WIDTH(count=len(words_by_entity), places=several(words_by_entity.values()))
        yield finding.as_note() if to_scale else finding


def side_by_side(
    plating: Sequence[Strip], stiffeners: Sequence[TracedStiffener]
) -> Iterator[Finding]:
    """Report equal members that are so close that they may be the two faces of one member."""
    plates = [strip for strip in plating if not strip.exact]
    places = list(
        _close_pairs(
            [strip.points for strip in plates],
            [strip.thickness for strip in plates],
            [f"PL {strip.thickness:g}" for strip in plates],
        )
    )
    webs = [
        stiffener
        for stiffener in stiffeners
        if stiffener.owner is None and not stiffener.sizes.solid
    ]
    places += _close_pairs(
        [
            np.array([stiffener.root, stiffener.root + stiffener.web * stiffener.sizes.height])
            for stiffener in webs
        ],
        [stiffener.sizes.web_thickness for stiffener in webs],
        [stiffener.profile for stiffener in webs],
        min_length=2,
    )
    if places:
        yield _TWO_FACES(count=len(places), places=several(places))


def _close_pairs(
    lines: Sequence[Points],
    thicknesses: Sequence[float],
    sizes: Sequence[str],
    min_length: float = _FACES_LONG,
) -> Iterator[str]:
    """Describe each line that has one of the same size beside its middle, at a constant gap."""
    shapes, gauges = polylines.shapes(lines), np.array(thicknesses)
    reach = np.minimum(_FACES_APART * gauges, shapely.length(shapes) / min_length)
    long = np.flatnonzero(reach > SAME_PLATE * gauges)
    if not len(long):
        return
    probes = shapely.line_interpolate_point(shapes[long, None], [0.35, 0.5, 0.65], normalized=True)
    near, other = crowding.pairs(probes[:, 1], shapes, reach[long]).T
    names = np.array(sizes)
    same_size = (long[near] != other) & (names[long[near]] == names[other])
    near, other = near[same_size], other[same_size]
    gaps = shapely.distance(probes[near], shapes[other, None])
    beside = (gaps[:, 1] > SAME_PLATE * gauges[other]) & (np.ptp(gaps, axis=1) < 0.2 * gaps[:, 1])
    described = set[int]()
    for probe, second, gap in zip(near[beside], other[beside], gaps[beside, 1], strict=True):
        if (first := long[probe]) not in described:
            described |= {first, second}
            middle = complex(probes[probe, 1].x, probes[probe, 1].y)
            yield f"{sizes[first]} at {place(middle)}, {gap:.3g} mm apart"


def _thickness(scantling: Scantling) -> float:
    """The thickness of a plate or flat bar. It is 0 for other profiles, which `Webs` reads."""
    if scantling.profile and (sizes := parse_profile(scantling.profile)).shape == FLAT_BAR:
        return sizes.web_thickness
    return scantling.thickness or 0.0


def _rings(legs: Sequence[Stroke]) -> Iterator[list[Stroke]]:
    """Yield the closed figures that separate lines make, if no other line ends on their corners."""
    step = _thickness(legs[0].scantling) / 100
    corners = np.round(np.array([leg.points[[0, -1]] for leg in legs]) / step).tolist()
    meeting = defaultdict(list)
    for index, ends in enumerate(corners):
        for corner in ends:
            meeting[corner].append(index)
    left = set(range(len(legs)))
    for first in range(len(legs)):
        ring, index, corner = [], first, corners[first][1]
        while index in left and len(meeting[corner]) == 2:
            left.remove(index)
            ring.append(legs[index])
            index = sum(meeting[corner]) - index
            corner = corners[index][corners[index][0] == corner]
        if index == first and len(ring) > 3:
            yield ring


def _middle_line(ring: Sequence[Stroke]) -> list[Stroke]:
    """Return the legs of the middle line, or none if the ring is not the outline of one plate."""
    legs = _head_to_tail([stroke.points for stroke in ring])
    boundary = np.concatenate(legs)
    area = (
        abs(polylines.cross(boundary - boundary[0], np.roll(boundary, -1) - boundary[0]).sum()) / 2
    )
    half_perimeter = sum(stroke.length for stroke in ring) / 2
    # The sides of a rectangle with that area and perimeter.
    spread = np.sqrt(max(half_perimeter**2 - 4 * area, 0.0))
    width, length = (half_perimeter - spread) / 2, (half_perimeter + spread) / 2
    if not 0 < width <= min(1.01 * _WIDEST * _thickness(ring[0].scantling), length / _SHORTEST):
        return []
    # At each end of the plate the outline turns back on itself, across one short leg.
    ends = [
        index
        for index, leg in enumerate(legs)
        if ring[index].length < 2 * width
        and abs(
            np.angle(np.diff(legs[(index + 1) % len(legs)][:2]) / np.diff(legs[index - 1][-2:]))[0]
        )
        > 2.8
    ]
    if len(ends) != 2:
        return []
    face = legs[ends[0] + 1 : ends[1]]
    back = [leg[::-1] for leg in reversed([*legs[ends[1] + 1 :], *legs[: ends[0]]])]
    if not face or len(face) != len(back):
        return []
    middles = []
    for near, far in zip(face, back, strict=True):
        shares = np.linspace(0, 1, max(len(near), len(far)))
        sides = [polylines.at(side, shares * polylines.length(side)) for side in (near, far)]
        if np.abs(sides[0] - sides[1]).max() > 2 * width:
            return []
        middles.append((sides[0] + sides[1]) / 2)
    entity, width = object(), area / sum(map(polylines.length, middles))
    return [replace(ring[0], points=points, entity=entity, width=width) for points in middles]


def _head_to_tail(legs: Sequence[Points]) -> list[Points]:
    """Reverse legs as required, so that each starts where the previous leg ends."""
    turned = [legs[0]]
    for leg in legs[1:]:
        end = turned[-1][-1]
        turned.append(leg if abs(leg[0] - end) <= abs(leg[-1] - end) else leg[::-1])
    return turned
