"""The compiled inner loop of Smith's method, described under "The solver" in docs/theory.md.

`trace` raises the curvature in steps, finds the neutral axis at each step, and returns the moments.
`smith.py` scales the input and converts the results, so everything here is dimensionless. The
curvature is 1 at first yield, and the yield forces of the fibres sum to 1.

A fibre's strain is `axial_strain + curvature * u + cross_curvature * v`. The coordinate u lies in
the plane of the moment, and v lies across it. For a given curvature, the axial strain must make the
axial force zero. If the neutral axis may rotate, the cross curvature must also make the cross
moment zero.

The load-shortening curves consist of straight segments. While no fibre leaves its segment, the
force and the moments are linear in the three strain variables. The coefficients are kept as running
sums, so an iteration updates only the few fibres that move to another segment.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullcollapse.utilities.arrays import Floats, Integers, Mask
from hullcollapse.utilities.compiling import compiled

# The section is in equilibrium when its axial force and cross moment are below these values.
_FORCE_TOLERANCE = 1e-9
_MOMENT_TOLERANCE = 1e-8
_MAX_ITERATIONS = 200
# Up to this curvature, the steps are equal and the solver does not stop.
_MIN_CURVATURE = 3.0
# From this curvature, the solver stops as soon as the moment can gain no more than 2 %.
_LATE_CURVATURE = 30.0
# A mast or a tall deckhouse yields long before the hull does, so the curvature may rise this far.
_MAX_CURVATURE = 1000.0
# The peak is clearly passed when the moment has fallen to this share of it.
PASSED_PEAK = 0.98
# A coarse step adds at most the curvature ÷ this number.
_COARSE_STEP_DIVISOR = 4
# With coarse steps, a peak is found when no step near it changes the moment by this share.
_COARSE_PEAK_TOLERANCE = 1e-5
# Each round of refining a peak divides the interval around it into this many steps.
_REFINING_STEPS = 8

# The columns of a *point*, which is one equilibrium state on the moment-curvature curve.
CURVATURE, AXIAL_STRAIN, CROSS_CURVATURE, MOMENT = range(4)
# The running sums. On its segment, a fibre's force is `intercept + stiffness * strain`.
# _N, _U and _V are the sums of intercept × 1, u and v. The other six form the tangent stiffness
# matrix. They are the sums of stiffness × 1, u, v, u², uv and v².
_N, _U, _V, _NN, _NU, _NV, _UU, _UV, _VV = range(9)


class _State(NamedTuple):
    """The input arrays, and the working arrays that change as the section bends."""

    # For each fibre: its coordinates, its force and strain at yield, and the row of its curve.
    u: Floats
    v: Floats
    yield_force: Floats
    yield_strain: Floats
    curve: Integers
    # For each curve: a row of strains and a row of stresses, as ratios to yield, and the index of
    # its last point. A short curve is padded by repeating that point.
    strain: Floats
    stress: Floats
    last_point: Integers
    # For each fibre: the index of the point at which its segment starts, or −1 before the first
    # point; the strains at the two ends of that segment; and the line of its force on that segment.
    segment: Integers
    low_strain: Floats
    high_strain: Floats
    intercept: Floats
    stiffness: Floats
    # The running sums, indexed by _N to _VV.
    sums: Floats
    # For each fibre, 1 if it has left its segment. `moved_blocks` views the same bytes in blocks
    # of eight, so that one test can skip eight fibres. `moved_fibres` has room for their indices.
    moved: NDArray[np.uint8]
    moved_blocks: NDArray[np.uint64]
    moved_fibres: Integers


@compiled
def _update_segments(
    state: _State, axial_strain: float, curvature: float, cross_curvature: float
) -> None:
    """Put each fibre on the segment that includes its strain, and update the running sums.

    Beyond either end of its curve, a fibre keeps the stress of that end.
    """
    all_u, all_v, lows, highs = state.u, state.v, state.low_strain, state.high_strain
    strains, stresses, sums = state.strain, state.stress, state.sums
    moved, moved_blocks, moved_fibres = state.moved, state.moved_blocks, state.moved_fibres
    # This loop has no branch, so the processor can run it on several fibres at once.
    for fibre in range(len(all_u)):
        strain = axial_strain + curvature * all_u[fibre] + cross_curvature * all_v[fibre]
        moved[fibre] = (strain < lows[fibre]) | (strain > highs[fibre])
    # List the fibres that moved. The entry of any other fibre is overwritten by the next entry.
    moved_count = 0
    for block in range(len(moved_blocks)):
        if moved_blocks[block]:
            for fibre in range(8 * block, 8 * block + 8):
                moved_fibres[moved_count] = fibre
                moved_count += moved[fibre]

    for entry in range(moved_count):
        # An unsigned index saves numba's test for a negative index.
        i = np.uint64(moved_fibres[entry])
        u, v = all_u[i], all_v[i]
        strain = axial_strain + curvature * u + cross_curvature * v
        row, j, yield_strain = np.uint64(state.curve[i]), state.segment[i], state.yield_strain[i]
        last = state.last_point[row]
        while j < last and strain >= strains[row, j + 1] * yield_strain:
            j += 1
        while j >= 0 and strain < strains[row, j] * yield_strain:
            j -= 1
        low = strains[row, j] * yield_strain if j >= 0 else -np.inf
        high = strains[row, j + 1] * yield_strain if j < last else np.inf
        stiffness, intercept = 0.0, state.yield_force[i] * stresses[row, max(j, 0)]
        if 0 <= j < last:
            stress_rise = stresses[row, j + 1] - stresses[row, j]
            stiffness = state.yield_force[i] * stress_rise / (high - low)
            intercept -= stiffness * low

        added_intercept = intercept - state.intercept[i]
        added_stiffness = stiffness - state.stiffness[i]
        state.segment[i], lows[i], highs[i] = j, low, high
        state.intercept[i], state.stiffness[i] = intercept, stiffness
        sums[_N] += added_intercept
        sums[_U] += added_intercept * u
        sums[_V] += added_intercept * v
        sums[_NN] += added_stiffness
        sums[_NU] += added_stiffness * u
        sums[_NV] += added_stiffness * v
        sums[_UU] += added_stiffness * u * u
        sums[_UV] += added_stiffness * u * v
        sums[_VV] += added_stiffness * v * v


@compiled
def _next_guess(
    guess: float,
    residual: float,
    slope: float,
    low: float,
    high: float,
    max_step: float,
    iteration: int,
) -> float:
    """Take one step towards the nearest root at which the residual rises, which is a stable root.

    Until `low` and `high` bracket the root, this is Newton's step, limited to `max_step`. After
    that, the bracket is halved whenever Newton's step would leave it or makes slow progress.
    """
    step = -residual / slope if slope > 1e-12 else -np.sign(residual) * np.inf
    if high - low < np.inf:
        stalled = iteration > 20 and iteration % 2 == 0
        return guess + step if low < guess + step < high and not stalled else (low + high) / 2
    return guess + min(max(step, -max_step), max_step)


@compiled
def _balance_force(
    state: _State, axial_strain: float, curvature: float, cross_curvature: float, max_step: float
) -> float:
    """Find the nearest stable axial strain at which the axial force is zero, or return NaN."""
    k, low, high = state.sums, -np.inf, np.inf
    # The previous segments give a first correction, without a pass over the fibres.
    force = k[_N] + k[_NN] * axial_strain + k[_NU] * curvature + k[_NV] * cross_curvature
    if k[_NN] > 1e-12:
        axial_strain -= min(max(force / k[_NN], -max_step), max_step)
    for iteration in range(_MAX_ITERATIONS):
        _update_segments(state, axial_strain, curvature, cross_curvature)
        force = k[_N] + k[_NN] * axial_strain + k[_NU] * curvature + k[_NV] * cross_curvature
        if abs(force) <= _FORCE_TOLERANCE:
            return axial_strain
        low, high = (low, axial_strain) if force > 0 else (axial_strain, high)
        axial_strain = _next_guess(axial_strain, force, k[_NN], low, high, max_step, iteration)
        max_step *= 1.5
    return np.nan


@compiled
def _find_equilibrium(
    state: _State, previous: Floats, curvature: float, free_neutral_axis: bool, point: Floats
) -> bool:
    """Fill in the `point` at a new curvature, and return whether equilibrium was found.

    The search starts from the neutral axis of the `previous` point.
    """
    k, low, high = state.sums, -np.inf, np.inf
    growth = curvature / previous[CURVATURE] if previous[CURVATURE] > 0 else 0.0
    axial_strain = previous[AXIAL_STRAIN] * growth
    cross_curvature = previous[CROSS_CURVATURE] * growth
    max_step = curvature_step = curvature - previous[CURVATURE]
    for iteration in range(_MAX_ITERATIONS):
        axial_strain = _balance_force(
            state, axial_strain, curvature, cross_curvature, curvature_step
        )
        if np.isnan(axial_strain):
            return False
        cross_moment = k[_V] + k[_NV] * axial_strain + k[_UV] * curvature + k[_VV] * cross_curvature
        if not free_neutral_axis or abs(cross_moment) <= _MOMENT_TOLERANCE:
            moment = k[_U] + k[_NU] * axial_strain + k[_UU] * curvature + k[_UV] * cross_curvature
            point[CURVATURE], point[AXIAL_STRAIN] = curvature, axial_strain
            point[CROSS_CURVATURE], point[MOMENT] = cross_curvature, moment
            return True
        low, high = (low, cross_curvature) if cross_moment > 0 else (cross_curvature, high)
        # This is the cross bending stiffness while the axial force stays zero.
        slope = k[_VV] - k[_NV] ** 2 / k[_NN] if k[_NN] > 1e-12 else k[_VV]
        cross_curvature = _next_guess(
            cross_curvature, cross_moment, slope, low, high, max_step, iteration
        )
        max_step *= 1.5
    return False


@compiled
def _refine_peak(
    state: _State,
    start: Floats,
    end: float,
    free_neutral_axis: bool,
    coarse_steps: bool,
    peak: Floats,
) -> None:
    """Search from the point `start` to the curvature `end`, and put any higher point into `peak`.

    Each round repeats the two steps around the highest point, in finer steps.
    """
    points = np.empty((_REFINING_STEPS + 1, 4))
    for column in range(4):
        points[0, column] = start[column]
    while end - points[0, CURVATURE] > 1e-5:
        first, highest, largest_change = points[0, CURVATURE], 0, 0.0
        _update_segments(state, points[0, AXIAL_STRAIN], first, points[0, CROSS_CURVATURE])
        for i in range(1, _REFINING_STEPS + 1):
            curvature = first + (end - first) * i / _REFINING_STEPS
            if not _find_equilibrium(state, points[i - 1], curvature, free_neutral_axis, points[i]):
                largest_change = np.inf
                break
            highest = i if points[i, MOMENT] > points[highest, MOMENT] else highest
            largest_change = max(largest_change, abs(points[i, MOMENT] - points[i - 1, MOMENT]))
        is_higher = points[highest, MOMENT] > peak[MOMENT]
        end = first + (end - first) * min(highest + 1, _REFINING_STEPS) / _REFINING_STEPS
        for column in range(4):
            peak[column] = points[highest, column] if is_higher else peak[column]
            points[0, column] = points[max(highest - 1, 0), column]
        if coarse_steps and largest_change < _COARSE_PEAK_TOLERANCE * peak[MOMENT]:
            break


@compiled
def _elastic_reserve(state: _State, point: Floats) -> float:
    """The maximum that the fibres which have not yet yielded or buckled could add to the moment."""
    total = 0.0
    for i in range(len(state.u)):
        strain = point[AXIAL_STRAIN] + point[CURVATURE] * state.u[i]
        strain += point[CROSS_CURVATURE] * state.v[i]
        if abs(strain) < state.yield_strain[i] and state.stiffness[i] > 0:
            force = state.intercept[i] + state.stiffness[i] * strain
            total += (state.yield_force[i] - abs(force)) * abs(strain)
    # A fibre's lever arm about the neutral axis is its strain ÷ the curvature.
    return total / float(point[CURVATURE])


@compiled
def last_points(strain: Floats, stress: Floats) -> Integers:
    """The index of each curve's last point, ignoring the padding that repeats that point."""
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
    yield_force: Floats,
    yield_strain: Floats,
    curve: Integers,
    strain: Floats,
    stress: Floats,
    last_point: Integers,
    steps: int,
    free_neutral_axis: bool,
    coarse_steps: bool,
) -> tuple[Floats, Floats, bool]:
    """Bend one section past its peak, with this many `steps` up to first yield.

    `_State` describes the arrays. `coarse_steps` takes longer steps while the moment falls, which
    is enough if only the peak is wanted. Returns the point of each step, the refined peak, and
    whether equilibrium was found at every step.
    """
    n = len(u)
    moved = np.zeros(n // 8 * 8 + 8, np.uint8)
    # With a `low_strain` of infinity, every fibre is put on its segment in the first iteration.
    state = _State(
        u, v, yield_force, yield_strain, curve, strain, stress, last_point, np.zeros(n, np.int64),
        np.full(n, np.inf), np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(9),
        moved, moved.view(np.uint64), np.zeros(len(moved), np.int64),
    )  # fmt: skip
    # There are at most 3 × `steps` equal steps, and 3 ln(1000/3) × `steps` growing steps.
    points = np.zeros((22 * steps, 4))
    equal_steps = int(_MIN_CURVATURE * steps)
    count, highest, in_equilibrium, step = 1, 0, True, 1
    while points[count - 1, CURVATURE] < _MAX_CURVATURE:
        # Far past yield, the steps grow in proportion to the curvature.
        previous = points[count - 1, CURVATURE]
        curvature = step / steps if step <= equal_steps else previous * (1 + 1 / equal_steps)
        if not _find_equilibrium(
            state, points[count - 1], curvature, free_neutral_axis, points[count]
        ):
            in_equilibrium = False
            break
        moment = points[count, MOMENT]
        highest = count if moment > points[highest, MOMENT] else highest
        count += 1

        # A second peak may be higher, so stop only if the elastic fibres could not produce one.
        highest_moment = points[highest, MOMENT]
        falling = moment < PASSED_PEAK * highest_moment and moment <= points[count - 2, MOMENT]
        if curvature >= _LATE_CURVATURE or (falling and step >= equal_steps):
            allowed_gain = 1 / PASSED_PEAK if curvature >= _LATE_CURVATURE else 1.0
            if moment + _elastic_reserve(state, points[count - 1]) < allowed_gain * highest_moment:
                break
        coarse_step = min(step // _COARSE_STEP_DIVISOR, equal_steps - step)
        step += max(coarse_step, 1) if coarse_steps and falling else 1

    # Refine every local peak that is nearly the highest, since the true peak lies between steps.
    peak = points[highest].copy()
    for i in range(1, count - 1):
        moment, rise = points[i, MOMENT], points[i, MOMENT] - points[i - 1, MOMENT]
        is_local_peak = rise > 1e-9 and moment - points[i + 1, MOMENT] > 0
        if is_local_peak and moment > (1 - 2 / steps) * points[highest, MOMENT]:
            end = points[i + 1, CURVATURE]
            _refine_peak(state, points[i - 1], end, free_neutral_axis, coarse_steps, peak)
    return points[:count], peak, in_equilibrium


@compiled
def peaks(
    u: Floats,
    v: Floats,
    yield_force: Floats,
    yield_strain: Floats,
    curve: Integers,
    strain: Floats,
    stress: Floats,
    steps: int,
    free_neutral_axis: bool,
) -> tuple[Floats, Mask]:
    """Return the peak moment of each of many sections, and whether that peak was clearly passed.

    The arrays of the fibres have a row for each section. One call solves them all, so that other
    threads can run meanwhile.
    """
    moment, passed = np.empty(len(u)), np.empty(len(u), np.bool_)
    last_point = last_points(strain, stress)
    for i in range(len(u)):
        points, peak, _ = trace(
            u[i],
            v[i],
            yield_force[i],
            yield_strain[i],
            curve[i],
            strain,
            stress,
            last_point,
            steps,
            free_neutral_axis,
            True,
        )
        moment[i], passed[i] = peak[MOMENT], points[-1, MOMENT] < PASSED_PEAK * peak[MOMENT]
    return moment, passed
