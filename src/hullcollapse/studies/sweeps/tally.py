"""The remarks of many cases, each told once with its count."""

from collections import Counter
from collections.abc import Iterable, Iterator

from hullcollapse.errors import counted
from hullcollapse.findings.finding import Finding


class CaseTally:
    """Like remarks of many cases, each as the first case has it."""

    def __init__(self) -> None:
        self.first: dict[tuple[str, str], tuple[int, Finding]] = {}
        self.counts = Counter[tuple[str, str]]()

    def add(self, index: int, findings: Iterable[Finding]) -> None:
        for key, finding in {(one.level, one.gist): one for one in findings}.items():
            if key not in self.first or index < self.first[key][0]:
                self.first[key] = index, finding
            self.counts[key] += 1

    def findings(self, cases: int) -> Iterator[Finding]:
        for index, finding in sorted(self.first.values(), key=lambda pair: (pair[0], pair[1].text)):
            count = self.counts[finding.level, finding.gist]
            before = f"In {count:,} of {counted(cases, 'case')}: "
            after = f" (The first is no. {index + 1}.)" * (count < cases)
            yield finding.within(before, after, cases=count, first_case=index)
