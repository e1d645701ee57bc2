from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options


@options.section_command
@options.file
@options.outputs(
    "the section with its scantlings, elements and shear stress", "the element table", ".dxf"
)
@click.option(
    "--elements",
    is_flag=True,
    help="List every element, and every strake's shear stress. Default: a summary for each panel.",
)
@click.option(
    "--blank-gaugings",
    type=options.PATH,
    metavar="OUT.csv",
    help="Write a .csv or .xlsx table of every member, to be filled in for --gaugings.",
)
@options.gaugings
@options.damage
@options.method
def section(
    file: Path, elements: bool, blank_gaugings: Path | None, damage: str | None, **given: Any
) -> None:
    """Show a section's properties, elements and shear flow.

    The section is divided into elements, but is not bent to collapse. Use this command to check the
    input before an analysis. The shear stresses are for a vertical shear force of 1 MN. A .dxf
    drawing has only the scantlings.
    """
    from hullcollapse.analysis import find_damage
    from hullcollapse.commands.job import Job
    from hullcollapse.elements.elastic.shear_stresses import solve_shear
    from hullcollapse.findings.collection import Findings
    from hullcollapse.lsc.curves import as_run, build_curves
    from hullcollapse.report.plots import section_plot, shear_plot
    from hullcollapse.report.results import alloys, element_table, profiles, summaries
    from hullcollapse.report.results.details import detail_facts, detail_tables
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.tables import corrosion_tables, shear_tables
    from hullcollapse.report.tables.grillage_tables import grillage_tables

    job = Job(**given)
    with job.structure(file, blank_gaugings) as structure:
        model = structure.section
        method = as_run(model.method.overridden(job.overrides), job.runner)
        division = structure.divide(method, find_damage(model, damage))
        curves = build_curves(division.elements, method, runner=job.runner)
    if blank_gaugings:
        from hullcollapse.files.gaugings.survey_table import write_blank

        write_blank(structure, blank_gaugings)
    rows = element_table.curve_rows(curves, division.parts)
    shear, of_shear = solve_shear(division, method)
    findings = (division.findings + curves.findings + Findings(of_shear)).with_pending_as_notes()
    document = {
        "name": model.name,
        "section": division.properties,
        "shear": shear,
        "elements": rows,
        "grillages": division.grillages,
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
    more += [*alloys.alloy_tables(structure), *grillage_tables(division)]
    if job.plot and job.plot.suffix.lower() == ".dxf":
        from hullcollapse.files.dxf.writing import write_drawing

        write_drawing(structure, job.plot)
        job.plot = None
    properties = summaries.properties_table(division.properties, method.scantlings)
    draws = [partial(section_plot.draw_division, division)]
    shear_blocks: list[Table | str]
    if shear:
        stresses = shear_tables.strakes_table if elements else shear_tables.panels_table
        shear_blocks = [shear_tables.shear_table(shear), stresses(shear)]
        draws.append(partial(shear_plot.plot_shear_flow, shear))
    else:
        shear_blocks = [of_shear[0].text]
    written = [f"Wrote {blank_gaugings}."] if blank_gaugings else []
    width, height = section_plot.A4
    job.deliver(
        document,
        [model.name, properties, *profile_tables, *more, table, *shear_blocks, *written],
        element_table.exported(rows),
        draws,
        (width, height * len(draws)),
        unit=MomentUnit.of(division.properties),
    )
