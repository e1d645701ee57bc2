"""The lines, labels and stiffener blocks that a drawing shows, in the drawing's units."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.notices import Notice
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.sections.joining.network import as_points


class BlockUse(NamedTuple):
    """One reference to a block. `number` distinguishes it from other references to the block."""

    name: str
    number: int


@dataclass(eq=False)
class Stroke:
    """One straight or curved leg of a line. The legs of one polyline have the same `entity`.

    `member` is the index of its stored member, in a drawing that hullcollapse wrote. `width` is the
    width with which it is drawn. Its `notices` go into the import log only if it turns out to be
    steel. `order` is its position in the draw order, and `block` is the innermost block that
    contains it.
    """

    points: Points
    layer: str
    entity: object
    scantling: Scantling
    member: int | None = None
    width: float = 0.0
    notices: tuple[Notice, ...] = ()
    order: int = 0
    block: BlockUse | None = None

    @cached_property
    def length(self) -> float:
        return polylines.length(self.points)


class ScantlingLabel(NamedTuple):
    """A text that gives scantlings. `points` are its insertion point and its two ends."""

    scantling: Scantling
    points: Points
    height: float
    order: int = 0

    @property
    def shape(self) -> Any:
        at_one_point = (self.points == self.points[0]).all()
        return as_points([self.points[0]])[0] if at_one_point else polylines.shape(self.points)


@dataclass(eq=False)
class StiffenerSymbol:
    """A stiffener that is drawn as a block. `height` is 0 if the block has no lines."""

    scantling: Scantling
    root: complex
    web: complex
    flange: complex
    height: float
    layer: str = "0"
    notices: tuple[Notice, ...] = ()
    order: int = 0

    def web_line(self, shortest: float) -> Points:
        """Return its root and its tip, which are at least `shortest` apart."""
        return np.array([self.root, self.root + self.web * max(self.height, shortest)])


class Wipeout(NamedTuple):
    """The area of a WIPEOUT, which hides all that comes before it in the draw order."""

    shape: Any
    order: int


@dataclass
class DrawingItems:
    """All the items that were read from a drawing, or from one of its blocks."""

    strokes: list[Stroke] = field(default_factory=list)
    labels: list[ScantlingLabel] = field(default_factory=list)
    symbols: list[StiffenerSymbol] = field(default_factory=list)
    # The arrowhead and the tail of each leader.
    leaders: list[Points] = field(default_factory=list)
    masks: list[Wipeout] = field(default_factory=list)
    notices: Counter[Notice] = field(default_factory=Counter)

    def extend(self, other: "DrawingItems") -> None:
        self.strokes += other.strokes
        self.labels += other.labels
        self.symbols += other.symbols
        self.leaders += other.leaders
        self.masks += other.masks
        self.notices.update(other.notices)
