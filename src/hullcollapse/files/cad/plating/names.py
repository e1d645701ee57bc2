"""Name the panels that a drawing leaves unnamed, from their position in the section."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.outline import FACE_PLATE, Outline

# Shares of the depth. A double bottom lies below the first, and a deck above the second.
_LOW, _HIGH = 0.3, 0.7


def name_all(outlines: Sequence[Outline], half: bool) -> None:
    """Give each unnamed panel a name such as "deck" or "girder 2"."""
    low, high = polylines.extent([outline.chords for outline in outlines])
    low = complex(-high.real, low.imag) if half else low
    tree = shapely.STRtree([outline.shape for outline in outlines])
    # A single prepared shape shows whether a ray hits any plating, without listing every hit.
    shapely.prepare(plating := shapely.multilinestrings(tree.geometries))
    kinds = {
        outline: _kind(outline, tree, plating, low, high)
        for outline in outlines
        if not outline.name
    }
    total, seen = Counter(kinds.values()), Counter[str]()
    for outline, kind in kinds.items():
        seen[kind] += 1
        outline.name = f"{kind} {seen[kind]}" if total[kind] > 1 else kind


def _kind(
    outline: Outline, tree: shapely.STRtree, plating: Any, low: complex, high: complex
) -> str:
    whole, steps = high - low, np.diff(outline.chords)
    across, up = np.abs(steps.real).sum(), np.abs(steps.imag).sum()
    middle = complex(polylines.spread(outline.chords, 1)[0])
    height = (middle - low).imag / max(whole.imag, 1e-9)

    def open_to(direction: complex) -> bool:
        ray = middle + direction * np.array([2 * outline.length_scale, abs(whole)])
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
    if (
        across < FACE_PLATE * outline.length_scale
        and len(tree.query(outline.shape, "dwithin", outline.length_scale)) < 3
    ):
        return "face plate"
    if across < 0.15 * whole.real and not open_to(1j):
        return "stringer"
    return "inner bottom" if height < _LOW else "deck"
