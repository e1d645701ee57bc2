"""The design moments: the rule's, unless the user gives them. They are magnitudes in kNm."""

from collections.abc import Iterator

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.rules.checks import CalculationStep, Loads, format_number
from hullcollapse.rules.rule import Rule

MOMENTS = ("wave_hogging", "wave_sagging", "still_water_hogging", "still_water_sagging")

_LOWERED = FindingType(
    "load-below-rule",
    WARNING,
    "the moment `name`, in kNm, is below the rule's value; it is a note if the file names a rule "
    "for another type of ship",
    "{name} = {given} was used, although it is below {whose} value of {usual}.",
    caveat="Some of the given moments are below the rule's values.",
)
_NOT_COMPARED = FindingType(
    "rule-loads-out-of-range",
    NOTE,
    "the ship is outside the range of the rule's load formulas, so only the given moments are used",
    "The rule gives no loads for this ship, because {cause}. The rule's criteria were applied to "
    "the moments that you gave.",
)


def design_loads(ship: Particulars, rule: Rule) -> tuple[Loads, list[Finding]]:
    """Return the design moments, and the findings on those that the user gave."""
    cause = rule.outside_range(ship)
    moments, steps = ({}, []) if cause else rule.moments(ship)
    findings = list[Finding]()
    if cause and rule.covers(ship) and (ship.wave_hogging_kNm or ship.wave_sagging_kNm):
        findings.append(_NOT_COMPARED(cause=cause))
    for name in (name for name in MOMENTS if name in moments):
        key = f"{name}_kNm"
        findings += low_moment_findings(key, getattr(ship, key), moments[name].value, "the rule's")
    return with_given(ship, moments, steps), findings


def low_moment_findings(
    key: str, given: float | None, usual: float, whose: str
) -> Iterator[Finding]:
    """Warn if a given moment is below the one that it replaces, by more than rounding."""
    if given is not None and given < 0.999 * usual:
        yield _LOWERED(
            name=key,
            value=given,
            limit=usual,
            given=format_number(given),
            usual=format_number(usual),
            whose=whose,
        )


def with_given(
    ship: Ship, rule_moments: dict[str, CalculationStep], steps: list[CalculationStep]
) -> Loads:
    """Replace the rule's moments with those given in [ship]. `steps` start the calculation."""
    moments = dict(rule_moments)
    for name in MOMENTS:
        if (given := getattr(ship, f"{name}_kNm")) is not None:
            kind, _, direction = name.rpartition("_")
            symbol = f"{'Mwv' if kind == 'wave' else 'Msw'} {direction}"
            moments[name] = CalculationStep("[ship]", symbol, "given", "", given, "kNm")
    values = {f"{name}_kNm": moments[name].value if name in moments else None for name in MOMENTS}
    working = (*steps, *(moments[name] for name in MOMENTS if name in moments))
    return Loads(**values, working=working)
