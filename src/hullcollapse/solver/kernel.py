"""The compiled inner loop of Smith's method.

All is dimensionless. A fibre's strain is `shift + curvature * u + twist * v`, where u lies in the
plane of the moment and v across it. Each fibre remembers the straight segment of its curve that
it is on, and running sums hold the section's force and moments as linear functions of the three
unknowns. So a pass over the fibres does work only for the few that change segment.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.utilities.arrays import Floats, Integers, Mask
from hullcollapse.utilities.compiling import compiled

FORCE_TOLERANCE = 1e-9
MOMENT_TOLERANCE = 1e-8
# In multiples of the first-yield curvature.
LEAST_CURVATURE = 3.0
MOST_CURVATURE = 30.0
# A mast or a tall house yields long before its hull does, so the walk may go on to this.
_FARTHEST = 1000.0
# The peak is clearly passed when the moment has fallen to this share of it.
PASSED = 0.98
CURVATURE, SHIFT, TWIST, MOMENT = range(4)
_ITERATIONS = 200
# A brisk step adds up to one part in so many to the curvature.
_BRISK = 4
# It has found the peak when no step near that changes the moment by this share.
_LEVEL_TOP = 1e-5
_N, _U, _V, _NN, _NU, _NV, _UU, _UV, _VV = range(9)


class _State(NamedTuple):
    u: Floats
    v: Floats
    force: Floats
    yield_strain: Floats
    curve: Integers
    strain: Floats
    stress: Floats
    # Each curve's last point, without those that only repeat it.
    last: Integers
    segment: Integers
    low: Floats
    high: Floats
    offset: Floats
    slope: Floats
    sums: Floats
    # Whether each fibre has left its segment; the same bytes, eight at a time; and those fibres.
    off: NDArray[np.uint8]
    eights: NDArray[np.uint64]
    movers: Integers


@compiled
def _move(s: _State, shift: float, curvature: float, twist: float) -> None:
    """Put every fibre on the segment that holds its strain. Curves are flat beyond their ends."""
    us, vs, lows, highs, sums = s.u, s.v, s.low, s.high, s.sums
    strains, stresses, off, eights, movers = s.strain, s.stress, s.off, s.eights, s.movers
    count = 0
    # With no branch in it, this loop runs on several fibres at once.
    for fibre in range(len(us)):
        strain = shift + curvature * us[fibre] + twist * vs[fibre]
        off[fibre] = (strain < lows[fibre]) | (strain > highs[fibre])
    for block in range(len(eights)):
        if eights[block]:
            for fibre in range(8 * block, 8 * block + 8):
                movers[count] = fibre
                count += off[fibre]
    for mover in range(count):
        # An unsigned index spares the test for a negative one.
        i = np.uint64(movers[mover])
        u, v = us[i], vs[i]
        strain = shift + curvature * u + twist * v
        row, j, scale = np.uint64(s.curve[i]), s.segment[i], s.yield_strain[i]
        last = s.last[row]
        while j < last and strain >= strains[row, j + 1] * scale:
            j += 1
        while j >= 0 and strain < strains[row, j] * scale:
            j -= 1
        low = strains[row, j] * scale if j >= 0 else -np.inf
        high = strains[row, j + 1] * scale if j < last else np.inf
        slope, offset = 0.0, s.force[i] * stresses[row, max(j, 0)]
        if 0 <= j < last:
            slope = s.force[i] * (stresses[row, j + 1] - stresses[row, j]) / (high - low)
            offset -= slope * low
        more, stiffer = offset - s.offset[i], slope - s.slope[i]
        s.segment[i], lows[i], highs[i], s.offset[i], s.slope[i] = j, low, high, offset, slope
        sums[_N] += more
        sums[_U] += more * u
        sums[_V] += more * v
        sums[_NN] += stiffer
        sums[_NU] += stiffer * u
        sums[_NV] += stiffer * v
        sums[_UU] += stiffer * u * u
        sums[_UV] += stiffer * u * v
        sums[_VV] += stiffer * v * v


@compiled
def _next_guess(
    x: float, residual: float, slope: float, low: float, high: float, stride: float, count: int
) -> float:
    """Newton's step where it is safe. Else walk toward the root, or halve a known bracket."""
    step = -residual / slope if slope > 1e-12 else -np.sign(residual) * np.inf
    if high - low < np.inf:
        stalled = count > 20 and count % 2 == 0
        return x + step if low < x + step < high and not stalled else (low + high) / 2
    return x + min(max(step, -stride), stride)


@compiled
def _balance_force(s: _State, shift: float, curvature: float, twist: float, stride: float) -> float:
    """The nearest stable shift at which the axial force is zero, or NaN."""
    k, low, high = s.sums, -np.inf, np.inf
    # The last state's segments give a first correction without a pass over the fibres.
    force = k[_N] + k[_NN] * shift + k[_NU] * curvature + k[_NV] * twist
    if k[_NN] > 1e-12:
        shift -= min(max(force / k[_NN], -stride), stride)
    for count in range(_ITERATIONS):
        _move(s, shift, curvature, twist)
        force = k[_N] + k[_NN] * shift + k[_NU] * curvature + k[_NV] * twist
        if abs(force) <= FORCE_TOLERANCE:
            return shift
        low, high = (low, shift) if force > 0 else (shift, high)
        shift = _next_guess(shift, force, k[_NN], low, high, stride, count)
        stride *= 1.5
    return np.nan


@compiled
def _step(
    s: _State, before: Floats, curvature: float, free_neutral_axis: bool, after: Floats
) -> bool:
    """Balance the section at a new curvature, starting from the last neutral axis."""
    k, low, high = s.sums, -np.inf, np.inf
    growth = curvature / before[CURVATURE] if before[CURVATURE] > 0 else 0.0
    shift, twist = before[SHIFT] * growth, before[TWIST] * growth
    stride = reach = curvature - before[CURVATURE]
    for count in range(_ITERATIONS):
        shift = _balance_force(s, shift, curvature, twist, reach)
        if np.isnan(shift):
            return False
        cross = k[_V] + k[_NV] * shift + k[_UV] * curvature + k[_VV] * twist
        if not free_neutral_axis or abs(cross) <= MOMENT_TOLERANCE:
            after[CURVATURE], after[SHIFT], after[TWIST] = curvature, shift, twist
            after[MOMENT] = k[_U] + k[_NU] * shift + k[_UU] * curvature + k[_UV] * twist
            return True
        low, high = (low, twist) if cross > 0 else (twist, high)
        slope = k[_VV] - k[_NV] ** 2 / k[_NN] if k[_NN] > 1e-12 else k[_VV]
        twist = _next_guess(twist, cross, slope, low, high, stride, count)
        stride *= 1.5
    return False


@compiled
def _refine(
    s: _State, start: Floats, end: float, free_neutral_axis: bool, brisk: bool, best: Floats
) -> None:
    """Walk again from `start` to the curvature `end` in ever finer steps, keeping the best."""
    rows = np.empty((9, 4))
    for column in range(4):
        rows[0, column] = start[column]
    while end - rows[0, CURVATURE] > 1e-5:
        first, top, rise = rows[0, CURVATURE], 0, 0.0
        _move(s, rows[0, SHIFT], first, rows[0, TWIST])
        for i in range(1, 9):
            if not _step(s, rows[i - 1], first + (end - first) * i / 8, free_neutral_axis, rows[i]):
                rise = np.inf
                break
            top = i if rows[i, MOMENT] > rows[top, MOMENT] else top
            rise = max(rise, abs(rows[i, MOMENT] - rows[i - 1, MOMENT]))
        better = rows[top, MOMENT] > best[MOMENT]
        end = first + (end - first) * min(top + 1, 8) / 8
        for column in range(4):
            best[column] = rows[top, column] if better else best[column]
            rows[0, column] = rows[max(top - 1, 0), column]
        if brisk and rise < _LEVEL_TOP * best[MOMENT]:
            break


@compiled
def _reserve(s: _State, row: Floats) -> float:
    """The most that the fibres which are still short of yield could add to the moment."""
    total = 0.0
    for i in range(len(s.u)):
        strain = row[SHIFT] + row[CURVATURE] * s.u[i] + row[TWIST] * s.v[i]
        if abs(strain) < s.yield_strain[i] and s.slope[i] > 0:
            total += (s.force[i] - abs(s.offset[i] + s.slope[i] * strain)) * abs(strain)
    return total / float(row[CURVATURE])


@compiled
def last_points(strain: Floats, stress: Floats) -> Integers:
    """Where each row begins to repeat its last point."""
    last = np.empty(len(strain), np.int64)
    for row in range(len(strain)):
        low, high = -1, strain.shape[1] - 1
        while high - low > 1:
            j = (low + high) // 2
            same = strain[row, j] == strain[row, -1] and stress[row, j] == stress[row, -1]
            low, high = (low, j) if same else (j, high)
        last[row] = high
    return last


@compiled
def trace(
    u: Floats,
    v: Floats,
    force: Floats,
    yield_strain: Floats,
    curve: Integers,
    strain: Floats,
    stress: Floats,
    last: Integers,
    steps: int,
    free_neutral_axis: bool,
    brisk: bool,
) -> tuple[Floats, Floats, bool]:
    """One row for each step, the refined peak's row, and whether balance was kept to the end.

    Where only the peak is wanted, a `brisk` walk takes longer steps while the moment falls.
    """
    n = len(u)
    off = np.zeros(n // 8 * 8 + 8, np.uint8)
    s = _State(
        u, v, force, yield_strain, curve, strain, stress, last, np.zeros(n, np.int64),
        np.full(n, np.inf), np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(9),
        off, off.view(np.uint64), np.zeros(len(off), np.int64),
    )  # fmt: skip
    # Three times as many even steps, and 3 ln (1000/3) times as many growing ones.
    rows = np.zeros((22 * steps, 4))
    even = int(LEAST_CURVATURE * steps)
    count, top, balanced, reached = 1, 0, True, 1
    while rows[count - 1, CURVATURE] < _FARTHEST:
        # Far past yield, steps grow with the curvature.
        before = rows[count - 1, CURVATURE]
        curvature = reached / steps if reached <= even else before * (1 + 1 / even)
        if not _step(s, rows[count - 1], curvature, free_neutral_axis, rows[count]):
            balanced = False
            break
        moment = rows[count, MOMENT]
        top = count if moment > rows[top, MOMENT] else top
        count += 1
        # A second peak may be the higher, so a fall alone does not end the walk.
        falling = moment < PASSED * rows[top, MOMENT] and moment <= rows[count - 2, MOMENT]
        if curvature >= MOST_CURVATURE or (falling and reached >= even):
            slack = 1 / PASSED if curvature >= MOST_CURVATURE else 1.0
            if moment + _reserve(s, rows[count - 1]) < slack * rows[top, MOMENT]:
                break
        stride = min(reached // _BRISK, even - reached) if brisk and falling else 1
        reached += max(stride, 1)
    best = rows[top].copy()
    # A lesser summit between two steps may be the true one.
    for i in range(1, count - 1):
        moment, rise = rows[i, MOMENT], rows[i, MOMENT] - rows[i - 1, MOMENT]
        summit = rise > 1e-9 and moment - rows[i + 1, MOMENT] > 0
        if summit and moment > (1 - 2 / steps) * rows[top, MOMENT]:
            _refine(s, rows[i - 1], rows[i + 1, CURVATURE], free_neutral_axis, brisk, best)
    return rows[:count], best, balanced


@compiled
def peaks(
    u: Floats,
    v: Floats,
    force: Floats,
    yield_strain: Floats,
    curve: Integers,
    strain: Floats,
    stress: Floats,
    steps: int,
    free_neutral_axis: bool,
) -> tuple[Floats, Mask]:
    """The peak of each of many sections, in one call so that the GIL stays free."""
    moment, passed = np.empty(len(u)), np.empty(len(u), np.bool_)
    last = last_points(strain, stress)
    for i in range(len(u)):
        rows, best, _ = trace(
            u[i],
            v[i],
            force[i],
            yield_strain[i],
            curve[i],
            strain,
            stress,
            last,
            steps,
            free_neutral_axis,
            True,
        )
        moment[i], passed[i] = best[MOMENT], rows[-1, MOMENT] < PASSED * best[MOMENT]
    return moment, passed
