from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@click.command()
@options.file
@click.option(
    "--only",
    metavar="NAMES",
    multiple=True,
    help="Methods, families or formulas, such as s11a,kim-*.",
)
@options.outputs("all the curves", "the moments")
@options.method
def compare(file: Path, only: tuple[str, ...], **given: Any) -> None:
    """Every formula and curve family on one section.

    Each is run without residual stress, and with the level given (else average).
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import study_tables
    from hullcollapse.studies import comparison

    job, names = Job(**given), [name for text in only for name in text.split(",") if name.strip()]
    with job.structure(file) as structure:
        result = comparison.compare(structure, job.asked, names)
    closed = summaries.closed_forms_table(result.closed_forms, result.methods[0].result)
    best = study_tables.best_estimate(result)
    job.deliver(
        result,
        [result.name, *study_tables.comparison_by_family(result), *[best] * bool(best), closed],
        study_tables.comparison_rows(result).raw_rows(),
        [partial(study_plots.plot_comparison, result)],
        (11, 6.5),
        unit=MomentUnit.of(result.methods[0].result),
    )
