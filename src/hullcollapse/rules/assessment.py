"""Check a section against a class rule, or against the user's own loads."""

from dataclasses import dataclass, field, replace

from hullcollapse.analysis import Result
from hullcollapse.discovery import declared
from hullcollapse.elements.division import Structure
from hullcollapse.elements.steel import WASTAGE
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OWN, Particulars, Ship
from hullcollapse.remarks.gathering import Remarked, Remarks
from hullcollapse.remarks.remark import WARNING, Topic
from hullcollapse.rules import class_rules
from hullcollapse.rules.class_checks import class_checks
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms
from hullcollapse.rules.conditions import Checked
from hullcollapse.rules.moulded import disagreements
from hullcollapse.rules.own_loads import has_moments, own_checks
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.working import Check, Loads

RULES = {rule.name: rule for rule in declared(class_rules, Rule)}
TITLES = {name: rule.title for name, rule in RULES.items()} | {OWN: "Your own loads"}
_GIVE_MOMENTS = "give the still-water and wave moments, such as wave_hogging_kNm"

_IN_PLACE = Topic(
    "own-loads-in-place-of-rule",
    WARNING,
    "the rule `name` is for this type of ship, but does not cover this one",
    "The rule ({title}) does not cover this ship, so it was checked against your own moments: "
    "{cause}.",
    'To choose that, set rule = "own".',
)
_NONE_MADE = Topic(
    "no-check-made",
    WARNING,
    "none of the checks could be made",
    "No check was made: {cause}.",
)


@dataclass(frozen=True, eq=False)
class Assessment(Remarked):
    """A rule's checks of one section. `passed` is None if no check could be made."""

    name: str
    rule: str
    passed: bool | None
    loads: Loads
    checks: tuple[Check, ...]
    closed_forms: tuple[ClosedForm, ...]
    method: Method
    intact: Result = field(repr=False)
    damaged: tuple[Result, ...] = field(repr=False)

    @property
    def governing(self) -> Check | None:
        """The check with the highest utilisation, if any was made."""
        made = [one for one in self.checks if one.passed is not None]
        return max(made, key=lambda one: one.utilisation or 0.0, default=None)


def check(structure: Structure, asked: Method, name: str | None = None) -> Assessment:
    ship = structure.section.ship
    if ship is None:
        cause = "missing; a check needs the main particulars, or your own moments (see an example)"
        raise InputError(Problem(cause, ("ship",)))
    name = (name or ship.rule or "").lower()
    if (corrosion := structure.geometry.corrosion) and name in RULES and name != corrosion.rule:
        structure = Structure(structure.section, name)
    if not name:
        name, checked = _by_default(structure, asked, ship)
    elif name == OWN:
        checked = own_checks(structure, asked, ship)
    elif name in RULES:
        checked = class_checks(structure, asked, Particulars.of(ship), RULES[name])
    else:
        raise InputError(unknown("rule", name, TITLES))

    intact, verdicts = checked.intact, [c.passed for c in checked.checks if c.passed is not None]
    remarks = Remarks([] if verdicts else [_NONE_MADE(cause=_why_none(name, ship, checked))])
    remarks += Remarks(intact.findings) + checked.remarks
    for result in checked.damaged:
        own = Remarks(result.findings).without(intact.findings)
        remarks += own.within(f"With {result.damage}: ", damage=result.damage)
    return Assessment(
        structure.section.name,
        name,
        all(verdicts) if verdicts else None,
        checked.loads,
        tuple(_with_doubts(one, intact) for one in checked.checks),
        closed_forms(intact),
        intact.method,
        intact,
        tuple(checked.damaged),
        findings=remarks.told,
    )


def _by_default(structure: Structure, asked: Method, ship: Ship) -> tuple[str, Checked]:
    """The rule for the type of ship where it covers this one; else the user's own loads."""
    rule = next((rule for rule in RULES.values() if ship.type in rule.ship_types), None)
    own = has_moments(ship, structure.section.damage)
    if rule is None and not own:
        cause = (
            f"no check can be made, since no rule belongs to this type; {_GIVE_MOMENTS}, or "
            f"choose {' or '.join(RULES)} with `rule` or --rule"
        )
        raise InputError(Problem(cause, ("ship", "type")))
    if rule is None:
        return OWN, own_checks(structure, asked, ship)
    if own and (lacking := Particulars.lacking(ship)):
        whole, obstacle = None, f"it needs {', '.join(lacking)}"
    else:
        whole = Particulars.of(ship)
        obstacle = rule.obstacle(whole) or ""
        if not (own and obstacle):
            return rule.name, class_checks(structure, asked, whole, rule)
    checked = own_checks(structure, asked, ship)
    checked.remarks += Remarks([_IN_PLACE(name=rule.name, title=rule.title, cause=obstacle)])
    if whole and not rule.outside_range(whole):
        # Its least properties hold for shorter ships than its strength criteria do.
        division = structure.divide(checked.intact.method.changed(scantlings="net50"))
        checked.checks += rule.section_checks(whole, division)
        checked.remarks += division.remarks + Remarks(disagreements(whole, division))
    return OWN, checked


def _with_doubts(one: Check, intact: Result) -> Check:
    corrosion = intact.solution.division.structure.geometry.corrosion
    doubtful = corrosion and corrosion.unconfirmed and intact.method.scantlings in WASTAGE
    return (
        replace(one, unconfirmed=(*one.unconfirmed, "tc")) if doubtful and not one.reason else one
    )


def _why_none(name: str, ship: Ship, checked: Checked) -> str:
    cause = checked.checks[0].reason or ""
    if name == OWN:
        return cause
    step = "" if has_moments(ship, ()) else f"{_GIVE_MOMENTS}, and "
    return f"{cause}. To check against your own loads, {step}use --rule own"
