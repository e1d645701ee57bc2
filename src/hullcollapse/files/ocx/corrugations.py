"""Know a longitudinal bulkhead with upright corrugations, which a cut shows as a flat one."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.members import Panel

# In mm: it is looked at so far to each side, and no corrugation is shallower.
_REACH, _DEPTH = 4000.0, 50.0
_FOLDS = 3


def is_corrugated(panel: Panel, x: float, lines: Sequence[Points]) -> bool:
    """Seen from above, it goes to and fro between two planes."""
    cut = np.concatenate(lines)
    if np.ptp(cut.real) > min(_DEPTH / 2, np.ptp(cut.imag)):
        return False
    points = np.concatenate([one.contour.points for one in panel.plates])
    near = points[np.abs(points[:, 0] - x) < _REACH]
    ys = near[np.argsort(near[:, 0]), 1]
    if not len(ys) or np.ptp(ys) < _DEPTH:
        return False
    off = (ys - (ys.max() + ys.min()) / 2) / np.ptp(ys)
    flanges = np.sign(off[np.abs(off) > 0.4])
    return bool(np.count_nonzero(np.diff(flanges)) >= _FOLDS)
