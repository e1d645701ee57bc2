"""Apply new scantlings to a section that is already laid out and joined."""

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
    """The parts of a geometry that `replated` does not change, for comparing two geometries."""
    edges = [(e.start, e.end, e.first, e.last, e.plating.panel_index) for e in geometry.edges]
    positions = [
        [(s.root, s.normal) for s in stiffeners]
        for stiffeners in (geometry.stiffeners, geometry.cut_away)
    ]
    members = geometry.corrosion.members if geometry.corrosion else ()
    faces = [addition.faces for *_, addition in members]
    return edges, positions, faces, geometry.loose, geometry.findings.items


def replated(geometry: Geometry, before: Section, section: Section) -> Geometry:
    """Return `geometry`, which is that of `before`, with the scantlings of `section`.

    The result can only be divided into elements: its `layout` is empty and its `corrosion` is None.

    The tolerances for joints and findings depend on the plate thickness, so the caller must make
    sure that both sections have the same `lines_of`.
    """
    size, pairs = overall_size(section), enumerate(zip(before.panels, section.panels, strict=True))
    panels = {i: PanelLayout(section, i, size) for i, (old, new) in pairs if old is not new}
    restiffened = {
        i
        for i in panels
        if _stiffener_inputs(before.panels[i]) != _stiffener_inputs(section.panels[i])
    }

    @cache
    def strake(index: int, number: int, opening: bool) -> Plating:
        return panels[index].plating(panels[index].strakes[number], opening)

    @cache
    def group(index: int, number: int) -> Callable[..., Stiffener]:
        return panels[index].stiffener(number)

    def edge(old: Edge) -> Edge:
        old_plating = old.plating
        if old_plating.panel_index not in panels:
            return old
        plating = _with_compartment_addition(
            strake(old_plating.panel_index, old_plating.strake_number, old_plating.opening),
            old_plating,
        )
        return Edge(old.start, old.end, old.first, old.last, plating)

    def stiffener(old: Stiffener) -> Stiffener:
        if old.path[1] not in restiffened:
            return old
        make_stiffener = group(*old.path[1::2])
        return _with_compartment_addition(
            make_stiffener(old.root, old.normal, angle=old.angle, flange=old.flange), old
        )

    edges = list(map(edge, geometry.edges))
    changed_runs = [
        run
        for run in geometry.runs
        if any(edges[index].plating.panel_index in panels for index, _ in run.steps)
    ]
    return replace(
        geometry,
        layout=Layout(),
        edges=with_curvature(edges, changed_runs),
        stiffeners=list(map(stiffener, geometry.stiffeners)),
        cut_away=list(map(stiffener, geometry.cut_away)),
        corrosion=None,
    )


def _stiffener_inputs(panel: Panel) -> list[Any]:
    """The values of a panel that could affect its stiffeners."""
    return [value for name, value in vars(panel).items() if name not in ("thickness", "strakes")]


def _with_compartment_addition(new: Member, old: Member) -> Member:
    """Keep the corrosion addition from the compartments, unless the new member has its own."""
    if new.corrosion is None and old.corrosion is not None:
        return replace(new, corrosion=old.corrosion)
    return new
