"""What the account says about the entities of a drawing that were hidden, unread or in doubt."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hullcollapse.files.cad.wording import several
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType

PASSED_OVER = FindingType(
    "left-out-entities",
    NOTE,
    "`count` entities of the drawing are not the section's steel",
    "Passed over: {which}.",
)
UNREAD = FindingType(
    "left-out-unread",
    WARNING,
    "`count` entities that may be steel are of a type that cannot be read",
    "These may be steel, but cannot be read and were left out: {which}.",
    "If they are longitudinal steel, the section is incomplete: bind or explode them in CAD, or "
    "draw their middle lines.",
)
CONCEALED = FindingType(
    "left-out-concealed",
    WARNING,
    "`count` entities with scantlings are masked or do not plot",
    "These have scantlings, but a plot of the drawing would not show them, so they were left "
    "out: {which}.",
    "If they are longitudinal steel, the section is incomplete: make them visible in CAD.",
)
DISPLAY_IN_DOUBT = FindingType(
    "assumed-display",
    WARNING,
    "a CAD program may show `count` entities otherwise than they were taken",
    "A CAD program may show these otherwise than they were taken: {which}.",
    "Compare the plot of the section with the drawing.",
)
STYLE_IGNORED = FindingType(
    "assumed-style",
    NOTE,
    "`count` entities have a property that does not change the steel",
    "These properties of the drawing were not applied: {which}.",
)
CONFLICT = FindingType(
    "assumed-scantlings",
    WARNING,
    "`count` blocks are given two different sizes",
    "The drawing gives some blocks two different sizes: {which}.",
    "If the wrong one was taken, correct the drawing, or give the profile in the setting `blocks` "
    "(--block NAME=PROFILE).",
)
PROFILE_GIVEN = FindingType(
    "assumed-block-profile",
    NOTE,
    "`count` uses of blocks took the profile that you gave",
    "The profiles that you gave were used: {which}.",
)


class Notice(NamedTuple):
    """One phrase of the account. If `layer` proves to hold steel, the topic becomes UNREAD."""

    finding_type: FindingType
    phrase: str
    layer: str | None = None


def summarise(notices: Counter[Notice], steel_layers: Collection[str]) -> Iterator[Finding]:
    """Yield one finding for each topic, which lists its phrases and how often each occurs."""
    by_topic = defaultdict[FindingType, Counter[str]](Counter)
    for (finding_type, phrase, layer), count in notices.items():
        if layer in steel_layers:
            by_topic[UNREAD][f"{phrase} on the layer {layer!r}"] += count
        else:
            by_topic[finding_type][phrase] += count
    for finding_type, counts in by_topic.items():
        phrases = (f"{phrase} ({count:,})" for phrase, count in counts.items())
        yield finding_type(count=counts.total(), which=several(phrases, 30))
