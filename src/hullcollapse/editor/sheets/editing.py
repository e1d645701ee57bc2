"""Change a section's keys through a table's cells and rows."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from hullcollapse.editor.sheets import references
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, folded, found
from hullcollapse.editor.sheets.panel_rows import count_stiffeners, share_out
from hullcollapse.editor.sheets.sheets import Sheet
from hullcollapse.errors import InputError, KeyPath, counted, listed
from hullcollapse.files.plain import plain
from hullcollapse.model.values import as_number

_SHORT_FOR_THICKNESS = ("doubler", "gauged")
Values = dict[Column, Any]
# The number of a row, or None for a new row, with the values that it is to get.
Entry = tuple[int | None, Values]


def unused_names(stem: str, taken: Iterable[Any]) -> Iterator[str]:
    known = set(map(folded, taken))
    return (name for number in count(1) if (name := f"{stem} {number}") not in known)


def add_panels(keys: Keys, new: Sequence[Keys]) -> KeyPath:
    """Those without a name get one. It returns the path of the last."""
    panels = keys.setdefault("panels", [])
    names = unused_names("panel", (panel.get("name") for panel in (*panels, *new)))
    for panel in new:
        given = {key: value for key, value in panel.items() if value not in (None, "")}
        panels.append({"name": panel.get("name") or next(names)} | given)
    return "panels", len(panels) - 1


def by_position(keys: Keys, sheet: Sheet, first: int, rows: Sequence[Values]) -> list[Entry]:
    """From the row `first` on. Rows past the table's end are new, unless they are empty."""
    length = len(sheet.rows(keys))
    return [
        (number if number < length else None, values)
        for number, values in enumerate(rows, first)
        if number < length or any(value is not None for value in values.values())
    ]


def write_rows(
    keys: Keys,
    sheet: Sheet,
    entries: Sequence[Entry],
    notices: list[str],
    removed: Collection[int] = (),
) -> list[KeyPath]:
    """Write the entries, and return the path of each. `removed` are rows that they replace."""
    places, new = sheet.rows(keys), sum(number is None for number, _ in entries)
    if sheet.form == "single" and new:
        raise InputError(f"{sheet.title} has one value for each key")
    if new:
        sheet.refuse_too_many(len(places) + new - len(removed))
    named = [(number, values.get(sheet.columns[0])) for number, values in entries]
    old_names = [panel.get("name") for panel in keys.get("panels", ())]
    if sheet.form == "of panels":
        paths = share_out(keys, sheet, named, removed, notices)
    elif sheet.form == "named":
        paths = _name_rows(keys, sheet, named)
    else:
        paths = [_added(keys, sheet) if row is None else places[row] for row, _ in entries]
    for path, (_, values) in zip(paths, entries, strict=True):
        for column, value in values.items():
            if column.path:
                _write(keys, path, column, value)
    references.follow_panels(keys, old_names)
    return paths


def _added(keys: Keys, sheet: Sheet) -> KeyPath:
    if sheet.name == "loose":
        raise InputError("these lines come from an import; draw a panel instead")
    rows = keys.setdefault(str(sheet.path[0]), [])
    rows.append({})
    return (*sheet.path, len(rows) - 1)


def _name_rows(
    keys: Keys, sheet: Sheet, named: Sequence[tuple[int | None, str | None]]
) -> list[KeyPath]:
    """Rename and add rows of a table that is kept by name."""
    table = found(keys, sheet.path) or {}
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
            raise InputError(f"there is a row for {name!r} already")
    if sheet.name == "materials":
        references.follow_materials(keys, dict(zip(table, names, strict=False)))
    if named:
        _put(keys, sheet.path, dict(zip(names, rows, strict=True)))
    return [(*sheet.path, names[number]) for number in chosen]


def _made(keys: Keys, path: KeyPath) -> Any:
    for key in path:
        keys = keys[key] if isinstance(key, int) else keys.setdefault(key, {})  # type: ignore[index]
    return keys


def _write(keys: Keys, row: KeyPath, column: Column, value: Any) -> None:
    *within, key = column.path
    path = (*row, *within)
    short = bool(within) and within[0] in _SHORT_FOR_THICKNESS
    if isinstance(key, int):
        point = found(keys, row).setdefault(within[0], []) if within else found(keys, row)
        point += [""] * (max(key + 1, 2) - len(point))
        point[key] = "" if value is None else value
        del point[2 if point[2:] == [""] else len(point) :]
        return
    if short and not isinstance(own := found(keys, path), dict):
        if key == "thickness":
            return _put(keys, path, value)
        if own is not None and value is not None:
            _put(keys, path, {"thickness": own})
    _put(keys, (*path, key), value)


def _put(keys: Keys, path: KeyPath, value: Any) -> None:
    if value is not None:
        _made(keys, path[:-1])[path[-1]] = value
    elif found(keys, path) is not None:
        remove(keys, path)


def remove(keys: Keys, path: KeyPath) -> None:
    """With the tables and lists that it leaves empty. A row stays, even if it is empty."""
    if not path or found(keys, path) is None:
        raise InputError("that is no longer there")
    parent = found(keys, path[:-1])
    del parent[path[-1]]
    named = path[:-2] in (("materials",), ("method", "panels"))
    if not parent and len(path) > 1 and isinstance(path[-2], str) and not named:
        remove(keys, path[:-1])


def delete_rows(keys: Keys, sheet: Sheet, first: int, last: int, notices: list[str]) -> None:
    """`notices` gain what went with the rows, or changed with them, in other tables."""
    if sheet.form == "single":
        raise InputError("this table has no rows to delete; clear a cell instead")
    if sheet.form == "of panels":
        share_out(keys, sheet, [], range(first, last + 1), notices)
        return
    paths = sheet.rows(keys)[first : last + 1]
    if sheet.name == "panels":
        notices += _going_with([found(keys, path) for path in paths])
    for path in reversed(paths):
        remove(keys, path)
    if sheet.name == "materials":
        gone = {folded(path[-1]) for path in paths}
        uses = (name for _, name in references.uses_of_materials(keys) if folded(name) in gone)
        if grades := [text_of(name) for name in uses if references.is_grade(name)]:
            notices.append(
                f"{listed(grades)} now means the built-in grade, in {counted(len(grades), 'cell')}."
            )


def _going_with(panels: Sequence[Keys]) -> Iterator[str]:
    counts = {
        "stiffener": sum(count_stiffeners(panel.get("stiffeners", ())) for panel in panels),
        "strake": sum(len(panel.get("strakes", ())) for panel in panels),
    }
    if parts := [counted(number, noun) for noun, number in counts.items() if number]:
        names = listed(text_of(panel.get("name")) for panel in panels)
        yield f"Deleted {names}, with {' and '.join(parts)}. Undo brings them back."


def insert_row(keys: Keys, sheet: Sheet, below: int) -> KeyPath:
    """A new point halves its leg. Any other row starts empty."""
    places = sheet.rows(keys)
    if below >= len(places) or sheet.form not in ("list", "of panels") or sheet.name == "loose":
        raise InputError("type in the empty row at the end of the table")
    *path, number = places[below]
    rows, row = found(keys, tuple(path)), dict[str, Any]()
    if sheet.name == "points":
        two = rows[number : int(number) + 2]
        ends = [[as_number(found(point, (axis,))) for point in two] for axis in (0, 1)]
        middle = [plain(sum(own) / 2) for own in ends if len(own) == 2 and None not in own]  # type: ignore[arg-type]
        row = middle if len(middle) == 2 else ["", ""]  # type: ignore[assignment]
    rows.insert(int(number) + 1, row)
    return (*path, int(number) + 1)
