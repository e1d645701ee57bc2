"""Change a section's keys through a table's cells and rows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, found
from hullcollapse.editor.sheets.sheets import Sheet, panel_labels, sheets
from hullcollapse.errors import InputError, KeyPath, unknown
from hullcollapse.files.plain import plain
from hullcollapse.model.values import as_number

_SHORT_FOR_THICKNESS = ("doubler", "gauged")
Values = dict[Column, Any]


def unused_name(stem: str, taken: Sequence[Any]) -> str:
    known = {str(name).casefold() for name in taken}
    return next(name for n in count(1) if (name := f"{stem} {n}") not in known)


def add_panel(keys: Keys, panel: Keys) -> KeyPath:
    panels = keys.setdefault("panels", [])
    name = panel.get("name") or unused_name("panel", [one.get("name") for one in panels])
    panels.append({"name": name} | {k: v for k, v in panel.items() if v not in (None, "")})
    return "panels", len(panels) - 1


def write_rows(keys: Keys, sheet: Sheet, first: int, rows: Sequence[Values]) -> list[KeyPath]:
    """Those past the table's end are added, unless empty. It gives the place of each."""
    places = sheet.rows(keys)
    if sheet.form == "single" and first + len(rows) > 1:
        raise InputError(f"{sheet.title} has one value for each key")
    kept = [
        (number, values, next((v for column, v in values.items() if not column.path), None))
        for number, values in enumerate(rows, first)
        if number < len(places) or any(value is not None for value in values.values())
    ]
    if sheet.form == "of panels":
        paths = _shared_out(keys, sheet, [(number, whose) for number, _, whose in kept])
    else:
        paths = [
            _renamed(keys, places[number], name)
            if number < len(places)
            else _added(keys, sheet, name)
            for number, _, name in kept
        ]
    for path, (_, values, _) in zip(paths, kept, strict=True):
        for column, value in values.items():
            if column.path:
                _write(keys, path, column, value)
    return paths


def _shared_out(keys: Keys, sheet: Sheet, named: Sequence[tuple[int, str | None]]) -> list[KeyPath]:
    """Give these rows to the panels that they name. Each panel's keep the table's order."""
    [key], places = sheet.path, sheet.rows(keys)
    owners, rows = [int(path[1]) for path in places], [found(keys, path) for path in places]
    chosen = []
    for number, whose in named:
        if number >= len(places):
            if not whose and not keys.get("panels"):
                raise InputError("there is no panel yet; draw one, or name it in Points")
            number = len(rows)
            owners.append(owners[-1] if owners else 0)
            rows.append(["", ""] if key == "points" else {})
        if whose:
            owners[number] = _owner(keys, sheet, whose)
        chosen.append(number)
    lists, paths = defaultdict[int, list[Any]](list), list[KeyPath]()
    for owner, row in zip(owners, rows, strict=True):
        paths.append(("panels", owner, key, len(lists[owner])))
        lists[owner].append(row)
    for number, panel in enumerate(keys.get("panels", ())):
        if key == "strakes" and lists[number] and not panel.get(key) and "thickness" in panel:
            lists[number][0].setdefault("thickness", panel.pop("thickness"))
        if lists[number]:
            panel[key] = lists[number]
        elif panel.get(key):
            del panel[key]
    return [paths[number] for number in chosen]


def _owner(keys: Keys, sheet: Sheet, label: str) -> int:
    labels, wanted = panel_labels(keys), " ".join(label.split()).casefold()
    names = [str(panel.get("name")) for panel in keys.get("panels", ())]
    for own in (labels, names):
        matches = [i for i, one in enumerate(own) if one.casefold() == wanted]
        if len(matches) > 1:
            choices = " or ".join(repr(labels[i]) for i in matches[:4])
            raise InputError(f"several panels are named {label!r}; write {choices}")
        if matches:
            return matches[0]
    if sheet.name != "points":
        raise InputError(unknown("panel", label, labels))
    return int(add_panel(keys, {"name": label})[1])


def _added(keys: Keys, sheet: Sheet, whose: str | None) -> KeyPath:
    if sheet.form == "named":
        table = _made(keys, sheet.path)
        name = whose or unused_name(sheet.columns[0].key, list(table))
        _refuse_taken(name, table)
        table[name] = {}
        return (*sheet.path, name)
    if sheet.name == "loose":
        raise InputError("these lines come from an import; draw a panel instead")
    rows = keys.setdefault(str(sheet.path[0]), [])
    rows.append({})
    return (*sheet.path, len(rows) - 1)


def _refuse_taken(name: str, others: Sequence[str] | Keys) -> None:
    if name.casefold() in map(str.casefold, others):
        raise InputError(f"there is a row for {name!r} already")


def _made(keys: Keys, path: KeyPath) -> Any:
    for key in path:
        keys = keys[key] if isinstance(key, int) else keys.setdefault(key, {})  # type: ignore[index]
    return keys


def _renamed(keys: Keys, path: KeyPath, name: str | None) -> KeyPath:
    if name is None:
        return path
    table, old = found(keys, path[:-1]), str(path[-1])
    _refuse_taken(name, [key for key in table if key != old])
    found(keys, path[:-2])[path[-2]] = {name if k == old else k: v for k, v in table.items()}
    if path[0] == "materials":
        # Else they might take a grade of the old name.
        for row, key in _uses_of_materials(keys):
            if str(row[key]).casefold() == old.casefold():
                row[key] = name
    return (*path[:-1], name)


def _uses_of_materials(keys: Keys) -> Iterator[tuple[Keys, str]]:
    for sheet in sheets().values():
        columns = [one for one in sheet.columns if one.key.endswith("material")]
        for path in ((*row, *one.path) for one in columns for row in sheet.rows(keys)):
            if found(keys, path) is not None:
                yield found(keys, path[:-1]), str(path[-1])


def _follow_panel(keys: Keys, old: str, name: str) -> None:
    """Options and random variables keep to a panel whose name changes."""
    if any(str(panel.get("name")).casefold() == old.casefold() for panel in keys["panels"]):
        return
    for own in list(found(keys, ("method", "panels")) or ()):
        if own.casefold() == old.casefold():
            _renamed(keys, ("method", "panels", own), name)
    for variable in keys.get("sampling", ()):
        if isinstance(names := variable.get("panels"), list):
            names[:] = [name if str(one).casefold() == old.casefold() else one for one in names]


def _write(keys: Keys, row: KeyPath, column: Column, value: Any) -> None:
    *within, key = column.path
    path = (*row, *within)
    old, short = found(keys, (*path, key)), bool(within) and within[0] in _SHORT_FOR_THICKNESS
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
    if row[:1] == ("panels",) and len(row) == 2 and key == "name" and old and value:
        _follow_panel(keys, str(old), value)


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


def delete_rows(keys: Keys, sheet: Sheet, first: int, last: int) -> None:
    if sheet.form == "single":
        raise InputError("this table has no rows to delete; clear a cell instead")
    for path in reversed(sheet.rows(keys)[first : last + 1]):
        gone = found(keys, path)
        remove(keys, path)
        if sheet.name == "strakes" and not (panel := found(keys, path[:2])).get("strakes"):
            panel |= {"thickness": gone["thickness"]} if "thickness" in gone else {}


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
