"""The design moments: a rule's, or the user's in their place. In kNm, as magnitudes."""

from hullcollapse.model.ship import Ship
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


def design_loads(ship: Ship, rule: Rule) -> tuple[Loads, list[Remark]]:
    """The rule's moments, or the user's in their place; and warnings."""
    moments, steps = ({}, []) if rule.outside_range(ship) else rule.moments(ship)
    warnings = []
    for name in MOMENTS:
        own = getattr(ship, f"{name}_kNm")
        if own is None:
            continue
        if name in moments and own < 0.999 * moments[name].value:
            least = moments[name].value
            warnings.append(
                _LOWERED(
                    name=f"{name}_kNm", value=own, limit=least, own=figure(own), rule=figure(least)
                )
            )
        symbol = f"{'Mwv' if name.startswith('wave') else 'Msw'} {name[-7:]}"
        moments[name] = Step("[ship]", symbol, "given", "", own, "kNm")
    values = {f"{name}_kNm": moments[name].value if name in moments else None for name in MOMENTS}
    working = (*steps, *(moments[name] for name in MOMENTS if name in moments))
    return Loads(**values, working=working), warnings
