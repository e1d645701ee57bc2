"""The compiled loop of `lower_bound.apply_lower_bound`."""

import numpy as np

from hullcollapse.utilities.arrays import Floats, Mask
from hullcollapse.utilities.compiling import compiled

# The columns of `merged`, which lists the points of both a curve and its lower bound: the strain,
# the curve's stress, the bound minus the curve, and 1 if the point belongs to the curve.
_STRAIN, _STRESS, _GAP, _ON_CURVE = range(4)


@compiled
def _stress_at(strain: Floats, stress: Floats, after: int, at_strain: float) -> float:
    """Interpolate between the points `after` − 1 and `after`. A curve is level beyond its ends."""
    low, high = np.uint64(max(after - 1, 0)), np.uint64(min(after, len(strain) - 1))
    gap = strain[high] - strain[low]
    share = (at_strain - strain[low]) / gap if gap > 0 else 0.0
    return float(stress[low] + share * (stress[high] - stress[low]))


@compiled
def _fill_bound(
    strain: Floats, stress: Floats, plate: float, hard: float, scale: float, bound: Floats
) -> None:
    """Fill `bound` with `plate` × the given plate curve + `hard` × a hard corner's curve.

    Row 0 is the strain and row 1 the stress. One point is added, where the hard corner yields.
    """
    yield_point = int(np.searchsorted(strain, 1.0, side="right"))
    for j in range(len(strain)):
        k = j if j < yield_point else j + 1
        bound[0, k], bound[1, k] = strain[j] * scale, plate * stress[j] + hard * min(strain[j], 1)
    bound[0, yield_point] = scale
    bound[1, yield_point] = plate * _stress_at(strain, stress, yield_point, 1.0) + hard


@compiled
def _merge(x: Floats, y: Floats, bound_x: Floats, bound_y: Floats, merged: Floats) -> float:
    """Fill `merged` with the points of a curve and its bound in order. Return the largest gap."""
    i, j, largest_gap = 0, 0, 0.0
    for k in range(len(merged)):
        if on_curve := j == len(bound_x) or (i < len(x) and x[i] <= bound_x[j]):
            strain, stress, bound = x[i], y[i], _stress_at(bound_x, bound_y, j, x[i])
            i += 1
        else:
            strain, stress, bound = bound_x[j], _stress_at(x, y, i, bound_x[j]), bound_y[j]
            j += 1
        merged[k, _STRAIN], merged[k, _STRESS] = strain, stress
        merged[k, _GAP], merged[k, _ON_CURVE] = bound - stress, on_curve
        largest_gap = max(largest_gap, bound - stress)
    return largest_gap


@compiled
def _fill_raised(merged: Floats, weight: float, strain: Floats, stress: Floats) -> int:
    """Fill `strain` and `stress` with the raised curve, and return its number of points."""
    count, last, gap = 0, len(merged) - 1, merged[:, _GAP]
    for k in range(last + 1):
        strain[count] = merged[k, _STRAIN]
        stress[count] = merged[k, _STRESS] + weight * max(gap[k], 0.0)
        # Where the result follows only the higher of the two curves, a point of the lower curve
        # lies on a straight line. It is dropped, unless the two curves cross beside it.
        raised = gap[k] > 0
        redundant = (raised == (merged[k, _ON_CURVE] > 0)) & ((weight == 1) | (not raised))
        crossing = ((gap[k - 1] > 0) != raised) | ((gap[min(k + 1, last)] > 0) != raised)
        if (k == 0) | (k == last) | crossing | (not redundant):
            count += 1
    return count


@compiled
def raise_to_bound(
    strain: Floats,
    stress: Floats,
    plate_strain: Floats,
    plate_stress: Floats,
    plate: Floats,
    hard: Floats,
    scale: Floats,
    weight: Floats,
) -> tuple[Floats, Floats, Mask]:
    """Raise each curve where it is below its lower bound, by `weight` times the difference.

    The bound is `plate` × the curve of the unstiffened plating + `hard` × that of a hard corner,
    with its strains multiplied by `scale`. Return the strains and stresses of only those curves
    that were raised, and a mask of their rows.
    """
    rows, bound_points = len(weight), plate_strain.shape[1] + 1
    bound, merged = np.empty((2, bound_points)), np.empty((strain.shape[1] + bound_points, 4))
    new_strain, new_stress = np.empty((rows, len(merged))), np.empty((rows, len(merged)))
    lengths, raised, count = np.ones(rows, np.int64), np.zeros(rows, np.bool_), 0
    for row in range(rows):
        if weight[row] == 0:
            continue
        _fill_bound(plate_strain[row], plate_stress[row], plate[row], hard[row], scale[row], bound)
        if weight[row] * _merge(strain[row], stress[row], bound[0], bound[1], merged) > 1e-9:
            lengths[count] = _fill_raised(merged, weight[row], new_strain[count], new_stress[count])
            raised[row], count = True, count + 1
    width = lengths.max()
    # A shorter curve repeats its last point.
    for row in range(count):
        last = lengths[row] - 1
        new_strain[row, last:width] = new_strain[row, last]
        new_stress[row, last:width] = new_stress[row, last]
    return new_strain[:count, :width], new_stress[:count, :width], raised
