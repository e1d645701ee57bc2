from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.ranges import varied

_MAX_ROWS_SHOWN = 200


@options.section_command
@options.file
@click.option(
    "--vary",
    metavar="QUANTITY=VALUES",
    multiple=True,
    required=True,
    help="A quantity to vary, and its values. Repeat the option to analyse every combination.",
)
@options.outputs("the ultimate moments", "every case")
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
    """Compute the ultimate moments over a grid of variants.

    QUANTITY is thickness (mm), profile, span (mm), yield (MPa), pressure (MPa), efficiency, years,
    corrosion_rate (mm per year), coating_life (years) or a method option. Add @PANEL to vary one
    panel only. VALUES are separated by commas, or written as FROM:TO:STEP. For example:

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
        result = sweeping.sweep(
            section, job.overrides, Runner(jobs, scheduler, out, progress), grid
        )
    table = study_tables.sweep_table(result)
    shown = table.renamed({"hogging_kNm": "Hogging, kNm", "sagging_kNm": "Sagging, kNm"})
    if (count := len(table.rows)) > _MAX_ROWS_SHOWN:
        note = f"These are the first {_MAX_ROWS_SHOWN} of {count:,} cases; --csv writes all."
        shown = replace(shown, rows=table.rows[:_MAX_ROWS_SHOWN], note=f"{note} {table.note}")
    job.deliver(
        result,
        [result.name, shown],
        table.raw_rows(),
        [partial(study_plots.plot_sweep, result)],
        (10, 5),
        unit=MomentUnit.of(result.hogging_kNm),
    )
