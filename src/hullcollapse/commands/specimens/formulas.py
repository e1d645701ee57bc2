from functools import partial
from typing import Any

import click

from hullcollapse.commands import options


@click.command()
@options.outputs("strength against slenderness", None)
@options.plugin
def formulas(**given: Any) -> None:
    """The strength formulas and the families of curves."""
    from hullcollapse.commands.job import Job
    from hullcollapse.lsc import registry
    from hullcollapse.lsc.formulas.formula import PANEL, PLATE
    from hullcollapse.report.plots import curve_plots
    from hullcollapse.report.tables import specimen_tables

    job, keys = Job(**given), ("name", "kind", "source", "profiles", "range")
    job.protect()
    listed = [
        {key: getattr(formula, key) for key in keys} | {"note": specimen_tables.findings(formula)}
        for formula in registry.formulas()
    ]
    families = registry.families()
    tables = [specimen_tables.formula_table(k, registry.formulas(k)) for k in (PANEL, PLATE)]
    job.deliver(
        {"formulas": listed, "families": [specimen_tables.family_facts(f) for f in families]},
        [*tables, specimen_tables.family_table(families)],
        draws=[partial(curve_plots.plot_formulas, kind) for kind in (PANEL, PLATE)],
        size=(13, 5.5),
    )
