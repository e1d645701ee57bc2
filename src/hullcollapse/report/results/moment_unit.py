"""The unit in which all of a result's tables and plots show moments. Files always use kNm."""

import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.report.results.table import Fixed, Table, shown
from hullcollapse.result import Result
from hullcollapse.sections.properties import Properties

# A heading with @ is a swept quantity, and ends in the user's name for a panel.
_IN_HEADING = re.compile(r"([^@]*[ _])kNm")


class MomentUnit(NamedTuple):
    """A unit of moment: its size in kNm, and its name."""

    kNm: float
    name: str

    @classmethod
    def suiting(cls, kNm: float) -> "MomentUnit":
        """Return the unit that suits a moment of this size."""
        return cls(1e6, "GNm") if kNm >= 5e6 else cls(1e3, "MNm") if kNm >= 5e3 else cls(1, "kNm")

    @classmethod
    def of(cls, subject: Result | Properties | np.ndarray[Any, Any]) -> "MomentUnit":
        """Return the unit for a hull's intact plastic moment, or for the largest of an array."""
        if isinstance(subject, Result):
            subject = (subject.intact or subject).section
        if isinstance(subject, Properties):
            return cls.suiting(subject.plastic_moment_kNm)
        return cls.suiting(float(np.nanmax(subject, initial=0)))

    def shown(self, kNm: float) -> str:
        """Format a moment in this unit, without the unit's name."""
        return shown(kNm / self.kNm)

    def table(self, table: Table) -> Table:
        """Convert the moments in a table from kNm to this unit.

        A cell is a moment if its column's heading ends in kNm. If a row has kNm in a column "Unit",
        all its numbers to the left of that column are moments too, except the position x/L.
        """
        matches = [_IN_HEADING.fullmatch(heading) for heading in table.headings]
        unit_column = table.headings.index("Unit") if "Unit" in table.headings else 0
        rows = []
        for row in table.rows:
            cells = [
                self._cell(cell) if match else cell
                for cell, match in zip(row, matches, strict=True)
            ]
            if unit_column and row[unit_column] == "kNm":
                for column, heading in enumerate(table.headings[:unit_column]):
                    if heading != "x/L":
                        cells[column] = self._cell(row[column])
                cells[unit_column] = self.name
            rows.append(cells)
        headings = [
            match[1] + self.name if match else heading
            for heading, match in zip(table.headings, matches, strict=True)
        ]
        return replace(table, headings=headings, rows=rows)

    def _cell(self, cell: Any) -> Any:
        if isinstance(cell, Fixed) and cell.value is not None:
            decimals = cell.decimals + round(math.log10(self.kNm))
            return Fixed(cell.value / self.kNm, decimals)
        return cell / self.kNm if isinstance(cell, float | int) else cell
