"""The remarks of many samples, each told once with its count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from hullcollapse.errors import listed
from hullcollapse.remarks.gathering import Remarks


class SampleTally:
    """For each remark: whether it warns, in how many samples, and on which panels."""

    def __init__(self) -> None:
        self.counts = Counter[tuple[str, bool]]()
        self.panels = defaultdict[tuple[str, bool], set[int]](set)

    def add(self, text: str, warns: bool, samples: int, panels: Iterable[int] = ()) -> None:
        if samples:
            self.counts[text, warns] += samples
            self.panels[text, warns].update(panels)

    def rows(self) -> list[list[Any]]:
        """The arguments of `add`, for a chunk to carry."""
        return [[*key, count, sorted(self.panels[key])] for key, count in self.counts.items()]

    def told(self, samples: int, panel_names: Sequence[str]) -> Remarks:
        told: dict[bool, list[str]] = {True: [], False: []}
        for (text, warns), count in sorted(self.counts.items()):
            names = listed((panel_names[i] for i in sorted(self.panels[text, warns])), 3)
            words = text.replace("{elements}", f"some elements (of {names})")
            told[warns].append(f"In {count:,} of {samples:,} samples: {words}")
        return Remarks(told[True], told[False])
