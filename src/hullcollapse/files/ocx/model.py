"""An OCX model, read once to be cut anywhere."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.ocx.document import OcxDocument, name_of
from hullcollapse.files.ocx.framing import OcxFraming
from hullcollapse.files.ocx.lengths import GAP, Lengths
from hullcollapse.files.ocx.members import OcxMembers
from hullcollapse.files.ocx.scantlings.profiles import Profiles
from hullcollapse.files.ocx.ship.compartments import Compartments
from hullcollapse.files.ocx.ship.particulars import OcxParticulars, particulars
from hullcollapse.utilities.units import METRE


class OcxModel:
    """An OCX model. Its longitudinal plating runs from x = `low` to `high`, in mm."""

    def __init__(self, path: Path) -> None:
        self.document = OcxDocument(path)
        self.members = members = OcxMembers(self.document)
        self.name = name_of(members.vessel) or path.stem
        self.plates = [plate for plate in members.plates if not plate.contour.is_transverse]
        if not self.plates:
            causes = [extent.label for extent in members.unreadable]
            raise InputError(
                *causes or ["has no plates that run along the ship, so it cannot be cut"]
            )
        self._reach = np.array([(plate.contour.low, plate.contour.high) for plate in self.plates])
        self.low, self.high = float(self._reach.min()), float(self._reach.max())
        self.profiles, self.lengths = Profiles(members), Lengths(members)
        self.framing = OcxFraming(members, self.profiles.height)
        self.compartments = Compartments(self.document, members.vessel)

    @cached_property
    def middle(self) -> float:
        """The default x of a cut: near the x that halves the area of the longitudinal plating."""
        girths = np.array(
            [np.hypot(*np.ptp(plate.contour.points[:, 1:], axis=0)) for plate in self.plates]
        )
        order = np.argsort(self._reach.ravel(), kind="stable")
        xs, girth = self._reach.ravel()[order], np.cumsum(np.outer(girths, [1, -1]).ravel()[order])
        areas = girth[:-1] * np.diff(xs)
        total = np.cumsum(areas)
        i = int(np.searchsorted(total, total[-1] / 2))
        return self.mid_bay(float(xs[i + 1] - (total[i] - total[-1] / 2) / girth[i]))

    def mid_bay(self, x: float) -> float:
        """Return a nearby x, clear of frames and butts, midway between frames if possible."""
        bay = self.framing.bay(x + 1)
        middle = round(sum(bay) / 2) if bay and bay[1] - bay[0] < (self.high - self.low) / 4 else x
        return self.clear(round(middle if self.has_steel(middle) else x, -1))

    def spread(self, count: int) -> list[float]:
        """Return evenly spread x between the end frames, beyond which no span is known."""
        xs = [frame.x for frame in self.framing.frames if self.low <= frame.x <= self.high]
        framed = xs and xs[-1] - xs[0] > (self.high - self.low) / 2
        low, high = (xs[0], xs[-1]) if framed else (self.low, self.high)
        even = (low + (i + 0.5) / count * (high - low) for i in range(count))
        return [self.mid_bay(x) if self.has_steel(x) else round(x, -1) for x in even]

    def has_steel(self, x: float) -> bool:
        return bool(((self._reach[:, 0] - GAP <= x) & (x <= self._reach[:, 1] + GAP)).any())

    @cached_property
    def _ends(self) -> np.ndarray:
        """The x of every frame, and of every end of a longitudinal plate or stiffener."""
        stiffener_ends = [
            end
            for stiffener in self.members.stiffeners
            for end in stiffener.reach
            if stiffener.run > GAP
        ]
        return np.unique(
            [*self._reach.ravel(), *stiffener_ends, *(frame.x for frame in self.framing.frames)]
        )

    def clear(self, x: float) -> float:
        """Move x clear of frames and butts, where a cut would meet plates twice or not at all."""
        if not self.has_steel(x):
            within = "in a gap in the model" if self.low < x < self.high else "outside the model"
            raise InputError(
                f"there is no steel at x = {x / METRE:g} m, which is {within}: the plating runs "
                f"from {self.low / METRE:g} to {self.high / METRE:g} m"
            )
        tries = x + 10.0 * np.array(
            [0, *(sign * step for step in range(1, 31) for sign in (1, -1))]
        )
        inside = ((self._reach[:, :1] < tries) & (tries < self._reach[:, 1:])).any(axis=0)
        near = self._ends[np.abs(self._ends - x) < 1000]
        room = np.abs(tries[:, None] - near).min(axis=1, initial=GAP)
        return float(tries[np.argmax(room * inside)])

    @cached_property
    def particulars(self) -> OcxParticulars:
        """The main particulars that the model states and that agree with its structure."""
        midship = self.members.lines(self.plates, self.middle)
        return particulars(self.members, midship, self.high - self.low)

    def position(self, x: float, length_m: float | None) -> float | None:
        """Return x/L, or None if L is unknown. `length_m` replaces the model's rule length."""
        stated = self.particulars
        if length_m:
            stated = replace(stated, keys=stated.keys | {"length_m": length_m})
        return stated.position(x)

    def axis(self, length_m: float | None) -> tuple[float, float | None]:
        """Return the x from which `position` is measured, and its L in m if that is known."""
        return self.particulars.aft, length_m or self.particulars.keys.get("length_m")
