"""Find the unit of a drawing, and the positions of its centreline and baseline."""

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
# The plausible range of the breadth or depth of a ship or a test specimen, in mm.
_SIZES = (150, 150_000)

_UNIT = FindingType(
    "assumed-unit",
    WARNING,
    "the drawing was read in the unit `name`, which makes it `value` m across; a note if the "
    "drawing states that unit",
    "The drawing {states}. It was read in {name}, which makes the plating {value:.4g} m across.",
    "If that size is wrong, give the unit in the setting `units`.",
)
_ORIGIN = FindingType(
    "assumed-origin",
    WARNING,
    "the section is far from the drawing's origin, so its centreline and baseline were assumed",
    "The section is far from the origin of the drawing. The centreline was assumed to be at "
    "x = {x:.8g}, {why}, and the baseline at y = {y:.8g}, the lowest point of the plating.",
    "If that is wrong, give the point where they meet in the setting `origin`.",
)


def scale(
    document: Any, plating: Sequence[Points], given: str | None
) -> tuple[float, list[Finding]]:
    """Return the length of one drawing unit in mm, and a finding unless the user gave the unit."""
    if given:
        return UNITS[given], []
    size, stated = polylines.size(plating), _STATED.get(document.header.get("$INSUNITS", 0))
    # The header often has a default unit that nobody chose, so the unit must give a plausible size.
    fitting = (u for u in (stated, "mm", "m") if u and _SIZES[0] <= size * UNITS[u] < _SIZES[1])
    if (name := next(fitting, None)) is None:
        raise InputError(
            f"the plating is {size:.4g} drawing units across, which is not a plausible size for a "
            "hull; give the unit in the setting `units`"
        )
    states = f"states the unit {stated}" if stated else "states no unit"
    if stated and name != stated:
        states += ", but that would not give a plausible size for a hull"
    finding = _UNIT(name=name, value=size * UNITS[name] / METRE, states=states)
    return UNITS[name], [finding.as_note() if name == stated else finding]


def origin(plating: Sequence[Points]) -> tuple[complex, list[Finding]]:
    """Return the point where the centreline meets the baseline, and a finding if it is assumed."""
    low, high = polylines.extent(plating)
    size = polylines.size(plating)
    near = low.real - size / 50 <= 0 <= high.real + size / 50
    if near and low.imag - size / 2 <= 0 <= high.imag + size / 2:
        return 0j, []
    ends = np.concatenate([line[[0, -1]] for line in plating])
    x, why = (low + high).real / 2, "the middle of the plating"
    for edge in (high.real, low.real):
        upright = any(np.abs(line.real - edge).max() < size / 1000 for line in plating)
        ends_at_edge = ends[np.abs(ends.real - edge) < size / 1000]
        if (
            not upright
            and len(ends_at_edge) > 1
            and np.diff(np.sort(ends_at_edge.imag)).min() > size / 100
        ):
            x, why = edge, "where the plating ends"
    return complex(x, low.imag), [_ORIGIN(x=x, y=low.imag, why=why)]
