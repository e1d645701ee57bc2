"""Reshape the section for a drag or a typed value, and tell the user what else changed."""

import json
import math
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from hullcollapse.editor.centreline import port_place
from hullcollapse.editor.gestures import line_of, place_of
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import POINT_BEFORE_TYPING, Keys, value_at
from hullcollapse.errors import InputError, KeyPath, listed
from hullcollapse.findings.finding import WARNING, Finding
from hullcollapse.model.values import as_number
from hullcollapse.sections.layout.lines import where
from hullcollapse.sections.reshaping import operations
from hullcollapse.sections.reshaping.wireframe import Vertex, Wireframe

# The keys of a panel that depend on its line.
_PLACED = ("points", "strakes", "stiffeners", "openings", "pillars")


def notice_of(summary: Sequence[str], findings: Sequence[Finding]) -> list[str]:
    """One notice: a line for each warning, and then a paragraph that says what changed.

    The warnings come first, because the page folds the end of a long notice away.
    """
    notes = [finding.text for finding in findings if finding.level != WARNING]
    warnings = [f"Warning: {finding.text}" for finding in findings if finding.level == WARNING]
    text = "\n".join([*warnings, " ".join([*summary, *notes])]).strip()
    return [text] if text else []


def _points(keys: Keys) -> list[Any]:
    return deepcopy([panel.get("points") for panel in keys.get("panels", ())])


def _names(keys: Keys, panels: Sequence[int]) -> str:
    return listed(text_of(keys["panels"][panel].get("name")) for panel in panels)


@contextmanager
def explained_refusal() -> Iterator[None]:
    """The geometry gives only the cause of a refusal, so add what came of it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"nothing was moved: {error}") from None


def vertex_at(keys: Keys, path: KeyPath) -> tuple[Vertex, complex]:
    """The point of a panel that has this path, and its position."""
    if len(path) != 4 or path[::2] != ("panels", "points") or value_at(keys, path) is None:
        raise InputError("that point has been deleted")
    vertex = Vertex(int(path[1]), int(path[3]))
    if not line_of(value_at(keys, path[:3])):
        raise InputError(
            f"the points of {_names(keys, [vertex.panel])} have an error; correct it in the "
            "Points table first"
        )
    return vertex, complex(*map(float, value_at(keys, path)[:2]))


def move_point(keys: Keys, vertex: Vertex, to: complex, alone: bool = False) -> list[str]:
    """Move a point with its joint. In a symmetric section, it may be given on either side."""
    before, summary = _points(keys), []
    if keys.get("symmetric") is True and to.real < 0:
        to = port_place(before[vertex.panel], vertex.number, to)
        summary.append(f"The section is symmetric, so the point is at {where(to)}.")
    findings = operations.move_point(keys, *vertex, to, alone)
    pairs = enumerate(zip(before, _points(keys), strict=True))
    if followers := [panel for panel, (old, new) in pairs if old != new and panel != vertex.panel]:
        summary.append(f"{_names(keys, followers)} followed the point.")
    return notice_of(summary, findings)


def move_plating(keys: Keys, panel: int, leg: int, distance: float) -> list[str]:
    """Move a whole deck, side or bulkhead by a distance in mm."""
    wireframe = Wireframe(keys)
    was_single = all(map(wireframe.on_centreline, wireframe.whole_plating(panel, leg).vertices))
    findings = operations.move_plating(keys, panel, leg, distance)
    summary = f"Moved the plating of {_names(keys, [panel])} by {abs(distance):,.10g} mm."
    if was_single:
        summary += " It has left the centreline, so the section now has it on both sides."
    return notice_of([summary], findings) if distance else []


def resize(keys: Keys, dimensions: dict[str, float]) -> list[str]:
    """Give the section another breadth or depth, in mm."""
    findings = operations.resize(keys, **dimensions)
    summary = [f"The {name} is now {size:,.10g} mm." for name, size in dimensions.items()]
    return notice_of(summary, findings)


def _shape(keys: Keys) -> str:
    """All that moving a point may change, as JSON."""
    panels = [
        {key: value for key, value in panel.items() if key in _PLACED} for panel in keys["panels"]
    ]
    tables = {key: keys[key] for key in ("compartments", "ship") if key in keys}
    return json.dumps(tables | {"panels": panels})


def _with_shape(keys: Keys, text: str) -> Keys:
    shape: Keys = json.loads(text)
    panels = [
        {key: value for key, value in panel.items() if key in placed or key not in _PLACED} | placed
        for panel, placed in zip(keys["panels"], shape["panels"], strict=True)
    ]
    return keys | shape | {"panels": panels}


def _checksum(keys: Keys, path: KeyPath) -> int:
    return zlib.crc32(f"{path}{_shape(keys)}".encode())


@contextmanager
def joint_following(keys: Keys, path: KeyPath, notices: list[str]) -> Iterator[None]:
    """Make a y, z or radius that is written to a point inside this block reshape the section.

    The written value is kept even if the joint cannot follow it. Values that are typed for one
    point in a row count as one move. So the place that the point passes between its new y and its
    new z costs no stiffeners, and neither does a slip that is corrected.
    """
    remembered, shape = keys.pop(POINT_BEFORE_TYPING, None), _shape(keys)
    if goes_on := bool(remembered and remembered["checksum"] == _checksum(keys, path)):
        shape = remembered["shape"]
    yield
    moved = _with_shape(keys, shape)
    before, typed = value_at(moved, path), value_at(keys, path)
    # A point of a panel that is still being typed has no joint yet.
    if not line_of(value_at(moved, path[:3])):
        return
    radius = as_number(typed[2]) if typed[2:] else 0.0
    if (place := place_of(typed)) is not None and radius is not None and math.isfinite(radius):
        vertex, start = vertex_at(moved, path)
        try:
            said = move_point(moved, vertex, place) if place != start else []
            if before[2:] != typed[2:]:
                said += notice_of([], operations.set_radius(moved, *vertex, radius))
        except InputError as error:
            notices.append(
                f"Warning: Only this point has changed, because {error}. The other plating has not "
                "followed it, and the stiffeners keep their distances along the panel. Correct "
                "the point, or undo."
            )
        else:
            keys.update(moved)
            notices += [
                f"Since the point was at {where(start)}: " * (goes_on and place != start) + text
                for text in said
            ]
    if _shape(keys) != shape:
        keys[POINT_BEFORE_TYPING] = {"shape": shape, "checksum": _checksum(keys, path)}
