"""Assign each cell to the compartment whose point lies in it, and group the cells of a tank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import shapely

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.compartment import Compartment
from hullcollapse.model.section import Section
from hullcollapse.sections.corrosion.cells import OUTSIDE, Cells
from hullcollapse.sections.joining.network import NEAR, TOUCHING, Edge, Groups, as_points
from hullcollapse.sections.layout.lines import unit, where

_MAY_BE_OPEN = ("dry-bulk", "container-hold", "dry-space", "accommodation", "open-air", "sea")
# An open recess that covers this fraction of the section is probably a hold.
_MIN_HOLD_SHARE = 0.15

_UNMARKED = FindingType(
    "space-not-marked",
    WARNING,
    "`count` spaces have no compartment, and are assumed to be of the kind `name`",
    "No compartment marks the {what} at {places}, which was taken as {name}.",
    "The corrosion additions there may be too small: add the space to `compartments`.",
)
_CLOSED = FindingType(
    "hatch-closed",
    NOTE,
    "the open space `name` was closed at this height, mm; a warning for a tank",
    "The {name} space at {place} is open, and was closed across its hatch at z = {value:g}.",
    "If the space should be enclosed, check that its plating is joined.",
)


@dataclass(frozen=True, eq=False)
class Space:
    """One cell and its contents. `top` is the top of the whole tank that contains the cell."""

    kind: str
    name: str | None
    marked: bool
    shape: Any
    floor: float
    ceiling: float
    top: float


class Spaces:
    """The spaces of a section. `beside` has the indices of those left and right of each edge."""

    def __init__(self, section: Section, edges: Sequence[Edge]) -> None:
        self._symmetric, self._edges, self.findings = section.symmetric, edges, list[Finding]()
        self.cells = cells = Cells(edges)
        marks = list(self._marks(section.compartments))
        for mark in marks:
            self._enclose(*mark)
        sides = [
            cells.beside(edge.point(0.5), turn * unit(edge.end - edge.start or 1))
            for edge in cells.edges
            for turn in (1j, -1j)
        ]
        found = cells.at(sides)
        self.beside = list(zip(found[::2], found[1::2], strict=True))
        owners = self._compartments_by_cell(marks)
        self._extend_through_openings(owners)
        self.spaces = list(self._spaces(owners))
        self._report_unmarked()

    def _marks(
        self, compartments: Sequence[Compartment]
    ) -> Iterator[tuple[int, Compartment, complex]]:
        """Each compartment with its index and its point, and again for the point's mirror image."""
        for number, compartment in enumerate(compartments):
            yield number, compartment, (point := complex(*compartment.at))
            if self._symmetric and point.real:
                yield number, compartment, -point.conjugate()

    def _enclose(self, number: int, compartment: Compartment, point: complex) -> None:
        cells, path = self.cells, ("compartments", number, "at")
        if cells.plating.distance(as_points([point])[0]) <= TOUCHING * cells.length_scale:
            cause = f"{where(point)} lies on plating; give a point inside the space"
            raise InputError(Problem(cause, path))
        if cells.at([point]) != [OUTSIDE]:
            return
        if not (hatch := cells.hatch_over(point)):
            cause = (
                f"{where(point)} is not in any space; check that it is inside the hull and in mm"
            )
            raise InputError(Problem(cause, path))
        cells.close(hatch)
        finding = _CLOSED(
            name=compartment.kind, value=round(hatch[0].bounds[1], 1), place=where(point)
        )
        self.findings.append(
            finding.as_note() if compartment.kind in _MAY_BE_OPEN else finding.as_warning()
        )

    def _compartments_by_cell(
        self, marks: Sequence[tuple[int, Compartment, complex]]
    ) -> dict[int, Compartment]:
        owners: dict[int, Compartment] = {}
        for (number, compartment, _), cell in zip(
            marks, self.cells.at([m[2] for m in marks]), strict=True
        ):
            if (first := owners.setdefault(cell, compartment)).kind != compartment.kind:
                cause = (
                    f"this {compartment.kind} point is in the same space as the {first.kind} "
                    f"point at {where(complex(*first.at))}; if plating separates them, check "
                    "that the plating is joined"
                )
                raise InputError(Problem(cause, ("compartments", number, "at")))
        return owners

    def _extend_through_openings(self, owners: dict[int, Compartment]) -> None:
        """Give an unmarked cell the compartment to which an opening, such as a manhole, leads."""
        pairs = zip(self._edges, self.beside, strict=True)
        connected = [
            cells for edge, cells in pairs if edge.plating.opening and OUTSIDE not in cells
        ]
        passages = [*connected, *(cells[::-1] for cells in connected)]
        while reached := {
            target: owners[source]
            for source, target in passages
            if source in owners and target not in owners
        }:
            owners |= reached

    def _spaces(self, owners: dict[int, Compartment]) -> Iterator[Space]:
        tanks, shapes = Groups(), self.cells.shapes
        names = {
            cell: (owner.kind, (owner.name or "").casefold()) for cell, owner in owners.items()
        }
        for left, right in set(self.beside):
            if left in names and names[left] == names.get(right):
                tanks.join(left, right)
        heights = shapely.bounds(shapes).reshape(-1, 4)[:, 1::2].round(2).tolist()
        # Sort by height, so that the highest cell of each tank sets the tank's top.
        rising = sorted(range(len(shapes)), key=lambda cell: heights[cell][1])
        tops = {tanks.find(cell): heights[cell][1] for cell in rising}
        for cell, shape in enumerate(shapes):
            owner, (floor, ceiling) = owners.get(cell), heights[cell]
            kind, name = (owner.kind, owner.name) if owner else ("void", None)
            yield Space(
                kind, name, owner is not None, shape, floor, ceiling, tops[tanks.find(cell)]
            )

    def _report_unmarked(self) -> None:
        cells = self.cells
        # A cell with less area than this is a sliver between plates that meet.
        min_area = (NEAR * cells.length_scale) ** 2
        enclosed = [
            inside(s.shape) for s in self.spaces if not s.marked and s.shape.area > min_area
        ]
        open_holds = [point for point in cells.pockets(_MIN_HOLD_SHARE) if cells.hatch_over(point)]
        for points, what, kind in ((enclosed, "space", "void"), (open_holds, "hold", "open air")):
            reported = [p for p in points if not self._symmetric or p.real > -cells.length_scale]
            places = "; ".join(where(complex(round(p.real), round(p.imag))) for p in reported[:8])
            if reported:
                if len(reported) > 8:
                    places += f" and {len(reported) - 8} more"
                self.findings.append(
                    _UNMARKED(count=len(reported), name=kind, what=what, places=places)
                )


def inside(shape: Any) -> complex:
    """A point well inside a polygon."""
    point = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
    return complex(point.x, point.y)
