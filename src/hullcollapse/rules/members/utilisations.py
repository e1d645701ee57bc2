"""The utilisation of every strake and stiffener in one check, and the highest in several."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.rules.checks import Check
from hullcollapse.rules.members.member_criterion import MemberLines
from hullcollapse.utilities.arrays import Floats, Integers, first_greatest


@dataclass(frozen=True, eq=False)
class MemberUtilisations:
    """One check, with the utilisation of each of its members."""

    check: Check
    # What the criterion checks, such as "plate buckling".
    subject: str
    lines: MemberLines
    values: Floats
    # The permissible stress of each member. It is None for buckling.
    permissible_MPa: Floats | None

    @property
    def governing(self) -> MemberLines:
        """The lines of the member that the check names."""
        return self.lines[self.lines.member == first_greatest(self.values)]


@dataclass(frozen=True, eq=False)
class Envelope(MemberLines):
    """The lines of the members, in mm, each with its highest utilisation in several checks.

    A line that several criteria check, as for buckling in compression and in shear, has a row for
    each of them.
    """

    utilisation: Floats
    # The index of the check that gives this utilisation.
    check: Integers


def envelope(checks: Sequence[MemberUtilisations]) -> Envelope:
    """The highest utilisation of each member in these checks, of which there is at least one."""
    by_lines = defaultdict[MemberLines, list[int]](list)
    for number, checked in enumerate(checks):
        by_lines[checked.lines].append(number)
    parts = []
    for lines, numbers in by_lines.items():
        values = np.array([checks[number].values for number in numbers])[:, lines.member]
        highest, check = values.max(axis=0), np.array(numbers)[values.argmax(axis=0)]
        parts.append(Envelope(**vars(lines), utilisation=highest, check=check))
    return Envelope.joined(parts)
