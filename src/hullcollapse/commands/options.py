"""The options that several commands share. The input models validate their values."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])
PATH = click.Path(path_type=Path)
_PLOTS = (".png", ".svg", ".pdf")


class _MethodOption(click.Option):
    """An option that overrides a key of the section's `[method]` table."""


class MethodCommand(click.Command):
    """A command whose help lists the many method options under a separate heading."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        general: list[tuple[str, str]] = []
        of_method: list[tuple[str, str]] = []
        for parameter in self.get_params(ctx):
            if not isinstance(parameter, click.Option):
                continue
            if record := parameter.get_help_record(ctx):
                (of_method if isinstance(parameter, _MethodOption) else general).append(record)
        for heading, records in (("Options", general), ("Method options", of_method)):
            with formatter.section(heading):
                formatter.write_dl(records)


def section_command(function: Callable[..., Any]) -> click.Command:
    """Make a command that applies the method options to a section file."""
    epilog = (
        "A method option overrides the [method] table of the section file, and that table "
        "overrides the default. A check against a class rule takes its defaults from the rule, "
        "and ignores the table."
    )
    return click.command(cls=MethodCommand, epilog=epilog)(function)


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Combine decorators into one, which keeps their options in the order given."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _text(name: str, metavar: str, about: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(name, metavar=metavar, help=about, **more)


def number(name: str, metavar: str, about: str, **more: Any) -> Callable[[Command], Command]:
    """Return a decorator that adds an option with a floating-point value."""
    return click.option(name, type=float, metavar=metavar, help=about, **more)


def _method(name: str, metavar: str, about: str, **more: Any) -> Callable[[Command], Command]:
    return _text(name, metavar, about, cls=_MethodOption, **more)


def _method_flag(name: str, about: str) -> Callable[[Command], Command]:
    return click.option(name, is_flag=True, default=None, help=about, cls=_MethodOption)


file = click.argument("file", type=PATH)
verbose = click.option(
    "--verbose", "-v", is_flag=True, help="Show the notes as well as the warnings."
)
as_json = stacked(
    click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON document."),
    verbose,
)
damage = _text(
    "--damage",
    "NAME",
    "Remove the structure lost in this damage case of FILE, or in a box given as Y1,Z1,Y2,Z2 in "
    "mm. Default: intact.",
)
angle = number(
    "--angle",
    "DEGREES",
    "Rotate the bending moment by this angle. At 90, sagging puts the port side in compression. "
    "Default: 0.",
    default=0.0,
)
rule = _text(
    "--rule",
    "NAME",
    "Check against csr, s11, s11a or own (user-defined loads). Default: the `rule` in [ship], or "
    "else the rule that covers the ship.",
)
require = stacked(
    click.option(
        "--require", is_flag=True, help="Also exit with status 1 if a check could not be made."
    ),
    click.option(
        "--require-all",
        is_flag=True,
        help="Like --require, but also exit with status 1 if the verdict lists any criterion as "
        "not checked.",
    ),
)
gaugings = stacked(
    _text(
        "--gaugings",
        "TABLE",
        "Read a surveyor's thickness readings from this .csv or .xlsx file, and use gauged "
        "scantlings.",
        type=PATH,
    ),
    _text("--frame", "NAME", "Use the readings at this frame, if --gaugings covers several."),
)
force = click.option("--force", is_flag=True, help="Overwrite the output if it already exists.")
plugin = _text(
    "--plugin",
    "FILE.py",
    "Load user-defined formulas and curve families from a Python file. May be repeated.",
    type=PATH,
    multiple=True,
)


def outputs(plot: str, table: str | None, *more: str) -> Callable[[Command], Command]:
    """Return a decorator that adds `--json`, `--verbose`, `--plot` and, with a `table`, `--csv`.

    `plot` and `table` describe the contents for the help. `more` are extra suffixes for the plot.
    """
    *others, last = suffixes = (*_PLOTS, *more)
    choices = f"{', '.join(others)} or {last}"

    def check_suffix(ctx: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
        if path and path.suffix.lower() not in suffixes:
            raise click.BadParameter(f"the file name should end in {choices}")
        return path

    about = f"Draw {plot} in a {choices} file."
    added = [as_json, _text("--plot", "OUT.png", about, type=PATH, callback=check_suffix)]
    if table:
        added.append(
            _text("--csv", "OUT.csv", f"Write {table} to a .csv or .xlsx file.", type=PATH)
        )
    return stacked(*added)


element_method = stacked(
    plugin,
    _method(
        "--curve",
        "NAME",
        "Family of load-shortening curves, such as csr. The command `formulas` lists the families "
        "and formulas. Default: adaptable.",
    ),
    _method("--formula", "NAME", "Strength formula for stiffened elements. Default: kim-2017."),
    _method("--plate-formula", "NAME", "Strength formula for plating. Default: frankland-1940."),
    _method(
        "--fallback",
        "NAME",
        "Formula for elements outside the range of --formula. Default: paik-thayamballi-1997.",
    ),
    _method_flag("--strict", "Stop with an error if an element is outside a formula's range."),
    _method(
        "--chart",
        "IN.csv",
        "Use this design chart in place of --formula. Its columns are beta, lambda and strength.",
        type=PATH,
    ),
    _method(
        "--initial-deflection",
        "LEVEL",
        "Initial deflection of the plating: slight, average, severe, or the coefficient c in "
        "c * beta^2 * t. Default: average.",
    ),
    _method(
        "--deflection-shape",
        "NAME",
        "Shape of the initial deflections in a finite element model: buckling (the buckling mode) "
        "or realistic (mostly one half-wave between frames). Default: buckling.",
    ),
    _method(
        "--solver",
        "NAME",
        "Solver of the finite element models: finite-strip (built in) or calculix. Default: "
        "calculix if it is installed, and otherwise finite-strip.",
    ),
    _method(
        "--residual-stress",
        "LEVEL",
        "Compressive residual stress from welding: none, slight, average, severe, or a ratio to "
        "the yield stress. Default: none.",
    ),
    _method(
        "--heat-input",
        "J/MM",
        "Compute the residual stress from this heat input of the weld, in J/mm.",
        type=float,
    ),
    _method(
        "--weld-leg",
        "MM",
        "Compute the residual stress from this leg length of the weld, in mm.",
        type=float,
    ),
    _method(
        "--residual-model",
        "NAME",
        "How residual stress changes a curve: edge-function, fe-plate, fe-plate-and-web or "
        "calibrated-edge-function. Default: edge-function.",
    ),
    _method(
        "--compressive-yield-strain",
        "RATIO",
        "Strain at which the edge function of the residual stress model reaches yield, as a ratio "
        "to the yield strain. Default: 2.",
        type=float,
    ),
    _method(
        "--stiffness",
        "RATIO",
        "Initial stiffness of the adaptable curve, as a ratio to Young's modulus. Default: 1.",
        type=float,
    ),
    _method(
        "--peak-stress",
        "RATIO",
        "Peak stress of the adaptable curve, as a ratio to the yield stress. Default: from the "
        "formula.",
        type=float,
    ),
    _method(
        "--peak-strain",
        "RATIO",
        "Strain at the peak of the adaptable curve, as a ratio to the yield strain. Default: from "
        "the published fit.",
        type=float,
    ),
    _method(
        "--decay",
        "RATIO",
        "Fraction of the peak stress that the adaptable curve keeps far beyond its peak. Default: "
        "from the published fit.",
        type=float,
    ),
)
method = stacked(
    element_method,
    _method(
        "--panel",
        "PANEL:KEY=VALUE",
        "Set an option for one panel, such as deck:peak_stress=0.7 or deck:curve_table=IN.csv. "
        "May be repeated.",
        multiple=True,
    ),
    _method(
        "--draught",
        "METRES",
        "Apply sea pressure to the wetted panels at this draught, in m (12.5) or with a unit "
        "(12500mm). Default: no sea pressure.",
    ),
    _method(
        "--scantlings",
        "NAME",
        "Thicknesses to use: gross, net50 (less half the corrosion addition), net (less the whole "
        "addition) or gauged. Default: gross.",
    ),
    _method(
        "--hard-corners",
        "NAME",
        "Model of the hard corners: rule (as in the class rules), narrow (20 thicknesses wide) or "
        "buckling (narrow, and able to buckle). Default: rule.",
    ),
    _method_flag(
        "--fixed-axis",
        "Prevent the neutral axis from rotating, as the class rules do. Default: free to rotate.",
    ),
    _method("--steps", "N", "Number of curvature steps up to first yield. Default: 100.", type=int),
    _method(
        "--strips",
        "N",
        "Number of strips over the section's depth and breadth, for dividing hard corners and "
        "plate elements. Default: 60.",
        type=int,
    ),
)
plating = stacked(
    number("--thickness", "MM", "Thickness of the plating, in mm."),
    click.option(
        "--yield",
        "yield_stress",
        type=float,
        metavar="MPA",
        help="Yield stress of the plating, in MPa.",
    ),
    click.option(
        "--material",
        metavar="NAME",
        help="Steel grade or aluminium alloy of the plating, such as AH36 or 5083-H116.",
    ),
    number(
        "--welded-yield",
        "MPA",
        "Proof stress of an alloy beside a weld, in MPa. Default: that of --material.",
    ),
    number(
        "--haz-width",
        "MM",
        "Width of an alloy's heat-affected zone on each side of a weld, in mm. Default: by the "
        "thickness.",
    ),
    number("--modulus", "MPA", "Young's modulus, in MPa. Default: 206000, or 70000 for an alloy."),
    number("--pressure", "MPA", "Lateral pressure, in MPa. Default: 0."),
)
cores = stacked(
    _text("--jobs", "N", "Number of processor cores to use. Default: all.", type=int),
    _text(
        "--scheduler", "ADDRESS", "Run on the Dask cluster at this address. Default: this computer."
    ),
)
finite_elements = stacked(
    click.option("--fe", is_flag=True, help="Also run a finite element analysis."),
    cores,
)
running = stacked(
    cores,
    _text(
        "--out",
        "FOLDER",
        "Store finished chunks of work in this folder, so that an interrupted run can resume.",
        type=PATH,
    ),
)
importing = stacked(
    _text(
        "--span",
        "MM",
        "Span to use where the file gives none, in mm. Write PANEL=MM to replace the span of a "
        "panel. May be repeated.",
        multiple=True,
    ),
    _text(
        "--material",
        "GRADE",
        "Steel grade, aluminium alloy or yield stress in MPa, to use where the file gives none. "
        "Write NAME=GRADE "
        "to replace a material of the file. May be repeated.",
        multiple=True,
    ),
    number(
        "--shortest",
        "METRES",
        "Leave out the members of an OCX model that are shorter than this, in m. Default: half "
        "the section's breadth or depth, or half the length of a short model.",
    ),
    click.option(
        "--half/--whole",
        default=None,
        help="With --half, the file has one side of the ship, which is mirrored. With --whole, "
        "both sides are kept as they are. Default: detected from the file.",
    ),
)
