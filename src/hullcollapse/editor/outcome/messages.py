"""Errors, warnings and notes, each with the cells to which it refers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from hullcollapse.editor.outcome.evaluation import named_tables
from hullcollapse.editor.sheets.cells import read
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, schema, value_at
from hullcollapse.editor.sheets.sheets import EditorSheet, cell_value, sheets
from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.files.tables.catalogue import TABLES
from hullcollapse.findings.finding import Finding

CellAddress = tuple[EditorSheet, KeyPath, Column]
# The cell to mark for a finding that names no panel and no row, by the finding's code.
_BY_CODE: dict[str, KeyPath] = {
    "space-not-marked": ("compartments",), "hatch-closed": ("compartments",),
    "one-sided": ("symmetric",), "doubled-breadth": ("symmetric",),
    "single-side-assumed": ("ship", "double_side"), "not-gauged": ("method", "scantlings"),
    "additions-not-taken-off": ("method", "scantlings"), "no-check-made": ("ship", "type"),
    "check-not-as-gauged": ("method", "scantlings"), "draught-over-depth": ("ship", "draught_m"),
    "fails-rule-minimum": ("ship", "rule"), "above-best-estimate": ("method", "curve"),
    "fails-with-calibrated": ("method", "curve"),
    "own-loads-in-place-of-rule": ("ship", "rule"), "rule-for-other-ships": ("ship", "rule"),
}  # fmt: skip


class Messages:
    """Converts errors and findings to the page's messages, and locates their cells."""

    def __init__(self, keys: Keys) -> None:
        self._keys = keys

    @cached_property
    def _rows(self) -> dict[KeyPath, EditorSheet]:
        return {path: sheet for sheet in sheets().values() for path in sheet.rows(self._keys)}

    @cached_property
    def _first_rows(self) -> dict[KeyPath, KeyPath]:
        """The first row of each list or table, by the path of that list or table."""
        return {row[:end]: row for row in reversed(self._rows) for end in range(1, len(row))}

    def errors(self, problems: Iterable[Problem]) -> list[Keys]:
        """One message for each cell, because a row of stiffeners may repeat an error."""
        by_path, messages = defaultdict(list), []
        for problem in dict.fromkeys(problems):
            by_path[problem.path or problem].append(problem)
        for first, *others in by_path.values():
            messages.append(self._error(first))
            if others:
                messages[-1]["text"] += f" (and {len(others)} more in this row)"
        return messages

    def findings(self, findings: Iterable[Finding], prefix: str = "") -> list[Keys]:
        return [
            _message(
                finding.level,
                prefix + finding.text,
                filter(None, map(self._cell, self._paths_of(finding))),
            )
            for finding in findings
        ]

    def _error(self, problem: Problem) -> Keys:
        path = problem.path
        if self._is_unknown(path):
            row = self._cell(path[:-1])
            return _message("error", str(problem), [row] if row else []) | {"remove": path}
        panel = value_at(self._keys, path) if len(path) == 2 and path[0] == "panels" else None
        if panel is not None and ("thickness" in panel) == ("strakes" in panel):
            path = (*path, "thickness")
        cell = self._cell(path)
        if cell and path not in named_tables(self._keys) and (cause := self._unreadable(*cell)):
            if cell[0].name == "load_cases":
                name = value_at(self._keys, (*cell[1], "name"))
                cause = TABLES["load_cases"].subject(name, "") + cause
            problem = Problem(cause, (*cell[1], cell[2].key), problem.panel)
        return _message("error", str(problem), [cell] if cell else [])

    def _unreadable(self, sheet: EditorSheet, row: KeyPath, column: Column) -> str:
        """Why a cell's text cannot be read. This is more exact than the model's error."""
        text = cell_value(value_at(self._keys, row) or {}, column) if column.path else None
        if not isinstance(text, str):
            return ""
        try:
            return "" if text and read(column, text) is not None else "missing; enter a value"
        except InputError as error:
            return str(error)

    def _is_unknown(self, path: KeyPath) -> bool:
        if not path or isinstance(path[-1], int) or value_at(self._keys, path) is None:
            return False
        row = self._row(path)
        rest, columns = path[len(row) :], self._rows[row].columns
        has_rows = rest[-1:] and rest[-1] in ("points", "strakes", "stiffeners", "panels")
        if not rest or has_rows or (not row and rest[0] in schema()["properties"]):
            return False
        return not any(_share_prefix(column.path, rest) for column in columns if column.path)

    def _row(self, path: KeyPath) -> KeyPath:
        return next(path[:n] for n in range(len(path), -1, -1) if path[:n] in self._rows)

    def _cell(self, path: KeyPath) -> CellAddress | None:
        if not path:
            return None
        row = self._row(path)
        sheet, rest = self._rows[row], path[len(row) :]
        matching = [
            column
            for column in sheet.columns
            if rest and column.path and _share_prefix(column.path, rest)
        ]
        values = value_at(self._keys, row) or {}
        chosen = min(matching, key=lambda column: cell_value(values, column) is None, default=None)
        if chosen is None and rest:
            # An error in a list as a whole is marked at its first row.
            row = self._first_rows.get(path, row)
            sheet = self._rows[row]
        if chosen is None and sheet.form == "single":
            return None
        usual = sheet.columns[1 if sheet.form == "of panels" else 0]
        return sheet, row, chosen or usual

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[KeyPath]]:
        """The rows of panels, elements and materials, by their table and their name."""
        rows = defaultdict[tuple[str, str], list[KeyPath]](list)
        for number, panel in enumerate(self._keys.get("panels", ())):
            rows["panels", _folded(panel.get("name"))].append(("panels", number))
        for number, element in enumerate(self._keys.get("elements", ())):
            name = _folded(element.get("panel", "elements"))
            rows["elements", name].append(("elements", number, "panel"))
        for name in self._keys.get("materials", ()):
            rows["materials", _folded(name)].append(("materials", name))
        return rows

    def _named(self, table: str, names: Iterable[str]) -> list[KeyPath]:
        return sorted(path for name in names for path in self._by_name.get((table, name), ()))

    def _paths_of(self, finding: Finding) -> Iterator[KeyPath]:
        names, name = (
            {panel.casefold() for panel in finding.panels},
            (finding.name or "").casefold(),
        )
        for path in self._named("panels", names):
            groups = enumerate(value_at(self._keys, (*path, "stiffeners")) or ())
            numbers = [j for j, group in groups if _folded(group.get("profile")) == name]
            yield from [(*path, "stiffeners", j) for j in numbers] or [path]
        yield from self._named("elements", names)
        if names:
            return
        if finding.code in _BY_CODE:
            yield _BY_CODE[finding.code]
            return
        for number, case in enumerate(self._keys.get("damage", ())):
            if _folded(case.get("name")) in (name, _folded(finding.context.get("damage"))):
                yield "damage", number
        for number, case in enumerate(self._keys.get("load_cases", ())):
            if _folded(case.get("name")) == name:
                yield "load_cases", number
        yield from self._named("materials", [name])
        for sheet in (sheet for sheet in sheets().values() if sheet.form == "single"):
            yield from ((*sheet.path, *c.path) for c in sheet.columns if c.key.casefold() == name)


def _folded(name: object) -> str:
    return " ".join(str(name).split()).casefold()


def _share_prefix(path: KeyPath, other: KeyPath) -> bool:
    """Whether one of the two paths begins with the other."""
    return all(a == b for a, b in zip(path, other, strict=False))


def _message(level: str, text: str, cells: Iterable[CellAddress]) -> Keys:
    places = [
        {"sheet": sheet.name, "path": row, "column": column.key} for sheet, row, column in cells
    ]
    return {"level": level, "text": text, "cells": places}
