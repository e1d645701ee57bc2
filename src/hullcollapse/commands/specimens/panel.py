from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError

_NEEDED = ("span", "spacing", "thickness", "profile", "yield_stress")
_PER_TABLE = 5


@click.command()
@options.number("--span", "MM", "Between frames.")
@options.number("--spacing", "MM", "Between stiffeners.")
@click.option("--profile", metavar="TEXT", help='Such as "T 400x11+150x18" or "HP 300x12".')
@options.steel
@options.number("--stiffener-yield", "MPA", "Else the plating's.")
@click.option("--table", type=options.PATH, metavar="IN.csv", help="Many panels, a row each.")
@options.outputs("the curves and strengths", "the curves, or the table's strengths")
@options.by_shells
@options.element_method
def panel(table: Path | None, fe: bool, **given: Any) -> None:
    """One stiffened panel, or a table of them, by every formula.

    The table's columns are span, spacing, thickness, yield, profile (or web_height, web_thickness,
    flange_width and flange_thickness) and, if you have them, stiffener_yield, modulus, name and the
    measured strength_ratio.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.commands.single import run_single
    from hullcollapse.files.tables.curves_and_panels import read_panels
    from hullcollapse.report.plots import curve_plots
    from hullcollapse.report.tables import specimen_tables
    from hullcollapse.studies.specimens import panel_table, single
    from hullcollapse.studies.specimens.specimen import PanelSpecimen

    sizes = {name: given.pop(name) for name in (*_NEEDED, "stiffener_yield", "modulus", "pressure")}
    job = Job(**given)
    if table is None:
        return run_single(job, single.panel, PanelSpecimen, sizes, _NEEDED, fe)
    if any(size is not None for size in sizes.values()):
        raise InputError("with --table, give the sizes and steels as its columns, not as options")
    panels = read_panels(table, job.source)
    job.protect()
    with job.running():
        result = panel_table.tabulate(panels, job.asked, fe, job.runner)
    rows = specimen_tables.panel_rows(result)
    names = rows.headings[1:]
    blocks = [
        rows.only("panel", *names[i : i + _PER_TABLE]) for i in range(0, len(names), _PER_TABLE)
    ]
    blocks += [specimen_tables.record_table(result)] * bool(result.statistics)
    job.deliver(result, blocks, rows.raw_rows(), [partial(curve_plots.plot_panel_table, result)])
