"""The remaining life of a ship: its strength against age, and when each criterion first fails."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.wastage import OLDEST
from hullcollapse.rules.checks import BENDING_STRESS, INERTIA, SHEAR_STRESS, Check
from hullcollapse.rules.registry import RULES
from hullcollapse.rules.rule_choice import refuse_unknown_rule
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.life.ageing import Ageing
from hullcollapse.studies.life.failure_ages import first_failures
from hullcollapse.studies.life.holes import WASTAGE, first_hole
from hullcollapse.studies.life.projection import LifeSettings, Projection
from hullcollapse.studies.life.reliability_index import index_against_age
from hullcollapse.studies.life.renewal import member_findings, member_lives
from hullcollapse.studies.life.result import Life, LifeCriterion
from hullcollapse.studies.life.survey_limits import SURVEY, Z10_AGE, Z10_LIMITS

# In years: the default time from today to the horizon, and the default steps of the table.
_AHEAD, _STEPS = 25, (1, 2, 5, 10, 20, 50)
# The default step is the shortest that gives at most this many intervals. The user's may give more.
_USUAL_INTERVALS, _MAX_INTERVALS = 6, 200
# The default number of samples at each age, for the reliability index.
_SAMPLES = 500
# At later ages these warnings are replaced by ours, which give the exact age.
_ONLY_TODAY = ("gauged-very-thin", "exceeded-but-not-required", "fails-buckling-without-shear")

_NO_LOADS = FindingType(
    "life-without-loads",
    WARNING,
    "the section cannot be checked, so its life has no criteria for strength",
    "The strength of this section was not checked against any load: {cause}.",
    "That no criterion fails does not show that it is strong enough.",
    caveat="The strength was not checked against any load.",
)
_FOR_NEW_SHIPS = FindingType(
    "limits-for-new-ships",
    WARNING,
    "the rule's stress and inertia limits are for gross scantlings; a note unless one fails first",
    "{title} sets its permissible stresses and its minimum inertia for a new ship with gross "
    "scantlings. They were applied unchanged to the corroded ship.",
    "A class society allows some loss beyond them, so the life may be too short.",
    caveat="{name!r} is a limit for a new ship. A class society allows some loss beyond it.",
)
_NOT_REQUIRED = FindingType(
    "fails-with-age-but-not-required",
    WARNING,
    "the check `name` is not required, but fails at this age, in years, before any that is",
    "The check {name!r} fails at an age of {value:.1f} years. It does not count as the first "
    "failure, because {cause}.",
    "The hull may still not be strong enough from then on.",
    caveat="Although it is not required, {name!r} fails at an age of {value:.1f} years.",
)
_LOST = FindingType(
    "check-lost-with-age",
    WARNING,
    "the check `name` is made today, but cannot be made at this age, in years",
    "The check {name!r} cannot be made at an age of {value:.1f} years, so it counts as failed.",
)


def life(
    section: Section,
    settings: LifeSettings,
    overrides: Method,
    rule: str | None = None,
    runner: Runner = THIS_MACHINE,
) -> Life:
    """Project the thicknesses to the horizon, and check them against `rule` and the survey limits.

    `overrides` contains the method options that the caller gave.
    """
    refuse_invalid(settings, overrides, rule)
    today, asked = settings.age, _horizon(settings)
    projection = Projection(section, settings, rule and rule.lower())
    ageing, hole = Ageing(projection, overrides, rule, runner), first_hole(projection, asked)
    horizon = hole.last_age if hole else asked
    ageing.search_damage_up_to(horizon)
    ages = _table_ages(today, horizon, settings.step)
    criteria = _criteria(ageing, projection, ages)
    if hole:
        criteria.append(hole.criterion(projection, ages))

    required = [criterion for criterion in criteria if criterion.required]
    first = _first_to_fail(required)
    members = member_lives(projection, horizon)
    findings = Findings([hole.finding] if hole else [])
    findings += Findings([*member_findings(projection, members), *projection.findings])
    findings += Findings([*_criterion_findings(ageing, criteria, first), *_check_findings(ageing)])
    reliability = None
    if settings.rate_cov is not None:
        reliability, of_index = index_against_age(
            projection,
            ages,
            settings.rate_cov,
            settings.samples or _SAMPLES,
            overrides,
            rule,
            runner,
        )
        reported = {finding.code for finding in findings} - {"no-effect"}
        findings += Findings(finding for finding in of_index if finding.code not in reported)

    assessment, judged = ageing.today.assessment, [c for c in required if c.kind != WASTAGE]
    verdict = assessment.verdict if assessment else Verdict("no loads", (), ("strength",), ())
    limits = [check for check in ageing.today.checks if check.kind == SURVEY and check.required]
    verdict = replace(
        verdict,
        checks=(*verdict.checks, *(limit for limit in limits if today >= _judged_from(limit))),
        omitted=(*verdict.omitted, *ageing.omitted),
        findings=tuple(finding for finding in findings if "age_years" not in finding.context),
    )
    of_rule = [criterion.utilisation for criterion in judged if criterion.kind != SURVEY]
    results = [ageing.at(age).intact for age in ages]
    due = (member.renewal_age_years for member in members)
    return Life(
        section.name,
        assessment.rule if assessment else None,
        today,
        horizon,
        verdict.passed,
        first.first_failure_age_years if first else None,
        first.name if first else None,
        min((age for age in due if age is not None), default=None),
        verdict.not_checked,
        np.array(ages),
        np.array([result.hogging.ultimate_moment_kNm for result in results]),
        np.array([result.sagging.ultimate_moment_kNm for result in results]),
        np.array([result.section.deck_modulus_m3 for result in results]),
        np.array([result.section.keel_modulus_m3 for result in results]),
        np.max(of_rule, axis=0) if of_rule else np.full(len(ages), np.nan),
        tuple(criteria),
        tuple(members),
        results[0].method,
        assessment,
        verdict,
        projection,
        reliability,
        findings=findings.items,
    )


def refuse_invalid(settings: LifeSettings, overrides: Method, rule: str | None) -> None:
    """Raise `InputError` for arguments that are wrong whatever the section is."""
    refuse_unknown_rule(rule)
    if overrides.given().get("scantlings", "gauged") != "gauged":
        cause = "the projected thicknesses replace the corrosion additions; leave this option out"
        raise InputError(Problem(cause, ("scantlings",)))
    if settings.samples and settings.rate_cov is None:
        raise InputError(
            Problem("are for the reliability index, which requires rate_cov", ("samples",))
        )
    ahead = _horizon(settings) - settings.age
    if ahead < 0:
        cause = (
            f"{settings.horizon:g} years is before the age of {settings.age:g} years; give the age "
            "at which the projection ends, and not the years from today"
        )
        raise InputError(Problem(cause, ("horizon",)))
    if settings.step and ahead > _MAX_INTERVALS * settings.step:
        cause = f"gives more than {_MAX_INTERVALS} ages up to the horizon; make it longer"
        raise InputError(Problem(cause, ("step",)))


def _horizon(settings: LifeSettings) -> float:
    return min(settings.age + _AHEAD, OLDEST) if settings.horizon is None else settings.horizon


def _table_ages(today: float, horizon: float, step: float | None) -> list[float]:
    """Today's age, the multiples of the step, and the horizon."""
    step = step or next(step for step in _STEPS if horizon - today <= _USUAL_INTERVALS * step)
    multiples = range(math.floor(today / step), math.ceil(horizon / step))
    between = (round(float(number * step), 9) for number in multiples)
    return sorted(
        {today, horizon, *(age for age in between if today + 0.05 < age < horizon - 0.05)}
    )


def _first_to_fail(criteria: Iterable[LifeCriterion]) -> LifeCriterion | None:
    """Of several that already fail, this is the one with the highest utilisation."""
    return min(
        (criterion for criterion in criteria if criterion.first_failure_age_years is not None),
        key=lambda criterion: (criterion.first_failure_age_years, -criterion.utilisation[0]),
        default=None,
    )


def _judged_from(check: Check) -> float:
    return Z10_AGE if check.name == Z10_LIMITS else 0.0


def _criteria(ageing: Ageing, projection: Projection, ages: Sequence[float]) -> list[LifeCriterion]:
    today, horizon = ages[0], ages[-1]
    # A utilisation has a corner at each age at which some members start to corrode.
    starts = {part.coating_life for member in projection.members for part in member.parts}
    corners = (age for age in starts if today < age < horizon)
    known = {age: ageing.utilisations(age) for age in (*ages, *corners, *ageing.conditions)}
    failures, criteria = first_failures(known, ageing.utilisations, known[today]), []
    checks = {check.name: check for check in ageing.today.checks}
    for name, age in failures.items():
        check = checks[name]
        if age is not None and check.required:
            age = max(age, _judged_from(check)) if _judged_from(check) <= horizon else None
        utilisation = np.array([known[table_age][name] for table_age in ages])
        fails_today = bool(age == today and utilisation[0] > 1)
        criteria.append(
            LifeCriterion(name, check.kind, check.required, age, fails_today, utilisation, check)
        )
    return criteria


def _criterion_findings(
    ageing: Ageing, criteria: Sequence[LifeCriterion], first: LifeCriterion | None
) -> Iterator[Finding]:
    """Say how far the age of the first failure can be trusted."""
    if ageing.why_no_loads:
        yield _NO_LOADS(cause=ageing.why_no_loads)
    assessment = ageing.today.assessment
    if assessment and (rule := RULES.get(assessment.rule)) and rule.uses_gross_scantlings:
        finding = _FOR_NEW_SHIPS(title=rule.title, name=first.name if first else None)
        governs = first and first.kind in (BENDING_STRESS, SHEAR_STRESS, INERTIA)
        yield finding if governs else finding.as_note()
    # Today's check has already warned of those that fail today.
    later = (c for c in criteria if not (c.required or c.fails_today or c.kind == SURVEY))
    optional = _first_to_fail(later)
    if optional and _first_to_fail([first, optional] if first else [optional]) is optional:
        age, cause = optional.first_failure_age_years, optional.today.why_not_required
        yield _NOT_REQUIRED(name=optional.name, value=age, cause=cause)
    for criterion in criteria:
        if math.isinf(criterion.utilisation[-1]):
            yield _LOST(name=criterion.name, value=max(ageing.conditions))


def _check_findings(ageing: Ageing) -> Iterator[Finding]:
    """The findings of today's check, and then the warnings that arise only at a later age."""
    by_age = {
        age: (condition.assessment or condition.intact).findings
        for age, condition in sorted(ageing.conditions.items())
    }
    today = by_age.pop(min(by_age))
    yield from today
    warned = {*_ONLY_TODAY, *(finding.code for finding in today if finding.level == WARNING)}
    for age, findings in by_age.items():
        new = [f for f in findings if f.level == WARNING and f.code not in warned]
        yield from Findings(new).within(f"At an age of {age:.3g} years: ", age_years=age)
        warned |= {finding.code for finding in new}
