"""What a drawing holds, in its own units."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.sections.network import as_points


@dataclass(eq=False)
class Stroke:
    """One straight or curved leg. Those of one `entity` share it."""

    points: Points
    layer: str
    entity: object
    scantling: Scantling
    member: int | None = None

    @cached_property
    def length(self) -> float:
        return float(polylines.stations(self.points)[-1])


class Label(NamedTuple):
    """`points` are its own point and the ends of its line."""

    scantling: Scantling
    points: Points
    height: float

    @property
    def shape(self) -> Any:
        at_one_point = (self.points == self.points[0]).all()
        return as_points([self.points[0]])[0] if at_one_point else polylines.shape(self.points)


class Symbol(NamedTuple):
    """A stiffener that is a block."""

    scantling: Scantling
    root: complex
    web: complex
    flange: complex


@dataclass
class Found:
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    # Each leader's arrow and tail.
    leaders: list[Points] = field(default_factory=list)
    passed_over: Counter[str] = field(default_factory=Counter)

    def extend(self, other: "Found") -> None:
        self.strokes += other.strokes
        self.labels += other.labels
        self.symbols += other.symbols
        self.leaders += other.leaders
        self.passed_over.update(other.passed_over)
