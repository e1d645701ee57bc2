"""The tables of the page, and the rows that a section's keys give them."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column, columns_of, coordinates
from hullcollapse.editor.sheets.keys import LOOSE, UNPLACED, Keys, found, schema
from hullcollapse.errors import InputError, KeyPath, unknown
from hullcollapse.utilities import limits

_OWNER = Column("panel", (), "the panel that the row belongs to")
_MOST_ROWS = {
    "panels": limits.PANELS,
    "points": limits.PLATE_SEGMENTS,
    "stiffeners": limits.STIFFENERS,
    "compartments": limits.COMPARTMENTS,
}


@dataclass(frozen=True)
class Sheet:
    """Its rows are at `path`: one alone, a list, a table by name, or a list in each panel."""

    name: str
    title: str
    form: Literal["single", "list", "named", "of panels"]
    path: KeyPath
    columns: tuple[Column, ...]

    def rows(self, keys: Keys) -> list[KeyPath]:
        if self.form == "single":
            return [self.path]
        if self.form == "named":
            return [(*self.path, name) for name in found(keys, self.path) or {}]
        lists = [self.path]
        if self.form == "of panels":
            lists = [("panels", i, *self.path) for i in range(len(keys.get("panels", ())))]
        if self.name == "strakes":
            lists.append((UNPLACED,))
        return [(*own, i) for own in lists for i in range(len(found(keys, own) or ()))]

    @property
    def name_column(self) -> Column | None:
        """The column that holds a row's name, or the name of its panel."""
        if self.form in ("named", "of panels"):
            return self.columns[0]
        return self.column("name") if self.name in ("panels", "damage", "compartments") else None

    def refuse_too_many(self, rows: int, spare: int = 0) -> None:
        most = _MOST_ROWS.get(self.name, limits.TABLE_ROWS)
        if rows > most + spare:
            raise InputError(f"{self.title} would have {rows:,} rows; the limit is {most:,}")

    def column(self, key: str) -> Column:
        named = {column.key: column for column in self.columns}
        if key not in named:
            raise InputError(unknown("column", key, named))
        return named[key]


@cache
def sheets() -> dict[str, Sheet]:
    models = schema()["$defs"]

    def of(model: str, *apart: str) -> tuple[Column, ...]:
        return tuple(columns_of(models[model], *apart))

    def name(about: str, key: str = "name") -> Column:
        return Column(key, (), about)

    point = coordinates((), models["Panel"]["properties"]["points"], "y", "z", "radius")
    inside = coordinates(("at",), models["Compartment"]["properties"]["at"], "y", "z")
    kind, own_name = of("Compartment", "at")
    plate, bar = ({one.key: one for one in of(model)} for model in ("Panel", "Stiffeners"))
    # A row's three numbers are narrow, so they stay in view before the long lists.
    first = ("profile", "side", "first", "spacing", "count")
    bar = {key: bar[key] for key in first} | bar
    loose = (
        Column("thickness", ("thickness",), "give it, and the line is plating", "mm", numeric=True),
        Column("profile", ("profile",), "give it, and the line is a stiffener's web"),
        plate["name"],
        bar["material"],
    )
    material = (name("use it in any `material` cell"), *of("Material"))
    options = (name("the panel that these options are for", "panel"), *of("PanelOptions"))
    # The main choices come before the options that a panel may have too.
    method = sorted(of("Method"), key=lambda one: one.key in models["PanelOptions"]["properties"])
    listed = (
        Sheet("section", "Section", "single", (), tuple(columns_of(schema(), "ship", "method"))),
        Sheet("panels", "Panels", "list", ("panels",), of("Panel", "points")),
        Sheet("points", "Points", "of panels", ("points",), (_OWNER, *point)),
        Sheet("strakes", "Strakes", "of panels", ("strakes",), (_OWNER, *of("Strake"))),
        Sheet("stiffeners", "Stiffeners", "of panels", ("stiffeners",), (_OWNER, *bar.values())),
        Sheet("materials", "Materials", "named", ("materials",), material),
        Sheet("compartments", "Compartments", "list", ("compartments",), (kind, *inside, own_name)),
        Sheet("damage", "Damage", "list", ("damage",), of("Damage")),
        Sheet("ship", "Ship", "single", ("ship",), of("Ship")),
        Sheet("method", "Method", "single", ("method",), tuple(method)),
        Sheet("options", "Panel options", "named", ("method", "panels"), options),
        Sheet("sampling", "Sampling", "list", ("sampling",), of("Variable")),
        Sheet("elements", "Elements", "list", ("elements",), of("Element")),
        Sheet("loose", "Lines to finish", "list", (LOOSE,), loose),
    )
    return {sheet.name: sheet for sheet in listed}


def panel_labels(keys: Keys) -> list[str]:
    """Panels that share a name are told apart by their row."""
    names = [text_of(panel.get("name")) for panel in keys.get("panels", ())]
    counts = Counter(name.casefold() for name in names)
    return [
        name if name and counts[name.casefold()] == 1 else f"{name} #{number}".strip()
        for number, name in enumerate(names, 1)
    ]


def cell_value(row: Any, column: Column) -> Any:
    # A number is short for a doubler's or a gauging's thickness.
    if column.path[1:] == ("thickness",) and not isinstance(own := row.get(column.path[0]), dict):
        return own
    return found(row, column.path)


def rows_of(sheet: Sheet, keys: Keys) -> list[Keys]:
    """`hints` stand faintly in empty cells."""
    labels, rows = panel_labels(keys) if sheet.form == "of panels" else [], list[Keys]()
    for path in sheet.rows(keys):
        row = found(keys, path) or {}
        whose = path and path[-1]
        if sheet.form == "of panels":
            whose = "" if path[0] == UNPLACED else labels[int(path[1])]
        cells = [text_of(cell_value(row, one) if one.path else whose) for one in sheet.columns]
        rows.append({"path": path, "cells": cells})
        if sheet.name == "panels" and row.get("strakes"):
            each = dict.fromkeys(text_of(one.get("thickness")) for one in row["strakes"])
            rows[-1]["hints"] = {"thickness": " / ".join(each)}
        if sheet.name == "loose":
            ends = (text_of([round(own) for own in row["points"][i][:2]]) for i in (0, -1))
            rows[-1]["hints"] = {"name": " to ".join(ends)}
    return rows
