"""Check the size limits of a large TOML text by counting, since parsing could take a minute."""

import re
from collections import Counter

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.toml.parsing import FREE_TEXT, TOO_DEEP
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Integers

_LIMITS = {
    "panels": limits.PANELS,
    "elements": limits.TABLE_ROWS,
    "stiffeners": limits.STIFFENERS,
    "plate segments": limits.PLATE_SEGMENTS,
    "points of a curve, chart or polygon": limits.CURVE_POINTS,
    "items in one list": limits.TABLE_ROWS,
}
_TABLES = {
    "panels": "panels",
    "elements": "elements",
    "stiffeners": "panels.stiffeners",
    "plate segments": "panels.strakes",
}
_LISTS = {
    "panels": "panels",
    "elements": "elements",
    "stiffeners": "at|at_y|at_z",
    "plate segments": "points",
    "points of a curve, chart or polygon": "curve_table|chart|polygon",
}


def refuse_past_limits(text: str, name: str) -> None:
    """Refuse a text over a limit. Each count is a lower bound, so no valid file is refused."""
    bare = re.sub(FREE_TEXT, "?", text, flags=re.DOTALL).encode("ascii", "replace").lower()
    bare = bare.translate(None, b" \t")
    starts, lengths = _lists(bare, name)
    found = Counter({what: bare.count(f"[[{key}]]".encode()) for what, key in _TABLES.items()})
    for what, keys in _LISTS.items():
        pattern = re.compile(rf"[\n,{{.](?:{keys})=\[".encode())
        places = np.array([match.end() - 2 for match in pattern.finditer(b"\n" + bare)], int)
        counts = lengths[np.searchsorted(starts, places)]
        if keys == "points":
            # A line has one segment fewer than it has points.
            counts = counts - 1
        # The limit on points applies to each curve. The other limits apply to the whole section.
        count = counts.max(initial=0) if what.startswith("points") else counts.sum()
        found[what] = max(found[what], int(count))
    found["items in one list"] = int(lengths.max(initial=0))
    for what, limit in _LIMITS.items():
        if found[what] > limit:
            raise InputError(f"{name}: over the limit of {limit:,} {what}")


def _lists(bare: bytes, name: str) -> tuple[Integers, Integers]:
    """Return where each list or inline table starts, and a lower bound on its number of items."""
    codes = np.frombuffer(bare, np.uint8)
    opens = (codes == ord("[")) | (codes == ord("{"))
    closes = (codes == ord("]")) | (codes == ord("}"))
    depth = np.cumsum(opens.astype(np.int8) - closes, dtype=np.int32)
    if depth.max(initial=0) > limits.NESTING:
        raise InputError(f"{name}: {TOO_DEEP}")
    starts, commas = np.flatnonzero(opens), np.flatnonzero(codes == ord(","))
    lengths, levels, comma_levels = np.zeros(len(starts), int), depth[starts], depth[commas]
    for level in range(1, levels.max(initial=0) + 1):
        at_level = levels == level
        edges = np.append(starts[at_level], len(bare))
        marks = commas[comma_levels == level], starts[levels == level + 1]
        lengths[at_level] = np.maximum(
            *(np.diff(np.searchsorted(positions, edges)) for positions in marks)
        )
    return starts, lengths
