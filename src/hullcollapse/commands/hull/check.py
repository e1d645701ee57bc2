import sys
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED
from hullcollapse.errors import InputError, unknown


@click.command()
@options.file
@click.option("--rule", metavar="NAME", help="Such as csr or s11a; else by type of ship.")
@click.option("--working", is_flag=True, help="Also show each equation with its numbers.")
@options.as_json
@options.method
def check(file: Path, rule: str | None, working: bool, **given: Any) -> None:
    """Cross-check against the CSR or UR S11A.

    The rule's own curves and net50 scantlings are used. Method options depart from them, with a
    warning. The exit status is 1 if any check fails.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.results import summaries
    from hullcollapse.report.terminal import console
    from hullcollapse.rules import assessment

    if rule is not None and rule.lower() not in assessment.TITLES:
        raise InputError(f"--rule: {unknown('rule', rule, assessment.TITLES)}")
    job = Job(**given)
    with job.structure(file) as structure:
        result = assessment.check(structure, job.asked, rule)
    blocks = [
        summaries.closed_forms_table(result.closed_forms, result.intact),
        summaries.loads_table(result),
        *[summaries.working_table(result)] * working,
        *summaries.checks_tables(result, console.width()),
    ]
    job.deliver(result, [result.name, *blocks])
    sys.exit(CHECK_FAILED if result.passed is False else 0)
