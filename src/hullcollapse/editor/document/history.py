"""Undo and redo."""

import os
from dataclasses import dataclass, field

from hullcollapse.editor.document.start import Start
from hullcollapse.editor.sheets.keys import Keys

MOST_STEPS = 1000


@dataclass(frozen=True)
class Version:
    """Nothing changes its keys. Two are equal if they are of one start, and hold the same.

    Versions that were edited from one another share a `draft`. To load, start, import or restore
    a section begins another draft, and each has its own copy on disk until it is saved.
    """

    start: Start
    keys: Keys
    draft: str = field(default_factory=lambda: os.urandom(4).hex(), compare=False)


class History:
    """`revision` rises with every step, so that a page can tell whether it is up to date."""

    def __init__(self) -> None:
        self._versions, self._place, self.revision = list[Version](), -1, 0

    @property
    def now(self) -> Version | None:
        return self._versions[self._place] if self._versions else None

    def can_step(self, way: int) -> bool:
        return 0 <= self._place + way < len(self._versions)

    def step(self, way: int) -> None:
        if self.can_step(way):
            self._place, self.revision = self._place + way, self.revision + 1

    def add(self, version: Version) -> None:
        self._versions = [*self._versions[: self._place + 1][-MOST_STEPS:], version]
        self._place, self.revision = len(self._versions) - 1, self.revision + 1

    def amend(self, version: Version) -> None:
        """With no step of its own to undo."""
        self._versions[self._place], self.revision = version, self.revision + 1
