"""The labels of a section's drawing: panel names, thicknesses, grades and profiles."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, permutations

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.elements.elements import Elements
from hullcollapse.model.section import Section
from hullcollapse.report.results.details import described
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.sections.layout.members import Plating, Stiffener

_LONGEST_NAME = 32


@dataclass(frozen=True)
class Callout:
    """A label: a name in bold, followed by scantlings.

    Its leader may point to any of `anchors`, which are in order of preference.
    """

    name: str
    figures: str
    anchors: tuple[complex, ...]
    of_stiffeners: bool = False


class Callouts:
    """All annotations of a section's drawing: `callouts`, `caption`, `seams` and `rows`.

    `seams` gives the position and direction of each change of plating. `rows` gives the tips of the
    stiffeners in each row of identical stiffeners.
    """

    def __init__(self, division: Division) -> None:
        structure = division.structure
        self._section, edges, stiffeners = (
            structure.section,
            structure.edges,
            structure.stiffeners,
        )
        grades = Counter(_grade(edge.plating.material_name, self._section) for edge in edges)
        grades.update(_grade(stiffener.material_name, self._section) for stiffener in stiffeners)
        self._grade = grades.most_common(1)[0][0] if grades else ""
        self.caption = "This section is an element table, which lists the scantlings."
        if edges:
            span = f"; span {self._section.span:g}" if self._section.span else ""
            self.caption = (
                "Gross scantlings in mm. Mirror images are labelled once. "
                f"Unless marked: {self._grade}{span}."
            )
        if structure.corrosion:
            self.caption += " In brackets: the corrosion addition."
        else:
            # Without compartments, all additions are the user's input and would crowd the drawing.
            edges = [replace(edge, plating=replace(edge.plating, corrosion=None)) for edge in edges]
            stiffeners = [replace(stiffener, corrosion=None) for stiffener in stiffeners]
        self.seams = list(_seams(edges))
        rows = list(_rows(stiffeners))
        self.rows = [[_tip(stiffener) for stiffener in row] for row in rows if len(row) > 1]
        both = [*self._of_plating(edges), *map(self._of_row, rows)]
        self.callouts = (
            _without_mirror_images(both) if edges else list(_of_table(division.elements))
        )

    def _grade_suffix(self, material: str | float) -> str:
        grade = _grade(material, self._section)
        if grade == self._grade:
            return ""
        # Without a comma, the thickness would run into an alloy's number, as in "8 5083-H116".
        return f", {grade}" if grade[:1].isdigit() else f" {grade}"

    def _of_plating(self, edges: Sequence[Edge]) -> Iterator[Callout]:
        named: set[tuple[str, int]] = set()
        for strake in sorted(
            _strakes(edges), key=lambda joined: -sum(edge.length for edge in joined)
        ):
            plating, anchors = strake[0].plating, _anchors(strake)
            panel, figures = (
                plating.panel,
                f"{plating.thickness:g}{self._grade_suffix(plating.material_name)}{_addition(plating)}",
            )
            # The broadest strake on each side carries its panel's name.
            key = panel.name.casefold(), int(np.sign(round(anchors[0].real)))
            name = "" if {key, (key[0], 0)} & named else panel.name
            named.add(key)
            if panel.frame_spacing:
                figures += f", frames {panel.frame_spacing:g}"
            elif plating.span != self._section.span:
                figures += f", span {plating.span:g}"
            yield Callout(_short(name), ", ".join([figures, *_details(plating)]), anchors)

    def _of_row(self, row: Sequence[Stiffener]) -> Callout:
        stiffener, middle = row[0], (len(row) - 1) / 2
        figures = stiffener.spelling.replace("x", "×")
        if len(row) > 1:
            figures = f"{len(row)} × {figures}"
        figures += self._grade_suffix(stiffener.material_name) + _addition(stiffener)
        if not stiffener.continuous:
            figures += ", sniped"
        figures = ", ".join([figures, *_details(stiffener)])
        nearest = sorted(range(len(row)), key=lambda i: abs(i - middle))[:7]
        return Callout("", figures, tuple(_tip(row[i]) for i in nearest), of_stiffeners=True)


def _grade(material: str | float, section: Section) -> str:
    if isinstance(material, str):
        return _short(material)
    name = f"{material:g}"
    return name if name in section.materials else f"{name} MPa"


def _addition(member: Plating | Stiffener) -> str:
    return "" if member.corrosion is None else f" ({member.corrosion:g})"


def _details(member: Plating | Stiffener) -> tuple[str, ...]:
    if isinstance(member, Stiffener):
        return tuple(described(member.group))
    inherited = list(described(member.panel))
    if member.strake.efficiency is not None and member.panel.efficiency is not None:
        # The strake's efficiency replaces the panel's, which is the first detail.
        del inherited[0]
    return tuple(map(_short, (*inherited, *described(member.strake))))


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _tip(stiffener: Stiffener) -> complex:
    return stiffener.root + stiffener.web * stiffener.profile.height


def _scantlings(edge: Edge) -> tuple[object, ...]:
    plating = edge.plating
    sizes = plating.thickness, plating.corrosion, plating.span, plating.length
    return plating.panel.name.casefold(), plating.material_name, *sizes, _details(plating)


def _strakes(edges: Sequence[Edge]) -> Iterator[list[Edge]]:
    """Yield each set of connected edges that have identical plating."""
    meeting, seen = edges_at_nodes(edges), set()
    for first in range(len(edges)):
        waiting, strake = [first], []
        while waiting:
            if (index := waiting.pop()) not in seen and _scantlings(edges[index]) == _scantlings(
                edges[first]
            ):
                seen.add(index)
                strake.append(edges[index])
                waiting += meeting[edges[index].first] + meeting[edges[index].last]
        if strake:
            yield strake


def _anchors(strake: Sequence[Edge]) -> tuple[complex, ...]:
    """Return points spread over the strake, starting with the nearest to its centroid."""
    lengths = np.array([edge.length for edge in strake])
    ends, points = np.cumsum(lengths), []
    for station in np.linspace(0.1, 0.9, 9) * ends[-1]:
        index = int(np.searchsorted(ends, station))
        points.append(strake[index].point(1 - (ends[index] - station) / lengths[index]))
    centre = lengths @ np.array([edge.point(0.5) for edge in strake]) / ends[-1]
    return tuple(sorted(points, key=lambda point: abs(point - centre)))


def _seams(edges: Sequence[Edge]) -> Iterator[tuple[complex, complex]]:
    for node, indices in edges_at_nodes(edges).items():
        first, *others = (edges[index].leaving(node) for index in indices)
        if len(others) == 1 and _scantlings(first) != _scantlings(others[0]):
            along = unit(first.end - first.start) - unit(others[0].end - others[0].start)
            yield first.start, 1j * unit(along or 1)


def _rows(stiffeners: Sequence[Stiffener]) -> Iterator[list[Stiffener]]:
    """Yield each row of identical stiffeners. A wide gap or a corner starts a new row."""
    identical = defaultdict(list)
    for stiffener in stiffeners:
        scantlings = (
            stiffener.spelling,
            stiffener.material_name,
            stiffener.continuous,
            stiffener.corrosion,
            _details(stiffener),
        )
        identical[stiffener.panel.name, *scantlings].append(stiffener)
    for group in identical.values():
        gaps = [abs(b.root - a.root) for a, b in pairwise(group)]
        widest, rows = 2.5 * float(np.median(gaps or [0])), [group[:1]]
        for stiffener, gap in zip(group[1:], gaps, strict=True):
            if gap > widest or dot(stiffener.normal, rows[-1][-1].normal) < 0.5:
                rows.append([])
            rows[-1].append(stiffener)
        yield from _joined_at_centreline(rows)


def _joined_at_centreline(rows: list[list[Stiffener]]) -> Iterator[list[Stiffener]]:
    """Join a row that ends on the centreline to its mirror image, which has one stiffener less."""
    outwards = [sorted(row, key=lambda stiffener: abs(stiffener.root.real)) for row in rows]
    for (i, row), (j, other) in permutations(enumerate(outwards), 2):
        if len(row) == len(other) + 1 and abs(row[0].root.real) < 1:
            pairs = zip(row[1:], other, strict=True)
            if all(abs(a.root + b.root.conjugate()) < 1 for a, b in pairs):
                rows[i], rows[j] = [*reversed(other), *row], []
    yield from filter(None, rows)


def _without_mirror_images(callouts: Sequence[Callout]) -> list[Callout]:
    """Merge the callouts of mirror images: plating is labelled to port, stiffeners to starboard."""
    kept: list[Callout] = []
    for callout in sorted(
        callouts, key=lambda callout: callout.anchors[0].real * (1 if callout.of_stiffeners else -1)
    ):
        for i, other in enumerate(kept):
            if (callout.name, callout.figures) == (other.name, other.figures) and _mirrored(
                callout, other
            ):
                kept[i] = replace(other, anchors=other.anchors + callout.anchors)
                break
        else:
            kept.append(callout)
    return kept


def _mirrored(callout: Callout, other: Callout) -> bool:
    return any(abs(callout.anchors[0] + point.conjugate()) < 1 for point in other.anchors)


def _of_table(elements: Elements) -> Iterator[Callout]:
    for panel in np.unique(elements.panel):
        points = (elements.y + 1j * elements.z)[elements.panel == panel]
        nearest = points[np.argsort(np.abs(points - points.mean()))[:9]]
        yield Callout(_short(elements.panel_names[panel]), "", tuple(nearest.tolist()))
