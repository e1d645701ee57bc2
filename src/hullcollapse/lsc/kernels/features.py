"""The compiled loops of `Features.at`, `Features.table` and `plating.strip_stress`.

They evaluate Eqs. 10 to 12 and 15 of Li, Kim and Benson 2021a, which `recipes/features.py` lists. A
row of `features` contains the stiffness, peak stress, peak strain, decay and arc radius.
"""

import numpy as np

from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.compiling import compiled


@compiled
def _curve(features: Floats, strain: Floats, exponential: Floats, stress: Floats) -> None:
    """Fill `stress` with one curve's stress at each strain. `exponential` is exp(−strain)."""
    slope, peak, peak_strain = features[0], features[1], features[2]
    decay, radius = features[3], features[4]
    arc_span = radius * slope / np.sqrt(1 + slope * slope)
    amplitude = (1 - decay) * np.exp(peak_strain)
    for j in range(len(strain)):
        to_peak = peak_strain - strain[j]
        rising = peak - radius + np.sqrt(max(radius * radius - to_peak * to_peak, 0.0))
        falling = peak * (decay + amplitude * exponential[j])
        stress[j] = falling if to_peak < 0 else rising if to_peak < arc_span else slope * strain[j]


@compiled
def curves(features: Floats, strain: Floats) -> Floats:
    """Return the stress, with a row for each curve and a column for each strain."""
    stress, exponential = np.empty((len(features), len(strain))), np.exp(-strain)
    for i in range(len(features)):
        _curve(features[i], strain, exponential, stress[i])
    return stress


@compiled
def _sine(angle: float) -> float:
    """Return the sine by its Taylor series, which is exact to rounding up to 45°.

    The compiler can vectorise this series, but not `sin`.
    """
    total, square = 1.0, angle * angle
    for n in range(16, 0, -2):
        total = 1 - total * square * (1 / (n * (n + 1)))
    return angle * total


@compiled
def points(features: Floats, arc: Floats, tail: Floats) -> tuple[Floats, Floats]:
    """Return the strains and stresses of each curve at the origin, on the arc and on the decay.

    `arc` gives shares of the arc's angle, measured back from the peak. `tail` gives strains past
    the peak.
    """
    shape = len(features), 1 + len(arc) + len(tail)
    strain, stress, exponential = np.empty(shape), np.empty(shape), np.exp(-tail)
    for i in range(len(features)):
        slope, peak, peak_strain = features[i, 0], features[i, 1], features[i, 2]
        decay, radius, angle = features[i, 3], features[i, 4], np.arctan(slope)
        x, y = strain[i], stress[i]
        for j in range(len(arc)):
            # The sine and 1 − cosine of the angle both follow from the sine of half the angle.
            half = _sine(angle * arc[j] / 2)
            x[1 + j] = peak_strain - radius * (2 * half * np.sqrt(1 - half * half))
            y[1 + j] = peak - radius * (2 * half * half)
        # Rounding may put the start of the widest arc just below the origin.
        x[0], y[0], x[1], y[1] = 0.0, 0.0, max(x[1], 0.0), max(y[1], 0.0)
        x, y = x[1 + len(arc) :], y[1 + len(arc) :]
        for j in range(len(tail)):
            x[j], y[j] = peak_strain + tail[j], peak * decay + peak * (1 - decay) * exponential[j]
    return strain, stress


@compiled
def strips(
    plates: Floats,
    columns: Floats,
    long_plate_share: Floats,
    free: Floats,
    near: Floats,
    far: Floats,
    edge_gain: float,
    strain: Floats,
) -> Floats:
    """Return the mean stress ÷ yield in a strip of each plate field, at each strain.

    The model is that of `calibration/plating.py`. `plates` and `columns` are the features of the
    field as a long plate and as a column. `long_plate_share` is min(length ÷ breadth, 1), and
    `free` is 1 for an outstand. `near` and `far` are the shares of the field's breadth between the
    strip and each edge. `edge_gain` places the edge stress between the plate's (0) and the
    elastic-plastic stress (1).
    """
    stress, exponential = np.empty((len(plates), len(strain))), np.exp(-strain)
    plate, column = np.empty(len(strain)), np.empty(len(strain))
    for i in range(len(plates)):
        _curve(plates[i], strain, exponential, plate)
        _curve(columns[i], strain, exponential, column)
        start, end, strip = near[i], 1 - far[i], stress[i]
        at_start = long_plate_share[i] * (1 + free[i]) / 2
        at_end = long_plate_share[i] * (1 - free[i]) / 2
        for j in range(len(strain)):
            middle = min(column[j], plate[j])
            # As in von Kármán's effective width, the extra load acts beside each supported edge.
            edge = plate[j] + edge_gain * (min(strain[j], 1.0) - plate[j])
            edge_breadth = (plate[j] - middle) / (edge - middle + 1e-12)
            first = min(max(edge_breadth * at_start, start), end)
            last = min(max(1 - edge_breadth * at_end, start), end)
            strip[j] = middle + (edge - middle) * (first - start + end - last) / (end - start)
    return stress
