"""The definition of a class rule. A rule inherits no default from another rule."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import Finding
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import CalculationStep, Check
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.elastic_criteria import ElasticCriteria
from hullcollapse.sections.corrosion.table import CorrosionTable

# The design loads by name, such as "wave_hogging", and the steps that lead to them.
RuleLoads = tuple[dict[str, CalculationStep], list[CalculationStep]]
# For each symbol: the ship's value, and the minimum and maximum for the rule's load formulas.
Ranges = Mapping[str, tuple[float, float, float]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    """A class rule. Each function here takes the ship's particulars first."""

    # The name by which a user chooses it, and the title that results show.
    name: str
    title: str
    # The types of ship that are checked by this rule unless another is chosen.
    ship_types: tuple[str, ...]
    # The method that it prescribes, such as the curve family and the scantlings.
    method: Method
    # The additions that compartments give under this rule. None if it has no such table.
    corrosion_table: type[CorrosionTable] | None
    # The range of validity of its load formulas, which must include "L". If the user gives the
    # moments, its criteria also apply outside these ranges.
    ranges: Callable[[Particulars], Ranges]
    loads: Callable[[Particulars], RuleLoads]
    # The x/L between which its wave moments are greatest.
    greatest_waves: tuple[float, float]
    # Its criteria for the ultimate moment, with any damage that it prescribes.
    criteria: Callable[[Particulars], Iterable[Criterion]]
    # The names of its longitudinal strength criteria that the program does not check.
    omitted: Callable[[Particulars], Iterable[str]]
    # The key of [ship] that `loads` lacks to compute a wave moment, if there is one.
    missing_wave_input: Callable[[Particulars], str] = lambda ship: ""
    # The reason why it does not require its `criteria` of this ship at this section, or None.
    why_not_required: Callable[[Particulars], str | None] = lambda ship: None
    # Below this length its `criteria` are not evaluated, and user-defined loads may be used.
    minimum_length_m: float = 0.0
    # Its criteria for a user-defined damage case, given the height in m that the damage reaches.
    damage_criteria: Callable[[Particulars, Damage, float], Iterable[Criterion]] | None = None
    # Its checks that need only the section's properties, such as the minimum section modulus.
    # It is also given the name of the scantlings.
    section_checks: Callable[[Particulars, Division, str], Iterable[Check]] = lambda *_: ()
    # Adds its criteria for stress and buckling.
    elastic_criteria: Callable[[Particulars, ElasticCriteria], None] = lambda ship, criteria: None
    # Whether those criteria and its `section_checks` use gross scantlings, unlike its `method`.
    uses_gross_scantlings: bool = False
    # Findings on the checks that were made.
    check_findings: Callable[[Sequence[Check]], Iterable[Finding]] = lambda checks: ()
    findings: Callable[[Particulars], Iterable[Finding]] = lambda ship: ()

    def outside_range(self, ship: Particulars) -> str | None:
        """The reason why its load formulas are not valid for this ship, or None."""
        causes = [
            f"{name} = {value:.4g} is outside the rule's range of {low:g} to {high:g}"
            for name, (value, low, high) in self.ranges(ship).items()
            if not low <= value <= high
        ]
        return "; ".join(causes) or None

    def covers(self, ship: Particulars) -> bool:
        """Whether the ship is long enough for the rule to apply at all."""
        return ship.length_m >= self.ranges(ship)["L"][1]

    def why_not_evaluated(self, ship: Particulars) -> str | None:
        """The reason why none of its `criteria` is evaluated for this ship, or None."""
        if not self.covers(ship):
            return self.outside_range(ship)
        return self.why_not_required(ship) if ship.length_m < self.minimum_length_m else None
