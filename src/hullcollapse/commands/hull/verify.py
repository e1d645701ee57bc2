from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError


@options.section_command
@options.file
@click.option(
    "--direction",
    type=click.Choice(["hogging", "sagging"]),
    help="Bend in this direction only. Default: both.",
)
@click.option(
    "--refine", is_flag=True, help="Also run a coarser and a finer mesh, to show convergence."
)
@click.option(
    "--write-only", is_flag=True, help="Write input files for CalculiX without running them."
)
@click.option(
    "-o",
    "--out",
    type=options.PATH,
    metavar="FOLDER",
    help="Folder for the files of --write-only. Default: the name of FILE followed by -fe.",
)
@click.option(
    "--read",
    type=options.PATH,
    metavar="FOLDER",
    help="Read the results from this folder, after you have run the files of --write-only.",
)
@options.outputs("the moment-curvature curves and the collapsed shapes", "the curves")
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
    """Compare Smith's method with a finite element analysis.

    The command bends a shell finite element model of the whole section to collapse, and gives the
    ultimate moments by both methods. The built-in solver, finite-strip, takes from seconds for a
    pontoon to minutes for a large ship. CalculiX takes far longer, and is the default where it is
    installed. Finished runs are cached, so repeating the command, for example to add --plot, does
    not run them again.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.files import calculix, output
    from hullcollapse.report.plots import shell_plots
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import verification_tables
    from hullcollapse.studies.verification import plan, result

    job = Job(**given)
    if write_only and (read or job.plot or job.csv):
        raise InputError("--write-only gives no results; leave out --read, --plot and --csv")
    if out and not write_only:
        raise InputError(
            "--out is for --write-only; other runs are cached and resumed automatically"
        )
    folder = out or Path(f"{file.resolve().stem}-fe")
    if write_only:
        output.check_folder(folder)
    with job.structure(file) as structure:
        as_decks = write_only or bool(read)
        planned = plan.plan(
            structure,
            job.overrides,
            direction,
            damage,
            angle,
            refine,
            job.runner,
            as_decks=as_decks,
        )
        if not read:
            job.announce(planned, here=not write_only)
    if write_only:
        names = calculix.write_decks(planned, folder)
        runs = ", ".join(f"`ccx -i {name}`" for name in names)
        advice = (
            f"Wrote {folder}. In that folder, run {runs}. You may stop a run once its moment has "
            "fallen from the peak. Then repeat this command with --read and that folder in place "
            "of --write-only."
        )
        decks = [str(folder / f"{name}.inp") for name in names]
        document = {
            "decks": decks,
            "solver": planned.solver.name,
            "deflection_shape": planned.smith.method.deflection_shape,
            "findings": planned.findings.items,
        }
        return job.deliver(document, [advice])
    if read:
        verified = result.verification(planned, calculix.read_results(planned, read))
    else:
        with job.running():
            verified = result.run(planned, job.runner)
    shapes = [partial(shell_plots.plot_collapse, verified, bent) for bent in verified.bendings]
    job.deliver(
        verified,
        [summaries.title(verified.smith), *verification_tables.verification_tables(verified)],
        verification_tables.verification_rows(verified).raw_rows(),
        [partial(shell_plots.plot_verification, verified), *shapes],
        (6 + 6 * len(shapes), 5.5),
        unit=MomentUnit.of(verified.smith),
    )
