"""Whether a section is strong enough: by `check`, or against the moments that are asked for."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real

from hullcollapse.analysis import DIRECTIONS, analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.model.method import Method
from hullcollapse.rules.assessment import check
from hullcollapse.rules.checks import Check
from hullcollapse.rules.overestimate import marginal_passes
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING, Verdict
from hullcollapse.running.runner import Runner


@dataclass(frozen=True)
class Judged:
    verdict: Verdict
    # None against moments.
    rule: str | None
    method: Method

    @property
    def deciding(self) -> dict[str, Check]:
        return {check.name: check for check in self.verdict.deciding}


Judge = Callable[[Structure, Runner], Judged]


def judge(asked: Method, rule: str | None, hogging: float | None, sagging: float | None) -> Judge:
    """The moments are in kNm."""
    moments = zip(DIRECTIONS, (hogging, sagging), strict=True)
    wanted = {way: moment for way, moment in moments if moment is not None}
    for way, moment in wanted.items():
        if isinstance(moment, bool) or not isinstance(moment, Real) or not 0 < moment < math.inf:
            raise InputError(
                f"the {way} moment should be a positive number of kNm (found {moment!r})"
            )
    if wanted and rule:
        raise InputError("give a rule or a moment to reach, not both")
    return partial(_reaches, asked, wanted) if wanted else partial(_checked, asked, rule)


def _reaches(
    asked: Method, wanted: Mapping[str, float], structure: Structure, runner: Runner
) -> Judged:
    result = analyse(structure, asked, runner=runner)
    checks = [
        Check(
            f"ultimate moment, {way}", "intact", way, "the moment asked for",
            demand=float(moment), capacity=result.bendings[way].ultimate_moment_kNm,
        )
        for way, moment in wanted.items()
    ]  # fmt: skip
    findings = (*result.findings, *marginal_passes(checks, result))
    verdict = Verdict("the moment asked for", tuple(checks), STRESS_AND_BUCKLING, findings)
    return Judged(verdict, None, result.method)


def _checked(asked: Method, rule: str | None, structure: Structure, runner: Runner) -> Judged:
    if structure.section.ship is None:
        raise InputError("there is no [ship] to check; give one, or a moment to reach (--moment)")
    found = check(structure, asked, rule, runner)
    if not any(one.demand for one in found.verdict.deciding):
        cause = found.verdict.cause if found.passed is None else "every moment is 0"
        raise InputError(
            f"no required check can be made ({cause}); mend that, or give a moment to reach "
            "(--moment)"
        )
    return Judged(found.verdict, found.rule, found.method)
