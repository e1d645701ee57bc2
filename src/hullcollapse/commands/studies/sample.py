from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import casualty, options


@options.section_command
@options.file
@click.option("--samples", default=1000, metavar="N", help="Number of samples. Default: 1000.")
@click.option(
    "--seed",
    default=0,
    metavar="S",
    help="Seed of the random numbers. The same seed gives the same result. Default: 0.",
)
@click.option(
    "--latin-hypercube",
    is_flag=True,
    help="Use Latin hypercube sampling. Default: simple random sampling.",
)
@click.option(
    "--rule-loads",
    is_flag=True,
    help="Make the random loads from the ship's design moments, and give the reliability index. "
    "The curves and scantlings are then by default those of `check`.",
)
@options.number(
    "--years", "YEARS", "Period of the rule's loads and of the probability of failure. Default: 1."
)
@options.damage
@casualty.heel
@options.outputs("a histogram of the ultimate moments", "every sample")
@options.running
@options.method
def sample(
    file: Path,
    samples: int,
    seed: int,
    latin_hypercube: bool,
    rule_loads: bool,
    years: float | None,
    damage: str | None,
    heel: float | None,
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    **given: Any,
) -> None:
    """Estimate the strength's scatter and the reliability index.

    The output gives the mean, coefficient of variation and percentiles of each ultimate moment. The
    [[sampling]] tables of FILE define the random variables. If there are none, the yield stress,
    Young's modulus, thickness and model uncertainty have their default distributions. The
    reliability index requires loads: give --rule-loads, or list them in FILE.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.files.output import check_outputs
    from hullcollapse.files.tables.export import write_table
    from hullcollapse.report.plots import sample_plot
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.tables import sample_tables
    from hullcollapse.report.tables.study_tables import casualty_title
    from hullcollapse.report.terminal import console
    from hullcollapse.running.runner import Runner
    from hullcollapse.studies.monte_carlo import sampling

    job = Job(**given)
    job.protect_run(out)
    if out and out.is_dir():
        check_outputs([out / "samples.csv"], [file])
    with job.structure(file) as structure, console.progress("Sampling") as progress:
        runner = Runner(jobs, scheduler, out, progress)
        result = sampling.sample(
            structure,
            job.overrides,
            runner,
            samples,
            seed,
            latin_hypercube,
            damage=damage,
            heel_deg=heel or 0.0,
            rule_loads=rule_loads,
            years=years,
        )
    if out:
        write_table(out / "samples.csv", sample_tables.sample_rows(result), "samples")
    blocks: list[Table | str] = [
        casualty_title(result),
        *sample_tables.sampling_tables(result),
    ]
    if any(finding.finding_type is sampling.NO_LOADS for finding in result.findings):
        blocks.append("For the reliability index under the ship's design loads, add --rule-loads.")
    job.deliver(
        result,
        blocks,
        sample_tables.sample_rows(result),
        [partial(sample_plot.plot_samples, result)],
        unit=MomentUnit.suiting(result.hogging.mean_kNm),
    )
