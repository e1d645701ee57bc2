"""The load cases among which the user may choose, and the checks that belong to each."""

from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import Check


def load_case_of(check: Check) -> str | None:
    """The name of a check's load case. If it has none, its loads are named as in "sea, hogging"."""
    if check.load_case or not check.direction:
        return check.load_case
    condition, direction, _ = check.name.rpartition(check.direction)
    return condition + direction


def is_in(check: Check, load_case: str | None) -> bool:
    """Whether a check belongs to a load case. None stands for all load cases."""
    return load_case is None or load_case_of(check) == load_case


def load_case_names(assessment: Assessment, named: list[str]) -> list[str]:
    """The section's `named` load cases, and then the other loads that members are checked for."""
    of_members = (
        load_case_of(members.check)
        for of_kind in assessment.member_utilisations.values()
        for members in of_kind
    )
    return list(dict.fromkeys([*named, *filter(None, of_members)]))
