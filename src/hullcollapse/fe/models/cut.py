"""The two-dimensional mesh of a cross-section, called a cut.

A cut has points on the mid-surface of the steel, and three-point (quadratic) segments between them.
Extruded along the ship, each point becomes a line of nodes and each segment becomes a row of shell
elements. The cut also lists the rigid links, the boundary conditions along the model and the
initial imperfections. Points are referred to by their index in `Cut.points`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from hullcollapse.sections.layout.lines import unit


class ShellSection(NamedTuple):
    """The thickness (mm) and material (MPa) of a shell.

    Only the finite strips model `residual_stress` and `pressure`.
    """

    thickness: float
    modulus: float
    yield_stress: float
    # The initial stress along the ship ÷ the yield stress, positive in tension.
    residual_stress: float = 0.0
    # In MPa. A positive pressure pushes the shell to its left, as seen from its first point.
    pressure: float = 0.0
    # The Ramberg-Osgood exponent of an alloy, whose proof stress is `yield_stress`. With 0, the
    # metal has a sharp yield point. Neither hardens beyond `yield_stress`.
    exponent: float = 0.0

    def scaled(self, share: float) -> "ShellSection":
        """A section that carries this share of the force, but buckles at the same strain."""
        return self._replace(modulus=self.modulus * share, yield_stress=self.yield_stress * share)


class Wave(NamedTuple):
    """One term of an initial deflection: `share` × its amplitude × cos(`half_waves` π s).

    See `Cut.minor_waves` for `minor`.
    """

    half_waves: int
    share: float = 1.0
    minor: bool = False


class Shell(NamedTuple):
    """One row of shell elements along the ship, given by its start, middle and end points."""

    points: tuple[int, int, int]
    shell_section: ShellSection


class FrameSupport(NamedTuple):
    """A boundary condition at the frames: a point cannot move in `direction` there.

    `frames` is the number of frames in the model's length (see `frame_stations`). If `root` is
    given, as it is for a web, the point is restrained only relative to that point.

    With a `rigidity`, which is E I in N mm², the frame bends and moves with the plating, and keeps
    a web straight. Only the finite strips model such a frame.
    """

    point: int
    direction: complex
    frames: int
    root: int | None = None
    rigidity: float = 0.0


class LineConstraint(NamedTuple):
    """A boundary condition along the model: the line of a point stays straight in `direction`.

    The line may translate as a whole, unless it is `fixed`. With `mirror` it lies on a plane of
    symmetry, so it cannot rotate about the ship's length either.
    """

    point: int
    direction: complex
    mirror: bool = False
    fixed: bool = False


@dataclass
class Cut:
    """The mesh of a cross-section. `points` are y + iz in mm, without the imperfections."""

    points: list[complex] = field(default_factory=list)
    shells: list[Shell] = field(default_factory=list)
    # Rigid links: the first point moves and rotates with the second, as a web does with plating.
    welds: list[tuple[int, int]] = field(default_factory=list)
    frame_supports: list[FrameSupport] = field(default_factory=list)
    line_constraints: list[LineConstraint] = field(default_factory=list)
    # What holds the frames that bend: pillars, and a bulkhead in the middle of this many frames.
    props: list[FrameSupport] = field(default_factory=list)
    bulkhead_frames: int = 0
    # The initial imperfection: deflections[point][n] is an amplitude, as y + iz in mm. The point
    # is displaced by the sum of amplitude × cos(n π s), where s runs from 0 to 1 along the model.
    deflections: dict[int, dict[int, complex]] = field(default_factory=lambda: defaultdict(dict))
    # Half-wave counts that are only a small part of a point's imperfection, and in which the
    # structure is not expected to buckle, by point. A mesh need not resolve their collapse.
    minor_waves: dict[int, set[int]] = field(default_factory=lambda: defaultdict(set))

    def point(self, place: complex) -> int:
        """Add a point, and return its index."""
        self.points.append(place)
        return len(self.points) - 1

    def row(self, points: Sequence[int], shell_section: ShellSection) -> None:
        """Add shells through an odd number of points."""
        for i in range(0, len(points) - 2, 2):
            self.shells.append(Shell((points[i], points[i + 1], points[i + 2]), shell_section))

    def line(
        self, first: int, end: complex, shares: Sequence[float], shell_section: ShellSection
    ) -> list[int]:
        """Add a straight line of shells from the point `first` to `end`, and return its points.

        `shares` are the edges of the shells, as fractions of the line from 0 to 1.
        """
        start = self.points[first]
        points = [first, *(self.point(start + s * (end - start)) for s in with_middles(shares)[1:])]
        self.row(points, shell_section)
        return points

    def deflect(self, point: int, waves: Iterable[Wave], amplitude: complex) -> None:
        """Add an initial deflection with this shape along the model."""
        amplitudes = self.deflections[point]
        for half_waves, share, minor in waves:
            if minor and half_waves not in amplitudes:
                self.minor_waves[point].add(half_waves)
            elif not minor and point in self.minor_waves:
                self.minor_waves[point].discard(half_waves)
            amplitudes[half_waves] = amplitudes.get(half_waves, 0) + share * amplitude

    def carry(
        self, points: Iterable[int], root: int, about: complex, waves: Sequence[Wave], turn: float
    ) -> None:
        """Give points the initial deflection of `root`, plus a small rotation `turn` in radians."""
        minor = self.minor_waves.get(root, ())
        for point in points:
            for count, amplitude in self.deflections[root].items():
                self.deflect(point, [Wave(count, minor=count in minor)], amplitude)
            self.deflect(point, waves, 1j * turn * (self.points[point] - about))

    def total(self, name: str) -> float:
        """The sum over the shells of area × `name`, which is "modulus" or "yield_stress", in N."""
        return sum(
            self.area(shell) * float(getattr(shell.shell_section, name)) for shell in self.shells
        )

    def area(self, shell: Shell) -> float:
        """The cross-sectional area of a shell, in mm²."""
        start, middle, end = (self.points[i] for i in shell.points)
        return (abs(middle - start) + abs(end - middle)) * shell.shell_section.thickness

    def tangents(self, shell: Shell) -> tuple[complex, complex, complex]:
        """The unit tangents at the three points of a shell."""
        start, middle, end = (self.points[i] for i in shell.points)
        return (
            unit(4 * middle - 3 * start - end),
            unit(end - start),
            unit(start + 3 * end - 4 * middle),
        )


def with_middles(ends: Sequence[float]) -> list[float]:
    """Insert the mid-side positions between the edges of a row of elements."""
    return [ends[0], *(s for a, b in pairwise(ends) for s in ((a + b) / 2, b))]
