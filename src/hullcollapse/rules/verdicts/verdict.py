"""The one place where checks become a verdict, for every command, the report and the editor."""

from dataclasses import dataclass
from operator import attrgetter

from hullcollapse.findings.finding import Finding
from hullcollapse.rules.checks import KINDS, Check, worst_checks

# The criteria that every longitudinal strength assessment has besides the ultimate moment.
STRESS_AND_BUCKLING = ("bending stress", "shear stress", "buckling")
SOCIETY_AT_ENDS = "the class society's own criteria for the ends of the ship"


@dataclass(frozen=True)
class Verdict:
    """The overall result of a set of checks.

    `title` names the rule or the loads. `omitted` names the criteria and conditions that have no
    entry in `checks`, such as a criterion of the rule that the program does not implement.
    """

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
        """Whether all the `deciding` checks pass, or None if there are none."""
        return all(check.passed for check in self.deciding) if self.deciding else None

    @property
    def governing(self) -> Check | None:
        """The deciding check with the highest utilisation."""
        return max(self.deciding, key=lambda check: check.utilisation or 0.0, default=None)

    def worst_by(self, attribute: str) -> dict[str | None, Check]:
        """The worst check for each value of an attribute. A required check is preferred."""
        group = attrgetter(attribute)
        worst = [*worst_checks(self.checks, group), *worst_checks(self.deciding, group)]
        return {group(check): check for check in worst}

    @property
    def governing_by_kind(self) -> list[Check]:
        """The worst check of each kind, in the order in which the kinds are shown."""
        worst = self.worst_by("kind")
        return [worst[kind] for kind in KINDS if kind in worst]

    @property
    def not_made(self) -> list[Check]:
        """The required checks that could not be made."""
        return [check for check in self.checks if check.required and check.passed is None]

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The names of everything that was omitted, and of the required checks not made."""
        return tuple(dict.fromkeys([*self.omitted, *(check.name for check in self.not_made)]))

    @property
    def cause(self) -> str:
        """The reason why there is no verdict. It is meaningful only if `passed` is None."""
        first = next(iter(self.not_made or self.checks))
        return first.reason or first.why_not_required or ""

    def is_refused(self, require: bool = False, require_all: bool = False) -> bool:
        """Whether a command should exit with the status of a failed check.

        With `require`, a check that was not made also counts as a failure, even if the rule does
        not require it. Where there are several stations, it is enough that such a check was made at
        one of them. With `require_all`, anything in `not_checked` counts as well.
        """
        if not (require or require_all):
            return self.passed is False
        made = {check.name for check in self.checks if check.passed is not None}
        lacking = self.not_made or any(check.name not in made for check in self.checks)
        return not self.passed or bool(lacking) or (require_all and bool(self.not_checked))
