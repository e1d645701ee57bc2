"""Rewrite each panel for its new line: its points, seams, openings, pillars and stiffeners."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.values import as_number
from hullcollapse.sections.reshaping.bays import PanelBays, as_written
from hullcollapse.sections.reshaping.clashes import clear_clashes
from hullcollapse.sections.reshaping.rows import CLEARANCE, Opening, PanelRows, RowChanges
from hullcollapse.sections.reshaping.wireframe import HORIZONTAL, Keys, Wireframe

# Beyond this number of entries, a message gives the number for each panel without the profiles.
_MAX_PROFILES = 5
# A plate field that is wider by less than this fraction is not reported.
_WIDER = 0.05

_ADDED = FindingType(
    "stiffeners-added",
    NOTE,
    "reshaping added this number of stiffeners to the panels as they are given",
    "Added {count:stiffener} to keep the spacing: {members}.",
)
_REMOVED = FindingType(
    "stiffeners-removed",
    NOTE,
    "reshaping removed this number of stiffeners from the panels as they are given",
    "Removed {count:stiffener} for lack of room: {members}.",
)
_MIDWAY = FindingType(
    "stiffener-set-midway",
    NOTE,
    "reshaping put a stiffener midway between its neighbours, so that it clears other steel",
    "On {panels}, a stiffener at the usual spacing would touch other steel, so it stands midway "
    "between its neighbours.",
)
_WIDER_FIELD = FindingType(
    "plate-field-wider",
    NOTE,
    "reshaping made a panel's widest plate field, mm, wider than it was, which is the limit",
    "Wider plate fields, which buckle sooner: {fields}.",
)
_MOVED_IN_PROPORTION = FindingType(
    "moved-in-proportion",
    NOTE,
    "after reshaping, the seams, openings or pillars (`name`) had no room to keep their places",
    "The {name} of {panels} had no room to keep their places, and were moved in proportion.",
)
_NOT_CARRIED = FindingType(
    "not-reshaped",
    WARNING,
    "a panel has invalid values (`name`), which reshaping left as they were",
    "The {name} of {panels} have an error, so they were left as they were.",
    "Check their positions after you correct the error.",
)


def _numbers(values: Any) -> list[float] | None:
    """A list of finite numbers, or None if it is anything else."""
    numbers = [as_number(value) for value in values] if isinstance(values, list) else [None]
    valid = [number for number in numbers if number is not None and math.isfinite(number)]
    return valid if len(valid) == len(numbers) else None


class _PanelChange:
    """Rewrites one panel's keys, and records what could not keep its place."""

    def __init__(self, keys: Keys, bays: PanelBays) -> None:
        self.keys, self.bays = keys, bays
        self.scaled, self.invalid = list[str](), list[str]()
        self._seams()
        self._pillars()
        self.rows = PanelRows(keys, bays, self._openings())
        self.name = str(keys.get("name", ""))
        if len(self.rows.groups) < len(keys.get("stiffeners", ())):
            self.invalid.append("stiffeners")

    def _carried(self, stations: list[float] | None, name: str) -> list[float] | None:
        length = self.bays.old_line.length + self.bays.tolerance
        if stations is None or not all(0 <= station <= length for station in stations):
            self.invalid.append(name)
            return None
        found, scaled = self.bays.carried_in_order(stations)
        self.scaled += [name] if scaled else []
        return found

    def _value(self, given: Any, old: float, new: float) -> Any:
        return given if abs(new - old) < 0.02 else self.bays.written(new)

    def _seams(self) -> None:
        if not (strakes := self.keys.get("strakes")):
            return
        widths = _numbers([strake.get("width") for strake in strakes[:-1]])
        old = None if widths is None else list(accumulate(widths))
        if (new := self._carried(old, "strake seams")) is None or old is None:
            return
        before = pairwise([0.0, *old, self.bays.old_line.length])
        after = pairwise([0.0, *new, self.bays.new_line.length])
        for strake, (start, stop), (first, last) in zip(strakes, before, after, strict=True):
            if "width" in strake:
                strake["width"] = self._value(strake["width"], stop - start, last - first)

    def _openings(self) -> list[tuple[Opening, Opening]]:
        if not (given := self.keys.get("openings")):
            return []
        is_paired = isinstance(given, list) and all(len(_numbers(p) or ()) == 2 for p in given)
        edges = [edge for pair in given for edge in pair] if is_paired else None
        old = _numbers(edges)
        if (new := self._carried(old, "openings")) is None or old is None or edges is None:
            return []
        values = list(map(self._value, edges, old, new))
        self.keys["openings"] = [values[i : i + 2] for i in range(0, len(values), 2)]
        return [((old[i], old[i + 1]), (new[i], new[i + 1])) for i in range(0, len(old), 2)]

    def _pillars(self) -> None:
        if not (given := self.keys.get("pillars")):
            return
        bays, old = self.bays, _numbers(given) or []
        found = [bays.old_line.distances_at(HORIZONTAL, y, bays.tolerance) for y in old]
        # A panel that passes the same y twice is supported at its higher pass.
        heads = [max(row, key=lambda s: bays.old_line.place(s)[0].imag) for row in found if row]
        if (new := self._carried(heads if all(found or [[]]) else None, "pillars")) is None:
            return
        if "pillars" not in self.scaled:
            new = [bays.carried(head, HORIZONTAL) for head in heads]
        ys = [bays.new_line.place(station)[0].real for station in new]
        self.keys["pillars"] = list(map(self._value, given, old, ys))


def rewrite_panels(keys: Keys, old: Wireframe, new: Wireframe) -> list[Finding]:
    """Give the panels in `keys` their `new` lines, and return what else had to change."""
    for vertex, point in new.corners.items():
        given, before = keys["panels"][vertex.panel]["points"][vertex.number], old.corners[vertex]
        for axis, pair in enumerate(((before.real, point.real), (before.imag, point.imag))):
            given[axis] = given[axis] if pair[0] == pair[1] else as_written(pair[1])
    changes = {
        panel: _PanelChange(keys["panels"][panel], bays)
        for panel in old.lines
        if not (bays := PanelBays(old, new, panel)).is_unchanged
    }
    clear_clashes(old, new, {panel: change.rows for panel, change in changes.items()})
    findings = list(_row_findings([(c.name, c.rows.write()) for c in changes.values()]))
    for finding_type, kind in ((_MOVED_IN_PROPORTION, "scaled"), (_NOT_CARRIED, "invalid")):
        pairs = [(what, c.name) for c in changes.values() for what in getattr(c, kind)]
        for what in dict(pairs):
            findings.append(finding_type(name=what, panels=[n for w, n in pairs if w == what]))
    unread = [p for i, p in enumerate(keys["panels"]) if i not in old.lines and p.get("points")]
    if unread:
        findings.append(_NOT_CARRIED(name="points", panels=[str(p.get("name")) for p in unread]))
    return findings


def _row_findings(changes: list[tuple[str, RowChanges]]) -> Iterator[Finding]:
    for finding_type, kind in ((_ADDED, "added"), (_REMOVED, "removed")):
        by_profile, by_panel = Counter[tuple[str, str]](), Counter[str]()
        for name, rows in changes:
            for profile, count in getattr(rows, kind).items():
                by_profile[name, profile] += count
                by_panel[name] += count
        members = [f"{n} × {profile} on {name!r}" for (name, profile), n in by_profile.items()]
        if len(members) > _MAX_PROFILES:
            members = [f"{count} on {name!r}" for name, count in by_panel.items()]
        if members:
            yield finding_type(panels=by_panel, count=by_panel.total(), members=", ".join(members))
    if midway := [name for name, rows in changes if rows.has_one_midway]:
        yield _MIDWAY(panels=dict.fromkeys(midway))
    widths = sorted(
        ((name, *rows.widest) for name, rows in changes if rows.widest and rows.widest[0]),
        key=lambda row: row[2] / row[1],
    )
    wider = {name: (was, now) for name, was, now in widths if now > (1 + _WIDER) * was}
    if wider:
        worst = list(wider.items())[::-1]
        fields = ", ".join(
            f"{now:.0f} mm on {name!r} (was {was:.0f})" for name, (was, now) in worst
        )
        was, now = worst[0][1]
        finding = _WIDER_FIELD(panels=dict(worst), value=now, limit=was, fields=fields)
        # A row that keeps its spacing cannot widen a field by more than its clearance.
        yield finding.as_warning() if now > (1 + _WIDER + CLEARANCE) * was else finding
