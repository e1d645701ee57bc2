"""The outcome of one run of a model, whichever solver ran it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hullcollapse.utilities.arrays import Floats

# A load that has fallen by this fraction has passed its peak. A smaller fall may be solver noise.
FALLEN = 0.01
# A model in bending is stopped when its moment has fallen by the first fraction, or when it has
# passed its peak and reached the second multiple of the curvature at the peak.
_STOPPING_FALL, _STOPPING_CURVATURE = 0.05, 1.25
# The finite strips take a rotation for its sine and its tangent, which differ by 5 % at this angle,
# in radians.
MAX_ROTATION = 0.3


class Stopped(Exception):
    """The run was cancelled."""


@dataclass(frozen=True, eq=False)
class History:
    """The load history of one run.

    `steps` are strains, or curvatures in 1/mm, and start at 0. `loads` has a row for each step. In
    bending, its one column is the moment in N mm. In axial compression, it has a column for the
    force at each point of the cut, in N.
    """

    steps: Floats
    loads: Floats
    # False if the solver failed to converge before the last required step.
    finished: bool
    # The displacements at the last step, as y + iz in mm, with a row for each line of the solver's
    # mesh and a column for each element edge along the model. Empty in axial compression.
    moved: Any = field(repr=False)
    # The largest rotation of any shell up to the peak load, in radians. It is 0 for CalculiX, whose
    # theory has no limit on rotations.
    rotation: float = 0.0

    @property
    def load(self) -> Floats:
        """The total force or moment at each step."""
        return np.asarray(self.loads.sum(axis=1))

    @property
    def peak(self) -> int:
        """The index of the step with the highest load."""
        return int(self.load.argmax())

    @property
    def peak_passed(self) -> bool:
        # Residual stress or pressure may leave a small load of either sign at step 0.
        load, peak = self.load, self.peak
        return bool(peak > 0 and load[peak:].min() < (1 - FALLEN) * load[peak])

    @property
    def far_past_peak(self) -> bool:
        """Whether a model in bending has gone far enough to be stopped."""
        load, peak = self.load, self.peak
        beyond = self.steps[-1] >= _STOPPING_CURVATURE * self.steps[peak]
        return bool(load[-1] < (1 - (FALLEN if beyond else _STOPPING_FALL)) * load[peak])

    @property
    def rotation_too_large(self) -> bool:
        return self.rotation > MAX_ROTATION

    def stored(self) -> dict[str, Any]:
        """The history as plain JSON values, which `restored` reads."""
        moved = [self.moved.real.tolist(), self.moved.imag.tolist()]
        curve = {"steps": self.steps.tolist(), "loads": self.loads.tolist()}
        return curve | {"finished": self.finished, "moved": moved, "rotation": self.rotation}

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "History":
        across, up = np.array(stored["moved"], float)
        steps, loads = np.array(stored["steps"], float), np.array(stored["loads"], float)
        loads, rotation = loads.reshape(len(steps), -1), float(stored.get("rotation", 0))
        return cls(steps, loads, bool(stored["finished"]), across + 1j * up, rotation)
