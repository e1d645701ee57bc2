"""The remarks of a result, gathered from the layers that made it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Protocol

from hullcollapse.arrays import Floats, Mask
from hullcollapse.remarks.remark import MATTERS, WARNING, Remark
from hullcollapse.remarks.wording import per_cent


@dataclass(frozen=True, eq=False)
class Doubt:
    """A remark on some elements, which is a warning if they carry much of the moment.

    `advice` gives the likely direction of the error, and what to do.
    """

    text: str
    elements: Mask
    advice: str
    matters: float = MATTERS


class Remarked(Protocol):
    @property
    def warnings(self) -> tuple[str, ...]: ...
    @property
    def notes(self) -> tuple[str, ...]: ...


@dataclass(frozen=True, eq=False, init=False)
class Remarks:
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    def __init__(
        self,
        told: Iterable[str | Remark] = (),
        notes: Iterable[str] = (),
        doubts: Iterable[Doubt] = (),
    ) -> None:
        pairs = [(WARNING, one) if isinstance(one, str) else (one.level, one.text) for one in told]
        warnings = [text for level, text in pairs if level == WARNING]
        notes = [*notes, *(text for level, text in pairs if level != WARNING)]
        for name, given in (("warnings", warnings), ("notes", notes), ("doubts", doubts)):
            object.__setattr__(self, name, tuple(dict.fromkeys(given)))

    @classmethod
    def of(cls, result: Remarked) -> "Remarks":
        return cls(result.warnings, result.notes)

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks(
            self.warnings + other.warnings, self.notes + other.notes, self.doubts + other.doubts
        )

    def weighed(self, shares: Mapping[str, Floats]) -> "Remarks":
        """With the doubts decided, by each element's share of the moment in each direction."""
        warnings, notes = list(self.warnings), list(self.notes)
        for doubt in self.doubts:
            share, way = max((own[doubt.elements].sum(), way) for way, own in shares.items())
            who = "It carries" if doubt.elements.sum() == 1 else "They carry"
            text = f"{doubt.text} {who} {per_cent(share)} of the moment in {way}."
            if share >= doubt.matters:
                warnings.append(f"{text} {doubt.advice}")
            else:
                notes.append(text if share else f"{doubt.text} None is shortened at a peak.")
        return Remarks(warnings, notes)

    def unweighed(self) -> "Remarks":
        """With the doubts as notes, where nothing was bent."""
        return Remarks(self.warnings, (*self.notes, *(doubt.text for doubt in self.doubts)))

    def without(self, known: Remarked) -> "Remarks":
        """Less the warnings that have been given, and the notes that have been either."""
        warned = set(map(gist, known.warnings))
        told = warned | set(map(gist, known.notes))
        return Remarks(
            (text for text in self.warnings if gist(text) not in warned),
            (text for text in self.notes if gist(text) not in told),
        )

    def prefixed(self, words: str) -> "Remarks":
        return Remarks((words + w for w in self.warnings), (words + n for n in self.notes))


def gist(text: str) -> str:
    """A remark without its measures, so that those of many analyses fall together."""
    text = re.sub(
        r" ((It carries|They carry) [\d.]+ % of the moment|None is shortened).*", "", text
    )
    return re.sub(r"[\d,]+ elements? \(of '.*?\)(?=[ .,:;])|[\d,.]+ (%|kNm)", "", text)
