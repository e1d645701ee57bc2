"""What `check` prints, in order."""

from collections.abc import Iterator

from hullcollapse.report.results import summaries, verdicts
from hullcollapse.report.results.table import Table
from hullcollapse.report.tables import casualty_tables, check_tables
from hullcollapse.report.tables.grillage_tables import grillage_tables
from hullcollapse.rules.assessment import CASUALTY_TITLE, Assessment


def check_blocks(assessment: Assessment, every_check: bool, working: bool) -> Iterator[Table | str]:
    """Yield the verdict and the tables. A single casualty is always shown in full."""
    has_design_checks = assessment.verdict.title != CASUALTY_TITLE
    is_single = not has_design_checks and len(assessment.casualties) == 1
    in_full = every_check or is_single
    verdict = verdicts.summary(assessment.name, assessment.verdict).splitlines()
    yield "\n".join([*verdict[:2], *casualty_tables.limit_lines(assessment), *verdict[2:]])
    yield from check_tables.narrow_tables(assessment, in_full, basis=every_check or working)
    tables = [
        None if is_single else casualty_tables.casualties_table(assessment),
        *map(casualty_tables.casualty_table, assessment.casualties if in_full else ()),
        casualty_tables.wave_limits_table(assessment),
    ]
    if has_design_checks:
        tables.append(check_tables.load_cases_table(assessment))
        tables += [check_tables.permissible_table(assessment), check_tables.loads_table(assessment)]
    yield from filter(None, tables)
    if has_design_checks:
        yield from grillage_tables(assessment.intact.solution.division)
    if working:
        yield from check_tables.narrow_calculation_tables(assessment, in_full)
    if has_design_checks:
        yield summaries.closed_forms_table(assessment.closed_forms, assessment.intact)
