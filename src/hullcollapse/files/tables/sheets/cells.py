"""A table's cells, whatever file they are from."""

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
_HEADER_WITHIN = 50
_MOST_CELLS = 25 * limits.TABLE_ROWS


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value."""

    cause: str


@dataclass(frozen=True)
class Formatted:
    """A number whose cell shows a unit. It is shown as `value` × `scale`."""

    value: float
    unit: str
    scale: float = 1.0

    def __str__(self) -> str:
        return f"{self.value:.15g}"


class Merge(NamedTuple):
    """A cell that is merged across columns, which count from 0."""

    name: str
    columns: range


@dataclass
class Cells:
    """The rows that hold anything, and what the user should know of them."""

    rows: list[Row]
    notes: list[Finding] = field(default_factory=list)
    # Between commas, how many cells each row has, with the empty ones at its end.
    widths: dict[int, int] = field(default_factory=dict)
    merges: dict[int, list[Merge]] = field(default_factory=dict)


class Sheet(ABC):
    """Only its head is read until it is known to be wanted, so a wrong file is soon refused."""

    place: str
    title = ""
    delimiter: str | None = None

    @cached_property
    def head(self) -> list[Row]:
        """The rows among which a header may stand."""
        return list(islice(self._filled(self._rows()), _HEADER_WITHIN))

    @abstractmethod
    def _rows(self) -> Iterable[tuple[int, Sequence[Any]]]: ...

    @abstractmethod
    def count(self, most: int) -> int:
        """Of the rows that hold anything, without reading their cells. It may stop past `most`."""

    @abstractmethod
    def cells(self) -> Cells: ...

    def _filled(self, rows: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Row]:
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
            if count > _MOST_CELLS and not self.delimiter:
                raise InputError(f"{self.place}: over the limit of {_MOST_CELLS:,} cells")
            if cells:
                yield number, cells


def _trimmed(cell: str) -> str | None:
    return " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split()) or None


def cell_at(row: Sequence[Any], column: int) -> Any:
    """A row ends at its last filled cell."""
    return row[column] if column < len(row) else None


def is_filled(rows: Iterable[Row], column: int) -> bool:
    return any(cell_at(row, column) is not None for _, row in rows)


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
