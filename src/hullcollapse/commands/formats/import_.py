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
    "--output", "-o", type=options.PATH, help="Write it as .toml, .xlsx or a folder of CSV files."
)
@options.force
@options.number("--at", "METRES", "Where to cut a model; default near the middle of its steel.")
@options.importing
@click.option("--layers", metavar="NAMES", multiple=True, help="Take only these, such as PL*,HP*.")
@click.option(
    "--block", metavar="NAME=PROFILE", multiple=True, help="Such as HP240*=HP 240x10, in a drawing."
)
@click.option("--units", metavar="UNIT", help="Of a drawing: mm, cm, m, in or ft.")
@click.option("--origin", metavar="X,Y", help="Where centreline and baseline meet in a drawing.")
@options.outputs("the section, and the lines left out", None)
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
    """Take a section from an OCX model or a DXF drawing.

    FILE is a .3docx model, which is cut at one x, or a .dxf drawing of the section. The account
    says what was taken, left out and assumed. Without --output, nothing is written.
    """
    from hullcollapse.commands.imports import import_options
    from hullcollapse.commands.job import Job
    from hullcollapse.files.importing import Importer
    from hullcollapse.files.output import check_outputs, keep_existing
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
    asked = import_options(given, at=at, layers=names, units=units, origin=point)
    job = Job(**given)
    check_outputs([job.plot], [file])
    if output:
        check_target(output, [file])
        keep_existing(output, force)
    found = Importer(file, asked).section()
    section = found.structure.section
    division = found.structure.divide(section.method)
    if output:
        save(found.structure, output)
    findings = division.findings.with_pending_as_notes()
    told = [one for one in findings if job.as_json or one not in found.account or one.level != NOTE]
    job.deliver(
        {"name": section.name, "x_m": found.x_m, "section": division.properties, "findings": told},
        [
            section.name,
            summaries.properties_table(division.properties, section.method.scantlings),
            import_tables.panels_table(section),
            *import_tables.import_log_lines(found.account),
            wrote(output) if output else "Nothing was written: give --output.",
        ],
        draws=[partial(section_plot.draw_import, division, found.loose)],
        size=section_plot.A4,
        unit=MomentUnit.of(division.properties),
    )
