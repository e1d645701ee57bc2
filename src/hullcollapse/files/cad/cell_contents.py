"""Mark each cell of a section with the compartment of the model that fills it."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from hullcollapse.files.cad.tracing import Keys, TracedCompartment
from hullcollapse.files.cad.wording import place, several
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.sections.corrosion.cells import Cells
from hullcollapse.sections.corrosion.spaces import inside
from hullcollapse.sections.joining.network import NEAR, Edge

_HOLDS = ("dry-bulk", "container-hold", "dry-space")
# A compartment that fills less than this share of a cell is only adjacent to it.
_MIN_SHARE = 0.1

_SHARED = FindingType(
    "assumed-space-kind",
    WARNING,
    "`count` cells contain compartments of different kinds",
    "No plating separates compartments of different kinds at {places}. Each such cell was given "
    "the kind of its largest compartment.",
    "Check that no plating is missing there.",
)
_OPEN = FindingType(
    "left-out-open-tanks",
    WARNING,
    "`count` compartments are not enclosed",
    "The compartments {names:8} were left out, because the plating does not enclose them.",
    "Their corrosion additions are missing. Check that no plating is missing around them.",
)


def mark_compartments(
    spaces: Sequence[TracedCompartment], edges: Sequence[Edge], half: bool
) -> tuple[list[Keys], list[Finding]]:
    """Return the section's `compartments`, and the findings on them."""
    cells, found, shared, placed = Cells(edges), [], [], set[TracedCompartment]()
    for cell in cells.shapes:
        shares = {space: space.shape.intersection(cell).area / cell.area for space in spaces}
        in_cell = [space for space in spaces if shares[space] > _MIN_SHARE]
        placed.update(in_cell)
        # Where one compartment lies within another, both outlines cover the cell. The inner counts.
        innermost = [
            space
            for space in in_cell
            if not any(_within(other, space, shares) for other in in_cell)
        ]
        if innermost and (point := _point(cell, half, cells.length_scale)) is not None:
            found.append((max(innermost, key=shares.__getitem__), point))
            if len({space.kind for space in innermost}) > 1:
                shared.append(place(point))
    for space, point in _open_holds(
        [space for space in spaces if space not in placed], cells, half
    ):
        placed.add(space)
        if point is not None:
            found.append((space, point))
    findings = []
    if shared:
        findings.append(_SHARED(count=len(shared), places=several(shared)))
    if lost := [space.name for space in spaces if space not in placed]:
        findings.append(_OPEN(count=len(lost), names=lost))
    keys = [
        {"kind": space.kind, "at": (at.real, at.imag), "name": space.name} for space, at in found
    ]
    return keys, findings


def _within(
    inner: TracedCompartment, outer: TracedCompartment, shares: dict[TracedCompartment, float]
) -> bool:
    return shares[inner] > 0.9 and inner.shape.area < 0.9 * outer.shape.area


def _open_holds(
    spaces: Sequence[TracedCompartment], cells: Cells, half: bool
) -> Iterator[tuple[TracedCompartment, complex | None]]:
    """Yield each cargo hold that is open at its hatch, with a point inside it."""
    for space in spaces:
        point = inside(
            space.shape.difference(cells.plating.buffer(NEAR * cells.length_scale)) or space.shape
        )
        if space.kind in _HOLDS and (hatch := cells.hatch_over(point)):
            cells.close(hatch)
            yield space, _point(cells.shapes[cells.at([point])[0]], half, cells.length_scale)


def _point(cell: Any, half: bool, length_scale: float) -> complex | None:
    """Return a point well inside the cell, to port in a half section. None for a sliver."""
    core = cell.buffer(-2 * length_scale)
    core = shapely.clip_by_rect(core, 0, -1e8, 1e8, 1e8) if half else core
    if core.is_empty:
        return None
    point, digits = inside(core), -1 if length_scale >= 10 else 0
    return complex(round(point.real, digits), round(point.imag, digits))
