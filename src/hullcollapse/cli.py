"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import click

from hullcollapse.commands import formats, hull, specimens, studies
from hullcollapse.commands.group import Group
from hullcollapse.utilities.discovery import declared
from hullcollapse.version import __version__

# The help starts with these, in the order of a user's work. Any others follow.
_FIRST = (
    "edit", "example", "import", "section", "analyse", "check", "along", "report", "compare",
    "verify", "interaction", "sweep", "size", "sample", "panel", "plate", "formulas",
)  # fmt: skip


def _commands() -> list[click.Command]:
    folders = (hull, studies, specimens, formats)
    found = {one.name: one for folder in folders for one in declared(folder, click.Command)}
    return [*(found.pop(name) for name in _FIRST), *found.values()]


@click.group(
    cls=Group,
    commands=_commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="hullcollapse")
def main() -> None:
    """How much bending a ship's hull can take before it collapses, by Smith's method.

    FILE is a section: a .toml file, an .xlsx workbook, a folder with plates.csv and
    stiffeners.csv, or an element table. Lengths are in mm and stresses in MPa.

    Exit status: 0 done, 1 a rule check fails, 2 bad input, 3 an unexpected error.
    """
