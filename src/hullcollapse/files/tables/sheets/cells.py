"""The cells of a table, in a form that is the same for CSV files, workbooks and the clipboard."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import Finding
from hullcollapse.utilities import limits

# A row's number and its cells. An empty cell is None.
Row = tuple[int, list[Any]]
_HEAD_ROWS = 50
_MAX_CELLS = 25 * limits.TABLE_ROWS


@dataclass(frozen=True)
class Unreadable:
    """A cell without a usable value, such as a date or a formula error."""

    cause: str
    # The day that a date shows, as YYYY-MM-DD, for the one key that takes a date.
    date: str = ""


@dataclass(frozen=True)
class Formatted:
    """A number whose cell format shows a unit. The cell displays `value` × `scale`."""

    value: float
    unit: str
    scale: float = 1.0

    def __str__(self) -> str:
        return f"{self.value:.15g}"


class Merge(NamedTuple):
    """A cell that is merged across columns. `name` is its range, and column A is 0."""

    name: str
    columns: range


@dataclass
class SheetCells:
    """The non-empty rows of a sheet, with the findings from reading them."""

    rows: list[Row]
    notes: list[Finding] = field(default_factory=list)
    # For a comma-separated file: the number of cells in each row, including empty cells at its end.
    widths: dict[int, int] = field(default_factory=dict)
    merges: dict[int, list[Merge]] = field(default_factory=dict)


class InputSheet(ABC):
    """A grid of cells. `place` names it in messages, and `delimiter` is None for a workbook.

    Only the first rows are read until the sheet is known to be needed, so that a wrong file is
    refused quickly.
    """

    place: str
    title = ""
    delimiter: str | None = None

    @cached_property
    def head(self) -> list[Row]:
        """The first non-empty rows, in which the header is searched for."""
        return list(islice(self._filled(self._rows()), _HEAD_ROWS))

    @abstractmethod
    def _rows(self) -> Iterable[tuple[int, Sequence[Any]]]: ...

    @abstractmethod
    def count(self, limit: int) -> int:
        """Count the non-empty rows without decoding them. Counting may stop above `limit`."""

    @abstractmethod
    def cells(self) -> SheetCells:
        """Read the whole sheet."""

    def _filled(self, rows: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Row]:
        """Yield the non-empty rows with their text trimmed, and enforce the size limits."""
        count = 0
        for number, row in rows:
            cells = [_trimmed(cell) if isinstance(cell, str) else cell for cell in row]
            while cells and cells[-1] is None:
                cells.pop()
            if len(cells) > limits.TABLE_COLUMNS:
                raise InputError(
                    f"{self.place}, row {number}: over the limit of {limits.TABLE_COLUMNS} columns"
                )
            count += len(cells)
            if count > _MAX_CELLS and not self.delimiter:
                raise InputError(f"{self.place}: over the limit of {_MAX_CELLS:,} cells")
            if cells:
                yield number, cells


def _trimmed(cell: str) -> str | None:
    return " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split()) or None


def cell_at(row: Sequence[Any], column: int) -> Any:
    """Return a cell, or None beyond the last filled cell of the row."""
    return row[column] if column < len(row) else None


def is_filled(rows: Iterable[Row], column: int) -> bool:
    """Whether any row has a value in the column."""
    return any(cell_at(row, column) is not None for _, row in rows)


def letter(column: int) -> str:
    """Return the spreadsheet name of a column: A for 0, AA for 26."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
