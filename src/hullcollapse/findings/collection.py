"""The remarks of a result, gathered from the layers that made it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hullcollapse.findings.finding import NOTE, WARNING, Finding
from hullcollapse.utilities.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class PendingFinding:
    """A remark on some elements, which is a warning if they carry much of the moment."""

    finding: Finding
    elements: Mask

    def weighed(self, shares: Mapping[str, Floats]) -> Finding:
        share, way = max((own[self.elements].sum(), way) for way, own in shares.items())
        finding = replace(self.finding, share=float(share), direction=way)
        return finding.as_warning() if share >= finding.finding_type.matters else finding.as_note()


class Findings:
    """Each remark once, in the order given; and the doubts that are still to be weighed."""

    def __init__(self, told: Iterable[Finding] = (), doubts: Iterable[PendingFinding] = ()) -> None:
        distinct: dict[tuple[str, str], Finding] = {}
        for finding in told:
            distinct.setdefault((finding.level, finding.text), finding)
        self.items, self.pending = tuple(distinct.values()), tuple(doubts)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.items)

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(self.items + other.items, self.pending + other.pending)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(one.text for one in self if one.level == WARNING)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(one.text for one in self if one.level == NOTE)

    def weighed(self, shares: Mapping[str, Floats]) -> "Findings":
        """With the doubts decided, by each element's share of the moment in each direction."""
        return Findings((*self, *(doubt.weighed(shares) for doubt in self.pending)))

    def with_pending_as_notes(self) -> "Findings":
        """With the doubts as notes, where nothing was bent."""
        return Findings((*self, *(doubt.finding.as_note() for doubt in self.pending)))

    def without(self, known: Iterable[Finding]) -> "Findings":
        """Less the warnings that have been given, and the notes that have been either."""
        given = {(level, one.gist) for one in known for level in (one.level, NOTE)}
        return Findings(one for one in self if (one.level, one.gist) not in given)

    def within(self, before: str, **context: Any) -> "Findings":
        return Findings(one.within(before, **context) for one in self)


@dataclass(frozen=True, eq=False)
class HasFindings:
    """The base of every result. `warnings` and `notes` are the texts of its `findings`."""

    warnings: tuple[str, ...] = field(init=False)
    notes: tuple[str, ...] = field(init=False)
    findings: tuple[Finding, ...] = field(kw_only=True, repr=False)

    def __post_init__(self) -> None:
        findings = Findings(self.findings)
        object.__setattr__(self, "warnings", findings.warnings)
        object.__setattr__(self, "notes", findings.notes)
