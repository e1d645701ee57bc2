"""The contents of a block in block coordinates, and their placement in the drawing.

A block is read once, however often it is used. So its size is known, and a drawing that is too
large is refused, before any copy is made.
"""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import count, product
from typing import NamedTuple

import numpy as np

from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.display.clipping import Clip, area_within, clipped
from hullcollapse.files.dxf.display.counting import too_many_entities, too_many_lines
from hullcollapse.files.dxf.items import (
    BlockUse,
    DrawingItems,
    ScantlingLabel,
    StiffenerSymbol,
    Stroke,
    Wipeout,
)
from hullcollapse.files.dxf.notices import Notice
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.sections.layout.lines import unit
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

_FARTHEST = 1e12
# This many points of a curve use as much memory as one entity.
_POINTS_PER_ENTITY = 16
# Clipping one copy of a block costs as much time as this many entities, plus its corners and lines.
_ENTITIES_PER_CLIP = 20


class DrawnLine(NamedTuple):
    """The legs of one entity. The other fields are those of a `Stroke`."""

    legs: list[Floats]
    layer: str
    scantling: Scantling
    member: int | None
    width: float
    notices: tuple[Notice, ...]


class DrawnLabel(NamedTuple):
    scantling: Scantling
    points: Floats
    height: float


class DrawnLeader(NamedTuple):
    arrow_and_tail: Floats


class DrawnWipeout(NamedTuple):
    corners: Floats


class BlockReference(NamedTuple):
    """A block within another. An array has `counts` columns and rows, `steps` apart.

    The `matrix` is ezdxf's: a row of x, y, z and 1 is multiplied by it.
    """

    name: str
    contents: "BlockContents"
    matrix: Floats
    counts: tuple[int, int]
    steps: Floats
    clip: Clip | None


Item = DrawnLine | DrawnLabel | DrawnLeader | DrawnWipeout | StiffenerSymbol | BlockReference


@dataclass(eq=False)
class BlockContents:
    """The items of a block in their draw order, and totals that include the blocks within it."""

    items: list[Item] = field(default_factory=list)
    notices: Counter[Notice] = field(default_factory=Counter)
    # `pieces` counts lines, labels and the like. `entities` also counts references, clips, the
    # points of curves and the notices of inner blocks, so it measures the work of opening a block.
    pieces: int = 0
    entities: int = 0
    # The number of pieces that hullcollapse drew. Only the limits of a section apply to these.
    ours: int = 0
    depth: int = 0
    # Whether a CAD program hides any of its lines.
    hides_lines: bool = False

    def add(self, item: Item) -> None:
        """Add an item, and refuse the drawing if that takes it over a limit."""
        if isinstance(item, BlockReference):
            copies, inner = math.prod(item.counts), item.contents
            self.pieces += copies * inner.pieces
            # Only one copy can be the section that we drew.
            self.ours += inner.ours
            self.entities += copies * (1 + inner.entities) + len(inner.notices)
            if item.clip:
                clipping = _ENTITIES_PER_CLIP + len(item.clip.corners) + inner.pieces
                self.entities += copies * clipping
            self.depth = max(self.depth, inner.depth + 1)
            self.hides_lines |= inner.hides_lines
            for notice, times in inner.notices.items():
                self.notices[notice] += copies * times
        elif isinstance(item, DrawnLine):
            self.pieces += len(item.legs)
            if item.member is not None:
                self.ours += len(item.legs)
            self.entities += 1 + sum(len(leg) // _POINTS_PER_ENTITY for leg in item.legs)
        else:
            self.pieces += 1
            self.entities += len(item.corners) if isinstance(item, DrawnWipeout) else 1
        if self.entities > limits.DRAWING_ENTITIES:
            raise too_many_entities()
        if self.pieces - self.ours > limits.DRAWING_LINES:
            raise too_many_lines()
        self.items.append(item)


class Placement:
    """Expands all the blocks within `contents`, and projects the result onto the x-y plane."""

    def __init__(self, contents: BlockContents) -> None:
        self._order = count()
        self._lowest, self._highest = math.inf, -math.inf
        self.found = DrawingItems()
        self._place(contents, np.eye(4), None, self.found)

    @property
    def z_extent(self) -> float:
        """The distance in z between the lowest and the highest point of the lines."""
        return max(self._highest - self._lowest, 0.0)

    def _place(
        self, contents: BlockContents, matrix: Floats, use: BlockUse | None, into: DrawingItems
    ) -> None:
        for item in contents.items:
            order = next(self._order)
            if isinstance(item, DrawnLine):
                self._place_line(item, matrix, order, use, into)
            elif isinstance(item, BlockReference):
                self._place_reference(item, matrix, into)
            elif isinstance(item, DrawnLabel):
                height = item.height * math.hypot(*matrix[1, :3])
                into.labels.append(
                    ScantlingLabel(item.scantling, _projected(item.points, matrix), height, order)
                )
            elif isinstance(item, DrawnLeader):
                into.leaders.append(_projected(item.arrow_and_tail, matrix))
            elif isinstance(item, DrawnWipeout):
                into.masks.append(Wipeout(area_within(_projected(item.corners, matrix)), order))
            else:
                into.symbols.append(_placed_symbol(item, matrix, order))

    def _place_line(
        self, line: DrawnLine, matrix: Floats, order: int, use: BlockUse | None, into: DrawingItems
    ) -> None:
        entity = object()
        width = line.width and line.width * math.sqrt(abs(np.linalg.det(matrix[:2, :2])))
        for leg in line.legs:
            placed = _transformed(leg, matrix)
            heights = placed[:, 2].tolist()
            self._lowest = min(self._lowest, *heights)
            self._highest = max(self._highest, *heights)
            points = placed[:, 0] + 1j * placed[:, 1]
            if len(points) > 2 or points[0] == points[1]:
                points = points[np.diff(points, prepend=np.inf) != 0]
            if len(points) > 1:
                details = line.member, width, line.notices, order, use
                into.strokes.append(Stroke(points, line.layer, entity, line.scantling, *details))

    def _place_reference(
        self, reference: BlockReference, outer: Floats, into: DrawingItems
    ) -> None:
        if not reference.contents.pieces:
            return
        first, steps = reference.matrix @ outer, reference.steps @ outer[:3, :3]
        for row, column in product(*map(range, reference.counts[::-1])):
            matrix = first.copy()
            if row or column:
                matrix[3, :3] += (column, row) @ steps
            use = BlockUse(reference.name, next(self._order))
            if clip := reference.clip:
                self._place(reference.contents, matrix, use, unclipped := DrawingItems())
                into.extend(
                    clipped(unclipped, _projected(clip.corners, matrix), clip.inverted, use.name)
                )
            else:
                self._place(reference.contents, matrix, use, into)


def in_range(points: Floats) -> Floats:
    """Return the coordinates, or raise ValueError if no drawing can have them."""
    if not np.abs(points).max(initial=0.0) < _FARTHEST:
        raise ValueError("a coordinate is not a number, or is far too large")
    return points


def _transformed(points: Floats, matrix: Floats) -> Floats:
    return in_range(points @ matrix[:3, :3] + matrix[3, :3])


def _projected(points: Floats, matrix: Floats) -> Points:
    placed = _transformed(points, matrix)
    return np.asarray(placed[:, 0] + 1j * placed[:, 1])


def _placed_symbol(symbol: StiffenerSymbol, matrix: Floats, order: int) -> StiffenerSymbol:
    x_axis, y_axis = (complex(*row) for row in matrix[:2, :2].tolist())
    web, flange = (
        direction.real * x_axis + direction.imag * y_axis
        for direction in (symbol.web, symbol.flange)
    )
    if not web:
        raise ValueError(f"a block of {symbol.scantling} is at right angles to the x-y plane")
    root = complex(_projected(np.array([[symbol.root.real, symbol.root.imag, 0.0]]), matrix)[0])
    flange = unit(flange) if flange else 0j
    height = symbol.height * abs(web)
    return replace(symbol, root=root, web=unit(web), flange=flange, height=height, order=order)
