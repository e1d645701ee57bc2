"""Check a section against a class rule, or against user-defined loads."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from operator import attrgetter

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.loads.load_cases import BENDING, SEA, given_waves
from hullcollapse.model.material import is_aluminium
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import OTHER, OWN, Particulars, Ship
from hullcollapse.result import Result
from hullcollapse.rules.checks import BUCKLING, Check, Loads, worst_checks
from hullcollapse.rules.class_checks import class_checks
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.evaluation.applied import MemberUtilisations
from hullcollapse.rules.evaluation.permissible import PermissibleLoads, permissible_loads
from hullcollapse.rules.moulded import dimension_findings
from hullcollapse.rules.own_loads import TITLE, has_moments, own_checks
from hullcollapse.rules.registry import RULES, rule_for
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.plausibility import implausible_loads
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.sections.properties import reference_modulus

TITLES = {name: rule.title for name, rule in RULES.items()} | {OWN: TITLE}
_GIVE_MOMENTS = "give the still-water and wave moments, such as wave_hogging_kNm"

_IN_PLACE_OF_RULE = FindingType(
    "own-loads-in-place-of-rule",
    WARNING,
    "the rule `name` is for this type of ship, but its ultimate strength check could not be used",
    "The ultimate moment was checked against the user-defined loads instead of the class rule "
    "({title}), because {cause}.",
    'To confirm this choice, set rule = "own" in [ship].',
)
_FAILS_MINIMUM = FindingType(
    "fails-rule-minimum",
    WARNING,
    "in a check against user-defined loads, the section fails the minimum section modulus or "
    "inertia of the rule `name`",
    "The section fails these minimum requirements of the {title}: {checks}. They were applied "
    "because of the ship's type and length.",
    'If those rules do not govern this vessel, as on inland waters, set rule = "own" in [ship].',
    caveat="The section fails the minimum section modulus or inertia of the {title}. If those "
    'rules do not govern this vessel, set rule = "own" in [ship] to leave them out.',
)
_NONE_MADE = FindingType(
    "no-check-made",
    WARNING,
    "none of the required checks could be made",
    "No required check was made: {cause}.",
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


class NoDemand(InputError):
    """The section has neither the main particulars nor the moments that a check requires."""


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
    member_utilisations: dict[str, MemberUtilisations] = field(default_factory=dict, repr=False)

    @property
    def governing(self) -> Check | None:
        """The required check with the highest utilisation, if any was made."""
        return self.verdict.governing


def refuse_unknown_rule(name: str | None) -> None:
    """Raise `InputError` if no rule has this name. Call this before any long computation."""
    if name is not None and name.lower() not in TITLES:
        raise InputError(Problem(unknown("rule", name, TITLES), ("rule",)))


def check(
    structure: Structure, overrides: Method, name: str | None = None, runner: Runner = THIS_MACHINE
) -> Assessment:
    """Check a section against the rule `name`, or else the ship's rule, or else the default rule.

    `overrides` contains the method options that the caller gave.
    """
    ship = structure.section.ship or Ship()
    if not structure.section.has_loads:
        cause = (
            "missing; a check requires the main particulars, or the still-water and wave moments "
            "(see [ship] in an example file)"
        )
        raise NoDemand(Problem(cause, ("ship",)))
    chosen = (name or ship.rule or "").lower()
    rule, checked = _checks(structure, overrides, ship, chosen, runner)
    intact, loads = checked.intact, checked.loads.summary
    # If no criterion uses a moment that the user gave, that loading condition was not checked.
    unused = [f"the given {key}" for key in ineffective(checked.findings) if key.endswith("_kNm")]
    checks = tuple(checked.checks)
    verdict = Verdict(checked.title, checks, (*checked.omitted, *unused), ())

    findings = Findings(_verdict_findings(verdict, rule, structure.section))
    findings += Findings(_analysis_findings(intact, checks)) + checked.findings
    findings += Findings(implausible_loads(structure.section, loads, checks, intact))
    if structure.gauged and intact.method.scantlings != "gauged":
        findings += Findings([_NOT_AS_GAUGED(scantlings=intact.method.scantlings)])
        if verdict.passed:
            findings += Findings(_failure_as_gauged(structure, overrides, chosen, runner))
    for result in checked.damaged:
        of_damage = Findings(result.findings).without(intact.findings)
        findings += of_damage.within(f"With {result.damage}: ", damage=result.damage)
    return Assessment(
        structure.section.name,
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
        {
            kind: joined
            for kind, members in checked.members.items()
            if len(joined := MemberUtilisations.joined(members))
        },
        findings=findings.items,
    )


def _checks(
    structure: Structure, overrides: Method, ship: Ship, name: str, runner: Runner
) -> tuple[str, CollectedChecks]:
    """Return the name of the rule that was applied, and its checks."""
    if not name:
        return _by_default(structure, overrides, ship, runner)
    if name == OWN:
        return name, own_checks(structure, overrides, ship, runner)
    refuse_unknown_rule(name)
    return name, class_checks(structure, overrides, Particulars.of(ship), RULES[name], runner)


def _by_default(
    structure: Structure, overrides: Method, ship: Ship, runner: Runner
) -> tuple[str, CollectedChecks]:
    """Use the class rule for this type of ship if it applies, or else the user-defined loads."""
    rule, section = rule_for(ship), structure.section
    has_user_loads = has_moments(section)
    if ship.type == OTHER and (obstacle := _why_no_general_rule(structure, ship, rule)):
        if has_user_loads:
            return OWN, own_checks(structure, overrides, ship, runner)
        cause = (
            f"no check can be made, because {obstacle}; {_GIVE_MOMENTS}, or choose "
            f"{' or '.join(RULES)} with `rule`"
        )
        raise NoDemand(Problem(cause, ("ship", "type")))
    if has_user_loads and (missing := Particulars.lacking(ship)):
        particulars, obstacle = None, f"the rule requires {', '.join(missing)} in [ship]"
    else:
        particulars = Particulars.of(ship)
        obstacle = rule.why_not_evaluated(particulars) or ""
        if not (has_user_loads and obstacle):
            return rule.name, class_checks(structure, overrides, particulars, rule, runner)
    checked = own_checks(structure, overrides, ship, runner)
    checked.findings += Findings(
        [_IN_PLACE_OF_RULE(name=rule.name, title=rule.title, cause=obstacle)]
    )
    if particulars is None:
        checked.omitted.append(f"the criteria of the rule ({rule.title})")
    elif rule.covers(particulars):
        _add_minimum_properties(checked, overrides, particulars, rule)
    return OWN, checked


def _why_no_general_rule(structure: Structure, ship: Ship, rule: Rule) -> str | None:
    """Why the rule for ships of any other type is not the default for this ship, or None."""
    section = structure.section
    # Wave moments that only some load cases give replace the rule's in those cases.
    at_sea = [case for case in section.load_cases if case.condition == SEA]
    all_give_waves = at_sea and all(given_waves(case).keys() & {*BENDING} for case in at_sea)
    if all_give_waves or given_waves(ship).keys() & {*BENDING}:
        return "there are wave moments but no still-water moments"
    if has_moments(section.changed(load_cases=())):
        return "a damage case gives its own loads"
    if missing := Particulars.lacking(ship):
        return f"{rule.title} requires {', '.join(missing)} in [ship]"
    if not rule.covers(Particulars.of(ship)):
        return f"{rule.title} does not cover a ship as short as this"
    if is_aluminium(reference_modulus(structure.divide(Method()).parts)):
        return f"{rule.title} covers only steel ships"
    return None


def _add_minimum_properties(
    checked: CollectedChecks, overrides: Method, ship: Particulars, rule: Rule
) -> None:
    """Add the rule's minimum section modulus and inertia to a check against user-defined loads.

    A rule requires these for ships that are too short for its ultimate strength check.
    """
    scantlings = overrides.given().get("scantlings", rule.method.scantlings)
    structure = checked.intact.solution.structure
    division = structure.divide(checked.intact.method.changed(scantlings=scantlings))
    minima = checked.add(rule.section_checks(ship, division, scantlings))
    checked.title += f", and the {rule.title} for the {scantlings} section modulus and inertia"
    checked.findings += division.findings + Findings(dimension_findings(ship, division))
    if failed := [check.name for check in minima if check.passed is False]:
        finding = _FAILS_MINIMUM(name=rule.name, title=rule.title, checks=failed)
        checked.findings = Findings([finding]) + checked.findings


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
        if rule != OWN:
            first_step = "" if has_moments(section.changed(damage=())) else f"{_GIVE_MOMENTS}, and "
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
    structure: Structure, overrides: Method, rule: str, runner: Runner
) -> Iterator[Finding]:
    """Repeat the checks with gauged scantlings, and warn if the governing check then fails."""
    worst = check(structure, overrides.changed(scantlings="gauged"), rule, runner).governing
    if worst and not worst.passed:
        yield FAILS_GAUGED(
            name=worst.name, direction=worst.direction, value=worst.utilisation, limit=1
        )
