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
    """A remark with its rows. `worst` is the value that lies farthest out, with its limit."""

    remark: Remark
    rows: Integers
    worst: dict[str, Any] = field(default_factory=dict)
    _excess: float = 0.0

    def measure(self, measure: Measure, where: Mask) -> None:
        values, limits = measure.values, np.clip(measure.values, measure.low, measure.high)
        outside = where & (np.abs(values - limits) > 0)
        if outside.any():
            values, limits = values[outside], limits[outside]
            excess = np.abs(values - limits) / np.maximum(np.abs(values), np.abs(limits))
            if excess[i := excess.argmax()] > self._excess:
                self._excess, value, limit = excess[i], float(values[i]), float(limits[i])
                self.worst = {"quantity": measure.quantity, "value": value, "limit": limit}


@dataclass
class Flags:
    rows: Integers
    found: dict[str, Flag] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "Flags":
        """The same collection, for code that sees only some of the rows."""
        return Flags(self.rows[chosen], self.found)

    def add(self, remark: Remark, where: Mask | bool = True, *measures: Measure) -> None:
        if np.count_nonzero(where) and len(self.rows):
            where = np.broadcast_to(where, self.rows.shape)
            flag = self.found.setdefault(remark.gist, Flag(remark, self.rows[:0]))
            flag.rows = np.concatenate([flag.rows, self.rows[where]])
            for measure in measures:
                flag.measure(measure, where)

    def remarks(self, elements: Elements, row: Integers) -> Remarks:
        """Element i took its curve from `row[i]`."""
        told, doubts = [], []
        for flag in self.found.values():
            flagged = np.zeros(len(self.rows), bool)
            flagged[flag.rows] = True
            chosen = flagged[row]
            remark = replace(flag.remark, **elements.counted(chosen), **flag.worst)
            if remark.level == DOUBT:
                doubts.append(Doubt(remark, chosen))
            else:
                told.append(remark)
        return Remarks(told, doubts)
