"""The highest sea of each period in which a load case passes its checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hullcollapse.loads.load_cases import HOGGING, POSITIVE, SAGGING, DesignCase
from hullcollapse.loads.seaway import Seaway
from hullcollapse.model.sea_state import SeaState
from hullcollapse.rules.checks import CalculationStep, format_number, format_product
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.evaluation.case_loads import DesignLoads
from hullcollapse.rules.evaluation.permissible import criterion_title, greatest_passing
from hullcollapse.rules.members.member_criterion import MemberCriterion
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class WaveLimits:
    """The wave loads of a load case in its sea state, and the highest seas that it can take.

    A limiting wave height is the significant height at which the first check of the load case
    reaches a utilisation of 1, with its partial safety factors. It is 0 if a check fails in still
    water, and infinite if the waves cause no load.

    Attributes
    ----------
    load_case : str
        The name of the load case.
    sea_state : SeaState
        The sea state as it was used, with its period. If the case has none, `hs_m` is 0 and the
        other keys have their defaults.
    estimated : bool
        Whether the wave moment is the closed-form estimate, and not from transfer functions.
    wave_hogging_kNm, wave_sagging_kNm : float
        The wave moments in that sea state, as magnitudes in kNm.
    wave_shear_kN : float or None
        The wave shear force in that sea state, in kN. It is None if it cannot be found.
    limiting_wave_height_m : float
        The limiting wave height at the period of the sea state, in m.
    lowest_wave_height_m, lowest_period_s : float
        The lowest limiting wave height of any period, in m, and that period, in s.
    periods_s, wave_heights_m : numpy.ndarray
        Zero-crossing periods in s, and the limiting wave height at each in m. The periods are those
        that the estimate or the transfer functions cover.
    criteria : tuple of str
        The criterion that sets the limit at each period.
    working : tuple of CalculationStep
        The steps from the sea state to its wave loads.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sea = hc.SeaState(hs_m=6, tz_s=9)
    >>> tanker = hc.example("double-hull-tanker")
    >>> [limits] = hc.check(tanker, damage="collision", heel_deg=10, sea_state=sea).wave_limits
    >>> limits.estimated, round(limits.limiting_wave_height_m, 1)
    (True, 12.9)
    """

    load_case: str
    sea_state: SeaState
    estimated: bool
    wave_hogging_kNm: float
    wave_sagging_kNm: float
    wave_shear_kN: float | None
    limiting_wave_height_m: float
    lowest_wave_height_m: float
    lowest_period_s: float
    periods_s: Floats = field(repr=False)
    wave_heights_m: Floats = field(repr=False)
    criteria: tuple[str, ...] = field(repr=False)
    working: tuple[CalculationStep, ...] = field(repr=False)


def wave_limits(
    criteria: Sequence[AppliedCriterion], loads: DesignLoads, case: DesignCase, seaway: Seaway
) -> WaveLimits | None:
    """Search each criterion that checks the case. Return None if none limits its moment."""
    limiting = [
        (criterion, strength)
        for criterion, strength in criteria
        if not isinstance(strength, str)
        and not criterion.why_not_required
        and case.condition in loads.conditions_of(criterion)
        and (criterion.direction or criterion.shear_directions[0]) in case.still_water
    ]
    if not any(criterion.direction for criterion, _ in limiting):
        return None
    by_criterion = np.array([_heights(*pair, loads, case, seaway) for pair in limiting])
    heights, waves = by_criterion.min(axis=0), seaway.waves
    titles = [
        ", ".join(filter(None, [criterion.direction, criterion_title(criterion)]))
        for criterion, _ in limiting
    ]
    # If the case fails in still water, every period is as bad as that of the sea state.
    lowest = int(heights.argmin()) if heights.any() else seaway.index
    return WaveLimits(
        case.name,
        SeaState.model_validate(dict(seaway.sea) | {"tz_s": seaway.period_s}),
        seaway.is_estimate,
        waves[HOGGING],
        waves[SAGGING],
        waves.get(POSITIVE),
        float(heights[seaway.index]),
        float(heights[lowest]),
        float(seaway.periods[lowest]),
        seaway.periods,
        heights,
        tuple(titles[number] for number in by_criterion.argmin(axis=0)),
        tuple(_working(seaway)) if seaway.sea.hs_m else (),
    )


def _heights(
    criterion: Criterion,
    strength: MemberCriterion,
    loads: DesignLoads,
    case: DesignCase,
    seaway: Seaway,
) -> Floats:
    """The limiting wave height of one criterion at each period."""
    directions = [
        direction
        for direction in (criterion.direction, *criterion.shear_directions)
        if direction in seaway.loads
    ]
    if not directions:
        return np.full(len(seaway.periods), math.inf)
    per_metre = np.column_stack([seaway.loads[direction] for direction in directions])
    sizes = per_metre.sum(axis=1)
    # Periods whose loads are in the same proportion share one search.
    shares = np.round(per_metre / np.where(sizes > 0, sizes, np.inf)[:, None], 12)
    proportions, row = np.unique(shares, axis=0, return_inverse=True)

    def limit(proportion: Floats) -> float:
        def utilisation(size: float) -> float:
            waves = dict(zip(directions, (size * proportion).tolist(), strict=True))
            load = loads.of(criterion, replace(case, waves=waves))
            return float(strength.utilisations(*load.signed).max())

        return 0.0 if utilisation(0.0) > 1 else greatest_passing(utilisation, 0.0)

    limits = np.array([limit(proportion) for proportion in proportions])[row.ravel()]
    return np.asarray(np.divide(limits, sizes, out=limits.copy(), where=sizes > 0))


def _working(seaway: Seaway) -> Iterator[CalculationStep]:
    sea, index, waves = seaway.sea, seaway.index, seaway.waves
    clause = "Jensen and Mansour" if seaway.is_estimate else "transfer_functions"
    deviation = sea.hs_m * float(seaway.moment.deviation[index])
    cycles, probability = float(seaway.moment.cycles[index]), sea.exceedance_probability
    crests = "long-crested" if seaway.is_long_crested else "short-crested"
    source = (
        f"standard deviation of the moment, Hs {sea.hs_m:g} m, Tz {seaway.period_s:g} s, {crests}"
    )
    yield CalculationStep(clause, "√m0", source, "", deviation, "kNm", seaway.is_estimate)
    yield CalculationStep(clause, "n", f"cycles of the moment in {sea.duration_h:g} h", "", cycles)
    numbers = (
        f"{format_number(deviation)} × √(2 ln({format_number(cycles)}/−ln(1 − {probability})))"
    )
    yield CalculationStep(
        clause, "Mwv hogging", "√m0 √(2 ln(n/−ln(1 − p)))", numbers, waves[HOGGING], "kNm"
    )
    numbers = format_product(sea.sagging_factor, waves[HOGGING])
    yield CalculationStep(
        clause, "Mwv sagging", "sagging_factor × Mwv hogging", numbers, waves[SAGGING], "kNm"
    )
    if POSITIVE in waves:
        is_estimate = not seaway.has_tabulated_shear
        source = "in the proportion of UR S11's loads" if is_estimate else "as for the moment"
        yield CalculationStep(clause, "Fwv", source, "", waves[POSITIVE], "kN", is_estimate)
