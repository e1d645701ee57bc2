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
from hullcollapse.remarks.remark import Remark
from hullcollapse.rules.assessment import check
from hullcollapse.rules.overestimate import thin_margins
from hullcollapse.rules.working import Check


@dataclass(frozen=True)
class Verdict:
    checks: tuple[Check, ...]
    # None against moments.
    rule: str | None
    method: Method
    findings: tuple[Remark, ...]

    @property
    def made(self) -> dict[str, Check]:
        return {one.name: one for one in self.checks if one.passed is not None}

    @property
    def governing(self) -> Check:
        return max(self.made.values(), key=lambda one: one.utilisation or 0.0)


Judge = Callable[[Structure], Verdict]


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


def _reaches(asked: Method, wanted: Mapping[str, float], structure: Structure) -> Verdict:
    result = analyse(structure, asked)
    checks = [
        Check(
            f"ultimate moment, {way}", "intact", way, "the moment asked for",
            demand=float(moment), capacity=result.bendings[way].ultimate_moment_kNm,
        )
        for way, moment in wanted.items()
    ]  # fmt: skip
    findings = (*result.findings, *thin_margins(checks, result))
    return Verdict(tuple(checks), None, result.method, findings)


def _checked(asked: Method, rule: str | None, structure: Structure) -> Verdict:
    if structure.section.ship is None:
        raise InputError("there is no [ship] to check; give one, or a moment to reach (--moment)")
    found = check(structure, asked, rule)
    if not any(one.demand for one in found.checks):
        cause = found.checks[0].reason or "every moment is 0"
        raise InputError(
            f"no check can be made ({cause}); mend that, or give a moment to reach (--moment)"
        )
    return Verdict(found.checks, found.rule, found.method, found.findings)
