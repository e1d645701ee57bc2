"""The remarks of many cases, each told once with its count."""

from collections import Counter
from collections.abc import Iterable

from hullcollapse.errors import counted
from hullcollapse.remarks.gathering import gist


class CaseTally:
    """Like remarks of many cases, each in the words of the first."""

    def __init__(self) -> None:
        self.first: dict[str, tuple[int, str]] = {}
        self.counts = Counter[str]()

    def add(self, remarks: Iterable[tuple[int, str]]) -> None:
        for (index, key), text in {(i, gist(text)): text for i, text in remarks}.items():
            self.first[key] = min(self.first.get(key, (index, text)), (index, text))
            self.counts[key] += 1

    def told(self, cases: int) -> list[str]:
        return [
            f"In {self.counts[key]:,} of {counted(cases, 'case')}: {text}"
            + f" (The first is no. {index + 1}.)" * (self.counts[key] < cases)
            for key, (index, text) in sorted(self.first.items(), key=lambda pair: pair[1])
        ]
