import sys
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED

_COLUMNS = 100


@options.section_command
@options.file
@options.rule
@options.require
@click.option(
    "--all",
    "every_check",
    is_flag=True,
    help="Show every check. Default: the governing check of each kind.",
)
@click.option(
    "--working",
    is_flag=True,
    help="Also show the calculation of the checks shown: each equation with its numbers.",
)
@options.as_json
@options.method
def check(
    file: Path,
    rule: str | None,
    require: bool,
    require_all: bool,
    every_check: bool,
    working: bool,
    **given: Any,
) -> None:
    """Check a section against a class rule or user-defined loads.

    The class rules are the IACS Common Structural Rules (CSR), UR S11 and UR S11A. A class rule
    prescribes its curves and scantlings; a method option that departs from the rule gives a
    warning. User-defined loads are checked with the method in FILE.

    Each load case is checked for the ultimate moment, bending stress, shear stress and buckling, as
    far as the rule has these criteria. The verdict gives the governing check and lists what was not
    checked. The output also gives the permissible still-water loads. The exit status is 1 if a
    required check fails.
    """
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.report.results import summaries, verdicts
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.tables import check_tables
    from hullcollapse.rules import assessment

    with naming_options():
        assessment.refuse_unknown_rule(rule)
    job = Job(**given)
    with job.structure(file) as structure:
        result = assessment.check(structure, job.overrides, rule, job.runner)
    blocks: list[Table | str] = [
        verdicts.summary(result.name, result.verdict),
        *check_tables.narrow_tables(result, every_check, basis=every_check or working),
        *filter(None, [check_tables.load_cases_table(result)]),
        *filter(None, [check_tables.permissible_table(result)]),
        check_tables.loads_table(result),
        *(check_tables.narrow_calculation_tables(result, every_check) if working else ()),
        summaries.closed_forms_table(result.closed_forms, result.intact),
    ]
    job.deliver(result, blocks, unit=MomentUnit.of(result.intact), profiles_at=-1, columns=_COLUMNS)
    sys.exit(CHECK_FAILED if result.verdict.is_refused(require, require_all) else 0)
