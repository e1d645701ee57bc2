"""The columns of the tables, which are derived from the section file's schema."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from hullcollapse.editor.sheets.keys import Keys, table_of
from hullcollapse.errors import KeyPath
from hullcollapse.files.tables.nested_keys import column_of
from hullcollapse.model.frame import RIGID

# A single value, a list of numbers, a list of such lists, a list of names, or numbers by name.
Kind = Literal["scalar", "numbers", "rows", "names", "named"]


@dataclass(frozen=True)
class Column:
    """One column of a table.

    `path` leads from a row to the value. It is empty if the column shows the row's name or panel.
    """

    key: str
    path: KeyPath
    help: str
    unit: str = ""
    kind: Kind = "scalar"
    choices: tuple[str, ...] = ()
    default: Any = field(default=None, hash=False)
    numeric: bool = False

    @property
    def heading(self) -> str:
        """The column's name in a workbook, which determines its units and other spellings."""
        return column_of(self.path, ()) or self.key

    @property
    def holds_numbers(self) -> bool:
        return self.numeric or self.kind in ("numbers", "rows")


def columns_of(table: Keys, *excluded: str, within: KeyPath = ()) -> Iterator[Column]:
    """A column for each key of a schema table, except `excluded` keys and keys that have rows."""
    for key, definition in table["properties"].items():
        rows = definition.get("items") or definition.get("additionalProperties") or {}
        if key in excluded or table_of(rows):
            continue
        if inner := table_of(definition):
            lead = f"{definition['description']}: " if "anyOf" in definition else ""
            if key == "frame":
                yield _frame_column(definition)
                lead = "instead of `frame`: "
            for column in columns_of(inner, within=(*within, key)):
                yield replace(column, help=lead + column.help)
        else:
            yield _column((*within, key), definition)


def _frame_column(definition: Keys) -> Column:
    """The column for a frame's profile. Its inertia has the next column."""
    default = definition["description"].partition(";")[2]
    about = f"the transverse frames: their profile, such as T 200x6+80x8, or {RIGID};{default}"
    return Column("frame", ("frame",), about, choices=(RIGID,))


def _column(path: KeyPath, definition: Keys) -> Column:
    forms = definition.get("anyOf", [definition])
    types = [form.get("type") for form in forms]
    choices = tuple(choice for form in forms for choice in form.get("enum", ()))
    kind: Kind = "named" if types[0] == "object" else "scalar"
    if types[0] == "array":
        kinds: dict[str, Kind] = {"array": "rows", "string": "names"}
        first = forms[0].get("items") or forms[0]["prefixItems"][0]
        kind = kinds.get(first["type"], "numbers")
    return Column(
        " ".join(map(str, path)).removeprefix("overrides ").removeprefix("sea_state "),
        path,
        definition["description"],
        definition.get("x-unit", ""),
        kind,
        ("yes", "no") if "boolean" in types else choices,
        definition.get("default"),
        set(types) <= {"number", "integer"},
    )


def coordinates(within: KeyPath, definition: Keys, *names: str) -> Iterator[Column]:
    """A column for each coordinate of a point."""
    for index, name in enumerate(names):
        yield Column(
            name, (*within, index), definition["description"], definition["x-unit"], numeric=True
        )
