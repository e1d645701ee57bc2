"""The design loads, the checks and the steps of their calculation, as data."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

ULTIMATE, BENDING_STRESS, SHEAR_STRESS = "ultimate", "bending-stress", "shear-stress"
BUCKLING, MODULUS, INERTIA = "buckling", "modulus", "inertia"
# These two are checked only in a casualty.
ULTIMATE_SHEAR, MOMENT_WITH_SHEAR = "ultimate-shear", "moment-with-shear"
# The kinds of check, in the order in which they are shown.
KINDS = (
    ULTIMATE,
    ULTIMATE_SHEAR,
    MOMENT_WITH_SHEAR,
    BENDING_STRESS,
    SHEAR_STRESS,
    BUCKLING,
    MODULUS,
    INERTIA,
)
# The condition of a check that has no load.
SECTION = "section"
NOTICE = "This is a cross-check against the rules' formulas, not class approval."


@dataclass(frozen=True)
class CalculationStep:
    """One line of a check's calculation: symbol = equation = numbers = value.

    Attributes
    ----------
    clause : str
        The source of the step: a clause of the rule, or the table of the section file that gave the
        value.
    symbol : str
        The name of the quantity, such as "Cw", "MU" or "demand".
    equation : str
        The equation in symbols, or the origin of the value in words.
    numbers : str
        The equation with its numbers inserted. It is empty if there is nothing to insert.
    value : float
        The value of the quantity, in `unit`.
    unit : str
        The unit, such as "kNm" or "m³". It is empty for a dimensionless quantity.
    unconfirmed : bool
        Whether the step uses a value that could not be confirmed in the text of the rule.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> check = hc.check(hc.example("container-ship")).checks[0]
    >>> step = check.working[-1]
    >>> step.symbol, step.equation, step.unit
    ('capacity', 'MU/(γM γDB)', 'kNm')
    """

    clause: str
    symbol: str
    equation: str
    numbers: str
    value: float
    unit: str = ""
    unconfirmed: bool = False


def overridden(step: CalculationStep, given: float | None) -> CalculationStep:
    """The rule's step, or else one with the value that the user gave in [ship.overrides]."""
    if given is None:
        return step
    return CalculationStep("[ship.overrides]", step.symbol, "given", "", given, step.unit)


@dataclass(frozen=True)
class Check:
    """One criterion applied to a section, with its demand, capacity and outcome.

    A check that could not be made has a `reason`, and None for its numbers and for `passed`.

    Attributes
    ----------
    name : str
        The name of the check, such as "sea, hogging" or "Ballast, sagging, bending stress". The
        checks of the minimum required section modulus and inertia are named "least deck modulus",
        "least coaming modulus", "least keel modulus" and "least inertia".
    kind : str
        "ultimate", "bending-stress", "shear-stress", "buckling", "modulus" or "inertia". A
        casualty also has "ultimate-shear" and "moment-with-shear".
    load_case : str or None
        The name of the `LoadCase` that gave the still-water loads. It is None if they came from
        [ship], from a damage case or from the rule.
    member : str or None
        The strake or stiffener with the highest utilisation, and its position. It is None for a
        check of the whole section.
    condition : str
        The loading condition or damage, such as "sea", "harbour" or "collision". It is "section"
        for a check of a section property, and "casualty" for a load case with a damage or a heel.
    direction : str or None
        "hogging" or "sagging", or None for a check of shear or of a section property.
    clause : str
        The clause of the rule, or "own loads" for user-defined loads.
    unit : str
        The unit of `demand` and `capacity`: "kNm", "kN", "MPa", "m³" or "m⁴". It is empty for a
        ratio.
    demand, capacity : float or None
        The required and the available value, in `unit`. Both include their partial safety factors.
    demand_kNm, capacity_kNm : float or None
        The same values if they are moments, in kNm, and otherwise None.
    utilisation : float or None
        The demand divided by the capacity.
    passed : bool or None
        Whether the utilisation is at most 1.
    factors : dict of str to float
        The factors that were applied, by symbol, such as "γW" or the material factor "k".
    unconfirmed : tuple of str
        The values used that could not be confirmed in the text of the rule: the symbol of a factor,
        "extent" for the damage extent, "tc" for the corrosion additions, or "Mwv" and "Fwv" for
        the wave loads.
    reason : str or None
        Why the check was not made, or None if it was made.
    required : bool
        Whether the rule requires the check for this ship and position. A check that is not required
        does not count in the verdict.
    why_not_required : str or None
        Why the check is not required, or None if it is required.
    working : tuple of CalculationStep
        The steps of the calculation.
    z_m : float or None
        The height at which a section modulus is taken, in m. It is None for other checks.
    unfactored_kNm : float or None
        The sum of the still-water and wave moments without partial safety factors, in kNm.
        It is None except in a check of the ultimate moment.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> check = hc.check(hc.example("container-ship")).checks[0]
    >>> check.name, check.passed, round(check.utilisation, 2)
    ('sea, hogging', True, 0.82)
    >>> check.factors
    {'γW': 1.2, 'γM': 1.05, 'γDB': 1.15}
    """

    name: str
    condition: str
    direction: str | None
    clause: str
    unit: str = "kNm"
    demand: float | None = None
    capacity: float | None = None
    factors: dict[str, float] = field(default_factory=dict)
    unconfirmed: tuple[str, ...] = ()
    reason: str | None = None
    working: tuple[CalculationStep, ...] = field(default=(), repr=False)
    z_m: float | None = None
    unfactored_kNm: float | None = None
    why_not_required: str | None = None
    kind: str = ULTIMATE
    load_case: str | None = None
    member: str | None = None

    @property
    def required(self) -> bool:
        return self.why_not_required is None

    @property
    def utilisation(self) -> float | None:
        return None if self.demand is None or not self.capacity else self.demand / self.capacity

    @property
    def passed(self) -> bool | None:
        return None if self.utilisation is None else self.utilisation <= 1

    @property
    def demand_kNm(self) -> float | None:
        return self.demand if self.unit == "kNm" else None

    @property
    def capacity_kNm(self) -> float | None:
        return self.capacity if self.unit == "kNm" else None


def worst_checks(checks: Iterable[Check], group: Callable[[Check], Hashable]) -> list[Check]:
    """Of the checks that were made, the one with the highest utilisation in each group."""
    worst: dict[Hashable, Check] = {}
    for check in checks:
        if (utilisation := check.utilisation) is not None:
            rival = worst.setdefault(key := group(check), check)
            if utilisation > (rival.utilisation or 0.0):
                worst[key] = check
    return list(worst.values())


def format_number(value: float) -> str:
    """Format a number for a step of the calculation."""
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{round(value, 11) + 0.0:.5g}"


def format_product(*values: float) -> str:
    """Format the factors of a product for a step of the calculation."""
    return " × ".join(map(format_number, values))


@dataclass(frozen=True)
class Loads:
    """The design loads at sea, at the position of the section.

    A load is the user's if one is given in [ship], and otherwise the rule's. It is None if
    neither gives it.

    Attributes
    ----------
    wave_hogging_kNm, wave_sagging_kNm : float or None
        The vertical wave bending moments, as magnitudes in kNm.
    still_water_hogging_kNm, still_water_sagging_kNm : float or None
        The greatest still-water bending moments of any load case at sea, as magnitudes in kNm. A
        value is negative if the ship never bends in that direction.
    wave_positive_shear_kN, wave_negative_shear_kN : float or None
        The vertical wave shear forces, as magnitudes in kN.
    working : tuple of CalculationStep
        The steps of the calculation.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> loads = hc.check(hc.example("container-ship")).loads
    >>> round(loads.still_water_hogging_kNm), round(loads.wave_hogging_kNm, -3)
    (2700000, 2554000.0)
    """

    wave_hogging_kNm: float | None
    wave_sagging_kNm: float | None
    still_water_hogging_kNm: float | None
    still_water_sagging_kNm: float | None
    working: tuple[CalculationStep, ...] = field(repr=False)
    wave_positive_shear_kN: float | None = None
    wave_negative_shear_kN: float | None = None
