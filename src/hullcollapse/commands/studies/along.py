import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.exits import CHECK_FAILED
from hullcollapse.commands.ranges import values_of
from hullcollapse.errors import InputError
from hullcollapse.utilities import limits


@click.command()
@click.argument("files", type=options.PATH, nargs=-1, required=True)
@click.option(
    "--at", metavar="METRES", multiple=True, help="Cuts: 40,60 or 20:200:20; default nine."
)
@click.option(
    "--ship", metavar="FILE", type=options.PATH, help="A section whose [ship] holds for all."
)
@click.option(
    "--demand", metavar="IN.csv", type=options.PATH, help="Your own moments over the length."
)
@options.rule
@options.require
@options.importing
@options.outputs("capacity and demand over the length", "the stations")
@options.method
def along(
    files: tuple[Path, ...],
    at: tuple[str, ...],
    ship: Path | None,
    demand: Path | None,
    rule: str | None,
    require: bool,
    require_all: bool,
    **given: Any,
) -> None:
    """Strength along the ship, and the station that governs.

    FILES are one OCX model, which is cut at several stations, or sections that each have their
    `position` in [ship]. Each station is checked as by `check`; one with no demand gets its
    ultimate moments. The exit status is 1 if a required check fails. For --require, a station that
    could not be read, cut or checked counts as a check not made.
    """
    from hullcollapse.commands.imports import import_options
    from hullcollapse.commands.job import Job, naming_options
    from hullcollapse.files.importing import Options
    from hullcollapse.files.output import check_outputs
    from hullcollapse.files.stations import stations_of
    from hullcollapse.files.tables.curves_and_panels import read_demand
    from hullcollapse.report.plots.station_plots import plot_along
    from hullcollapse.report.tables import station_tables
    from hullcollapse.report.terminal import console
    from hullcollapse.studies.lengthwise import along as study

    with naming_options():
        cuts = [
            Options(at=x).at or 0.0 for text in at for x in values_of(text, "--at", limits.STATIONS)
        ]
    imports = import_options(given)
    job, particulars = Job(**given), None
    moments = read_demand(demand, job.source) if demand else None
    if ship:
        with job.section(ship) as section:
            if (particulars := section.ship) is None:
                raise InputError("has no [ship]")
    tables = (one for path in files if path.is_dir() for one in path.iterdir())
    check_outputs([job.plot, job.csv], [*files, *tables, *job.source.files])
    name, places = stations_of(files, cuts, imports, particulars)
    with console.progress("Stations") as progress:
        result = study.along(name, places, job.asked, rule, moments, particulars, progress)
    job.deliver(
        result,
        [station_tables.verdict(result), *station_tables.shown_stations(result)],
        station_tables.stations_table(result).raw_rows(),
        [partial(plot_along, result)],
        (10, 5),
        unit=station_tables.moment_unit(result),
        profiles_at=3,
    )
    sys.exit(CHECK_FAILED if result.verdict.is_refused(require, require_all) else 0)
