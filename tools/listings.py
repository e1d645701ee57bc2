"""The manual's tables of formulas, keys, columns and options, from the code that defines them."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import zip_longest
from typing import Any, Literal, get_args, get_origin

import click

import hullcollapse as hc
from hullcollapse.cli import main
from hullcollapse.commands import options
from hullcollapse.files.tables import catalogue
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc import registry
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.formulas.formula import QUANTITIES
from hullcollapse.model.profile import EVERY_SHAPE, SHAPES
from hullcollapse.model.ship import RuleOverrides
from hullcollapse.model.spellings.alloys import ALLOYS, UNCONFIRMED_SOURCE
from hullcollapse.model.spellings.profiles import TYPES
from hullcollapse.model.values import InputModel, Registered
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.report.tables.specimen_tables import family_facts, formula_notes
from hullcollapse.studies.life.published import LONGITUDINAL_RATES, PLATING_RATES
from hullcollapse.studies.monte_carlo.variables import DEFAULTS
from hullcollapse.studies.sweeps.variations import OF_CASUALTY, OF_PANELS
from hullcollapse.utilities import limits
from hullcollapse.utilities.discovery import declared


def formulas(kind: str) -> Table:
    """List the built-in formulas of one kind: `panel` or `plate`."""
    rows = []
    for f in (formula for formula in hc.formulas(kind) if formula.built_in):
        only = "" if f.profiles == SHAPES else f"{' and '.join(f.profiles)} only"
        limit = "; ".join(filter(None, (only, f.range))) or "any"
        rows.append(
            [
                f"`{f.name}`",
                f.function.__doc__,
                limit,
                "; ".join(filter(None, (f.source, formula_notes(f)))),
            ]
        )
    return Table("", ["Name", "Ultimate stress ÷ yield", "Range", "Source and notes"], rows)


def families() -> Table:
    facts = (family_facts(family) for family in registry.families() if family.built_in)
    rows = [
        [f"`{f['name']}`", f["stiffened"], f["plates"], _code(f["options"]), f["source"]]
        for f in facts
    ]
    return Table("", ["`curve`", "Stiffened elements", "Plate elements", "Options", "Source"], rows)


def alloys() -> Table:
    """List the built-in alloys, with their strengths in MPa."""
    rows = [
        [
            _code(f"{alloy.number}-{temper}" for temper in alloy.tempers),
            *(f"{proof:g} / {tensile:g}" for proof, tensile in (alloy.unwelded, alloy.welded)),
            alloy.exponent,
            f"**{alloy.source}**" if alloy.source == UNCONFIRMED_SOURCE else alloy.source,
        ]
        for alloy in ALLOYS
    ]
    return Table("", ["Alloy", "Unwelded", "Welded", "n, **unconfirmed**", "Source"], rows)


def calibrated_range() -> Table:
    recipes = {"stiffened": CALIBRATED.stiffened, "plate or corner": CALIBRATED.plates}
    rows = [
        [kind, *limits]
        for kind, recipe in recipes.items()
        if recipe
        for limits in zip_longest(recipe.limits(False), recipe.limits(True), fillvalue="")
    ]
    return Table("", ["Element", "Fitted for, in steel", "In welded aluminium"], rows)


def finding_types() -> list[FindingType]:
    """Return every type of finding in the package, sorted by code."""
    return sorted(declared(hc, FindingType), key=lambda finding_type: finding_type.code)


def corrosion_rates() -> Table:
    """List the published corrosion rates."""
    rates = {f"plating: {place}": pair for place, pair in PLATING_RATES.items()}
    for place, by_part in LONGITUDINAL_RATES.items():
        rates |= {f"{part} of a {place} longitudinal": pair for part, pair in by_part.items()}
    rows = [[member, *(Fixed(rate, 4) for rate in pair)] for member, pair in rates.items()]
    return Table("", ["Member", "Ballast", "Cargo oil"], rows)


def codes() -> Table:
    """List the finding codes, with their levels and meanings."""

    def level(finding_type: FindingType) -> str:
        return (
            f"by share, {100 * finding_type.matters:g} %"
            if finding_type.level == BY_SHARE
            else finding_type.level
        )

    rows = [
        [f"`{finding_type.code}`", level(finding_type), finding_type.about]
        for finding_type in finding_types()
    ]
    return Table("", ["Code", "Level", "Meaning"], rows)


def _choices(annotation: Any) -> tuple[str, ...]:
    if isinstance(annotation, Registered):
        return tuple(annotation.names)
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for inner in get_args(annotation) for choice in _choices(inner))


def keys(model: type[InputModel]) -> Table:
    """List the keys of an input model, with their defaults and descriptions."""
    rows = []
    for name, field in model.model_fields.items():
        value = field.default
        default = f"`{str(value).lower() if isinstance(value, bool) else value}`"
        default = default if isinstance(value, str | float | int) else ""
        about, choices = field.description or "", _choices(field.rebuild_annotation())
        if choices and not all(choice in about for choice in choices):
            about += ": " + ", ".join(f"`{choice}`" for choice in choices)
        rows.append(
            [f"`{field.alias or name}`", "required" if field.is_required() else default, about]
        )
    return Table("", ["Key", "Default", "Meaning"], rows)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _other_columns(layout: TableLayout) -> str:
    optional = _code(column for column in layout.columns if column not in layout.required)
    format_2 = f"in format 2: {_code(layout.of_format_2)}" if layout.of_format_2 else ""
    format_3 = f"in format 3: {_code(layout.of_format_3)}" if layout.of_format_3 else ""
    return "; ".join(filter(None, (optional, format_2, format_3)))


def tables() -> Table:
    """List the sheets of a section workbook, with their columns."""
    rows = [
        [
            f"`{name}`, in format {catalogue.LATER_TABLES[name]}"
            if name in catalogue.LATER_TABLES
            else f"`{name}`",
            "a key and its value in each row" if layout.listing else _code(layout.required),
            "" if layout.listing else _other_columns(layout),
        ]
        for name, layout in catalogue.TABLES.items()
    ]
    return Table("", ["Sheet or file", "Required columns", "Other columns"], rows)


def _spellings(option: click.Option) -> str:
    """Every flag of an option, the short one first, with its value after the last."""
    *others, last = *sorted(option.opts, key=len), *option.secondary_opts
    value = "/".join(option.type.choices) if isinstance(option.type, click.Choice) else None
    return _code([*others, " ".join(filter(None, (last, option.metavar or value)))])


def _flags(parameters: Iterable[click.Parameter]) -> list[list[str]]:
    return [
        [_spellings(option), option.help or ""]
        for option in parameters
        if isinstance(option, click.Option)
    ]


_METHOD = click.command()(options.method(lambda: None)).params


def command_options() -> Table:
    """List the options other than method options, with the commands that accept each."""
    shared, commands_by_option = _flags(_METHOD), dict[tuple[str, ...], list[str]]()
    for name, command in main.commands.items():
        for row in (row for row in _flags(command.params) if row not in shared):
            commands_by_option.setdefault(tuple(row), []).append(name)
    return Table(
        "",
        ["Option", "Commands", "Meaning"],
        [[flag, _code(commands), about] for (flag, about), commands in commands_by_option.items()],
    )


def _pairs(first: str, second: str, pairs: Mapping[str, Any]) -> Table:
    return Table("", [first, second], [[f"`{name}`", about] for name, about in pairs.items()])


# Descriptions of the limits whose names do not explain themselves.
_LIMIT_LABELS = {
    "FILE_BYTES": "bytes in a text file or workbook",
    "UNPACKED_WORKBOOK_BYTES": "bytes in an unpacked workbook",
    "NESTING": "levels of nesting",
    "CURVE_POINTS": "points on a curve",
    "STEPS_TO_YIELD": "curvature steps to first yield",
    "MODEL_BYTES": "bytes in an OCX model",
    "DRAWING_BYTES": "bytes in a DXF drawing",
    "DRAWING_ENTITIES": "entities in a DXF drawing",
    "DRAWING_LINES": "lines in a DXF drawing",
    "SPLINE_FIT_POINTS": "fit points of a spline",
    "CLIP_CORNERS": "corners of a clipping boundary",
    "LOAD_ROWS": "rows in a table of load cases along the ship",
    "SIZED_VARIABLES": "variables in `size`",
    "SIZED_VALUES": "values of one variable in `size`",
    "REQUEST_BYTES": "bytes in a request to the editor",
}


def _limits() -> Table:
    sizes = {
        _LIMIT_LABELS.get(name, name.lower().replace("_", " ")): value
        for name, value in vars(limits).items()
        if name.isupper()
    }
    return Table("", ["Quantity", "Maximum"], [list(pair) for pair in sizes.items()])


TABLES: dict[str, Callable[[], Table]] = {
    **{f"{kind} formulas": partial(formulas, kind) for kind in QUANTITIES},
    **{
        f"{kind} quantities": partial(_pairs, "Parameter", "Meaning", q)
        for kind, q in QUANTITIES.items()
    },
    **{
        model.__name__: partial(keys, model)
        for model in (
            hc.Section,
            hc.Material,
            hc.Frame,
            hc.Panel,
            hc.Strake,
            hc.Doubler,
            hc.Gauged,
            hc.Stiffeners,
            hc.Compartment,
            hc.Damage,
            hc.Element,
            hc.Ship,
            hc.LoadCase,
            hc.SeaState,
            hc.TransferFunctionPoint,
            hc.TitleBlock,
            RuleOverrides,
            hc.Method,
            hc.Variable,
            hc.Wastage,
        )
    },
    "alloys": alloys,
    "families": families,
    "calibrated range": calibrated_range,
    "codes": codes,
    "corrosion rates": corrosion_rates,
    "tables": tables,
    "commands": lambda: _pairs(
        "Command", "Purpose", {n: c.get_short_help_str(100) for n, c in main.commands.items()}
    ),
    "command options": command_options,
    "method options": lambda: Table("", ["Option", "Meaning"], _flags(_METHOD)),
    "swept": partial(_pairs, "Quantity", "Meaning", OF_PANELS),
    "swept casualty": partial(_pairs, "Quantity", "Meaning", OF_CASUALTY),
    "scatter": lambda: Table(
        "",
        ["Quantity", "Meaning", "Distribution", "Mean", "COV"],
        [[f"`{name}`", *map(str, scatter)] for name, scatter in DEFAULTS.items()],
    ),
    "profile types": lambda: Table(
        "",
        ["Shape", "Names"],
        [[EVERY_SHAPE[shape], _code(names)] for shape, names in TYPES.items()],
    ),
    "limits": _limits,
}
