"""The one place where checks become a verdict, for every command, the report and the editor."""

from dataclasses import dataclass

from hullcollapse.findings.finding import Finding
from hullcollapse.rules.checks import Check

# The criteria that every longitudinal strength assessment has beside the ultimate moment.
STRESS_AND_BUCKLING = ("bending stress", "shear stress", "buckling")


@dataclass(frozen=True)
class Verdict:
    """`title` names the rule or the loads. `omitted` names what has no check at all among the
    `checks`, such as a criterion of the rule that the program does not have."""

    title: str
    checks: tuple[Check, ...]
    omitted: tuple[str, ...]
    findings: tuple[Finding, ...]

    @property
    def deciding(self) -> list[Check]:
        """The checks that were made, and that the rule requires for this ship."""
        return [check for check in self.checks if check.required and check.passed is not None]

    @property
    def passed(self) -> bool | None:
        """None if no check decides."""
        return all(check.passed for check in self.deciding) if self.deciding else None

    @property
    def governing(self) -> Check | None:
        return max(self.deciding, key=lambda check: check.utilisation or 0.0, default=None)

    @property
    def not_made(self) -> list[Check]:
        """The required checks that could not be made."""
        return [check for check in self.checks if check.required and check.passed is None]

    @property
    def not_checked(self) -> tuple[str, ...]:
        """All that a pass leaves out."""
        return tuple(dict.fromkeys([*self.omitted, *(check.name for check in self.not_made)]))

    @property
    def cause(self) -> str:
        """Why no check decides, where none does."""
        first = next(iter(self.not_made or self.checks))
        return first.reason or first.why_not_required or ""

    def is_refused(self, require: bool = False, require_all: bool = False) -> bool:
        """Whether a script should take it as a failure.

        `require` also refuses a check that was not made, required or not, as it always has. Over
        several stations, a check that is not required at one may be made at another instead.
        `require_all` also refuses whatever is `not_checked`.
        """
        if not (require or require_all):
            return self.passed is False
        made = {check.name for check in self.checks if check.passed is not None}
        lacking = self.not_made or any(check.name not in made for check in self.checks)
        return not self.passed or bool(lacking) or (require_all and bool(self.not_checked))
