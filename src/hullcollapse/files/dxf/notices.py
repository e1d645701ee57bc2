"""The findings in the import log on entities that are hidden, unreadable or ambiguous."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hullcollapse.files.cad.wording import several
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType

SKIPPED = FindingType(
    "left-out-entities",
    NOTE,
    "`count` entities of the drawing were skipped because they are hidden or are not steel",
    "These entities were skipped because they are hidden or are not steel of the section: {which}.",
)
UNREAD = FindingType(
    "left-out-unread",
    WARNING,
    "`count` entities that may be steel are of a type that cannot be read",
    "These entities may be steel, but were left out because they cannot be read: {which}.",
    "If they are longitudinal steel, the section is incomplete. Bind or explode them in your CAD "
    "program, or draw their mid-thickness lines.",
)
CONCEALED = FindingType(
    "left-out-concealed",
    WARNING,
    "`count` entities with scantlings are under a WIPEOUT or on a layer that is not plotted",
    "These entities appear to be steel, but were left out because a plot of the drawing would not "
    "show them: {which}.",
    "If they are longitudinal steel, the section is incomplete. Make them visible and plottable in "
    "your CAD program.",
)
AMBIGUOUS = FindingType(
    "assumed-display",
    WARNING,
    "`count` entities may have been imported differently from how a CAD program shows them",
    "The imported section may differ from what a CAD program shows: {which}.",
    "Compare a plot of the imported section with the drawing.",
)
STYLE_IGNORED = FindingType(
    "assumed-style",
    NOTE,
    "`count` entities have a display property that the import ignores",
    "These display properties of the drawing were ignored: {which}.",
)
CONFLICT = FindingType(
    "assumed-scantlings",
    WARNING,
    "`count` blocks are given two different sizes",
    "The drawing gives some blocks two different sizes: {which}.",
    "If the wrong size was used, correct the drawing, or give the block's profile in the setting "
    "`blocks`.",
)
PROFILE_GIVEN = FindingType(
    "assumed-block-profile",
    NOTE,
    "`count` block references were given their profile by the setting `blocks`",
    "These profiles from the setting `blocks` were used: {which}.",
)


class Notice(NamedTuple):
    """One phrase of a finding in the import log.

    If `layer` turns out to contain steel, the phrase is reported under UNREAD instead.
    """

    finding_type: FindingType
    phrase: str
    layer: str | None = None


def name_conflict(block: str, scantling: Scantling) -> Notice:
    """Return the notice for a block whose name indicates a different profile height."""
    return Notice(CONFLICT, f"{block!r} was read as {scantling}, which disagrees with its name")


def summarise(notices: Counter[Notice], steel_layers: Collection[str]) -> Iterator[Finding]:
    """Yield one finding of each type, which lists its phrases and how often each occurs."""
    by_type = defaultdict[FindingType, Counter[str]](Counter)
    for (finding_type, phrase, layer), count in notices.items():
        if layer in steel_layers:
            by_type[UNREAD][f"{phrase} on the layer {layer!r}"] += count
        else:
            by_type[finding_type][phrase] += count
    for finding_type, counts in by_type.items():
        phrases = (f"{phrase} ({count:,})" for phrase, count in counts.items())
        yield finding_type(count=counts.total(), which=several(phrases, 30))
