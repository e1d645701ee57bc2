"""The remarks of a result, gathered from the layers that made it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hullcollapse.arrays import Floats, Mask
from hullcollapse.remarks.remark import NOTE, WARNING, Remark


@dataclass(frozen=True, eq=False)
class Doubt:
    """A remark on some elements, which is a warning if they carry much of the moment."""

    remark: Remark
    elements: Mask

    def weighed(self, shares: Mapping[str, Floats]) -> Remark:
        share, way = max((own[self.elements].sum(), way) for way, own in shares.items())
        remark = replace(self.remark, share=float(share), direction=way)
        return remark.as_warning() if share >= remark.topic.matters else remark.as_note()


class Remarks:
    """Each remark once, in the order given; and the doubts that are still to be weighed."""

    def __init__(self, told: Iterable[Remark] = (), doubts: Iterable[Doubt] = ()) -> None:
        distinct: dict[tuple[str, str], Remark] = {}
        for remark in told:
            distinct.setdefault((remark.level, remark.text), remark)
        self.told, self.doubts = tuple(distinct.values()), tuple(doubts)

    def __iter__(self) -> Iterator[Remark]:
        return iter(self.told)

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks(self.told + other.told, self.doubts + other.doubts)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(one.text for one in self if one.level == WARNING)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(one.text for one in self if one.level == NOTE)

    def weighed(self, shares: Mapping[str, Floats]) -> "Remarks":
        """With the doubts decided, by each element's share of the moment in each direction."""
        return Remarks((*self, *(doubt.weighed(shares) for doubt in self.doubts)))

    def unweighed(self) -> "Remarks":
        """With the doubts as notes, where nothing was bent."""
        return Remarks((*self, *(doubt.remark.as_note() for doubt in self.doubts)))

    def without(self, known: Iterable[Remark]) -> "Remarks":
        """Less the warnings that have been given, and the notes that have been either."""
        given = {(level, one.gist) for one in known for level in (one.level, NOTE)}
        return Remarks(one for one in self if (one.level, one.gist) not in given)

    def within(self, before: str, **context: Any) -> "Remarks":
        return Remarks(one.within(before, **context) for one in self)


@dataclass(frozen=True, eq=False)
class Remarked:
    """The base of every result. `warnings` and `notes` are the texts of its `findings`."""

    warnings: tuple[str, ...] = field(init=False)
    notes: tuple[str, ...] = field(init=False)
    findings: tuple[Remark, ...] = field(kw_only=True, repr=False)

    def __post_init__(self) -> None:
        remarks = Remarks(self.findings)
        object.__setattr__(self, "warnings", remarks.warnings)
        object.__setattr__(self, "notes", remarks.notes)
