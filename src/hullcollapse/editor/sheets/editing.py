"""Change a section's keys by editing the cells and rows of a table."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from hullcollapse.editor.sheets import references
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, folded, value_at
from hullcollapse.editor.sheets.panel_rows import assign_to_panels, count_stiffeners
from hullcollapse.editor.sheets.sheets import FRAME_INERTIA, EditorSheet, cell_value, sheets
from hullcollapse.errors import InputError, KeyPath, counted, listed
from hullcollapse.files.plain import plain
from hullcollapse.model.values import as_number

_SHORT_FOR_THICKNESS = ("doubler", "gauged")
Values = dict[Column, Any]
# The number of a row, or None for a new row, and the values to write to it.
Entry = tuple[int | None, Values]


def unused_names(stem: str, taken: Iterable[Any]) -> Iterator[str]:
    """The names "stem 1", "stem 2" and so on that are not `taken`."""
    known = set(map(folded, taken))
    return (name for number in count(1) if (name := f"{stem} {number}") not in known)


def add_panels(keys: Keys, new: Sequence[Keys]) -> KeyPath:
    """Append panels, and name any that have no name. Return the path of the last panel."""
    panels = keys.setdefault("panels", [])
    names = unused_names("panel", (panel.get("name") for panel in (*panels, *new)))
    for panel in new:
        given = {key: value for key, value in panel.items() if value not in (None, "")}
        panels.append({"name": panel.get("name") or next(names)} | given)
    return "panels", len(panels) - 1


def by_position(keys: Keys, sheet: EditorSheet, first: int, rows: Sequence[Values]) -> list[Entry]:
    """Assign values to consecutive rows from `first`. Non-empty rows past the end are added."""
    length = len(sheet.rows(keys))
    return [
        (number if number < length else None, values)
        for number, values in enumerate(rows, first)
        if number < length or any(value is not None for value in values.values())
    ]


def write_rows(
    keys: Keys,
    sheet: EditorSheet,
    entries: Sequence[Entry],
    notices: list[str],
    removed: Collection[int] = (),
) -> list[KeyPath]:
    """Write the entries and return the path of each. They replace the `removed` rows."""
    places, new = sheet.rows(keys), sum(number is None for number, _ in entries)
    if sheet.form == "single" and new:
        raise InputError(f"the {sheet.title} table has only one value for each key")
    if new:
        sheet.refuse_too_many(len(places) + new - len(removed))
    named = [(number, values.get(sheet.columns[0])) for number, values in entries]
    old_names = [panel.get("name") for panel in keys.get("panels", ())]
    old_damage_names = [case.get("name") for case in keys.get("damage", ())]
    if sheet.form == "of panels":
        paths = assign_to_panels(keys, sheet, named, removed, notices)
    elif sheet.form == "named":
        paths = _name_rows(keys, sheet, named)
    else:
        paths = [_append_row(keys, sheet) if row is None else places[row] for row, _ in entries]
    for path, (_, values) in zip(paths, entries, strict=True):
        filled = {column.path for column, value in values.items() if value is not None}
        if {FRAME_INERTIA, FRAME_INERTIA[:1]} <= filled:
            raise InputError("give either frame or frame inertia, and leave the other empty")
        for column, value in values.items():
            if column.path:
                _write(keys, path, column, value)
    references.follow_panels(keys, old_names)
    references.follow_damage(keys, old_damage_names)
    return paths


def _append_row(keys: Keys, sheet: EditorSheet) -> KeyPath:
    if sheet.name == "loose":
        raise InputError("only an import can add rows to this table; draw a panel instead")
    rows = keys.setdefault(str(sheet.path[0]), [])
    rows.append({})
    return (*sheet.path, len(rows) - 1)


def _name_rows(
    keys: Keys, sheet: EditorSheet, named: Sequence[tuple[int | None, str | None]]
) -> list[KeyPath]:
    """Rename and add rows in a table whose rows are stored by name."""
    table = value_at(keys, sheet.path) or {}
    names, rows, chosen = list(table), list(table.values()), []
    spare = unused_names(sheet.columns[0].key, [*names, *(name for _, name in named)])
    for number, name in named:
        if number is None:
            number = len(names)
            names.append(name or next(spare))
            rows.append({})
        names[number] = name or names[number]
        chosen.append(number)
    counts = Counter(map(folded, names))
    for _, name in named:
        if name and counts[folded(name)] > 1:
            raise InputError(f"the table already has a row for {name!r}")
    if sheet.name == "materials":
        references.follow_materials(keys, dict(zip(table, names, strict=False)))
    if named:
        _put(keys, sheet.path, dict(zip(names, rows, strict=True)))
    return [(*sheet.path, names[number]) for number in chosen]


def _ensure_table(keys: Keys, path: KeyPath) -> Any:
    for key in path:
        keys = keys[key] if isinstance(key, int) else keys.setdefault(key, {})  # type: ignore[index]
    return keys


def _write(keys: Keys, row: KeyPath, column: Column, value: Any) -> None:
    *within, key = column.path
    path = (*row, *within)
    short = bool(within) and within[0] in _SHORT_FOR_THICKNESS
    if isinstance(key, int):
        point = value_at(keys, row).setdefault(within[0], []) if within else value_at(keys, row)
        point += [""] * (max(key + 1, 2) - len(point))
        point[key] = "" if value is None else value
        if point[2:] == [""]:
            del point[2]
        return
    if column.path[0] == "frame":
        # The profile and the inertia are two cells of one key. Clearing one keeps the other.
        if value is not None or cell_value(value_at(keys, row) or {}, column) is not None:
            _put(keys, (*row, "frame"), {key: value} if within and value is not None else value)
        return
    if short and not isinstance(thickness := value_at(keys, path), dict):
        if key == "thickness":
            return _put(keys, path, value)
        if thickness is not None and value is not None:
            _put(keys, path, {"thickness": thickness})
    _put(keys, (*path, key), value)


def _put(keys: Keys, path: KeyPath, value: Any) -> None:
    if value is not None:
        _ensure_table(keys, path[:-1])[path[-1]] = value
    elif value_at(keys, path) is not None:
        remove(keys, path)


def remove(keys: Keys, path: KeyPath) -> None:
    """Remove a key, and any table or list that becomes empty. An empty row is kept."""
    if not path or value_at(keys, path) is None:
        raise InputError("that key or row has already been removed")
    parent = value_at(keys, path[:-1])
    del parent[path[-1]]
    named = path[:-2] in (("materials",), ("method", "panels"))
    if not parent and len(path) > 1 and isinstance(path[-2], str) and not named:
        remove(keys, path[:-1])


def delete_rows(keys: Keys, sheet: EditorSheet, first: int, last: int, notices: list[str]) -> None:
    """Delete rows. Any effect on other tables is added to `notices`."""
    if sheet.form == "single":
        raise InputError("the rows of this table cannot be deleted; clear the value instead")
    if sheet.form == "of panels":
        assign_to_panels(keys, sheet, [], range(first, last + 1), notices)
        return
    paths = sheet.rows(keys)[first : last + 1]
    if sheet.name == "panels":
        notices += _deletion_notices([value_at(keys, path) for path in paths])
    for path in reversed(paths):
        remove(keys, path)
    if sheet.name == "materials":
        gone = {folded(path[-1]) for path in paths}
        uses = (name for _, name in references.uses_of_materials(keys) if folded(name) in gone)
        if grades := [text_of(name) for name in uses if references.is_grade(name)]:
            notices.append(
                f"{listed(grades)} now means the built-in grade, in {counted(len(grades), 'cell')}."
            )


def delete_drawn(keys: Keys, path: KeyPath, notices: list[str]) -> None:
    """Delete what is selected on the drawing, and say what it was. A strake means its panel."""
    path = path[:2] if path[2:3] == ("strakes",) else path
    sheet = next((sheet for sheet in sheets().values() if path in sheet.rows(keys)), None)
    if sheet is None:
        raise InputError("that row has already been deleted")
    row, owner = value_at(keys, path), value_at(keys, path[:2])
    name = repr(text_of(owner.get("name"))) if isinstance(owner, dict) else ""
    if sheet.name == "points" and len(owner["points"]) <= 2:
        raise InputError(f"{name} needs both of its points; to delete it, click its plating")
    number, effects = sheet.rows(keys).index(path), list[str]()
    delete_rows(keys, sheet, number, number, effects)
    if sheet.name == "stiffeners":
        what = f"{counted(count_stiffeners([row]), 'stiffener')} of {name}"
    elif sheet.name == "points":
        what = f"a point of {name}"
    else:
        what = name if sheet.name in ("panels", "damage") else f"row {number + 1} of {sheet.title}"
    notices += effects or [f"Deleted {what}."]


def _deletion_notices(panels: Sequence[Keys]) -> Iterator[str]:
    counts = {
        "stiffener": sum(count_stiffeners(panel.get("stiffeners", ())) for panel in panels),
        "strake": sum(len(panel.get("strakes", ())) for panel in panels),
    }
    if parts := [counted(number, noun) for noun, number in counts.items() if number]:
        names = listed(text_of(panel.get("name")) for panel in panels)
        yield f"Deleted {names}, with {' and '.join(parts)}. Undo restores them."


def insert_row(keys: Keys, sheet: EditorSheet, below: int) -> KeyPath:
    """Insert an empty row. A new point is placed midway between its neighbours."""
    places = sheet.rows(keys)
    if below >= len(places) or sheet.form not in ("list", "of panels") or sheet.name == "loose":
        raise InputError(
            "a row cannot be inserted here; type in the empty row at the end of the table"
        )
    *path, number = places[below]
    rows, row = value_at(keys, tuple(path)), dict[str, Any]()
    if sheet.name == "points":
        two = rows[number : int(number) + 2]
        ends = [[as_number(value_at(point, (axis,))) for point in two] for axis in (0, 1)]
        known = [[value for value in values if value is not None] for values in ends]
        middle = [plain(sum(values) / 2) for values in known if len(values) == 2]
        row = middle if len(middle) == 2 else ["", ""]  # type: ignore[assignment]
    rows.insert(int(number) + 1, row)
    return (*path, int(number) + 1)
