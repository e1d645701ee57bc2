"""A permissible load as the tables of one section and those along the ship both show it."""

from hullcollapse.loads.load_cases import SHEAR
from hullcollapse.report.results.table import rounded_down
from hullcollapse.rules.checks import SECTION
from hullcollapse.rules.evaluation.permissible import PermissibleLoads
from hullcollapse.rules.verdicts.verdict import Verdict

# A combined utilisation below this is shown as 1.000.
_COUPLED = 1.0005


def unit_of_limit(direction: str) -> str:
    return "kN" if direction in SHEAR else "kNm"


def limit_of(limits: PermissibleLoads | None, direction: str) -> float | None:
    """Return the magnitude of the permissible load in one direction, if there is one."""
    found: float | None = getattr(limits, f"{direction}_{unit_of_limit(direction)}", None)
    return found


def criterion_of(limits: PermissibleLoads | None, direction: str) -> str | None:
    """Return the criterion that sets a limit, or None if no criterion was checked."""
    found: str | None = getattr(limits, f"{direction}_criterion", None)
    return found


def shown_limit(limits: PermissibleLoads | None, direction: str) -> tuple[float | None, str]:
    """Return a limit, rounded down, and the criterion that sets it or why there is none."""
    if not (criterion := criterion_of(limits, direction)):
        return None, "not checked"
    if (magnitude := limit_of(limits, direction)) is None:
        return None, f"no load passes: {criterion}"
    return rounded_down(magnitude), criterion


def fails_at_both_limits(limits: PermissibleLoads) -> bool:
    """Whether buckling fails if the moment and the shear force are both at their limits."""
    return (limits.combined_utilisation or 0.0) > _COUPLED


def minimum_remarks(verdict: Verdict) -> list[str]:
    """Say so if the section fails a check that no permissible load shows."""
    fails = any(check.condition == SECTION and not check.passed for check in verdict.deciding)
    return ["Whatever its load, the section fails a minimum modulus or inertia."] if fails else []
