"""A rule's loads, its checks and their working, as data."""

from dataclasses import dataclass, field

NOTICE = "This is a cross-check against the rules' formulas, not class approval."


@dataclass(frozen=True)
class Step:
    """One line of working: symbol = equation = numbers = value."""

    clause: str
    symbol: str
    equation: str
    numbers: str
    value: float
    unit: str = ""
    unconfirmed: bool = False


@dataclass(frozen=True)
class Check:
    """One criterion. One that was not made has a `reason`, and None for its numbers and verdict.

    Demand and capacity include the partial factors, and are in `unit`. A section modulus is taken
    at the height `z_m`. A check that is not `required` for this ship does not decide the verdict.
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
    working: tuple[Step, ...] = field(default=(), repr=False)
    z_m: float | None = None
    # The still-water and wave moments together, without their partial safety factors.
    unfactored_kNm: float | None = None
    why_not_required: str | None = None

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


def figure(value: float) -> str:
    """A number as it stands in the working."""
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.5g}"


def product(*values: float) -> str:
    return " × ".join(map(figure, values))


@dataclass(frozen=True)
class Loads:
    """The design moments at the section. None where neither the rule nor the user gives one."""

    wave_hogging_kNm: float | None
    wave_sagging_kNm: float | None
    still_water_hogging_kNm: float | None
    still_water_sagging_kNm: float | None
    working: tuple[Step, ...] = field(repr=False)
