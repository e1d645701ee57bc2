"""Find members that overlap, so that their steel is counted twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullcollapse.errors import InputError, Problem, counted
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.sections.joining.near import common_areas, maybe_near
from hullcollapse.sections.joining.network import TOUCHING, Edge
from hullcollapse.sections.layout.lines import dot, where
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Points, firsts

# An overlap above these fractions of a stiffener's area gives a note and a warning, respectively.
_NOTE_ABOVE, _WARN_ABOVE = 0.005, 0.05
# The maximum overlap of two plates at a joint, in units of t², with their thicknesses doubled.
_MAX_JOINT_OVERLAP = 80

_STIFFENER_OVERLAPS = FindingType(
    "stiffener-overlaps",
    WARNING,
    "this fraction of a stiffener overlaps other steel, in `count` places; a note up to the limit",
    "A stiffener of {own!r} {words} of {other!r} at {place}{more}.",
    "The overlapping steel is counted twice, so the result is too high: move or remove the "
    "stiffener.",
)
_PLATING_DOUBLED = FindingType(
    "plating-doubled",
    WARNING,
    "two plates lie on or just beside each other",
    "The plating of {own!r} lies on or just beside that of {other!r} near {place}.",
    "If they are the same plate, the result is too high: give the plate only once.",
)


class _Rectangles(NamedTuple):
    """Rectangles, by the ends of their middle lines. Those with the same `owner` may overlap."""

    ends: Points
    thickness: Floats
    owner: Integers


def overlap_findings(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Findings:
    plates = _Rectangles(
        np.array([(edge.start, edge.end) for edge in edges], complex),
        np.array([edge.plating.thickness for edge in edges]),
        np.array([edge.plating.panel_index for edge in edges]),
    )
    doubled = Findings(_doubled_plates(edges, plates))
    if not stiffeners:
        return doubled
    columns = StiffenerColumns(stiffeners, lambda stiffener: stiffener.profile)
    profiles = _stiffener_rectangles(edges, columns)
    owner = profiles.owner.tolist()
    area = np.bincount(owner, np.abs(np.diff(profiles.ends)[:, 0]) * profiles.thickness).tolist()
    # The roots and overlapping fractions, by level, wording and the names of the two panels.
    overlaps: dict[tuple[bool, str, str, str], list[tuple[complex, float]]] = {}

    def record(words: str, stiffener: Stiffener, other_panel: str, share: float) -> None:
        if share > _NOTE_ABOVE:
            key = share > _WARN_ABOVE, words, stiffener.panel.name, other_panel
            overlaps.setdefault(key, []).append((stiffener.root, share))

    in_plating = defaultdict[tuple[int, str], float](float)
    for i, j, overlap in _overlapping_pairs(profiles, plates):
        in_plating[owner[i], edges[j].plating.panel.name] += overlap
    for (i, name), overlap in in_plating.items():
        record("lies inside the plating", stiffeners[i], name, overlap / area[i])
    in_stiffeners = defaultdict[tuple[int, int], float](float)
    for i, j, overlap in _overlapping_pairs(profiles, profiles):
        in_stiffeners[owner[i], owner[j]] += overlap / min(area[owner[i]], area[owner[j]])
    in_stiffeners.update(dict.fromkeys(_side_by_side(columns), 1.0))
    for (i, j), share in in_stiffeners.items():
        record("overlaps a stiffener", stiffeners[i], stiffeners[j].panel.name, share)

    findings = []
    for (is_warning, words, panel, other_panel), places in overlaps.items():
        roots, shares = zip(*places, strict=True)
        more = f" (and {counted(len(roots) - 1, 'more place')})" if len(roots) > 1 else ""
        finding = _STIFFENER_OVERLAPS(
            panels=(panel, other_panel), count=len(roots), value=max(shares),
            limit=_WARN_ABOVE, own=panel, words=words, other=other_panel, more=more,
            place=where(max(roots, key=lambda root: root.real)),
        )  # fmt: skip
        findings.append(finding if is_warning else finding.as_note())
    return doubled + Findings(findings)


def _stiffener_rectangles(edges: Sequence[Edge], stiffeners: StiffenerColumns) -> _Rectangles:
    """The webs and flanges, placed clear of the thickest plating of their own panel."""
    thickest: dict[int, float] = {}
    for plating in (edge.plating for edge in edges):
        thickest[id(plating.panel)] = max(thickest.get(id(plating.panel), 0), plating.thickness)
    (plate_thickness,) = stiffeners.columns(
        lambda stiffener, _: [thickest.get(id(stiffener.panel), 0)]
    )
    parts = stiffeners.parts(np.arange(len(stiffeners)), plate_thickness)
    # An inclined web is cut to fit the plate.
    slope = np.tan(np.radians(np.abs(stiffeners.lean)))[parts.element]
    heel = parts.thickness / 2 * slope / parts.length
    parts = parts.between(np.minimum(heel, 0.5) * firsts(parts.element), 1)
    return _Rectangles(np.stack([parts.start, parts.end], axis=1), parts.thickness, parts.element)


def _overlapping_pairs(first: _Rectangles, second: _Rectangles) -> Iterator[tuple[int, int, float]]:
    """The indices and the common area of each pair that overlaps by more than a rounding error."""
    i, j = maybe_near(first.ends, second.ends, (first.thickness + second.thickness.max()) / 2)
    if first is second:
        distinct = first.owner[i] < second.owner[j]
        i, j = i[distinct], j[distinct]
    areas = common_areas(first.ends[i], first.thickness[i], second.ends[j], second.thickness[j])
    overlapping = areas > 1e-6 * first.thickness[i] ** 2
    return zip(
        i[overlapping].tolist(), j[overlapping].tolist(), areas[overlapping].tolist(), strict=True
    )


def _side_by_side(stiffeners: StiffenerColumns) -> Iterator[tuple[int, int]]:
    """The pairs of webs that are too close together to be welded, even if they do not touch."""
    (reach,) = stiffeners.columns(
        lambda _, profile: [0.0 if profile.solid else 3 * profile.web_thickness]
    )
    i, j = maybe_near(stiffeners.root[:, None], stiffeners.root[:, None], reach)
    close = (i != j) & (np.abs(stiffeners.root[i] - stiffeners.root[j]) <= reach[i])
    close &= (stiffeners.normal[i] * stiffeners.normal[j].conjugate()).real > 0.8
    return zip(np.minimum(i, j)[close].tolist(), np.maximum(i, j)[close].tolist(), strict=True)


def _doubled_plates(edges: Sequence[Edge], plates: _Rectangles) -> Iterator[Finding]:
    """Find plates that are given twice. Doubling the thicknesses also finds a near miss."""
    plates = plates._replace(thickness=2 * plates.thickness)
    by_panels: dict[tuple[int, int], list[tuple[float, Edge, Edge]]] = {}
    for i, j, overlap in _overlapping_pairs(plates, plates):
        edge, other = edges[i], edges[j]
        relative_overlap = overlap / (edge.plating.thickness * other.plating.thickness)
        key = edge.plating.panel_index, other.plating.panel_index
        by_panels.setdefault(key, []).append((relative_overlap, edge, other))
    for pairs in by_panels.values():
        _, edge, other = max(pairs, key=lambda pair: pair[0])
        if sum(relative_overlap for relative_overlap, _, _ in pairs) > _MAX_JOINT_OVERLAP:
            later, earlier = other.plating.panel.name, edge.plating.panel.name
            place = where(other.point(0.5))
            yield _PLATING_DOUBLED(panels=(later, earlier), own=later, other=earlier, place=place)


def check_no_duplicate_stiffeners(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
    """Raise an InputError if two stiffeners are at the same place on the same face of a plate."""
    problems = []
    reach = TOUCHING * min(edge.plating.length_scale for edge in edges)
    cells: dict[tuple[int, int], list[Stiffener]] = {}
    for stiffener in stiffeners:
        y, z = int(stiffener.root.real // reach), int(stiffener.root.imag // reach)
        near = (
            s for dy in (-1, 0, 1) for dz in (-1, 0, 1) for s in cells.get((y + dy, z + dz), ())
        )
        if any(
            abs(other.root - stiffener.root) <= reach and dot(other.normal, stiffener.normal) > 0.8
            for other in near
        ):
            cause = f"there is already a stiffener at {where(stiffener.root)}; remove one of them"
            problems.append(Problem(cause, stiffener.path, stiffener.panel.name))
        else:
            cells.setdefault((y, z), []).append(stiffener)
    if problems:
        raise InputError(*problems)
