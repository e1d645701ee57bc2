"""Make a class rule's checks, by its own method, loads and damage."""

from collections.abc import Iterator
from dataclasses import replace

from hullcollapse.analysis import Result, solve
from hullcollapse.elements.division import Division, Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import ship_load_cases
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OWN_FACTORS, Particulars
from hullcollapse.rules.checked import Checked
from hullcollapse.rules.checks import Check
from hullcollapse.rules.criteria import ULTIMATE_BENDING, Criterion
from hullcollapse.rules.damage_cases import add_damage_case
from hullcollapse.rules.design_loads import design_loads
from hullcollapse.rules.moulded import disagreements
from hullcollapse.rules.prescribed_damage import worst_damage
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.running.runner import Runner

_NUMERICAL = ("steps", "strips")

_OWN_METHOD = FindingType(
    "not-the-rules-method",
    WARNING,
    "`count` options depart from the rule's method",
    "With your own {options}, these capacities and verdicts are not the rule's.",
    caveat="With your own {options}, this verdict is not the rule's.",
)
_FILES_METHOD = FindingType(
    "files-method-ignored",
    WARNING,
    "`count` options of the file give way to the rule's",
    "The check uses the rule's own method, and ignores the file's {options}.",
)
_OTHER_TYPE = FindingType(
    "rule-for-other-ships",
    WARNING,
    "the rule `name` is not for this type; a note if the file chose it",
    "The rule ({title}) was not written for this type of ship ({type}).",
)
_SWAPPED = FindingType(
    "draught-over-depth",
    WARNING,
    "the draught, m, is more than the depth",
    "draught_m is greater than depth_m: are they swapped?",
)


def class_checks(
    structure: Structure, asked: Method, ship: Particulars, rule: Rule, runner: Runner
) -> Checked:
    """What is `asked` departs from the rule's own method, not from the section's."""
    section = structure.section
    if section.compartments and structure.corrosion_table is not rule.corrosion_table:
        structure = Structure(section, rule.name)
    kept = {name: value for name, value in section.method.given().items() if name in _NUMERICAL}
    own = Method(**kept).overridden(rule.method)
    method = own.overridden(asked)
    division = structure.divide(method)
    intact = solve(division, method, runner=runner)
    loads, lowered = design_loads(ship, rule)
    warnings = [*_departures(section.method, own, method), *_doubts(ship, rule, division)]

    checks, of_intact, damaged = [], [], dict[str, dict[str, Result] | str]()
    exemption = rule.why_not_required(ship) if rule.covers(ship) else None

    def evaluate(criterion: Criterion) -> Check:
        if reason := rule.why_not_evaluated(ship) or rule.missing_load(criterion, ship, loads):
            return criterion.not_made(reason)
        moments, damage = criterion.moments(ship, loads), criterion.prescribed_damage
        if damage is None:
            return criterion.evaluate(moments, intact)
        if isinstance(extents := damage.extents(ship), str):
            return criterion.not_made(extents)
        # One search for the worst position serves both directions.
        if (condition := criterion.condition) not in damaged:
            damaged[condition] = worst_damage(structure, intact, ship, damage, extents, runner)
        if isinstance(worst := damaged[condition], str):
            return criterion.not_made(worst)
        return criterion.evaluate(moments, worst[criterion.direction], extents)

    for criterion in rule.criteria(ship):
        checks.append(check := replace(evaluate(criterion), why_not_required=exemption))
        if criterion.prescribed_damage is None and criterion.effect is ULTIMATE_BENDING:
            of_intact.append(check)
    warnings += beyond_elastic_limit(of_intact, intact)

    found = [worst for worst in damaged.values() if not isinstance(worst, str)]
    cases = {result.damage: result for worst in found for result in worst.values()}
    findings = Findings(warnings) + _scope(ship, rule, lowered)
    omitted = list(rule.omitted(ship))
    checked = Checked(loads, checks, intact, list(cases.values()), findings, rule.title, omitted)
    for case in section.damage:
        add_damage_case(checked, ship, rule, case, runner)
    checked.checks += rule.section_checks(ship, division)
    return checked


def _departures(in_file: Method, rule: Method, used: Method) -> Iterator[Finding]:
    for finding_type, one, other in ((_OWN_METHOD, used, rule), (_FILES_METHOD, in_file, used)):
        given = one.given()
        if names := [k for k in given if k not in _NUMERICAL and given[k] != getattr(other, k)]:
            yield finding_type(count=len(names), options=", ".join(names))


def _scope(ship: Particulars, rule: Rule, lowered: list[Finding]) -> Findings:
    """A file that names a rule for another type of ship has chosen it, and its loads, knowingly."""
    if ship.type in rule.ship_types:
        return Findings(lowered)
    told = [_OTHER_TYPE(name=rule.name, title=rule.title, type=ship.type), *lowered]
    return Findings(one.as_note() if ship.rule == rule.name else one for one in told)


def _doubts(ship: Particulars, rule: Rule, division: Division) -> Iterator[Finding]:
    yield from rule.findings(ship)
    criteria = list(rule.criteria(ship))
    used = {condition for criterion in criteria for condition in criterion.load_conditions}
    for load_case in ship_load_cases(ship):
        if load_case.condition not in used:
            yield no_effect(load_case.name, "the rule has no such condition for this ship")
    for key in OWN_FACTORS.values():
        if getattr(ship, key) is not None:
            yield no_effect(key, "it is for --rule own")
    if ship.alternate_loading and criteria == [
        *rule.criteria(ship.changed(alternate_loading=False))
    ]:
        yield no_effect("alternate_loading", "it is for bulk carriers under the CSR")
    if ship.draught_m > ship.depth_m:
        yield _SWAPPED(value=ship.draught_m, limit=ship.depth_m)
    yield from disagreements(ship, division)
