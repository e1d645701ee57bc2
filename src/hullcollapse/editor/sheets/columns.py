"""A column for each key of the schema."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from hullcollapse.editor.sheets.keys import Keys, table_of
from hullcollapse.errors import KeyPath
from hullcollapse.files.tables.nested_keys import column_of

# One value; numbers; rows of numbers; names; or numbers by name.
Kind = Literal["one", "numbers", "rows", "names", "named"]


@dataclass(frozen=True)
class Column:
    """`path` leads from a row to the value. One with none says whose the row is, or its name."""

    key: str
    path: KeyPath
    help: str
    unit: str = ""
    kind: Kind = "one"
    choices: tuple[str, ...] = ()
    default: Any = field(default=None, hash=False)
    numeric: bool = False

    @property
    def heading(self) -> str:
        """Its name in a workbook, by which its units and other spellings are known."""
        return column_of(self.path, ()) or self.key

    @property
    def holds_numbers(self) -> bool:
        return self.numeric or self.kind in ("numbers", "rows")


def columns_of(table: Keys, *apart: str, within: KeyPath = ()) -> Iterator[Column]:
    """Keys that hold rows of their own, and those set `apart`, have none."""
    for key, about in table["properties"].items():
        rows = about.get("items") or about.get("additionalProperties") or {}
        if key in apart or table_of(rows):
            continue
        if inner := table_of(about):
            lead = f"{about['description']}: " if "anyOf" in about else ""
            for column in columns_of(inner, within=(*within, key)):
                yield replace(column, help=lead + column.help)
        else:
            yield _column((*within, key), about)


def _column(path: KeyPath, about: Keys) -> Column:
    forms = about.get("anyOf", [about])
    types = [form.get("type") for form in forms]
    choices = tuple(choice for form in forms for choice in form.get("enum", ()))
    kind: Kind = "named" if types[0] == "object" else "one"
    if types[0] == "array":
        kinds: dict[str, Kind] = {"array": "rows", "string": "names"}
        first = forms[0].get("items") or forms[0]["prefixItems"][0]
        kind = kinds.get(first["type"], "numbers")
    return Column(
        " ".join(map(str, path)).removeprefix("overrides "),
        path,
        about["description"],
        about.get("x-unit", ""),
        kind,
        ("yes", "no") if "boolean" in types else choices,
        about.get("default"),
        set(types) <= {"number", "integer"},
    )


def coordinates(within: KeyPath, about: Keys, *names: str) -> Iterator[Column]:
    for index, name in enumerate(names):
        yield Column(name, (*within, index), about["description"], about["x-unit"], numeric=True)
