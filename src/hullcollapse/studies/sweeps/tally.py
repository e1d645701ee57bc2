"""Merge the findings of a sweep's cases, so that each is reported once with its count."""

from collections import Counter
from collections.abc import Iterable, Iterator

from hullcollapse.errors import counted
from hullcollapse.findings.finding import Finding


class CaseTally:
    """Counts the cases that have each finding, and keeps the values of the first such case."""

    def __init__(self) -> None:
        self.first: dict[tuple[str, str], tuple[int, Finding]] = {}
        self.counts = Counter[tuple[str, str]]()

    def add(self, index: int, findings: Iterable[Finding]) -> None:
        """Count the findings of the case with this index. Cases may be added in any order."""
        distinct = {(finding.level, finding.gist): finding for finding in findings}
        for key, finding in distinct.items():
            if key not in self.first or index < self.first[key][0]:
                self.first[key] = index, finding
            self.counts[key] += 1

    def findings(self, cases: int) -> Iterator[Finding]:
        """Yield each finding once, saying in how many of the `cases` it arose."""
        for index, finding in sorted(self.first.values(), key=lambda pair: (pair[0], pair[1].text)):
            count = self.counts[finding.level, finding.gist]
            before = f"In {count:,} of {counted(cases, 'case')}: "
            after = f" (The first is case {index + 1}.)" if count < cases else ""
            yield finding.within(before, after, cases=count, first_case=index)
