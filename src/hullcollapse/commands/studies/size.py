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


@click.command()
@options.file
@click.option(
    "--vary", metavar="QUANTITY=VALUES", multiple=True, required=True, help="Repeat it for each."
)
@options.rule
@options.number("--moment", "KNM", "Reach this ultimate moment both ways, in place of `check`.")
@options.number("--hogging", "KNM", "The same, in hogging.")
@options.number("--sagging", "KNM", "The same, in sagging.")
@click.option(
    "--output", "-o", metavar="OUT", type=options.PATH, help="Write the section, if it passes."
)
@options.force
@click.option("--csv", metavar="OUT.csv", type=options.PATH, help="Write all that were analysed.")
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
    """The lightest scantlings that pass `check`, or reach a moment.

    QUANTITY is thickness or profile; add @PANEL for one panel, and #2 to that for its second strake
    or group. VALUES are parted by commas, or are FROM:TO:STEP. Local strength, fatigue and minimum
    thicknesses are not checked. The exit status is 1 if no combination passes.

    \b
      --vary thickness@deck=14:26:0.5 --vary "profile@deck=HP 260x12,HP 300x12"
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.elements.division import Structure
    from hullcollapse.files.output import keep_existing
    from hullcollapse.files.section_file import check_target, save
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import sizing_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.studies.sizing import judging, lightest

    if moment is not None and (hogging, sagging) != (None, None):
        raise InputError("give --moment, or --hogging and --sagging, not both")
    job, grid = Job(**given), varied(vary)
    moments = (hogging, sagging) if moment is None else (moment, moment)
    judge = judging.judge(job.asked, rule, *moments)
    job.protect_run(output)
    if output:
        check_target(output, [file])
        keep_existing(output, force)
    with job.structure(file) as structure, console.progress("Sizing") as progress:
        if output:
            # Its tables and plugins are known only now.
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
        unit=MomentUnit.suiting(max(one.capacity_kNm or 0.0 for one in result.checks)),
        profiles_at=3,
        columns=_COLUMNS,
    )
    if output and not written:
        console.warn([f"{output} was not written, since no combination passes."])
    sys.exit(0 if result.passed else CHECK_FAILED)
