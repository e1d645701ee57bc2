"""Interpolate the user's transfer functions to the frequencies and headings of a sea state."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.errors import InputError, Problem
from hullcollapse.loads.spectrum import FREQUENCIES
from hullcollapse.model.sea_state import TransferFunctionPoint, frequency_of
from hullcollapse.utilities.arrays import Floats, Mask

# The loads are not interpolated between headings that are further apart than this.
WIDEST_STEP_DEG = 45.0
_SAME_SPEED_KN = 0.05
_FEWEST_FREQUENCIES = 3


def _refused(cause: str) -> InputError:
    return InputError(Problem(cause, ("transfer_functions",)))


class TransferTable:
    """The rows of the table for one speed. Beyond its frequencies, a load keeps its last value."""

    def __init__(self, points: Sequence[TransferFunctionPoint], speed_kn: float) -> None:
        speeds = sorted({point.speed_kn for point in points})
        nearest = min(speeds, key=lambda speed: abs(speed - speed_kn))
        if abs(nearest - speed_kn) > _SAME_SPEED_KN:
            given = ", ".join(f"{speed:g}" for speed in speeds[:12])
            raise _refused(f"there are no rows for speed_kn = {speed_kn:g}, but only for {given}")
        rows: dict[float, list[tuple[float, float, float]]] = {}
        for point in points:
            if point.speed_kn == nearest:
                row = frequency_of(point), point.moment_kNm, point.shear_kN or 0.0
                rows.setdefault(point.heading_deg, []).append(row)
        for heading, of_heading in rows.items():
            if len(of_heading) < _FEWEST_FREQUENCIES:
                raise _refused(
                    f"the heading {heading:g} has fewer than {_FEWEST_FREQUENCIES} frequencies"
                )
        curves = {
            heading % 360: np.array(sorted(rows[heading])).T for heading in sorted(rows)[::-1]
        }
        # A hull responds alike to waves from port and starboard, unless the table says otherwise.
        self._curves = {-heading % 360: curve for heading, curve in curves.items()} | curves
        self._headings = np.array(sorted(self._curves))
        self.has_shear = points[0].shear_kN is not None
        # The table's own frequencies are included, so that a narrow peak is not missed.
        self.frequencies = np.unique(
            np.concatenate([FREQUENCIES, *(c[0] for c in curves.values())])
        )

    def _neighbours(self, headings: Floats) -> tuple[Floats, Floats]:
        """The tabulated headings on either side of each heading, which must be under 360."""
        ring = np.concatenate([self._headings - 360, self._headings, self._headings + 360])
        below = ring[np.searchsorted(ring, headings, side="right") - 1]
        return below, ring[np.searchsorted(ring, headings)]

    def covers(self, headings_deg: Floats) -> bool:
        below, above = self._neighbours(headings_deg % 360)
        return bool(np.all(above - below <= WIDEST_STEP_DEG))

    def refuse_heading(self, heading_deg: float) -> InputError:
        given = ", ".join(f"{heading:g}" for heading in self._headings[:24])
        return _refused(f"the rows do not cover heading_deg = {heading_deg:g}, but only {given}")

    def loads(self, headings_deg: Floats) -> tuple[Floats, Floats, Mask]:
        """The moment and the shear force at `frequencies`, with a row for each heading, and
        whether each value lies beyond the table.
        """
        moments, shears, beyond = [], [], []
        for _, (frequencies, moment, shear) in sorted(self._curves.items()):
            moments.append(np.interp(self.frequencies, frequencies, moment))
            shears.append(np.interp(self.frequencies, frequencies, shear))
            beyond.append(
                (self.frequencies < frequencies[0]) | (self.frequencies > frequencies[-1])
            )
        weights = np.column_stack(
            [
                np.interp(headings_deg, self._headings, unit, period=360)
                for unit in np.eye(len(self._headings))
            ]
        )
        return weights @ moments, weights @ shears, weights @ beyond > 0
