"""How fine a mesh is, and how far from flat its steel starts."""

import math
from dataclasses import dataclass

import numpy as np

from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.model.method import DEFLECTION_LEVELS

ACROSS_FIELD, UP_WEB, TO_HALF_WAVE, LEAST_TO_SPAN = 6, 3, 3, 6
# A lone brick with reduced integration can deform without strain.
LEAST_IN_ROW = 2
# A stiffener's bow and sway ÷ its span, where the plating has its average deflection.
BOW, AVERAGE = 0.0015, DEFLECTION_LEVELS["average"]
# That of curved plating ÷ √(R t).
_SHELL_DEFLECTION = 0.04
# From one shell to the next, away from the supports of a wide field.
_GROWTH = 1.4


@dataclass(frozen=True)
class Sizes:
    """`deflection` is c in c β² t. `fineness` multiplies the number of shells each way."""

    deflection: float = AVERAGE
    fineness: float = 1.0

    def count(self, usual: float, least: int = 1) -> int:
        return max(math.ceil(max(usual, least) * self.fineness - 0.01), least)

    def even(self, usual: float, least: int = 1) -> list[float]:
        return list(np.linspace(0, 1, self.count(usual, least) + 1))

    def graded(self, breadth: float, length: float, across: float = ACROSS_FIELD) -> list[float]:
        """The ends of the shells from a support out to this breadth, as shares of it.

        `length` is the lesser side of their field. A wide one carries most near its supports.
        """
        first, rate = length / across, math.log(_GROWTH)
        near = min(breadth, length / 2)
        # The shells grow evenly, so their number is the integral of 1 ÷ size.
        close, far = near / first, math.log1p(rate * (breadth - near) / first) / rate
        steps = np.linspace(0, close + far, self.count(close + far) + 1)
        ends = np.minimum(steps, close) + np.expm1(rate * np.maximum(steps - close, 0)) / rate
        return list(ends / ends[-1])

    def plate(self, breadth: float, length: float, sheet: ShellSection) -> float:
        """c β² t, with β from the lesser side."""
        side = min(breadth, length)
        return self.deflection * side**2 / sheet.thickness * sheet.yield_stress / sheet.modulus

    def shell(self, radius: float, sheet: ShellSection) -> float:
        return _SHELL_DEFLECTION * math.sqrt(radius * sheet.thickness) * self.deflection / AVERAGE

    def bow(self, span: float) -> float:
        return BOW * span * self.deflection / AVERAGE

    def outstand(self, breadth: float, length: float, sheet: ShellSection) -> float:
        """At its free edge. A narrow one sways as far as a flat bar does."""
        return max(self.plate(breadth, length, sheet), self.bow(length))


def half_waves(length: float, breadth: float) -> int:
    """The odd number in which a plate buckles first. Odd, so that mid-span is a mirror plane."""
    return 2 * math.floor(math.hypot(1, length / breadth) / 2) + 1


def outstand_shape(share: float, aspect: float) -> float:
    """At a share of the way out. A narrow outstand turns as a whole; a wide one bows."""
    return float(np.interp(aspect, (0.5, 1), (share, math.sin(math.pi / 2 * share))))
