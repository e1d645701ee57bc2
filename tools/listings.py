"""The manual's tables of formulas, keys, columns and options, from the code that defines them."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Literal, get_args, get_origin

import click

import hullcollapse as hc
from hullcollapse.cli import main
from hullcollapse.commands import options
from hullcollapse.files.tables import columns
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc import registry
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.formulas.formula import QUANTITIES
from hullcollapse.model.profile import EVERY_SHAPE, SHAPES
from hullcollapse.model.ship import RuleOverrides
from hullcollapse.model.spellings.profiles import TYPES
from hullcollapse.model.values import InputModel, Registered
from hullcollapse.report.results.table import Table
from hullcollapse.report.tables.specimen_tables import family_facts, findings
from hullcollapse.studies.monte_carlo.variables import DEFAULTS
from hullcollapse.studies.sweeps.variations import OF_PANELS
from hullcollapse.utilities import limits
from hullcollapse.utilities.discovery import declared


def formulas(kind: str) -> Table:
    rows = []
    for f in (formula for formula in hc.formulas(kind) if formula.built_in):
        only = "" if f.profiles == SHAPES else f"{' and '.join(f.profiles)} only"
        limit = "; ".join(filter(None, (only, f.range))) or "any"
        rows.append(
            [
                f"`{f.name}`",
                f.function.__doc__,
                limit,
                "; ".join(filter(None, (f.source, findings(f)))),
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


def calibrated_range() -> Table:
    recipes = {"stiffened": CALIBRATED.stiffened, "plate or corner": CALIBRATED.plates}
    rows = [[kind, r.limit(name)] for kind, r in recipes.items() if r for name in r.ranges]
    return Table("", ["Element", "Fitted for"], rows)


def topics() -> list[FindingType]:
    return sorted(declared(hc, FindingType), key=lambda finding_type: finding_type.code)


def codes() -> Table:
    def level(finding_type: FindingType) -> str:
        return (
            f"by share, {100 * finding_type.matters:g} %"
            if finding_type.level == BY_SHARE
            else finding_type.level
        )

    rows = [
        [f"`{finding_type.code}`", level(finding_type), finding_type.about]
        for finding_type in topics()
    ]
    return Table("", ["Code", "Level", "It says that"], rows)


def _choices(annotation: Any) -> tuple[str, ...]:
    if isinstance(annotation, Registered):
        return tuple(annotation.names)
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for inner in get_args(annotation) for choice in _choices(inner))


def keys(model: type[InputModel]) -> Table:
    rows = []
    for name, field in model.model_fields.items():
        usual = field.default
        default = f"`{str(usual).lower() if isinstance(usual, bool) else usual}`"
        default = default if isinstance(usual, str | float | int) else ""
        about, choices = field.description or "", _choices(field.rebuild_annotation())
        if choices and not all(choice in about for choice in choices):
            about += ": " + ", ".join(f"`{choice}`" for choice in choices)
        rows.append(
            [f"`{field.alias or name}`", "needed" if field.is_required() else default, about]
        )
    return Table("", ["Key", "Default", "Meaning"], rows)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _other_columns(layout: columns.Layout) -> str:
    usual = _code(column for column in layout.columns if column not in layout.required)
    later = f"in format 2: {_code(layout.of_format_2)}" if layout.of_format_2 else ""
    latest = f"in format 3: {_code(layout.of_format_3)}" if layout.of_format_3 else ""
    return "; ".join(filter(None, (usual, later, latest)))


def tables() -> Table:
    rows = [
        [
            f"`{name}`" + ", in format 2" * (name in columns.TABLES_OF_FORMAT_2),
            "a key and its value in each row" if own.listing else _code(own.required),
            "" if own.listing else _other_columns(own),
        ]
        for name, own in columns.TABLES.items()
    ]
    return Table("", ["Sheet or file", "Needed columns", "Other columns"], rows)


def _flags(parameters: Iterable[click.Parameter]) -> list[list[str]]:
    return [
        [f"`{' '.join(filter(None, (p.opts[-1], p.metavar)))}`", p.help or ""]
        for p in parameters
        if isinstance(p, click.Option)
    ]


_METHOD = click.command()(options.method(lambda: None)).params


def command_options() -> Table:
    shared, users = _flags(_METHOD), dict[tuple[str, ...], list[str]]()
    for name, command in main.commands.items():
        for row in (row for row in _flags(command.params) if row not in shared):
            users.setdefault(tuple(row), []).append(name)
    return Table(
        "",
        ["Option", "Commands", "Meaning"],
        [[flag, _code(own), about] for (flag, about), own in users.items()],
    )


def api() -> Table:
    rows = []
    for name in hc.__all__:
        if inspect.isfunction(thing := getattr(hc, name)):
            bare = [
                p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values()
            ]
            summary = (inspect.getdoc(thing) or "").split("\n\n")[0].replace("\n", " ")
            rows.append([f"`{name}{inspect.Signature(bare)}`", summary])
    return Table("", ["Function", "Gives"], rows)


def _pairs(first: str, second: str, pairs: Mapping[str, Any]) -> Table:
    return Table("", [first, second], [[f"`{name}`", about] for name, about in pairs.items()])


def _limits() -> Table:
    sizes = {
        name.lower().replace("_", " "): value
        for name, value in vars(limits).items()
        if name.isupper()
    }
    return Table("", ["What", "At most"], [list(pair) for pair in sizes.items()])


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
            hc.Panel,
            hc.Strake,
            hc.Doubler,
            hc.Gauged,
            hc.Stiffeners,
            hc.Compartment,
            hc.Damage,
            hc.Element,
            hc.Ship,
            RuleOverrides,
            hc.Method,
            hc.Variable,
        )
    },
    "families": families,
    "calibrated range": calibrated_range,
    "codes": codes,
    "tables": tables,
    "commands": lambda: _pairs(
        "Command", "Gives", {n: c.get_short_help_str(100) for n, c in main.commands.items()}
    ),
    "command options": command_options,
    "method options": lambda: Table("", ["Option", "Meaning"], _flags(_METHOD)),
    "swept": partial(_pairs, "Quantity", "Meaning", OF_PANELS),
    "scatter": lambda: Table(
        "",
        ["Quantity", "A draw is", "Distribution", "Mean", "COV"],
        [[f"`{name}`", *map(str, own)] for name, own in DEFAULTS.items()],
    ),
    "profile types": lambda: Table(
        "",
        ["Shape", "Names"],
        [[EVERY_SHAPE[shape], _code(names)] for shape, names in TYPES.items()],
    ),
    "api": api,
    "limits": _limits,
}
