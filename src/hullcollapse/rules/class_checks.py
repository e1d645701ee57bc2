"""Make a class rule's checks, with the method, loads and damage that the rule prescribes."""

import json
from collections.abc import Iterator
from dataclasses import replace

from hullcollapse.analysis import solve
from hullcollapse.elements.division import Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import CONDITIONS, DAMAGED
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Particulars
from hullcollapse.result import Result
from hullcollapse.rules.class_rules.minimum_properties import given_material_factors
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.damage.damage_cases import add_damage_case
from hullcollapse.rules.damage.prescribed_damage import worst_damage
from hullcollapse.rules.design_loads import rule_loads
from hullcollapse.rules.elastic_criteria import ElasticCriteria
from hullcollapse.rules.evaluation.applied import AppliedCriterion, heading_of
from hullcollapse.rules.members.whole_section import UltimateMoment
from hullcollapse.rules.moulded import dimension_findings
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.aluminium import steel_rule_findings
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.rules.verdicts.unused_keys import unused_keys
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING
from hullcollapse.running.runner import Runner

# These options set only the numerical resolution, so they do not depart from a rule's method.
_NUMERICAL = ("steps", "strips")

_NOT_RULE_METHOD = FindingType(
    "not-the-rules-method",
    WARNING,
    "`count` options depart from the rule's method",
    "These checks use {used}, but the rule prescribes {prescribed}. The capacities and the "
    "verdict therefore do not show compliance with the rule.",
    caveat="This verdict does not show compliance with the rule, because it uses {used}.",
)
_FILE_METHOD_IGNORED = FindingType(
    "files-method-ignored",
    WARNING,
    "`count` options of the file's [method] are ignored, because the rule prescribes its method",
    "The checks use the method that the rule prescribes, and ignore these options of the file's "
    "[method]: {options}.",
)
_OTHER_TYPE = FindingType(
    "rule-for-other-ships",
    WARNING,
    "the rule `name` is not for this type of ship; it is a note if the file names that rule",
    "The rule ({title}) was not written for this type of ship ({type}).",
)
_SWAPPED = FindingType(
    "draught-over-depth",
    WARNING,
    "the draught, in m, is greater than the depth",
    "draught_m is greater than depth_m. Check whether the two are swapped.",
)


def _prescribed_method(section: Section, rule: Rule) -> Method:
    """The rule's method, with only the numerical options of the section's method."""
    kept = {name: value for name, value in section.method.given().items() if name in _NUMERICAL}
    return Method(**kept).overridden(rule.method)


def class_basis(
    structure: Structure, overrides: Method, ship: Particulars, rule: Rule, runner: Runner
) -> CollectedChecks:
    """Analyse the intact section and prepare the rule's loads, but make no check yet.

    The `overrides` are applied to the rule's method.
    """
    section = structure.section
    if section.compartments and structure.corrosion_table is not rule.corrosion_table:
        structure = Structure(section, rule.name)
    method = _prescribed_method(section, rule).overridden(overrides)
    intact = solve(structure.divide(method), method, runner=runner)
    criteria = rule.criteria(ship)
    conditions = {condition for criterion in criteria for condition in criterion.load_conditions}
    if rule.why_not_evaluated(ship):
        # Only the ultimate moment is checked in this condition.
        conditions.discard(DAMAGED)
    loads = rule_loads(ship, section.load_cases, rule, conditions)
    findings = Findings(steel_rule_findings(intact.solution.division, rule))
    findings += Findings(_file_method_findings(section.method, method))
    findings += Findings(dimension_findings(ship, intact.solution.division))
    return CollectedChecks(loads, intact, rule.title, findings, [])


def class_checks(
    structure: Structure, overrides: Method, ship: Particulars, rule: Rule, runner: Runner
) -> CollectedChecks:
    """Make all the checks of a class rule."""
    checked = class_basis(structure, overrides, ship, rule, runner)
    division, loads = checked.intact.solution.division, checked.loads
    structure, section = division.structure, division.section
    prescribed = _prescribed_method(section, rule)
    method = prescribed.overridden(overrides)
    findings = Findings(_departures(prescribed, method)) + checked.findings
    findings += Findings(_ship_findings(ship, rule))
    checked.findings = findings + _scope_findings(ship, rule, loads.findings)
    checked.omitted = [*rule.omitted(ship), *loads.omitted]
    criteria = list(rule.criteria(ship))
    _add_ultimate_checks(checked, ship, rule, criteria, runner)
    for case in section.damage:
        add_damage_case(checked, ship, rule, case, runner)

    if rule.uses_gross_scantlings and method.scantlings == prescribed.scantlings:
        method = method.changed(scantlings="gross")
        division = structure.without_voluntary_additions().divide(method)
    checked.add(rule.section_checks(ship, division, method.scantlings), method.scantlings)
    elastic = ElasticCriteria(division, method, given_material_factors(ship, division))
    if rule.covers(ship):
        rule.elastic_criteria(ship, elastic)
    else:
        elastic.omitted += STRESS_AND_BUCKLING
    checked.apply_elastic(elastic)
    checked.findings += Findings(rule.check_findings(checked.checks))
    return checked


def _add_ultimate_checks(
    checked: CollectedChecks,
    ship: Particulars,
    rule: Rule,
    criteria: list[Criterion],
    runner: Runner,
) -> None:
    """Check the ultimate moment of the intact section, and with each damage that is prescribed."""
    intact, obstacle = checked.intact, rule.why_not_evaluated(ship)
    exemption = rule.why_not_required(ship) if rule.covers(ship) else None
    criteria = [replace(criterion, why_not_required=exemption) for criterion in criteria]
    if obstacle:
        checked.add(replace(heading_of(criterion), reason=obstacle) for criterion in criteria)
        return
    # For each prescribed damage: its worst result in each direction, or why there is none.
    damaged: dict[str, dict[str, Result] | str] = {}

    def strength(criterion: Criterion) -> UltimateMoment | str:
        if (damage := criterion.prescribed_damage) is None:
            return UltimateMoment(criterion, intact)
        if isinstance(extents := damage.extents(ship), str):
            return extents
        # One search for the worst position serves both directions.
        if (condition := criterion.condition) not in damaged:
            structure = intact.solution.structure
            damaged[condition] = worst_damage(structure, intact, ship, damage, extents, runner)
        if isinstance(worst := damaged[condition], str):
            return worst
        return UltimateMoment(criterion, worst[criterion.direction or ""], extents)

    checks = checked.apply(
        AppliedCriterion(criterion, strength(criterion)) for criterion in criteria
    )
    of_intact = [check for check in checks if check.condition in CONDITIONS]
    checked.findings += Findings(beyond_elastic_limit(of_intact, intact))
    found = [worst for worst in damaged.values() if not isinstance(worst, str)]
    checked.damaged += {
        result.damage: result for worst in found for result in worst.values()
    }.values()


def _departures(prescribed: Method, used: Method) -> Iterator[Finding]:
    """Warn where the method used differs from the rule's method."""
    if names := _differing_options(used, prescribed):
        yield _NOT_RULE_METHOD(
            count=len(names), used=_settings(used, names), prescribed=_settings(prescribed, names)
        )


def _file_method_findings(in_file: Method, used: Method) -> Iterator[Finding]:
    """Warn where the method used differs from the file's."""
    if names := _differing_options(in_file, used):
        yield _FILE_METHOD_IGNORED(count=len(names), options=", ".join(names))


def _differing_options(method: Method, other: Method) -> list[str]:
    """The options given in `method` that have another value in `other`, except numerical ones."""
    return [
        name
        for name, value in method.given().items()
        if name not in _NUMERICAL and value != getattr(other, name)
    ]


def _settings(method: Method, names: list[str]) -> str:
    """Write options as in a section file. One with no simple value is only named."""

    def setting(name: str) -> str:
        value = getattr(method, name)
        if isinstance(value, str | bool | int | float):
            return f"{name} = {json.dumps(value, ensure_ascii=False)}"
        return f"a user-defined `{name}` option" if value else f"no `{name}` option"

    *others, last = map(setting, names)
    return f"{', '.join(others)} and {last}" if others else last


def _scope_findings(ship: Particulars, rule: Rule, load_findings: list[Finding]) -> Findings:
    """Return the findings on the loads, after one that says if the rule is for other ships.

    If the file itself names a rule for another type of ship, the choice is deliberate, so all of
    these findings are notes.
    """
    if ship.type in rule.ship_types:
        return Findings(load_findings)
    findings = [_OTHER_TYPE(name=rule.name, title=rule.title, type=ship.type), *load_findings]
    if ship.rule == rule.name:
        return Findings(finding.as_note() for finding in findings)
    return Findings(findings)


def _ship_findings(ship: Particulars, rule: Rule) -> Iterator[Finding]:
    """Report the keys of [ship] that the rule does not use, and those that are probably wrong."""
    yield from rule.findings(ship)
    criteria = list(rule.criteria(ship))
    yield from unused_keys(ship, rule.name)
    if ship.alternate_loading:
        without_it = list(rule.criteria(ship.changed(alternate_loading=False)))
        if criteria == without_it:
            yield no_effect("alternate_loading", "it applies only to bulk carriers under the CSR")
    if ship.draught_m > ship.depth_m:
        yield _SWAPPED(value=ship.draught_m, limit=ship.depth_m)
