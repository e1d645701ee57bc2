"""Steel that lies in other steel, and so counts twice."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.errors import InputError, Problem, counted
from hullcollapse.remarks.gathering import Remarks
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.sections.lines import dot, where
from hullcollapse.sections.network import (
    TOUCHING,
    Edge,
    as_points,
    within,
)
from hullcollapse.sections.parts import stiffener_parts
from hullcollapse.sections.placed import Stiffener

# The share of a stiffener that may lie in other steel unremarked, and with only a note.
_TOUCHES, _SLIGHT = 0.005, 0.05
# Plates that share this many times t², when doubled in thickness, are more than a joint.
_JOINT = 80

_IN_STEEL = Topic(
    "stiffener-overlaps",
    WARNING,
    "this share of a stiffener lies in other steel, in `count` places; a note up to the limit",
    "The steel of a stiffener of {own!r} {words} of {other!r} at {place}{more}.",
    "It counts twice, so the result is too high: move or remove it.",
)
_DOUBLED = Topic(
    "plating-doubled",
    WARNING,
    "two plates lie on or just beside each other",
    "The plating of {own!r} lies on or just beside that of {other!r} near {place}.",
    "If it is one plate, the result is too high: give it once.",
)


def overlaps(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Remarks:
    doubled = Remarks(_doubled_plates(edges))
    if not stiffeners:
        return doubled
    lines = [(edge.start, edge.end, edge.plating.thickness) for edge in edges]
    plates, (bars, owner) = _rectangles(lines), _bars(edges, stiffeners)
    area = np.bincount(owner, shapely.area(bars))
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
    shared.update(dict.fromkeys(_side_by_side(stiffeners), 1.0))
    for (i, j), share in shared.items():
        if i < j:
            tell("overlaps a stiffener", stiffeners[i], stiffeners[j].panel.name, share)

    remarks = []
    for (matters, words, own, other), places in told.items():
        roots, shares = zip(*places, strict=True)
        remark = _IN_STEEL(
            panels=(own, other), count=len(roots), value=max(shares), limit=_SLIGHT,
            own=own, words=words, other=other, place=where(max(roots, key=lambda root: root.real)),
            more=f" (and {counted(len(roots) - 1, 'more place')})" * (len(roots) > 1),
        )  # fmt: skip
        remarks.append(remark if matters else remark.as_note())
    return doubled + Remarks(remarks)


def _rectangles(lines: Sequence[tuple[complex, complex, float]]) -> Any:
    start, end, thickness = np.array(lines, complex).T
    side = 0.5j * thickness * (end - start) / np.abs(end - start)
    corners = np.stack([start - side, end - side, end + side, start + side], axis=1)
    return shapely.polygons(corners.view(float).reshape(-1, 4, 2))


def _bars(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> tuple[Any, list[int]]:
    """Each web and flange, clear of its own panel's plating, and the number of its stiffener."""
    thickest: dict[int, float] = {}
    for plating in (edge.plating for edge in edges):
        thickest[id(plating.panel)] = max(thickest.get(id(plating.panel), 0), plating.thickness)
    parts = []
    for number, one in enumerate(stiffeners):
        web, *rest = stiffener_parts(one, one.profile, thickest.get(id(one.panel), 0))
        # A leaning web is cut to fit the plate.
        heel = web.thickness / 2 * math.tan(math.radians(abs(one.lean))) / web.length
        parts += [(number, part) for part in (web.part(min(heel, 0.5), 1), *rest)]
    return _rectangles([part[:3] for _, part in parts]), [number for number, _ in parts]


def _common(these: Any, those: Any) -> Iterator[tuple[int, int, float]]:
    """The pairs that overlap, and by what area."""
    pairs = np.array(within(these, those, 0.0), int).reshape(-1, 2)
    if these is those:
        pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    areas = shapely.area(shapely.intersection(these[pairs[:, 0]], those[pairs[:, 1]]))
    return (
        (i, j, area) for (i, j), area in zip(pairs.tolist(), areas.tolist(), strict=True) if area
    )


def _side_by_side(stiffeners: Sequence[Stiffener]) -> Iterator[tuple[int, int]]:
    """Webs too close to be welded, even if they do not touch."""
    roots = as_points([one.root for one in stiffeners])
    reach = [3 * one.profile.web_thickness * (not one.profile.solid) for one in stiffeners]
    for i, j in within(roots, roots, reach):
        if i != j and dot(stiffeners[i].normal, stiffeners[j].normal) > 0.8:
            yield min(i, j), max(i, j)


def _doubled_plates(edges: Sequence[Edge]) -> Iterator[Remark]:
    """Each plate is taken twice as thick, so that one just beside it is found too."""
    plates = _rectangles([(e.start, e.end, 2 * e.plating.thickness) for e in edges])
    found: dict[tuple[int, int], list[tuple[float, Edge, Edge]]] = {}
    for i, j, common in _common(plates, plates):
        one, other = sorted((edges[i], edges[j]), key=lambda edge: edge.plating.panel_index)
        if one.plating.panel is not other.plating.panel:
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
