"""A complete shell finite element model: a cut, extruded along the ship, and its loading.

The model runs from one mid-span to another, so its frames lie inside it and its ends are planes of
symmetry. It is loaded by prescribed displacements of the ends. This module also chooses the mesh
along the ship. A solver applies the `steps` in turn, and returns the axial force or bending moment
at each.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from hullcollapse.fe.models.cut import Cut, with_middles
from hullcollapse.fe.models.sizes import MIN_PER_SPAN, PER_HALF_WAVE, Sizes
from hullcollapse.utilities.arrays import Floats

# Stiffness of the frames against expansion of the section ÷ the stiffness of the plating.
EXPANSION_STIFFNESS = 0.02
# Increments of curvature ÷ the curvature at first yield. A run is stopped soon after its peak.
_STEPS = (0.16, 0.14, 0.12, 0.1, *[0.08] * 9, *(0.09 * 1.13**i for i in range(23)))
CURVATURES = tuple(accumulate(_STEPS))


@dataclass(frozen=True, eq=False)
class Model:
    """A cut extruded to a `length` in mm. The ends are at mid-span, and stay plane.

    If `side` is None, the model is in uniform axial compression and `steps` are strains. Otherwise
    it is in bending with no axial force: `side` is the unit direction towards the side in
    compression, and `steps` are curvatures in 1/mm.
    """

    cut: Cut
    length: float
    sizes: Sizes
    steps: tuple[float, ...]
    side: complex | None = None
    # Whether the neutral axis may rotate, so that there is no moment about the other axis.
    free_axis: bool = False

    @cached_property
    def frames(self) -> list[int]:
        """The numbers of frames in the model's length, one for each distinct span, ascending."""
        return sorted({support.frames for support in self.cut.frame_supports})

    @cached_property
    def stations(self) -> Floats:
        """The positions of the nodes along the model, from 0 to 1, including mid-side nodes.

        Each frame lies on the edge between two elements.
        """
        # One quadratic element can follow a half-wave, but not its collapse.
        wanted = (
            count * (1 if count in self.cut.minor_waves.get(point, ()) else PER_HALF_WAVE)
            for point, amplitudes in self.cut.deflections.items()
            for count in amplitudes
        )
        along = max(max(wanted, default=0), MIN_PER_SPAN * self.frames[-1])
        stops = {0.0, 1.0, *(round(s, 9) for count in self.frames for s in frame_stations(count))}
        ends = [0.0]
        for start, end in pairwise(sorted(stops)):
            ends += list(np.linspace(start, end, self.sizes.count(along * (end - start)) + 1)[1:])
        return np.array(with_middles(ends))

    @property
    def shell_count(self) -> int:
        """The number of shell elements."""
        return len(self.cut.shells) * (len(self.stations) // 2)


def frame_stations(count: int) -> list[float]:
    """The positions of `count` evenly spaced frames along the model, from 0 to 1."""
    return [(i + 0.5) / count for i in range(count)]
