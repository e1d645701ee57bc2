"""Merge the findings of a sweep's cases, so that each is reported once with its count."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from hullcollapse.errors import counted
from hullcollapse.findings.finding import Finding


class CaseTally:
    """Counts the cases that have each finding, and keeps the values of the first such case.

    The findings of a casualty or a check state its heel and its numbers, which differ in every
    case. With `ignores_numbers`, those that differ only in this way count as one.
    """

    def __init__(self, ignores_numbers: bool = False) -> None:
        self._ignores_numbers, self._differing = ignores_numbers, set[tuple[str, str]]()
        self.first: dict[tuple[str, str], tuple[int, Finding]] = {}
        self.counts = Counter[tuple[str, str]]()

    def _key(self, finding: Finding) -> tuple[str, str]:
        if not self._ignores_numbers:
            return finding.level, finding.gist
        words = re.sub(r"-?\d[\d.,]*", "", finding.gist.removeprefix(finding.phrasing.before))
        return finding.level, f"{finding.name} {finding.context} {words}"

    def add(self, index: int, findings: Iterable[Finding]) -> None:
        """Count the findings of the case with this index. Cases may be added in any order."""
        distinct = {self._key(finding): finding for finding in findings}
        for key, finding in distinct.items():
            if key in self.first and finding.gist != self.first[key][1].gist:
                self._differing.add(key)
            if key not in self.first or index < self.first[key][0]:
                self.first[key] = index, finding
            self.counts[key] += 1

    def findings(self, cases: int) -> Iterator[Finding]:
        """Yield each finding once, saying in how many of the `cases` it arose."""
        for index, finding in sorted(self.first.values(), key=lambda pair: (pair[0], pair[1].text)):
            count = self.counts[key := self._key(finding)]
            before = f"In {count:,} of {counted(cases, 'case')}: "
            after = f" (The first is case {index + 1}.)" if count < cases else ""
            if key in self._differing:
                after = f" (These values are those of the first, case {index + 1}.)"
            yield finding.within(before, after, cases=count, first_case=index)
