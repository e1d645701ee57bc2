import sys
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED
from hullcollapse.errors import InputError, unknown

_COLUMNS = 100


@click.command()
@options.file
@options.rule
@click.option("--require", is_flag=True, help="End with status 1 also if a check is not made.")
@click.option("--working", is_flag=True, help="Also show each equation with its numbers.")
@options.as_json
@options.method
def check(file: Path, rule: str | None, require: bool, working: bool, **given: Any) -> None:
    """Check against the CSR, UR S11A or your own loads.

    A class rule uses its own curves and net50 scantlings, and method options depart from them with
    a warning. Your own loads are checked by the file's method. The exit status is 1 if any check
    fails.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.results import check_tables, summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.rules import assessment

    if rule is not None and rule.lower() not in assessment.TITLES:
        raise InputError(f"--rule: {unknown('rule', rule, assessment.TITLES)}")
    job = Job(**given)
    with job.structure(file) as structure:
        result = assessment.check(structure, job.asked, rule)
    blocks: list[Table | str] = [
        check_tables.verdict(result),
        *check_tables.narrow_tables(result),
        check_tables.loads_table(result),
        *(check_tables.narrow_working(result) if working else ()),
        summaries.closed_forms_table(result.closed_forms, result.intact),
    ]
    job.deliver(result, blocks, unit=MomentUnit.of(result.intact), profiles_at=-1, columns=_COLUMNS)
    lacking = require and any(one.passed is None for one in result.checks)
    sys.exit(CHECK_FAILED if result.passed is False or lacking else 0)
