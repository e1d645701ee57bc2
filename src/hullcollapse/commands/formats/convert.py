from pathlib import Path
from typing import Any

import click

from hullcollapse.commands import options
from hullcollapse.commands.formats.wrote import wrote


@click.command()
@click.argument("source", metavar="IN", type=options.PATH)
@click.argument("target", metavar="OUT", type=options.PATH)
@options.gaugings
@options.force
@options.verbose
@options.plugin
def convert(source: Path, target: Path, force: bool, **given: Any) -> None:
    """Convert a section between TOML, a workbook and CSV files.

    OUT is a .toml file, an .xlsx workbook, or a new or empty folder for CSV files. Everything that
    affects a result is kept. Comments, formatting and any extra columns are lost. With --gaugings,
    OUT is the section as gauged.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.elements.division import Structure
    from hullcollapse.files.output import refuse_existing
    from hullcollapse.files.section_file import check_target, load, save

    job = Job(**given)
    section, origin = load(source)
    section = job.gauged(section, origin)
    check_target(target, [*origin.files, *job.source.files])
    refuse_existing(target, force)
    with origin.locating_problems():
        structure = Structure(section)
    save(structure, target)
    job.deliver({"findings": structure.as_read.items}, [wrote(target)])
