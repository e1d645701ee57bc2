"""Check a case of a sweep, and keep what its verdict needs as plain values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.findings.finding import Finding
from hullcollapse.lsc.registry import FORMULA_KINDS, portable
from hullcollapse.model.method import Method
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import Check, worst_checks
from hullcollapse.rules.verdicts.verdict import Verdict


class Outcome(NamedTuple):
    """The verdict on one case, and its lowest limiting wave height in m, or NaN if it has none."""

    verdict: Verdict
    wave_height_m: float

    @classmethod
    def restored(cls, stored: dict[str, Any], findings: Sequence[Finding]) -> "Outcome":
        checks = tuple(Check(**check) for check in stored["checks"])
        with_caveats = tuple(finding for finding in findings if finding.caveat)
        verdict = Verdict(stored["title"], checks, tuple(stored["omitted"]), with_caveats)
        return cls(verdict, float(stored["wave_height_m"]))


def stored_outcome(assessment: Assessment) -> dict[str, Any]:
    """The outcome as JSON values. Of similar checks, only the worst can affect the verdict."""
    verdict = assessment.verdict
    worst = worst_checks(
        verdict.checks, lambda check: (check.kind, check.clause, check.why_not_required)
    )
    checks = [
        asdict(replace(check, working=(), unconfirmed=()))
        for check in verdict.checks
        if check.passed is None or check in worst
    ]
    heights = (limits.lowest_wave_height_m for limits in assessment.wave_limits)
    return {
        "title": verdict.title,
        "checks": checks,
        "omitted": list(verdict.omitted),
        # JSON has no number for infinity or NaN.
        "wave_height_m": repr(min(heights, default=math.nan)),
    }


def outcome_fields(outcomes: Mapping[int, Outcome], count: int) -> dict[str, Any]:
    """Return the fields of a `Sweep` of `count` cases. A case without an outcome has no verdict."""
    lacking = Outcome(Verdict("", (), (), ()), math.nan)
    cases = [outcomes.get(index, lacking) for index in range(count)]
    verdicts = [case.verdict for case in cases]
    governing = [verdict.governing for verdict in verdicts]
    return {
        "utilisation": np.array([check and check.utilisation for check in governing], float),
        "governing": tuple(check and check.name for check in governing),
        "passed": tuple(verdict.passed for verdict in verdicts),
        "not_checked": tuple(verdict.not_checked for verdict in verdicts),
        "caveats": tuple(
            tuple(dict.fromkeys(finding.caveat for finding in verdict.findings))
            for verdict in verdicts
        ),
        "limiting_wave_height_m": np.array([case.wave_height_m for case in cases]),
        "verdicts": {index: outcomes[index].verdict for index in sorted(outcomes)},
    }


def with_plug_ins(method: Method) -> Method:
    """Return the method with its user-defined formulas and family as objects, for other processes.

    Those that are built in keep their names, by which a class rule recognises its own method.
    """
    objects = portable(method).given()
    keys = (key for key in ("curve", *FORMULA_KINDS) if objects.get(key))
    return method.changed(**{key: objects[key] for key in keys if not objects[key].built_in})
