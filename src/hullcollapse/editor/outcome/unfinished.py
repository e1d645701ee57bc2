"""Warn that rows which are not finished are in no result."""

from collections.abc import Iterator

from hullcollapse.editor.sheets.keys import LOOSE, UNPLACED, Keys
from hullcollapse.errors import KeyPath
from hullcollapse.findings.finding import WARNING, Finding, FindingType

_LINES = FindingType(
    "left-out-unfinished-lines",
    WARNING,
    "in the editor, `count` imported lines have no scantlings yet",
    "The result leaves out {count:imported line} without scantlings.",
    "In the editor's table Lines to finish, give each a thickness or a profile, or delete it.",
    caveat="Imported lines without scantlings are left out.",
)
_STRAKES = FindingType(
    "left-out-unfinished-strakes",
    WARNING,
    "in the editor, `count` strakes have no panel yet",
    "The result leaves out {count:strake} without a panel.",
    "In the editor's table Strakes, name the panel or delete the row.",
    caveat="Strakes without a panel are left out.",
)


def unfinished(keys: Keys) -> Iterator[tuple[Finding, str, KeyPath, str]]:
    """Each warning, with the table, the row and the column in which to finish the first."""
    if lines := keys.get(LOOSE):
        yield _LINES(count=len(lines)), "loose", (LOOSE, 0), "thickness"
    if strakes := keys.get(UNPLACED):
        yield _STRAKES(count=len(strakes)), "strakes", (UNPLACED, 0), "panel"
