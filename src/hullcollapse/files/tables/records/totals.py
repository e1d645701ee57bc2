"""Recognise and skip rows of totals, averages and other summaries."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from statistics import fmean
from typing import Any

from hullcollapse.files.tables.columns import NAMES_OR_NUMBERS
from hullcollapse.files.tables.records.header import Columns
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.findings.finding import WARNING, FindingType

Aggregate = Callable[[Sequence[float]], float]
_SUM = (
    r"(?:sub-?)?totals?|totaal|total[et]|sum|summ[ae]|somm[ae]|suma|gesamt|razem|toplam|итого|всего"
    r"|σ|∑|合計|合计|総計|总计|小計|小计|합계"
)
_LABELS: dict[str, Aggregate] = {
    rf"(?:.* )?(?:{_SUM})|(?:{_SUM})\W.*": math.fsum,
    "average|avg|mean": fmean,
    "max|maximum": max,
    "min|minimum": min,
    "count": len,
}
# In these columns, no data row is as large as the sum of the other rows.
_SIZES = ("thickness", "area", "breadth", "spacing")

TOTAL_SKIPPED = FindingType(
    "total-not-read",
    WARNING,
    "a row of totals was skipped",
    "{place}: {what} sums up other rows, so it was not read.",
)
_READ = FindingType(
    "total-read",
    WARNING,
    "a row is named `name` like a total, but was read",
    "{place}: is named {name!r}, but does not contain the other rows' totals, so it was read.",
    "If the row is not part of the table, remove it.",
)


@lru_cache(maxsize=4096)
def _aggregate(text: str) -> Aggregate | None:
    """Return the function that a label such as "Total" or "Mean" names, if any."""
    words = text[:60].casefold().strip(":. ")
    return next(
        (function for pattern, function in _LABELS.items() if re.fullmatch(pattern, words)), None
    )


def label_of(row: Sequence[Any], columns: Columns) -> tuple[str, bool] | None:
    """Return a label such as "Total" in the row, and whether it is first or in a known column."""
    for index, cell in enumerate(row):
        if isinstance(cell, str) and cell[0] > "9" and _aggregate(cell):
            name = columns[index][0] if index in columns else None
            # "average" is also a level of residual stress.
            if name not in NAMES_OR_NUMBERS and name != "note":
                return cell, bool(name) or row[:index].count(None) == index
    return None


def without_totals(records: list[TableRecord], log: ReadLog) -> Iterator[TableRecord]:
    """Yield the records that are not summaries of other rows, and report each skipped row."""
    data = [record for record in records if not record.label]
    all_rows, block = _ColumnTotals(data), list[TableRecord]()
    for record in records:
        if not record.label:
            if record is records[-1] and _is_unnamed_total(record, data[:-1]):
                log.notes.append(TOTAL_SKIPPED(place=record.place, what="this row"))
                return
            block.append(record)
            yield record
            continue
        name, in_place = record.label
        groups, aggregate = (all_rows, _ColumnTotals(block)), _aggregate(name) or math.fsum
        if (in_place and record.lacking) or any(
            group.summarised_by(record, aggregate) for group in groups
        ):
            log.notes.append(TOTAL_SKIPPED(place=record.place, what=f"the row {name!r}"))
            block = []
            continue
        if in_place:
            log.notes.append(_READ(place=record.place, name=name))
        yield record


def _is_unnamed_total(record: TableRecord, rest: list[TableRecord]) -> bool:
    others = _ColumnTotals(rest)
    matched = others.matching(record, math.fsum)
    sized = not record.whole or any(name in _SIZES for name in matched)
    return len(rest) >= 3 and len(matched) >= max(len(_numbers(record)) - 1, 2) and sized


def _numbers(record: TableRecord) -> dict[str, float]:
    return {k: value for k, value in record.values.items() if isinstance(value, float) and value}


class _ColumnTotals:
    """Sums and other aggregates of some rows, by column."""

    def __init__(self, records: Sequence[TableRecord]) -> None:
        self.records, self._found = records, dict[tuple[str, Aggregate], float]()

    def aggregated(self, name: str, aggregate: Aggregate) -> float:
        if (name, aggregate) not in self._found:
            values = [v for r in self.records if isinstance(v := r.values.get(name), float)]
            bounded = values and max(map(abs, values)) < 1e100
            self._found[name, aggregate] = aggregate(values) if bounded else math.nan
        return self._found[name, aggregate]

    def matching(self, record: TableRecord, aggregate: Aggregate) -> list[str]:
        """Return the columns in which the record equals the aggregate of these rows."""
        # A total may have been rounded.
        return [
            name
            for name, value in _numbers(record).items()
            if math.isclose(value, self.aggregated(name, aggregate), rel_tol=0.01)
        ]

    def summarised_by(self, record: TableRecord, aggregate: Aggregate) -> bool:
        numbers = _numbers(record)
        # A total that was pasted as values may be out of date.
        huge = any(numbers.get(name, 0) > 2 * self.aggregated(name, max) for name in _SIZES)
        mostly = len(self.matching(record, aggregate)) > 2 / 3 * len(numbers)
        return mostly or (huge and aggregate is math.fsum and len(self.records) > 2)
