"""What every criterion for stress or buckling provides, so that the checks can treat them alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from hullcollapse.rules.checks import CalculationStep
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows
from hullcollapse.utilities.units import METRE

# What a member is made from: a strake's plating, a stiffener, or the number of a table's element.
MemberSource = Plating | Stiffener | int


@dataclass(frozen=True, eq=False)
class MemberLines(Rows):
    """The lines that show the members in a drawing, in mm. A member may have several lines."""

    start: Points
    end: Points
    # The number of the member that the line belongs to.
    member: Integers
    is_stiffener: Mask
    # The `MemberSource` that the member is named after. A plate field may span several strakes.
    source: NDArray[np.object_]


def source_column(sources: Iterable[MemberSource]) -> NDArray[np.object_]:
    return np.fromiter(sources, object)


class MemberWorking(NamedTuple):
    """The calculation for one member. Its utilisation is `demand` ÷ `capacity`."""

    # The member in words, from `strake_name` or `stiffener_name`.
    member: str
    demand: float
    capacity: float
    unit: str
    steps: tuple[CalculationStep, ...]
    # The factors that depend on the member, such as the material factor k, by their symbols.
    factors: dict[str, float]
    # The symbols of the unconfirmed values that were used.
    unconfirmed: tuple[str, ...] = ()


class MemberCriterion(Protocol):
    """One criterion, prepared for the members of one section. It has at least one member.

    The loads are totals of still water and waves, in kNm and kN. A hogging moment is positive. No
    utilisation may fall as a load grows, because the permissible loads are found by a search.
    """

    @property
    def lines(self) -> MemberLines: ...

    def utilisations(self, moment_kNm: float, shear_kN: float) -> Floats:
        """The utilisation of every member. It is finite and not negative."""

    def working(self, member: int, moment_kNm: float, shear_kN: float) -> MemberWorking:
        """The calculation that gives the utilisation of one member."""


def _place(point: complex) -> str:
    y, z = (round(value / METRE, 3) + 0.0 for value in (point.real, point.imag))
    return f"y = {y:.3f} m, z = {z:.3f} m"


def short_name(member: Plating | Stiffener) -> str:
    """Name a strake or a stiffener without its position."""
    if isinstance(member, Stiffener):
        return f"{member.spelling} on {member.panel.name}"
    number = f", strake {member.strake_number + 1}" if len(member.panel.strakes) > 1 else ""
    return f"{member.panel.name}{number}"


def strake_name(plating: Plating, point: complex) -> str:
    """Name a strake, and a point y + iz on it, which is given in mm."""
    return f"{short_name(plating)} ({plating.thickness:g} mm) at {_place(point)}"


def stiffener_name(stiffener: Stiffener) -> str:
    """Name a stiffener by its profile, its panel and the position of its root."""
    return f"{short_name(stiffener)} at {_place(stiffener.root)}"
