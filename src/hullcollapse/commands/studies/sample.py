from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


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
@options.outputs("a histogram of the ultimate moments", "every sample")
@options.running
@options.method
def sample(
    file: Path,
    samples: int,
    seed: int,
    latin_hypercube: bool,
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    **given: Any,
) -> None:
    """Estimate the scatter of the ultimate moments by Monte Carlo.

    The output gives the mean, coefficient of variation and percentiles of each ultimate moment. The
    [[sampling]] tables of FILE define the random variables. If there are none, the yield stress,
    Young's modulus, thickness and model uncertainty have their default distributions.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.files.output import check_outputs
    from hullcollapse.files.tables.export import write_table
    from hullcollapse.report.plots import sample_plot
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import sample_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.running.runner import Runner
    from hullcollapse.studies.monte_carlo import sampling

    job = Job(**given)
    job.protect_run(out)
    if out and out.is_dir():
        check_outputs([out / "samples.csv"], [file])
    with job.structure(file) as structure, console.progress("Sampling") as progress:
        runner = Runner(jobs, scheduler, out, progress)
        result = sampling.sample(structure, job.overrides, runner, samples, seed, latin_hypercube)
    if out:
        write_table(out / "samples.csv", sample_tables.sample_rows(result), "samples")
    job.deliver(
        result,
        [result.name, *sample_tables.sampling_tables(result)],
        sample_tables.sample_rows(result),
        [partial(sample_plot.plot_samples, result)],
        unit=MomentUnit.suiting(result.hogging.mean_kNm),
    )
