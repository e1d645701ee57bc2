"""Analyse and check the ship at one age after another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hullcollapse.analysis import solve
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.method import Method
from hullcollapse.result import Result
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.rules.checks import Check
from hullcollapse.rules.rule_choice import NoDemand
from hullcollapse.running.runner import Runner
from hullcollapse.studies.life.projection import Projection
from hullcollapse.studies.life.survey_limits import SurveyLimits


@dataclass(frozen=True)
class Condition:
    """The ship at one age. `assessment` is None if the ship has no loads."""

    intact: Result
    assessment: Assessment | None
    # The checks of the rule, and then the survey limits.
    checks: Sequence[Check]

    @property
    def damages(self) -> frozenset[str]:
        damaged = self.assessment.damaged if self.assessment else ()
        return frozenset(result.damage or "" for result in damaged)


class Ageing:
    """The conditions of a ship by age. Each is computed once, with gauged scantlings."""

    def __init__(
        self, projection: Projection, overrides: Method, rule: str | None, runner: Runner
    ) -> None:
        self._projection, self._rule, self._runner = projection, rule, runner
        self._overrides = overrides.changed(scantlings="gauged")
        self._survey: SurveyLimits | None = None
        self._worst_positions = frozenset[str]()
        self.why_no_loads: str | None = None
        self.conditions: dict[float, Condition] = {}
        self.today = self.at(projection.today)

    @property
    def omitted(self) -> list[str]:
        """The parts of the survey limits not judged, and the checks that today does not have."""
        today = {made.name for made in self.today.checks}
        later = (made for condition in self.conditions.values() for made in condition.checks)
        names = [made.name for made in later if made.required and made.name not in today]
        return [*(self._survey.omitted if self._survey else ()), *names]

    def search_damage_up_to(self, horizon: float) -> None:
        """Find the positions at which a rule's damage is worst, and try only those from now on.

        The search takes most of the time of a check. The strength at each position is almost
        linear in age, so a position that is the worst both today and at the horizon is the worst
        in between. If the two differ, the search is also made halfway.
        """
        positions = self.today.damages | self.at(horizon).damages
        if positions != self.today.damages:
            positions |= self.at((self._projection.today + horizon) / 2).damages
        self._worst_positions = positions

    def at(self, age: float) -> Condition:
        if age not in self.conditions:
            try:
                self.conditions[age] = self._condition(age)
            except InputError as error:
                if not self.conditions:
                    raise
                when = f"at an age of {age:.4g} years, "
                problems = (Problem(when + p.cause, p.path, p.panel) for p in error.problems)
                raise InputError(*problems) from None
        return self.conditions[age]

    def utilisations(self, age: float) -> dict[str, float]:
        """The utilisation of each check made today. One that can no longer be made has failed."""
        found = dict[str, float]()
        for made in self.at(age).checks:
            if made.utilisation is not None:
                found[made.name] = max(made.utilisation, found.get(made.name, -math.inf))
        made_today = (made.name for made in self.today.checks if made.utilisation is not None)
        return {name: found.get(name, math.inf) for name in made_today}

    def _condition(self, age: float) -> Condition:
        structure, assessment = self._projection.structure_at(age), None
        structure.worst_positions = self._worst_positions
        if not self.why_no_loads:
            try:
                assessment = check(structure, self._overrides, self._rule, self._runner)
            except NoDemand as error:
                if self._rule:
                    raise
                has_loads = structure.section.has_loads
                self.why_no_loads = error.problems[0].cause if has_loads else "it has no `ship`"
        if assessment:
            intact = assessment.intact
        else:
            method = structure.section.method.overridden(self._overrides)
            intact = solve(structure.divide(method), method, runner=self._runner)
        rule = assessment.rule if assessment else None
        self._survey = self._survey or SurveyLimits(self._projection.as_built, intact.method, rule)
        limits = self._survey.checks(intact.solution.division, intact.method)
        return Condition(intact, assessment, [*(assessment.checks if assessment else ()), *limits])
