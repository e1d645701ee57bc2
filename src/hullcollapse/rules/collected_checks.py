"""The checks of one section while they are being collected, before they become a verdict."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from hullcollapse.elements.scantlings import DEDUCTED_SHARE
from hullcollapse.findings.collection import Findings
from hullcollapse.loads.load_cases import SEA
from hullcollapse.result import Result
from hullcollapse.rules.checks import Check
from hullcollapse.rules.design_loads import PreparedLoads
from hullcollapse.rules.elastic_criteria import ElasticCriteria
from hullcollapse.rules.evaluation.applied import AppliedCriterion, evaluate
from hullcollapse.rules.evaluation.omissions import omissions
from hullcollapse.rules.members.utilisations import MemberUtilisations


@dataclass
class CollectedChecks:
    """The checks of one section, with the results that they are based on."""

    loads: PreparedLoads
    intact: Result
    title: str
    findings: Findings
    # The names of the criteria and conditions that have no check here.
    omitted: list[str]
    checks: list[Check] = field(default_factory=list)
    damaged: list[Result] = field(default_factory=list)
    applied: list[AppliedCriterion] = field(default_factory=list)
    members: dict[str, list[MemberUtilisations]] = field(default_factory=lambda: defaultdict(list))

    def apply(self, criteria: Iterable[AppliedCriterion], scantlings: str = "") -> list[Check]:
        """Check every load case against these criteria, and return the new checks.

        `scantlings` are those of the criteria, if they are not those of the ultimate moments.
        """
        criteria, new = list(criteria), list[Check]()
        criteria += [
            AppliedCriterion(
                replace(criterion, condition=condition, load_conditions=(condition,)), strength
            )
            for condition in self.loads.as_at_sea
            for criterion, strength in criteria
            if criterion.condition == SEA
        ]
        # A missing moment is reported once, and not again for each criterion that needs it.
        reported = {
            (check.condition, check.direction, check.load_case, check.reason)
            for check in self.checks
            if check.reason and check.required
        }
        for applied in criteria:
            checks, members = evaluate(applied, self.loads.design)
            new += [
                check
                for check in checks
                if (check.condition, check.direction, check.load_case, check.reason) not in reported
            ]
            if members:
                self.members[applied.criterion.kind] += members
        self.applied += criteria
        return self.add(new, scantlings)

    def add(self, checks: Iterable[Check], scantlings: str = "") -> list[Check]:
        """Add checks, and mark those that deduct unconfirmed corrosion additions with "tc"."""
        corrosion = self.intact.solution.structure.corrosion
        is_deducted = (scantlings or self.intact.method.scantlings) in DEDUCTED_SHARE
        marks = ("tc",) if corrosion and corrosion.unconfirmed and is_deducted else ()
        marked = [
            check if check.reason else replace(check, unconfirmed=check.unconfirmed + marks)
            for check in checks
        ]
        self.checks += marked
        return marked

    def apply_elastic(self, criteria: ElasticCriteria) -> None:
        """Check stress and buckling, and record what is left out for want of a load."""
        self.apply(criteria.applied, criteria.method.scantlings)
        left_out = omissions([applied.criterion for applied in self.applied], self.loads.design)
        self.omitted = [*left_out.names, *criteria.omitted, *self.omitted]
        self.findings += Findings([*criteria.findings, *left_out.findings])
