"""The user's own damage cases under a class rule, by the rule's residual strength criterion."""

from collections.abc import Iterator

from hullcollapse.analysis import solve, ultimate_moments
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checked import Checked
from hullcollapse.rules.checks import Loads
from hullcollapse.rules.design_loads import lowered
from hullcollapse.rules.rule import Rule
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

_NOT_CHECKED = FindingType(
    "damage-not-checked",
    WARNING,
    "the rule has no criterion for the damage case `name`",
    "The damage case {name!r} was not checked, since {cause}.",
    'To check it, give its moments and choose the rule "own".',
)
_AXIS_TURNS = FindingType(
    "fails-with-free-axis",
    WARNING,
    "the check `name` passes, but has this utilisation if the neutral axis may turn",
    "The check {name!r} passes with the rule's level neutral axis and its factor CNA. With the "
    "axis free to turn, and no such factor, its utilisation is {value:.3f}.",
    "The factor is too small for so one-sided a damage, and the hull may not be strong enough.",
    caveat="With the neutral axis free to turn, {name!r} fails at {value:.3f}.",
)


def add_damage_case(
    checked: Checked, ship: Particulars, rule: Rule, case: Damage, runner: Runner
) -> None:
    """Add its checks to the rule's own, or say that it has none."""
    obstacle = rule.why_not_evaluated(ship)
    if obstacle or not rule.damage_criteria:
        cause = obstacle or f"{rule.title} has criteria only for the intact ship"
        checked.omitted.append(f"damage: {case.name}")
        checked.findings += Findings([_NOT_CHECKED(name=case.name, cause=cause)])
        return
    intact, loads, method = checked.intact, checked.loads, checked.intact.method
    division = intact.solution.division.structure.divide(method, case)
    checked.damaged.append(result := solve(division, method, intact=intact, runner=runner))
    lost = division.lost
    top = max(ends.imag.max(initial=0.0) for ends in (lost.start, lost.end)) / METRE
    turned = ultimate_moments(result.solution.curves, method.changed(fixed_axis=False))
    told = list(_lowered(case, loads))
    for criterion in rule.damage_criteria(ship, case, top):
        if reason := rule.missing_load(criterion, ship, loads):
            checked.checks.append(criterion.not_made(reason))
            continue
        checked.checks.append(check := criterion.evaluate(criterion.moments(ship, loads), result))
        utilisation = (check.demand or 0.0) * KILONEWTON_METRE / turned[criterion.direction]
        if check.passed and utilisation > 1:
            told.append(
                _AXIS_TURNS(name=check.name, direction=check.direction, value=utilisation, limit=1)
            )
    checked.findings += Findings(told)


def _lowered(case: Damage, loads: Loads) -> Iterator[Finding]:
    """The rule already reduces the wave moment for a damaged ship, by γWD."""
    for key, given in case.moments.items():
        if key.startswith("wave"):
            found = Findings(lowered(key, given, getattr(loads, key) or 0.0, "the intact ship's"))
            yield from found.within(f"With {case.name}: ", damage=case.name)
