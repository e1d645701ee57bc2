"""Things to tell the user about some of the elements."""

from dataclasses import dataclass, field

import numpy as np

from hullcollapse.arrays import Integers, Mask
from hullcollapse.elements.elements import Elements
from hullcollapse.remarks.gathering import Doubt, Remarks
from hullcollapse.remarks.remark import MATTERS


@dataclass
class Flags:
    """For each remark, the rows that it concerns. `{elements}` in a remark stands for them."""

    rows: Integers
    found: dict[str, list[Integers]] = field(default_factory=dict)
    # For each remark: its advice, and the share of the moment from which it warns.
    advice: dict[str, tuple[str, float]] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "Flags":
        """The same collection, for code that sees only some of the rows."""
        return Flags(self.rows[chosen], self.found, self.advice)

    def add(
        self, remark: str, where: Mask | bool = True, advice: str = "", matters: float = MATTERS
    ) -> None:
        """A note; or with `advice`, a doubt."""
        rows = self.rows[np.broadcast_to(where, self.rows.shape)]
        if len(rows):
            self.found.setdefault(remark, []).append(rows)
            self.advice[remark] = advice, matters

    def remarks(self, elements: Elements, row: Integers) -> Remarks:
        """Element i took its curve from `row[i]`."""
        told = []
        for remark, rows in self.found.items():
            chosen = np.isin(row, np.concatenate(rows))
            text = remark.replace("{elements}", elements.named(chosen))
            told.append(Doubt(text, chosen, *self.advice[remark]))
        return Remarks(
            notes=(one.text for one in told if not one.advice),
            doubts=(one for one in told if one.advice),
        )
