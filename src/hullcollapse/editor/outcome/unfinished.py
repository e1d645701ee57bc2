"""Warnings for unfinished rows, which are not included in any result."""

from collections.abc import Iterator

from hullcollapse.editor.sheets.keys import LOOSE_LINES, UNPLACED_STRAKES, Keys
from hullcollapse.errors import KeyPath
from hullcollapse.findings.finding import WARNING, Finding, FindingType

_LINES = FindingType(
    "left-out-unfinished-lines",
    WARNING,
    "in the editor, `count` imported lines have no scantlings yet",
    "The result leaves out {count:imported line} without scantlings.",
    "In the editor's Lines to finish table, give each line a thickness or a profile, or delete it.",
    caveat="Imported lines without scantlings are left out.",
)
_STRAKES = FindingType(
    "left-out-unfinished-strakes",
    WARNING,
    "in the editor, `count` strakes have no panel yet",
    "The result leaves out {count:strake} without a panel.",
    "In the editor's Strakes table, enter the panel's name or delete the row.",
    caveat="Strakes without a panel are left out.",
)


def unfinished(keys: Keys) -> Iterator[tuple[Finding, str, KeyPath, str]]:
    """Each warning, with the table, row and column of the first cell to fill in."""
    if lines := keys.get(LOOSE_LINES):
        yield _LINES(count=len(lines)), "loose", (LOOSE_LINES, 0), "thickness"
    if strakes := keys.get(UNPLACED_STRAKES):
        yield _STRAKES(count=len(strakes)), "strakes", (UNPLACED_STRAKES, 0), "panel"
