"""A table of results, which the terminal, the page and the workbook each show in their own way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

ABSENT = "–"


def significant(value: float, digits: int = 5) -> str:
    if value == 0:
        return "0"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return (
        f"{value:.{digits - 1}e}" if places > 10 else f"{round(value, places):,.{max(places, 0)}f}"
    )


@dataclass(frozen=True)
class Fixed:
    """A number that is shown with so many decimals."""

    value: float | None
    decimals: int = 3


def raw(cell: Any) -> Any:
    cell = cell.value if isinstance(cell, Fixed) else cell
    return None if isinstance(cell, float) and math.isnan(cell) else cell


def shown(cell: Any) -> str:
    value = raw(cell)
    if value is None:
        return ABSENT
    if isinstance(cell, Fixed):
        return f"{round(value, cell.decimals) + 0.0:,.{cell.decimals}f}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    return significant(value) if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[Any]]
    note: str = ""

    def numeric(self, column: int) -> bool:
        cells = [raw(row[column]) for row in self.rows]
        return not any(cell and isinstance(cell, str | bool) for cell in cells)

    def raw_rows(self) -> Iterator[list[Any]]:
        yield self.headings
        yield from ([raw(cell) for cell in row] for row in self.rows)

    def only(self, *headings: str) -> "Table":
        chosen = [self.headings.index(heading) for heading in headings]
        rows = [[row[column] for column in chosen] for row in self.rows]
        return replace(self, headings=list(headings), rows=rows)
