from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@options.section_command
@options.file
@click.option(
    "--with",
    "load",
    default="horizontal",
    metavar="LOAD",
    help="The load that acts with the vertical moment: horizontal (bending) or shear. "
    "Default: horizontal.",
)
@click.option(
    "--points",
    type=int,
    metavar="N",
    help="Number of bending directions around the full circle, or of shear forces. "
    "Default: 24, or 11 with shear.",
)
@options.outputs("the envelope", "the points of the envelope")
@options.damage
@options.method
def interaction(
    file: Path, load: str, points: int | None, damage: str | None, **given: Any
) -> None:
    """Compute the envelope with horizontal bending or shear.

    The output gives the ultimate moment in each direction of bending, and the exponent of the
    interaction equation that best fits these moments. With shear, it gives the ultimate moments in
    hogging and sagging at shear forces from zero to the shear capacity.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import study_tables
    from hullcollapse.studies import envelope

    job = Job(**given)
    with job.structure(file) as structure:
        result = envelope.envelope_with(load, structure, job.overrides, points, damage, job.runner)
    if isinstance(result, envelope.Interaction):
        table, unit = study_tables.interaction_table(result), MomentUnit.of(result.moment_kNm)
        columns = ["angle_deg", "moment_kNm", "vertical_kNm", "horizontal_kNm"]
    else:
        table, unit = study_tables.shear_envelope_table(result), MomentUnit.of(result.hogging_kNm)
        columns = ["shear_kN", "hogging_kNm", "sagging_kNm", "paik_hogging_kNm", "paik_sagging_kNm"]
    rows = [columns, *zip(*(getattr(result, column).tolist() for column in columns), strict=True)]
    draw = partial(study_plots.plot_interaction, result)
    heading = study_tables.envelope_title(result)
    job.deliver(result, [heading, table], rows, [draw], (7.5, 6), unit=unit)
