from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import casualty, options


@options.section_command
@options.file
@click.option(
    "--only",
    metavar="NAMES",
    multiple=True,
    help="Compare only these methods, curve families or formulas with csr, such as s11a,kim-*. "
    "Default: all.",
)
@options.damage
@casualty.heel
@options.outputs("each method's moment-curvature curve", "each method's ultimate moments")
@options.method
def compare(file: Path, only: tuple[str, ...], **given: Any) -> None:
    """Compare the ultimate moments by every formula and family.

    Each method is run twice: without residual stress, and with the residual stress that you give
    (by default, average). The output gives each ultimate moment, its ratio to the result of the csr
    curves, and the spread between the methods. With --damage or --heel, every method analyses the
    damaged, heeled section.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.tables import study_tables
    from hullcollapse.studies import comparison

    emergency = casualty.given_casualty(given)
    job, names = Job(**given), [name for text in only for name in text.split(",") if name.strip()]
    with job.structure(file) as structure:
        result = comparison.compare(
            structure, job.overrides, names, emergency.damage, emergency.heel_deg
        )
    title = study_tables.casualty_title(result)
    blocks: list[Table | str] = [title, *study_tables.comparison_by_family(result)]
    if best := study_tables.best_estimate(result):
        blocks.append(best)
    job.deliver(
        result,
        [*blocks, study_tables.cross_checks(result)],
        study_tables.comparison_rows(result).raw_rows(),
        [partial(study_plots.plot_comparison, result)],
        (11, 6.5),
        unit=MomentUnit.of(result.methods[0].result),
    )
