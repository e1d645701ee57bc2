"""Collect findings that apply to some rows of a table, while the elements and curves are made."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.findings.collection import Findings, PendingFinding
from hullcollapse.findings.finding import BY_SHARE, Finding
from hullcollapse.utilities.arrays import Floats, Integers, Mask


class Measure(NamedTuple):
    """A quantity's value in each row, and the range that it should lie in."""

    quantity: str
    values: Floats
    low: Floats | float
    high: Floats | float


@dataclass
class RowFinding:
    """A finding, with the rows that it applies to and the values that caused it."""

    finding: Finding
    rows: Integers
    # Each measure, the rows that it has values for, and a mask of those that caused the finding.
    measures: list[tuple[Measure, Integers, Mask]] = field(default_factory=list)

    def worst(self, used: Mask) -> dict[str, Any]:
        """Among the `used` rows, find the value farthest outside its range, and its limit."""
        largest_excess, worst = 0.0, {}
        for (quantity, values, low, high), rows, where in self.measures:
            limits = np.minimum(np.maximum(values, low), high)
            outside = where & used[rows] & (np.abs(values - limits) > 0)
            if outside.any():
                values, limits = values[outside], limits[outside]
                excess = np.abs(values - limits) / np.maximum(np.abs(values), np.abs(limits))
                if excess[i := excess.argmax()] > largest_excess:
                    largest_excess, value, limit = excess[i], float(values[i]), float(limits[i])
                    worst = {"quantity": quantity, "value": value, "limit": limit}
        return worst


@dataclass
class RowFindings:
    """The findings about a table. `rows` are the row numbers that the calling code sees."""

    rows: Integers
    # The findings by their `gist`.
    found: dict[str, RowFinding] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "RowFindings":
        """The same collection, for code that sees only some of the rows."""
        return RowFindings(self.rows[chosen], self.found)

    def add(self, finding: Finding, where: Mask | bool = True, *measures: Measure) -> None:
        """Record that the finding applies to the rows marked by `where`."""
        if np.count_nonzero(where) and len(self.rows):
            where = where & np.ones(len(self.rows), bool)
            row_finding = self.found.setdefault(finding.gist, RowFinding(finding, self.rows[:0]))
            row_finding.rows = np.concatenate([row_finding.rows, self.rows[where]])
            row_finding.measures += [(measure, self.rows, where) for measure in measures]

    def findings(self, elements: Elements, row: Integers) -> Findings:
        """Turn the rows into elements, and return the findings. Element i has row `row[i]`."""
        decided, pending, used = [], [], np.bincount(row, minlength=len(self.rows)) > 0
        for row_finding in self.found.values():
            applies = np.zeros(len(self.rows), bool)
            applies[row_finding.rows] = True
            if not (chosen := applies[row]).any():
                continue
            finding = replace(
                row_finding.finding, **elements.counted(chosen), **row_finding.worst(used)
            )
            if finding.level == BY_SHARE:
                pending.append(PendingFinding(finding, chosen))
            else:
                decided.append(finding)
        return Findings(decided, pending)
