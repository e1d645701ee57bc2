"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import click

from hullcollapse.commands.analyse import analyse
from hullcollapse.commands.check import check
from hullcollapse.commands.compare import compare
from hullcollapse.commands.convert import convert
from hullcollapse.commands.example import example
from hullcollapse.commands.exits import Group
from hullcollapse.commands.formulas import formulas
from hullcollapse.commands.interaction import interaction
from hullcollapse.commands.panel import panel
from hullcollapse.commands.plate import plate
from hullcollapse.commands.report import report
from hullcollapse.commands.sample import sample
from hullcollapse.commands.schema import schema
from hullcollapse.commands.section import section
from hullcollapse.commands.sweep import sweep
from hullcollapse.version import __version__


@click.group(
    cls=Group,
    commands=[
        example, section, analyse, check, report, compare, interaction, sweep, sample, panel,
        plate, formulas, convert, schema,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)  # fmt: skip
@click.version_option(__version__, prog_name="hullcollapse")
def main() -> None:
    """How much bending a ship's hull can take before it collapses, by Smith's method.

    FILE is a section: a .toml file, an .xlsx workbook, a folder with plates.csv and
    stiffeners.csv, or an element table. Lengths are in mm and stresses in MPa.

    Exit status: 0 done, 1 a rule check fails, 2 bad input.
    """
