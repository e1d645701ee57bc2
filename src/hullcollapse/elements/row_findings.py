"""Remarks on some of the elements, gathered while their curves are made."""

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
    """A remark with its rows, and what measures them."""

    finding: Finding
    rows: Integers
    # Each with the rows that it has values for, and which of those are flagged.
    measures: list[tuple[Measure, Integers, Mask]] = field(default_factory=list)

    def worst(self, used: Mask) -> dict[str, Any]:
        """Of these rows, the value that lies farthest out, with its limit."""
        most, found = 0.0, {}
        for (quantity, values, low, high), rows, where in self.measures:
            limits = np.minimum(np.maximum(values, low), high)
            outside = where & used[rows] & (np.abs(values - limits) > 0)
            if outside.any():
                values, limits = values[outside], limits[outside]
                excess = np.abs(values - limits) / np.maximum(np.abs(values), np.abs(limits))
                if excess[i := excess.argmax()] > most:
                    most, value, limit = excess[i], float(values[i]), float(limits[i])
                    found = {"quantity": quantity, "value": value, "limit": limit}
        return found


@dataclass
class RowFindings:
    rows: Integers
    found: dict[str, RowFinding] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "RowFindings":
        """The same collection, for code that sees only some of the rows."""
        return RowFindings(self.rows[chosen], self.found)

    def add(self, finding: Finding, where: Mask | bool = True, *measures: Measure) -> None:
        if np.count_nonzero(where) and len(self.rows):
            where = where & np.ones(len(self.rows), bool)
            row_finding = self.found.setdefault(finding.gist, RowFinding(finding, self.rows[:0]))
            row_finding.rows = np.concatenate([row_finding.rows, self.rows[where]])
            row_finding.measures += [(measure, self.rows, where) for measure in measures]

    def findings(self, elements: Elements, row: Integers) -> Findings:
        """Element i took its curve from `row[i]`."""
        told, doubts, used = [], [], np.bincount(row, minlength=len(self.rows)) > 0
        for row_finding in self.found.values():
            flagged = np.zeros(len(self.rows), bool)
            flagged[row_finding.rows] = True
            if not (chosen := flagged[row]).any():
                continue
            finding = replace(
                row_finding.finding, **elements.counted(chosen), **row_finding.worst(used)
            )
            if finding.level == BY_SHARE:
                doubts.append(PendingFinding(finding, chosen))
            else:
                told.append(finding)
        return Findings(told, doubts)
