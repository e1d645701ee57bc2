"""A cut drawn out to a length, and how its two ends are moved."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullcollapse.fe.models.cut import Cut, with_middles
from hullcollapse.fe.models.sizes import LEAST_TO_SPAN, TO_HALF_WAVE, Sizes
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class Model:
    """The ends are at mid-span, and stay plane.

    With no `side`, they close up evenly, and `steps` are strains. Else they turn, so that the side
    in that direction shortens, and `steps` are curvatures: the axial force is then zero.
    """

    cut: Cut
    length: float
    sizes: Sizes
    steps: tuple[float, ...]
    side: complex | None = None
    # Whether the neutral axis may turn, so that no moment acts across `side`.
    free_axis: bool = False

    @cached_property
    def frames(self) -> list[int]:
        return sorted({hold.frames for hold in self.cut.holds})

    @cached_property
    def stations(self) -> Floats:
        """Those of the nodes along it, from 0 to 1. Each frame lies between two elements."""
        waves = [count for own in self.cut.deflections.values() for count in own]
        along = max(
            TO_HALF_WAVE * max(waves, default=1),
            LEAST_TO_SPAN * self.frames[-1],
        )
        stops = {0.0, 1.0, *(round(s, 9) for count in self.frames for s in frame_stations(count))}
        ends = [0.0]
        for start, end in pairwise(sorted(stops)):
            ends += list(np.linspace(start, end, self.sizes.count(along * (end - start)) + 1)[1:])
        return np.array(with_middles(ends))

    @property
    def shell_count(self) -> int:
        return len(self.cut.shells) * (len(self.stations) // 2)


def frame_stations(count: int) -> list[float]:
    return [(i + 0.5) / count for i in range(count)]
