"""Draw plating and stiffeners at random, with given slendernesses, for the invented hulls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

import hullcollapse as hc
from hullcollapse.elements.beam_column import column_slenderness
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE, Profile, bulb_flat
from validation.calibration.design import MODULUS, between

Range = tuple[float, float]
# The usual hw/tw at 235 MPa, by shape.
_WEBS = {FLAT_BAR: (9, 20), TEE: (25, 60), ANGLE: (20, 45), BULB: (18, 30)}
# The lowest bulb flat whose equivalent angle is defined, in mm.
_MIN_BULB = 60.0


class Draws:
    """A stream of random numbers."""

    def __init__(self, *seed: int) -> None:
        self._random = np.random.default_rng(seed)

    def within(self, low: float, high: float) -> float:
        """Draw a number, evenly in its logarithm."""
        return between(self._random.random(), low, high)

    def count(self, low: int, high: int) -> int:
        return int(self._random.integers(low, high + 1))

    def one_of(self, *choices: Any) -> Any:
        return choices[self.count(0, len(choices) - 1)]

    def spacing(self, low: float, high: float) -> float:
        """Draw the size of a plate field, in mm."""
        return round(self.within(low, high), -1)

    def yield_stress(self, *choices: float) -> float:
        """Draw the yield stress of a steel, in MPa."""
        return float(self.one_of(*choices))


@dataclass(frozen=True)
class Scantlings:
    """The plate thickness, stiffener spacing (mm), yield stress (MPa) and profile of a panel."""

    thickness: float
    spacing: float
    yield_stress: float
    profile: str = ""
    # Whether the flange of an angle or bulb is put to one side. Users often leave it centred.
    one_sided: bool = False

    def panel(
        self, start: complex, end: complex, supports: Sequence[complex] = (), girder: str = ""
    ) -> hc.Panel:
        """Return a flat panel, with stiffeners on its left, evenly spaced between its `supports`.

        A `girder` is a profile that stands on each support. The centreline is in the middle of a
        plate field, so that a shell model needs only half of the hull.
        """
        stops = [abs(point - start) for point in (start, *supports, end)]
        if not start.real:
            stops[0] = -stops[1]
        if not end.real:
            stops[-1] = 2 * stops[-1] - stops[-2]
        places: list[float] = []
        for low, high in pairwise(stops):
            count = (high - low) / self.spacing
            fields = round(count) if low >= 0 and high <= abs(end - start) else 2 * (count // 2) + 1
            places += np.linspace(low, high, int(fields) + 1)[1:-1].tolist()
        groups = [
            self.stiffeners([at for at in places if 0 < at < abs(end - start)], self.profile),
            self.stiffeners(stops[1:-1], girder),
        ]
        return self.plate((start.real, start.imag), (end.real, end.imag)).changed(
            stiffeners=[group for group in groups if group]
        )

    def plate(self, *points: tuple[float, ...]) -> hc.Panel:
        """Return a panel with no stiffeners."""
        return hc.Panel(
            name="plating", points=points, thickness=self.thickness, material=self.yield_stress
        )

    def stiffeners(self, at: Sequence[float], profile: str) -> hc.Stiffeners | None:
        if not (at and profile):
            return None
        flange: Any = "left" if self.one_sided and profile.startswith(("L", "HP")) else None
        return hc.Stiffeners(profile=profile, side="left", at=tuple(at), flange=flange)


def draw_scantlings(
    draws: Draws,
    spacing: float,
    span: float,
    yield_stress: float,
    betas: Range,
    lams: Range | None = None,
    shape: int = FLAT_BAR,
    webs: Range | None = None,
) -> Scantlings:
    """Draw plating with a β in `betas`, and a stiffener of the `shape` with a λ in `lams`.

    `webs` is the range of hw/tw at 235 MPa. The web is at most 1.6 times as thick as the plating,
    and at least 0.45 times, so its slenderness may lie outside that range.
    """
    yield_strain = yield_stress / MODULUS
    thickness = round(spacing / draws.within(*betas) * math.sqrt(yield_strain), 1)
    if lams is None:
        return Scantlings(thickness, spacing, yield_stress)
    slender = draws.within(*(webs or _WEBS[shape])) * math.sqrt(235 / yield_stress)
    wide, thick, lam = draws.within(0.2, 0.5), draws.within(1.1, 1.8), draws.within(*lams)
    for height in np.geomspace(_MIN_BULB if shape == BULB else 12, 1200, 200).round():
        web = round(float(np.clip(height / slender, 0.45 * thickness, 1.6 * thickness)), 1)
        flange = (max(round(wide * height), 3 * web), round(thick * web, 1)) if shape else (0, 0)
        profile = bulb_flat(height, web) if shape == BULB else Profile(shape, height, web, *flange)
        sizes = np.array([*vars(profile).values()][1:])
        plating: Any = (spacing, thickness, span, yield_strain, 0.0)
        if height > 3 * web and column_slenderness(list(sizes), *plating) < lam:
            break
    text = f"HP {height:g}x{web:g}" if shape == BULB else profile.spelled(1)
    return Scantlings(thickness, spacing, yield_stress, text, bool(draws.count(0, 1)))
