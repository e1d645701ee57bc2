"""The design moments: a rule's, or the user's in their place. In kNm, as magnitudes."""

from collections.abc import Iterator

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.rules.checks import Loads, Step, figure
from hullcollapse.rules.rule import Rule

MOMENTS = ("wave_hogging", "wave_sagging", "still_water_hogging", "still_water_sagging")

_LOWERED = FindingType(
    "load-below-rule",
    WARNING,
    "the moment `name`, kNm, is below the rule's; a note if the file chose a rule for another type",
    "{name} = {own} was used, although it is below {whose} {usual}.",
    caveat="Some of your moments are below the rule's.",
)
_NOT_COMPARED = FindingType(
    "rule-loads-out-of-range",
    NOTE,
    "the rule's formulas for the loads do not hold, so yours stand alone",
    "The rule gives no loads for this ship, since {cause}. Its criteria were applied to yours.",
)


def design_loads(ship: Particulars, rule: Rule) -> tuple[Loads, list[Finding]]:
    """The rule's moments, or the user's in their place; and warnings."""
    cause = rule.outside_range(ship)
    moments, steps = ({}, []) if cause else rule.moments(ship)
    warnings = list[Finding]()
    if cause and rule.covers(ship) and (ship.wave_hogging_kNm or ship.wave_sagging_kNm):
        warnings.append(_NOT_COMPARED(cause=cause))
    for name in (name for name in MOMENTS if name in moments):
        key = f"{name}_kNm"
        warnings += lowered(key, getattr(ship, key), moments[name].value, "the rule's")
    return with_given(ship, moments, steps), warnings


def lowered(key: str, given: float | None, usual: float, whose: str) -> Iterator[Finding]:
    """Warn if a given moment is below the one that it replaces, by more than rounding."""
    if given is not None and given < 0.999 * usual:
        yield _LOWERED(
            name=key, value=given, limit=usual, own=figure(given), usual=figure(usual), whose=whose
        )


def with_given(ship: Ship, usual: dict[str, Step], before: list[Step]) -> Loads:
    moments = dict(usual)
    for name in MOMENTS:
        if (own := getattr(ship, f"{name}_kNm")) is not None:
            symbol = f"{'Mwv' if name.startswith('wave') else 'Msw'} {name[-7:]}"
            moments[name] = Step("[ship]", symbol, "given", "", own, "kNm")
    values = {f"{name}_kNm": moments[name].value if name in moments else None for name in MOMENTS}
    working = (*before, *(moments[name] for name in MOMENTS if name in moments))
    return Loads(**values, working=working)
