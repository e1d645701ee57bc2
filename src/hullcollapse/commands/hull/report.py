from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError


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
@click.option(
    "--verify",
    is_flag=True,
    help="Also run the finite element models of `verify`, and add their results to the report.",
)
@options.as_json
@options.gaugings
@options.damage
@options.rule
@options.cores
@options.method
def report(
    file: Path, output: Path, damage: str | None, rule: str | None, verify: bool, **given: Any
) -> None:
    """Write a report as an HTML page or a workbook.

    The report gives the verdict, the loads, each check with its calculation, the permissible loads,
    the ultimate moments, the shear flow and a comparison of methods. The HTML page also draws the
    utilisation of each kind of check, and shows the collapse step by step. With --verify, the
    report adds a finite element analysis, and the HTML page shows its collapsed shapes.

    The verdict is the same as `check` gives with the same options. The exit status is 0 once the
    report is written, even if a check fails.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report import writing
    from hullcollapse.report.contents import gather
    from hullcollapse.report.results import verdicts
    from hullcollapse.studies.verification import plan, result

    job = Job(**given)
    writing.report_format(output)
    if not verify and (job.runner.jobs or job.runner.scheduler):
        raise InputError("--jobs and --scheduler are for --verify; add it, or leave them out")

    def run_shells() -> result.Verification:
        planned = plan.plan(structure, job.overrides, None, damage, 0.0, False, job.runner)
        job.announce(planned)
        return result.run(planned, job.runner)

    with job.structure(file, output) as structure:
        contents = gather(structure, job.overrides, damage, rule, run_shells if verify else None)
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
        "verification": contents.verification,
        "findings": contents.findings.items,
    }
    job.deliver(document, blocks)
