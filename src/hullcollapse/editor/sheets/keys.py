"""The keys of a section file as plain values, which may be wrong or unfinished."""

from functools import cache
from typing import Any

from hullcollapse.errors import InputError, KeyPath, Problem, counted
from hullcollapse.files.toml.schema import section_schema

Keys = dict[str, Any]
# These three keys are the editor's own, and are never written to a section file.
# An import's lines that have no scantlings yet.
LOOSE = "loose lines"
# Rows of Strakes whose panel has not been named yet.
UNPLACED = "strakes without a panel"
# In a panel: the thickness that it had before its first strake, and gets back after its last.
EARLIER_THICKNESS = "thickness before strakes"


@cache
def schema() -> Keys:
    return section_schema()


def table_of(about: Keys) -> Keys | None:
    """The schema of the table that this one may be."""
    names = (one["$ref"] for one in about.get("anyOf", [about]) if "$ref" in one)
    return next((schema()["$defs"][name.rpartition("/")[2]] for name in names), None)


def found(keys: Any, path: KeyPath) -> Any:
    """The value at this path, or None."""
    for key in path:
        if isinstance(keys, dict):
            keys = keys.get(key)
        elif isinstance(keys, list) and isinstance(key, int) and 0 <= key < len(keys):
            keys = keys[key]
        else:
            return None
    return keys


def of_file(keys: Keys) -> Keys:
    """Without the editor's own keys."""
    kept = {key: value for key, value in keys.items() if key not in (LOOSE, UNPLACED)}
    if "panels" in kept:
        kept["panels"] = [
            {key: value for key, value in panel.items() if key != EARLIER_THICKNESS}
            for panel in kept["panels"]
        ]
    return kept


def left_out(keys: Keys) -> list[str]:
    """The rows that are not finished, and so are in no result and no file."""
    kinds = (
        (LOOSE, "imported line", "without scantlings"),
        (UNPLACED, "strake", "without a panel"),
    )
    return [f"{counted(len(keys[key]), noun)} {why}" for key, noun, why in kinds if keys.get(key)]


def folded(name: Any) -> str:
    """A name as it is compared: letter case and extra spaces do not count."""
    return " ".join(str("" if name is None else name).split()).casefold()


def canonical(keys: Keys) -> Keys:
    """With each key spelled as in the schema. It refuses only what no table could show."""
    for key in (LOOSE, UNPLACED):
        if key in keys:
            raise InputError(Problem("unknown key", (key,)))
    return _table(keys, schema(), ())


def _table(keys: Any, about: Keys, path: KeyPath) -> Keys:
    names = {name.lower(): name for name in about["properties"]}
    names |= {"yield_stress": "yield"} if "yield" in names else {}
    own = {names.get(key.strip().lower(), key): v for key, v in _of_type(keys, dict, path).items()}
    if len(own) < len(keys):
        raise InputError(Problem("a key is given twice, in different letter case", path))
    return {k: _value(v, about["properties"].get(k, {}), (*path, k)) for k, v in own.items()}


def _value(value: Any, about: Keys, path: KeyPath) -> Any:
    if (table := table_of(about)) and (isinstance(value, dict) or "anyOf" not in about):
        return _table(value, table, path)
    if table := table_of(about.get("items", {})):
        rows = enumerate(_of_type(value, list, path))
        return [_table(one, table, (*path, number)) for number, one in rows]
    if table := table_of(about.get("additionalProperties") or {}):
        named = _of_type(value, dict, path).items()
        return {name: _table(one, table, (*path, name)) for name, one in named}
    if path[-1] == "points":
        for number, point in enumerate(_of_type(value, list, path)):
            _of_type(point, list, (*path, number))
    elif path[::2] == ("compartments", "at"):
        _of_type(value, list, path)
    return _plain(value, path)


def _plain(value: Any, path: KeyPath) -> Any:
    if isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            _plain(item, path)
    elif not isinstance(value, str | int | float):
        raise InputError(Problem("should not be a date or a time", path))
    return value


def _of_type(value: Any, kind: type, path: KeyPath) -> Any:
    if not isinstance(value, kind):
        raise InputError(Problem(f"should be a {'list' if kind is list else 'table'}", path))
    return value
