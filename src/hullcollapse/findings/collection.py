"""Collect the findings of a result from the layers that computed it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hullcollapse.findings.finding import NOTE, WARNING, Finding
from hullcollapse.utilities.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class PendingFinding:
    """A finding on some elements, whose level is not known until the section has been bent."""

    finding: Finding
    elements: Mask

    def weighed(self, shares: Mapping[str, Floats]) -> Finding:
        """A warning if the elements carry much of the moment in any direction, or else a note."""
        share, direction = max(
            (of_elements[self.elements].sum(), direction)
            for direction, of_elements in shares.items()
        )
        finding = replace(self.finding, share=float(share), direction=direction)
        return finding.as_warning() if share >= finding.finding_type.matters else finding.as_note()


class Findings:
    """The distinct findings as `items`, in the order given, and those that are still `pending`."""

    def __init__(
        self, items: Iterable[Finding] = (), pending: Iterable[PendingFinding] = ()
    ) -> None:
        distinct: dict[tuple[str, str], Finding] = {}
        for finding in items:
            distinct.setdefault((finding.level, finding.text), finding)
        self.items, self.pending = tuple(distinct.values()), tuple(pending)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.items)

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(self.items + other.items, self.pending + other.pending)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.text for finding in self if finding.level == WARNING)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(finding.text for finding in self if finding.level == NOTE)

    def weighed(self, shares: Mapping[str, Floats]) -> "Findings":
        """Decide the pending findings, from each element's share of the moment by direction."""
        return Findings((*self, *(pending.weighed(shares) for pending in self.pending)))

    def with_pending_as_notes(self) -> "Findings":
        """Make the pending findings notes, for a section that is not bent."""
        return Findings((*self, *(pending.finding.as_note() for pending in self.pending)))

    def without(self, reported: Iterable[Finding]) -> "Findings":
        """Leave out what has been reported. A warning stays if it was reported only as a note."""
        known = {(level, finding.gist) for finding in reported for level in (finding.level, NOTE)}
        return Findings(finding for finding in self if (finding.level, finding.gist) not in known)

    def within(self, before: str, **context: Any) -> "Findings":
        """Apply `Finding.within` to each finding."""
        return Findings(finding.within(before, **context) for finding in self)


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
