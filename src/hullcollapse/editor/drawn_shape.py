"""What the drawing needs to know of the panels' lines in order to reshape them, in mm.

The page gets it with every change, so it is computed again only when the lines change.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from hullcollapse.editor.free_edges import Gap, free_edges, gaps
from hullcollapse.editor.sheets.keys import Keys, value_at
from hullcollapse.errors import InputError
from hullcollapse.sections.joining.network import TOUCHING
from hullcollapse.sections.reshaping.dimensions import MainDimensions, main_dimensions
from hullcollapse.sections.reshaping.wireframe import Segment, Wireframe

# Whether a gap between these widths, in mm, is a joint depends on the thickness of the plates.
_ALWAYS_JOINED, _NEVER_JOINED = 0.25, 60.0


@dataclass(frozen=True)
class MovablePlating:
    """The two ends of the straight part of each leg, and the direction of a positive distance."""

    legs: dict[Segment, tuple[complex, complex]]
    direction: complex


@dataclass(frozen=True)
class DrawnShape:
    platings: list[MovablePlating] = field(default_factory=list)
    dimensions: MainDimensions | None = None
    free_edges: list[Gap] = field(default_factory=list)
    # The width of each gap that may be a joint, with the number of a panel beside it.
    narrow_gaps: list[tuple[int, float]] = field(default_factory=list)


def drawn_shape(keys: Keys) -> DrawnShape:
    panels = [{"points": panel.get("points", [])} for panel in keys.get("panels", ())]
    lines = {
        "symmetric": keys.get("symmetric") is True,
        "ship": {"depth_m": value_at(keys, ("ship", "depth_m"))},
        "panels": panels,
    }
    found = _drawn_shape(json.dumps(lines))
    if not found.narrow_gaps:
        return found
    # Give each panel the least thickness that closes the same gaps as its real thickness does, so
    # that most changes of a thickness find the shape in the cache.
    reach = Wireframe(keys).reach
    for number, width in found.narrow_gaps:
        closing = (width + 1e-6 if width <= reach[number] else _ALWAYS_JOINED) / TOUCHING
        panels[number]["thickness"] = max(closing, panels[number].get("thickness", 0.0))
    return _drawn_shape(json.dumps(lines))


@lru_cache(maxsize=4)
def _drawn_shape(text: str) -> DrawnShape:
    # The evaluation reports lines that overlap too often to be joined.
    with suppress(InputError):
        wireframe = Wireframe(json.loads(text))
        ends = list(gaps(wireframe))
        narrow = [
            (panel, gap.width)
            for near_end in ends
            for gap in near_end
            if _ALWAYS_JOINED < gap.width < _NEVER_JOINED and gap.panel != gap.other
            for panel in (gap.panel, gap.other)
        ]
        free = list(free_edges(wireframe, ends))
        return DrawnShape(list(_platings(wireframe)), main_dimensions(wireframe), free, narrow)
    return DrawnShape()


def _platings(wireframe: Wireframe) -> Iterator[MovablePlating]:
    def straight_part(segment: Segment) -> tuple[complex, complex]:
        line, (start, end) = wireframe.lines[segment.panel], segment.ends
        first, last = wireframe.stations[start][1], wireframe.stations[end][0]
        (leg, share), (last_leg, last_share) = line.locate(first), line.locate(last)
        return leg.point(share), last_leg.point(last_share)

    for plating in wireframe.all_plating():
        legs = {segment: straight_part(segment) for segment in sorted(plating.segments)}
        yield MovablePlating(legs, plating.direction)
