"""Check user-defined damage cases against a class rule's residual strength criterion."""

from collections.abc import Iterator

from hullcollapse.analysis import solve, ultimate_moments
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import Loads, worst_checks
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.design_loads import low_load_findings
from hullcollapse.rules.evaluation.applied import AppliedCriterion
from hullcollapse.rules.members.whole_section import UltimateMoment
from hullcollapse.rules.rule import Rule
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

_NOT_CHECKED = FindingType(
    "damage-not-checked",
    WARNING,
    "the rule has no criterion for the damage case `name`",
    "The damage case {name!r} was not checked, because {cause}.",
    'To check it, give its moments and set rule = "own".',
)
_FAILS_WITH_FREE_AXIS = FindingType(
    "fails-with-free-axis",
    WARNING,
    "the check `name` passes, but has this utilisation if the neutral axis is free to rotate",
    "The check {name!r} passes with the rule's horizontal neutral axis and its factor CNA. With "
    "the axis free to rotate, and without CNA, the utilisation is {value:.3f}.",
    "CNA is too small for such an unsymmetric damage, so the hull may not be strong enough.",
    caveat="With the neutral axis free to rotate, {name!r} fails at a utilisation of {value:.3f}.",
)


def add_damage_case(
    checked: CollectedChecks, ship: Particulars, rule: Rule, case: Damage, runner: Runner
) -> None:
    """Add the checks of a damage case to `checked`, or report why the case is not checked."""
    obstacle = rule.why_not_evaluated(ship)
    if obstacle or not rule.damage_criteria:
        cause = obstacle or f"{rule.title} has criteria only for the intact ship"
        checked.omitted.append(f"damage: {case.name}")
        checked.findings += Findings([_NOT_CHECKED(name=case.name, cause=cause)])
        return
    intact, loads, method = checked.intact, checked.loads.summary, checked.intact.method
    division = intact.solution.structure.divide(method, case)
    checked.damaged.append(result := solve(division, method, intact=intact, runner=runner))
    lost = division.lost
    damage_top_m = max(ends.imag.max(initial=0.0) for ends in (lost.start, lost.end)) / METRE
    with_free_axis = ultimate_moments(result.solution.curves, method.changed(fixed_axis=False))
    findings = list(_low_wave_moments(case, loads))
    checks = checked.apply(
        AppliedCriterion(criterion, UltimateMoment(criterion, result))
        for criterion in rule.damage_criteria(ship, case, damage_top_m)
    )
    for check in worst_checks(checks, lambda check: check.direction):
        moment = with_free_axis[check.direction or ""]
        if check.passed and (utilisation := (check.demand or 0.0) * KILONEWTON_METRE / moment) > 1:
            findings.append(
                _FAILS_WITH_FREE_AXIS(
                    name=check.name, direction=check.direction, value=utilisation, limit=1
                )
            )
    checked.findings += Findings(findings)


def _low_wave_moments(case: Damage, loads: Loads) -> Iterator[Finding]:
    """Warn if the case's wave moment is below the intact ship's.

    The rule already reduces the wave moment of a damaged ship, by the factor γWD.
    """
    for key, given in case.moments.items():
        if key.startswith("wave"):
            found = Findings(
                low_load_findings(key, given, getattr(loads, key) or 0.0, "the intact ship's")
            )
            yield from found.within(f"With {case.name}: ", damage=case.name)
