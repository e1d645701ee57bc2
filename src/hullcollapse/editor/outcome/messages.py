"""Errors, warnings and notes, each with the cells that it is about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from hullcollapse.editor.outcome.evaluation import named_tables
from hullcollapse.editor.sheets.cells import read
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, found, schema
from hullcollapse.editor.sheets.sheets import Sheet, cell_value, sheets
from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.findings.finding import Finding

Cell = tuple[Sheet, KeyPath, Column]
# Where to look for what a remark names, if it names no panel and no row.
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
    def __init__(self, keys: Keys) -> None:
        self._keys = keys

    @cached_property
    def _rows(self) -> dict[KeyPath, Sheet]:
        return {path: sheet for sheet in sheets().values() for path in sheet.rows(self._keys)}

    @cached_property
    def _first_rows(self) -> dict[KeyPath, KeyPath]:
        """By the path of each list or table that holds rows."""
        return {row[:end]: row for row in reversed(self._rows) for end in range(1, len(row))}

    def errors(self, problems: Iterable[Problem]) -> list[Keys]:
        """A row of stiffeners may have one fault many times, and is then told once."""
        alike, told = defaultdict(list), []
        for problem in dict.fromkeys(problems):
            alike[problem.path or problem].append(problem)
        for first, *others in alike.values():
            told.append(self._error(first))
            told[-1]["text"] += f" (and {len(others)} more there)" * bool(others)
        return told

    def findings(self, findings: Iterable[Finding], before: str = "") -> list[Keys]:
        return [
            _message(one.level, before + one.text, filter(None, map(self._cell, self._about(one))))
            for one in findings
        ]

    def _error(self, problem: Problem) -> Keys:
        path = problem.path
        if self._is_unknown(path):
            row = self._cell(path[:-1])
            return _message("error", str(problem), [row] if row else []) | {"remove": path}
        panel = found(self._keys, path) if len(path) == 2 and path[0] == "panels" else None
        if panel is not None and ("thickness" in panel) == ("strakes" in panel):
            path = (*path, "thickness")
        cell = self._cell(path)
        if cell and path not in named_tables(self._keys) and (cause := self._unreadable(*cell)):
            problem = Problem(cause, (*cell[1], cell[2].key), problem.panel)
        return _message("error", str(problem), [cell] if cell else [])

    def _unreadable(self, sheet: Sheet, row: KeyPath, column: Column) -> str:
        """Why a text was not read, which says more than the model can."""
        text = cell_value(found(self._keys, row) or {}, column) if column.path else None
        if not isinstance(text, str):
            return ""
        try:
            return "" if text and read(column, text) is not None else "missing; give it"
        except InputError as error:
            return str(error)

    def _is_unknown(self, path: KeyPath) -> bool:
        if not path or isinstance(path[-1], int) or found(self._keys, path) is None:
            return False
        row = self._row(path)
        rest, columns = path[len(row) :], self._rows[row].columns
        holds_rows = rest[-1:] and rest[-1] in ("points", "strakes", "stiffeners", "panels")
        if not rest or holds_rows or (not row and rest[0] in schema()["properties"]):
            return False
        return not any(_leads(one.path, rest) for one in columns if one.path)

    def _row(self, path: KeyPath) -> KeyPath:
        return next(path[:n] for n in range(len(path), -1, -1) if path[:n] in self._rows)

    def _cell(self, path: KeyPath) -> Cell | None:
        if not path:
            return None
        row = self._row(path)
        sheet, rest = self._rows[row], path[len(row) :]
        fitting = [one for one in sheet.columns if rest and one.path and _leads(one.path, rest)]
        values = found(self._keys, row) or {}
        own = min(fitting, key=lambda one: cell_value(values, one) is None, default=None)
        if own is None and rest:
            # A fault of a whole list stands at its first row.
            row = self._first_rows.get(path, row)
            sheet = self._rows[row]
        if own is None and sheet.form == "single":
            return None
        usual = sheet.columns[sheet.form == "of panels"]
        return sheet, row, own or usual

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[KeyPath]]:
        """The rows of panels, elements and materials, by their table and their name."""
        rows = defaultdict[tuple[str, str], list[KeyPath]](list)
        for number, panel in enumerate(self._keys.get("panels", ())):
            rows["panels", _plain(panel.get("name"))].append(("panels", number))
        for number, element in enumerate(self._keys.get("elements", ())):
            name = _plain(element.get("panel", "elements"))
            rows["elements", name].append(("elements", number, "panel"))
        for name in self._keys.get("materials", ()):
            rows["materials", _plain(name)].append(("materials", name))
        return rows

    def _named(self, table: str, names: Iterable[str]) -> list[KeyPath]:
        return sorted(path for name in names for path in self._by_name.get((table, name), ()))

    def _about(self, finding: Finding) -> Iterator[KeyPath]:
        names, name = (
            {panel.casefold() for panel in finding.panels},
            (finding.name or "").casefold(),
        )
        for path in self._named("panels", names):
            groups = enumerate(found(self._keys, (*path, "stiffeners")) or ())
            numbers = [j for j, group in groups if _plain(group.get("profile")) == name]
            yield from [(*path, "stiffeners", j) for j in numbers] or [path]
        yield from self._named("elements", names)
        if names:
            return
        if finding.code in _BY_CODE:
            yield _BY_CODE[finding.code]
            return
        for number, case in enumerate(self._keys.get("damage", ())):
            if _plain(case.get("name")) in (name, _plain(finding.context.get("damage"))):
                yield "damage", number
        yield from self._named("materials", [name])
        for sheet in (one for one in sheets().values() if one.form == "single"):
            yield from ((*sheet.path, *c.path) for c in sheet.columns if c.key.casefold() == name)


def _plain(name: object) -> str:
    return " ".join(str(name).split()).casefold()


def _leads(one: KeyPath, other: KeyPath) -> bool:
    """Whether either is the start of the other."""
    return all(a == b for a, b in zip(one, other, strict=False))


def _message(level: str, text: str, cells: Iterable[Cell]) -> Keys:
    places = [{"sheet": sheet.name, "path": row, "column": own.key} for sheet, row, own in cells]
    return {"level": level, "text": text, "cells": places}
