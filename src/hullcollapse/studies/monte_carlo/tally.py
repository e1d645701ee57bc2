"""Merge the findings of many samples, so that each is reported once with its count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hullcollapse.findings.finding import Finding


class SampleTally:
    """Records for each finding the number of samples in which it arose, and on which panels."""

    def __init__(self) -> None:
        self.findings: dict[tuple[str, str], Finding] = {}
        self.counts = Counter[tuple[str, str]]()
        self.panels = defaultdict[tuple[str, str], set[int]](set)

    def add(self, finding: Finding, samples: int, panels: Iterable[int] = ()) -> None:
        """Count a finding in this number of `samples`. `panels` are indices of panels."""
        if samples:
            self.findings[key := (finding.gist, finding.level)] = finding
            self.counts[key] += samples
            self.panels[key].update(panels)

    def stored(self) -> list[list[Any]]:
        """Return the tally as plain JSON values, to be saved in a chunk."""
        return [
            [finding.stored(), self.counts[key], sorted(self.panels[key])]
            for key, finding in self.findings.items()
        ]

    def add_stored(self, rows: Iterable[Sequence[Any]]) -> None:
        """Add a tally that `stored` returned."""
        for stored, samples, panels in rows:
            self.add(Finding.restored(stored), samples, panels)

    def summarise(self, samples: int, panel_names: Sequence[str]) -> Iterator[Finding]:
        """Yield each finding once, saying in how many of the `samples` it arose."""
        for key, count in sorted(self.counts.items()):
            panels = tuple(panel_names[i] for i in sorted(self.panels[key]))
            before = f"In {count:,} of {samples:,} samples: "
            yield replace(self.findings[key], panels=panels).within(before, samples=count)
