"""A drawing's unit, and where its centreline and baseline lie."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.utilities.units import METRE

UNITS = {"mm": 1.0, "cm": 10.0, "m": METRE, "in": 25.4, "ft": 304.8}
_STATED = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
# In mm: the breadth or depth of anything that floats, or is tested.
_SIZES = (150, 150_000)

_UNIT = FindingType(
    "assumed-unit",
    WARNING,
    "the drawing was read in the unit `name`, which gives this size, m; a note if it states it",
    "The drawing {states}, and was read in {name}: its plating is {value:.4g} m across.",
    "If that is wrong, give --units.",
)
_ORIGIN = FindingType(
    "assumed-origin",
    WARNING,
    "the drawing lies far from its origin",
    "The drawing lies far from its origin, so the centreline was put at its x = {x:.8g}, {why}, "
    "and the baseline at its lowest plating, y = {y:.8g}.",
    "If that is wrong, give --origin.",
)


def scale(
    document: Any, plating: Sequence[Points], given: str | None
) -> tuple[float, list[Finding]]:
    """In mm to the drawing's unit."""
    if given:
        return UNITS[given], []
    size, stated = polylines.size(plating), _STATED.get(document.header.get("$INSUNITS", 0))
    # A unit that nobody chose is often left in the header.
    fitting = (u for u in (stated, "mm", "m") if u and _SIZES[0] <= size * UNITS[u] < _SIZES[1])
    if (name := next(fitting, None)) is None:
        raise InputError(
            f"its plating is {size:.4g} units across, which fits no hull; give --units"
        )
    states = f"states the unit {stated}" + ", in which it is no hull" * (name != stated)
    told = _UNIT(
        name=name, value=size * UNITS[name] / METRE, states=states if stated else "states no unit"
    )
    return UNITS[name], [told.as_note() if name == stated else told]


def origin(plating: Sequence[Points]) -> tuple[complex, list[Finding]]:
    low, high = polylines.extent(plating)
    size = polylines.size(plating)
    near = low.real - size / 50 <= 0 <= high.real + size / 50
    if near and low.imag - size / 2 <= 0 <= high.imag + size / 2:
        return 0j, []
    ends = np.concatenate([line[[0, -1]] for line in plating])
    x, why = (low + high).real / 2, "its middle"
    for edge in (high.real, low.real):
        upright = any(np.abs(line.real - edge).max() < size / 1000 for line in plating)
        there = ends[np.abs(ends.real - edge) < size / 1000]
        if not upright and len(there) > 1 and np.diff(np.sort(there.imag)).min() > size / 100:
            x, why = edge, "where its plating ends"
    return complex(x, low.imag), [_ORIGIN(x=x, y=low.imag, why=why)]
