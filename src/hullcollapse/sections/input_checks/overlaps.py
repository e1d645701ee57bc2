"""Steel that lies in other steel, and so counts twice."""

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

# The share of a stiffener that may lie in other steel unremarked, and with only a note.
_TOUCHES, _SLIGHT = 0.005, 0.05
# Plates that share this many times t², when doubled in thickness, are more than a joint.
_JOINT = 80

_IN_STEEL = FindingType(
    "stiffener-overlaps",
    WARNING,
    "this share of a stiffener lies in other steel, in `count` places; a note up to the limit",
    "The steel of a stiffener of {own!r} {words} of {other!r} at {place}{more}.",
    "It counts twice, so the result is too high: move or remove it.",
)
_DOUBLED = FindingType(
    "plating-doubled",
    WARNING,
    "two plates lie on or just beside each other",
    "The plating of {own!r} lies on or just beside that of {other!r} near {place}.",
    "If it is one plate, the result is too high: give it once.",
)


class _Rectangles(NamedTuple):
    """Each by the two ends of its middle line. Those of one `owner` may overlap."""

    ends: Points
    thickness: Floats
    owner: Integers


def overlaps(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Findings:
    plates = _Rectangles(
        np.array([(edge.start, edge.end) for edge in edges], complex),
        np.array([edge.plating.thickness for edge in edges]),
        np.array([edge.plating.panel_index for edge in edges]),
    )
    doubled = Findings(_doubled_plates(edges, plates))
    if not stiffeners:
        return doubled
    placed = StiffenerColumns(stiffeners, lambda one: one.profile)
    bars = _bars(edges, placed)
    owner = bars.owner.tolist()
    area = np.bincount(owner, np.abs(np.diff(bars.ends)[:, 0]) * bars.thickness).tolist()
    told: dict[tuple[bool, str, str, str], list[tuple[complex, float]]] = {}

    def tell(words: str, one: Stiffener, other: str, share: float) -> None:
        if share > _TOUCHES:
            key = share > _SLIGHT, words, one.panel.name, other
            told.setdefault(key, []).append((one.root, share))

    in_plating = defaultdict[tuple[int, str], float](float)
    for i, j, common in _common(bars, plates):
        in_plating[owner[i], edges[j].plating.panel.name] += common
    for (i, name), common in in_plating.items():
        tell("lies inside the plating", stiffeners[i], name, common / area[i])
    shared = defaultdict[tuple[int, int], float](float)
    for i, j, common in _common(bars, bars):
        shared[owner[i], owner[j]] += common / min(area[owner[i]], area[owner[j]])
    shared.update(dict.fromkeys(_side_by_side(placed), 1.0))
    for (i, j), share in shared.items():
        tell("overlaps a stiffener", stiffeners[i], stiffeners[j].panel.name, share)

    findings = []
    for (matters, words, own, other), places in told.items():
        roots, shares = zip(*places, strict=True)
        finding = _IN_STEEL(
            panels=(own, other), count=len(roots), value=max(shares), limit=_SLIGHT,
            own=own, words=words, other=other, place=where(max(roots, key=lambda root: root.real)),
            more=f" (and {counted(len(roots) - 1, 'more place')})" * (len(roots) > 1),
        )  # fmt: skip
        findings.append(finding if matters else finding.as_note())
    return doubled + Findings(findings)


def _bars(edges: Sequence[Edge], bars: StiffenerColumns) -> _Rectangles:
    """Each web and flange, clear of its own panel's plating."""
    thickest: dict[int, float] = {}
    for plating in (edge.plating for edge in edges):
        thickest[id(plating.panel)] = max(thickest.get(id(plating.panel), 0), plating.thickness)
    (under,) = bars.columns(lambda one, _: [thickest.get(id(one.panel), 0)])
    parts = bars.parts(np.arange(len(bars)), under)
    # A leaning web is cut to fit the plate.
    heel = parts.thickness / 2 * np.tan(np.radians(np.abs(bars.lean)))[parts.element] / parts.length
    parts = parts.between(np.minimum(heel, 0.5) * firsts(parts.element), 1)
    return _Rectangles(np.stack([parts.start, parts.end], axis=1), parts.thickness, parts.element)


def _common(these: _Rectangles, those: _Rectangles) -> Iterator[tuple[int, int, float]]:
    """The pairs that overlap by more than rounding, and by what area."""
    i, j = maybe_near(these.ends, those.ends, (these.thickness + those.thickness.max()) / 2)
    if these is those:
        apart = these.owner[i] < those.owner[j]
        i, j = i[apart], j[apart]
    areas = common_areas(these.ends[i], these.thickness[i], those.ends[j], those.thickness[j])
    real = areas > 1e-6 * these.thickness[i] ** 2
    return zip(i[real].tolist(), j[real].tolist(), areas[real].tolist(), strict=True)


def _side_by_side(bars: StiffenerColumns) -> Iterator[tuple[int, int]]:
    """Webs too close to be welded, even if they do not touch."""
    (reach,) = bars.columns(lambda _, size: [3 * size.web_thickness * (not size.solid)])
    i, j = maybe_near(bars.root[:, None], bars.root[:, None], reach)
    close = (i != j) & (np.abs(bars.root[i] - bars.root[j]) <= reach[i])
    close &= (bars.normal[i] * bars.normal[j].conjugate()).real > 0.8
    return zip(np.minimum(i, j)[close].tolist(), np.maximum(i, j)[close].tolist(), strict=True)


def _doubled_plates(edges: Sequence[Edge], plates: _Rectangles) -> Iterator[Finding]:
    """Each plate is taken twice as thick, so that one just beside it is found too."""
    plates = plates._replace(thickness=2 * plates.thickness)
    found: dict[tuple[int, int], list[tuple[float, Edge, Edge]]] = {}
    for i, j, common in _common(plates, plates):
        one, other = edges[i], edges[j]
        length = common / (one.plating.thickness * other.plating.thickness)
        key = one.plating.panel_index, other.plating.panel_index
        found.setdefault(key, []).append((length, one, other))
    for pairs in found.values():
        _, one, other = max(pairs, key=lambda pair: pair[0])
        if sum(length for length, _, _ in pairs) > _JOINT:
            later, earlier = other.plating.panel.name, one.plating.panel.name
            place = where(other.point(0.5))
            yield _DOUBLED(panels=(later, earlier), own=later, other=earlier, place=place)


def refuse_twins(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
    """Two stiffeners cannot stand in one place on one face."""
    problems = []
    reach = TOUCHING * min(edge.plating.gauge for edge in edges)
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
            cause = f"another stiffener already stands at {where(stiffener.root)}; give each once"
            problems.append(Problem(cause, stiffener.path, stiffener.panel.name))
        else:
            cells.setdefault((y, z), []).append(stiffener)
    if problems:
        raise InputError(*problems)
