from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@click.command()
@options.file
@options.outputs("the moment-curvature curves", "the curves")
@options.damage
@options.angle
@options.cores
@options.method
def analyse(file: Path, damage: str | None, angle: float, **given: Any) -> None:
    """Ultimate moments in hogging and sagging."""
    from hullcollapse import analysis
    from hullcollapse.best_estimate import with_best_estimate
    from hullcollapse.commands.job import Job
    from hullcollapse.report.plots import curve_plots, section_plot
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit

    job = Job(**given)
    with job.structure(file) as structure:
        result = with_best_estimate(
            analysis.analyse(structure, job.asked, angle, damage, job.runner)
        )
    draws = [partial(section_plot.plot_section, result, labels=False)] * bool(damage)
    job.deliver(
        result,
        [
            summaries.title(result),
            summaries.properties_table(result.section, result.method.scantlings),
            summaries.strength_table(result),
            *filter(None, [summaries.survey_table(result)]),
        ],
        summaries.curve_table(result).raw_rows(),
        [*draws, partial(curve_plots.plot_moment_curvature, result)],
        (13, 5) if damage else (8, 5),
        unit=MomentUnit.of(result),
    )
