"""Mark each cell of a section with the compartment that fills it."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from hullcollapse.files.cad.tracing import Keys, Space
from hullcollapse.files.cad.wording import place, several
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.sections.corrosion.cells import Cells
from hullcollapse.sections.corrosion.spaces import inside
from hullcollapse.sections.joining.network import NEAR, Edge

_HOLDS = ("dry-bulk", "container-hold", "dry-space")
# A compartment that fills less of a cell than this only borders on it.
_BORDERS = 0.1

_SHARED = FindingType(
    "assumed-space-kind",
    WARNING,
    "`count` cells hold compartments of several kinds",
    "No plating parts compartments of different kinds, so the largest was taken: {places}.",
    "See that no plating is missing there.",
)
_OPEN = FindingType(
    "left-out-open-tanks",
    WARNING,
    "`count` compartments are not enclosed",
    "The plating does not enclose the compartments {names:8}.",
    "Their corrosion additions are missing: see that no plating is.",
)


def marks(
    spaces: Sequence[Space], edges: Sequence[Edge], half: bool
) -> tuple[list[Keys], list[Finding]]:
    cells, found, shared, placed = Cells(edges), [], [], set[Space]()
    for cell in cells.shapes:
        shares = {one: one.shape.intersection(cell).area / cell.area for one in spaces}
        own = [one for one in spaces if shares[one] > _BORDERS]
        placed.update(own)
        # Of one within another, the outer's outline holds both.
        own = [one for one in own if not any(_within(o, one, shares) for o in own)]
        if own and (point := _point(cell, half, cells.gauge)) is not None:
            found.append((max(own, key=shares.__getitem__), point))
            shared += [place(point)] * (len({one.kind for one in own}) > 1)
    for space, point in _holds([one for one in spaces if one not in placed], cells, half):
        placed.add(space)
        found += [(space, point)] if point is not None else []
    lost = [one.name for one in spaces if one not in placed]
    told = [_SHARED(count=len(shared), places=several(shared))] * bool(shared)
    told += [_OPEN(count=len(lost), names=lost)] * bool(lost)
    keys = [{"kind": one.kind, "at": (p.real, p.imag), "name": one.name} for one, p in found]
    return keys, told


def _within(inner: Space, outer: Space, shares: dict[Space, float]) -> bool:
    return shares[inner] > 0.9 and inner.shape.area < 0.9 * outer.shape.area


def _holds(
    spaces: Sequence[Space], cells: Cells, half: bool
) -> Iterator[tuple[Space, complex | None]]:
    """Those that are open at the hatch."""
    for space in spaces:
        point = inside(
            space.shape.difference(cells.plating.buffer(NEAR * cells.gauge)) or space.shape
        )
        if space.kind in _HOLDS and (hatch := cells.hatch_over(point)):
            cells.close(hatch)
            yield space, _point(cells.shapes[cells.at([point])[0]], half, cells.gauge)


def _point(cell: Any, half: bool, gauge: float) -> complex | None:
    """Well inside it, and to port in a half. A sliver has none."""
    core = cell.buffer(-2 * gauge)
    core = shapely.clip_by_rect(core, 0, -1e8, 1e8, 1e8) if half else core
    if core.is_empty:
        return None
    point, digits = inside(core), -int(gauge >= 10)
    return complex(round(point.real, digits), round(point.imag, digits))
