"""One row of a table, and what reading it has shown."""

from dataclasses import dataclass, field
from typing import Any

from hullcollapse.findings.finding import WARNING, Finding, FindingType

ONLY_TEXT = FindingType(
    "row-not-read",
    WARNING,
    "a row holds no values",
    "{place}: holds only a remark, so it was not read.",
)


@dataclass
class Record:
    """One row's values by column, in our units. Empty cells are left out."""

    place: str
    # Where the heading or key of each column stands, in words.
    cells: dict[str, str] = field(default_factory=dict)
    # Each column's cell with the unit that the table gives it, until they become `values`.
    given: dict[str, tuple[Any, str]] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    # A word such as Total, and whether it stands where a name or value does.
    label: tuple[str, bool] | None = None
    # Whether a needed column is empty.
    lacking: bool = False

    @property
    def whole(self) -> bool:
        return not self.problems

    def at(self, column: object) -> str:
        return self.place + (f", {self.cells[str(column)]}" if column in self.cells else "")


@dataclass
class Log:
    """Collects the problems of all tables, so that the user sees them at once."""

    notes: list[Finding]
    problems: list[str] = field(default_factory=list)
