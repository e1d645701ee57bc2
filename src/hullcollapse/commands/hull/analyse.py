from functools import partial
from pathlib import Path
from typing import Any

from hullcollapse.commands import options


@options.section_command
@options.file
@options.outputs("the moment-curvature curves", "the moment-curvature curves")
@options.gaugings
@options.damage
@options.angle
@options.number(
    "--shear",
    "KN",
    "Apply this shear force, in kN, together with the bending moment. Default: 0.",
    default=0.0,
)
@options.cores
@options.method
def analyse(file: Path, damage: str | None, angle: float, shear: float, **given: Any) -> None:
    """Compute the ultimate moments in hogging and sagging.

    The output gives the section's properties, its ultimate moments by Smith's method and, where the
    calibrated curves are valid, the best estimate.
    """
    from hullcollapse import analysis
    from hullcollapse.best_estimate import with_best_estimate
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import curve_plots, section_plot
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.tables.grillage_tables import grillage_tables

    job = Job(**given)
    with job.structure(file) as structure:
        result = with_best_estimate(
            analysis.analyse(structure, job.overrides, angle, damage, job.runner, shear)
        )
    blocks: list[Table | str] = [
        summaries.title(result),
        summaries.properties_table(result.section, result.method.scantlings),
        summaries.strength_table(result),
        *grillage_tables(result.solution.division),
    ]
    blocks += filter(None, (summaries.shear_table(result), summaries.survey_table(result)))
    draws = [partial(curve_plots.plot_moment_curvature, result)]
    if damage:
        draws.insert(0, partial(section_plot.plot_section, result, labels=False))
    job.deliver(
        result,
        blocks,
        summaries.curve_table(result).raw_rows(),
        draws,
        (13, 5) if damage else (8, 5),
        unit=MomentUnit.of(result),
    )
