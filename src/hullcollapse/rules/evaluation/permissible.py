"""The greatest still-water moments and shear forces that pass every criterion of a condition."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from hullcollapse.loads.load_cases import BENDING, CONDITIONS, SHEAR
from hullcollapse.rules.criteria import ULTIMATE_MOMENT, Criterion, TotalLoad
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.evaluation.case_loads import CaseLoad, DesignLoads, greatest
from hullcollapse.rules.members.member_criterion import MemberCriterion

# The search stops at a utilisation between 1 − 2 × this and 1, so that rounding cannot fail it.
_TOLERANCE = 1e-9
# In kNm or kN. A criterion that is not reached at this load sets no limit.
_UNLIMITED = 1e13


@dataclass(frozen=True)
class PermissibleLoads:
    """The greatest still-water loads that pass in one condition, at the position of the section.

    The loads are magnitudes. A load is negative if the wave load alone exceeds the capacity: a
    `sagging_kNm` of −100 means that the ship must hog by at least 100 kNm. A load is None if no
    criterion for it was checked. If no load passes, it is None and its criterion is named.

    Buckling under UR S11A depends on both moment and shear. Each limit then holds while the other
    load is no greater than in the load cases.

    Attributes
    ----------
    hogging_kNm, sagging_kNm : float or None
        The permissible still-water bending moments, in kNm.
    positive_shear_kN, negative_shear_kN : float or None
        The permissible still-water shear forces, in kN.
    hogging_criterion, sagging_criterion : str or None
        The criteria that set the two moments, such as "bending stress" or "ultimate moment".
    positive_shear_criterion, negative_shear_criterion : str or None
        The criteria that set the two shear forces.
    combined_utilisation : float or None
        The highest utilisation for buckling if moment and shear force are both at their limits. It
        is None if no criterion depends on both.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> at_sea = hc.check(hc.example("double-hull-tanker")).permissible["sea"]
    >>> round(at_sea.sagging_kNm, -4), at_sea.sagging_criterion
    (2720000.0, 'ultimate moment')
    """

    hogging_kNm: float | None
    sagging_kNm: float | None
    positive_shear_kN: float | None
    negative_shear_kN: float | None
    hogging_criterion: str | None
    sagging_criterion: str | None
    positive_shear_criterion: str | None
    negative_shear_criterion: str | None
    combined_utilisation: float | None


class _Limit(NamedTuple):
    load: float | None = None
    criterion: str | None = None


def permissible_loads(
    criteria: Sequence[AppliedCriterion], loads: DesignLoads
) -> dict[str, PermissibleLoads]:
    """The permissible loads of each condition for which any could be found."""
    found = {}
    for condition in CONDITIONS:
        limiting = [
            (criterion, strength)
            for criterion, strength in criteria
            if not isinstance(strength, str)
            and condition in loads.conditions_of(criterion)
            and (criterion.always_limits or not criterion.why_not_required)
        ]
        search = _Search(limiting, loads, condition)
        if any(limit.criterion for limit in search.limits.values()):
            values: list[Any] = [limit.load for limit in search.limits.values()]
            values += [limit.criterion for limit in search.limits.values()]
            values.append(search.combined_utilisation())
            found[condition] = PermissibleLoads(*values)
    return found


class _Search:
    """Finds the four limits of one condition."""

    def __init__(
        self,
        criteria: Sequence[tuple[Criterion, MemberCriterion]],
        loads: DesignLoads,
        condition: str,
    ) -> None:
        self._criteria, self._loads, self._condition = criteria, loads, condition
        self.limits = {direction: self._limit(direction) for direction in (*BENDING, *SHEAR)}

    def _with_worst_wave(
        self, criterion: Criterion, direction: str, still_water: float
    ) -> TotalLoad | None:
        """This still-water load, with the greatest wave load of the condition's cases."""
        totals = (
            criterion.total_load(case, direction, self._loads.waves)
            for case in self._loads.or_unloaded(self._condition, [direction])
        )
        return greatest(total._replace(still_water=still_water) for total in totals if total)

    def _at_limit(self, criterion: Criterion, direction: str | None) -> TotalLoad | None:
        if not direction or (load := self.limits[direction].load) is None:
            return None
        return self._with_worst_wave(criterion, direction, load)

    def _limit(self, direction: str) -> _Limit:
        lowest, governing = math.inf, None
        for criterion, strength in self._criteria:
            if direction not in (criterion.direction, *criterion.shear_directions):
                continue
            if not (wave_only := self._with_worst_wave(criterion, direction, 0.0)):
                return _Limit()
            utilisation = self._utilisation(criterion, strength, wave_only)
            if lowest < math.inf and utilisation(lowest) <= 1:
                continue
            # At this still-water load, the total load is nil.
            relieving = -wave_only.total / min(1.0, math.prod(criterion.on_still_water.values()))
            if utilisation(relieving) > 1:
                return _Limit(None, criterion_title(criterion))
            if (limit := greatest_passing(utilisation, relieving)) < lowest:
                lowest, governing = limit, criterion_title(criterion)
        return _Limit(lowest, governing) if governing else _Limit()

    def _utilisation(
        self, criterion: Criterion, strength: MemberCriterion, varied: TotalLoad
    ) -> Callable[[float], float]:
        """The utilisation as a function of one still-water load, with the other load held."""
        held = self._loads.envelope(criterion, self._condition)

        def utilisation(still_water: float) -> float:
            load = varied._replace(still_water=still_water)
            loads = (load, held.shear) if load.direction in BENDING else (held.moment, load)
            return float(strength.utilisations(*CaseLoad(*loads).signed).max())

        return utilisation

    def combined_utilisation(self) -> float | None:
        utilisations = []
        for criterion, strength in self._criteria:
            moment = self._at_limit(criterion, criterion.direction)
            shear = greatest(
                self._at_limit(criterion, sense) for sense in criterion.shear_directions
            )
            if moment and shear:
                utilisations.append(float(strength.utilisations(moment.signed, shear.signed).max()))
        return max(utilisations, default=None)


def criterion_title(criterion: Criterion) -> str:
    subject = criterion.subject or ULTIMATE_MOMENT
    is_damaged = criterion.prescribed_damage or criterion.damage_case
    return f"{subject}, {criterion.condition}" if is_damaged else subject


def greatest_passing(utilisation: Callable[[float], float], low: float) -> float:
    """Find where a rising utilisation reaches 1, from a load that passes. Never overshoot.

    This is regula falsi in its Illinois form, which needs one step for a linear criterion.
    """

    def excess(load: float) -> float:
        return utilisation(load) - (1 - _TOLERANCE)

    below, step = excess(low), max(abs(low), 1.0)
    while (above := excess(high := low + step)) < 0:
        if step > _UNLIMITED:
            return math.inf
        low, below, step = high, above, 10 * step
    kept = 0
    while below < 0 and high - low > _TOLERANCE * (abs(high) + abs(low)):
        load = low + (high - low) * min(max(below / (below - above), 1e-6), 1 - 1e-6)
        if abs(found := excess(load)) < _TOLERANCE / 2:
            return load
        if found < 0:
            low, below, above, kept = load, found, above / 2 if kept > 0 else above, 1
        else:
            high, above, below, kept = load, found, below / 2 if kept < 0 else below, -1
    return low
