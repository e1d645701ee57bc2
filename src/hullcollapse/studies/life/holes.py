"""The first member to corrode through, which ends the projection."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.rules.checks import Check
from hullcollapse.studies.life.projection import LAST_SHARE, THINNEST, Projection
from hullcollapse.studies.life.result import LifeCriterion

WASTAGE = "wastage"

_THROUGH = FindingType(
    "corrodes-through",
    WARNING,
    "the member `name` corrodes through at this age, in years, so the projection ends at the limit",
    "In {name}, a rate of {rate:.3g} mm a year corrodes through the {part} at an age of "
    "{value:.1f} years. So the projection ends at {limit:.1f} years, and not at {horizon:g}.",
    "Check its rate. To look further ahead, give it the thickness that it has after renewal.",
    caveat="The projection ends at {limit:.1f} years, because {name} corrodes through at "
    "{value:.1f} years.",
)


class Hole(NamedTuple):
    """The first member to corrode through, and the last age that is analysed before it does."""

    member: int
    part: int
    age: float
    last_age: float
    finding: Finding

    def criterion(self, projection: Projection, ages: Sequence[float]) -> LifeCriterion:
        """A hole is a failure, even if the hull girder is still strong enough."""
        member = projection.members[self.member]
        part, label = member.parts[self.part], projection.label(member)
        losses = np.array([part.as_built - part.thickness(ages[0], age) for age in ages])
        name, sizes = f"{label}: corroded through", (float(losses[0]), part.as_built)
        check = Check(name, "section", None, "", "mm", *sizes, kind=WASTAGE, member=label)
        return LifeCriterion(name, WASTAGE, True, self.age, False, losses / part.as_built, check)


def first_hole(projection: Projection, horizon: float) -> Hole | None:
    today = projection.today
    reached, member_number, part_number = min(
        (part.age_at(today, part.gone_at + THINNEST), member_number, part_number)
        for member_number, member in enumerate(projection.members)
        for part_number, part in enumerate(member.parts)
    )
    if reached > horizon + 1e-6:
        return None
    member = projection.members[member_number]
    part = member.parts[part_number]
    age = part.age_at(today, part.gone_at)
    last_age = part.age_at(today, part.with_share(LAST_SHARE))
    finding = _THROUGH(
        panels=[projection.as_built.section.panels[member.panel_index].name],
        name=projection.label(member),
        value=age,
        limit=last_age,
        rate=part.rate,
        part=part.part,
        horizon=horizon,
    )
    return Hole(member_number, part_number, age, last_age, finding)
