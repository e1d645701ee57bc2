"""The lines and points that can be drawn from the keys without an analysis, in mm."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.editor import gestures
from hullcollapse.editor.drawn_shape import DrawnShape, drawn_shape
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import LOOSE_LINES, Keys
from hullcollapse.errors import InputError, KeyPath
from hullcollapse.model.damage import Damage
from hullcollapse.model.values import as_number
from hullcollapse.sections.layout.lines import height_at
from hullcollapse.utilities import limits


def flat(points: Any) -> list[float]:
    """Points as a flat list y, z, y, z, ..., rounded to 0.1 mm. A segment is four numbers."""
    return list(np.asarray(points, complex).ravel().view(float).round(1).tolist())


def _segments(points: Sequence[Any]) -> list[float]:
    line = gestures.line_of(points)
    corners = (
        gestures.chords(line)
        if line
        else [p for p in map(gestures.place_of, points) if p is not None]
    )
    return flat(list(pairwise(corners)))


def sketch(keys: Keys) -> Keys:
    """The lines, points and damage outlines, with the paths of their rows, and the pillars.

    It also has the plating that can be moved, the main dimensions and the free edges.
    """
    lines = [
        {"path": (kind, i), "segments": _segments(row.get("points", ()))}
        for kind in ("panels", LOOSE_LINES)
        for i, row in enumerate(keys.get(kind, ()))
    ]
    places: dict[KeyPath, Any] = {
        ("panels", i, "points", j): point
        for i, panel in enumerate(keys.get("panels", ()))
        for j, point in enumerate(panel.get("points", ()))
    }
    places |= {
        ("compartments", i): row.get("at", ()) for i, row in enumerate(keys.get("compartments", ()))
    }
    places |= {
        ("elements", i): (row.get("y"), row.get("z"))
        for i, row in enumerate(keys.get("elements", ()))
    }
    shape = drawn_shape(keys)
    return {
        "half": keys.get("symmetric") is True,
        "lines": lines,
        "points": [
            {"path": path, "at": [at.real, at.imag]}
            for path, point in places.items()
            if (at := gestures.place_of(point)) is not None
        ],
        "damage": list(_damages(keys)),
        "pillars": flat(list(_pillars(keys, lines))),
        "platings": list(_platings(shape)),
        "dimensions": _dimensions(shape),
        "freeEdges": list(_free_edges(keys, shape)),
    }


def _platings(shape: DrawnShape) -> Iterator[Keys]:
    for plating in shape.platings:
        legs = [
            {"panel": panel, "leg": leg, "segments": flat(ends)}
            for (panel, leg), ends in plating.legs.items()
        ]
        yield {"legs": legs, "direction": [plating.direction.real, plating.direction.imag]}


def _dimensions(shape: DrawnShape) -> Keys | None:
    if not (size := shape.dimensions):
        return None
    corners = [size.starboard, size.baseline], [size.port, size.deck]
    return {"breadth": round(size.breadth, 1), "depth": round(size.depth, 1), "corners": corners}


def _free_edges(keys: Keys, shape: DrawnShape) -> Iterator[Keys]:
    for gap in shape.free_edges:
        name, other = (text_of(keys["panels"][i].get("name")) for i in (gap.panel, gap.other))
        yield {
            "path": ("panels", gap.panel),
            "segments": flat([gap.end, gap.foot]),
            "about": f"{name} ends free, {round(gap.width, 1):g} mm from {other}",
        }


def _pillars(keys: Keys, lines: Sequence[Keys]) -> Iterator[tuple[complex, complex]]:
    """Each row of pillars, from its panel down to the next plating, or else up to it."""
    for panel, line in zip(keys.get("panels", ()), lines, strict=False):
        pillars = panel.get("pillars")
        for y in map(as_number, pillars[: limits.PILLAR_ROWS] if isinstance(pillars, list) else ()):
            if y is None or not (heads := _heights(line["segments"], y)):
                continue
            head = max(heads)
            levels = [z for other in lines for z in _heights(other["segments"], y)]
            above = min((z for z in levels if z > head + 1), default=head)
            foot = max((z for z in levels if z < head - 1), default=above)
            yield complex(y, head), complex(y, foot)


def _heights(segments: Sequence[float], y: float) -> list[float]:
    """The z at which a vertical line crosses each of the segments that is not vertical."""
    ends = zip(*(segments[i::4] for i in range(4)), strict=True)
    heights = (height_at(complex(y1, z1), complex(y2, z2), y, 1e-6) for y1, z1, y2, z2 in ends)
    return [z for z in heights if z is not None]


def _damages(keys: Keys) -> Iterator[Keys]:
    for number, case in enumerate(keys.get("damage", ())):
        try:
            damage = Damage(**case)
        except InputError:
            # The evaluation reports this error.
            continue
        corners = [complex(*corner) for corner in damage.outline]
        segments = flat(list(pairwise([*corners, corners[0]])))
        yield {"path": ("damage", number), "name": damage.name, "segments": segments}
