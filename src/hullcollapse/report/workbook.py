"""The report as the sheets of a workbook."""

from collections.abc import Iterator
from typing import Any

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.contents import ASSUMPTIONS, Contents
from hullcollapse.report.results import check_tables, summaries
from hullcollapse.report.results.corrosion_tables import corrosion_tables
from hullcollapse.report.results.details import detail_tables
from hullcollapse.report.results.element_table import element_table, exported
from hullcollapse.report.results.failures import loss_table
from hullcollapse.report.results.profiles import profile_table
from hullcollapse.report.results.study_tables import best_estimate, comparison_rows


def report_sheets(contents: Contents) -> Iterator[tuple[str, Any]]:
    result = contents.result
    summary = [["Name", result.name], *summaries.strength_table(result).raw_rows(), []]
    summary += summaries.properties_table(result.section, result.method.scantlings).raw_rows()
    if contents.comparison and (best := best_estimate(contents.comparison)):
        summary += [[], ["Intact. " * bool(result.damage) + best]]
    yield "Summary", summary
    remarks = contents.remarks + contents.comparison_remarks
    for one in contents.damaged:
        remarks += contents.damage_remarks(one).within(f"With {one.damage}: ", damage=one.damage)
    yield "Warnings", [["Warning"], *([text] for text in remarks.warnings)]
    yield "Notes", [["Note"], *([text] for text in remarks.notes)]
    yield "Curves", summaries.curve_table(result).raw_rows()
    for way in DIRECTIONS:
        yield f"Losses in {way}", loss_table(result, way).raw_rows()
    if contents.assessment:
        checks = check_tables.checks_table(contents.assessment)
        lines = [*check_tables.verdict(contents.assessment).splitlines(), checks.note]
        yield "Rule checks", [*checks.raw_rows(), [], *([line] for line in lines)]
        yield "Working", check_tables.working_table(contents.assessment).raw_rows()
    if contents.comparison:
        smith = contents.comparison.methods[0].result
        yield "Methods", comparison_rows(contents.comparison).raw_rows()
        yield (
            "Closed forms",
            summaries.closed_forms_table(contents.comparison.closed_forms, smith).raw_rows(),
        )
    if survey := contents.survey_table():
        yield "Survey", [*survey.raw_rows(), [], [survey.note]]
    if contents.damaged:
        yield "Damage cases", contents.damage_table().raw_rows()
    if contents.section.profiles:
        yield "Profiles", profile_table(contents.section.profiles).raw_rows()
    structure = result.solution.division.structure
    for table in (*detail_tables(contents.section), *corrosion_tables(structure)):
        yield table.title, [*table.raw_rows(), *[[], [table.note]] * bool(table.note)]
    yield "Elements", exported(element_table(result))
    yield (
        "Basis",
        [*contents.settings_table().raw_rows(), *(["assumption", a] for a in ASSUMPTIONS)],
    )
