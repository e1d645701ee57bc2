"""The loops of `Features.at`, `Features.table` and `plating.strip_stress`."""

import numpy as np

from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.compiling import compiled


@compiled
def _curve(features: Floats, strain: Floats, fall: Floats, stress: Floats) -> None:
    """`features` are the four and the radius, and `fall` is exp(−strain)."""
    slope, peak, top, decay, radius = (
        features[0],
        features[1],
        features[2],
        features[3],
        features[4],
    )
    arc, lost = radius * slope / np.sqrt(1 + slope * slope), (1 - decay) * np.exp(top)
    for j in range(len(strain)):
        short = top - strain[j]
        rising = peak - radius + np.sqrt(max(radius * radius - short * short, 0.0))
        falling = peak * (decay + lost * fall[j])
        stress[j] = falling if short < 0 else rising if short < arc else slope * strain[j]


@compiled
def curves(features: Floats, strain: Floats) -> Floats:
    stress, fall = np.empty((len(features), len(strain))), np.exp(-strain)
    for i in range(len(features)):
        _curve(features[i], strain, fall, stress[i])
    return stress


@compiled
def _sine(angle: float) -> float:
    """Its series, exact to rounding up to 45°. Unlike `sin`, it runs on several angles at once."""
    total, square = 1.0, angle * angle
    for n in range(16, 0, -2):
        total = 1 - total * square * (1 / (n * (n + 1)))
    return angle * total


@compiled
def points(features: Floats, arc: Floats, tail: Floats) -> tuple[Floats, Floats]:
    """The origin; shares of the arc, back from its top; and strains past the top."""
    shape = len(features), 1 + len(arc) + len(tail)
    strain, stress, fall = np.empty(shape), np.empty(shape), np.exp(-tail)
    for i in range(len(features)):
        slope, peak, top = features[i, 0], features[i, 1], features[i, 2]
        decay, radius, angle = features[i, 3], features[i, 4], np.arctan(slope)
        x, y = strain[i], stress[i]
        for j in range(len(arc)):
            half = _sine(angle * arc[j] / 2)
            x[1 + j] = top - radius * (2 * half * np.sqrt(1 - half * half))
            y[1 + j] = peak - radius * (2 * half * half)
        # Rounding may put the start of the widest arc just below the origin.
        x[0], y[0], x[1], y[1] = 0.0, 0.0, max(x[1], 0.0), max(y[1], 0.0)
        x, y = x[1 + len(arc) :], y[1 + len(arc) :]
        for j in range(len(tail)):
            x[j], y[j] = top + tail[j], peak * decay + peak * (1 - decay) * fall[j]
    return strain, stress


@compiled
def strips(
    plates: Floats,
    columns: Floats,
    square: Floats,
    free: Floats,
    near: Floats,
    far: Floats,
    edge_gain: float,
    strain: Floats,
) -> Floats:
    """From the features of each flat as a plate, and of its middle as a column."""
    stress, fall = np.empty((len(plates), len(strain))), np.exp(-strain)
    plate, column = np.empty(len(strain)), np.empty(len(strain))
    for i in range(len(plates)):
        _curve(plates[i], strain, fall, plate)
        _curve(columns[i], strain, fall, column)
        start, end, own = near[i], 1 - far[i], stress[i]
        at_start, at_end = square[i] * (1 + free[i]) / 2, square[i] * (1 - free[i]) / 2
        for j in range(len(strain)):
            middle = min(column[j], plate[j])
            # As von Kármán had it, what the edges add lies in a strip beside each.
            edge = plate[j] + edge_gain * (min(strain[j], 1.0) - plate[j])
            reach = (plate[j] - middle) / (edge - middle + 1e-12)
            first = min(max(reach * at_start, start), end)
            last = min(max(1 - reach * at_end, start), end)
            own[j] = middle + (edge - middle) * (first - start + end - last) / (end - start)
    return stress
