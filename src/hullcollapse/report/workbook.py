"""The report as the sheets of a workbook.

Users' programs read the sheet names and column headings, so these must not change.
"""

from collections.abc import Iterator
from typing import Any

from hullcollapse.report.contents import ASSUMPTIONS, ReportContents
from hullcollapse.report.results import summaries, verdicts
from hullcollapse.report.results.alloys import alloy_tables
from hullcollapse.report.results.details import detail_tables
from hullcollapse.report.results.element_table import element_table, exported
from hullcollapse.report.results.failures import loss_table
from hullcollapse.report.results.profiles import profile_table
from hullcollapse.report.results.table import Table
from hullcollapse.report.results.title_block import title_entries
from hullcollapse.report.tables import casualty_tables, check_tables, shear_tables
from hullcollapse.report.tables.corrosion_tables import corrosion_tables
from hullcollapse.report.tables.grillage_tables import grillage_tables
from hullcollapse.report.tables.study_tables import comparison_rows
from hullcollapse.report.tables.verification_tables import verification_rows, verification_tables
from hullcollapse.result import DIRECTIONS

# The workbook's headings for the columns that the terminal and the HTML report label differently.
_CHECK_HEADINGS = {"Note": "Remark"}
# A new column goes at the end, so that the others keep their places.
_CHECK_COLUMNS = (
    "Check", "Clause", "Demand", "Capacity", "Unit", "Partial factors", "Utilisation", "Verdict",
    "Note", "Kind", "Member",
)  # fmt: skip
_CORROSION_HEADINGS = {
    "y, mm": "y",
    "z, mm": "z",
    "Top of tank, mm": "Tank's top",
    "Exposed to": "Its faces look into",
    "Calculation": "Working",
}


def _with_note(table: Table) -> list[list[Any]]:
    return [*table.raw_rows(), *([[], [table.note]] if table.note else [])]


def _checks(table: Table) -> Table:
    return table.only(*_CHECK_COLUMNS).renamed(_CHECK_HEADINGS)


def report_sheets(contents: ReportContents) -> Iterator[tuple[str, Any]]:
    """Yield the name and the rows of each sheet."""
    result = contents.result
    strength = summaries.strength_table(result)
    properties = summaries.properties_table(result.section, result.method.scantlings)
    summary = [["Name", result.name], *_with_note(strength), [], *_with_note(properties)]
    assessment = contents.assessment
    lines = verdicts.summary(assessment.name, assessment.verdict).splitlines() if assessment else []
    verdict = [[], *([line] for line in lines)] if lines else []
    summary += verdict
    entries = title_entries(contents.section)
    yield "Summary", summary
    yield "Title block", [["Section", result.name], *map(list, entries.items()), *verdict]
    if assessment:
        tables = {
            "Governing checks": _checks(check_tables.governing_table(assessment)),
            "Load cases": check_tables.load_cases_table(assessment),
            "Casualties": casualty_tables.casualties_table(assessment),
            "Design loads": check_tables.loads_table(assessment),
            "Permissible loads": check_tables.permissible_table(assessment),
        }
        yield from ((name, _with_note(table)) for name, table in tables.items() if table)
        if assessment.casualties:
            tables_of_cases = map(casualty_tables.casualty_table, assessment.casualties)
            rows = (row for t in tables_of_cases for row in ([t.title], *_with_note(t), []))
            yield "Casualty loads", list(rows)
        if assessment.wave_limits:
            yield "Limiting wave heights", casualty_tables.wave_limit_rows(assessment).raw_rows()
    findings = contents.findings + contents.comparison_findings
    for damaged in contents.damaged:
        findings += contents.damage_findings(damaged).within(
            f"With {damaged.damage}: ", damage=damaged.damage
        )
    yield "Warnings", [["Warning"], *([text] for text in findings.warnings)]
    yield "Notes", [["Note"], *([text] for text in findings.notes)]
    yield "Curves", summaries.curve_table(result).raw_rows()
    for direction in DIRECTIONS:
        yield (
            f"Losses in {direction}",
            [*loss_table(result, direction).raw_rows(), [], [strength.note]],
        )
    if assessment:
        checks = _checks(check_tables.checks_table(assessment))
        yield "Rule checks", [*checks.raw_rows(), *verdict, [checks.note]]
        yield "Working", check_tables.calculation_table(assessment).raw_rows()
    if shear := contents.shear:
        yield "Shear flow", _with_note(shear_tables.shear_table(shear))
        yield "Shear stress", shear_tables.strakes_table(shear).raw_rows()
    if contents.comparison:
        smith = contents.comparison.methods[0].result
        yield "Methods", _with_note(comparison_rows(contents.comparison))
        closed_forms = summaries.closed_forms_table(contents.comparison.closed_forms, smith)
        yield "Closed forms", _with_note(closed_forms)
    if contents.verification:
        yield "Finite elements", _with_note(next(verification_tables(contents.verification)))
        yield "Finite element curves", verification_rows(contents.verification).raw_rows()
    for table in grillage_tables(result.solution.division):
        yield table.title, _with_note(table)
    if survey := contents.survey_table():
        yield "Survey", _with_note(survey)
    if contents.damaged:
        yield "Damage cases", contents.damage_table().raw_rows()
    if contents.section.profiles:
        yield "Profiles", profile_table(contents.section.profiles).raw_rows()
    structure = result.solution.structure
    for table in detail_tables(contents.section) + alloy_tables(structure):
        yield table.title, _with_note(table)
    for table in corrosion_tables(structure):
        yield table.title, _with_note(table.renamed(_CORROSION_HEADINGS))
    yield "Elements", exported(element_table(result))
    yield (
        "Basis",
        [*contents.settings_table().raw_rows(), *(["assumption", text] for text in ASSUMPTIONS)],
    )
