"""The interface to a class rule's table of corrosion additions. Sizes are in mm."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from hullcollapse.findings.finding import Finding
from hullcollapse.model.ship import Ship
from hullcollapse.sections.corrosion.spaces import Space


class Face(NamedTuple):
    """The corrosion addition for one face of a member, and the row of the table that gave it."""

    about: str
    value: float
    unconfirmed: bool = False


class Exposure(NamedTuple):
    """What one face of a member is exposed to."""

    # The compartment, or None for the outside of the hull.
    space: Space | None
    z: float
    # The upward component of the face's unit normal.
    upward: float
    # Whether both faces of the member are in the same cell.
    internal: bool
    face_plate: bool = False


@dataclass(frozen=True)
class CorrosionTable(ABC):
    """A rule's corrosion additions for one ship, with the sea up to the height `waterline`.

    A rule that has such a table subclasses this.
    """

    # The rule's name and its formula for the total addition, as the report shows them.
    title: ClassVar[str]
    formula: ClassVar[str]
    # The addition for a member that is not made of steel.
    reserve: ClassVar[float]
    # Whether the `_corrosion` keys of [ship.overrides] replace its values.
    takes_overrides: ClassVar[bool] = False

    ship: Ship
    waterline: float

    @abstractmethod
    def face(self, exposure: Exposure) -> Face:
        """The addition for one face."""

    @abstractmethod
    def total(self, first: Face, second: Face) -> tuple[float, str]:
        """The addition for a member with these two faces, and its calculation."""

    def levels(self, space: Space | None) -> tuple[float, ...]:
        """The heights at which the addition for a face towards this space may change."""
        return (self.waterline,) if space is None else ()

    def findings(self) -> Iterable[Finding]:
        """The findings to report if any member's addition uses an unconfirmed value."""
        return ()

    def kind_of(self, exposure: Exposure) -> str:
        """The kind of compartment that a face is exposed to, or "sea" or "open-air"."""
        if exposure.space:
            return exposure.space.kind
        return "sea" if exposure.z < self.waterline else "open-air"
