"""The remarks of many samples, each told once with its count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hullcollapse.remarks.remark import Remark


class SampleTally:
    """For each remark: in how many samples it arose, and on which panels."""

    def __init__(self) -> None:
        self.remarks: dict[tuple[str, str], Remark] = {}
        self.counts = Counter[tuple[str, str]]()
        self.panels = defaultdict[tuple[str, str], set[int]](set)

    def add(self, remark: Remark, samples: int, panels: Iterable[int] = ()) -> None:
        if samples:
            self.remarks[key := (remark.gist, remark.level)] = remark
            self.counts[key] += samples
            self.panels[key].update(panels)

    def stored(self) -> list[list[Any]]:
        """For a chunk to carry."""
        return [
            [remark.stored(), self.counts[key], sorted(self.panels[key])]
            for key, remark in self.remarks.items()
        ]

    def add_stored(self, rows: Iterable[Sequence[Any]]) -> None:
        for stored, samples, panels in rows:
            self.add(Remark.restored(stored), samples, panels)

    def told(self, samples: int, panel_names: Sequence[str]) -> Iterator[Remark]:
        for key, count in sorted(self.counts.items()):
            panels = tuple(panel_names[i] for i in sorted(self.panels[key]))
            before = f"In {count:,} of {samples:,} samples: "
            yield replace(self.remarks[key], panels=panels).within(before, samples=count)
