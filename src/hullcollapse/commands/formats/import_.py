from functools import partial
from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.formats.wrote import wrote
from hullcollapse.errors import InputError


@click.command("import")
@options.file
@click.option(
    "--output",
    "-o",
    type=options.PATH,
    metavar="OUT",
    help="Write the section to a .toml file, an .xlsx workbook or a folder of CSV files.",
)
@options.force
@options.number(
    "--at", "METRES", "Cut an OCX model at this x, in m. Default: near the middle of its structure."
)
@options.importing
@click.option(
    "--layers",
    metavar="NAMES",
    multiple=True,
    help="Read only these layers of a DXF drawing, such as PL*,HP*. Default: all.",
)
@click.option(
    "--block",
    metavar="NAME=PROFILE",
    multiple=True,
    help='Read the DXF blocks of this name as this profile, such as "HP240*=HP 240x10". May be '
    "repeated.",
)
@click.option(
    "--units",
    metavar="UNIT",
    help="Unit of a DXF drawing: mm, cm, m, in or ft. Default: detected from the drawing.",
)
@click.option(
    "--origin",
    metavar="X,Y",
    help="Point where the centreline meets the baseline, in the units of a DXF drawing. "
    "Default: detected from the drawing.",
)
@options.outputs("the section and any lines that were left out", None)
def import_(
    file: Path,
    output: Path | None,
    force: bool,
    at: float | None,
    layers: tuple[str, ...],
    units: str | None,
    origin: str | None,
    **given: Any,
) -> None:
    """Import a section from an OCX model or a DXF drawing.

    FILE is a .3docx model, which is cut at one position x, or a .dxf drawing of the section. The
    import log says what was imported, left out and assumed. Without --output, no section file is
    written.
    """
    from hullcollapse.commands.imports import import_options
    from hullcollapse.commands.job import Job
    from hullcollapse.files.importing import Importer
    from hullcollapse.files.output import check_outputs, refuse_existing
    from hullcollapse.files.section_file import check_target, save
    from hullcollapse.findings.finding import NOTE
    from hullcollapse.report.plots import section_plot
    from hullcollapse.report.results import summaries
    from hullcollapse.report.results.moment_unit import MomentUnit
    from hullcollapse.report.tables import import_tables

    point = None if origin is None else origin.replace(",", " ").split()
    if point is not None and len(point) != 2:
        raise InputError(
            f"--origin: write X,Y in the drawing's units, as in 5000,200 (found {origin!r})"
        )
    names = [name for text in layers for name in text.split(",")]
    settings = import_options(given, at=at, layers=names, units=units, origin=point)
    job = Job(**given)
    check_outputs([job.plot], [file])
    if output:
        check_target(output, [file])
        refuse_existing(output, force)
    imported = Importer(file, settings).section()
    section = imported.structure.section
    division = imported.structure.divide(section.method)
    if output:
        save(imported.structure, output)
    findings = division.findings.with_pending_as_notes()
    # In the terminal, the import log already shows its notes.
    reported = [
        finding
        for finding in findings
        if job.as_json or finding not in imported.log or finding.level != NOTE
    ]
    job.deliver(
        {
            "name": section.name,
            "x_m": imported.x_m,
            "section": division.properties,
            "findings": reported,
        },
        [
            section.name,
            summaries.properties_table(division.properties, section.method.scantlings),
            import_tables.panels_table(section),
            *import_tables.import_log_lines(imported.log),
            wrote(output) if output else "Nothing was written. To save the section, give --output.",
        ],
        draws=[partial(section_plot.draw_import, division, imported.loose)],
        size=section_plot.A4,
        unit=MomentUnit.of(division.properties),
    )
