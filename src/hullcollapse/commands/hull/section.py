from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@options.section_command
@options.file
@options.outputs("the section with its scantlings and elements", "the element table", ".dxf")
@click.option(
    "--elements", is_flag=True, help="List every element. Default: a summary for each panel."
)
@options.damage
@options.method
def section(file: Path, elements: bool, damage: str | None, **given: Any) -> None:
    """Show a section's properties, elements and drawing.

    The section is divided into elements, but is not bent to collapse. Use this command to check the
    input before an analysis.
    """
    from hullcollapse.analysis import find_damage
    from hullcollapse.commands.job import Job
    from hullcollapse.lsc.curves import as_run, build_curves
    from hullcollapse.report.plots import section_plot
    from hullcollapse.report.results import element_table, profiles, summaries
    from hullcollapse.report.results.details import detail_facts, detail_tables
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import corrosion_tables

    job = Job(**given)
    with job.structure(file) as structure:
        model = structure.section
        method = as_run(model.method.overridden(job.overrides), job.runner)
        division = structure.divide(method, find_damage(model, damage))
        curves = build_curves(division.elements, method, runner=job.runner)
    rows = element_table.curve_rows(curves)
    findings = (division.findings + curves.findings).with_pending_as_notes()
    document = {
        "name": model.name,
        "section": division.properties,
        "elements": rows,
        "profiles": profiles.profile_facts(model.profiles),
        "details": detail_facts(model),
        "compartments": corrosion_tables.space_facts(structure),
        "corrosion_additions": corrosion_tables.addition_facts(structure),
        "method": method,
        "findings": findings.items,
    }
    table = (element_table.listing if elements else element_table.by_panel)(rows)
    profile_tables = [profiles.profile_table(model.profiles)] if model.profiles else []
    more = [*detail_tables(model), *corrosion_tables.corrosion_tables(structure)]
    if job.plot and job.plot.suffix.lower() == ".dxf":
        from hullcollapse.files.dxf.writing import write_drawing

        write_drawing(structure, job.plot)
        job.plot = None
    properties = summaries.properties_table(division.properties, method.scantlings)
    job.deliver(
        document,
        [model.name, properties, *profile_tables, *more, table],
        element_table.exported(rows),
        [partial(section_plot.draw_division, division)],
        section_plot.A4,
        unit=MomentUnit.of(division.properties),
    )
