"""Recognise a longitudinal bulkhead with vertical corrugations, which looks flat in a cut."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.members import OcxPanel

# In mm: the distance examined aft and forward of the cut, and the minimum corrugation depth.
_REACH, _DEPTH = 4000.0, 50.0
_FOLDS = 3


def is_corrugated(panel: OcxPanel, x: float, lines: Sequence[Points]) -> bool:
    """Return whether the panel, seen from above, alternates between two planes near x."""
    cut = np.concatenate(lines)
    if np.ptp(cut.real) > min(_DEPTH / 2, np.ptp(cut.imag)):
        return False
    points = np.concatenate([plate.contour.points for plate in panel.plates])
    near = points[np.abs(points[:, 0] - x) < _REACH]
    ys = near[np.argsort(near[:, 0]), 1]
    if not len(ys) or np.ptp(ys) < _DEPTH:
        return False
    off = (ys - (ys.max() + ys.min()) / 2) / np.ptp(ys)
    flanges = np.sign(off[np.abs(off) > 0.4])
    return bool(np.count_nonzero(np.diff(flanges)) >= _FOLDS)
