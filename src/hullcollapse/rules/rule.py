"""What a class rule states."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import Finding
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import Check, Step
from hullcollapse.rules.conditions import Criterion

# The design moments by name, such as "wave_hogging", and the working before them.
Moments = tuple[dict[str, Step], list[Step]]
# For each symbol: the ship's value, and the least and greatest that the rule's formulas hold for.
Ranges = Mapping[str, tuple[float, float, float]]


@dataclass(frozen=True, eq=False)
class Rule:
    """`curve` is its family of curves, and `ship_types` are those that it is the rule for.

    `ranges` limit its formulas for the loads. With the user's loads, its criteria hold beyond them.
    """

    name: str
    title: str
    curve: str
    ship_types: tuple[str, ...]
    ranges: Callable[[Particulars], Ranges]
    moments: Callable[[Particulars], Moments]
    criteria: Callable[[Particulars], Iterable[Criterion]]
    # Its longitudinal strength criteria for this ship that the program does not have.
    omitted: Callable[[Particulars], Iterable[str]]
    # The x/L between which its wave moments are greatest.
    greatest_waves: tuple[float, float]
    # Why it does not require its `criteria` of this ship at this section, if so.
    why_not_required: Callable[[Particulars], str | None] = lambda ship: None
    # Below this length its `criteria` are not evaluated, and the user's own loads may stand in.
    least_length_m: float = 0.0
    # For a damage case of the user's, given the height of the highest steel that it takes, in m.
    damage_criteria: Callable[[Particulars, Damage, float], Iterable[Criterion]] | None = None
    section_checks: Callable[[Particulars, Division], Iterable[Check]] = lambda ship, division: ()
    findings: Callable[[Particulars], Iterable[Finding]] = lambda ship: ()

    def outside_range(self, ship: Particulars) -> str | None:
        """Why its formulas for the loads do not hold for this ship, if so."""
        causes = [
            f"{name} = {value:.4g} is outside the rule's range of {low:g} to {high:g}"
            for name, (value, low, high) in self.ranges(ship).items()
            if not low <= value <= high
        ]
        return "; ".join(causes) or None

    def covers(self, ship: Particulars) -> bool:
        """A ship that is shorter than its formulas allow is outside the rule altogether."""
        return ship.length_m >= self.ranges(ship)["L"][1]

    def obstacle(self, ship: Particulars) -> str | None:
        """Why its `criteria` are not evaluated for this ship, if so."""
        if not self.covers(ship):
            return self.outside_range(ship)
        return self.why_not_required(ship) if ship.length_m < self.least_length_m else None
