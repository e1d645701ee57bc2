"""The loop of `floor.floored`."""

import numpy as np

from hullcollapse.arrays import Floats, Mask
from hullcollapse.compiling import compiled


@compiled
def _stress_at(strain: Floats, stress: Floats, after: int, place: float) -> float:
    """Between a point and the one before it. A curve is flat beyond its ends."""
    low, high = np.uint64(max(after - 1, 0)), np.uint64(min(after, len(strain) - 1))
    gap = strain[high] - strain[low]
    share = (place - strain[low]) / gap if gap > 0 else 0.0
    return float(stress[low] + share * (stress[high] - stress[low]))


@compiled
def _floor(
    strain: Floats, stress: Floats, plate: float, hard: float, scale: float, floor: Floats
) -> None:
    """Of plate and hard corner together, with a point where the corner yields."""
    before = int(np.searchsorted(strain, 1.0, side="right"))
    for j in range(len(strain)):
        k = j + (j >= before)
        floor[0, k], floor[1, k] = strain[j] * scale, plate * stress[j] + hard * min(strain[j], 1)
    floor[0, before] = scale
    floor[1, before] = plate * _stress_at(strain, stress, before, 1.0) + hard


@compiled
def lift(
    strain: Floats,
    stress: Floats,
    bare_strain: Floats,
    bare_stress: Floats,
    plate: Floats,
    hard: Floats,
    scale: Floats,
    fade: Floats,
) -> tuple[Floats, Floats, Mask]:
    """The curves that rise, by `fade` of the way to their floors; and which they are."""
    own, other = strain.shape[1], bare_strain.shape[1] + 1
    places, held = np.empty((len(fade), own + other)), np.empty((len(fade), own + other))
    floor, lifted, count = np.empty((2, other)), np.zeros(len(fade), np.bool_), 0
    for row in range(len(fade)):
        if fade[row] == 0:
            continue
        _floor(bare_strain[row], bare_stress[row], plate[row], hard[row], scale[row], floor)
        x, y, floor_x, floor_y = strain[row], stress[row], floor[0], floor[1]
        # Go through the points of both in order.
        i, j, most = 0, 0, 0.0
        for k in range(own + other):
            if j == other or (i < own and x[i] <= floor_x[j]):
                place, value, least = x[i], y[i], _stress_at(floor_x, floor_y, j, x[i])
                i += 1
            else:
                place, value, least = floor_x[j], _stress_at(x, y, i, floor_x[j]), floor_y[j]
                j += 1
            more = fade[row] * max(least - value, 0.0)
            places[count, k], held[count, k], most = place, value + more, max(most, more)
        lifted[row] = most > 1e-9
        count += int(most > 1e-9)
    return places[:count], held[:count], lifted
