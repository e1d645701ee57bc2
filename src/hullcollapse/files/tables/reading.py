"""Build a section's keys from its tables, which are sheets of a workbook or CSV files."""

import json
import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.files.source import Source
from hullcollapse.files.tables.catalogue import SECTION_KEYS, SECTION_KEYS_OF_FORMAT_3, TABLES
from hullcollapse.files.tables.columns import SIZES, normalised_heading
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.nested_keys import FRAME_COLUMNS, column_of, frame_key
from hullcollapse.files.tables.numbers import parse_number
from hullcollapse.files.tables.plate_rows import PlateRows
from hullcollapse.files.tables.records.header import fits
from hullcollapse.files.tables.records.reader import read_records
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.model.profile import FLAT_BAR, TAKEN_AS_TEES, TEE, Profile
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import FORMAT
from hullcollapse.model.ship import RuleOverrides

_KINDS = {
    "hardcorner": "hard_corner", "corner": "hard_corner", "hc": "hard_corner",
    "stiffener": "stiffened", "stiffenedplate": "stiffened", "plating": "plate",
}  # fmt: skip
_WITH_FORMAT = TableLayout(("kind", "y", "z", "format"))


def stated_format(sheets: Mapping[str, Sequence[InputSheet]]) -> int:
    """Return the file format that the tables state. Their problems are reported later."""
    records = (
        read_records(settings, TABLES["settings"], ReadLog([]))
        if (settings := sheets.get("settings"))
        else []
    )
    if any(fits(sheet, _WITH_FORMAT) for sheet in sheets.get("elements", ())):
        records += read_records(sheets["elements"], _WITH_FORMAT, ReadLog([]))
    stated = [record.values.get("format") for record in records]
    return max(version for version in range(1, FORMAT + 1) if version == 1 or version in stated)


class SectionTables:
    """Reads the tables. `data` contains the section's keys, and `log` the problems found."""

    def __init__(self, sheets: Mapping[str, Sequence[InputSheet]], source: Source) -> None:
        self.source, self.log = source, ReadLog(source.notes)
        self.data: dict[str, Any] = {"name": source.path.resolve().stem[:100].strip() or "Section"}
        self._records: dict[KeyPath, TableRecord] = {}
        version = stated_format(sheets)
        tables = {
            name: read_records(candidates, TABLES[name].in_format(version), self.log)
            for name, candidates in sheets.items()
        }
        for name in ("plates", "elements"):
            if name in tables and not tables[name] and not self.log.problems:
                place = sheets[name][0].place
                raise InputError(f"{place}: has no rows under its header; give the {name} there")
        self._settings(tables)
        if "plates" in tables:
            rows = PlateRows(tables["plates"], self.log)
            rows.add_stiffeners(tables.get("stiffeners", []))
            self.data["panels"] = rows.panels
            self._records |= rows.records
        valid = {name: [row for row in tables.get(name, ()) if row.whole] for name in TABLES}
        self._list("elements", valid["elements"], self._element)
        self._list("load_cases", valid["load_cases"], self._load_case)
        self._list("transfer_functions", valid["transfer_functions"], dict)
        self._list("sampling", valid["sampling"], self._variable)
        self._list("wastage", valid["wastage"], self._with_panel_names)
        self._list("compartments", valid["compartments"], self._compartment)
        self._by_name(("materials",), valid["materials"], "name")
        self._by_name(("method", "panels"), valid["options"], "panel")
        self._damage(valid["damage"], len(valid["damage"]) == len(tables.get("damage", ())))
        self._curves(valid["curves"], valid["chart"])

    def locate(self, problem: Problem) -> str:
        """Word a problem with the sheet, row and column that its key came from."""
        path = problem.path
        known = next(
            (path[:n] for n in range(len(path), -1, -1) if path[:n] in self._records), None
        )
        if known is None:
            return f"{self.source.path}: {problem}"
        record = self._records[known]
        column = next((key for key in reversed(path) if key in record.cells), None)
        if nested_column := column_of(path, record.values):
            column, path = (
                nested_column if nested_column in record.cells else None,
                (*known, nested_column),
            )
        key = next((f", {k}" for k in reversed(path[len(known) :]) if isinstance(k, str)), "")
        cause = problem.cause.replace("for the whole section", "in a table named settings")
        return f"{record.at(column)}{'' if column else key}: {cause}"

    def _branch(self, path: KeyPath) -> dict[Any, Any]:
        """Return the dictionary at a key path in `data`, creating it if necessary."""
        branch: dict[Any, Any] = self.data
        for key in path:
            branch = branch.setdefault(key, {})
        return branch

    def _settings(self, tables: Mapping[str, list[TableRecord]]) -> None:
        for record in tables.get("settings", ()):
            values = {
                key: value for key, value in record.values.items() if key not in FRAME_COLUMNS
            }
            try:
                values |= frame_key(record.values)
            except InputError as error:
                self.log.problems.append(f"{record.at('frame')}: {error}")
            for key, value in values.items():
                path = () if key in (*SECTION_KEYS, *SECTION_KEYS_OF_FORMAT_3) else ("method",)
                self._branch(path)[key], self._records[*path, key] = value, record
        for record in (row for row in tables.get("ship", ()) if row.values and row.whole):
            self._records["ship",] = record
            for key, value in record.values.items():
                branch = ("overrides",) if key in RuleOverrides.model_fields else ()
                hyphens = key == "type"
                self._branch(("ship", *branch))[key] = value.replace(" ", "-") if hyphens else value
        for record in (row for row in tables.get("title_block", ()) if row.values):
            self.data["title_block"], self._records["title_block",] = record.values, record

    def _list(self, key: str, records: Sequence[TableRecord], convert: Any) -> None:
        for record in records:
            try:
                keys = convert(dict(record.values))
            except InputError as error:
                self.log.problems.append(f"{record.place}: {error}")
                continue
            self._records[key, len(self.data.setdefault(key, []))] = record
            self.data[key].append(keys)

    def _element(self, row: dict[str, Any]) -> dict[str, Any]:
        row["kind"] = _KINDS.get(normalised_heading(row["kind"]), row["kind"])
        if row.pop("format", 2) not in range(2, FORMAT + 1):
            raise InputError(f"the format should be that of the table, from 2 to {FORMAT}")
        sizes = [row.pop(name, None) for name in SIZES]
        if not any(sizes):
            return row
        if "profile" in row or None in sizes or min(sizes) < 0:
            raise InputError(f"give either profile, or all of {', '.join(SIZES)} (0 for no flange)")
        note = TAKEN_AS_TEES()
        if any(sizes[2:]) and note not in self.log.notes:
            self.log.notes.append(note)
        return row | {"profile": Profile(TEE if any(sizes[2:]) else FLAT_BAR, *sizes).spelled(6)}

    def _load_case(self, row: dict[str, Any]) -> dict[str, Any]:
        sea_state = {key: row.pop(key) for key in SeaState.model_fields if key in row}
        # `long_crested` may say "no" even in rows that have no sea state.
        return row if sea_state in ({}, {"long_crested": False}) else row | {"sea_state": sea_state}

    def _compartment(self, row: dict[str, Any]) -> dict[str, Any]:
        at = row.pop("y"), row.pop("z")
        return row | {"at": at}

    def _with_panel_names(self, row: dict[str, Any]) -> dict[str, Any]:
        if names := row.get("panels"):
            try:
                row["panels"] = json.loads(names) if names[:2] == '["' else names.split(";")
            except (ValueError, RecursionError):
                raise InputError("separate the names of panels with semicolons") from None
        return row

    def _variable(self, row: dict[str, Any]) -> dict[str, Any]:
        row = self._with_panel_names(row)
        if "parameters" in row:
            pairs = [
                pair.partition("=") for pair in re.split(r"\s*;\s*", row["parameters"]) if pair
            ]
            numbers = [parse_number(value.strip(), ".") for _, _, value in pairs]
            if not all(number and not number[1] for number in numbers) or "," in row["parameters"]:
                raise InputError("write the parameters like: loc = 1.0; scale = 0.05")
            row["parameters"] = {
                pair[0].strip(): number[0]
                for pair, number in zip(pairs, numbers, strict=True)
                if number
            }
        return row

    def _by_name(self, path: KeyPath, records: Sequence[TableRecord], column: str) -> None:
        for record in records:
            row = dict(record.values)
            name = row.pop(column)
            if name in self._branch(path):
                self.log.problems.append(f"{record.at(column)}: {name!r} is given twice; keep one")
            self._branch(path)[name], self._records[*path, name] = row, record

    def _damage(self, records: Sequence[TableRecord], all_rows_read: bool) -> None:
        """Group the rows by name into damage cases. Two rows give a box, more a polygon."""
        cases: dict[str, list[TableRecord]] = {}
        for record in records:
            name = unicodedata.normalize("NFC", record.values["name"])
            cases.setdefault(name.casefold(), []).append(record)
        for first, *others in cases.values():
            if all_rows_read and not others:
                self.log.problems.append(
                    f"{first.place}: the damage case {first.values['name']!r} has only one row; "
                    "give two rows of that name for opposite corners of a box, or a row for each "
                    "corner of an outline"
                )
        for number, corners in enumerate(rows for rows in cases.values() if len(rows) > 1):
            points = [(corner.values["y"], corner.values["z"]) for corner in corners]
            shape = "box" if len(points) == 2 else "polygon"
            case = {"name": corners[0].values["name"], shape: points}
            self.data.setdefault("damage", []).append(case)
            self._records["damage", number] = self._records["damage", number, shape] = corners[0]
            self._records |= {("damage", number, shape, i): row for i, row in enumerate(corners)}
            for corner, key in product(corners, TABLES["damage"].of_format_2):
                if key not in corner.values:
                    continue
                self._records.setdefault(("damage", number, key), corner)
                if case.setdefault(key, corner.values[key]) != corner.values[key]:
                    cause = "differs from the value in an earlier row of this case; give it once"
                    self.log.problems.append(f"{corner.at(key)}: {cause}")

    def _curves(self, curves: Sequence[TableRecord], chart: Sequence[TableRecord]) -> None:
        tables = [
            (("method", "panels", r.values["panel"], "curve_table"), r, "curves") for r in curves
        ]
        for path, record, table in tables + [(("method", "chart"), r, "chart") for r in chart]:
            rows = self._branch(path[:-1]).setdefault(path[-1], [])
            self._records[*path, len(rows)] = record
            for start in (path, path[:3]):
                self._records.setdefault(start, record)
            rows.append([record.values[name] for name in TABLES[table].required if name != "panel"])
