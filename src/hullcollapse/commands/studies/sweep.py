from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import casualty, options
from hullcollapse.commands.ranges import varied
from hullcollapse.errors import InputError


@options.section_command
@options.file
@click.option(
    "--vary",
    metavar="QUANTITY=VALUES",
    multiple=True,
    required=True,
    help="A quantity to vary, and its values. Repeat the option to analyse every combination.",
)
@options.damage
@casualty.heel
@click.option(
    "--utilisation",
    is_flag=True,
    help="Check each case as `check` does, and give its utilisation and verdict. The moments are "
    "then those of the check.",
)
@options.rule
@casualty.sea_state
@casualty.still_water
@casualty.transfer_functions
@options.outputs("the ultimate moments, and any utilisation,", "every case")
@options.running
@options.method
def sweep(
    file: Path,
    vary: tuple[str, ...],
    utilisation: bool,
    rule: str | None,
    transfer_functions: Path | None,
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    **given: Any,
) -> None:
    """Compute the ultimate moments over a grid of variants.

    QUANTITY is thickness (mm), profile, span (mm), yield (MPa), pressure (MPa), efficiency, years,
    corrosion_rate (mm per year), coating_life (years) or a method option. Add @PANEL to vary one
    panel only. VALUES are separated by commas, or written as FROM:TO:STEP. For example:

    \b
      --vary thickness@deck=14:20:2 --vary formula=kim-2017,zhang-khan-2009
      --vary years=0:25:5 --vary corrosion_rate=0.1 --vary corrosion_rate@deck=0.2

    The quantities of a casualty are damage (its name), heel (degrees), damage_breadth and
    damage_height (mm from the shell), damage_scale, hs (m) and tz (s). The last two, and the
    options from --rule to --transfer-functions, require --utilisation. For example:

    \b
      --damage collision --vary heel=-20:20:5 --vary damage_breadth=2000,4000
      --damage collision --vary hs=4:10:2 --utilisation
    """
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.files.tables.curves_and_panels import read_transfer_functions
    from hullcollapse.report.plots import study_plots
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import sweep_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.rules.rule_choice import refuse_unknown_rule
    from hullcollapse.running.runner import Runner
    from hullcollapse.studies.sweeps import grid as sweeping
    from hullcollapse.studies.sweeps.variations import quantity_name

    with naming_options():
        refuse_unknown_rule(rule)
    grid = varied(vary)
    names = {quantity_name(text) for text in grid}
    for name in names & {"hs", "tz"}:
        if given[name] is not None:
            raise InputError(f"{name} is both given and varied; leave one of them out")
    if "hs" in names:
        # The other options of the sea state need a wave height to go with.
        given["hs"] = 0.0
    if transfer_functions and not utilisation:
        raise InputError("--transfer-functions affects only the utilisation; add --utilisation")
    emergency = casualty.given_casualty(given)
    job = Job(**given)
    table = read_transfer_functions(transfer_functions, job.source) if transfer_functions else ()
    job.protect_run(out)
    with job.section(file) as section, console.progress("Sweeping") as progress:
        if table:
            section = section.changed(transfer_functions=table).read_from(section.origin)
        runner = Runner(jobs, scheduler, out, progress)
        result = sweeping.sweep(section, job.overrides, runner, grid, emergency, utilisation, rule)
    draws = [partial(study_plots.plot_sweep, result, quantity="moment")]
    if utilisation:
        draws.insert(0, partial(study_plots.plot_sweep, result, quantity="utilisation"))
    job.deliver(
        result,
        sweep_tables.shown_sweep(result),
        sweep_tables.sweep_table(result).raw_rows(),
        draws,
        (10, 10.5 if utilisation else 5),
        unit=MomentUnit.of(result.hogging_kNm),
        profiles_at=3 if utilisation else 1,
    )
