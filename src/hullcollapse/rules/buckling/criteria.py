"""The buckling criteria of one section, and what the two rules share in making them."""

import re
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.findings.finding import Finding
from hullcollapse.rules.checks import CalculationStep, format_number
from hullcollapse.rules.members.member_criterion import MemberCriterion

PLATE_BUCKLING, STIFFENER_BUCKLING = "plate buckling", "stiffener buckling"
SHEAR_BUCKLING = "shear buckling"
# The factor that turns a tensile stress in hogging into a compressive stress, for hogging and then
# for sagging. What depends on the direction of the moment is prepared in this order.
COMPRESSION_SIGNS = (-1.0, 1.0)
_SYMBOL = re.compile(r"\{([^}]+)\}")


class Buckling(NamedTuple):
    """A rule's buckling criteria for one section."""

    # The criteria by name. A criterion that has no members is left out.
    criteria: dict[str, MemberCriterion]
    findings: list[Finding]
    # What could not be checked, in a few words each.
    omitted: list[str]


def direction(moment_kNm: float) -> int:
    """The index of the moment's direction in `COMPRESSION_SIGNS`."""
    return int(moment_kNm < 0)


def failed_proportion(share_of_limit: Any) -> Any:
    """The utilisation of a limit on proportions, which counts only if it is exceeded.

    Such a limit does not depend on the load, so a margin on it says nothing about the strength.
    """
    return np.where(share_of_limit > 1, share_of_limit, 0.0)


class Calculation:
    """The steps of one member's calculation. A value is a number, or a column for all members.

    An equation has its symbols in braces, and × for each product: "0.9 × {m} × {E}". It is shown
    once in symbols and once in numbers.
    """

    def __init__(self, member: int) -> None:
        self._member, self.values, self.steps = member, dict[str, float](), list[CalculationStep]()

    def _of_member(self, value: Any) -> float:
        return float(value[self._member] if np.ndim(value) else value)

    def given(self, values: dict[str, Any]) -> None:
        """Name values that the equations use, but that need no step of their own."""
        self.values |= {symbol: self._of_member(value) for symbol, value in values.items()}

    def add(self, clause: str, symbol: str, equation: str, value: Any, unit: str = "") -> None:
        numbers = _SYMBOL.sub(self._number, equation) if "{" in equation else ""
        in_symbols = _SYMBOL.sub(r"\1", equation).replace(" × ", " ") if numbers else equation
        self.values[symbol] = number = self._of_member(value)
        self.steps.append(CalculationStep(clause, symbol, in_symbols, numbers, number, unit))

    def _number(self, symbol: re.Match[str]) -> str:
        value = self.values[symbol[1]]
        return f"({format_number(value)})" if value < 0 else format_number(value + 0.0)
