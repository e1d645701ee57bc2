"""The remarks of many samples, each told once with its count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hullcollapse.findings.finding import Finding


class SampleTally:
    """For each remark: in how many samples it arose, and on which panels."""

    def __init__(self) -> None:
        self.findings: dict[tuple[str, str], Finding] = {}
        self.counts = Counter[tuple[str, str]]()
        self.panels = defaultdict[tuple[str, str], set[int]](set)

    def add(self, finding: Finding, samples: int, panels: Iterable[int] = ()) -> None:
        if samples:
            self.findings[key := (finding.gist, finding.level)] = finding
            self.counts[key] += samples
            self.panels[key].update(panels)

    def stored(self) -> list[list[Any]]:
        """For a chunk to carry."""
        return [
            [finding.stored(), self.counts[key], sorted(self.panels[key])]
            for key, finding in self.findings.items()
        ]

    def add_stored(self, rows: Iterable[Sequence[Any]]) -> None:
        for stored, samples, panels in rows:
            self.add(Finding.restored(stored), samples, panels)

    def summarise(self, samples: int, panel_names: Sequence[str]) -> Iterator[Finding]:
        for key, count in sorted(self.counts.items()):
            panels = tuple(panel_names[i] for i in sorted(self.panels[key]))
            before = f"In {count:,} of {samples:,} samples: "
            yield replace(self.findings[key], panels=panels).within(before, samples=count)
