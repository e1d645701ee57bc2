import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED

_COLUMNS = 100
_SETTINGS = (
    "age",
    "horizon",
    "step",
    "coating_life",
    "rate",
    "permissible_loss",
    "rate_cov",
    "samples",
)


@options.section_command
@options.file
@options.number("--age", "YEARS", "The ship's age at the gaugings.", required=True)
@options.number("--horizon", "YEARS", "Age at which the projection ends. Default: --age + 25.")
@options.number("--step", "YEARS", "Years between the rows of the table. Default: about six rows.")
@options.number("--coating-life", "YEARS", "Age at which corrosion starts. Default: 7.5.")
@options.number(
    "--rate",
    "MM/YEAR",
    "Corrosion rate of the members without a gauged loss. Default: the published mean rates.",
)
@click.option(
    "--permissible-loss",
    metavar="LOSS",
    help="Loss at which a member is renewed, in mm (3) or per cent (20%). Default: its corrosion "
    "addition.",
)
@options.number(
    "--rate-cov",
    "COV",
    "Also give the reliability index against age, with this coefficient of variation of the "
    "corrosion rates, such as 0.4.",
)
@click.option(
    "--samples", type=int, metavar="N", help="Samples at each age for that index. Default: 500."
)
@options.gaugings
@options.rule
@click.option(
    "--all",
    "in_full",
    is_flag=True,
    help="Show every criterion and every member. Default: the first of each kind, and each panel.",
)
@options.outputs("the strength and the utilisations against age", "the table against age")
@click.option(
    "--members",
    metavar="OUT.csv",
    type=options.PATH,
    help="Write each member's rate and renewal to a .csv or .xlsx file.",
)
@options.method
def life(file: Path, rule: str | None, in_full: bool, members: Path | None, **given: Any) -> None:
    """Project corrosion forward, and find the remaining life.

    A gauged member goes on at its own rate. Other members take the rates in the [[wastage]] tables
    of FILE, or --rate, or else the published rates for their compartment.

    The output gives the ultimate moments, section moduli and utilisation against age, the age at
    which each criterion of `check` and each survey limit first fails, and the members that are due
    for renewal. The exit status is 1 if a required criterion fails today. A later failure, or a
    member that is due for renewal, does not change it.
    """
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.files.tables import export
    from hullcollapse.report.plots.life_plots import plot_life, quantities_of
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import life_tables
    from hullcollapse.studies.life import remaining
    from hullcollapse.studies.life.projection import LifeSettings

    arguments = {name: given.pop(name) for name in _SETTINGS}
    job = Job(**given)
    with naming_options():
        settings = LifeSettings(**arguments)
        remaining.refuse_invalid(settings, job.overrides, rule)
    with job.section(file, members) as section:
        result = remaining.life(section, settings, job.overrides, rule, job.runner)
    if members:
        export.write_table(members, life_tables.member_rows(result), "members")
    job.deliver(
        result,
        life_tables.blocks(result, in_full),
        life_tables.age_rows(result),
        [partial(plot_life, result, quantity=quantity) for quantity in quantities_of(result)],
        (9, 13 if result.reliability else 10),
        unit=MomentUnit.of(result.hogging_kNm),
        profiles_at=99,
        columns=_COLUMNS,
    )
    sys.exit(CHECK_FAILED if result.passed is False else 0)
