from dataclasses import replace
from functools import partial
from typing import Any

import click

from hullcollapse.commands import options


@click.command()
@options.outputs("each formula's strength against slenderness", None)
@options.plugin
def formulas(**given: Any) -> None:
    """List the strength formulas and the curve families.

    The tables give the name, source and valid range of each choice for --formula, --plate-formula
    and --curve.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.lsc import registry
    from hullcollapse.lsc.formulas.formula import PANEL, PLATE
    from hullcollapse.report.plots import curve_plots
    from hullcollapse.report.tables import specimen_tables

    job, keys = Job(**given), ("name", "kind", "source", "profiles", "range")
    job.protect()
    listed = [
        {key: getattr(formula, key) for key in keys}
        | {"note": specimen_tables.formula_notes(formula)}
        for formula in registry.formulas()
    ]
    families = registry.families()
    tables = {
        "--formula": specimen_tables.formula_table(PANEL, registry.formulas(PANEL)),
        "--plate-formula": specimen_tables.formula_table(PLATE, registry.formulas(PLATE)),
        "--curve": specimen_tables.family_table(families),
    }
    job.deliver(
        {"formulas": listed, "families": list(map(specimen_tables.family_facts, families))},
        [replace(table, title=f"{table.title} ({flag})") for flag, table in tables.items()],
        draws=[partial(curve_plots.plot_formulas, kind) for kind in (PANEL, PLATE)],
        size=(13, 5.5),
    )
