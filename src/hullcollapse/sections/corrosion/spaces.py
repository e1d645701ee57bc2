"""Give each cell the compartment that marks it, and join the cells of one tank."""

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

_HOLDS = ("dry-bulk", "container-hold", "dry-space", "accommodation", "open-air", "sea")
# An open hollow that takes up this share of the section is probably a hold.
_HOLLOW = 0.15

_UNMARKED = FindingType(
    "space-not-marked",
    WARNING,
    "`count` spaces have no compartment, and are taken as of the kind `name`",
    "No compartment marks the {what} at {places}, which was taken as {name}.",
    "Its corrosion additions may be too small: mark it in `compartments`.",
)
_CLOSED = FindingType(
    "hatch-closed",
    NOTE,
    "the open space `name` was closed at this height, mm; a warning for a tank",
    "The {name} space at {place} is open, and was closed across its hatch at z = {value:g}.",
    "If it should be enclosed, see that its plating is joined.",
)


@dataclass(frozen=True, eq=False)
class Space:
    """One cell. `top` is that of the whole tank that it is a part of."""

    kind: str
    name: str | None
    marked: bool
    shape: Any
    floor: float
    ceiling: float
    top: float


class Spaces:
    """`beside` has for each edge the cells to its left and right, which index `spaces`."""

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
        owners = self._owners(marks)
        self._through_openings(owners)
        self.spaces = list(self._spaces(owners))
        self._tell_of_unmarked()

    def _marks(self, given: Sequence[Compartment]) -> Iterator[tuple[int, Compartment, complex]]:
        for number, compartment in enumerate(given):
            yield number, compartment, (point := complex(*compartment.at))
            if self._symmetric and point.real:
                yield number, compartment, -point.conjugate()

    def _enclose(self, number: int, compartment: Compartment, point: complex) -> None:
        cells, path = self.cells, ("compartments", number, "at")
        if cells.plating.distance(as_points([point])[0]) <= TOUCHING * cells.gauge:
            cause = f"{where(point)} lies on plating; give a point inside the space"
            raise InputError(Problem(cause, path))
        if cells.at([point]) != [OUTSIDE]:
            return
        if not (hatch := cells.hatch_over(point)):
            cause = f"{where(point)} lies in no space: is it inside the hull, and in mm?"
            raise InputError(Problem(cause, path))
        cells.close(hatch)
        told = _CLOSED(
            name=compartment.kind, value=round(hatch[0].bounds[1], 1), place=where(point)
        )
        self.findings.append(told.as_note() if compartment.kind in _HOLDS else told.as_warning())

    def _owners(self, marks: Sequence[tuple[int, Compartment, complex]]) -> dict[int, Compartment]:
        owners: dict[int, Compartment] = {}
        for (number, one, _), cell in zip(marks, self.cells.at([m[2] for m in marks]), strict=True):
            if (first := owners.setdefault(cell, one)).kind != one.kind:
                cause = (
                    f"marks as {one.kind} the space that the point at {where(complex(*first.at))} "
                    f"marks as {first.kind}; if plating parts them, see that it is joined"
                )
                raise InputError(Problem(cause, ("compartments", number, "at")))
        return owners

    def _through_openings(self, owners: dict[int, Compartment]) -> None:
        """A cell with no mark of its own is part of the space that a manhole opens it to."""
        pairs = zip(self._edges, self.beside, strict=True)
        opened = [two for edge, two in pairs if edge.plating.opening and OUTSIDE not in two]
        ways = [*opened, *(two[::-1] for two in opened)]
        while more := {to: owners[at] for at, to in ways if at in owners and to not in owners}:
            owners |= more

    def _spaces(self, owners: dict[int, Compartment]) -> Iterator[Space]:
        tanks, shapes = Groups(), self.cells.shapes
        names = {cell: (one.kind, (one.name or "").casefold()) for cell, one in owners.items()}
        for one, other in set(self.beside):
            if one in names and names[one] == names.get(other):
                tanks.join(one, other)
        heights = shapely.bounds(shapes).reshape(-1, 4)[:, 1::2].round(2).tolist()
        # In rising order, so that each tank keeps its highest.
        rising = sorted(range(len(shapes)), key=lambda cell: heights[cell][1])
        tops = {tanks.find(cell): heights[cell][1] for cell in rising}
        for cell, shape in enumerate(shapes):
            owner, (floor, ceiling) = owners.get(cell), heights[cell]
            kind, name = (owner.kind, owner.name) if owner else ("void", None)
            yield Space(
                kind, name, owner is not None, shape, floor, ceiling, tops[tanks.find(cell)]
            )

    def _tell_of_unmarked(self) -> None:
        cells = self.cells
        # Less than this is a sliver between plates that meet.
        least = (NEAR * cells.gauge) ** 2
        enclosed = [inside(s.shape) for s in self.spaces if not s.marked and s.shape.area > least]
        hollows = [point for point in cells.pockets(_HOLLOW) if cells.hatch_over(point)]
        for points, what, kind in ((enclosed, "space", "void"), (hollows, "hold", "open air")):
            own = [p for p in points if not self._symmetric or p.real > -cells.gauge]
            places = "; ".join(where(complex(round(p.real), round(p.imag))) for p in own[:8])
            if own:
                places += f" and {len(own) - 8} more" * (len(own) > 8)
                self.findings.append(_UNMARKED(count=len(own), name=kind, what=what, places=places))


def inside(shape: Any) -> complex:
    """A point well inside it."""
    point = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
    return complex(point.x, point.y)
