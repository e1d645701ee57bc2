from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@click.command()
@options.file
@click.option(
    "-o", "--output", type=options.PATH, required=True, help="A .html page or an .xlsx workbook."
)
@options.as_json
@options.damage
@options.method
def report(file: Path, output: Path, damage: str | None, **given: Any) -> None:
    """A page to watch the collapse in, or a workbook.

    Its rule checks always use the rule's own method. The exit status is 0 once it is written,
    whatever their verdicts.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report import writing
    from hullcollapse.report.contents import gather
    from hullcollapse.report.results import check_tables

    job = Job(**given)
    writing.report_format(output)
    with job.structure(file, output) as structure:
        contents = gather(structure, job.asked, damage)
    writing.write_contents(contents, output)
    verdict = (
        f" Rule checks: {check_tables.count_line(contents.assessment)}."
        if contents.assessment
        else ""
    )
    job.deliver(
        {"output": str(output), "findings": contents.remarks.told},
        [f"Wrote {output}.{verdict}"],
    )
