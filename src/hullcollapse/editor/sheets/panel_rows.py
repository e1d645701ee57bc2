"""Points, strakes and stiffeners: rows that belong to a panel and can move to another panel."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import (
    EARLIER_THICKNESS,
    UNPLACED_STRAKES,
    Keys,
    folded,
    value_at,
)
from hullcollapse.editor.sheets.sheets import EditorSheet, panel_labels, sheets
from hullcollapse.errors import InputError, KeyPath, unknown

# A panel's number, or None for a strake whose panel is not named yet.
Owner = int | None


class PanelFinder:
    """Finds a panel by its name, or by a label such as `girder #7`."""

    def __init__(self, keys: Keys) -> None:
        self._keys, self.labels = keys, panel_labels(keys)
        self._numbers = defaultdict[str, list[int]](list)
        for number, panel in enumerate(keys.get("panels", ())):
            self._numbers[folded(panel.get("name"))].append(number)
        self._numbers |= {folded(label): [number] for number, label in enumerate(self.labels)}

    def matches(self, label: str) -> list[int]:
        return self._numbers.get(folded(label), [])

    def find(self, label: str, may_add: bool) -> int:
        """The number of the panel with this label. With `may_add`, an unknown panel is added."""
        matches = self.matches(label)
        if len(matches) > 1:
            choices = " or ".join(repr(self.labels[number]) for number in matches[:4])
            raise InputError(f"several panels are named {label!r}; write {choices}")
        if matches:
            return matches[0]
        if not may_add:
            raise InputError(unknown("panel", label, self.labels))
        panels = self._keys.setdefault("panels", [])
        sheets()["panels"].refuse_too_many(len(panels) + 1)
        self._numbers[folded(label)] = [len(panels)]
        panels.append({"name": label})
        return len(panels) - 1


def owner_of(path: KeyPath) -> Owner:
    """The number of the panel to which a row belongs."""
    return None if path[0] == UNPLACED_STRAKES else int(path[1])


def assign_to_panels(
    keys: Keys,
    sheet: EditorSheet,
    named: Sequence[tuple[int | None, str | None]],
    removed: Collection[int],
    notices: list[str],
) -> list[KeyPath]:
    """Assign rows to the panels that they name, and return the new path of each row.

    Each item of `named` is a row's number, or None for a new row, and the label of its panel. The
    rows of a panel keep their order in the table.
    """
    places, finder = sheet.rows(keys), PanelFinder(keys)
    owners, rows = [owner_of(path) for path in places], [value_at(keys, path) for path in places]
    chosen: list[int] = []
    for number, label in named:
        if number is None:
            if not label and not keys.get("panels"):
                raise InputError(
                    "the section has no panels yet; draw a panel, or enter its name in the "
                    "Points table"
                )
            # A new strake gets no panel by default, because it would change the panel's thickness.
            above = None if sheet.name == "strakes" else owners[-1] if owners else 0
            number = len(rows)
            owners.append(owners[chosen[-1]] if chosen else above)
            rows.append(["", ""] if sheet.name == "points" else {})
        if label:
            owners[number] = finder.find(label, may_add=sheet.name == "points")
        chosen.append(number)
    lists, paths = defaultdict[Owner, list[Any]](list), dict[int, KeyPath]()
    for number, (owner, row) in enumerate(zip(owners, rows, strict=True)):
        if number not in removed:
            start = (UNPLACED_STRAKES,) if owner is None else ("panels", owner, sheet.name)
            paths[number] = (*start, len(lists[owner]))
            lists[owner].append(row)
    panels = keys.get("panels", ())
    if sheet.name == "strakes":
        _transfer_thickness(panels, lists, notices)
        _set_list(keys, UNPLACED_STRAKES, lists[None])
    for number, panel in enumerate(panels):
        _set_list(panel, sheet.name, lists[number])
    return [paths[number] for number in chosen]


def _set_list(table: Keys, key: str, rows: list[Any]) -> None:
    if rows:
        table[key] = rows
    elif table.get(key):
        del table[key]


def _transfer_thickness(
    panels: Sequence[Keys], strakes: dict[Owner, list[Keys]], notices: list[str]
) -> None:
    """Move the thickness between a panel and its strakes, because it cannot have both."""
    # Strakes whose thickness came from their previous panel. They take the new panel's thickness.
    borrowed = set[int]()
    for number, panel in enumerate(panels):
        if panel.get("strakes") and not strakes[number]:
            first = panel["strakes"][0]
            thickness = panel.pop(EARLIER_THICKNESS, first.get("thickness"))
            if thickness is not None:
                panel.setdefault("thickness", thickness)
            shown = [strake.get("thickness") for strake in panel["strakes"]]
            if shown == [thickness]:
                borrowed.add(id(first))
            elif "thickness" in panel:
                notices.append(f"{_named(panel)} has no strakes left, and is {_thick(panel)}.")
    for number, panel in enumerate(panels):
        if strakes[number] and not panel.get("strakes") and "thickness" in panel:
            first = strakes[number][0]
            if id(first) in borrowed or "thickness" not in first:
                first["thickness"] = panel["thickness"]
            elif first["thickness"] != panel["thickness"]:
                notices.append(f"{_named(panel)} was {_thick(panel)}, and is now {_thick(first)}.")
            panel[EARLIER_THICKNESS] = panel.pop("thickness")


def _named(panel: Keys) -> str:
    return f"The panel {text_of(panel.get('name'))!r}"


def _thick(plating: Keys) -> str:
    return f"{text_of(plating['thickness'])} mm thick"


def count_stiffeners(groups: Sequence[Keys]) -> int:
    """The number of stiffeners in these rows. A row with unreadable positions counts as one."""
    total = 0
    for group in groups:
        positions = group.get("at") or group.get("at_y") or group.get("at_z")
        count = len(positions) if isinstance(positions, list) else group.get("count")
        total += count if isinstance(count, int) and count > 0 else 1
    return total
