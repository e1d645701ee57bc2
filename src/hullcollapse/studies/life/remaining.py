"""The remaining life of a ship: its strength against age, and when each criterion first fails."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.wastage import OLDEST
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import BENDING_STRESS, INERTIA, SHEAR_STRESS, Check
from hullcollapse.rules.registry import RULES
from hullcollapse.rules.rule_choice import refuse_unknown_rule
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.life.ageing import Ageing
from hullcollapse.studies.life.failure_ages import first_failures
from hullcollapse.studies.life.projection import THINNEST, LifeSettings, Projection
from hullcollapse.studies.life.renewal import MemberLife, member_findings, member_lives
from hullcollapse.studies.life.survey_limits import SURVEY, Z10_AGE, Z10_LIMITS
from hullcollapse.utilities.arrays import Floats

WASTAGE = "wastage"
# In years: the default time from today to the horizon, and the default steps of the table.
_AHEAD, _STEPS = 25, (1, 2, 5, 10, 20, 50)
# The default step is the shortest that gives at most this many intervals. The user's may give more.
_USUAL_INTERVALS, _MAX_INTERVALS = 6, 200
# If a member corrodes through, the projection ends when this share of its thickness is left.
_LAST_SHARE = 0.1
# This warning of a check is about thickness deductions, which gauged members do not get.
_NOT_DEDUCTED = "buckling-tanks-assumed"
# At later ages these warnings are replaced by ours, which give the exact age.
_ONLY_TODAY = ("gauged-very-thin", "exceeded-but-not-required", "fails-buckling-without-shear")

_THROUGH = FindingType(
    "corrodes-through",
    WARNING,
    "the member `name` corrodes through at this age, in years, so the projection ends at the limit",
    "In {name}, a rate of {rate:.3g} mm a year corrodes through the {part} at an age of "
    "{value:.1f} years. So the projection ends at {limit:.1f} years, and not at {horizon:g}.",
    "Check its rate. To look further ahead, give it the thickness that it has after renewal.",
    caveat="The projection ends at {limit:.1f} years, because {name} corrodes through at "
    "{value:.1f} years.",
)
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


@dataclass(frozen=True, eq=False)
class LifeCriterion:
    """One criterion against age: a check of the rule, or a survey limit.

    Attributes
    ----------
    name : str
        The name of the check, as in `check`, or of the survey limit.
    kind : str
        The kind of a `Check`, "survey" for a survey limit, or "wastage" for a member that corrodes
        through within the horizon.
    required : bool
        Whether it counts in the verdict and in the life's first failure.
    first_failure_age_years : float or None
        The age at which its utilisation first exceeds 1, to about 0.05 years. It is today's age if
        it already fails, and None if it does not fail within the horizon.
    fails_today : bool
        Whether it already fails at today's age.
    utilisation : numpy.ndarray
        Its utilisation at each of the life's `ages_years`.
    today : Check
        The check at today's age, with its clause, demand and capacity.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, rate=0.1)
    >>> deck = {criterion.name: criterion for criterion in life.criteria}["deck flange area"]
    >>> round(deck.first_failure_age_years, 1), deck.required
    (17.8, False)
    """

    name: str
    kind: str
    required: bool
    first_failure_age_years: float | None
    fails_today: bool
    utilisation: Floats = field(repr=False)
    today: Check = field(repr=False)


@dataclass(frozen=True, eq=False)
class Life(HasFindings):
    """The strength of a section against age, as `life` returns it.

    Attributes
    ----------
    name : str
        The name of the section.
    rule : str or None
        The rule that was applied, as in `check`. It is None if the section has no loads.
    age_years : float
        Today's age, which is that at the gaugings.
    horizon_years : float
        The last age of the projection. It is earlier than was asked for if a member corrodes
        through.
    passed : bool or None
        Whether every required criterion passes today. It is None if none could be judged.
    first_failure_age_years : float or None
        The earliest age at which a required criterion fails. It is today's age if one already
        fails, and None if none fails within the horizon. Read `not_checked` before you rely on it.
    first_failure : str or None
        The name of that criterion.
    first_renewal_age_years : float or None
        The earliest age at which a member is due for renewal, or None if none is due within the
        horizon. A renewal does not count as a failure, and the projection renews nothing.
    not_checked : tuple of str
        The criteria and loading conditions that are left out.
    ages_years : numpy.ndarray
        The ages of the following arrays, from today to the horizon.
    hogging_kNm, sagging_kNm : numpy.ndarray
        The ultimate moments of the intact section, in kNm.
    deck_modulus_m3, keel_modulus_m3 : numpy.ndarray
        The section moduli, in m³, as `Properties` defines them.
    utilisation : numpy.ndarray
        The highest utilisation of the rule's required checks, without the survey limits. It is NaN
        if there are none.
    criteria : tuple of LifeCriterion
        Every check that could be made, and then the survey limits.
    members : tuple of MemberLife
        Each plate, web and flange with its rate, the source of that rate, and its renewal.
    method : Method
        The method with which the ultimate moments were computed.
    assessment : Assessment or None
        Today's check against the rule, or None if the section has no loads.
    warnings, notes : tuple of str
        The texts of the findings.
    findings : tuple of Finding
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, horizon=20, step=5, rate=0.1)
    >>> life.ages_years.tolist(), (life.sagging_kNm / 1000).round(1).tolist()
    ([10.0, 15.0, 20.0], [21.5, 20.3, 19.0])
    """

    name: str
    rule: str | None
    age_years: float
    horizon_years: float
    passed: bool | None
    first_failure_age_years: float | None
    first_failure: str | None
    first_renewal_age_years: float | None
    not_checked: tuple[str, ...]
    ages_years: Floats = field(repr=False)
    hogging_kNm: Floats = field(repr=False)
    sagging_kNm: Floats = field(repr=False)
    deck_modulus_m3: Floats = field(repr=False)
    keel_modulus_m3: Floats = field(repr=False)
    utilisation: Floats = field(repr=False)
    criteria: tuple[LifeCriterion, ...] = field(repr=False)
    members: tuple[MemberLife, ...] = field(repr=False)
    method: Method = field(repr=False)
    assessment: Assessment | None = field(repr=False)
    # Today's required criteria, with what they leave out.
    verdict: Verdict = field(repr=False)
    projection: Projection = field(repr=False)

    def section_at(self, age: float) -> Section:
        """Return the section with the projected thickness of every member as its gauging.

        Analyse or check it with `scantlings="gauged"`. A strake or a group of stiffeners is split
        where its rate changes.

        Parameters
        ----------
        age : float
            The age in years.

        Returns
        -------
        Section
            The section at that age.

        Raises
        ------
        InputError
            If the age is invalid, or a member has corroded through by then.

        Examples
        --------
        >>> import hullcollapse as hc
        >>> later = hc.life(hc.example("box-girder"), age=10, rate=0.1).section_at(27.5)
        >>> later.panels[0].strakes[0].gauged.thickness
        10.0
        """
        age = LifeSettings(age=age).age
        return self.projection.section_at(age).changed(name=f"{self.name} at {age:g} years"[-500:])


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
    ageing, hole = Ageing(projection, overrides, rule, runner), _first_hole(projection, asked)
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
        findings=findings.items,
    )


def refuse_invalid(settings: LifeSettings, overrides: Method, rule: str | None) -> None:
    """Raise `InputError` for arguments that are wrong whatever the section is."""
    refuse_unknown_rule(rule)
    if overrides.given().get("scantlings", "gauged") != "gauged":
        cause = "the projected thicknesses replace the corrosion additions; leave this option out"
        raise InputError(Problem(cause, ("scantlings",)))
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


class _Hole(NamedTuple):
    """The first member to corrode through, and the last age that is analysed before it does."""

    member: int
    part: int
    age: float
    last_age: float
    finding: Finding

    def criterion(self, projection: Projection, ages: Sequence[float]) -> LifeCriterion:
        """A hole is a failure, even if the hull girder is still strong enough."""
        member = projection.members[self.member]
        part, label = member.parts[self.part], projection.label(member)
        losses = np.array([part.as_built - part.thickness(ages[0], age) for age in ages])
        name, sizes = f"{label}: corroded through", (float(losses[0]), part.as_built)
        check = Check(name, "section", None, "", "mm", *sizes, kind=WASTAGE, member=label)
        return LifeCriterion(name, WASTAGE, True, self.age, False, losses / part.as_built, check)


def _first_hole(projection: Projection, horizon: float) -> _Hole | None:
    today = projection.today
    reached, member_number, part_number = min(
        (part.age_at(today, part.gone_at + THINNEST), member_number, part_number)
        for member_number, member in enumerate(projection.members)
        for part_number, part in enumerate(member.parts)
    )
    if reached > horizon + 1e-6:
        return None
    member = projection.members[member_number]
    part = member.parts[part_number]
    age = part.age_at(today, part.gone_at)
    last_age = part.age_at(today, part.gone_at + _LAST_SHARE * (part.as_built - part.gone_at))
    finding = _THROUGH(
        panels=[projection.as_built.section.panels[member.panel_index].name],
        name=projection.label(member),
        value=age,
        limit=last_age,
        rate=part.rate,
        part=part.part,
        horizon=horizon,
    )
    return _Hole(member_number, part_number, age, last_age, finding)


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
    yield from (finding for finding in today if finding.code != _NOT_DEDUCTED)
    warned = {*_ONLY_TODAY, *(finding.code for finding in today if finding.level == WARNING)}
    for age, findings in by_age.items():
        new = [f for f in findings if f.level == WARNING and f.code not in warned]
        yield from Findings(new).within(f"At an age of {age:.3g} years: ", age_years=age)
        warned |= {finding.code for finding in new}
