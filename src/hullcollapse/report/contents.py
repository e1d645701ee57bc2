"""Run the analyses that a report contains, and collect their results."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hullcollapse.analysis import analyse, solve
from hullcollapse.best_estimate import with_best_estimate
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elastic.shear_stresses import ShearStresses, solve_shear
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import SHELL_OPTIONS, Method
from hullcollapse.model.section import Section
from hullcollapse.report.json_form import to_dict
from hullcollapse.report.results import summaries
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import Result
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.rules.checks import NOTICE
from hullcollapse.rules.rule_choice import refuse_unknown_rule
from hullcollapse.studies.comparison import Comparison, compare
from hullcollapse.studies.verification.plan import (
    BY_SMITH,
    says_shell_option_is_unused,
    smith_findings,
)
from hullcollapse.studies.verification.result import Verification
from hullcollapse.version import __version__

ASSUMPTIONS = (
    "Plane sections stay plane. The results hold for this cross-section only.",
    "The ultimate moment is for bending without shear. The hull collapses between two web frames, "
    "and each element deforms independently of its neighbours. The frames do not yield or trip. "
    "They are rigid unless their scantlings are given, and may then buckle with their plating.",
    "Steel is elastic, then perfectly plastic. A welded alloy has a rounded knee up to its proof "
    "stress. There is no further hardening, and no fracture or unloading.",
    "The bending and shear stresses are elastic, from thin-walled beam theory. The shear force is "
    "vertical, acts through the shear centre, and is not corrected at transverse bulkheads.",
    "The checks of stress and buckling include no horizontal bending, torsion or transverse "
    "stress. Their only local load is any lateral pressure in the stiffener buckling of UR S11A.",
    NOTICE + " Values marked unconfirmed were not checked against an official edition.",
)

_NOT_MADE = FindingType(
    "report-part-not-made",
    WARNING,
    "a part of the report could not be made",
    "{what} was not made: {cause}.",
)


@dataclass(frozen=True, eq=False)
class ReportContents:
    """The results in a report. A part that could not be made is None, and `gaps` says why."""

    section: Section
    result: Result
    comparison: Comparison | None
    assessment: Assessment | None
    damaged: tuple[Result, ...]
    gaps: tuple[Finding, ...]
    # The result with gauged scantlings, if the section has gaugings.
    surveyed: Result | None
    # The shell finite element analysis, if it was asked for.
    verification: Verification | None
    # The shear flow in the section of `result`. If there is none, its only finding says why.
    shear: ShearStresses | None
    shear_findings: tuple[Finding, ...]

    @property
    def findings(self) -> Findings:
        """The findings of the main result, and those that the other parts add."""
        findings = Findings([*self.result.findings, *self.shear_findings, *self.gaps])
        if self.surveyed:
            of_survey = Findings(self.surveyed.findings).without(self.result.findings)
            findings += of_survey.within("Survey: ")
        if self.assessment:
            of_rule = Findings(self.assessment.findings).without(
                [*self.result.findings, *self.shear_findings]
            )
            findings += of_rule.within("Rule check: ", rule=self.assessment.rule)
        return self._beside_shells(findings) + self.shell_findings.within("Finite elements: ")

    @property
    def shell_findings(self) -> Findings:
        """The findings on the shell finite element model itself."""
        if not (verification := self.verification):
            return Findings()
        return Findings(verification.findings).without(smith_findings(verification.smith))

    def _beside_shells(self, findings: Findings) -> Findings:
        """Do not say that an option has no effect, if it has one on the report's shell model."""
        if not self.verification:
            return findings
        return Findings(
            finding.within(BY_SMITH)
            if not finding.context
            and set(ineffective([finding])) & {"initial_deflection", "pressure"}
            else finding
            for finding in findings
            if not says_shell_option_is_unused(finding)
        )

    @property
    def comparison_findings(self) -> Findings:
        """The findings that the comparison of methods adds to those of the main result."""
        findings = self.comparison.findings if self.comparison else ()
        return self._beside_shells(Findings(findings).without(self.result.findings))

    def damage_findings(self, result: Result) -> Findings:
        """Return the findings that a damage case adds to those of the intact ship."""
        return Findings(result.findings).without(result.intact.findings if result.intact else ())

    def survey_table(self) -> Table | None:
        return summaries.survey_table(self.surveyed) if self.surveyed else None

    def damage_table(self) -> Table:
        rows = [
            [
                result.damage,
                *(bending.ultimate_moment_kNm for bending in result.bendings.values()),
                *map(Fixed, (result.residual_strength or {}).values()),
                summaries.method_line(result.method),
            ]
            for result in self.damaged
        ]
        headings = [
            "Case",
            "Hogging, kNm",
            "Sagging, kNm",
            "Hog. ÷ intact",
            "Sag. ÷ intact",
            "Method",
        ]
        return Table("Damage", headings, rows)

    def settings_table(self) -> Table:
        """Tabulate the version, input and method that are needed to repeat the run."""
        origin, method = self.section.origin, to_dict(self.result.method)
        if self.verification:
            method["solver"] = self.verification.solver
            method["deflection_shape"] = self.verification.deflection_shape
        else:
            method = {key: value for key, value in method.items() if key not in SHELL_OPTIONS}
        rows = [
            ["program", f"hullcollapse {__version__}"],
            ["input", origin.name or "built in Python"],
            ["input SHA-256", origin.checksum or "no file"],
            ["damage", self.result.damage or "none"],
        ]
        for key, value in method.items():
            if key != "version" and value not in (None, {}):
                rows.append(
                    [
                        key,
                        value if isinstance(value, str) else json.dumps(value, ensure_ascii=False),
                    ]
                )
        return Table("Settings", ["Setting", "Value"], rows)


def gather(
    structure: Structure,
    overrides: Method,
    damage: str | Damage | None,
    rule: str | None = None,
    verify: Callable[[], Verification] | None = None,
) -> ReportContents:
    """Run every analysis of the report. Its rule check equals `check` with the same options.

    `verify` runs the shell models. It is called last, so that an input error is found before it.
    """
    refuse_unknown_rule(rule)
    refuse_slow(structure.section.method.overridden(overrides), "a report")
    if verify:
        overrides = overrides.without(*SHELL_OPTIONS)
    section = structure.section
    result = with_best_estimate(analyse(structure, overrides, damage=damage))
    method, gaps = result.method, []

    def attempt(what: str, make: Any) -> Any:
        try:
            return make()
        except InputError as error:
            gaps.append(_NOT_MADE(what=what, cause=str(error.problems[0])))
            return None

    def damaged(case: Damage) -> Result:
        return solve(structure.divide(method, case), method, intact=result.intact or result)

    shared = overrides.without("curve")
    comparison = attempt("The comparison of methods", lambda: compare(structure, shared))
    assessment = None
    if section.has_loads or rule:
        assessment = attempt("The rule check", lambda: check(structure, overrides, rule))
    cases = [
        attempt(f"The damage case {case.name!r}", lambda case=case: damaged(case))
        for case in section.damage
    ]
    if assessment:
        shown = {case.name for case in section.damage} if assessment.method == method else ()
        cases += [outcome for outcome in assessment.damaged if outcome.damage not in shown]
    surveyed = result if result.survey else None
    if structure.gauged and not surveyed:
        gauged = overrides.changed(scantlings="gauged")
        surveyed = attempt("The survey", lambda: analyse(structure, gauged))
    shear, shear_findings = solve_shear(result.solution.division, method)
    return ReportContents(
        section,
        result,
        comparison,
        assessment,
        tuple(filter(None, cases)),
        tuple(gaps),
        surveyed,
        verify() if verify else None,
        shear,
        tuple(shear_findings),
    )
