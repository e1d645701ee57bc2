import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

from hullcollapse.commands import casualty, options
from hullcollapse.commands.exits import CHECK_FAILED
from hullcollapse.commands.ranges import values_of
from hullcollapse.errors import InputError
from hullcollapse.utilities import limits


@options.section_command
@click.argument("files", type=options.PATH, nargs=-1, required=True)
@click.option(
    "--at",
    metavar="METRES",
    multiple=True,
    help="Cut an OCX model at these x, in m: a list (40,60) or FROM:TO:STEP (20:200:20). "
    "Default: nine stations between the first and the last frame.",
)
@click.option(
    "--ship",
    metavar="FILE",
    type=options.PATH,
    help="Apply the [ship] table of this section file to every station.",
)
@click.option(
    "--demand",
    metavar="IN.csv",
    type=options.PATH,
    help="Read the loads along the ship from this table: the load cases that a loading computer "
    "exports, or the loads of [ship].",
)
@click.option(
    "--reverse-moment",
    is_flag=True,
    help="Take a sagging moment as positive, in the load cases of --demand and in the tables and "
    "plots of permissible loads.",
)
@click.option(
    "--reverse-shear",
    is_flag=True,
    help="In the same places as --reverse-moment, take a shear force as positive if "
    "the net load aft of the section acts upwards.",
)
@options.rule
@options.require
@click.option(
    "--damage",
    metavar="NAME",
    help="Check a casualty with this damage case of any of FILES or of --ship, or with a box given "
    "as Y1,Z1,Y2,Z2 in mm. Default: intact.",
)
@click.option(
    "--extent",
    metavar="FROM:TO",
    help="The ends of the damage along the ship, as x in m (95:120) or as shares of the length "
    "(0.4L:0.5L). Default: every station has the damage.",
)
@casualty.heel
@casualty.sea_state
@click.option(
    "--load-case",
    metavar="NAME",
    help="Check the casualty in only this load case of --demand, or else of each of FILES. "
    "Default: every load case of --demand, or else the design loads.",
)
@options.importing
@options.outputs("the capacities and permissible loads", "the results of each station")
@click.option(
    "--limits",
    "limits_file",
    metavar="OUT.csv",
    type=options.PATH,
    help="Write the permissible still-water loads, for a loading manual, to a .csv or .xlsx file.",
)
@options.method
def along(
    files: tuple[Path, ...],
    at: tuple[str, ...],
    ship: Path | None,
    demand: Path | None,
    reverse_moment: bool,
    reverse_shear: bool,
    extent: str | None,
    limits_file: Path | None,
    rule: str | None,
    require: bool,
    require_all: bool,
    **given: Any,
) -> None:
    """Check stations along the ship and find the governing one.

    FILES is either one OCX model, which is cut at several stations, or several section files that
    each give their `position` in [ship]. Each station is checked as `check` would check it. A
    station without a demand is given only its ultimate moments.

    The options from --damage to --load-case describe a casualty. Only that casualty is then
    checked, and stations are added at the ends of the damage and at the peaks of the loads.

    The exit status is 1 if a required check fails. With --require, the status is also 1 if a
    station could not be read, cut or checked.
    """
    from hullcollapse.commands.imports import import_options
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.files.importing import Options
    from hullcollapse.files.output import check_outputs
    from hullcollapse.files.stations import (
        CASES_NOT_APPLIED,
        TRANSFER_FUNCTIONS_NOT_USED,
        stations_of,
    )
    from hullcollapse.files.tables import export
    from hullcollapse.files.tables.curves_and_panels import read_demand
    from hullcollapse.report.plots.limit_plots import Load, has_limits, plot_permissible
    from hullcollapse.report.plots.station_plots import plot_along, plot_utilisation
    from hullcollapse.report.tables import limit_tables, station_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.studies.lengthwise import along as study
    from hullcollapse.studies.lengthwise.casualty import GivenAlong
    from hullcollapse.studies.lengthwise.signs import Signs

    with naming_options():
        cuts = [
            Options(at=x).at or 0.0 for text in at for x in values_of(text, "--at", limits.STATIONS)
        ]
    imports = import_options(given)
    emergency = GivenAlong(
        casualty.given_casualty(given), None if extent is None else extent.split(":")
    )
    job, particulars = Job(**given), None
    signs = Signs(reverse_moment, reverse_shear)
    loads = read_demand(demand, job.source, signs) if demand else None
    if ship:
        with job.section(ship) as section:
            if (particulars := section.ship) is None:
                raise InputError("has no [ship] table, which --ship requires")
            if cases := [case.name for case in section.load_cases]:
                job.source.notes.append(CASES_NOT_APPLIED(count=len(cases), cases=cases))
            if section.transfer_functions:
                job.source.notes.append(TRANSFER_FUNCTIONS_NOT_USED(name=ship.name))
            emergency = replace(emergency, damage_cases=section.damage)
    tables = (table for path in files if path.is_dir() for table in path.iterdir())
    check_outputs([job.plot, job.csv, limits_file], [*files, *tables, *job.source.files])
    stations = stations_of(files, cuts, imports, particulars)
    with console.progress("Stations") as progress:
        result = study.along(
            stations, job.overrides, rule, loads, particulars, progress, signs, emergency
        )
    if limits_file:
        export.write_table(limits_file, limit_tables.limits_table(result).raw_rows(), "limits")

    def plot_below(draw: Any, ax: Any) -> None:
        ax.sharex(ax.figure.axes[0])
        draw(ax)

    below: list[Any] = [partial(plot_utilisation, result)] if result.is_casualty else []
    below += [
        partial(plot_permissible, result, load)
        for load in get_args(Load)
        if has_limits(result, load)
    ]
    job.deliver(
        result,
        [
            station_tables.verdict(result),
            *station_tables.shown_stations(result),
            *limit_tables.shown_limits(result),
        ],
        station_tables.stations_table(result).raw_rows(),
        [partial(plot_along, result), *(partial(plot_below, draw) for draw in below)],
        (10, max(12, 4 + 3.5 * len(below)) if below else 5),
        unit=station_tables.moment_unit(result),
        profiles_at=3,
    )
    sys.exit(CHECK_FAILED if result.verdict.is_refused(require, require_all) else 0)
