"""Undo and redo."""

import os
from dataclasses import dataclass, field

from hullcollapse.editor.document.start import StartingPoint
from hullcollapse.editor.sheets.keys import Keys

MAX_STEPS = 1000


@dataclass(frozen=True)
class Version:
    """The section after one step of editing. Its keys are never modified.

    Two versions are equal if they have the same starting point and equal keys. Versions that were
    edited from each other share a `draft` identifier. Loading, starting, importing or restoring a
    section begins a new draft. Each draft has a recovery file until it is saved.
    """

    start: StartingPoint
    keys: Keys
    draft: str = field(default_factory=lambda: os.urandom(4).hex(), compare=False)


class UndoHistory:
    """The list of versions. `revision` increases at each step, to detect an outdated page."""

    def __init__(self) -> None:
        self._versions, self._index, self.revision = list[Version](), -1, 0

    @property
    def current(self) -> Version | None:
        return self._versions[self._index] if self._versions else None

    def can_step(self, direction: int) -> bool:
        return 0 <= self._index + direction < len(self._versions)

    def step(self, direction: int) -> None:
        if self.can_step(direction):
            self._index, self.revision = self._index + direction, self.revision + 1

    def add(self, version: Version) -> None:
        self._versions = [*self._versions[: self._index + 1][-MAX_STEPS:], version]
        self._index, self.revision = len(self._versions) - 1, self.revision + 1

    def amend(self, version: Version) -> None:
        """Replace the current version without adding an undo step."""
        self._versions[self._index], self.revision = version, self.revision + 1
