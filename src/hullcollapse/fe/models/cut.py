"""The mesh of a cut through the steel. Drawn out along the ship, it is a model's mesh."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from hullcollapse.sections.layout.lines import unit


class ShellSection(NamedTuple):
    """What a shell is made of, in mm and MPa."""

    thickness: float
    modulus: float
    yield_stress: float

    def scaled(self, share: float) -> "ShellSection":
        """It carries this share of the force, and buckles at the same strain."""
        return ShellSection(self.thickness, self.modulus * share, self.yield_stress * share)


class Shell(NamedTuple):
    """One row of elements along the ship, by the points at its start, middle and end."""

    points: tuple[int, int, int]
    sheet: ShellSection


class Hold(NamedTuple):
    """Each of `frames` frames holds a point in a direction; a web's, only against its `root`."""

    point: int
    direction: complex
    frames: int
    root: int | None = None


class Guide(NamedTuple):
    """A line along the ship that stays straight in a direction.

    On a mirror plane it cannot turn either. One that is `fixed` stays where it is.
    """

    point: int
    direction: complex
    mirror: bool = False
    fixed: bool = False


@dataclass
class Cut:
    points: list[complex] = field(default_factory=list)
    shells: list[Shell] = field(default_factory=list)
    # A point that moves and turns with another, as a web's foot does with its plating.
    welds: list[tuple[int, int]] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    guides: list[Guide] = field(default_factory=list)
    # By point, and by the number of half-waves along the model: the initial deflection at its ends.
    deflections: dict[int, dict[int, complex]] = field(default_factory=lambda: defaultdict(dict))

    def point(self, place: complex) -> int:
        self.points.append(place)
        return len(self.points) - 1

    def row(self, points: Sequence[int], sheet: ShellSection) -> None:
        """Shells through an odd number of points."""
        for i in range(0, len(points) - 2, 2):
            self.shells.append(Shell((points[i], points[i + 1], points[i + 2]), sheet))

    def line(
        self, first: int, end: complex, shares: Sequence[float], sheet: ShellSection
    ) -> list[int]:
        """Straight shells from a point, which end at these shares of the way. Gives the points."""
        start = self.points[first]
        points = [first, *(self.point(start + s * (end - start)) for s in with_middles(shares)[1:])]
        self.row(points, sheet)
        return points

    def deflect(self, point: int, half_waves: int, by: complex) -> None:
        own = self.deflections[point]
        own[half_waves] = own.get(half_waves, 0) + by

    def carry(
        self, points: Iterable[int], root: int, about: complex, half_waves: int, turn: float
    ) -> None:
        """Deflect points with their root, and turn them about a place."""
        for point in points:
            for count, by in self.deflections[root].items():
                self.deflect(point, count, by)
            self.deflect(point, half_waves, 1j * turn * (self.points[point] - about))

    def total(self, name: str) -> float:
        """The sum of area × `modulus` or × `yield_stress`."""
        return sum(
            (
                abs(self.points[middle] - self.points[start])
                + abs(self.points[end] - self.points[middle])
            )
            * sheet.thickness
            * float(getattr(sheet, name))
            for (start, middle, end), sheet in self.shells
        )

    def tangents(self, shell: Shell) -> tuple[complex, complex, complex]:
        start, middle, end = (self.points[i] for i in shell.points)
        return (
            unit(4 * middle - 3 * start - end),
            unit(end - start),
            unit(start + 3 * end - 4 * middle),
        )


def with_middles(ends: Sequence[float]) -> list[float]:
    """From the ends of the shells in a row, 0 first, to all their points."""
    return [ends[0], *(s for a, b in pairwise(ends) for s in ((a + b) / 2, b))]
