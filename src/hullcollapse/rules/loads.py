"""The design moments: a rule's, or the user's in their place. In kNm, as magnitudes."""

from typing import Any

from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.working import Loads, Step, figure

MOMENTS = ("wave_hogging", "wave_sagging", "still_water_hogging", "still_water_sagging")

_LOWERED = Topic(
    "load-below-rule",
    WARNING,
    "the moment `name`, kNm, is below the rule's; a note if the file chose a rule for another type",
    "{name} = {own} was used, although it is below the rule's {rule}.",
)


def design_loads(ship: Particulars, rule: Rule) -> tuple[Loads, list[Remark]]:
    """The rule's moments, or the user's in their place; and warnings."""
    moments, steps = ({}, []) if rule.outside_range(ship) else rule.moments(ship)
    warnings = []
    for name in (name for name in MOMENTS if name in moments):
        own, least = getattr(ship, f"{name}_kNm"), moments[name].value
        if own is not None and own < 0.999 * least:
            words: dict[str, Any] = {"own": figure(own), "rule": figure(least)}
            warnings.append(_LOWERED(name=f"{name}_kNm", value=own, limit=least, **words))
    return with_given(ship, moments, steps), warnings


def with_given(ship: Ship, usual: dict[str, Step], before: list[Step]) -> Loads:
    moments = dict(usual)
    for name in MOMENTS:
        if (own := getattr(ship, f"{name}_kNm")) is not None:
            symbol = f"{'Mwv' if name.startswith('wave') else 'Msw'} {name[-7:]}"
            moments[name] = Step("[ship]", symbol, "given", "", own, "kNm")
    values = {f"{name}_kNm": moments[name].value if name in moments else None for name in MOMENTS}
    working = (*before, *(moments[name] for name in MOMENTS if name in moments))
    return Loads(**values, working=working)
