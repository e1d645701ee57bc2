"""Other scantlings on the lines of a section that is already laid out and joined."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.joining.curvature import with_curvature
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import Layout, PanelLayout, overall_size

Member = TypeVar("Member", Plating, Stiffener)


def lines_of(geometry: Geometry) -> Any:
    """All that `replated` keeps as it is."""
    edges = [(e.start, e.end, e.first, e.last, e.plating.panel_index) for e in geometry.edges]
    bars = [[(s.root, s.normal) for s in own] for own in (geometry.stiffeners, geometry.cut_away)]
    members = geometry.corrosion.members if geometry.corrosion else ()
    faces = [addition.faces for *_, addition in members]
    return edges, bars, faces, geometry.loose, geometry.findings.items


def replated(geometry: Geometry, before: Section, section: Section) -> Geometry:
    """The geometry of `before` with the scantlings of `section`. It is for dividing only: it has
    no `layout` and no account of its `corrosion`.

    How near is near enough to join, or to remark on, goes by the thickness. So the caller must
    know that both sections have the same `lines_of`.
    """
    size, pairs = overall_size(section), enumerate(zip(before.panels, section.panels, strict=True))
    panels = {i: PanelLayout(section, i, size) for i, (old, new) in pairs if old is not new}
    restiffened = {i for i in panels if _of_bars(before.panels[i]) != _of_bars(section.panels[i])}

    @cache
    def strake(index: int, number: int, opening: bool) -> Plating:
        return panels[index].plating(panels[index].strakes[number], opening)

    @cache
    def group(index: int, number: int) -> Callable[..., Stiffener]:
        return panels[index].stiffener(number)

    def edge(old: Edge) -> Edge:
        was = old.plating
        if was.panel_index not in panels:
            return old
        plating = _corroding(strake(was.panel_index, was.strake_number, was.opening), was)
        return Edge(old.start, old.end, old.first, old.last, plating)

    def stiffener(old: Stiffener) -> Stiffener:
        if old.path[1] not in restiffened:
            return old
        make = group(*old.path[1::2])
        return _corroding(make(old.root, old.normal, angle=old.angle, flange=old.flange), old)

    edges = list(map(edge, geometry.edges))
    touched = [
        run
        for run in geometry.runs
        if any(edges[index].plating.panel_index in panels for index, _ in run.steps)
    ]
    return replace(
        geometry,
        layout=Layout(),
        edges=with_curvature(edges, touched),
        stiffeners=list(map(stiffener, geometry.stiffeners)),
        cut_away=list(map(stiffener, geometry.cut_away)),
        corrosion=None,
    )


def _of_bars(panel: Panel) -> list[Any]:
    """All that its stiffeners could take from it."""
    return [value for name, value in vars(panel).items() if name not in ("thickness", "strakes")]


def _corroding(new: Member, old: Member) -> Member:
    """With the addition that the compartments gave, unless it has its own."""
    if new.corrosion is None and old.corrosion is not None:
        return replace(new, corrosion=old.corrosion)
    return new
