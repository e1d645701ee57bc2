"""Options that several commands share. The models check their values."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])
PATH = click.Path(path_type=Path)
_PLOTS = (".png", ".svg", ".pdf")


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _text(name: str, metavar: str, about: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(name, metavar=metavar, help=about, **more)


def number(name: str, metavar: str, about: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(name, type=float, metavar=metavar, help=about, **more)


def _flag(name: str, about: str) -> Callable[[Command], Command]:
    return click.option(name, is_flag=True, default=None, help=about)


file = click.argument("file", type=PATH)
as_json = stacked(
    click.option("--json", "as_json", is_flag=True, help="Print one JSON document."),
    click.option("--verbose", "-v", is_flag=True, help="Also show the notes."),
)
damage = click.option("--damage", metavar="NAME", help="Cut out this damage case of the file.")
angle = number(
    "--angle", "DEGREES", "Turn the moment; at 90, sagging shortens the port side.", default=0.0
)
rule = _text("--rule", "NAME", "csr, s11a or own; else what covers the vessel.")
require = stacked(
    click.option("--require", is_flag=True, help="End with status 1 also if a check is not made."),
    click.option(
        "--require-all",
        is_flag=True,
        help="As --require, and also if any criterion is listed as not checked.",
    ),
)
force = click.option("--force", is_flag=True, help="Replace a file that is there already.")
plugin = _text(
    "--plugin",
    "FILE.py",
    "Load your own formulas and families from a Python file.",
    type=PATH,
    multiple=True,
)


def outputs(plot: str, table: str | None, *more: str) -> Callable[[Command], Command]:
    """`more` are further endings of a plot."""
    *others, last = endings = (*_PLOTS, *more)

    def picture(ctx: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
        if path and path.suffix.lower() not in endings:
            raise click.BadParameter(f"the name should end in {', '.join(endings)}")
        return path

    about = f"Draw {plot}: {', '.join(others)} or {last}."
    drawn = _text("--plot", "OUT.png", about, type=PATH, callback=picture)
    listed = (
        [_text("--csv", "OUT.csv", f"Write {table}: .csv or .xlsx.", type=PATH)] if table else []
    )
    return stacked(as_json, drawn, *listed)


element_method = stacked(
    _text("--curve", "NAME", "Family of curves, such as csr; default adaptable. See `formulas`."),
    _text("--formula", "NAME", "For stiffened elements; default kim-2017. See `formulas`."),
    _text("--plate-formula", "NAME", "For plating; default frankland-1940."),
    _text("--fallback", "NAME", "Outside the formula's range; default paik-thayamballi-1997."),
    _flag("--strict", "Refuse elements outside a formula's range."),
    _text(
        "--chart",
        "IN.csv",
        "Use this table of beta, lambda and strength as the formula.",
        type=PATH,
    ),
    plugin,
    _text("--initial-deflection", "LEVEL", "slight, average (default), severe or a number."),
    _text("--residual-stress", "LEVEL", "none (default), slight, average, severe or a ratio."),
    number("--heat-input", "J/MM", "Residual stress from the weld's heat input."),
    number("--weld-leg", "MM", "Residual stress from the weld's leg length."),
    _text(
        "--residual-model",
        "NAME",
        "edge-function (default), fe-plate, fe-plate-and-web or calibrated-edge-function.",
    ),
    number("--compressive-yield-strain", "RATIO", "Where the edge function ends; default 2."),
    number("--stiffness", "RATIO", "Adaptable curve: initial stiffness."),
    number("--peak-stress", "RATIO", "Adaptable curve: peak stress."),
    number("--peak-strain", "RATIO", "Adaptable curve: strain at the peak."),
    number("--decay", "RATIO", "Adaptable curve: share of the peak kept far past it."),
)
method = stacked(
    element_method,
    _text(
        "--panel",
        "PANEL:KEY=VALUE",
        "One panel's own option, such as deck:peak_stress=0.7 or deck:curve_table=IN.csv.",
        multiple=True,
    ),
    _text("--draught", "METRES", "Put sea pressure on wetted panels; 12.5, or 12500mm."),
    _text("--scantlings", "NAME", "gross (default), net50, net or gauged."),
    _text("--hard-corners", "NAME", "rule (default), narrow or buckling."),
    _flag("--fixed-axis", "Keep the neutral axis from turning, as the rules do."),
    _text("--steps", "N", "Curvature steps up to first yield; default 100.", type=int),
    _text("--strips", "N", "Strips to the depth and breadth; default 60.", type=int),
)
steel = stacked(
    number("--thickness", "MM", "Of the plating."),
    click.option("--yield", "yield_stress", type=float, metavar="MPA", help="Of the plating."),
    number("--modulus", "MPA", "Young's modulus; default 206000."),
    number("--pressure", "MPA", "Lateral pressure."),
)
cores = stacked(
    _text("--jobs", "N", "Cores to use; default all.", type=int),
    _text("--scheduler", "ADDRESS", "Run on the Dask cluster at this address."),
)
by_shells = stacked(
    click.option("--fe", is_flag=True, help="Also by finite elements; it needs CalculiX."), cores
)
running = stacked(
    cores,
    _text("--out", "FOLDER", "Keep finished chunks here, and resume from them.", type=PATH),
)
importing = stacked(
    _text("--span", "MM", "Where none is found; or PANEL=MM, in place of what is.", multiple=True),
    _text(
        "--material", "GRADE", "Where none is found; or NAME=GRADE, in place of one.", multiple=True
    ),
    number("--shortest", "METRES", "Leave out a model's members that are shorter than this."),
    click.option(
        "--half/--whole", default=None, help="Only one side is given; or, keep both sides."
    ),
)
