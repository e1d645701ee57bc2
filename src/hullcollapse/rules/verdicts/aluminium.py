"""Report the criteria for steel ships that were applied to aluminium."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import NOTE, SIGNIFICANT_SHARE, WARNING, Finding, FindingType
from hullcollapse.model.material import is_aluminium
from hullcollapse.rules.rule import Rule
from hullcollapse.sections.properties import reference_modulus
from hullcollapse.utilities.units import METRE

_ALUMINIUM_HULL = FindingType(
    "steel-rule-on-aluminium",
    WARNING,
    "the rule `name` is for steel ships, but the hull is mostly of aluminium",
    "The rule ({title}) is for steel ships, but this hull is mostly of aluminium. The rule's "
    "loads, safety factors and minimum inertia do not allow for that.",
    'Take the design moments from a rule for light craft, and set rule = "own" in [ship].',
    caveat="A rule for steel ships was applied to an aluminium hull, so this verdict does not show "
    "compliance with any rule.",
)
_ALUMINIUM_MEMBERS = FindingType(
    "steel-rule-on-aluminium-members",
    WARNING,
    "the rule `name` is for steel, but aluminium gives this share of the inertia; a note below 5 %",
    "The rule ({title}) is for steel, but was also applied to the aluminium of {panels}, which "
    "gives {value:%} of the inertia. Any checks of its stress and buckling take its welded "
    "strength, where it has one, as the yield stress.",
    "Check those members against a rule for aluminium. If they do not bend fully with the hull, "
    "give them an `efficiency`.",
)
_STEEL_BUCKLING = FindingType(
    "steel-buckling-on-aluminium",
    NOTE,
    "buckling formulas for steel were applied to aluminium",
    "The buckling checks use the formulas of UR S11A, which are for steel. For the aluminium of "
    "{panels}, they take its welded strength, where it has one, as the yield stress.",
)


def is_aluminium_hull(division: Division) -> bool:
    """Whether aluminium has more of the section's area than any other metal."""
    return bool(is_aluminium(reference_modulus(division.parts)))


def steel_rule_findings(division: Division, rule: Rule) -> Iterator[Finding]:
    """Report any aluminium in a section that is checked against a class rule."""
    if is_aluminium_hull(division):
        yield _ALUMINIUM_HULL(name=rule.name, title=rule.title)
    elif panels := _aluminium_panels(division):
        parts = division.parts
        arm = parts.centre.imag - division.properties.neutral_axis_m * METRE
        stiffness = parts.modulus * parts.effective_area * (arm**2 + parts.height**2 / 12)
        share = stiffness[is_aluminium(parts.modulus)].sum() / stiffness.sum()
        finding = _ALUMINIUM_MEMBERS(name=rule.name, title=rule.title, panels=panels, value=share)
        yield finding if share >= SIGNIFICANT_SHARE else finding.as_note()


def steel_buckling_findings(division: Division) -> Iterator[Finding]:
    """Report any aluminium in a section whose buckling is checked under user-defined loads."""
    if panels := _aluminium_panels(division):
        yield _STEEL_BUCKLING(panels=panels)


def _aluminium_panels(division: Division) -> list[str]:
    parts, elements = division.parts, division.elements
    chosen = parts.element[is_aluminium(parts.modulus) & (parts.element >= 0)]
    return [elements.panel_names[panel] for panel in np.unique(elements.panel[chosen])]
