import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import casualty, options
from hullcollapse.commands.exits import CHECK_FAILED

_COLUMNS = 100


@options.section_command
@options.file
@options.rule
@options.require
@click.option(
    "--all",
    "every_check",
    is_flag=True,
    help="Show every check. Default: the governing check of each kind.",
)
@click.option(
    "--working",
    is_flag=True,
    help="Also show the calculation of the checks shown: each equation with its numbers.",
)
@options.gaugings
@options.damage
@casualty.heel
@casualty.sea_state
@casualty.still_water
@casualty.transfer_functions
@options.outputs("the limiting wave heights", "the limiting wave heights")
@options.method
def check(
    file: Path,
    rule: str | None,
    require: bool,
    require_all: bool,
    every_check: bool,
    working: bool,
    transfer_functions: Path | None,
    **given: Any,
) -> None:
    """Check a section against a class rule or user-defined loads.

    The class rules are the IACS Common Structural Rules (CSR), UR S11 and UR S11A. A class rule
    prescribes its curves and scantlings; a method option that departs from the rule gives a
    warning. User-defined loads are checked with the method in FILE.

    Each load case is checked for the ultimate moment, bending stress, shear stress and buckling, as
    far as the rule has these criteria. The verdict gives the governing check and lists what was not
    checked. The output also gives the permissible still-water loads. The exit status is 1 if a
    required check fails.

    The options from --damage to --load-case describe a casualty. Only that casualty is then
    checked, for its ultimate strength in bending and shear, and gets its limiting wave heights.
    """
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.elements.division import Structure
    from hullcollapse.files.tables.curves_and_panels import read_transfer_functions
    from hullcollapse.report.plots import wave_plot
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import casualty_tables
    from hullcollapse.report.terminal.check_blocks import check_blocks
    from hullcollapse.rules import assessment, rule_choice

    with naming_options():
        rule_choice.refuse_unknown_rule(rule)
    emergency = casualty.given_casualty(given)
    job = Job(**given)
    table = read_transfer_functions(transfer_functions, job.source) if transfer_functions else ()
    with job.section(file) as section:
        if table:
            section = section.changed(transfer_functions=table).read_from(section.origin)
        only = [emergency.of(section)] if emergency else []
        result = assessment.check(Structure(section), job.overrides, rule, job.runner, only)
    if job.plot or job.csv:
        wave_plot.refuse_without_limits(result)
    job.deliver(
        result,
        check_blocks(result, every_check, working),
        casualty_tables.wave_limit_rows(result).raw_rows(),
        [partial(wave_plot.plot_wave_limits, result)],
        unit=MomentUnit.of(result.intact),
        profiles_at=sys.maxsize if only else -1,
        columns=_COLUMNS,
    )
    sys.exit(CHECK_FAILED if result.verdict.is_refused(require, require_all) else 0)
