"""Things to tell the user about some of the elements, gathered while their curves are built."""

import re
from dataclasses import dataclass, field

import numpy as np

from hullcollapse.arrays import Integers, Mask
from hullcollapse.elements.elements import Elements
from hullcollapse.errors import counted, listed


@dataclass
class Flags:
    """For each remark, the rows that it concerns. `{elements}` in a remark stands for them."""

    rows: Integers
    found: dict[str, list[Integers]] = field(default_factory=dict)

    def within(self, chosen: Mask) -> "Flags":
        """The same collection, for code that sees only some of the rows."""
        return Flags(self.rows[chosen], self.found)

    def add(self, remark: str, where: Mask | bool = True) -> None:
        rows = self.rows[np.broadcast_to(where, self.rows.shape)]
        if len(rows):
            self.found.setdefault(remark, []).append(rows)

    def messages(self, elements: Elements, row: Integers) -> list[str]:
        """One line for each remark. Element i took its curve from `row[i]`."""
        return [
            remark.replace("{elements}", named(elements, np.isin(row, np.concatenate(rows))))
            for remark, rows in self.found.items()
        ]


def in_general(message: str) -> str:
    """A message without its particular elements, so that those of many analyses fall together."""
    return re.sub(r"[\d,]+ elements? \(of .*\)", "some elements", message)


def named(elements: Elements, chosen: Mask) -> str:
    names = [elements.panel_names[panel] for panel in np.unique(elements.panel[chosen])]
    return f"{counted(int(chosen.sum()), 'element')} (of {listed(names, 3)})"
