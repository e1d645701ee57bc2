"""What a class rule states."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from hullcollapse.elements.division import Division
from hullcollapse.model.ship import Particulars
from hullcollapse.remarks.remark import Remark
from hullcollapse.rules.conditions import Criterion
from hullcollapse.rules.working import Check, Step

# The design moments by name, such as "wave_hogging", and the working before them.
Moments = tuple[dict[str, Step], list[Step]]
# For each symbol: the ship's value, and the least and greatest that the rule's formulas hold for.
Ranges = Mapping[str, tuple[float, float, float]]


@dataclass(frozen=True, eq=False)
class Rule:
    """`curve` is its family of curves, and `ship_types` are those that it is the rule for."""

    name: str
    title: str
    curve: str
    ship_types: tuple[str, ...]
    ranges: Callable[[Particulars], Ranges]
    moments: Callable[[Particulars], Moments]
    criteria: Callable[[Particulars], Iterable[Criterion]]
    least_length_m: float = 0.0
    section_checks: Callable[[Particulars, Division], Iterable[Check]] = lambda ship, division: ()
    remarks: Callable[[Particulars], Iterable[Remark]] = lambda ship: ()

    def outside_range(self, ship: Particulars) -> str | None:
        """Why its formulas do not hold for this ship, if so."""
        causes = [
            f"{name} = {value:.4g} is outside the rule's range of {low:g} to {high:g}"
            for name, (value, low, high) in self.ranges(ship).items()
            if not low <= value <= high
        ]
        return "; ".join(causes) or None

    def obstacle(self, ship: Particulars) -> str | None:
        """Why its strength criteria do not apply to this ship, if so."""
        short = ship.length_m < self.least_length_m
        cause = f"the rule applies from L = {self.least_length_m:g} m" if short else None
        return self.outside_range(ship) or cause
