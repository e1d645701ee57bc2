import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError


@click.command()
@options.file
@click.option("--direction", type=click.Choice(["hogging", "sagging"]), help="Only this one.")
@click.option("--refine", is_flag=True, help="Also run a coarser and a finer mesh.")
@click.option("--write-only", is_flag=True, help="Write CalculiX's input, and run nothing.")
@click.option(
    "-o", "--out", type=options.PATH, metavar="FOLDER", help="Where; default FILE's name with -fe."
)
@click.option("--read", type=options.PATH, metavar="FOLDER", help="Read back CalculiX's results.")
@options.outputs("the curves and collapsed shapes", "the curves")
@options.damage
@options.angle
@options.cores
@options.method
def verify(
    file: Path,
    direction: str | None,
    refine: bool,
    write_only: bool,
    out: Path | None,
    read: Path | None,
    damage: str | None,
    angle: float,
    **given: Any,
) -> None:
    """The whole section in finite elements, beside Smith's method.

    It needs the program CalculiX, and takes from seconds for a pontoon to days for a large ship.
    Finished runs are kept, so asking again, as for a --plot, takes no time.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.files import calculix, output
    from hullcollapse.report.plots import shell_plots
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import verification_tables
    from hullcollapse.report.terminal.text import say
    from hullcollapse.studies.verification import plan, result

    job = Job(**given)
    if write_only and (read or job.plot or job.csv):
        raise InputError("--write-only gives no results; leave out --read, --plot and --csv")
    if out and not write_only:
        raise InputError("--out is for --write-only; runs are kept and resumed without it")
    folder = out or Path(f"{file.resolve().stem}-fe")
    if write_only:
        output.check_folder(folder)
    with job.structure(file) as structure:
        planned = plan.plan(structure, job.asked, direction, damage, angle, refine, job.runner)
        if not read:
            say(
                plan.forecast([one.model for one in planned.models.values()], job.runner.cores),
                sys.stderr,
            )
    if write_only:
        names = calculix.write_decks(planned, folder)
        runs = ", ".join(f"`ccx -i {name}`" for name in names)
        advice = (
            f"Wrote {folder}. There, run {runs}; a run may be ended once its moment has fallen. "
            "Then give this command again, with --read and that folder in place of --write-only."
        )
        decks = [str(folder / f"{name}.inp") for name in names]
        return job.deliver({"decks": decks, "findings": planned.findings.items}, [advice])
    if read:
        found = result.verification(planned, calculix.read_results(planned, read))
    else:
        with job.running():
            found = result.run(planned, job.runner)
    shapes = [partial(shell_plots.plot_collapse, found, way) for way in found.bendings]
    job.deliver(
        found,
        [summaries.title(found.smith), *verification_tables.verification_tables(found)],
        verification_tables.verification_rows(found).raw_rows(),
        [partial(shell_plots.plot_verification, found), *shapes],
        (6 + 6 * len(shapes), 5.5),
        unit=MomentUnit.of(found.smith),
    )
