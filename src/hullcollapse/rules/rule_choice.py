"""Choose between a class rule and user-defined loads, and make the checks of that choice."""

from typing import NamedTuple

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.loads.load_cases import BENDING, SEA, given_waves
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OTHER, OWN, Particulars, Ship
from hullcollapse.rules.class_checks import class_basis, class_checks
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.moulded import dimension_findings
from hullcollapse.rules.own_loads import TITLE, has_moments, own_basis, own_checks
from hullcollapse.rules.registry import RULES, rule_for
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.aluminium import is_aluminium_hull, steel_rule_findings
from hullcollapse.running.runner import Runner

TITLES = {name: rule.title for name, rule in RULES.items()} | {OWN: TITLE}
GIVE_MOMENTS = "give the still-water and wave moments, such as wave_hogging_kNm"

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


class NoDemand(InputError):
    """The section has neither the main particulars nor the moments that a check requires."""


def refuse_unknown_rule(name: str | None) -> None:
    """Raise `InputError` if no rule has this name. Call this before any long computation."""
    if name is not None and name.lower() not in TITLES:
        raise InputError(Problem(unknown("rule", name, TITLES), ("rule",)))


class RuleChoice(NamedTuple):
    """A class rule, or None for user-defined loads.

    If those are used only because the ship's rule cannot be, `obstacle` says why.
    """

    rule: Rule | None
    obstacle: str = ""

    @property
    def name(self) -> str:
        return self.rule.name if self.rule else OWN

    def basis(self, structure: Structure, overrides: Method, runner: Runner) -> CollectedChecks:
        """Analyse the intact section and prepare its design loads, but make no check."""
        ship = structure.section.ship or Ship()
        if self.rule:
            return class_basis(structure, overrides, Particulars.of(ship), self.rule, runner)
        return own_basis(structure, overrides, ship, runner)

    def checks(self, structure: Structure, overrides: Method, runner: Runner) -> CollectedChecks:
        """Make every check of the rule, or of the user-defined loads."""
        ship = structure.section.ship or Ship()
        if self.rule:
            return class_checks(structure, overrides, Particulars.of(ship), self.rule, runner)
        checked, rule = own_checks(structure, overrides, ship, runner), rule_for(ship)
        if not self.obstacle:
            return checked
        checked.findings += Findings(
            [_IN_PLACE_OF_RULE(name=rule.name, title=rule.title, cause=self.obstacle)]
        )
        if Particulars.lacking(ship):
            checked.omitted.append(f"the criteria of the rule ({rule.title})")
        elif rule.covers(particulars := Particulars.of(ship)):
            _add_minimum_properties(checked, overrides, particulars, rule)
        return checked


def choose_rule(structure: Structure, name: str | None) -> RuleChoice:
    """The rule `name`, or else the ship's rule, or else the class rule for this type of ship if it
    applies, or else the user-defined loads.
    """
    section, ship = structure.section, structure.section.ship or Ship()
    if not section.has_loads:
        cause = (
            "missing; a check requires the main particulars, or the still-water and wave moments "
            "(see [ship] in an example file)"
        )
        raise NoDemand(Problem(cause, ("ship",)))
    if chosen := (name or ship.rule or "").lower():
        refuse_unknown_rule(chosen)
        return RuleChoice(RULES.get(chosen))
    rule, has_user_loads = rule_for(ship), has_moments(section)
    if ship.type == OTHER and (obstacle := _why_no_general_rule(structure, ship, rule)):
        if has_user_loads:
            return RuleChoice(None)
        cause = (
            f"no check can be made, because {obstacle}; {GIVE_MOMENTS}, or choose "
            f"{' or '.join(RULES)} with `rule`"
        )
        raise NoDemand(Problem(cause, ("ship", "type")))
    if has_user_loads and (missing := Particulars.lacking(ship)):
        return RuleChoice(None, f"the rule requires {', '.join(missing)} in [ship]")
    obstacle = rule.why_not_evaluated(Particulars.of(ship))
    return RuleChoice(None, obstacle) if has_user_loads and obstacle else RuleChoice(rule)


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
    if is_aluminium_hull(structure.divide(Method())):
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
    checked.findings += Findings(steel_rule_findings(division, rule))
    if failed := [check.name for check in minima if check.passed is False]:
        finding = _FAILS_MINIMUM(name=rule.name, title=rule.title, checks=failed)
        checked.findings = Findings([finding]) + checked.findings
