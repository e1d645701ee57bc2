"""The constraints of a sizing: either the checks of `check`, or target ultimate moments."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real

from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.assessment import check
from hullcollapse.rules.checks import Check
from hullcollapse.rules.verdicts.overestimate import marginal_passes
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING, Verdict
from hullcollapse.running.runner import Runner

# The clause of a check against a target moment, and the title of its verdict.
_TARGET = "the required moment"
_GIVE_A_TARGET = "give a target moment in hogging or sagging"


@dataclass(frozen=True)
class DesignChecks:
    """The checks of one design."""

    verdict: Verdict
    # None if the design was checked against target moments.
    rule: str | None
    method: Method

    @property
    def deciding(self) -> dict[str, Check]:
        """The required checks that were made, by name."""
        return {check.name: check for check in self.verdict.deciding}


Evaluator = Callable[[Structure, Runner], DesignChecks]


def judge(
    overrides: Method, rule: str | None, hogging: float | None, sagging: float | None
) -> Evaluator:
    """Return the function that checks a design.

    It checks against the target moments, in kNm, if either is given, or else against the rule.
    """
    moments = zip(DIRECTIONS, (hogging, sagging), strict=True)
    targets = {direction: moment for direction, moment in moments if moment is not None}
    for direction, moment in targets.items():
        if isinstance(moment, bool) or not isinstance(moment, Real) or not 0 < moment < math.inf:
            raise InputError(
                f"the {direction} moment should be a positive number of kNm (found {moment!r})"
            )
    if targets and rule:
        raise InputError("give a rule or a target moment, not both")
    if targets:
        return partial(_against_targets, overrides, targets)
    return partial(_against_rule, overrides, rule)


def _against_targets(
    overrides: Method, targets: Mapping[str, float], structure: Structure, runner: Runner
) -> DesignChecks:
    result = analyse(structure, overrides, runner=runner)
    checks = [
        Check(
            f"ultimate moment, {direction}", "intact", direction, _TARGET,
            demand=float(moment), capacity=result.bendings[direction].ultimate_moment_kNm,
        )
        for direction, moment in targets.items()
    ]  # fmt: skip
    findings = (*result.findings, *marginal_passes(checks, result))
    verdict = Verdict(_TARGET, tuple(checks), STRESS_AND_BUCKLING, findings)
    return DesignChecks(verdict, None, result.method)


def _against_rule(
    overrides: Method, rule: str | None, structure: Structure, runner: Runner
) -> DesignChecks:
    if not structure.section.has_loads:
        raise InputError(f"the section has no [ship] to check against; add it, or {_GIVE_A_TARGET}")
    assessment = check(structure, overrides, rule, runner)
    verdict = assessment.verdict
    if not any(check.demand for check in verdict.deciding):
        cause = verdict.cause if assessment.passed is None else "every moment is 0"
        raise InputError(
            f"no required check can be made ({cause}); correct the input, or {_GIVE_A_TARGET}"
        )
    return DesignChecks(verdict, assessment.rule, assessment.method)
