"""Split the strakes and stiffener groups of a section wherever their corrosion changes.

A strake may run from a cargo tank into a ballast tank. Once it is split there, the ship at any
age is an ordinary section with gauged thicknesses.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.division import Structure
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import Line
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.layout.panels import PanelLayout, overall_size
from hullcollapse.sections.layout.stiffener_positions import distances
from hullcollapse.studies.life.rates import Corroding

Parts = tuple[Corroding, ...]
# A piece narrower than this many thicknesses, such as the end of a bulkhead that overshoots its
# deck, corrodes with its neighbour.
_SLIVER = 10


class Member(NamedTuple):
    """A strake or a group of stiffeners, or a piece of one, that corrodes uniformly."""

    panel_index: int
    # "strakes" or "stiffeners", and its index among them in the split panel.
    key: str
    row: int
    # Its name in the section as it was given, such as "strake 2".
    name: str
    # Its first and last point, y + iz in mm.
    ends: tuple[complex, complex]
    parts: Parts
    # The least corrosion addition along it, in mm, if it has one everywhere.
    corrosion: float | None


def split_panels(
    structure: Structure, of_edges: Sequence[Parts], of_stiffeners: Sequence[Parts]
) -> tuple[list[Panel], list[Member]]:
    """Split the panels, given how each edge and each stiffener of the structure corrodes."""
    section, size = structure.section, overall_size(structure.section)
    edges = defaultdict[int, list[tuple[Edge, Parts]]](list)
    for edge, parts in zip(structure.edges, of_edges, strict=True):
        is_mirrored = section.symmetric and edge.point(0.5).real < -edge.plating.length_scale
        if not (is_mirrored or edge.plating.opening):
            edges[edge.plating.panel_index].append((edge, parts))
    groups = defaultdict[tuple[int | str, ...], list[tuple[Stiffener, Parts]]](list)
    for stiffener, parts in zip(structure.stiffeners, of_stiffeners, strict=True):
        groups[stiffener.path[1::2]].append((stiffener, parts))

    panels, members = list[Panel](), list[Member]()
    for index, panel in enumerate(section.panels):
        split = _SplitPanel(PanelLayout(section, index, size))
        strakes = list(split.strakes(edges[index]))
        stiffeners = list[Stiffeners]()
        for number in range(len(panel.stiffeners)):
            stiffeners += split.group(number, groups[index, number], len(stiffeners))
        kept = {name: value for name, value in panel.given().items() if name != "thickness"}
        kept.update(strakes=strakes, stiffeners=stiffeners)
        panels.append(Panel(**kept))
        members += split.members
    return panels, members


def _least(additions: Sequence[float | None]) -> float | None:
    return None if None in additions else min(addition or 0.0 for addition in additions)


def _runs(edges: Sequence[tuple[Edge, Parts]]) -> list[tuple[Parts, list[Edge]]]:
    """Group the consecutive edges that corrode alike."""
    groups = groupby(edges, lambda pair: pair[1])
    return [(parts, [edge for edge, _ in run]) for parts, run in groups]


class _SplitPanel:
    def __init__(self, layout: PanelLayout) -> None:
        self._layout, self._line = layout, Line(layout.panel.points)
        self.members = list[Member]()

    def _distance(self, point: complex) -> float:
        """The distance along the panel's line at which it is nearest to a point."""
        legs = zip(self._line.stations, self._line.legs, strict=False)
        return min(
            (abs(leg.point(share) - point), station + share * leg.length)
            for station, leg in legs
            for share in [leg.nearest(point)]
        )[1]

    def _seam(self, before: Edge, after: Edge) -> float:
        """The distance along the line at which the edge `after` begins."""
        ends = (after.start, after.end)
        return self._distance(min(ends, key=lambda end: abs(end - before.point(0.5))))

    def strakes(self, edges: Sequence[tuple[Edge, Parts]]) -> Iterator[Strake]:
        given, line, count = self._layout.strakes, self._line, 0
        seams = [0.0, *accumulate(strake.width or 0.0 for strake in given[:-1]), line.length]
        of_strake = defaultdict[int, list[tuple[Edge, Parts]]](list)
        middles = [self._distance(edge.point(0.5)) for edge, _ in edges]
        for order in np.argsort(middles).tolist():
            of_strake[bisect_right(seams, middles[order], 1, len(given)) - 1].append(edges[order])
        for number, strake in enumerate(given):
            runs = _runs(of_strake[number])
            wide = [
                (edge, parts)
                for parts, run in runs
                if sum(edge.length for edge in run) > _SLIVER * strake.thickness
                for edge in run
            ]
            runs = _runs(wide) or runs[:1]
            cuts = [self._seam(before[-1], after[0]) for (_, before), (_, after) in pairwise(runs)]
            limits = list(pairwise([seams[number], *cuts, seams[number + 1]]))
            # A strake that lies wholly in an opening has no run.
            for offset, ((parts, run), ends) in enumerate(zip(runs, limits, strict=False)):
                additions = [edge.plating.corrosion for edge in run]
                self._add("strakes", count + offset, f"strake {number + 1}", ends, parts, additions)
            count += len(limits)
            for start, end in limits:
                yield strake.changed(width=end - start) if cuts else strake.model_copy()

    def group(
        self, number: int, laid: Sequence[tuple[Stiffener, Parts]], first_index: int
    ) -> list[Stiffeners]:
        group = self._layout.panel.stiffeners[number]
        if not laid:
            return [group]
        roots = np.array([stiffener.root for stiffener, _ in laid])
        alike = defaultdict[Parts, list[tuple[float, float | None]]](list)
        for distance in distances(group, self._line, self._layout.tolerance):
            stiffener, parts = laid[np.abs(roots - self._line.place(distance)[0]).argmin()]
            alike[parts].append((distance, stiffener.corrosion))
        placing = ("at", "at_y", "at_z", "first", "spacing", "count")
        kept = {name: value for name, value in group.given().items() if name not in placing}
        groups = []
        for index, (parts, rows) in enumerate(alike.items(), first_index):
            at, additions = zip(*rows, strict=True)
            name = f"stiffeners {number + 1}"
            self._add("stiffeners", index, name, (min(at), max(at)), parts, additions)
            groups.append(Stiffeners(**kept, at=at) if len(alike) > 1 else group)
        return groups

    def _add(
        self,
        key: str,
        index: int,
        name: str,
        ends: tuple[float, float],
        parts: Parts,
        additions: Sequence[float | None],
    ) -> None:
        first, last = (self._line.place(distance)[0] for distance in ends)
        self.members.append(
            Member(self._layout.index, key, index, name, (first, last), parts, _least(additions))
        )
