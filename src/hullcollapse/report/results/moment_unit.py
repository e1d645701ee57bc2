"""The one unit in which a result's tables and plots show moments. Files keep kNm."""

import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.analysis import Result
from hullcollapse.report.results.table import Fixed, Table, shown
from hullcollapse.sections.properties import Properties

# A heading with @ is a swept quantity, and ends in the user's name for a panel.
_IN_HEADING = re.compile(r"([^@]*[ _])kNm")


class MomentUnit(NamedTuple):
    kNm: float
    name: str

    @classmethod
    def suiting(cls, kNm: float) -> "MomentUnit":
        return cls(1e6, "GNm") if kNm >= 5e6 else cls(1e3, "MNm") if kNm >= 5e3 else cls(1, "kNm")

    @classmethod
    def of(cls, subject: Result | Properties | np.ndarray[Any, Any]) -> "MomentUnit":
        """For a hull by its intact plastic moment, and for a study's moments by the greatest."""
        if isinstance(subject, Result):
            subject = (subject.intact or subject).section
        if isinstance(subject, Properties):
            return cls.suiting(subject.plastic_moment_kNm)
        return cls.suiting(float(np.nanmax(subject, initial=0)))

    def shown(self, kNm: float) -> str:
        return shown(kNm / self.kNm)

    def table(self, table: Table) -> Table:
        """Moments are known by their column's heading, or stand before kNm in a column Unit.
        A station's position, x/L, may stand there too."""
        named = [_IN_HEADING.fullmatch(heading) for heading in table.headings]
        at = table.headings.index("Unit") if "Unit" in table.headings else 0
        rows = []
        for row in table.rows:
            own = [self._cell(cell) if n else cell for cell, n in zip(row, named, strict=True)]
            if at and row[at] == "kNm":
                before = zip(row[:at], table.headings, strict=False)
                own[: at + 1] = [
                    *(c if h == "x/L" else self._cell(c) for c, h in before),
                    self.name,
                ]
            rows.append(own)
        pairs = zip(table.headings, named, strict=True)
        return replace(table, headings=[n[1] + self.name if n else h for h, n in pairs], rows=rows)

    def _cell(self, cell: Any) -> Any:
        if isinstance(cell, Fixed) and cell.value is not None:
            decimals = cell.decimals + round(math.log10(self.kNm))
            return Fixed(cell.value / self.kNm, decimals)
        return cell / self.kNm if isinstance(cell, float | int) else cell
