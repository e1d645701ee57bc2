"""Name the panels that a drawing does not, by where they lie."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.outline import FACE_PLATE, Outline

# Shares of the depth: under the first lies a double bottom, and over the second a deck.
_LOW, _HIGH = 0.3, 0.7


def name_all(outlines: Sequence[Outline], half: bool) -> None:
    low, high = polylines.extent([one.chords for one in outlines])
    low = complex(-high.real, low.imag) if half else low
    tree = shapely.STRtree([one.shape for one in outlines])
    # One prepared shape tells whether a ray hits any plating, without listing all that it hits.
    shapely.prepare(plating := shapely.multilinestrings(tree.geometries))
    kinds = {one: _kind(one, tree, plating, low, high) for one in outlines if not one.name}
    total, seen = Counter(kinds.values()), Counter[str]()
    for one, kind in kinds.items():
        seen[kind] += 1
        one.name = f"{kind} {seen[kind]}" if total[kind] > 1 else kind


def _kind(one: Outline, tree: shapely.STRtree, plating: Any, low: complex, high: complex) -> str:
    whole, steps = high - low, np.diff(one.chords)
    across, up = np.abs(steps.real).sum(), np.abs(steps.imag).sum()
    middle = complex(polylines.spread(one.chords, 1)[0])
    height = (middle - low).imag / max(whole.imag, 1e-9)

    def open_to(way: complex) -> bool:
        ray = middle + way * np.array([2 * one.gauge, abs(whole)])
        return not plating.intersects(polylines.shape(ray))

    outer = open_to(1 if middle.real >= (low + high).real / 2 else -1)
    if min(across, up) > 0.25 * max(across, up):
        return "shell" if outer or open_to(-1j) else "sloping plate"
    if up > across:
        if up > _LOW * whole.imag:
            return "side" if outer else "bulkhead"
        return "coaming" if outer and height > _HIGH else "side" if outer else "girder"
    if height < _LOW and open_to(-1j):
        return "bottom"
    if across < FACE_PLATE * one.gauge and len(tree.query(one.shape, "dwithin", one.gauge)) < 3:
        return "face plate"
    if across < 0.15 * whole.real and not open_to(1j):
        return "stringer"
    return "inner bottom" if height < _LOW else "deck"
