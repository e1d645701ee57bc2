"""Collect a rule's criteria for stress and buckling, each prepared for one section."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.findings import carries_shear, shear_findings
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import BENDING, SEA, SHEAR
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.buckling.criteria import SHEAR_BUCKLING, Buckling
from hullcollapse.rules.checks import BENDING_STRESS, BUCKLING, SHEAR_STRESS, CalculationStep
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.members.member_criterion import MemberCriterion
from hullcollapse.rules.members.member_stresses import (
    MemberStresses,
    bending_stresses,
    shear_stresses,
)
from hullcollapse.rules.members.stress_limit import GivenFactor, StressLimit

# A section counts as unsymmetric if an inclined neutral axis raises its stress by this share.
_UNSYMMETRIC = 0.02

_TABLE = FindingType(
    "table-stresses",
    NOTE,
    "an element table has no plating, so only its bending stress is checked, at the centroids",
    "An element table has no shear flow and no plate fields, so shear and buckling were not "
    "checked. Its bending stresses are those at the centroids of the elements, and are a little "
    "lower than those in the plating.",
)
_INCLINED_AXIS = FindingType(
    "stress-with-inclined-axis",
    WARNING,
    "in an unsymmetric section, the greatest bending stress is higher by this share than with the "
    "horizontal neutral axis that the checks use",
    "The section is unsymmetric. Its greatest bending stress is {value:%} higher than with the "
    "horizontal neutral axis that these checks use.",
    "The checks of stress and buckling may be unconservative.",
    caveat="The section is unsymmetric, so its bending stress is higher than the checks assume.",
)


def at_sea(clause: str, why_not_required: str | None = None) -> Criterion:
    """The unfactored loads at sea, as a basis for the criteria for stress and buckling."""
    return Criterion(
        SEA, None, clause, {}, {}, {}, why_not_required=why_not_required, always_limits=True
    )


class ElasticCriteria:
    """The criteria for stress and buckling of one section, as a rule adds them.

    Each method takes a `basis`: a criterion that gives the condition, the clause and the factors.
    `given_factors` are the user's values of the material factor k. If it is None, no permissible
    stress is divided by k.
    """

    def __init__(
        self, division: Division, method: Method, given_factors: Sequence[GivenFactor] | None
    ) -> None:
        self.division, self.method, self._given_factors = division, method, given_factors
        self.applied: list[AppliedCriterion] = []
        self.omitted: list[str] = []
        self.findings: list[Finding] = []
        self._bending: MemberStresses | None = None

    @cached_property
    def _elastic(self) -> ElasticSection | None:
        if self.division.section.elements:
            self.findings.append(_TABLE())
            return None
        return ElasticSection(self.division, self.method)

    @cached_property
    def _shear(self) -> MemberStresses | None:
        if not self._elastic:
            return None
        self.findings += shear_findings(self._elastic)
        if not carries_shear(self._elastic):
            return None
        return shear_stresses(self._elastic, self.method.scantlings)

    def add(self, basis: Criterion, strength: MemberCriterion, kind: str, subject: str) -> None:
        """Add a criterion that depends only on the moment, in the basis's direction or in both."""
        for direction in [basis.direction] if basis.direction else BENDING:
            criterion = replace(basis, direction=direction, kind=kind, subject=subject)
            self.applied.append(AppliedCriterion(criterion, strength))

    def _add_for_shear(
        self, basis: Criterion, strength: MemberCriterion, kind: str, subject: str
    ) -> None:
        criterion = replace(basis, kind=kind, subject=subject, shear_directions=SHEAR)
        self.applied.append(AppliedCriterion(criterion, strength))

    def add_bending_stress(
        self, basis: Criterion, permissible: CalculationStep, by_ur_s5: Particulars | None = None
    ) -> None:
        """Limit the bending stress. With `by_ur_s5`, use that rule's lever arm above the deck."""
        if not self._bending:
            section = self.division, self._elastic, self.method.scantlings
            self._bending = bending_stresses(*section, self.method.fixed_axis, by_ur_s5)
            if self.method.fixed_axis:
                level, free = (bending_stresses(*section, fixed) for fixed in (True, False))
                rise = np.max(free.per_unit_load) / np.max(level.per_unit_load) - 1
                if rise > _UNSYMMETRIC:
                    self.findings.append(_INCLINED_AXIS(value=rise, limit=_UNSYMMETRIC))
        limit = StressLimit(self._bending, basis.clause, permissible, self._given_factors)
        self.add(basis, limit, BENDING_STRESS, "bending stress")

    def add_shear_stress(self, basis: Criterion, permissible: CalculationStep) -> None:
        """Limit the shear stress in the plating."""
        if not self._shear:
            self.omitted.append("shear stress")
            return
        limit = StressLimit(self._shear, basis.clause, permissible, self._given_factors)
        self._add_for_shear(basis, limit, SHEAR_STRESS, "shear stress")

    def add_buckling(
        self,
        basis: Criterion,
        method: Callable[[ElasticSection], Buckling],
        shear_with: dict[str, tuple[str, ...]] | None = None,
    ) -> None:
        """Check buckling. `shear_with` gives the directions of shear that act with each moment."""
        if not (self._shear and self._elastic):
            self.omitted.append("buckling")
            return
        buckling = method(self._elastic)
        self.findings += buckling.findings
        self.omitted += buckling.omitted
        for subject, strength in buckling.criteria.items():
            if shear_with:
                for direction, shear in shear_with.items():
                    criterion = replace(basis, direction=direction, shear_directions=shear)
                    criterion = replace(criterion, kind=BUCKLING, subject=subject)
                    self.applied.append(AppliedCriterion(criterion, strength))
            elif subject == SHEAR_BUCKLING:
                self._add_for_shear(basis, strength, BUCKLING, subject)
            else:
                self.add(basis, strength, BUCKLING, subject)
