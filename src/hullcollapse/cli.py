"""The command line. Each command delays its imports, so that the help appears at once."""

import click

from hullcollapse.commands import formats, hull, specimens, studies
from hullcollapse.commands.group import CommandGroup
from hullcollapse.utilities.discovery import declared
from hullcollapse.version import __version__

# The help lists these commands first, in the order of a user's work.
_FIRST = (
    "edit", "example", "import", "section", "analyse", "check", "along", "report", "compare",
    "verify", "interaction", "sweep", "size", "sample", "life", "panel", "plate", "formulas",
)  # fmt: skip


def _commands() -> list[click.Command]:
    folders = (hull, studies, specimens, formats)
    found = {
        command.name: command for folder in folders for command in declared(folder, click.Command)
    }
    return [*(found.pop(name) for name in _FIRST), *found.values()]


@click.group(
    cls=CommandGroup,
    commands=_commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="hullcollapse")
def main() -> None:
    """Compute the ultimate bending strength of a ship's hull girder by Smith's method.

    Most commands read a section from FILE, which is a .toml file, an .xlsx workbook, a folder with
    plates.csv and stiffeners.csv, or an element table. Lengths are in mm and stresses in MPa,
    unless an option states another unit. Run `hullcollapse COMMAND --help` to see a command's
    options.

    The exit status is 0 on success, 1 if a required check fails, 2 for invalid input and 3 for an
    unexpected error.
    """
