"""One warning or note, and the finding type that gives it its code and wording."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, SupportsFloat, SupportsInt

from hullcollapse.errors import counted, listed
from hullcollapse.findings.wording import Wording

# Elements with less of the moment than this cannot change it by more than 1 or 2 %.
SIGNIFICANT_SHARE = 0.05
EITHER_WAY = "The result may be too high or too low"
WARNING, NOTE = "warning", "note"
# The level of a finding on some elements, until their share of the moment decides it.
BY_SHARE = "by share"


@dataclass(frozen=True)
class FindingType:
    """A kind of finding. Call it to make a `Finding`. Its code is public, and never changes.

    `about` is its entry in the manual, which says what the value and the limit are. `wording` is a
    template that may use the finding's fields, its terms and `{elements}`. A warning ends with the
    `advice`: the likely direction of the error, and what to do. `brief` is a few words for a table
    of formulas. A warning that changes what a verdict means has a `caveat`, which is shown with the
    verdict.

    The editor stores the findings of an import with their terms, so a later wording of such a
    finding may use no new term.
    """

    code: str
    level: str
    about: str
    wording: str
    advice: str = ""
    # The share of the moment from which a finding of the level BY_SHARE is a warning.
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
        """Make a finding. `terms` are used only by the wording, and must be plain JSON values."""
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
    """What a finding needs only for its text. `subject`, if given, replaces `{elements}`."""

    finding_type: FindingType
    terms: dict[str, Any]
    advised: bool = True
    subject: str = ""
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Finding:
    """A warning or a note, as data that a program can act on.

    Attributes
    ----------
    code : str
        The kind of finding, such as "no-effect". A code never changes; the manual lists them all.
    level : str
        "warning" if the result may be wrong by an amount that matters, or else "note".
    text : str
        The finding in words. The wording may change between versions.
    brief : str
        A few words for a table of formulas. It is empty for most findings.
    caveat : str
        The sentence that is shown with a verdict. It is empty unless the finding is a warning
        that changes what the verdict means.
    panels : tuple of str
        The names of the panels concerned.
    count : int or None
        The number of elements, or of other items, concerned.
    value, limit : float or None
        The value that was found, and the limit that it passed. The manual's list of codes gives
        their meaning and unit.
    quantity : str or None
        The quantity that `value` measures, where a code covers several.
    name : str or None
        The formula, option, check or damage case concerned.
    direction : str or None
        The direction of bending concerned, such as "hogging".
    share : float or None
        The share of the ultimate moment, from 0 to 1, that the elements carry in `direction`.
    context : dict
        The part of a larger result that the finding belongs to, such as `{"damage": "collision"}`.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> result = hc.analyse(hc.example("box-girder"), curve="csr", formula="lin-1985")
    >>> finding = next(f for f in result.findings if f.code == "no-effect")
    >>> finding.level, finding.name
    ('warning', 'formula')
    """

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
        values = vars(self) | self.phrasing.terms | {"elements": elements if measures else ""}
        return Wording(measures).vformat(template, (), values)

    @cached_property
    def text(self) -> str:
        phrasing = self.phrasing
        sentences = [self.finding_type.wording]
        if self.share is not None:
            who = "It carries" if self.count == 1 else "They carry"
            carried = f"{who} {{share:%}} of the moment in {{direction}}."
            sentences.append(
                carried if self.share else "None of them is in compression at the ultimate moment."
            )
        if phrasing.advised and self.finding_type.advice:
            sentences.append(self.finding_type.advice)
        return phrasing.before + self._worded(" ".join(sentences)) + phrasing.after

    @property
    def brief(self) -> str:
        return self._worded(self.finding_type.brief)

    @property
    def caveat(self) -> str:
        """The sentence that is shown with a verdict. Empty unless it is a warning that has one."""
        if self.level != WARNING or not self.finding_type.caveat:
            return ""
        return self.phrasing.before + self._worded(self.finding_type.caveat)

    @cached_property
    def gist(self) -> str:
        """The text without shares and moments, to group the findings of many analyses."""
        return self.phrasing.before + self._worded(self.finding_type.wording, measures=False)

    def as_warning(self) -> "Finding":
        return replace(self, level=WARNING)

    def as_note(self) -> "Finding":
        return replace(self, level=NOTE, phrasing=replace(self.phrasing, advised=False))

    def of_specimen(self, subject: str) -> "Finding":
        """The same finding for a single panel or plate, which the text calls `subject`."""
        return replace(self, panels=(), phrasing=replace(self.phrasing, subject=subject))

    def within(self, before: str, after: str = "", **context: Any) -> "Finding":
        """The same finding as part of a larger result, with words `before` and `after` its text."""
        phrasing = self.phrasing
        framed = replace(phrasing, before=before + phrasing.before, after=phrasing.after + after)
        return replace(self, context=self.context | context, phrasing=framed)

    def stored(self) -> dict[str, Any]:
        """The finding as plain JSON values. The editor's unsaved work holds this form."""
        phrasing = {key: item for key, item in vars(self.phrasing).items() if key != "finding_type"}
        return {f.name: getattr(self, f.name) for f in fields(self)} | {"phrasing": phrasing}

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Finding":
        phrasing = Phrasing(FINDING_TYPES[stored["code"]], **stored["phrasing"])
        return replace(cls(**stored), panels=tuple(stored["panels"]), phrasing=phrasing)
