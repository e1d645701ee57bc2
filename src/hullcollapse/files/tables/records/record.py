"""One row of a table, and the log of problems found while reading tables."""

from dataclasses import dataclass, field
from typing import Any

from hullcollapse.findings.finding import WARNING, Finding, FindingType

ONLY_TEXT = FindingType(
    "row-not-read",
    WARNING,
    "a row contains no values",
    "{place}: this row contains only a comment, so it was not read.",
)


@dataclass
class TableRecord:
    """One row's values by column, in our units. Empty cells are left out."""

    place: str
    # The location of each column or key for messages, such as "column B (y1)".
    cells: dict[str, str] = field(default_factory=dict)
    # Each column's cell and its stated unit. Emptied when the cells are converted to `values`.
    given: dict[str, tuple[Any, str]] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    # A word such as "Total", and whether it is the first cell or in a known column.
    label: tuple[str, bool] | None = None
    # Whether a required column is empty.
    lacking: bool = False
    # The number of the row in its sheet.
    number: int = 0

    @property
    def whole(self) -> bool:
        """Whether the row was read without problems."""
        return not self.problems

    def at(self, column: object) -> str:
        """Return the location of a column's cell for a message."""
        return self.place + (f", {self.cells[str(column)]}" if column in self.cells else "")


@dataclass
class ReadLog:
    """Collects the findings and problems of all tables, so that the user sees them together."""

    notes: list[Finding]
    problems: list[str] = field(default_factory=list)
