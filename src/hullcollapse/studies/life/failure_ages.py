"""Find the age at which each utilisation first exceeds 1, from few evaluations."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.polynomial import Polynomial

from hullcollapse.utilities.arrays import Floats

# In years. An age is accepted once two independent estimates of it agree this closely.
_AGREEMENT = 0.02


def first_failures(
    known: Mapping[float, Mapping[str, float]],
    evaluate: Callable[[float], Mapping[str, float]],
    names: Iterable[str],
) -> dict[str, float | None]:
    """The first age at which each criterion fails, or None if it passes at every `known` age.

    `known` has the utilisations by age and name, and `evaluate` gives those at a further age. One
    evaluation serves all the criteria, so most ages need none of their own.
    """
    samples, found = dict(known), dict[str, float | None]()
    for name in names:
        attempt = 0
        while name not in found:
            ages = np.array(sorted(samples))
            utilisations = np.array([samples[age][name] for age in ages])
            if not len(failing := np.flatnonzero(utilisations > 1)):
                found[name] = None
            elif (after := failing[0]) == 0:
                found[name] = float(ages[0])
            else:
                estimate, is_certain = _crossing(ages, utilisations, after)
                low, high = ages[after - 1 : after + 1]
                if is_certain:
                    found[name] = estimate
                    break
                attempt += 1
                # At a jump, interpolation would creep towards it from one side.
                age = (low + high) / 2 if attempt > 3 else estimate
                age = float(np.clip(age, low + _AGREEMENT / 2, high - _AGREEMENT / 2))
                samples[age] = evaluate(age)
    return found


def _crossing(ages: Floats, utilisations: Floats, after: int) -> tuple[float, bool]:
    """The age between the samples `after` − 1 and `after` at which the utilisation is 1.

    A strength falls almost linearly with age, so the reciprocal of the utilisation is interpolated.
    Each of two further samples gives a parabola. If another member or another mode begins to
    govern near the crossing, the two disagree, and the age is not yet certain.
    """
    low, high = ages[after - 1 : after + 1].tolist()
    if not np.all(utilisations > 0):
        return (low + high) / 2, high - low <= 2 * _AGREEMENT
    reserve, bracket = 1 / utilisations - 1, [after - 1, after]
    linear = float(np.interp(0, reserve[bracket][::-1], [high, low]))
    others = [index for index in (after - 2, after + 1) if 0 <= index < len(ages)]
    estimates = []
    for other in others:
        chosen = [*bracket, other]
        roots = Polynomial.fit(ages[chosen], reserve[chosen], 2).trim(1e-12).roots()
        estimates.append(float(min(np.real(roots).tolist(), key=lambda root: abs(root - linear))))
    # With samples on one side only, the straight line is the second opinion.
    compared = estimates if len(estimates) == 2 else [*estimates, linear]
    estimate = float(np.clip(np.mean(estimates or [linear]), low, high))
    slopes = (np.diff(reserve) / np.diff(ages))[max(after - 2, 0) : after + 1]
    # The parabolas can agree across a jump too, but the slopes beside it do not.
    is_smooth = slopes.max() <= slopes.min() / 2
    agree = is_smooth and len(compared) == 2 and np.ptp(compared) <= _AGREEMENT
    return estimate, bool(agree or high - low <= 2 * _AGREEMENT)
