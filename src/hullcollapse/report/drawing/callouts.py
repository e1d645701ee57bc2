"""What a section's drawing says: panels, thicknesses, grades and profiles, and where."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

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
    """A name in bold and some figures, which may point to any of `anchors`, the first by choice."""

    name: str
    figures: str
    anchors: tuple[complex, ...]
    of_stiffeners: bool = False


class Callouts:
    """`seams` are the place and direction of each change of plating, and `rows` the tips of each
    row of like stiffeners."""

    def __init__(self, division: Division) -> None:
        structure = division.structure
        self._section, edges, bars = (
            structure.section,
            structure.geometry.edges,
            structure.geometry.stiffeners,
        )
        grades = Counter(_grade(e.plating.material_name, self._section) for e in edges)
        grades.update(_grade(one.material_name, self._section) for one in bars)
        self._grade = grades.most_common(1)[0][0] if grades else ""
        self.caption = "An element table: `section --elements` lists its scantlings."
        if edges:
            span = f"; span {self._section.span:g}" if self._section.span else ""
            self.caption = (
                f"Gross scantlings in mm; mirror images are marked once. "
                f"Unless marked: {self._grade}{span}."
            )
        if structure.geometry.corrosion:
            self.caption += " In brackets: the corrosion addition."
        else:
            # Additions that were all given by hand would only crowd the drawing.
            edges = [replace(e, plating=replace(e.plating, corrosion=None)) for e in edges]
            bars = [replace(one, corrosion=None) for one in bars]
        self.seams = list(_seams(edges))
        rows = list(_rows(bars))
        self.rows = [[_tip(one) for one in row] for row in rows if len(row) > 1]
        both = [*self._of_plating(edges), *map(self._of_row, rows)]
        self.callouts = _once(both) if edges else list(_of_table(division.elements))

    def _marked(self, material: str | float) -> str:
        grade = _grade(material, self._section)
        return "" if grade == self._grade else f" {grade}"

    def _of_plating(self, edges: Sequence[Edge]) -> Iterator[Callout]:
        named: set[tuple[str, int]] = set()
        for strake in sorted(_strakes(edges), key=lambda own: -sum(e.length for e in own)):
            plating, anchors = strake[0].plating, _along(strake)
            panel, figures = (
                plating.panel,
                f"{plating.thickness:g}{self._marked(plating.material_name)}{_addition(plating)}",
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
        one, middle = row[0], (len(row) - 1) / 2
        figures = f"{len(row)} × " * (len(row) > 1) + one.spelling.replace("x", "×")
        figures += self._marked(one.material_name) + _addition(one)
        figures += ", sniped" * (not one.continuous)
        figures = ", ".join([figures, *_details(one)])
        nearest = sorted(range(len(row)), key=lambda i: abs(i - middle))[:7]
        return Callout("", figures, tuple(_tip(row[i]) for i in nearest), of_stiffeners=True)


def _grade(material: str | float, section: Section) -> str:
    if isinstance(material, str):
        return _short(material)
    return f"{material:g}" + " MPa" * (f"{material:g}" not in section.materials)


def _addition(member: Plating | Stiffener) -> str:
    return "" if member.corrosion is None else f" ({member.corrosion:g})"


def _details(member: Plating | Stiffener) -> tuple[str, ...]:
    if isinstance(member, Stiffener):
        return tuple(described(member.group))
    # Its own efficiency takes the place of its panel's.
    hidden = member.strake.efficiency is not None and member.panel.efficiency is not None
    inherited = list(described(member.panel))[hidden:]
    return tuple(map(_short, (*inherited, *described(member.strake))))


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _tip(one: Stiffener) -> complex:
    return one.root + one.web * one.profile.height


def _make(edge: Edge) -> tuple[object, ...]:
    own = edge.plating
    sizes = own.thickness, own.corrosion, own.span, own.length
    return own.panel.name.casefold(), own.material_name, *sizes, _details(own)


def _strakes(edges: Sequence[Edge]) -> Iterator[list[Edge]]:
    """Joined plating that is all alike."""
    meeting, seen = edges_at_nodes(edges), set()
    for first in range(len(edges)):
        waiting, strake = [first], []
        while waiting:
            if (index := waiting.pop()) not in seen and _make(edges[index]) == _make(edges[first]):
                seen.add(index)
                strake.append(edges[index])
                waiting += meeting[edges[index].first] + meeting[edges[index].last]
        if strake:
            yield strake


def _along(strake: Sequence[Edge]) -> tuple[complex, ...]:
    """Points spread over it, the nearest to its centroid first."""
    lengths = np.array([edge.length for edge in strake])
    ends, points = np.cumsum(lengths), []
    for station in np.linspace(0.1, 0.9, 9) * ends[-1]:
        index = int(np.searchsorted(ends, station))
        points.append(strake[index].point(1 - (ends[index] - station) / lengths[index]))
    centre = lengths @ np.array([edge.point(0.5) for edge in strake]) / ends[-1]
    return tuple(sorted(points, key=lambda point: abs(point - centre)))


def _seams(edges: Sequence[Edge]) -> Iterator[tuple[complex, complex]]:
    for node, indices in edges_at_nodes(edges).items():
        one, *others = (edges[index].leaving(node) for index in indices)
        if len(others) == 1 and _make(one) != _make(others[0]):
            along = unit(one.end - one.start) - unit(others[0].end - others[0].start)
            yield one.start, 1j * unit(along or 1)


def _rows(stiffeners: Sequence[Stiffener]) -> Iterator[list[Stiffener]]:
    alike = defaultdict(list)
    for one in stiffeners:
        make = one.spelling, one.material_name, one.continuous, one.corrosion, _details(one)
        alike[one.panel.name, *make].append(one)
    for own in alike.values():
        gaps = [abs(b.root - a.root) for a, b in pairwise(own)]
        widest, row = 2.5 * float(np.median(gaps or [0])), own[:1]
        for one, gap in zip(own[1:], gaps, strict=True):
            if gap > widest or dot(one.normal, row[-1].normal) < 0.5:
                yield row
                row = []
            row.append(one)
        yield row


def _once(callouts: Sequence[Callout]) -> list[Callout]:
    """Of two mirror images, the plating is marked to port and the stiffeners to starboard."""
    kept: list[Callout] = []
    for one in sorted(
        callouts, key=lambda one: one.anchors[0].real * (1 if one.of_stiffeners else -1)
    ):
        for i, other in enumerate(kept):
            if (one.name, one.figures) == (other.name, other.figures) and _mirrored(one, other):
                kept[i] = replace(other, anchors=other.anchors + one.anchors)
                break
        else:
            kept.append(one)
    return kept


def _mirrored(one: Callout, other: Callout) -> bool:
    return any(abs(one.anchors[0] + point.conjugate()) < 1 for point in other.anchors)


def _of_table(e: Elements) -> Iterator[Callout]:
    for panel in np.unique(e.panel):
        points = (e.y + 1j * e.z)[e.panel == panel]
        nearest = points[np.argsort(np.abs(points - points.mean()))[:9]]
        yield Callout(_short(e.panel_names[panel]), "", tuple(nearest.tolist()))
