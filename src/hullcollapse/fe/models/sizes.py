"""The mesh density, and the amplitudes and shapes of the initial imperfections.

The models of single panels and of whole sections both use these values, so that they can be
compared. There are imperfections for a plate field, an outstand, curved plating, and the bow and
sway of a stiffener. Lengths are in mm.
"""

import math
from dataclasses import dataclass

import numpy as np

from hullcollapse.fe.models.cut import ShellSection, Wave
from hullcollapse.model.method import DEFLECTION_LEVELS

# The default numbers of elements: across a plate field, up a web, along a half-wave of the
# imperfection, and at least along a span.
ACROSS_FIELD, UP_WEB, PER_HALF_WAVE, MIN_PER_SPAN = 6, 3, 3, 6
# A single element with reduced integration has hourglass modes, so a row has at least two.
MIN_IN_ROW = 2
# A stiffener's bow and sway ÷ its span, at the average level of initial deflection.
BOW, AVERAGE = 0.0015, DEFLECTION_LEVELS["average"]
# The initial deflection of curved plating ÷ √(R t), at the same level.
_SHELL_DEFLECTION = 0.04
# The ratio of the widths of adjacent elements, away from the supports of a wide plate field.
_GROWTH = 1.4


@dataclass(frozen=True)
class Sizes:
    """The level of the initial imperfections, and the mesh density.

    `deflection` is c in the plate deflection c β² t; the other imperfections scale with it.
    `fineness` multiplies the number of elements in each direction. `shape` is the method's
    `deflection_shape`.
    """

    deflection: float = AVERAGE
    fineness: float = 1.0
    shape: str = "buckling"

    def count(self, default: float, minimum: int = 1) -> int:
        """The number of elements at this fineness, given the default number."""
        return max(math.ceil(max(default, minimum) * self.fineness - 0.01), minimum)

    def even(self, default: float, minimum: int = 1) -> list[float]:
        """The edges of a row of equal elements, from 0 to 1."""
        return list(np.linspace(0, 1, self.count(default, minimum) + 1))

    def graded(self, breadth: float, length: float, across: float = ACROSS_FIELD) -> list[float]:
        """The edges of the elements from a support out to `breadth`, as fractions of it.

        `length` is the shorter side of the plate field. A wide field carries most of its load near
        its supports, so the elements are smallest there.
        """
        first, rate = length / across, math.log(_GROWTH)
        near = min(breadth, length / 2)
        # The element size grows linearly, so the number of elements is the integral of 1 ÷ size.
        close, far = near / first, math.log1p(rate * (breadth - near) / first) / rate
        steps = np.linspace(0, close + far, self.count(close + far) + 1)
        ends = np.minimum(steps, close) + np.expm1(rate * np.maximum(steps - close, 0)) / rate
        return list(ends / ends[-1])

    def plate(self, breadth: float, length: float, shell_section: ShellSection) -> float:
        """The initial deflection of a plate field, c β² t, with β from its shorter side."""
        side = min(breadth, length)
        return (
            self.deflection
            * side**2
            / shell_section.thickness
            * shell_section.yield_stress
            / shell_section.modulus
        )

    def shell(self, radius: float, shell_section: ShellSection) -> float:
        """The initial deflection of curved plating."""
        return (
            _SHELL_DEFLECTION
            * math.sqrt(radius * shell_section.thickness)
            * self.deflection
            / AVERAGE
        )

    def bow(self, span: float) -> float:
        """The initial bow of a stiffener, which is also its sideways sway."""
        return BOW * span * self.deflection / AVERAGE

    def outstand(self, breadth: float, length: float, shell_section: ShellSection) -> float:
        """The initial deflection of a free edge. It is at least the sway of a flat bar."""
        return max(self.plate(breadth, length, shell_section), self.bow(length))

    def plate_waves(self, buckling: int, frames: int = 1) -> list[Wave]:
        """The shape of a flat plate field that buckles in this number of half-waves in a span.

        The realistic shape is Eq. 4 of Li, Kim and Benson 2021a. Its last term has two more
        half-waves than the buckling mode, instead of one, to keep mid-span a plane of symmetry.
        """
        if self.shape == "buckling":
            return [Wave(buckling * frames)]
        return [
            _sine(1, 0.8, frames),
            _sine(buckling, 0.2, frames),
            _sine(buckling + 2, 0.01, frames, minor=True),
        ]

    def sway_waves(self, span: float, height: float, frames: int) -> list[Wave]:
        """The shape of a stiffener's sway. The realistic shape is Eq. 6 of the same paper."""
        if self.shape == "buckling":
            return [Wave(frames)]
        return [_sine(1, 0.8, frames), _sine(half_waves(span, height), 0.2, frames, minor=True)]


def _sine(count: int, share: float, frames: int, minor: bool = False) -> Wave:
    """The term share × sin(count π x/a), with x from a frame, as a cosine from mid-span."""
    return Wave(count * frames, share * (-1) ** (count // 2), minor)


def half_waves(length: float, breadth: float) -> int:
    """The odd number of half-waves in which a plate buckles first.

    The number is odd so that mid-span is a plane of symmetry.
    """
    return 2 * math.floor(math.hypot(1, length / breadth) / 2) + 1


def outstand_shape(share: float, aspect: float) -> float:
    """The deflection of an outstand ÷ that of its free edge, at a `share` of its breadth.

    `aspect` is breadth ÷ length. A narrow outstand rotates rigidly, and a wide one bends.
    """
    return float(np.interp(aspect, (0.5, 1), (share, math.sin(math.pi / 2 * share))))
