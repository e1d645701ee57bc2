"""Ultimate moments from an assumed stress distribution, as cross-checks of Smith's method."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.analysis import Result
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# As shares of the depth: how far the deck reaches down, and the band over which stress is averaged.
_FLANGE_ZONE, _SMOOTHING = 0.1, 0.05


@dataclass(frozen=True)
class ClosedForm:
    """One method's moments; None where it gives none."""

    name: str
    hogging_kNm: float | None
    sagging_kNm: float | None
    note: str


def closed_forms(result: Result) -> tuple[ClosedForm, ...]:
    """With the peak stresses of the result's own curves."""
    e, section = result.solution.curves.elements, result.section
    arrays = (e.area, e.yield_stress, e.yield_stress * result.solution.curves.peak_stress)
    heights = (e.z.max() - e.z, e.z - e.z.min())
    by_caldwell = [caldwell(h, *arrays) / KILONEWTON_METRE for h in heights]
    by_paik = [paik_mansour(h, *arrays)[0] / KILONEWTON_METRE for h in heights]
    first, plastic = section.first_yield_moment_kNm, section.plastic_moment_kNm
    return (
        ClosedForm("first-yield", first, first, "no buckling"),
        ClosedForm("fully-plastic", plastic, plastic, "an upper bound"),
        ClosedForm("caldwell", by_caldwell[0], by_caldwell[1], "all peaks at once: an upper bound"),
        ClosedForm("paik-mansour", by_paik[0], by_paik[1], "modified; search order unconfirmed"),
        ClosedForm("single-step", None, single_step(result), "for tankers; equations unconfirmed"),
    )


def caldwell(height: Floats, area: Floats, yield_stress: Floats, peak: Floats) -> float:
    """Yield in tension, and the peak stress in compression. Heights are from the tension flange."""
    order = np.argsort(height)
    pull, push = (area * yield_stress)[order], (area * peak)[order]
    # Turn elements from compression to tension until the forces balance, the last in part.
    swing = pull + push
    turned = np.clip((push.sum() - (np.cumsum(swing) - swing)) / swing, 0, 1)
    return float((push - turned * swing) @ height[order])


def paik_mansour(
    height: Floats, area: Floats, yield_stress: Floats, peak: Floats
) -> tuple[float, float]:
    """Paik et al. 2013: the moment, and the height of the linear band."""
    depth = float(height.max())

    def around(level: float, stress: Floats) -> float:
        distance = ((height - level) / (_SMOOTHING * depth)) ** 2 / 2
        return float(np.average(stress, weights=area * np.exp(distance.min() - distance)))

    def forces(band: float) -> Floats:
        """Compression is positive. A positive band is the collapsed one, a negative has yielded."""
        low, high = max(-band, 0), depth - max(band, 0)
        linear = np.interp(height, [low, high], [-around(low, yield_stress), around(high, peak)])
        stress = np.select([height < low, height > high], [-yield_stress, peak], linear)
        return np.asarray(area * np.clip(stress, -yield_stress, peak))

    low, high = (0.0, depth) if forces(0).sum() < 0 else (-depth, 0.0)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if forces(middle).sum() < 0 else (low, middle)
    # The force jumps as an element enters a band, so take the mix of both sides that balances.
    before, after = forces(low), forces(high)
    jump = after.sum() - before.sum()
    share = -before.sum() / jump if jump else 0.0
    return float((before + share * (after - before)) @ height), depth - abs(low)


def single_step(result: Result) -> float | None:
    """CSR-OT 2006, in sagging: first yield of the section with its deck reduced for buckling."""
    e, section = result.solution.curves.elements, result.section
    axis, inertia = section.neutral_axis_m * METRE, section.inertia_m4 * METRE**4
    top, keel = section.deck_modulus_z_m * METRE, section.keel_modulus_z_m * METRE
    zone = _FLANGE_ZONE * (top - keel)
    deck, bottom = (e.kind == STIFFENED) & e.level & (e.z > top - zone), e.z < e.z.min() + zone / 4
    if not deck.any():
        return None
    lost, arm = (e.area * (1 - result.solution.curves.peak_stress))[deck], e.z[deck] - axis
    left = e.area.sum() - lost.sum()
    drop = lost @ arm / left
    inertia -= lost @ arm**2 + left * drop**2
    yields = (np.average(e.yield_stress[part], weights=e.area[part]) for part in (deck, bottom))
    arms = (top - axis + drop, abs(axis - drop - keel))
    return float(inertia * min(y / a for y, a in zip(yields, arms, strict=True)) / KILONEWTON_METRE)
