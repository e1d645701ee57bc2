"""A table of results that is independent of the medium: terminal, HTML report or workbook."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from typing import Any

from hullcollapse.findings.wording import scientific

ABSENT = "–"


def significant(value: float, digits: int = 5) -> str:
    """Format a number to this many significant digits, with thousands separators."""
    if value == 0:
        return "0"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return (
        f"{value:.{digits - 1}e}" if places > 10 else f"{round(value, places):,.{max(places, 0)}f}"
    )


def rounded_down(value: float, digits: int = 5) -> float:
    """Round towards minus infinity, to this many significant digits."""
    if value == 0:
        return 0.0
    step = Decimal(1).scaleb(math.floor(math.log10(abs(value))) + 1 - digits)
    return float(Decimal(value).quantize(step, ROUND_FLOOR))


@dataclass(frozen=True)
class Fixed:
    """A number to be shown with a fixed number of decimals."""

    value: float | None
    decimals: int = 3


@dataclass(frozen=True)
class Scientific(Fixed):
    """A large number to be shown with its power of ten, as a user would type it."""


def raw(cell: Any) -> Any:
    """Return a cell's unformatted value, with None in place of NaN."""
    cell = cell.value if isinstance(cell, Fixed) else cell
    return None if isinstance(cell, float) and math.isnan(cell) else cell


def shown(cell: Any) -> str:
    """Format a cell for display."""
    value = raw(cell)
    if value is None:
        return ABSENT
    if isinstance(cell, Scientific):
        return scientific(value) if value else "0"
    if isinstance(cell, Fixed):
        return f"{round(value, cell.decimals) + 0.0:,.{cell.decimals}f}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    return significant(value) if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Table:
    """A titled table, with an optional note below it."""

    title: str
    headings: list[str]
    rows: list[list[Any]]
    note: str = ""

    def numeric(self, column: int) -> bool:
        """Return whether the column contains only numbers and empty cells."""
        cells = [raw(row[column]) for row in self.rows]
        return not any(cell and isinstance(cell, str | bool) for cell in cells)

    def raw_rows(self) -> Iterator[list[Any]]:
        """Yield the headings and then the unformatted rows, for writing to a file."""
        yield self.headings
        yield from ([raw(cell) for cell in row] for row in self.rows)

    def only(self, *headings: str) -> "Table":
        """Return the table with only these columns, in this order."""
        chosen = [self.headings.index(heading) for heading in headings]
        rows = [[row[column] for column in chosen] for row in self.rows]
        return replace(self, headings=list(headings), rows=rows)

    def renamed(self, headings: Mapping[str, str]) -> "Table":
        """Return the table with some headings replaced. The keys are the present headings."""
        return replace(self, headings=[headings.get(old, old) for old in self.headings])
