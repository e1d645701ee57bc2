"""Check a section against a class rule, or against user-defined loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.loads.seaway import Seaway
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import OWN, Ship
from hullcollapse.result import Result
from hullcollapse.rules.casualty.cases import CasualtyCase, casualties_of
from hullcollapse.rules.casualty.checks import Casualties, Casualty
from hullcollapse.rules.casualty.sea_cases import (
    for_design_checks,
    seaway_of,
    unused_draughts,
    with_estimates_marked,
)
from hullcollapse.rules.casualty.wave_limits import WaveLimits
from hullcollapse.rules.checks import BUCKLING, Check, Loads, worst_checks
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.evaluation.permissible import PermissibleLoads, permissible_loads
from hullcollapse.rules.members.utilisations import MemberUtilisations
from hullcollapse.rules.own_loads import has_moments
from hullcollapse.rules.rule_choice import GIVE_MOMENTS, RuleChoice, choose_rule
from hullcollapse.rules.verdicts.plausibility import implausible_loads
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Runner

# The title of a verdict on casualties alone.
CASUALTY_TITLE = "Casualty"

_NONE_MADE = FindingType(
    "no-check-made",
    WARNING,
    "none of the required checks could be made",
    "No required check was made: {cause}.",
)
_ONLY_CASUALTIES = FindingType(
    "only-casualties-checked",
    WARNING,
    "the section has casualties, but the checks of the intact ship could not be made",
    "Only the casualties were checked. The check of the intact ship was refused: {cause}.",
)
_EXCEEDED = FindingType(
    "exceeded-but-not-required",
    WARNING,
    "the check `name` has this utilisation above 1, but the rule does not require the check",
    "The check {name!r} has a utilisation of {value:.3f}. It does not count in the verdict, "
    "because {cause}.",
    "The hull may still not be strong enough.",
    caveat="Although it is not required, {name!r} has a utilisation of {value:.3f}.",
)
_NOT_AS_GAUGED = FindingType(
    "check-not-as-gauged",
    WARNING,
    "the section has gauged thicknesses, but the checks did not use them",
    "The checks use {scantlings} scantlings, so the verdict does not apply to the ship as gauged.",
    'To check the ship as gauged, set scantlings = "gauged".',
    caveat="This verdict is for {scantlings} scantlings, not for the ship as gauged.",
)
FAILS_GAUGED = FindingType(
    "fails-as-gauged",
    WARNING,
    "the section passes, but the check `name` has this utilisation with gauged scantlings",
    "With gauged scantlings, the check {name!r} fails at a utilisation of {value:.3f}.",
    caveat="With gauged scantlings, {name!r} fails at a utilisation of {value:.3f}.",
)


@dataclass(frozen=True, eq=False)
class Assessment(HasFindings):
    """The checks of one section against a class rule or user-defined loads, as `check` returns
    them.

    Attributes
    ----------
    name : str
        The name of the section.
    rule : str
        The rule that was applied: "csr", "s11", "s11a", or "own" for user-defined loads.
    passed : bool or None
        Whether every required check that was made passes. It is None if no required check was made.
        Read `not_checked` before you rely on a pass.
    not_checked : tuple of str
        The criteria and loading conditions that the verdict leaves out.
    governing : Check or None
        The required check with the highest utilisation, or None if no required check was made.
    loads : Loads
        The design loads at sea.
    checks : tuple of Check
        Every check, including those that were not made or are not required.
    permissible : dict of str to PermissibleLoads
        The greatest still-water loads that pass, for each condition that has criteria: "sea",
        "harbour", "flooded", "damaged" or "full load". They take no account of `not_checked`.
    casualties : tuple of Casualty
        The strength and the margins in each load case that has a damage or a heel.
    wave_limits : tuple of WaveLimits
        The limiting wave heights of each casualty, and of each other load case with a sea state.
    closed_forms : tuple of ClosedForm
        Closed-form estimates of the intact section's ultimate moments, as cross-checks.
    method : Method
        The method with which the ultimate moments were computed.
    intact : Result
        The analysis of the intact section.
    damaged : tuple of Result
        The analysis of each damage that was checked: the rule's damage at its worst positions, and
        the section's damage cases.
    warnings, notes : tuple of str
        The texts of the findings.
    findings : tuple of Finding
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> assessment = hc.check(hc.example("container-ship"))
    >>> assessment.rule, assessment.passed, assessment.governing.name
    ('s11a', True, 'sea, hogging, bending stress')
    >>> assessment.not_checked
    ('shear stress', 'buckling')
    """

    name: str
    rule: str
    passed: bool | None
    not_checked: tuple[str, ...]
    loads: Loads
    checks: tuple[Check, ...]
    closed_forms: tuple[ClosedForm, ...]
    method: Method
    intact: Result = field(repr=False)
    damaged: tuple[Result, ...] = field(repr=False)
    verdict: Verdict = field(repr=False)
    permissible: dict[str, PermissibleLoads] = field(default_factory=dict)
    # By the kind of check, for the kinds that concern single strakes and stiffeners.
    member_utilisations: dict[str, list[MemberUtilisations]] = field(
        default_factory=dict, repr=False
    )
    casualties: tuple[Casualty, ...] = ()
    wave_limits: tuple[WaveLimits, ...] = ()

    @property
    def governing(self) -> Check | None:
        """The required check with the highest utilisation, if any was made."""
        return self.verdict.governing


def check(
    structure: Structure,
    overrides: Method,
    name: str | None = None,
    runner: Runner = THIS_MACHINE,
    only: Sequence[CasualtyCase] = (),
) -> Assessment:
    """Check a section against the rule `name`, or else the ship's rule, or else the default rule.

    `overrides` contains the method options that the caller gave. If `only` has casualties, they
    are checked in place of everything else, with the method and the design loads of that rule.
    """
    section = structure.section
    seaways = {
        case.name: seaway_of(section, case, overrides)
        for case in section.load_cases
        if case.sea_state and not case.is_casualty
    }
    choice, checked = _design_checks(structure, seaways, overrides, name, runner, bool(only))
    checked.checks = list(with_estimates_marked(checked.checks, seaways))
    casualties = Casualties(checked, section, choice.rule, overrides, runner)
    for case in checked.loads.design.cases:
        if case.is_named and case.name in seaways and not only:
            seaway = seaways[case.name]
            casualties.add_wave_limits(checked.applied, checked.loads.design, case, seaway)
    for casualty in only or casualties_of(section):
        casualties.add(casualty)
    checked.findings = Findings(
        finding
        for finding in (*checked.findings, *unused_draughts(section))
        if not casualties.used_keys.intersection(ineffective([finding]))
    )

    rule = choice.name
    intact, loads = checked.intact, checked.loads.summary
    # If no criterion uses a moment that the user gave, that loading condition was not checked.
    unused = [f"the given {key}" for key in ineffective(checked.findings) if key.endswith("_kNm")]
    checks = tuple(checked.checks)
    verdict = Verdict(checked.title, checks, (*checked.omitted, *unused), ())

    findings = Findings(_verdict_findings(verdict, rule, section))
    findings += Findings(_analysis_findings(intact, checks)) + checked.findings
    loaded = section.model_copy(update={"load_cases": [c.case for c in only]}) if only else section
    findings += Findings(implausible_loads(loaded, loads, checks, intact))
    if structure.gauged and intact.method.scantlings != "gauged":
        findings += Findings([_NOT_AS_GAUGED(scantlings=intact.method.scantlings)])
        if verdict.passed:
            findings += Findings(_failure_as_gauged(structure, overrides, name, runner, only))
    for result in checked.damaged:
        of_damage = Findings(result.findings).without(intact.findings)
        findings += of_damage.within(f"With {result.damage}: ", damage=result.damage)
    return Assessment(
        section.name,
        rule,
        verdict.passed,
        verdict.not_checked,
        loads,
        checks,
        closed_forms(intact),
        intact.method,
        intact,
        tuple(checked.damaged),
        replace(verdict, findings=findings.items),
        permissible_loads(checked.applied, checked.loads.design),
        dict(checked.members),
        tuple(casualties.results),
        tuple(casualties.wave_limits),
        findings=findings.items,
    )


def _design_checks(
    structure: Structure,
    seaways: dict[str, Seaway],
    overrides: Method,
    name: str | None,
    runner: Runner,
    is_left_out: bool,
) -> tuple[RuleChoice, CollectedChecks]:
    """Choose the rule, and check the intact ship unless that is left out or impossible."""
    section = structure.section
    # A sea state must not change the choice from a class rule to user-defined loads.
    without_seas = structure.with_loads(for_design_checks(section, {}))
    structure = structure.with_loads(for_design_checks(section, seaways))
    try:
        try:
            choice = choose_rule(without_seas, name)
        except InputError:
            choice = choose_rule(structure, name)
    except InputError as error:
        # A casualty needs neither a rule nor design loads.
        if not (is_left_out or casualties_of(section)) or name or (section.ship or Ship()).rule:
            raise
        choice, obstacle = RuleChoice(None), str(error.problems[0])
    else:
        if not is_left_out:
            return choice, choice.checks(structure, overrides, runner)
    checked = choice.basis(structure, overrides, runner)
    checked.title = CASUALTY_TITLE
    if not is_left_out:
        checked.omitted.append("the intact ship")
        checked.findings += Findings([_ONLY_CASUALTIES(cause=obstacle)])
    return choice, checked


def _analysis_findings(intact: Result, checks: tuple[Check, ...]) -> Iterator[Finding]:
    """The findings of the analysis. A pressure that its curves ignore may still act in buckling."""
    has_buckling = any(check.kind == BUCKLING for check in checks)
    for finding in intact.findings:
        is_pressure = has_buckling and ineffective([finding]) == ["pressure"]
        yield finding.within("In the ultimate moment: ") if is_pressure else finding


def _verdict_findings(verdict: Verdict, rule: str, section: Section) -> Iterator[Finding]:
    """Warn if there is no verdict, and of the worst failing checks that are not required."""
    if verdict.passed is None:
        cause = verdict.cause
        if rule != OWN and verdict.title != CASUALTY_TITLE:
            first_step = "" if has_moments(section.changed(damage=())) else f"{GIVE_MOMENTS}, and "
            cause += f'. To check against user-defined loads, {first_step}set rule = "own"'
        yield _NONE_MADE(cause=cause)
    optional = (check for check in verdict.checks if not check.required)
    for check in worst_checks(optional, attrgetter("kind", "direction")):
        if not check.passed:
            yield _EXCEEDED(
                name=check.name,
                direction=check.direction,
                value=check.utilisation,
                limit=1,
                cause=check.why_not_required,
            )


def _failure_as_gauged(
    structure: Structure,
    overrides: Method,
    rule: str | None,
    runner: Runner,
    only: Sequence[CasualtyCase],
) -> Iterator[Finding]:
    """Repeat the checks with gauged scantlings, and warn if the governing check then fails."""
    worst = check(structure, overrides.changed(scantlings="gauged"), rule, runner, only).governing
    if worst and not worst.passed:
        yield FAILS_GAUGED(
            name=worst.name, direction=worst.direction, value=worst.utilisation, limit=1
        )
