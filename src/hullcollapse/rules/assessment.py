"""Check a section against a class rule, or against the user's own loads."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hullcollapse.analysis import Result
from hullcollapse.elements.division import Structure
from hullcollapse.elements.scantlings import WASTAGE
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OWN, Particulars, Ship
from hullcollapse.rules.checked import Checked
from hullcollapse.rules.checks import Check, Loads
from hullcollapse.rules.class_checks import class_checks
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms
from hullcollapse.rules.moulded import disagreements
from hullcollapse.rules.own_loads import TITLE, has_moments, own_checks
from hullcollapse.rules.registry import RULES, rule_for
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.plausibility import small_loads
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.running.runner import THIS_MACHINE, Runner

TITLES = {name: rule.title for name, rule in RULES.items()} | {OWN: TITLE}
_GIVE_MOMENTS = "give the still-water and wave moments, such as wave_hogging_kNm"

_IN_PLACE = FindingType(
    "own-loads-in-place-of-rule",
    WARNING,
    "the rule `name` is for this type of ship, but its ultimate strength check could not be used",
    "The ultimate moment was checked against your own moments, and not by the rule ({title}): "
    "{cause}.",
    'To choose that, set rule = "own".',
)
_FAILS_MINIMUM = FindingType(
    "fails-rule-minimum",
    WARNING,
    "beside your own loads, the section fails a minimum of the rule `name`",
    "The section fails {checks} of the {title}, which were applied because of its type and length.",
    'If those rules do not govern this vessel, as on inland waters, set rule = "own" in [ship].',
    caveat="The {title} set the minimum modulus and inertia that it fails. If they do not govern "
    'this vessel, set rule = "own" in [ship] to leave them out.',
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
    "the check `name` has this utilisation, but the rule does not require it",
    "The check {name!r} has a utilisation of {value:.3f}. It is not required, and does not decide "
    "the verdict: {cause}.",
    "The hull may not be strong enough all the same.",
    caveat="Although it is not required, {name!r} has a utilisation of {value:.3f}.",
)
_UNSURVEYED = FindingType(
    "check-not-as-gauged",
    WARNING,
    "the check was made without the gaugings that are given",
    "The check took {scantlings} scantlings, so its verdict is not that of the ship as gauged.",
    "For that, ask for gauged scantlings.",
    caveat="This verdict is for {scantlings} scantlings, not for the ship as gauged.",
)
FAILS_GAUGED = FindingType(
    "fails-as-gauged",
    WARNING,
    "the section passes, but the check `name` has this utilisation with gauged scantlings",
    "With gauged scantlings, the check {name!r} fails at {value:.3f}.",
    caveat="With gauged scantlings, {name!r} fails at {value:.3f}.",
)


class NoDemand(InputError):
    """The section has neither the particulars nor the moments that a check needs."""


@dataclass(frozen=True, eq=False)
class Assessment(HasFindings):
    """A rule's checks of one section. `passed` is None if no required check could be made.

    `not_checked` names the criteria and conditions that the verdict leaves out.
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

    @property
    def governing(self) -> Check | None:
        """The required check with the highest utilisation, if any was made."""
        return self.verdict.governing


def refuse_unknown_rule(name: str | None) -> None:
    """For a caller to ask before any long work."""
    if name is not None and name.lower() not in TITLES:
        raise InputError(Problem(unknown("rule", name, TITLES), ("rule",)))


def check(
    structure: Structure, asked: Method, name: str | None = None, runner: Runner = THIS_MACHINE
) -> Assessment:
    ship = structure.section.ship
    if ship is None:
        cause = "missing; a check needs the main particulars, or your own moments (see an example)"
        raise NoDemand(Problem(cause, ("ship",)))
    chosen = (name or ship.rule or "").lower()
    rule, checked = _checks(structure, asked, ship, chosen, runner)
    intact = checked.intact
    # A moment that the user gave, and that no criterion takes, is a condition left unchecked.
    unused = [f"the given {key}" for key in ineffective(checked.findings) if key.endswith("_kNm")]
    checks = tuple(_with_doubts(one, intact) for one in checked.checks)
    verdict = Verdict(checked.title, checks, (*checked.omitted, *unused), ())

    findings = Findings(_about(verdict, rule, ship)) + Findings(intact.findings) + checked.findings
    findings += Findings(small_loads(ship, structure.section.damage, checks, intact))
    if structure.gauged and intact.method.scantlings != "gauged":
        findings += Findings([_UNSURVEYED(scantlings=intact.method.scantlings)])
        if verdict.passed:
            findings += Findings(_failure_as_gauged(structure, asked, chosen, runner))
    for result in checked.damaged:
        own = Findings(result.findings).without(intact.findings)
        findings += own.within(f"With {result.damage}: ", damage=result.damage)
    return Assessment(
        structure.section.name,
        rule,
        verdict.passed,
        verdict.not_checked,
        checked.loads,
        checks,
        closed_forms(intact),
        intact.method,
        intact,
        tuple(checked.damaged),
        replace(verdict, findings=findings.items),
        findings=findings.items,
    )


def _checks(
    structure: Structure, asked: Method, ship: Ship, name: str, runner: Runner
) -> tuple[str, Checked]:
    if not name:
        return _by_default(structure, asked, ship, runner)
    if name == OWN:
        return name, own_checks(structure, asked, ship, runner)
    refuse_unknown_rule(name)
    return name, class_checks(structure, asked, Particulars.of(ship), RULES[name], runner)


def _by_default(
    structure: Structure, asked: Method, ship: Ship, runner: Runner
) -> tuple[str, Checked]:
    """The rule for the type of ship where it covers this one; else the user's own loads."""
    rule = rule_for(ship)
    own = has_moments(ship, structure.section.damage)
    if rule is None and not own:
        cause = (
            f"no check can be made, since no rule belongs to this type; {_GIVE_MOMENTS}, or "
            f"choose {' or '.join(RULES)} with `rule` or --rule"
        )
        raise NoDemand(Problem(cause, ("ship", "type")))
    if rule is None:
        return OWN, own_checks(structure, asked, ship, runner)
    if own and (lacking := Particulars.lacking(ship)):
        whole, obstacle = None, f"it needs {', '.join(lacking)}"
    else:
        whole = Particulars.of(ship)
        obstacle = rule.why_not_evaluated(whole) or ""
        if not (own and obstacle):
            return rule.name, class_checks(structure, asked, whole, rule, runner)
    checked = own_checks(structure, asked, ship, runner)
    checked.findings += Findings([_IN_PLACE(name=rule.name, title=rule.title, cause=obstacle)])
    if whole is None:
        checked.omitted.append(f"the criteria of the rule ({rule.title})")
    elif rule.covers(whole):
        _add_minimum_properties(checked, asked, whole, rule)
    return OWN, checked


def _add_minimum_properties(checked: Checked, asked: Method, ship: Particulars, rule: Rule) -> None:
    """A rule requires them of shorter ships than it does the ultimate strength."""
    scantlings = asked.given().get("scantlings", rule.method.scantlings)
    structure = checked.intact.solution.division.structure
    division = structure.divide(checked.intact.method.changed(scantlings=scantlings))
    minima = list(rule.section_checks(ship, division))
    checked.checks += minima
    checked.title += f"; and the {rule.title} for the {scantlings} section modulus and inertia"
    checked.findings += division.findings + Findings(disagreements(ship, division))
    if failed := [one.name for one in minima if one.passed is False]:
        finding = _FAILS_MINIMUM(name=rule.name, title=rule.title, checks=failed)
        checked.findings = Findings([finding]) + checked.findings


def _with_doubts(one: Check, intact: Result) -> Check:
    corrosion = intact.solution.division.structure.geometry.corrosion
    doubtful = corrosion and corrosion.unconfirmed and intact.method.scantlings in WASTAGE
    return (
        replace(one, unconfirmed=(*one.unconfirmed, "tc")) if doubtful and not one.reason else one
    )


def _about(verdict: Verdict, rule: str, ship: Ship) -> Iterator[Finding]:
    """What the checks that do not decide the verdict would otherwise hide."""
    if verdict.passed is None:
        step = "" if has_moments(ship, ()) else f"{_GIVE_MOMENTS}, and "
        advice = f". To check against your own loads, {step}use --rule own" if rule != OWN else ""
        yield _NONE_MADE(cause=verdict.cause + advice)
    for one in verdict.checks:
        if one.passed is False and not one.required:
            yield _EXCEEDED(
                name=one.name,
                direction=one.direction,
                value=one.utilisation,
                limit=1,
                cause=one.why_not_required,
            )


def _failure_as_gauged(
    structure: Structure, asked: Method, rule: str, runner: Runner
) -> Iterator[Finding]:
    worst = check(structure, asked.changed(scantlings="gauged"), rule, runner).governing
    if worst and not worst.passed:
        yield FAILS_GAUGED(
            name=worst.name, direction=worst.direction, value=worst.utilisation, limit=1
        )
