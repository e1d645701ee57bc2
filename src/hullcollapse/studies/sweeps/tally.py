"""The remarks of many cases, each told once with its count."""

from collections import Counter
from collections.abc import Iterable, Iterator

from hullcollapse.errors import counted
from hullcollapse.remarks.remark import Remark


class CaseTally:
    """Like remarks of many cases, each as the first case has it."""

    def __init__(self) -> None:
        self.first: dict[tuple[str, str], tuple[int, Remark]] = {}
        self.counts = Counter[tuple[str, str]]()

    def add(self, index: int, remarks: Iterable[Remark]) -> None:
        for key, remark in {(one.level, one.gist): one for one in remarks}.items():
            if key not in self.first or index < self.first[key][0]:
                self.first[key] = index, remark
            self.counts[key] += 1

    def told(self, cases: int) -> Iterator[Remark]:
        for index, remark in sorted(self.first.values(), key=lambda pair: (pair[0], pair[1].text)):
            count = self.counts[remark.level, remark.gist]
            before = f"In {count:,} of {counted(cases, 'case')}: "
            after = f" (The first is no. {index + 1}.)" * (count < cases)
            yield remark.within(before, after, cases=count, first_case=index)
