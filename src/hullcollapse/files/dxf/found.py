"""What a drawing shows, in its own units."""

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
    """One reference to a block. The number tells it from the block's other references."""

    name: str
    number: int


@dataclass(eq=False)
class Stroke:
    """One straight or curved leg. Those of one `entity` share it.

    `member` is its number in a drawing that this program wrote, and `width` is how wide it is
    drawn. The account gives its `notices` if it proves to be steel. `order` is its place in the
    draw order, and `block` is the innermost block that holds it.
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


class Label(NamedTuple):
    """`points` are its own point and the ends of its line."""

    scantling: Scantling
    points: Points
    height: float
    order: int = 0

    @property
    def shape(self) -> Any:
        at_one_point = (self.points == self.points[0]).all()
        return as_points([self.points[0]])[0] if at_one_point else polylines.shape(self.points)


@dataclass(eq=False)
class Symbol:
    """A stiffener that is a block. `height` is 0 if the block has no lines."""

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


class Mask(NamedTuple):
    """The area of a WIPEOUT, which hides all that comes before it in the draw order."""

    shape: Any
    order: int


@dataclass
class Found:
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    # Each leader's arrow and tail.
    leaders: list[Points] = field(default_factory=list)
    masks: list[Mask] = field(default_factory=list)
    notices: Counter[Notice] = field(default_factory=Counter)

    def extend(self, other: "Found") -> None:
        self.strokes += other.strokes
        self.labels += other.labels
        self.symbols += other.symbols
        self.leaders += other.leaders
        self.masks += other.masks
        self.notices.update(other.notices)
