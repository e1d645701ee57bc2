from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@options.section_command
@options.file
@click.option(
    "--points",
    default=24,
    metavar="N",
    help="Number of bending directions around the full circle. Default: 24.",
)
@options.outputs("the envelope", "the points of the envelope")
@options.damage
@options.method
def interaction(file: Path, points: int, damage: str | None, **given: Any) -> None:
    """Compute the envelope of vertical and horizontal strength.

    The output gives the ultimate moment in each direction of bending, and the exponent of the
    interaction equation that best fits these moments.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import study_tables
    from hullcollapse.studies import envelope

    job = Job(**given)
    with job.structure(file) as structure:
        result = envelope.interaction(structure, job.overrides, points, damage, job.runner)
    table = study_tables.interaction_table(result)
    draw = partial(study_plots.plot_interaction, result)
    rows = [
        ["angle_deg", "moment_kNm", "vertical_kNm", "horizontal_kNm"],
        *list(table.raw_rows())[1:],
    ]
    unit = MomentUnit.of(result.moment_kNm)
    job.deliver(result, [result.name, table], rows, [draw], (7.5, 6), unit=unit)
