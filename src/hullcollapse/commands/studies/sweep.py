from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.ranges import varied

_MOST_SHOWN = 200


@click.command()
@options.file
@click.option(
    "--vary", metavar="QUANTITY=VALUES", multiple=True, required=True, help="Repeat it for a grid."
)
@options.outputs("the moments", "every case")
@options.running
@options.method
def sweep(
    file: Path,
    vary: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    **given: Any,
) -> None:
    """The ultimate moments over a grid of variants.

    QUANTITY is thickness, profile, span, yield, pressure, years, corrosion_rate, coating_life or a
    method option; add @PANEL for one panel. VALUES are parted by commas, or are FROM:TO:STEP.

    \b
      --vary thickness@deck=14:20:2 --vary formula=kim-2017,zhang-khan-2009
      --vary years=0:25:5 --vary corrosion_rate=0.1 --vary corrosion_rate@deck=0.2
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import study_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.running.runner import Runner
    from hullcollapse.studies.sweeps import grid as sweeping

    job, grid = Job(**given), varied(vary)
    job.protect_run(out)
    with job.section(file) as section, console.progress("Sweeping") as progress:
        result = sweeping.sweep(section, job.asked, Runner(jobs, scheduler, out, progress), grid)
    table = shown = study_tables.sweep_table(result)
    if len(table.rows) > _MOST_SHOWN:
        note = f"These are the first {_MOST_SHOWN} of {len(table.rows):,} cases; --csv writes all."
        shown = replace(table, rows=table.rows[:_MOST_SHOWN], note=f"{note} {table.note}")
    job.deliver(
        result,
        [result.name, shown],
        table.raw_rows(),
        [partial(study_plots.plot_sweep, result)],
        (10, 5),
        unit=MomentUnit.of(result.hogging_kNm),
    )
