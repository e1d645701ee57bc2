"""One warning or note, and the topic that gives it its code and words."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, SupportsFloat, SupportsInt

from hullcollapse.errors import counted, listed
from hullcollapse.findings.wording import Wording

# Elements with less of the moment than this cannot put it out by more than a per cent or two.
SIGNIFICANT_SHARE = 0.05
EITHER_WAY = "The result may be too high or too low"
WARNING, NOTE = "warning", "note"
# The level of a remark on some elements, until their share of the moment decides it.
BY_SHARE = "doubt"


@dataclass(frozen=True)
class FindingType:
    """A kind of remark. Its code is public, and never changes; call it to make a remark.

    `about` is for the manual, and says what value and limit are. `wording` is a template of the
    remark's fields and terms, and of `{elements}`. A warning ends with the `advice`: the likely
    direction of the error, and what to do. `brief` stands in a table, beside a formula's name.
    A warning that changes what a verdict means has a `caveat`, which is shown with the verdict.
    """

    code: str
    level: str
    about: str
    wording: str
    advice: str = ""
    # The share of the moment from which a doubt is a warning.
    matters: float = SIGNIFICANT_SHARE
    brief: str = ""
    caveat: str = ""

    def __post_init__(self) -> None:
        FINDING_TYPES[self.code] = self

    def __call__(
        self,
        *,
        panels: Iterable[str] = (),
        count: SupportsInt | None = None,
        value: SupportsFloat | None = None,
        limit: SupportsFloat | None = None,
        name: str | None = None,
        direction: str | None = None,
        **terms: Any,
    ) -> "Finding":
        """`terms` are for the wording alone, and must be plain JSON values."""
        return Finding(
            self.code,
            self.level,
            tuple(dict.fromkeys(panels)),
            None if count is None else int(count),
            None if value is None else float(value),
            None if limit is None else float(limit),
            name=name,
            direction=direction,
            phrasing=Phrasing(self, terms),
        )


FINDING_TYPES: dict[str, FindingType] = {}


@dataclass(frozen=True)
class Phrasing:
    """What only a remark's text needs. `subject` stands for its elements, if given."""

    finding_type: FindingType
    terms: dict[str, Any]
    advised: bool = True
    subject: str = ""
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Finding:
    """A warning or a note. The manual's page on warnings says what each field holds."""

    code: str
    level: str
    panels: tuple[str, ...]
    count: int | None
    value: float | None
    limit: float | None
    quantity: str | None = None
    name: str | None = None
    direction: str | None = None
    share: float | None = None
    context: dict[str, Any] = field(default_factory=dict, hash=False)
    phrasing: Phrasing = field(kw_only=True, repr=False, hash=False)

    @property
    def finding_type(self) -> FindingType:
        return self.phrasing.finding_type

    def _worded(self, template: str, measures: bool = True) -> str:
        number = "some elements" if self.count is None else counted(self.count, "element")
        elements = self.phrasing.subject or f"{number} (of {listed(self.panels, 3)})"
        values = vars(self) | self.phrasing.terms | {"elements": elements * measures}
        return Wording(measures).vformat(template, (), values)

    @cached_property
    def text(self) -> str:
        own = self.phrasing
        sentences = [self.finding_type.wording]
        if self.share is not None:
            who = "It carries" if self.count == 1 else "They carry"
            carried = f"{who} {{share:%}} of the moment in {{direction}}."
            sentences.append(carried if self.share else "None is shortened at a peak.")
        if own.advised and self.finding_type.advice:
            sentences.append(self.finding_type.advice)
        return own.before + self._worded(" ".join(sentences)) + own.after

    @property
    def brief(self) -> str:
        return self._worded(self.finding_type.brief)

    @property
    def caveat(self) -> str:
        """Empty, unless it is a warning that has one."""
        if self.level != WARNING or not self.finding_type.caveat:
            return ""
        return self.phrasing.before + self._worded(self.finding_type.caveat)

    @cached_property
    def gist(self) -> str:
        """What it says without its measures, so that those of many analyses fall together."""
        return self.phrasing.before + self._worded(self.finding_type.wording, measures=False)

    def as_warning(self) -> "Finding":
        return replace(self, level=WARNING)

    def as_note(self) -> "Finding":
        return replace(self, level=NOTE, phrasing=replace(self.phrasing, advised=False))

    def of_specimen(self, subject: str) -> "Finding":
        """Of a panel or plate on its own, which belongs to no section's panels."""
        return replace(self, panels=(), phrasing=replace(self.phrasing, subject=subject))

    def within(self, before: str, after: str = "", **context: Any) -> "Finding":
        """As a part of a larger result tells it."""
        own = self.phrasing
        framed = replace(own, before=before + own.before, after=own.after + after)
        return replace(self, context=self.context | context, phrasing=framed)

    def stored(self) -> dict[str, Any]:
        """As plain JSON values, for a chunk to carry."""
        own = {key: item for key, item in vars(self.phrasing).items() if key != "finding_type"}
        return {f.name: getattr(self, f.name) for f in fields(self)} | {"phrasing": own}

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Finding":
        phrasing = Phrasing(FINDING_TYPES[stored["code"]], **stored["phrasing"])
        return replace(cls(**stored), panels=tuple(stored["panels"]), phrasing=phrasing)
