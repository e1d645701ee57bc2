"""The keys of a section file as plain values, which may be invalid or incomplete."""

from datetime import date
from functools import cache
from typing import Any

from hullcollapse.errors import InputError, KeyPath, Problem, counted
from hullcollapse.files.toml.schema import section_schema
from hullcollapse.model.title_block import date_text

Keys = dict[str, Any]
# The next four keys exist only in the editor and its recovery files, never in a section file.
# Imported lines that have no scantlings yet.
LOOSE_LINES = "loose lines"
# Rows of Strakes whose panel has not been named yet.
UNPLACED_STRAKES = "strakes without a panel"
# A panel's thickness before its first strake was added. Deleting the last strake restores it.
EARLIER_THICKNESS = "thickness before strakes"
# The section's shape before the y or z of the point that was last typed began to change.
POINT_BEFORE_TYPING = "point before typing"
_EDITOR_ONLY = (LOOSE_LINES, UNPLACED_STRAKES, POINT_BEFORE_TYPING)


@cache
def schema() -> Keys:
    return section_schema()


def table_of(definition: Keys) -> Keys | None:
    """The schema of the table to which a key's definition refers, or None."""
    names = (form["$ref"] for form in definition.get("anyOf", [definition]) if "$ref" in form)
    return next((schema()["$defs"][name.rpartition("/")[2]] for name in names), None)


def value_at(keys: Any, path: KeyPath) -> Any:
    """The value at this path, or None."""
    for key in path:
        if isinstance(keys, dict):
            keys = keys.get(key)
        elif isinstance(keys, list) and isinstance(key, int) and 0 <= key < len(keys):
            keys = keys[key]
        else:
            return None
    return keys


def file_keys(keys: Keys) -> Keys:
    """The keys without those that exist only in the editor."""
    kept = {key: value for key, value in keys.items() if key not in _EDITOR_ONLY}
    if "panels" in kept:
        kept["panels"] = [
            {key: value for key, value in panel.items() if key != EARLIER_THICKNESS}
            for panel in kept["panels"]
        ]
    return kept


def unfinished_rows(keys: Keys) -> list[str]:
    """Descriptions of the unfinished rows, which are omitted from results and saved files."""
    kinds = (
        (LOOSE_LINES, "imported line", "without scantlings"),
        (UNPLACED_STRAKES, "strake", "without a panel"),
    )
    return [f"{counted(len(keys[key]), noun)} {why}" for key, noun, why in kinds if keys.get(key)]


def folded(name: Any) -> str:
    """A name in the form used for comparison, which ignores letter case and extra spaces."""
    return " ".join(str("" if name is None else name).split()).casefold()


def canonical(keys: Keys) -> Keys:
    """Spell each key as in the schema. Only input that no table can show is refused."""
    for key in _EDITOR_ONLY:
        if key in keys:
            raise InputError(Problem("unknown key", (key,)))
    return _table(keys, schema(), ())


def _table(keys: Any, definition: Keys, path: KeyPath) -> Keys:
    names = {name.lower(): name for name in definition["properties"]}
    names |= {"yield_stress": "yield"} if "yield" in names else {}
    renamed = {
        names.get(key.strip().lower(), key): v for key, v in _require_type(keys, dict, path).items()
    }
    if len(renamed) < len(keys):
        raise InputError(Problem("a key is given twice, in different letter case", path))
    return {
        k: _value(v, definition["properties"].get(k, {}), (*path, k)) for k, v in renamed.items()
    }


def _value(value: Any, definition: Keys, path: KeyPath) -> Any:
    if (table := table_of(definition)) and (isinstance(value, dict) or "anyOf" not in definition):
        return _table(value, table, path)
    if table := table_of(definition.get("items", {})):
        rows = enumerate(_require_type(value, list, path))
        return [_table(row, table, (*path, number)) for number, row in rows]
    if table := table_of(definition.get("additionalProperties") or {}):
        named = _require_type(value, dict, path).items()
        return {name: _table(row, table, (*path, name)) for name, row in named}
    if path[-1] == "points":
        for number, point in enumerate(_require_type(value, list, path)):
            _require_type(point, list, (*path, number))
    elif path[::2] == ("compartments", "at"):
        _require_type(value, list, path)
    elif path[0] == "title_block" and isinstance(value, date):
        return date_text(value)
    return _plain(value, path)


def _plain(value: Any, path: KeyPath) -> Any:
    if isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            _plain(item, path)
    elif not isinstance(value, str | int | float):
        raise InputError(Problem("should not be a date or a time", path))
    return value


def _require_type(value: Any, kind: type, path: KeyPath) -> Any:
    if not isinstance(value, kind):
        raise InputError(Problem(f"should be a {'list' if kind is list else 'table'}", path))
    return value
