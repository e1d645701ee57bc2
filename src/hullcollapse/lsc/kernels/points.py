"""The loop of `floor.floored`."""

import numpy as np

from hullcollapse.utilities.arrays import Floats, Mask
from hullcollapse.utilities.compiling import compiled

# Of a point: how far the floor is above the curve there, and whether the point is the curve's.
_STRAIN, _STRESS, _GAP, _OWN = range(4)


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
def _compare(x: Floats, y: Floats, floor_x: Floats, floor_y: Floats, both: Floats) -> float:
    """Fill `both` with the points of a curve and its floor, in order. Gives the greatest gap."""
    i, j, most = 0, 0, 0.0
    for k in range(len(both)):
        if own := j == len(floor_x) or (i < len(x) and x[i] <= floor_x[j]):
            place, value, least = x[i], y[i], _stress_at(floor_x, floor_y, j, x[i])
            i += 1
        else:
            place, value, least = floor_x[j], _stress_at(x, y, i, floor_x[j]), floor_y[j]
            j += 1
        both[k, _STRAIN], both[k, _STRESS] = place, value
        both[k, _GAP], both[k, _OWN] = least - value, own
        most = max(most, least - value)
    return most


@compiled
def _raise(both: Floats, fade: float, strain: Floats, stress: Floats) -> int:
    """Write the raised curve, and give the number of its points."""
    count, last, gap = 0, len(both) - 1, both[:, _GAP]
    for k in range(last + 1):
        strain[count], stress[count] = both[k, _STRAIN], both[k, _STRESS] + fade * max(gap[k], 0.0)
        # A point of the lower curve lies on a straight line, unless the two cross beside it.
        raised = gap[k] > 0
        lower = (raised == (both[k, _OWN] > 0)) & ((fade == 1) | (not raised))
        crossing = ((gap[k - 1] > 0) != raised) | ((gap[min(k + 1, last)] > 0) != raised)
        count += (k == 0) | (k == last) | crossing | (not lower)
    return count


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
    rows, other = len(fade), bare_strain.shape[1] + 1
    floor, both = np.empty((2, other)), np.empty((strain.shape[1] + other, 4))
    places, held = np.empty((rows, len(both))), np.empty((rows, len(both)))
    lengths, lifted, count = np.ones(rows, np.int64), np.zeros(rows, np.bool_), 0
    for row in range(rows):
        if fade[row] == 0:
            continue
        _floor(bare_strain[row], bare_stress[row], plate[row], hard[row], scale[row], floor)
        if fade[row] * _compare(strain[row], stress[row], floor[0], floor[1], both) > 1e-9:
            lengths[count] = _raise(both, fade[row], places[count], held[count])
            lifted[row], count = True, count + 1
    width = lengths.max()
    for row in range(count):
        last = lengths[row] - 1
        places[row, last:width], held[row, last:width] = places[row, last], held[row, last]
    return places[:count, :width], held[:count, :width], lifted
