"""Match pasted rows to the rows of a table: by name if they have one, and otherwise by position."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from hullcollapse.editor.pasting.reading import PastedRows
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Entry, Values, by_position
from hullcollapse.editor.sheets.keys import Keys, folded, value_at
from hullcollapse.editor.sheets.panel_rows import PanelFinder, owner_of
from hullcollapse.editor.sheets.sheets import EditorSheet, rows_of
from hullcollapse.errors import InputError, counted

# The sets of keys that position a row of stiffeners. A row uses exactly one set.
PLACEMENTS = (("at",), ("at_y",), ("at_z",), ("first", "spacing", "count"))
# The columns that a pasted row requires in order to replace existing rows.
_REQUIRED = {"points": ("y", "z"), "strakes": ("thickness",), "stiffeners": ("profile", "side")}
# The tables in which every row must have a name.
_NAMED = ("panels", "materials", "damage", "load_cases", "options", *_REQUIRED)


@dataclass
class PastePlan:
    """The rows that a paste writes and removes."""

    entries: list[Entry] = field(default_factory=list)
    # The numbers of the rows that the pasted ones replace.
    removed: set[int] = field(default_factory=set)


def place(keys: Keys, sheet: EditorSheet, first: int, pasted: PastedRows) -> PastePlan:
    """Decide where the pasted rows go. `first` is the number of the current row."""
    name, columns = sheet.name_column, pasted.rows[0].keys()
    named = name is not None and any(row.get(name) for row in pasted.rows)
    if (
        name in columns
        and not named
        and len(columns) > 1
        and pasted.headed
        and sheet.name in _NAMED
    ):
        raise InputError(f"the pasted column {name.key!r} is empty; give each row a name")
    # A single column of names renames the rows, or moves them to other panels.
    if name is None or not named or (len(columns) == 1 and not pasted.headed):
        entries = by_position(keys, sheet, first, pasted.rows)
        if sheet.form == "of panels":
            _refuse_rows_without_panel(keys, sheet, entries)
        return PastePlan(entries)
    rows = [
        (number, row)
        for number, row in zip(pasted.numbers, pasted.rows, strict=True)
        if any(value is not None for value in row.values())
    ]
    if sheet.form == "of panels":
        return _by_panel(keys, sheet, first, rows, pasted.headed)
    return PastePlan(_by_name(keys, sheet, name, first, rows))


def _refuse_rows_without_panel(keys: Keys, sheet: EditorSheet, entries: Sequence[Entry]) -> None:
    """New rows without a panel name may only extend the panel over which they are pasted."""
    places = sheet.rows(keys)
    owners = {owner_of(places[number]) for number, _ in entries if number is not None}
    without_panel = any(number is None and not row.get(sheet.columns[0]) for number, row in entries)
    if without_panel and len(owners) != 1 and len(keys.get("panels", ())) > 1:
        raise InputError(
            "the pasted rows would be added to the table, but do not name their panel; include a "
            "column headed 'panel', or type the panel's name in a new row and paste there"
        )


def _by_name(
    keys: Keys, sheet: EditorSheet, name: Column, first: int, rows: Sequence[tuple[int, Values]]
) -> list[Entry]:
    names = [folded(row["cells"][sheet.columns.index(name)]) for row in rows_of(sheet, keys)]
    numbers, groups = defaultdict[str, list[int]](list), defaultdict[str, list[Values]](list)
    for number, known in enumerate(names):
        numbers[known].append(number)
    for line, row in rows:
        if not row[name] and sheet.name != "compartments":
            raise InputError(
                f"pasted row {line} has no {name.key}; fill it in, or leave the row out"
            )
        groups[folded(row[name])].append(row)
    landing = [*names[first:], *[""] * len(rows)]
    # Rows with a shared name or no name are matched only if the whole paste lines up with the
    # table.
    lines_up = all(
        folded(row[name]) == there or (not there and folded(row[name]) not in numbers)
        for (_, row), there in zip(rows, landing, strict=False)
    )
    repeated = any(len(group) > max(len(numbers.get(key, ())), 1) for key, group in groups.items())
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
    sheet: EditorSheet, name: str, pasted: int, present: int, labels: Sequence[str]
) -> InputError:
    if present < 2:
        return InputError(
            f"{pasted} pasted rows are named {name!r}; a name may occur only once in {sheet.title}"
        )
    advice = "write " + " and ".join(map(repr, labels[:4])) if labels else "rename them first"
    return InputError(
        f"{present} rows are named {name!r}, so it is not clear which is meant; {advice}"
    )


def _by_panel(
    keys: Keys, sheet: EditorSheet, first: int, rows: Sequence[tuple[int, Values]], headed: bool
) -> PastePlan:
    owner, finder, places = sheet.columns[0], PanelFinder(keys), sheet.rows(keys)
    existing, groups = defaultdict[Any, list[int]](list), dict[Any, list[Values]]()
    for number, path in enumerate(places):
        existing[owner_of(path)].append(number)
    label, lines_up = None, True
    for number, (line, row) in enumerate(rows, first):
        # A merged cell reaches the clipboard as its value, with empty cells below it.
        if not (label := row[owner] or label):
            raise InputError(f"pasted row {line} names no panel, and neither does any row above it")
        is_new = sheet.name == "points" and not finder.matches(label)
        panel = folded(label) if is_new else finder.find(label, may_add=False)
        groups.setdefault(panel, []).append(row | {owner: label})
        lines_up &= number >= len(places) or owner_of(places[number]) == panel
    plan, complete = PastePlan(), _is_complete(sheet, rows[0][1])
    # A complete table with headings replaces the panel's rows, wherever it is pasted.
    whole = headed and complete and (sheet.name != "stiffeners" or first < len(places))
    in_place = lines_up and not whole
    covered = range(first, first + len(rows))
    for panel, group in groups.items():
        numbers = existing.get(panel, [])
        # A row pasted at the end of the table without headings is an additional row.
        if sheet.name == "stiffeners" and (headed or first < len(places)):
            groups_there = {number: value_at(keys, places[number]) for number in numbers}
            group = [_with_one_placement(sheet, row) for row in group]
            group, numbers = _match(group, groups_there, _position, plan)
            if not complete:
                left = {number: groups_there[number] for number in numbers}
                group, numbers = _match(group, left, _profile, plan)
        if in_place:
            numbers = [number for number in numbers if number in covered][: len(group)]
        elif not headed and first in numbers:
            numbers = numbers[numbers.index(first) :]
        _fill(sheet, group, numbers, complete, in_place, plan)
    return plan


def _fill(
    sheet: EditorSheet,
    group: Sequence[Values],
    numbers: Sequence[int],
    complete: bool,
    in_place: bool,
    plan: PastePlan,
) -> None:
    """Write one panel's pasted rows into the rows `numbers`, or replace those rows."""
    # Points and strakes follow the panel's line, but rows of stiffeners come in any order.
    in_order = len(group) == len(numbers) and (sheet.name != "stiffeners" or len(group) == 1)
    if in_place or in_order or not numbers or not group:
        targets = [*numbers, *[None] * len(group)]
        plan.entries += zip(targets, group, strict=False)
    elif complete:
        plan.removed.update(numbers)
        plan.entries += [(None, row) for row in group]
    else:
        required = ", ".join(_REQUIRED[sheet.name]) + (
            " and the positions" if sheet.name == "stiffeners" else ""
        )
        raise InputError(
            f"it is not clear which of the {counted(len(numbers), 'row')} of "
            f"{group[0][sheet.columns[0]]!r} should be changed; include {required} in the paste, "
            "or paste directly over the rows to change"
        )


def _is_complete(sheet: EditorSheet, row: Values) -> bool:
    given = {column.key for column in row}
    placed = sheet.name != "stiffeners" or any(given >= set(placement) for placement in PLACEMENTS)
    return placed and given >= set(_REQUIRED[sheet.name])


def _with_one_placement(sheet: EditorSheet, row: Values) -> Values:
    """Clear the row's old positions, in any form, if the pasted row gives positions."""
    filled = {column.key for column, value in row.items() if value is not None}
    if not any(filled >= set(placement) for placement in PLACEMENTS):
        return row
    return {sheet.column(key): None for placement in PLACEMENTS for key in placement} | row


def _position(group: Keys) -> Hashable:
    texts = [text_of(group.get(placement[0])) for placement in PLACEMENTS]
    return tuple(texts) if any(texts) else None


def _profile(group: Keys) -> Hashable:
    return folded(group.get("profile")).replace(" ", "")


def _match(
    pasted: Sequence[Values],
    existing: dict[int, Keys],
    identity: Callable[[Keys], Hashable],
    plan: PastePlan,
) -> tuple[list[Values], list[int]]:
    """Pair the stiffener rows that match uniquely by `identity`.

    Return the pasted rows and the numbers of the existing rows that remain unpaired.
    """
    pairs: dict[Any, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    by_side = any(column.key == "side" for column in pasted[0]) if pasted else False
    plain_rows = [{column.key: value for column, value in row.items()} for row in pasted]
    for which, groups in enumerate((enumerate(plain_rows), existing.items())):
        for number, group in groups:
            if key := identity(group):
                pairs[key, by_side and folded(group.get("side"))][which].append(number)
    unique = {new[0]: old[0] for new, old in pairs.values() if len(new) == len(old) == 1}
    plan.entries += [(number, pasted[index]) for index, number in unique.items()]
    taken = set(unique.values())
    return (
        [row for index, row in enumerate(pasted) if index not in unique],
        [number for number in existing if number not in taken],
    )
