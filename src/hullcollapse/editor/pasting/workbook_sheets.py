"""Paste the workbook sheets `plates` and `stiffeners`, which give members by coordinates."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from hullcollapse.editor.pasting.clipboard import Clipboard
from hullcollapse.editor.pasting.stiffener_roots import add_groups, attach_to_panels, roots
from hullcollapse.editor.pasting.summary import tallied
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import Keys, folded
from hullcollapse.editor.sheets.panel_rows import count_stiffeners
from hullcollapse.editor.sheets.sheets import sheets
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted
from hullcollapse.files.plain import plain
from hullcollapse.files.tables.catalogue import TABLES
from hullcollapse.files.tables.plate_rows import PlateRows
from hullcollapse.files.tables.records.header import header_row
from hullcollapse.files.tables.records.reader import read_records
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.writing import section_tables
from hullcollapse.files.toml.joined_panels import INHERITED, joined
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import FORMAT
from hullcollapse.model.values import as_number


class WorkbookPaste:
    """A pasted `plates` or `stiffeners` sheet.

    A panel is left unchanged if its pasted rows equal the rows that a workbook of the current
    `structure` would have.
    """

    def __init__(
        self, keys: Keys, table: str, clipboard: Clipboard, structure: Structure | None
    ) -> None:
        self.keys, self.log = keys, ReadLog([])
        layout = TABLES[table].in_format(FORMAT)
        self.records = read_records([clipboard], layout, self.log)
        self._refuse_problems()
        if not self.records:
            raise InputError("the clipboard contains headings but no values")
        header = clipboard.head[header_row(clipboard, layout)[1]][1]
        self.columns = {match[0] for cell in header if (match := layout.recognise(cell))}
        if structure and structure.section.panels:
            rows = section_tables(structure, with_empty=True)[table]
            texts = [[text_of(cell) for cell in row] for row in rows]
            present = self._by_panel(read_records([Clipboard(texts)], layout, ReadLog([])))
            same = {k for k, rows in self._by_panel(self.records).items() if rows == present[k]}
            self.records = [r for r in self.records if folded(r.values.get("panel")) not in same]

    def _by_panel(self, records: Sequence[TableRecord]) -> dict[str, list[str]]:
        rows = defaultdict(list)
        for record in records:
            # A spreadsheet copies coordinates as it shows them, with few decimals.
            values = {
                name: round(value, 1) + 0.0 if name[0] in "yz" else value
                for name, value in sorted(record.values.items())
                if name in self.columns
            }
            rows[folded(record.values.get("panel"))].append(repr(values))
        return defaultdict(list, {name: sorted(texts) for name, texts in rows.items()})

    def _refuse_problems(self) -> None:
        if self.log.problems:
            raise InputError(*self.log.problems)

    def paste_plates(self) -> Iterator[str]:
        """Replace the panels that the rows name. Their stiffeners keep their coordinates."""
        rows = PlateRows(self.records, self.log)
        self._refuse_problems()
        new, old = defaultdict[str, list[Keys]](list), defaultdict[str, list[Keys]](list)
        material, materials = text_of(self.keys.get("material")), self.keys.get("materials", {})
        for panel in joined([Panel(**keys) for keys in rows.panels], material, materials):
            new[folded(panel.name)].append(plain(panel))
        for keys in self.keys.get("panels", ()):
            old[folded(keys.get("name"))].append(keys)
        replaced = [panel for name in new for panel in old.get(name, ())]
        sheets()["panels"].refuse_too_many(
            sum(map(len, (*old.values(), *new.values()))) - len(replaced)
        )
        lost = sum(self._carry_over(old.get(name, []), panels) for name, panels in new.items())
        added = [text_of(panel["name"]) for name in new if name not in old for panel in new[name]]
        panels, waiting = list[Keys](), dict(new)
        for keys in self.keys.get("panels", ()):
            name = folded(keys.get("name"))
            panels += waiting.pop(name, []) if name in new else [keys]
        self.keys["panels"] = panels + [panel for group in waiting.values() for panel in group]
        if replaced:
            yield f"Replaced the plates of {tallied(text_of(keys['name']) for keys in replaced)}."
        if added:
            yield f"Added {counted(len(added), 'panel')}: {tallied(added)}."
        if lost:
            yield f"Removed {counted(lost, 'stiffener')} that the new plating does not reach."

    def _carry_over(self, old: Sequence[Keys], new: Sequence[Keys]) -> int:
        """Copy to the new panels what the paste does not give.

        Return the number of stiffeners that are not on the new plating.
        """
        given = {*self.columns, "name", "points", "strakes", "stiffeners", "openings"}
        if "frame_inertia" in self.columns:
            given.add("frame")
        unpasted = [{k: v for k, v in keys.items() if k not in given} for keys in old]
        unpasted = [{k: v for k, v in keys.items() if k in Panel.model_fields} for keys in unpasted]
        records, groups = [], []
        for panel in new:
            if "material" in panel and folded(panel["material"]) == folded(
                self.keys.get("material")
            ):
                del panel["material"]
        unmatched = {_rounded_points(panel): panel for panel in new}
        for keys, rest in zip(old, unpasted, strict=True):
            if match := unmatched.pop(_rounded_points(keys), None):
                match |= rest
                if "opening" not in self.columns and "openings" in keys:
                    match["openings"] = keys["openings"]
                for group in keys.get("stiffeners", ()):
                    match.setdefault("stiffeners", []).append(self._moved(group, keys, match))
                continue
            for group in keys.get("stiffeners", ()):
                for record, moved in roots(keys, group):
                    records.append(record)
                    groups.append((moved, keys))
        if unmatched and any(rest != unpasted[0] for rest in unpasted):
            raise InputError(
                f"the panels named {new[0]['name']!r} differ in columns that were not pasted; copy "
                "all the columns of the sheet"
            )
        for panel in unmatched.values() if old else ():
            panel |= unpasted[0]
        attached = attach_to_panels(new, records, ReadLog([])) if records else {}
        add_groups(
            [
                (panel, self._moved(groups[number][0], groups[number][1], panel), row["at"])
                for number, (panel, row) in sorted(attached.items())
            ]
        )
        return len(records) - len(attached)

    def _moved(self, group: Keys, old: Keys, new: Keys) -> Keys:
        kept = {}
        for key in INHERITED:
            before, after = (panel.get(key, self.keys.get(key)) for panel in (old, new))
            unused = key == "efficiency" and group.get("continuous") is False
            if key not in group and before not in (None, after) and not unused:
                kept[key] = before
        return group | kept

    def paste_stiffeners(self, adding: bool) -> Iterator[str]:
        """Replace the stiffeners of the panels concerned, or with `adding`, add to them."""
        if not (panels := self.keys.get("panels")):
            raise InputError("the section has no plating yet; paste the plates sheet first")
        attached = [
            pair for _, pair in sorted(attach_to_panels(panels, self.records, self.log).items())
        ]
        self._refuse_problems()
        affected = {id(panel): panel for panel, _ in attached}
        if not adding:
            names = {folded(record.values.get("panel")) for record in self.records}
            affected |= {id(panel): panel for panel in panels if folded(panel.get("name")) in names}
        removed = [] if adding else [g for p in affected.values() for g in p.pop("stiffeners", ())]
        for panel, row in attached:
            if folded(row.get("material")) == folded(
                panel.get("material", self.keys.get("material"))
            ):
                row.pop("material", None)
        add_groups([(panel, row, row.pop("at")) for panel, row in attached])
        if attached:
            where = tallied(text_of(panel.get("name")) for panel, _ in attached)
            yield f"Added {counted(len(attached), 'stiffener')}, on {where}."
        if removed:
            yield (
                f"Removed {counted(count_stiffeners(removed), 'previous stiffener')} from those "
                "panels."
            )


def _rounded_points(panel: Keys) -> tuple[Any, ...]:
    numbers = ([as_number(value) for value in point] for point in panel.get("points", ()))
    return tuple(tuple(value and round(value, 1) for value in point) for point in numbers)
