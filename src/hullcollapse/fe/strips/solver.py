"""Load a model step by step, and record its history."""

import threading
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from threadpoolctl import ThreadpoolController

from hullcollapse.fe.history import History, Stopped
from hullcollapse.fe.models.model import CURVATURES, Model
from hullcollapse.fe.strips.equilibrium import Equilibrium
from hullcollapse.fe.strips.mesh import shown_stations
from hullcollapse.fe.strips.structure import StripStructure
from hullcollapse.utilities.arrays import Floats

# A step is repeated in parts if it may have passed over a peak higher by this share of the load.
_MISSED_PEAK = 0.01
# The smallest part of a step: to find a peak, and to get a step to converge.
_PARTS_AT_PEAK, _PARTS_TO_CONVERGE = 4, 16
# A step is at most this many times as long as the step before it.
_MAX_GROWTH = 2.5


class _OneThread:
    """Limits BLAS to one thread while any model runs. Its threads only slow down small blocks."""

    def __init__(self) -> None:
        self._lock, self._users = threading.Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limits = ThreadpoolController().limit(limits=1, user_api="blas")
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limits.restore_original_limits()


_ONE_THREAD = _OneThread()


def solve(model: Model, keep_going: Callable[[History], bool] = lambda history: True) -> History:
    """Run a model by finite strips, on one core.

    `keep_going` is called with the history so far. If it returns False, `Stopped` is raised.
    """
    with _ONE_THREAD:
        run = _Run(model, keep_going)
        finished = run.follow_steps()
        if model.side is None:
            return replace(run.history, finished=finished)
        moved = run.structure.moved(run.unknowns, shown_stations(model))
        return replace(run.history, finished=finished, moved=moved)


class _Run:
    """The state of a run: the `unknowns` after its last step, and its `history` so far."""

    def __init__(self, model: Model, keep_going: Callable[[History], bool]) -> None:
        def between() -> None:
            if not keep_going(self.history):
                raise Stopped

        self.model, self.structure = model, StripStructure(model)
        self.equilibrium = Equilibrium(self.structure, between)
        loads = np.zeros((1, len(model.cut.points) if model.side is None else 1))
        self.history = History(np.zeros(1), loads, False, np.zeros((0, 0), complex))
        self.unknowns = np.zeros(self.structure.size)
        # The change of the unknowns for a unit step, in the last step and in the first.
        self._rate = self._elastic_rate = np.zeros(self.structure.size)
        self._rate[self.structure.driven] = 1

    def follow_steps(self) -> bool:
        """Apply the model's steps, and return whether all that are required have converged."""
        if self.structure.mesh.sections[:, 3:5].any():
            # Residual stress and pressure act first, while the ends are free to move.
            if not (found := self.equilibrium.solve(self.unknowns, driven=False)):
                return False
            self.unknowns = found[0]
            self.structure.accept()
        for step in self.model.steps:
            if not self._advance(step, 1):
                return False
            if self._done:
                break
        return True

    @property
    def _done(self) -> bool:
        """Whether a section has collapsed. It may recover from the loss of a light upper deck."""
        history, model = self.history, self.model
        if model.side is None or not history.far_past_peak:
            return False
        first_yield = model.steps[0] / CURVATURES[0]
        return bool(history.steps[-1] > 0.999 * first_yield and history.load[-1] < history.load[-2])

    def _advance(self, step: float, parts: int) -> bool:
        """Go on to a strain or curvature, in halves if necessary. `parts` counts the halvings."""
        steps = self.history.steps
        last = steps[-1]
        # A short step predicts a much longer one so badly that two halves are quicker.
        if len(steps) < 2 or step - last <= _MAX_GROWTH * (last - steps[-2]):
            found = self.equilibrium.solve(self._predicted(step - last))
            if found and (parts >= _PARTS_AT_PEAK or not self._may_miss_peak(step, found[1])):
                self._accept(step, *found)
                return True
            if parts >= _PARTS_TO_CONVERGE:
                return False
        return self._advance((last + step) / 2, 2 * parts) and (
            self._done or self._advance(step, 2 * parts)
        )

    def _predicted(self, length: float) -> Floats:
        """The first guess for a step. The last step predicts it best, unless a member snapped."""
        guesses = [self.unknowns + length * rate for rate in (self._rate, self._elastic_rate)]
        return min(guesses, key=lambda guess: self.structure.energy(guess)[0])

    def _may_miss_peak(self, step: float, load: float) -> bool:
        """Whether the load fell so far short of its trend that it may have peaked in this step."""
        steps, loads = self.history.steps, self.history.load
        if len(steps) < 2:
            return False
        rise = (loads[-1] - loads[-2]) / (steps[-1] - steps[-2]) * (step - steps[-1])
        highest = max(load, loads.max())
        return bool(load - loads[-1] < rise / 2 and loads[-1] + rise > highest * (1 + _MISSED_PEAK))

    def _accept(self, step: float, unknowns: Floats, load: float) -> None:
        structure, history = self.structure, self.history
        structure.accept()
        self._rate = (unknowns - self.unknowns) / (step - history.steps[-1])
        if len(history.steps) == 1:
            self._elastic_rate = self._rate
        self.unknowns = unknowns
        loads = structure.point_forces() if self.model.side is None else [load]
        self.history = replace(
            history,
            steps=np.append(history.steps, step),
            loads=np.vstack([history.loads, loads]),
            rotation=structure.rotation if load > history.load.max() else history.rotation,
        )
