"""Which row each pasted row goes to: the one that its name says, wherever it was pasted."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from hullcollapse.editor.pasting.reading import Pasted
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Entry, Values, by_position
from hullcollapse.editor.sheets.keys import Keys, folded, found
from hullcollapse.editor.sheets.panel_rows import PanelFinder, owner_of
from hullcollapse.editor.sheets.sheets import Sheet, rows_of
from hullcollapse.errors import InputError, counted

# The ways to place a row of stiffeners. It has exactly one.
PLACEMENTS = (("at",), ("at_y",), ("at_z",), ("first", "spacing", "count"))
# The columns without which a pasted row cannot stand on its own.
_NEEDED = {"points": ("y", "z"), "strakes": ("thickness",), "stiffeners": ("profile", "side")}
# The tables in which every row must have a name.
_NAMED = ("panels", "materials", "damage", "options", *_NEEDED)


@dataclass
class Placing:
    entries: list[Entry] = field(default_factory=list)
    # The numbers of the rows that the pasted ones replace.
    removed: set[int] = field(default_factory=set)


def place(keys: Keys, sheet: Sheet, first: int, pasted: Pasted) -> Placing:
    """`first` is the current row."""
    name, columns = sheet.name_column, pasted.rows[0].keys()
    named = name is not None and any(row.get(name) for row in pasted.rows)
    if (
        name in columns
        and not named
        and len(columns) > 1
        and pasted.headed
        and sheet.name in _NAMED
    ):
        raise InputError(f"the pasted column {name.key!r} is empty; name each row")
    # A lone column of names is how rows are renamed, or given to other panels.
    if name is None or not named or (len(columns) == 1 and not pasted.headed):
        entries = by_position(keys, sheet, first, pasted.rows)
        if sheet.form == "of panels":
            _refuse_unowned(keys, sheet, entries)
        return Placing(entries)
    rows = [
        (number, row)
        for number, row in zip(pasted.numbers, pasted.rows, strict=True)
        if any(value is not None for value in row.values())
    ]
    if sheet.form == "of panels":
        return _by_panel(keys, sheet, first, rows, pasted.headed)
    return Placing(_by_name(keys, sheet, name, first, rows))


def _refuse_unowned(keys: Keys, sheet: Sheet, entries: Sequence[Entry]) -> None:
    """New rows with no panel's name may only continue the panel that they are pasted over."""
    places = sheet.rows(keys)
    owners = {owner_of(places[number]) for number, _ in entries if number is not None}
    unowned = any(number is None and not row.get(sheet.columns[0]) for number, row in entries)
    if unowned and len(owners) != 1 and len(keys.get("panels", ())) > 1:
        raise InputError(
            "the pasted rows would add to the table, but do not say their panel; copy a column "
            "headed 'panel' with them, or type the panel in a new row and paste there"
        )


def _by_name(
    keys: Keys, sheet: Sheet, name: Column, first: int, rows: Sequence[tuple[int, Values]]
) -> list[Entry]:
    names = [folded(row["cells"][sheet.columns.index(name)]) for row in rows_of(sheet, keys)]
    numbers, groups = defaultdict[str, list[int]](list), defaultdict[str, list[Values]](list)
    for number, known in enumerate(names):
        numbers[known].append(number)
    for line, row in rows:
        if not row[name] and sheet.name != "compartments":
            raise InputError(f"pasted row {line} has no {name.key}; give one, or leave the row out")
        groups[folded(row[name])].append(row)
    landing = [*names[first:], *[""] * len(rows)]
    # Rows that share a name, or have none, are told apart only if the whole paste lines up.
    lines_up = all(
        folded(row[name]) == there or (not there and folded(row[name]) not in numbers)
        for (_, row), there in zip(rows, landing, strict=False)
    )
    repeated = any(len(group) > len(numbers.get(key, "1")) for key, group in groups.items())
    if lines_up and (sheet.name == "compartments" or not repeated):
        return by_position(keys, sheet, first, [row for _, row in rows])
    finder, entries = PanelFinder(keys), list[Entry]()
    for key, group in groups.items():
        targets = finder.matches(key) if sheet.name == "panels" else numbers.get(key, [])
        if not key or (not targets and (len(group) == 1 or sheet.name == "compartments")):
            entries += [(None, row) for row in group]
            continue
        if len(group) != len(targets) or any(row != group[0] for row in group):
            labels = [finder.labels[i] for i in targets] if sheet.name == "panels" else []
            raise _ambiguous(sheet, text_of(group[0][name]), len(group), len(targets), labels)
        # The name stays as it is spelled in the table.
        values = {column: value for column, value in group[0].items() if column != name}
        entries += [(target, values) for target in targets]
    return entries


def _ambiguous(
    sheet: Sheet, name: str, pasted: int, present: int, labels: Sequence[str]
) -> InputError:
    if present < 2:
        return InputError(f"{pasted} pasted rows are named {name!r}; {sheet.title} takes only one")
    advice = "write " + " and ".join(map(repr, labels[:4])) if labels else "rename them first"
    return InputError(f"{present} rows are named {name!r}, so it is not clear which; {advice}")


def _by_panel(
    keys: Keys, sheet: Sheet, first: int, rows: Sequence[tuple[int, Values]], headed: bool
) -> Placing:
    owner, finder, places = sheet.columns[0], PanelFinder(keys), sheet.rows(keys)
    existing, groups = defaultdict[Any, list[int]](list), dict[Any, list[Values]]()
    for number, path in enumerate(places):
        existing[owner_of(path)].append(number)
    label, lines_up = None, True
    for number, (line, row) in enumerate(rows, first):
        # A merged cell reaches the clipboard as its value, with empty cells below it.
        if not (label := row[owner] or label):
            raise InputError(f"pasted row {line} names no panel, and has no row above it that does")
        is_new = sheet.name == "points" and not finder.matches(label)
        panel = folded(label) if is_new else finder.find(label, may_add=False)
        groups.setdefault(panel, []).append(row | {owner: label})
        lines_up &= number >= len(places) or owner_of(places[number]) == panel
    placing, complete = Placing(), _is_complete(sheet, rows[0][1])
    # A table with headings is a whole, and where it is pasted says nothing about it.
    whole = headed and complete and (sheet.name != "stiffeners" or first < len(places))
    in_place = lines_up and not whole
    covered = range(first, first + len(rows))
    for panel, group in groups.items():
        numbers = existing.get(panel, [])
        # A row that is copied to the end of the table is meant as a second one.
        if sheet.name == "stiffeners" and (headed or first < len(places)):
            groups_there = {number: found(keys, places[number]) for number in numbers}
            group = [_with_one_placement(sheet, row) for row in group]
            group, numbers = _match(group, groups_there, _position, placing)
            if not complete:
                left = {number: groups_there[number] for number in numbers}
                group, numbers = _match(group, left, _profile, placing)
        if in_place:
            numbers = [number for number in numbers if number in covered][: len(group)]
        elif not headed and first in numbers:
            numbers = numbers[numbers.index(first) :]
        _fill(sheet, group, numbers, complete, in_place, placing)
    return placing


def _fill(
    sheet: Sheet,
    group: Sequence[Values],
    numbers: Sequence[int],
    complete: bool,
    in_place: bool,
    placing: Placing,
) -> None:
    """Write one panel's pasted rows over the rows `numbers`, or else in their stead."""
    # Points and strakes follow the panel's line, but rows of stiffeners come in any order.
    in_order = len(group) == len(numbers) and (sheet.name != "stiffeners" or len(group) == 1)
    if in_place or in_order or not numbers or not group:
        targets = [*numbers, *[None] * len(group)]
        placing.entries += zip(targets, group, strict=False)
    elif complete:
        placing.removed.update(numbers)
        placing.entries += [(None, row) for row in group]
    else:
        needed = ", ".join(_NEEDED[sheet.name]) + (
            " and the positions" if sheet.name == "stiffeners" else ""
        )
        raise InputError(
            f"it is not clear which of the {counted(len(numbers), 'row')} of "
            f"{group[0][sheet.columns[0]]!r} the paste is for; paste {needed} too, or paste over "
            "those very rows"
        )


def _is_complete(sheet: Sheet, row: Values) -> bool:
    given = {column.key for column in row}
    placed = sheet.name != "stiffeners" or any(given >= set(way) for way in PLACEMENTS)
    return placed and given >= set(_NEEDED[sheet.name])


def _with_one_placement(sheet: Sheet, row: Values) -> Values:
    """Pasted positions replace those that the row had, in whichever way they were given."""
    filled = {column.key for column, value in row.items() if value is not None}
    if not any(filled >= set(way) for way in PLACEMENTS):
        return row
    return {sheet.column(key): None for way in PLACEMENTS for key in way} | row


def _position(group: Keys) -> Hashable:
    texts = [text_of(group.get(way[0])) for way in PLACEMENTS]
    return tuple(texts) if any(texts) else None


def _profile(group: Keys) -> Hashable:
    return folded(group.get("profile")).replace(" ", "")


def _match(
    pasted: Sequence[Values],
    existing: dict[int, Keys],
    identity: Callable[[Keys], Hashable],
    placing: Placing,
) -> tuple[list[Values], list[int]]:
    """Pair the rows of stiffeners that have one identity, and return those left on each side."""
    pairs: dict[Any, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    by_side = any(column.key == "side" for column in pasted[0]) if pasted else False
    plain_rows = [{column.key: value for column, value in row.items()} for row in pasted]
    for which, groups in enumerate((enumerate(plain_rows), existing.items())):
        for number, group in groups:
            if key := identity(group):
                pairs[key, by_side and folded(group.get("side"))][which].append(number)
    unique = {new[0]: old[0] for new, old in pairs.values() if len(new) == len(old) == 1}
    placing.entries += [(number, pasted[index]) for index, number in unique.items()]
    taken = set(unique.values())
    return (
        [row for index, row in enumerate(pasted) if index not in unique],
        [number for number in existing if number not in taken],
    )
