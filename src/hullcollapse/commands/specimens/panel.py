from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError

_REQUIRED = ("span", "spacing", "thickness", "profile")
_COLUMNS_PER_TABLE = 5


@click.command(cls=options.MethodCommand)
@options.number("--span", "MM", "Span between frames, in mm.")
@options.number("--spacing", "MM", "Spacing between stiffeners, in mm.")
@click.option(
    "--profile",
    metavar="TEXT",
    help='Profile of the stiffener, in mm, such as "T 400x11+150x18" or "HP 300x12".',
)
@options.plating
@options.number(
    "--stiffener-yield",
    "MPA",
    "Yield stress of the stiffener, in MPa. Default: the same as --yield.",
)
@click.option(
    "--stiffener-material",
    metavar="NAME",
    help="Steel grade or aluminium alloy of the stiffener. Default: the same as --material.",
)
@click.option(
    "--extruded",
    is_flag=True,
    default=None,
    help="The stiffener is extruded with its plating, so there is no heat-affected zone.",
)
@click.option(
    "--table",
    type=options.PATH,
    metavar="IN.csv",
    help="Analyse the panels in this table, which has one row for each.",
)
@options.outputs(
    "the load-shortening curves and the strengths", "the curves (with --table, the strengths)"
)
@options.finite_elements
@options.element_method
def panel(table: Path | None, fe: bool, **given: Any) -> None:
    """Compute a stiffened panel's strength by every formula.

    For one panel, --span, --spacing, --thickness, --profile and either --yield or --material are
    required.

    For several panels, give --table. Its required columns are span, spacing, thickness, profile and
    either yield or material. The columns web_height, web_thickness, flange_width and
    flange_thickness may replace profile. The optional columns are stiffener_yield,
    stiffener_material, welded_yield, haz_width, extruded, modulus, name and strength_ratio (the
    measured strength as a ratio to the yield stress).
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.commands.single import run_single
    from hullcollapse.files.tables.curves_and_panels import read_panels
    from hullcollapse.report.plots import curve_plots
    from hullcollapse.report.tables import specimen_tables
    from hullcollapse.studies.specimens import panel_table, single
    from hullcollapse.studies.specimens.specimen import PanelSpecimen

    sizes = {name: given.pop(name) for name in PanelSpecimen.model_fields if name in given}
    job = Job(**given)
    if table is None:
        return run_single(job, single.panel, PanelSpecimen, sizes, _REQUIRED, fe)
    if any(size is not None for size in sizes.values()):
        raise InputError(
            "with --table, give the sizes and materials as its columns, not as options"
        )
    panels = read_panels(table, job.source)
    job.protect()
    with job.running():
        result = panel_table.tabulate(panels, job.overrides, fe, job.runner)
    rows = specimen_tables.panel_rows(result)
    names = rows.headings[1:]
    starts = range(0, len(names), _COLUMNS_PER_TABLE)
    blocks = [rows.only("panel", *names[i : i + _COLUMNS_PER_TABLE]) for i in starts]
    if result.statistics:
        blocks.append(specimen_tables.accuracy_table(result))
    lines = [specimen_tables.solver_line(result.solver)] if result.solver else []
    job.deliver(
        result, [*blocks, *lines], rows.raw_rows(), [partial(curve_plots.plot_panel_table, result)]
    )
