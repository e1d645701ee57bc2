"""Read the results of CalculiX: the load at each step, and the deformed shape."""

import re
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.fe.calculix.deck import Deck
from hullcollapse.fe.history import History
from hullcollapse.utilities.arrays import Floats

_HEADING = re.compile(r"^ (forces|displacements) \(.*\) for set (\S+) and time +(\S+)\s*$", re.M)
# Fortran drops the E of a three-digit exponent.
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3})")


class Reader:
    """Reads a .dat file piece by piece, while CalculiX is still writing it.

    `enough` becomes true once a model in bending is far enough past its peak to be stopped.
    """

    def __init__(self, deck: Deck) -> None:
        self.deck, self._unread = deck, ""
        self.times, self._loads = [0.0], [np.zeros(len(deck.levers))]
        self._moved = np.zeros(deck.shown.shape, complex)
        self._pending: tuple[float, Floats] | None = None
        self.enough = False

    def read(self, text: str) -> None:
        text = self._unread + text
        headings = list(_HEADING.finditer(text))
        self._unread = "" if headings else text[-200:]
        ends = [*(heading.start() for heading in headings[1:]), len(text)]
        for heading, end in zip(headings, ends, strict=False):
            if self.enough:
                return
            forces, body = heading[1] == "forces", text[heading.end() : end]
            if forces and heading[2] != f"END{self.deck.mark}":
                raise InputError(
                    "these results belong to a different model; use the same section, options and "
                    "version of hullcollapse as when the deck was written"
                )
            nodes = self.deck.end if forces else self.deck.shown
            rows = [row for row in body.split("\n")[:-1] if row.strip()][: nodes.size]
            if len(rows) < nodes.size and end == len(text):
                self._unread = text[heading.start() :]
                return
            self._record(forces, heading[3], _table(rows, nodes, heading[0]))

    def _record(self, forces: bool, time: str, values: Floats) -> None:
        if forces:
            self._pending = float(time), self.deck.levers @ values[:, 0]
        elif self._pending:
            self._moved = (values[:, 1] + 1j * values[:, 2]).reshape(self._moved.shape)
        # A step counts only when its forces, and any displacements, have been read.
        if self._pending and not (forces and self._moved.size):
            self.times.append(self._pending[0])
            self._loads.append(self._pending[1])
            self._pending = None
            self.enough = bool(self._moved.size) and self.history.far_past_peak

    @property
    def history(self) -> History:
        steps = (0.0, *self.deck.steps)
        reached = np.interp(self.times, range(len(steps)), steps)
        finished = self.enough or self.times[-1] > len(steps) - 1.001
        return History(reached, np.array(self._loads), finished, self._moved)


def _table(rows: list[str], nodes: Any, heading: str) -> Floats:
    """Three values for each node, in the order of `nodes`."""
    try:
        table = np.array(_BARE_EXPONENT.sub("E", " ".join(rows)).split(), float).reshape(-1, 4)
    except ValueError:
        table = np.empty((0, 4))
    order = np.argsort(table[:, 0])
    if not (np.array_equal(table[order, 0], np.sort(nodes.ravel())) and np.isfinite(table).all()):
        raise InputError(f"the numbers under {' '.join(heading.split())!r} are damaged")
    return np.asarray(table[order][np.argsort(nodes.ravel()).argsort(), 1:])
