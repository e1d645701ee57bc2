import sys
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED
from hullcollapse.commands.formats.wrote import wrote
from hullcollapse.commands.ranges import varied
from hullcollapse.errors import InputError

_COLUMNS = 100


@options.section_command
@options.file
@click.option(
    "--vary",
    metavar="QUANTITY=VALUES",
    multiple=True,
    required=True,
    help="A quantity to size, and the values to choose from. Repeat the option for each quantity.",
)
@options.rule
@options.number(
    "--moment",
    "KNM",
    "Size for this ultimate moment in hogging and sagging, in kNm, instead of for `check`.",
)
@options.number("--hogging", "KNM", "Size for this ultimate moment in hogging, in kNm.")
@options.number("--sagging", "KNM", "Size for this ultimate moment in sagging, in kNm.")
@click.option(
    "--output",
    "-o",
    metavar="OUT",
    type=options.PATH,
    help="Write the lightest section to this file, if it passes.",
)
@options.force
@click.option(
    "--csv",
    metavar="OUT.csv",
    type=options.PATH,
    help="Write every analysed combination to a .csv or .xlsx file.",
)
@options.as_json
@options.method
def size(
    file: Path,
    vary: tuple[str, ...],
    rule: str | None,
    moment: float | None,
    hogging: float | None,
    sagging: float | None,
    output: Path | None,
    force: bool,
    **given: Any,
) -> None:
    """Find the lightest scantlings that are strong enough.

    The section must pass `check`, or reach the ultimate moments that you give. Local strength,
    fatigue and minimum thicknesses are not checked. The exit status is 1 if no combination passes.

    QUANTITY is thickness (in mm) or profile. Add @PANEL to vary one panel only, or @PANEL#2 for its
    second strake or group of stiffeners. VALUES are separated by commas, or written as
    FROM:TO:STEP. For example:

    \b
      --vary thickness@deck=14:26:0.5 --vary "profile@deck=HP 260x12,HP 300x12"
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.elements.division import Structure
    from hullcollapse.files.output import refuse_existing
    from hullcollapse.files.section_file import check_target, save
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import sizing_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.studies.sizing import judging, lightest

    if moment is not None and (hogging, sagging) != (None, None):
        raise InputError("give --moment, or --hogging and --sagging, not both")
    job, grid = Job(**given), varied(vary)
    moments = (hogging, sagging) if moment is None else (moment, moment)
    judge = judging.judge(job.overrides, rule, *moments)
    job.protect_run(output)
    if output:
        check_target(output, [file])
        refuse_existing(output, force)
    with job.structure(file) as structure, console.progress("Sizing") as progress:
        if output:
            # The tables and plug-ins that the section refers to are known only after reading it.
            check_target(output, job.source.files)
        result = lightest.size(structure, grid, judge, progress, job.runner)
    blocks = [sizing_tables.scantlings_table(result), sizing_tables.checks_table(result)]
    written = []
    if output and result.passed:
        save(Structure(result.section), output)
        written = [wrote(output)]
    job.deliver(
        result,
        [sizing_tables.verdict(result), *blocks, *written],
        sizing_tables.trials_table(result).raw_rows(),
        unit=MomentUnit.suiting(max(check.capacity_kNm or 0.0 for check in result.checks)),
        profiles_at=3,
        columns=_COLUMNS,
    )
    if output and not written:
        console.warn([f"{output} was not written, since no combination passes."])
    sys.exit(0 if result.passed else CHECK_FAILED)
