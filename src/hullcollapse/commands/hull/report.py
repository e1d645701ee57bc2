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
@options.rule
@options.method
def report(file: Path, output: Path, damage: str | None, rule: str | None, **given: Any) -> None:
    """A page to watch the collapse in, or a workbook.

    Its verdict is that of `check` with the same options. The exit status is 0 once it is written,
    whatever that verdict.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report import writing
    from hullcollapse.report.contents import gather
    from hullcollapse.report.results import verdicts

    job = Job(**given)
    writing.report_format(output)
    with job.structure(file, output) as structure:
        contents = gather(structure, job.asked, damage, rule)
    writing.write_contents(contents, output)
    checked, blocks = contents.assessment, [f"Wrote {output}."]
    if checked:
        blocks.append(verdicts.summary(checked.name, checked.verdict))
    document = {
        "output": str(output),
        **{key: checked and getattr(checked, key) for key in ("rule", "passed", "not_checked")},
        "governing": checked.governing.name if checked and checked.governing else None,
        "best_estimate": contents.result.best_estimate,
        "findings": contents.findings.items,
    }
    job.deliver(document, blocks)
