"""Jensen and Mansour's closed form for the wave bending moment amidships.

It treats the hull as a box in linear waves, and corrects for fullness and speed. The formula is
unconfirmed, because it was not checked against the paper.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.distributions import MINIMUM_BLOCK
from hullcollapse.loads.spectrum import GRAVITY
from hullcollapse.model.sea_state import SeaState
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KNOT

# In t/m³.
_DENSITY = 1.025
_HIGHEST_FROUDE = 0.3
# Within this angle of a beam sea, the formula's moment falls towards zero, but a real one does not.
_NEAR_BEAM_DEG = 30
# The peak period of the spectrum, divided by its zero-crossing period.
_PEAK_PERIOD = 1.408

_OUT_OF_RANGE = FindingType(
    "wave-estimate-out-of-range",
    WARNING,
    "the quantity `name` is outside the range of the closed-form estimate of the wave moment",
    "The estimate of the wave moment is outside its range, because {cause}.",
    "The wave loads may be too low. Give `transfer_functions` from a seakeeping program.",
    caveat="The estimate of the wave loads is outside its range, because of {name}.",
)


def is_near_beam(heading_deg: float) -> bool:
    return abs(heading_deg % 180 - 90) < _NEAR_BEAM_DEG


@dataclass(frozen=True)
class BoxHull:
    """The particulars that the estimate needs, in m."""

    length: float
    breadth: float
    draught: float
    block: float

    @property
    def shortest_period(self) -> float:
        """The Tz, in s, below which the formula's term 1 − kT is negative at the spectrum's peak.

        In shorter, oblique waves that term grows without limit, and so does the moment.
        """
        return math.tau * math.sqrt(self.draught / GRAVITY) / _PEAK_PERIOD

    def froude_number(self, speed_kn: float) -> float:
        return speed_kn * KNOT / math.sqrt(GRAVITY * self.length)

    def moment(self, frequencies: Floats, headings_deg: Floats, speed_kn: float) -> Floats:
        """The moment in kNm for 1 m of wave amplitude, with a row for each heading."""
        k = frequencies**2 / GRAVITY
        along = np.abs(np.cos(np.radians(headings_deg)))[:, None]
        x = k * along * self.length
        # This is (1 − cos(x/2) − (x/4) sin(x/2))/x², in a form that is exact for long waves too.
        shape = (np.sinc(x / (4 * math.pi)) ** 2 - np.sinc(x / math.tau)) / 8
        v = 2.5 * (1 - max(MINIMUM_BLOCK, self.block))
        fullness = (1 - v) ** 2 + 0.6 * v * (2 - v)
        speed = 1 + 3 * self.froude_number(speed_kn) ** 2
        pressure = _DENSITY * GRAVITY * np.exp(-k * along * self.draught) * (1 - k * self.draught)
        size = self.breadth * self.length**2
        return np.asarray(np.abs(pressure * shape) * size * speed * fullness * np.cbrt(along))

    def range_findings(self, sea: SeaState) -> Iterator[Finding]:
        """Warn of each quantity for which the formula does not hold."""
        if (froude := self.froude_number(sea.speed_kn)) > _HIGHEST_FROUDE:
            cause = f"speed_kn gives a Froude number of {froude:.2f}, above {_HIGHEST_FROUDE}"
            yield _OUT_OF_RANGE(name="speed_kn", value=froude, limit=_HIGHEST_FROUDE, cause=cause)
        if self.block < MINIMUM_BLOCK:
            cause = f"block_coefficient = {self.block:g} had to be taken as {MINIMUM_BLOCK}"
            yield _OUT_OF_RANGE(
                name="block_coefficient", value=self.block, limit=MINIMUM_BLOCK, cause=cause
            )
        if is_near_beam(sea.heading_deg):
            cause = f"heading_deg = {sea.heading_deg:g} is within {_NEAR_BEAM_DEG}° of a beam sea"
            yield _OUT_OF_RANGE(name="heading_deg", value=sea.heading_deg, cause=cause)
        if (period := sea.tz_s) and period < (shortest := self.shortest_period):
            cause = f"tz_s = {period:g} is below {shortest:.1f} s, the limit for this draught"
            yield _OUT_OF_RANGE(name="tz_s", value=period, limit=shortest, cause=cause)
