"""Remarks on some of the elements, gathered while their curves are made."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.arrays import Floats, Integers, Mask
from hullcollapse.elements.elements import Elements
from hullcollapse.remarks.gathering import Doubt, Remarks
from hullcollapse.remarks.remark import DOUBT, Remark


class Measure(NamedTuple):
    """A quantity's value in each row, and the range that it should lie in."""

    quantity: str
    values: Floats
    low: Floats | float
    high: Floats | float


@dataclass
class Flag:
    """A remark with its rows, and what measures them."""

    remark: Remark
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
class Flags:
    rows: Integers
    found: dict[str, Flag] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "Flags":
        """The same collection, for code that sees only some of the rows."""
        return Flags(self.rows[chosen], self.found)

    def add(self, remark: Remark, where: Mask | bool = True, *measures: Measure) -> None:
        if np.count_nonzero(where) and len(self.rows):
            where = where & np.ones(len(self.rows), bool)
            flag = self.found.setdefault(remark.gist, Flag(remark, self.rows[:0]))
            flag.rows = np.concatenate([flag.rows, self.rows[where]])
            flag.measures += [(measure, self.rows, where) for measure in measures]

    def remarks(self, elements: Elements, row: Integers) -> Remarks:
        """Element i took its curve from `row[i]`."""
        told, doubts, used = [], [], np.bincount(row, minlength=len(self.rows)) > 0
        for flag in self.found.values():
            flagged = np.zeros(len(self.rows), bool)
            flagged[flag.rows] = True
            if not (chosen := flagged[row]).any():
                continue
            remark = replace(flag.remark, **elements.counted(chosen), **flag.worst(used))
            if remark.level == DOUBT:
                doubts.append(Doubt(remark, chosen))
            else:
                told.append(remark)
        return Remarks(told, doubts)
