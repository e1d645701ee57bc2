from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@options.section_command
@options.file
@click.option(
    "-o",
    "--output",
    type=options.PATH,
    required=True,
    metavar="OUT",
    help="Write the report to this .html or .xlsx file.",
)
@options.as_json
@options.damage
@options.rule
@options.method
def report(file: Path, output: Path, damage: str | None, rule: str | None, **given: Any) -> None:
    """Write a report as an HTML page or a workbook.

    The report gives the ultimate moments, the order in which the panels fail, the rule checks and a
    comparison of methods. The HTML page also shows the collapse step by step.

    The verdict is the same as `check` gives with the same options. The exit status is 0 once the
    report is written, even if a check fails.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report import writing
    from hullcollapse.report.contents import gather
    from hullcollapse.report.results import verdicts

    job = Job(**given)
    writing.report_format(output)
    with job.structure(file, output) as structure:
        contents = gather(structure, job.overrides, damage, rule)
    writing.write_contents(contents, output)
    assessment, blocks = contents.assessment, [f"Wrote {output}."]
    if assessment:
        blocks.append(verdicts.summary(assessment.name, assessment.verdict))
    document = {
        "output": str(output),
        **{
            key: assessment and getattr(assessment, key)
            for key in ("rule", "passed", "not_checked")
        },
        "governing": assessment.governing.name if assessment and assessment.governing else None,
        "best_estimate": contents.result.best_estimate,
        "findings": contents.findings.items,
    }
    job.deliver(document, blocks)
