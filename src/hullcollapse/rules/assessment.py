"""Check a section against a class rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hullcollapse.analysis import Result, solve
from hullcollapse.discovery import declared
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.remarks.gathering import Remarked, Remarks
from hullcollapse.remarks.no_effect import no_effect
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.rules import class_rules
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms
from hullcollapse.rules.conditions import DAMAGED
from hullcollapse.rules.loads import design_loads
from hullcollapse.rules.moulded import disagreements
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.rule_damage import extents, worst_damage
from hullcollapse.rules.working import Check, Loads, Step

RULES = {rule.name: rule for rule in declared(class_rules, Rule)}
_NUMERICAL = ("steps", "strips")

_OWN_METHOD = Topic(
    "not-the-rules-method",
    WARNING,
    "`count` options depart from the rule's method",
    "With your own {options}, these capacities and verdicts are not the rule's.",
)
_FILES_METHOD = Topic(
    "files-method-ignored",
    WARNING,
    "`count` options of the file give way to the rule's",
    "The check uses the rule's own method, and ignores the file's {options}.",
)
_OTHER_TYPE = Topic(
    "rule-for-other-ships",
    WARNING,
    "the rule `name` is not for this type; a note if the file chose it",
    "The rule ({title}) was not written for this type of ship ({type}).",
)
_SWAPPED = Topic(
    "draught-over-depth",
    WARNING,
    "the draught, m, is more than the depth",
    "draught_m is greater than depth_m: are they swapped?",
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


def check(structure: Structure, asked: Method, name: str | None = None) -> Assessment:
    """What is `asked` departs from the rule's own method, not from the section's."""
    section, ship = structure.section, structure.section.ship
    if ship is None:
        cause = "missing; a rule check needs the main particulars (see an example ship)"
        raise InputError(Problem(cause, ("ship",)))
    rule = _find_rule(ship, name)
    kept = {name: value for name, value in section.method.given().items() if name in _NUMERICAL}
    own = Method(**kept).changed(curve=rule.curve, scantlings="net50", fixed_axis=True)
    method = own.overridden(asked)
    intact = solve(structure.divide(method), method)
    loads, lowered = design_loads(ship, rule)
    warnings = [*_departures(section.method, own, method), *_doubts(ship, rule, intact)]

    checks, damaged = [], dict[str, dict[str, Result] | str]()
    for criterion in rule.criteria(ship):
        condition, way = criterion.condition, criterion.direction
        size = extents(ship, condition) if condition in DAMAGED else None
        obstacle = rule.obstacle(ship) or criterion.obstacle(ship, loads)
        if obstacle or isinstance(size, str):
            checks.append(criterion.not_made(obstacle or str(size)))
            continue
        if size and condition not in damaged:
            damaged[condition] = worst_damage(structure, intact, ship, condition, size)
        worst = damaged[condition] if size else {way: intact}
        if isinstance(worst, str):
            checks.append(criterion.not_made(worst))
            continue
        result = worst[way]
        how = f"Smith's method, {find_family(method.curve).name} curves, {method.scantlings}"
        how += f"; {result.damage}" if size else ""
        moment = getattr(result, way).ultimate_moment_kNm
        ultimate = Step(criterion.clause, "MUD" if size else "MU", how, "", moment, "kNm")
        checks.append(criterion.made(ship, loads, ultimate, size or ()))
    checks += rule.section_checks(ship, intact.solution.division)

    found = [worst for worst in damaged.values() if not isinstance(worst, str)]
    cases = {result.damage: result for worst in found for result in worst.values()}
    remarks = Remarks([*intact.findings, *warnings]) + _scope(ship, rule, lowered)
    for case, result in cases.items():
        own_remarks = Remarks(result.findings).without(intact.findings)
        remarks += own_remarks.within(f"With {case}: ", damage=case)
    verdicts = [one.passed for one in checks if one.passed is not None]
    return Assessment(
        section.name,
        rule.name,
        all(verdicts) if verdicts else None,
        loads,
        tuple(checks),
        closed_forms(intact),
        method,
        intact,
        tuple(cases.values()),
        findings=remarks.told,
    )


def _find_rule(ship: Ship, name: str | None) -> Rule:
    usual = next((rule.name for rule in RULES.values() if ship.type in rule.ship_types), "")
    name = (name or ship.rule or usual).lower()
    if not name:
        cause = f"no rule belongs to this type; choose {' or '.join(RULES)} with `rule` or --rule"
        raise InputError(Problem(cause, ("ship", "type")))
    if name not in RULES:
        raise InputError(unknown("rule", name, RULES))
    return RULES[name]


def _departures(in_file: Method, rule: Method, used: Method) -> Iterator[Remark]:
    for topic, one, other in ((_OWN_METHOD, used, rule), (_FILES_METHOD, in_file, used)):
        given = one.given()
        if names := [k for k in given if k not in _NUMERICAL and given[k] != getattr(other, k)]:
            yield topic(count=len(names), options=", ".join(names))


def _scope(ship: Ship, rule: Rule, lowered: list[Remark]) -> Remarks:
    """A file that names a rule for another type of ship has chosen it, and its loads, knowingly."""
    if ship.type in rule.ship_types:
        return Remarks(lowered)
    told = [_OTHER_TYPE(name=rule.name, title=rule.title, type=ship.type), *lowered]
    return Remarks(one.as_note() if ship.rule == rule.name else one for one in told)


def _doubts(ship: Ship, rule: Rule, intact: Result) -> Iterator[Remark]:
    yield from rule.remarks(ship)
    criteria = list(rule.criteria(ship))
    used = {criterion.still_water for criterion in criteria}
    for key in ship.given():
        if key.endswith("_kNm") and not key.startswith("wave") and key not in used:
            yield no_effect(key, "the rule has no such condition for this ship")
    if ship.alternate_loading and criteria == [
        *rule.criteria(ship.changed(alternate_loading=False))
    ]:
        yield no_effect("alternate_loading", "it is for bulk carriers under the CSR")
    if ship.draught_m > ship.depth_m:
        yield _SWAPPED(value=ship.draught_m, limit=ship.depth_m)
    yield from disagreements(ship, intact.solution.division)
