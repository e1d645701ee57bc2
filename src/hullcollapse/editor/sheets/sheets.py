"""The definitions of the editor's tables, and their rows for a section's keys."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column, columns_of, coordinates
from hullcollapse.editor.sheets.keys import LOOSE_LINES, UNPLACED_STRAKES, Keys, schema, value_at
from hullcollapse.errors import InputError, KeyPath, unknown
from hullcollapse.files.tables.catalogue import SECTION_KEYS
from hullcollapse.model.material import Material
from hullcollapse.utilities import limits

FRAME_INERTIA = ("frame", "inertia")
_OWNER = Column("panel", (), "the panel that the row belongs to")
_MAX_ROWS = {
    "panels": limits.PANELS,
    "points": limits.PLATE_SEGMENTS,
    "stiffeners": limits.STIFFENERS,
    "compartments": limits.COMPARTMENTS,
    "load_cases": limits.LOAD_CASES,
    "transfer_functions": limits.LOAD_ROWS,
    "wastage": limits.WASTAGE_ENTRIES,
}


@dataclass(frozen=True)
class EditorSheet:
    """One table of the editor.

    `form` says how its rows are stored at `path`: as a single row, a list, a table of rows by name,
    or a list in each panel.
    """

    name: str
    title: str
    form: Literal["single", "list", "named", "of panels"]
    path: KeyPath
    columns: tuple[Column, ...]

    def rows(self, keys: Keys) -> list[KeyPath]:
        """The path of each row in the keys."""
        if self.form == "single":
            return [self.path]
        if self.form == "named":
            return [(*self.path, name) for name in value_at(keys, self.path) or {}]
        lists = [self.path]
        if self.form == "of panels":
            lists = [("panels", i, *self.path) for i in range(len(keys.get("panels", ())))]
        if self.name == "strakes":
            lists.append((UNPLACED_STRAKES,))
        return [(*path, i) for path in lists for i in range(len(value_at(keys, path) or ()))]

    @property
    def name_column(self) -> Column | None:
        """The column that contains a row's name, or the name of its panel."""
        if self.form in ("named", "of panels"):
            return self.columns[0]
        has_names = self.name in ("panels", "damage", "compartments", "load_cases")
        return self.column("name") if has_names else None

    def refuse_too_many(self, rows: int, spare: int = 0) -> None:
        limit = _MAX_ROWS.get(self.name, limits.TABLE_ROWS)
        if rows > limit + spare:
            raise InputError(f"{self.title} would have {rows:,} rows; the limit is {limit:,}")

    def column(self, key: str) -> Column:
        named = {column.key: column for column in self.columns}
        if key not in named:
            raise InputError(unknown("column", key, named))
        return named[key]


@cache
def sheets() -> dict[str, EditorSheet]:
    """All tables by name, in the order of their tabs."""
    models = schema()["$defs"]

    def columns(model: str, *excluded: str) -> tuple[Column, ...]:
        return tuple(columns_of(models[model], *excluded))

    def name(help_text: str, key: str = "name") -> Column:
        return Column(key, (), help_text)

    point = coordinates((), models["Panel"]["properties"]["points"], "y", "z", "radius")
    inside = coordinates(("at",), models["Compartment"]["properties"]["at"], "y", "z")
    kind, compartment_name = columns("Compartment", "at")
    plate, stiffener = (
        {column.key: column for column in columns(model)} for model in ("Panel", "Stiffeners")
    )
    # The three narrow columns of a regular row come before the long lists, to stay in view.
    first = ("profile", "side", "first", "spacing", "count")
    stiffener = {key: stiffener[key] for key in first} | stiffener
    loose = (
        Column(
            "thickness",
            ("thickness",),
            "enter a thickness to make this line a panel",
            "mm",
            numeric=True,
        ),
        Column("profile", ("profile",), "enter a profile to make this line a stiffener"),
        plate["name"],
        stiffener["material"],
    )
    # An alloy supplies the other columns, so it stays in view beside the usual ones.
    metal = {column.key: column for column in columns("Material")}
    metal = {key: metal[key] for key in ("yield", "modulus", "alloy")} | metal
    material = (name("the name to enter in a `material` cell"), *metal.values())
    options = (name("the panel to which these options apply", "panel"), *columns("PanelOptions"))
    # The main settings come before the options that can also be set for one panel.
    method = sorted(
        columns("Method"), key=lambda column: column.key in models["PanelOptions"]["properties"]
    )
    # The keys that every section needs stay in view.
    settings = {c.key: c for c in columns_of(schema(), "ship", "method", "title_block")}
    section = tuple(({key: settings[key] for key in SECTION_KEYS} | settings).values())
    listed = (
        EditorSheet("section", "Section", "single", (), section),
        EditorSheet("panels", "Panels", "list", ("panels",), columns("Panel", "points")),
        EditorSheet("points", "Points", "of panels", ("points",), (_OWNER, *point)),
        EditorSheet("strakes", "Strakes", "of panels", ("strakes",), (_OWNER, *columns("Strake"))),
        EditorSheet(
            "stiffeners", "Stiffeners", "of panels", ("stiffeners",), (_OWNER, *stiffener.values())
        ),
        EditorSheet("materials", "Materials", "named", ("materials",), material),
        EditorSheet(
            "compartments",
            "Compartments",
            "list",
            ("compartments",),
            (kind, *inside, compartment_name),
        ),
        EditorSheet("damage", "Damage", "list", ("damage",), columns("Damage")),
        EditorSheet("ship", "Ship", "single", ("ship",), columns("Ship")),
        EditorSheet("load_cases", "Load cases", "list", ("load_cases",), columns("LoadCase")),
        EditorSheet(
            "transfer_functions",
            "Transfer functions",
            "list",
            ("transfer_functions",),
            columns("TransferFunctionPoint"),
        ),
        EditorSheet("method", "Method", "single", ("method",), tuple(method)),
        EditorSheet("options", "Panel options", "named", ("method", "panels"), options),
        EditorSheet("sampling", "Sampling", "list", ("sampling",), columns("Variable")),
        EditorSheet("wastage", "Wastage", "list", ("wastage",), columns("Wastage")),
        EditorSheet(
            "title_block", "Title block", "single", ("title_block",), columns("TitleBlock")
        ),
        EditorSheet("elements", "Elements", "list", ("elements",), columns("Element")),
        EditorSheet("loose", "Lines to finish", "list", (LOOSE_LINES,), loose),
    )
    return {sheet.name: sheet for sheet in listed}


def panel_labels(keys: Keys) -> list[str]:
    """A unique label for each panel. A shared name gets the row number, as in `girder #7`."""
    names = [text_of(panel.get("name")) for panel in keys.get("panels", ())]
    counts = Counter(name.casefold() for name in names)
    return [
        name if name and counts[name.casefold()] == 1 else f"{name} #{number}".strip()
        for number, name in enumerate(names, 1)
    ]


def cell_value(row: Any, column: Column) -> Any:
    """The value that a row has in a column, or None."""
    # A number given for `doubler` or `gauged` is short for its thickness.
    if column.path[1:] == ("thickness",) and not isinstance(
        thickness := row.get(column.path[0]), dict
    ):
        return thickness
    if column.path == ("frame",) and value_at(row, FRAME_INERTIA) is not None:
        return None
    return value_at(row, column.path)


def _material_defaults(row: Keys) -> dict[str, str]:
    """The value that each key of a material has, if the row is valid."""
    try:
        values = Material(**row).model_dump(by_alias=True, exclude_none=True)
    except InputError:
        return {}
    return {key: text_of(value) for key, value in values.items()}


def rows_of(sheet: EditorSheet, keys: Keys) -> list[Keys]:
    """The rows as the page shows them. `hints` are shown in grey in empty cells."""
    labels, rows = panel_labels(keys) if sheet.form == "of panels" else [], list[Keys]()
    for path in sheet.rows(keys):
        row = value_at(keys, path) or {}
        row_name = path and path[-1]
        if sheet.form == "of panels":
            row_name = "" if path[0] == UNPLACED_STRAKES else labels[int(path[1])]
        cells = [
            text_of(cell_value(row, column) if column.path else row_name)
            for column in sheet.columns
        ]
        rows.append({"path": path, "cells": cells})
        if sheet.name == "panels" and row.get("strakes"):
            thicknesses = dict.fromkeys(
                text_of(strake.get("thickness")) for strake in row["strakes"]
            )
            rows[-1]["hints"] = {"thickness": " / ".join(thicknesses)}
        if sheet.name == "materials":
            rows[-1]["hints"] = _material_defaults(row)
        if sheet.name == "loose":
            ends = (text_of([round(value) for value in row["points"][i][:2]]) for i in (0, -1))
            rows[-1]["hints"] = {"name": " to ".join(ends)}
    return rows
