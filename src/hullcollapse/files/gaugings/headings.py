"""The headings of a surveyor's table, and the words for sides and parts."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from hullcollapse.files.gaugings.members import (
    BOTH,
    CENTRE,
    FLANGE,
    LONGITUDINAL,
    PLATING,
    PORT,
    STARBOARD,
    STRAKE,
    WEB,
)
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.units import is_unit, same_kind

SIDES = {
    **dict.fromkeys(("p", "port", "ps", "portside", "bb"), PORT),
    **dict.fromkeys(
        ("s", "starboard", "stbd", "stb", "sb", "starboardside", "stbdside"), STARBOARD
    ),
    **dict.fromkeys(("c", "cl", "centre", "center", "centreline", "centerline"), CENTRE),
    BOTH: BOTH,
}
PARTS = {
    **dict.fromkeys(("plating", "plate", "pl", "strake"), PLATING),
    **dict.fromkeys(("web", "w", "longitudinal", "stiffener"), WEB),
    **dict.fromkeys(("flange", "f", "fl", "flg", "face", "faceplate"), FLANGE),
}
# What a column of thicknesses contains. A bare "thickness" may be as built or as gauged.
READING, MEAN, AS_BUILT, UNSTATED = "reading", "mean", "as built", "unstated"
_CONTENTS = {
    AS_BUILT: {"built", "asbuilt", "original", "orig", "org", "nominal", "gross"},
    MEAN: {"mean", "average", "avg"},
    READING: {
        "reading", "readings", "gauged", "gauging", "gaugings", "gaged", "measured", "measurement",
        "measurements", "actual", "utm", "ut", "r",
    },
}  # fmt: skip
_THICKNESS = {"thickness", "thk", "t"}
_FILLERS = {"as", "no", "point", "side", "value"}
# What a report prints beside the readings: remarks, losses, limits and statistics.
_SPARE = re.compile(
    r"%|remark|comment|\bnotes?\b|dimin|\bdim\b|\bloss|wastage|allow|alwb|renew|substantial|limit"
    r"|\bmin(?:imum)?\b|\bmax(?:imum)?\b|\b(?:mean|average|avg)\b|profile|item no",
    re.IGNORECASE,
)
NAMING_COLUMNS = ("panel", STRAKE, LONGITUDINAL, "number", "y", "z")
_SPELLINGS = {
    "panel": "structural member, strake position",
    STRAKE: "strake no, strake number, plate no",
    LONGITUDINAL: "longitudinal no, longitudinal number, long, long no, longl, longl no, "
    "stiffener, stiffener no, stiffener number",
    "number": "member no, member number, no or letter",
    "side": "ship side, port/starboard, port/stbd",
    "part": "component, type, kind, member type",
    "frame": "fr no, section, section no, transverse section, station, x",
}


class Thicknesses(NamedTuple):
    """What the heading of a column of thicknesses says. A side, part or unit may be empty."""

    content: str
    side: str
    part: str
    unit: str


@lru_cache(maxsize=1024)
def thicknesses_in(heading: object) -> Thicknesses | None:
    """Interpret a heading such as "Reading 2", "Gauged P", "Web stbd" or "Org. Thk. [mm]"."""
    if not isinstance(heading, str) or len(heading) > 200 or _names_both_sides(heading):
        return None
    text = re.sub(r"\bin (?=[a-z])", "", heading.casefold())
    words = set(re.findall(r'[^\W\d_]+|\d+|[%"]', text))
    units = {word for word in words if is_unit(word) and same_kind(word, "mm")}
    numbers = {word for word in words if re.fullmatch(r"[1-9]\d?", word)}
    sides = {SIDES[word] for word in words & SIDES.keys()}
    parts = words & {"plating", "plate", "web", "flange"}
    contents = [content for content, known in _CONTENTS.items() if words & known]
    known = {*units, *numbers, *SIDES, *parts, *_THICKNESS, *_FILLERS}.union(*_CONTENTS.values())
    if words - known or max(len(units), len(sides), len(parts)) > 1:
        return None
    if not (contents or sides or words & {*_THICKNESS, "web", "flange"}):
        return None
    content = contents[0] if contents else READING if sides or numbers else UNSTATED
    return Thicknesses(content, "".join(sides), PARTS.get("".join(parts), ""), "".join(units))


def _names_both_sides(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)p ?(?:[/&+]|or|and) ?s(?: ?/ ?c)?", text))


def side_named(text: str) -> str | None:
    """Return the side that a cell names, or None."""
    return BOTH if _names_both_sides(text) else SIDES.get(re.sub(r"[\W_]", "", text.casefold()))


@dataclass(frozen=True)
class ReadingsLayout(TableLayout):
    """A table of readings, which may have any number of columns of thicknesses.

    `thicknesses` has those columns by their headings. Until they are known, every heading of a
    thickness is recognised, so that the header can be found.
    """

    thicknesses: dict[str, Thicknesses] = field(default_factory=dict)

    def recognise(self, cell: object) -> tuple[str, str] | None:
        if isinstance(cell, str) and _names_both_sides(cell):
            return "side", ""
        if found := self.thicknesses.get(str(cell)):
            return column_name(str(cell)), found.unit
        if match := super().recognise(cell):
            # Brackets after another heading explain it, as in "Side (P/S)".
            return match if match[0] in ("y", "z") else (match[0], "")
        if not self.thicknesses and (found := thicknesses_in(cell)):
            return column_name(found.content), found.unit
        return None

    def is_spare(self, heading: str) -> bool:
        return bool(_SPARE.search(heading))


def column_name(heading: str) -> str:
    """Return the name of a column of thicknesses in a record. Its ending gives its unit."""
    return f"{heading}_mm"


READINGS = ReadingsLayout((), (*NAMING_COLUMNS, "side", "part", "frame"), _SPELLINGS)
